import { useEffect, useRef } from 'preact/hooks';
import type { ConeLayout } from '../../../server/src/views/drawing/layout.ts';
import type { Size } from '../controls.tsx';
import { useSaved } from '../host.ts';
import { type Camera, centreOf, onScreen, opening, type Point, pinned } from './camera.ts';

/** A camera that the user set, and the drawing for which they set it. */
interface Chosen {
  readonly drawing: string;
  readonly camera: Camera;
}

export interface CameraControl {
  readonly camera: Camera;
  move(camera: Camera): void;
  /** Keeps this node where it is on the screen when the next layout comes. */
  hold(id: string): void;
}

/** Until the user moves it, the camera follows the cone and the size of the view. */
export function useCamera(layout: ConeLayout | undefined, view: Size): CameraControl {
  const [chosen, setChosen] = useSaved<Chosen | undefined>('camera', undefined);
  const held = useRef<{ id: string; scale: number; screen: Point; from?: ConeLayout } | undefined>(undefined);
  const drawing = `${layout?.cone.title} ${layout?.width} ${layout?.height}`;
  const find = (id: string | undefined) => layout?.nodes.find(({ node }) => node.id === id);

  let camera: Camera = { x: 0, y: 0, scale: 1 };
  const anchor = held.current?.from === layout ? undefined : find(held.current?.id);
  if (anchor && held.current) camera = pinned(held.current.scale, centreOf(anchor), held.current.screen);
  else if (chosen?.drawing === drawing) camera = chosen.camera;
  else if (layout) camera = opening(layout, view);

  useEffect(() => {
    held.current = undefined;
    if (anchor) setChosen({ drawing, camera });
  }, [layout]);

  return {
    camera,
    move: (next) => setChosen({ drawing, camera: next }),
    hold(id) {
      const placed = find(id);
      held.current = placed && {
        id,
        scale: camera.scale,
        screen: onScreen(camera, centreOf(placed)),
        from: layout,
      };
    },
  };
}
