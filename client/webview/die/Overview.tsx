/** The whole cone in miniature, while only part of it is in view. A press or a drag moves the view there. */
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { simulatedSuspicion } from '../../../server/src/views/drawing/geometry.ts';
import type { ConeLayout, PlacedNode } from '../../../server/src/views/drawing/layout.ts';
import type { Size } from '../controls.tsx';
import { type Camera, middleOf, onScreen, pinned } from './camera.ts';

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
  const far = onScreen(camera, { x: layout.width, y: layout.height });
  if (camera.x >= 0 && camera.y >= 0 && far.x <= view.width && far.y <= view.height) return null;

  const scale = Math.min(LARGEST.width / layout.width, LARGEST.height / layout.height);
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
      width={scale * layout.width}
      height={scale * layout.height}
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
