/** The schematic under the pointer: drag to pan, wheel to zoom, click to open. */
import type { JSX } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import type { ConeLayout, PlacedNode } from '../../../server/src/views/drawing/layout.ts';
import { Schematic } from '../../../server/src/views/drawing/Schematic.tsx';
import { isInEditor } from '../host.ts';
import { type Camera, type Point, zoomed } from './camera.ts';
import type { ConeActions, Side } from './useConeActions.ts';

interface Props {
  readonly layout: ConeLayout;
  readonly actions: ConeActions;
  readonly matches: readonly PlacedNode[];
}

/** A press that moves less than this is a click. */
const DRAG_PIXELS = 4;
const WHEEL_PIXELS_PER_DOUBLING = 400;

export function ConeCanvas({ layout, actions, matches }: Props): JSX.Element {
  const { camera, move, current } = actions;
  // The same element each time, so that panning redraws nothing.
  const schematic = useMemo(() => <Schematic layout={layout} />, [layout]);
  const press = useRef<{ at: Point; camera: Camera; isDrag: boolean } | undefined>(undefined);

  const drag = (event: PointerEvent): void => {
    if (!press.current || event.buttons === 0) return;
    const { at, camera: start } = press.current;
    const [dx, dy] = [event.clientX - at.x, event.clientY - at.y];
    if (!press.current.isDrag && Math.hypot(dx, dy) < DRAG_PIXELS) return;
    press.current.isDrag = true;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    move({ ...start, x: start.x + dx, y: start.y + dy });
  };
  const wheel = (event: WheelEvent): void => {
    event.preventDefault();
    const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) move({ ...camera, x: camera.x - event.deltaX });
    else
      move(
        zoomed(camera, 2 ** (-event.deltaY / WHEEL_PIXELS_PER_DOUBLING), {
          x: event.clientX - left,
          y: event.clientY - top,
        }),
      );
  };
  const click = (event: MouseEvent): void => {
    if (press.current?.isDrag) return;
    const { dataset } =
      (event.target as Element).closest<SVGElement>('[data-node], [data-net], [data-grow]') ?? {};
    const node = layout.cone.nodes.find(({ id }) => id === dataset?.node);
    const net = layout.cone.nets.find(({ name }) => name === dataset?.net);
    if (node) actions.open(node);
    if (net) actions.openNet(net);
    if (dataset?.grow) actions.grow[dataset.grow as Side]?.();
  };

  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the panel around it takes the keys
    <svg
      class="schematic"
      role="img"
      aria-label={layout.cone.title}
      onPointerDown={({ clientX: x, clientY: y }) => {
        press.current = { at: { x, y }, camera, isDrag: false };
      }}
      onPointerMove={drag}
      onWheel={wheel}
      onClick={click}
    >
      <g class="camera" transform={`translate(${camera.x} ${camera.y}) scale(${camera.scale})`}>
        {matches.map((placed) => (
          <Ring key={placed.node.id} placed={placed} kind="match" />
        ))}
        {current && <Ring placed={current} kind="current" />}
        {schematic}
        {current && isInEditor && <GrowHandles placed={current} />}
      </g>
    </svg>
  );
}

function Ring({
  placed: { x, y, width, height },
  kind,
}: {
  readonly placed: PlacedNode;
  readonly kind: string;
}): JSX.Element {
  return <rect class={`ring ${kind}`} x={x - 3} y={y - 3} width={width + 6} height={height + 6} rx={6} />;
}

function GrowHandles({
  placed: { node, x, y, width, height },
}: {
  readonly placed: PlacedNode;
}): JSX.Element {
  const handles = [
    { side: 'fanIn', count: node.hiddenFanIn, left: x - 18, title: 'Show the drivers' },
    { side: 'fanOut', count: node.hiddenFanOut, left: x + width - 8, title: 'Show the readers' },
  ].filter(({ count }) => count > 0);
  return (
    <>
      {handles.map(({ side, count, left, title }) => (
        <g key={side} class="handle" data-grow={side} transform={`translate(${left} ${y + height - 12})`}>
          <title>{title}</title>
          <rect width={26} height={15} rx={4} />
          <text x={13} y={11}>{`+${count > 99 ? '99' : count}`}</text>
        </g>
      ))}
    </>
  );
}
