/** What the pointer, the keys and the toolbar can do to a cone. */
import { useState } from 'preact/hooks';
import type { ConeNet, ConeNode } from '../../../server/src/protocol/cone.ts';
import { FOLDED, MOST_DETAIL, type Unfolding } from '../../../server/src/protocol/pages.ts';
import { describeNet, describeNode } from '../../../server/src/views/drawing/describe.ts';
import { simulatedSuspicion } from '../../../server/src/views/drawing/geometry.ts';
import type { ConeLayout, PlacedNode } from '../../../server/src/views/drawing/layout.ts';
import { sourceName } from '../../../server/src/views/drawing/wording.ts';
import type { Size } from '../controls.tsx';
import { isInEditor, reveal, useSaved } from '../host.ts';
import { type Camera, fitted, middleOf, showing, zoomed } from './camera.ts';
import { neighbour } from './coneSearch.ts';
import { useCamera } from './useCamera.ts';

export type Side = 'fanIn' | 'fanOut';

/** An action that cannot be taken now is absent. */
export interface ConeActions {
  readonly camera: Camera;
  /** The selected node. */
  readonly current?: PlacedNode;
  /** The selected node or net, in words. */
  readonly description?: readonly string[];
  /** Its path, to copy. */
  readonly path?: string;
  readonly grow: Partial<Record<Side, () => void>>;
  readonly unfold?: () => void;
  readonly foldBack?: () => void;
  move(camera: Camera): void;
  goTo(placed: PlacedNode | undefined): void;
  walk(dx: number, dy: number): void;
  pan(dx: number, dy: number): void;
  zoom(steps: number): void;
  fit(): void;
  open(node: ConeNode): void;
  openNet(net: ConeNet): void;
}

const ZOOM_STEP = 1.3;
const PAN_STEP = 80;

export function useConeActions(
  layout: ConeLayout | undefined,
  view: Size,
  unfolding: Unfolding,
  setUnfolding: (unfolding: Unfolding) => void,
): ConeActions {
  const { camera, move, hold } = useCamera(layout, view);
  const [currentId, setCurrentId] = useSaved('node', '');
  const [netName, setNetName] = useState<string>();
  const current = layout?.nodes.find(({ node }) => node.id === currentId);
  const net = layout?.cone.nets.find(({ name }) => name === netName);

  const choose = ({ id }: ConeNode): void => {
    setCurrentId(id);
    setNetName(undefined);
  };
  const goTo = (placed: PlacedNode | undefined): void => {
    if (!placed) return;
    choose(placed.node);
    move(showing(camera, placed, view));
  };
  const growing = (side: Side, hidden = 0): (() => void) | undefined => {
    if (!isInEditor || hidden === 0) return undefined;
    return () => {
      hold(currentId);
      setUnfolding({ ...unfolding, [side]: [...unfolding[side], currentId] });
    };
  };
  const canUnfold =
    isInEditor && unfolding.detail < MOST_DETAIL && layout?.cone.nodes.some(({ kind }) => kind === 'fold');
  const unfold = canUnfold ? () => setUnfolding({ ...unfolding, detail: unfolding.detail + 1 }) : undefined;
  const isUnfolded = unfolding.detail + unfolding.fanIn.length + unfolding.fanOut.length > 0;
  return {
    camera,
    current,
    description: net
      ? [describeNet(net), sourceName(net)]
      : layout && current && describeNode(current.node, layout.cone),
    path: net?.name ?? (current?.node.kind === 'fold' ? undefined : current?.node.name),
    grow: {
      fanIn: growing('fanIn', current?.node.hiddenFanIn),
      fanOut: growing('fanOut', current?.node.hiddenFanOut),
    },
    unfold,
    foldBack: isUnfolded ? () => setUnfolding(FOLDED) : undefined,
    move,
    goTo,
    walk(dx, dy) {
      if (layout && current) goTo(neighbour(layout, current, dx, dy));
      else goTo(layout?.nodes.find(({ node }) => simulatedSuspicion(node)) ?? layout?.nodes[0]);
    },
    pan: (dx, dy) => move({ ...camera, x: camera.x - PAN_STEP * dx, y: camera.y - PAN_STEP * dy }),
    zoom: (steps) => move(zoomed(camera, ZOOM_STEP ** steps, middleOf(view))),
    fit: () => layout && move(fitted(layout, view)),
    open(node) {
      choose(node);
      if (node.kind === 'fold') unfold?.();
      reveal(node);
    },
    openNet(opened) {
      setNetName(opened.name);
      reveal(opened);
    },
  };
}
