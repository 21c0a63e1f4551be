/** The suspect wires on a map of their surroundings, and as coordinates. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { WireSegment } from '../../../server/src/protocol/report.ts';
import { arrowActions, handleKey, IconButton, useSize } from '../controls.tsx';
import { isInEditor, useAnswer } from '../host.ts';
import { type Corner, isVia, LayoutMap, layerStyle, type View, viewAround, zoomed } from './LayoutMap.tsx';
import type { ShownDie } from './useDie.ts';

interface Props {
  readonly die: ShownDie;
  readonly tabBar: JSX.Element;
  readonly wires: readonly WireSegment[];
}

const ROWS_LISTED = 200;
const ZOOM_STEP = 1.5;
/** Of the map, for an arrow key. */
const PAN_STEP = 0.2;

const cornersOf = (wires: readonly WireSegment[]): Corner[] => wires.flatMap(({ from, to }) => [from, to]);

export function LayoutPanel({ die: { page, selection, exportAs }, tabBar, wires }: Props): JSX.Element {
  const { defect, candidate } = selection;
  const around = useAnswer({ kind: 'surroundings', defect, candidate }).answered?.answer;
  const [stage, size] = useSize();
  const [chosen, setView] = useState<View | undefined>(undefined);
  const view = chosen ?? viewAround(cornersOf(wires), size);
  const { outline } = page;

  const drawn = [...wires, ...(around?.wires ?? [])].filter((wire) => !isVia(wire) && wire.layer !== 'cell');
  const inUse = new Set(drawn.map(({ layer }) => layer));
  const layers = [...new Set([...(around?.layers ?? []), ...inUse])];
  const zoom = (factor: number) => (): void => setView(zoomed(view, factor));
  const fit = (): void => setView(undefined);
  const pan = (dx: number, dy: number): void => {
    const step = PAN_STEP * view.span;
    setView({ ...view, centre: [view.centre[0] + dx * step, view.centre[1] - dy * step] });
  };
  const keys = {
    '+': zoom(ZOOM_STEP),
    '=': zoom(ZOOM_STEP),
    '-': zoom(1 / ZOOM_STEP),
    f: fit,
    ...arrowActions(pan),
  };

  return (
    <section class="panel layout" aria-label="Layout" onKeyDown={(event) => handleKey(event, keys)}>
      <div class="toolbar">
        {tabBar}
        <span class="grow" />
        <IconButton icon="zoom-in" label="Zoom in on the layout" shortcut="+" onClick={keys['+']} />
        <IconButton icon="zoom-out" label="Zoom out of the layout" shortcut="-" onClick={keys['-']} />
        <IconButton icon="target" label="Show the suspect wires" shortcut="F" onClick={fit} />
        <IconButton
          icon="globe"
          label="Show the whole die"
          onClick={outline && (() => setView(viewAround(outline, size)))}
        />
      </div>
      <div class="beside">
        <div class="stage" ref={stage} tabIndex={-1}>
          <LayoutMap suspects={wires} onMove={setView} {...{ layers, around, outline, size, view }} />
        </div>
        <div class="scroll">
          <Coordinates wires={wires} onChoose={(wire) => setView(viewAround(cornersOf([wire]), size))} />
          {isInEditor && (
            <p class="actions">
              <button type="button" onClick={() => exportAs('coordinates')}>
                Export coordinates
              </button>
              <button type="button" onClick={() => exportAs('lyrdb')}>
                Export for KLayout
              </button>
            </p>
          )}
        </div>
      </div>
      <ul class="legend" aria-label="Layers">
        {layers.map(
          (layer, index) =>
            inUse.has(layer) && (
              <li key={layer}>
                <svg width={26} height={10} aria-hidden="true">
                  <path d="M0 5H26" stroke-width={3} {...layerStyle(index)} />
                </svg>
                {layer}
              </li>
            ),
        )}
        <li>■ via</li>
      </ul>
    </section>
  );
}

function Coordinates({
  wires,
  onChoose,
}: {
  wires: readonly WireSegment[];
  onChoose(wire: WireSegment): void;
}): JSX.Element {
  const corner = (point: Corner): string => point.map((value) => value.toFixed(2)).join(', ');
  return (
    <table>
      <thead>
        <tr>
          <th>Net or cell</th>
          <th>Layer</th>
          <th>From, µm</th>
          <th>To</th>
        </tr>
      </thead>
      <tbody>
        {wires.slice(0, ROWS_LISTED).map((wire, index) => (
          <tr key={index}>
            <td>
              <button type="button" class="link" title="Show it on the map" onClick={() => onChoose(wire)}>
                <code>{wire.instance ?? wire.net}</code>
              </button>
            </td>
            <td>{wire.layer}</td>
            <td>{corner(wire.from)}</td>
            <td>{isVia(wire) ? 'via' : corner(wire.to)}</td>
          </tr>
        ))}
        {wires.length > ROWS_LISTED && (
          <tr>
            <td colSpan={4}>and {wires.length - ROWS_LISTED} more</td>
          </tr>
        )}
      </tbody>
    </table>
  );
}
