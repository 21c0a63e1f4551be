/** Which part of the schematic is in view: a point of it lands at `scale × point + (x, y)`. */
import { simulatedSuspicion } from '../../../server/src/views/drawing/geometry.ts';
import type { ConeLayout, PlacedNode } from '../../../server/src/views/drawing/layout.ts';
import { clamp, type Size } from '../controls.tsx';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Camera extends Point {
  readonly scale: number;
}

const SMALLEST = 0.03;
const LARGEST = 4;
const LARGEST_FIT = 1.5;
/** At this scale names are 10 pixels high, and no label is under 9. */
const READABLE = 1;
const MARGIN = 12;

export const centreOf = ({ x, y, body }: PlacedNode): Point => ({
  x: x + body.x + body.width / 2,
  y: y + body.y + body.height / 2,
});

export const onScreen = ({ x, y, scale }: Camera, point: Point): Point => ({
  x: x + scale * point.x,
  y: y + scale * point.y,
});

/** Puts a point of the schematic at a point of the screen. */
export const pinned = (scale: number, point: Point, screen: Point): Camera => ({
  scale,
  x: screen.x - scale * point.x,
  y: screen.y - scale * point.y,
});

export const middleOf = ({ width, height }: Size): Point => ({ x: width / 2, y: height / 2 });

export function fitted(layout: Size, view: Size): Camera {
  const scale = Math.min(
    (view.width - 2 * MARGIN) / layout.width,
    (view.height - 2 * MARGIN) / layout.height,
  );
  return pinned(clamp(scale, SMALLEST, LARGEST_FIT), middleOf(layout), middleOf(view));
}

/** The whole cone if it can be read at that size; otherwise the part that starts at the suspect. */
export function opening(layout: ConeLayout, view: Size): Camera {
  const whole = fitted(layout, view);
  const suspect = layout.nodes.find(({ node }) => simulatedSuspicion(node)) ?? layout.nodes.at(0);
  if (whole.scale >= READABLE || !suspect) return whole;
  const place = (wanted: number, content: number, room: number): number =>
    READABLE * content < room
      ? (room - READABLE * content) / 2
      : clamp(wanted, room - READABLE * content - MARGIN, MARGIN);
  const { x, y } = pinned(
    READABLE,
    { x: suspect.x, y: centreOf(suspect).y },
    { x: MARGIN, y: view.height / 2 },
  );
  return { scale: READABLE, x: place(x, layout.width, view.width), y: place(y, layout.height, view.height) };
}

export function zoomed({ x, y, scale }: Camera, factor: number, about: Point): Camera {
  const point = { x: (about.x - x) / scale, y: (about.y - y) / scale };
  return pinned(clamp(scale * factor, SMALLEST, LARGEST), point, about);
}

/** Moves only if the node is out of view or too small to read. */
export function showing(camera: Camera, placed: PlacedNode, view: Size): Camera {
  const near = onScreen(camera, placed);
  const far = onScreen(camera, { x: placed.x + placed.width, y: placed.y + placed.height });
  const isInView = near.x >= 0 && near.y >= 0 && far.x <= view.width && far.y <= view.height;
  if (isInView && camera.scale >= READABLE) return camera;
  return pinned(Math.max(READABLE, camera.scale), centreOf(placed), middleOf(view));
}
