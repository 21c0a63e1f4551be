/** The cone with its toolbar, keys and legend. */
import type { JSX } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import type { Cone, ConeNet, ConeNode } from '../../../server/src/protocol/cone.ts';
import {
  type ConeRequest,
  type Evidence,
  FOLDED,
  MOST_DETAIL,
  type Selection,
  type Unfolding,
} from '../../../server/src/protocol/pages.ts';
import { describeNet, describeNode } from '../../../server/src/views/drawing/describe.ts';
import { simulatedSuspicion } from '../../../server/src/views/drawing/geometry.ts';
import type { PlacedNode } from '../../../server/src/views/drawing/layout.ts';
import { legendOf } from '../../../server/src/views/drawing/legend.tsx';
import { sourceName } from '../../../server/src/views/drawing/wording.ts';
import { arrowActions, handleKey, IconButton, useSize } from '../controls.tsx';
import { type Asked, isInEditor, reveal, useSaved } from '../host.ts';
import { ConeCanvas, type Side } from './ConeCanvas.tsx';
import { fitted, middleOf, showing, zoomed } from './camera.ts';
import { neighbour, searchCone } from './coneSearch.ts';
import { PatternStepper, useStepper } from './PatternStepper.tsx';
import { useCamera } from './useCamera.ts';
import { useLayout } from './useLayout.ts';

interface Props {
  readonly cone: Asked<ConeRequest>;
  readonly evidence?: Evidence;
  readonly refusal?: string;
  readonly selection: Selection;
  readonly select: (selection: Selection) => void;
  readonly unfolding: Unfolding;
  readonly setUnfolding: (unfolding: Unfolding) => void;
  readonly isMaximised: boolean;
  readonly setMaximised: (isMaximised: boolean) => void;
}

const ZOOM_STEP = 1.3;
const PAN_STEP = 80;
const KEYS =
  'Cone. Arrows move between gates, Shift and arrows pan, Enter opens, [ and ] grow, N and P change pattern, + and - zoom, F fits, / searches.';

