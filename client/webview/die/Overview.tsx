/** The whole cone in miniature, while only part of it is in view. A press or a drag moves the view there. */
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { simulatedSuspicion } from '../../../server/src/views/drawing/geometry.ts';
import type { ConeLayout, PlacedNode } from '../../../server/src/views/drawing/layout.ts';
import type { Size } from '../controls.tsx';
import { type Camera, middleOf, onScreen, opening, type Point, pinned } from './camera.ts';

interface Props {
  readonly layout: ConeLayout;
  readonly camera: Camera;
  readonly view: Size;
  readonly move: (camera: Camera) => void;
}

const LARGEST: Size = { width: 130, height: 44 };

function roleOf({ node }: PlacedNode): string {
  if (simulatedSuspicion(node)) return 'suspected';
  return node.onErrorPath ? 'wrong' : '';
}

const INSET = 6;

/** The corner in which it hides the fewest gates as the cone opens. It stays there, since it is dragged in. */
function cornerFor(layout: ConeLayout, view: Size, size: Size): Point {
  const camera = opening(layout, view);
  const hiddenAt = ({ x, y }: Point): number =>
    layout.nodes.filter((placed) => {
      const near = onScreen(camera, placed);
      const far = onScreen(camera, { x: placed.x + placed.width, y: placed.y + placed.height });
      return near.x < x + size.width && far.x > x && near.y < y + size.height && far.y > y;
    }).length;
  const corners = [view.width - size.width - INSET, INSET].flatMap((x) =>
    [view.height - size.height - INSET, INSET].map((y) => ({ x, y })),
  );
  return corners.reduce((best, corner) => (hiddenAt(corner) < hiddenAt(best) ? corner : best));
}

export function Overview({ layout, camera, view, move }: Props): JSX.Element | null {
  const bodies = useMemo(
    () => (
      <g>
        {layout.nodes.map((placed) => {
          const { x, y, body, node } = placed;
          return <rect key={node.id} class={roleOf(placed)} {...body} x={x + body.x} y={y + body.y} />;
        })}
      </g>
    ),
    [layout],
  );
  const scale = Math.min(LARGEST.width / layout.width, LARGEST.height / layout.height);
  const size = { width: scale * layout.width, height: scale * layout.height };
  const corner = useMemo(() => cornerFor(layout, view, size), [layout, view]);
  const far = onScreen(camera, { x: layout.width, y: layout.height });
  if (camera.x >= 0 && camera.y >= 0 && far.x <= view.width && far.y <= view.height) return null;

  const goThere = ({ buttons, clientX, clientY, currentTarget }: PointerEvent): void => {
    if (buttons === 0) return;
    const { left, top } = (currentTarget as Element).getBoundingClientRect();
    move(pinned(camera.scale, { x: (clientX - left) / scale, y: (clientY - top) / scale }, middleOf(view)));
  };
  return (
    <svg
      class="miniature"
      role="img"
      aria-label="The whole cone"
      {...size}
      style={{ left: `${corner.x}px`, top: `${corner.y}px` }}
      viewBox={`0 0 ${layout.width} ${layout.height}`}
      onPointerDown={goThere}
      onPointerMove={goThere}
    >
      <title>The whole cone. Click to move there; F fits it all.</title>
      {bodies}
      <rect
        class="window"
        x={-camera.x / camera.scale}
        y={-camera.y / camera.scale}
        width={view.width / camera.scale}
        height={view.height / camera.scale}
      />
    </svg>
  );
}
