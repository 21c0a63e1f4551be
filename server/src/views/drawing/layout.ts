/** Places a cone's nodes from left to right and routes its wires. */
import type { ELK, ElkExtendedEdge, ElkNode, ElkPoint, ElkPort, LayoutOptions } from 'elkjs/lib/elk-api';
import type { Cone, ConeNode } from '../../protocol/cone.ts';
import { type Figure, figureOf, isEndNode } from './geometry.ts';

export interface PlacedNode extends Figure, ElkPoint {
  readonly node: ConeNode;
}

export interface PlacedWire {
  /** An index into the cone's nets. */
  readonly net: number;
  readonly from: string;
  readonly to: string;
  readonly points: readonly ElkPoint[];
  readonly junctions: readonly ElkPoint[];
}

export interface ConeLayout {
  readonly cone: Cone;
  readonly width: number;
  readonly height: number;
  readonly nodes: readonly PlacedNode[];
  readonly wires: readonly PlacedWire[];
}

/** Up to this many nodes, the slower placement that straightens wires best is quick enough. */
const SMALL_CONE = 80;

const portId = (node: ConeNode, side: 'in' | 'out', index: number): string => `${node.id} ${side} ${index}`;

type Room = Pick<ConeLayout, 'width' | 'height'>;

/** The engine's guess at where to cut a row is rough, so it is asked for several shapes around the room's own. */
const SHAPES_TRIED = [1, 0.7, 0.5, 0.35];

/** A long, thin cone, such as a timing path, is wrapped into rows like text if that lets all of it fit the room. */
export async function layOutConeWithin(
  cone: Cone,
  elk: Pick<ELK, 'layout'>,
  room: Room,
): Promise<ConeLayout> {
  const fits = ({ width, height }: Room): boolean => width <= room.width && height <= room.height;
  const straight = await layOutCone(cone, elk);
  if (fits(straight) || Math.ceil(straight.width / room.width) * straight.height > 1.3 * room.height)
    return straight;
  for (const shape of SHAPES_TRIED) {
    const wrapped = await layOutCone(cone, elk, {
      'elk.layered.wrapping.strategy': 'MULTI_EDGE',
      'elk.layered.wrapping.additionalEdgeSpacing': '0',
      'elk.aspectRatio': `${(shape * room.width) / room.height}`,
    });
    if (fits(wrapped)) return wrapped;
  }
  return straight;
}

export async function layOutCone(
  cone: Cone,
  elk: Pick<ELK, 'layout'>,
  options: LayoutOptions = {},
): Promise<ConeLayout> {
  const drivers = new Map(
    cone.nodes.flatMap((node) => node.outputs.map(({ net }, index) => [net, { node, index }] as const)),
  );
  const links = cone.nodes.flatMap((node) =>
    node.inputs.flatMap(({ net }, index) => {
      const driver = drivers.get(net);
      if (!driver) return [];
      const ends = {
        sources: [portId(driver.node, 'out', driver.index)],
        targets: [portId(node, 'in', index)],
      };
      return [{ net, from: driver.node.id, to: node.id, ends }];
    }),
  );
  const isTimed = cone.nets.some(({ arrivalNs }) => arrivalNs);
  const figures = cone.nodes.map((node) => figureOf(node, isTimed));
  const isSmall = cone.nodes.length <= SMALL_CONE;
  const graph: ElkNode = await elk.layout({
    id: 'cone',
    layoutOptions: {
      'elk.algorithm': 'layered',
      'elk.direction': 'RIGHT',
      'elk.padding': '[top=8,left=8,bottom=8,right=8]',
      'elk.separateConnectedComponents': 'false',
      'elk.spacing.nodeNode': '10',
      'elk.spacing.edgeNode': '8',
      'elk.spacing.edgeEdge': '8',
      'elk.layered.spacing.nodeNodeBetweenLayers': '8',
      'elk.layered.spacing.edgeNodeBetweenLayers': '6',
      'elk.layered.spacing.edgeEdgeBetweenLayers': '8',
      'elk.layered.nodePlacement.strategy': isSmall ? 'NETWORK_SIMPLEX' : 'BRANDES_KOEPF',
      'elk.layered.thoroughness': isSmall ? '7' : '1',
      ...options,
    },
    children: cone.nodes.map((node, index) => elkNode(node, figures[index])),
    edges: links.map(({ ends }, index) => ({ id: `wire ${index}`, ...ends })),
  });
  const { children = [], edges = [], width = 0, height = 0 } = graph;
  return {
    cone,
    width,
    height,
    nodes: children.map(({ x = 0, y = 0 }, index) => ({ ...figures[index], x, y, node: cone.nodes[index] })),
    wires: links.map(({ net, from, to }, index) => ({ net, from, to, ...routeOf(edges[index]) })),
  };
}

function elkNode(node: ConeNode, { width, height, inputY, outputY }: Figure): ElkNode {
  const port = (side: 'in' | 'out', index: number): ElkPort => ({
    id: portId(node, side, index),
    x: side === 'in' ? 0 : width,
    y: (side === 'in' ? inputY : outputY)[index] ?? 0,
    layoutOptions: { 'elk.port.side': side === 'in' ? 'WEST' : 'EAST' },
  });
  return {
    id: node.id,
    width,
    height,
    ports: [
      ...node.inputs.map((_, index) => port('in', index)),
      ...node.outputs.map((_, index) => port('out', index)),
    ],
    layoutOptions: {
      'elk.portConstraints': node.kind === 'fold' ? 'FIXED_SIDE' : 'FIXED_POS',
      ...(isEndNode(node) ? { 'elk.layered.layering.layerConstraint': 'LAST', 'elk.alignment': 'LEFT' } : {}),
    },
  };
}

function routeOf({
  sections = [],
  junctionPoints = [],
}: ElkExtendedEdge): Pick<PlacedWire, 'points' | 'junctions'> {
  const points = sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [
    startPoint,
    ...bendPoints,
    endPoint,
  ]);
  return { points, junctions: junctionPoints };
}