export function ConePanel(props: Props): JSX.Element {
  const { cone, unfolding, setUnfolding, isMaximised, setMaximised } = props;
  const [stage, view] = useSize();
  const { layout, failure } = useLayout(cone.answered?.answer);
  const control = useCamera(layout, view);
  const { camera, move } = control;
  const stepper = useStepper(props.evidence, props.selection, props.select);
  const [currentId, setCurrentId] = useSaved('node', '');
  const [pointedNet, setPointedNet] = useState<string>();
  const [query, setQuery] = useSaved('query', '');
  const searchBox = useRef<HTMLInputElement>(null);
  const matches = useMemo(() => (layout ? searchCone(layout, query) : []), [layout, query]);
  const current = layout?.nodes.find(({ node }) => node.id === currentId);

  const goTo = (placed: PlacedNode | undefined): void => {
    if (!placed) return;
    setCurrentId(placed.node.id);
    setPointedNet(undefined);
    move(showing(camera, placed, view));
  };
  const canUnfold =
    isInEditor && unfolding.detail < MOST_DETAIL && layout?.cone.nodes.some(({ kind }) => kind === 'fold');
  const unfold = (): void => setUnfolding({ ...unfolding, detail: unfolding.detail + 1 });
  const open = (node: ConeNode): void => {
    setCurrentId(node.id);
    setPointedNet(undefined);
    if (node.kind === 'fold' && canUnfold) unfold();
    reveal(node);
  };
  const openNet = (net: ConeNet): void => {
    setPointedNet(net.name);
    reveal(net);
  };
  const grow = (node: ConeNode | undefined, side: Side): void => {
    if (!node || !isInEditor || (side === 'fanIn' ? node.hiddenFanIn : node.hiddenFanOut) === 0) return;
    control.hold(node.id);
    setUnfolding({ ...unfolding, [side]: [...unfolding[side], node.id] });
  };
  const zoom = (factor: number): void => move(zoomed(camera, factor, middleOf(view)));
  const fit = (): void => layout && move(fitted(layout, view));
  const walk = (dx: number, dy: number): void => {
    if (layout && current) goTo(neighbour(layout, current, dx, dy));
    else goTo(layout?.nodes.find(({ node }) => simulatedSuspicion(node)) ?? layout?.nodes[0]);
  };
  const pan = (dx: number, dy: number): void =>
    move({ ...camera, x: camera.x - PAN_STEP * dx, y: camera.y - PAN_STEP * dy });
  const onKeyDown = (event: KeyboardEvent): void =>
    handleKey(event, {
      ...arrowActions(event.shiftKey ? pan : walk),
      Enter: () => current && open(current.node),
      '[': () => grow(current?.node, 'fanIn'),
      ']': () => grow(current?.node, 'fanOut'),
      n: () => stepper.step(1),
      p: () => stepper.step(-1),
      '+': () => zoom(ZOOM_STEP),
      '=': () => zoom(ZOOM_STEP),
      '-': () => zoom(1 / ZOOM_STEP),
      f: fit,
      '/': () => searchBox.current?.select(),
    });
  const matchIndex = current ? matches.indexOf(current) : -1;
  const onSearchKey = (event: KeyboardEvent): void =>
    handleKey(event, {
      Enter: () =>
        goTo(matches.at((event.shiftKey ? Math.max(matchIndex, 0) - 1 : matchIndex + 1) % matches.length)),
      Escape: () => {
        setQuery('');
        stage.current?.focus();
      },
    });

  const net = layout?.cone.nets.find(({ name }) => name === pointedNet);
  const pointed = net
    ? [describeNet(net), sourceName(net)]
    : layout && current && describeNode(current.node, layout.cone);
  const isUnfolded = unfolding.detail + unfolding.fanIn.length + unfolding.fanOut.length > 0;
  const message = props.refusal ?? failure;
  const isBusy = !message && (cone.isPending || !layout || layout.cone !== cone.answered?.answer);
  return (
    <section class="panel cone" aria-label="Cone" aria-busy={isBusy}>
      <div class="toolbar">
        <PatternStepper {...stepper} />
        <span class="grow" />
        <span class="group">
          <input
            type="search"
            ref={searchBox}
            placeholder="Find gate or net"
            aria-label="Find gate or net"
            value={query}
            onInput={(event) => setQuery(event.currentTarget.value)}
            onKeyDown={onSearchKey}
          />
          <span class="muted" role="status">
            {query && `${matchIndex < 0 ? '' : `${matchIndex + 1} of `}${matches.length} found`}
          </span>
        </span>
        {isInEditor && (
          <span class="group">
            <IconButton
              icon="arrow-circle-left"
              label="Grow the selected gate's fan-in"
              shortcut="["
              disabled={!current?.node.hiddenFanIn}
              onClick={() => grow(current?.node, 'fanIn')}
            />
            <IconButton
              icon="arrow-circle-right"
              label="Grow the selected gate's fan-out"
              shortcut="]"
              disabled={!current?.node.hiddenFanOut}
              onClick={() => grow(current?.node, 'fanOut')}
            />
            <IconButton
              icon="unfold"
              label="Unfold more of the error path"
              disabled={!canUnfold}
              onClick={unfold}
            />
            <IconButton
              icon="fold"
              label="Fold back"
              disabled={!isUnfolded}
              onClick={() => setUnfolding(FOLDED)}
            />
          </span>
        )}
        <span class="group">
          <IconButton icon="zoom-out" label="Zoom out" shortcut="-" onClick={() => zoom(1 / ZOOM_STEP)} />
          <IconButton icon="zoom-in" label="Zoom in" shortcut="+" onClick={() => zoom(ZOOM_STEP)} />
          <IconButton icon="screen-full" label="Fit" shortcut="F" onClick={fit} />
          <IconButton
            icon={isMaximised ? 'layout-panel' : 'layout-panel-off'}
            label={isMaximised ? 'Show suspects and evidence' : 'Hide suspects and evidence'}
            onClick={() => setMaximised(!isMaximised)}
          />
        </span>
      </div>
      <p class="caption">
        <strong>{layout && `${layout.cone.title}:`}</strong> <span class="muted">{layout?.cone.summary}</span>
      </p>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: an application region takes the keyboard */}
      <div class="stage" ref={stage} role="application" tabIndex={0} aria-label={KEYS} onKeyDown={onKeyDown}>
        {message && <p class="empty">{message}</p>}
        {layout && view.width > 0 && (
          <ConeCanvas
            {...{ layout, control, current, matches }}
            onNode={open}
            onNet={openNet}
            onGrow={grow}
          />
        )}
        <p class="pointed" role="status" hidden={!pointed}>
          {pointed?.join('  ·  ')}
        </p>
      </div>
      {layout && <Legend cone={layout.cone} />}
    </section>
  );
}

function Legend({ cone }: { readonly cone: Cone }): JSX.Element {
  return (
    <ul class="legend" aria-label="Legend">
      {legendOf(cone).map(({ label, width, sign }) => (
        <li key={label}>
          <svg width={width} height={20} viewBox={`0 -10 ${width} 20`} aria-hidden="true">
            {sign}
          </svg>
          {label}
        </li>
      ))}
    </ul>
  );
}
