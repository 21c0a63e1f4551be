/** Panes that share the page: the user moves the line between two, or lets one fill the page. */
import type { ComponentChildren, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { arrowActions, clamp, handleKey, IconButton } from './controls.tsx';
import { usePreference } from './host.ts';

interface SplitProps {
  /** Names the splitter, and keys the share that the user chose. */
  readonly label: string;
  readonly direction: 'row' | 'column';
  /** Of the first child, until the user moves the splitter. */
  readonly share: number;
  readonly children: readonly [JSX.Element, JSX.Element];
}

const LEAST_SHARE = 0.12;
const KEY_STEP = 0.05;

export function Split({ label, direction, share: initial, children }: SplitProps): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const [share, setShare] = usePreference(label, initial);
  const moveTo = (wanted: number): void => setShare(clamp(wanted, LEAST_SHARE, 1 - LEAST_SHARE));
  const drag = ({ buttons, clientX, clientY, currentTarget, pointerId }: PointerEvent): void => {
    if (!box.current || buttons === 0 || !(currentTarget as Element).hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = box.current.getBoundingClientRect();
    moveTo(direction === 'row' ? (clientX - left) / width : (clientY - top) / height);
  };
  const tracks = `minmax(0, ${share}fr) 1px minmax(0, ${1 - share}fr)`;
  return (
    <div
      class={`split ${direction}`}
      ref={box}
      style={direction === 'row' ? { gridTemplateColumns: tracks } : { gridTemplateRows: tracks }}
    >
      {children[0]}
      <hr
        class="splitter"
        tabIndex={0}
        aria-label={label}
        aria-orientation={direction === 'row' ? 'vertical' : 'horizontal'}
        aria-valuenow={Math.round(100 * share)}
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={drag}
        onDblClick={() => setShare(initial)}
        onKeyDown={(event) =>
          handleKey(
            event,
            arrowActions((dx, dy) => moveTo(share + KEY_STEP * (dx + dy))),
          )
        }
      />
      {children[1]}
    </div>
  );
}

/** Which pane fills the page, if one does. */
export type Filling = readonly [string | undefined, (pane: string | undefined) => void];

export const useFilling = (): Filling => usePreference<string | undefined>('filling', undefined);

interface PaneProps {
  /** Stays the same while the pane changes its panel. */
  readonly id: string;
  /** Of the panel that it shows. */
  readonly name: string;
  readonly filling: Filling;
  readonly children: ComponentChildren;
}

/** Holds one `.panel`, and puts its button at the right end of that panel's toolbar. */
export function Pane({ id, name, filling: [filled, fill], children }: PaneProps): JSX.Element {
  const isFilling = filled === id;
  return (
    <div class={isFilling ? 'pane filling' : 'pane'}>
      {children}
      <IconButton
        icon={isFilling ? 'chrome-restore' : 'chrome-maximize'}
        label={isFilling ? 'Show the other panels again' : `Fill the page with ${name}`}
        onClick={() => fill(isFilling ? undefined : id)}
      />
    </div>
  );
}
