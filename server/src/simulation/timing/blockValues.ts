/** What timing needs from the logic simulation of one block's good circuit. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import type { TimingGraph } from '../../design/delays/timingGraph.ts';
import { FALSE, literalOf } from '../../design/logic.ts';
import { driverOf } from '../../design/lookup.ts';
import type { Block } from '../../patterns/model.ts';
import { BlockSimulator } from '../blocks/blockSimulator.ts';
import { both, either, type Lanes, lanesAt, unknownLanes, without } from '../blocks/lanes.ts';
import { forceAtCapture, pointOf } from '../blocks/sites.ts';

/** In these lanes, a wrong value at the endpoint inverts the compare. */
export interface Link {
  readonly endpoint: number;
  readonly compare: number;
  readonly lanes: Lanes;
}

export interface BlockValues {
  /** By source, the lanes in which it is 1: before the launch, at the capture, and after the capture. */
  readonly before: readonly Lanes[];
  readonly now: readonly Lanes[];
  readonly next: readonly Lanes[];
  /** The lanes in which some source is X. */
  readonly unspecified: Lanes;
  /** By gate and by compare. Only what some compare observes has an entry. */
  readonly linksOfEndpoint: ReadonlyMap<number, readonly Link[]>;
  readonly linksOfCompare: ReadonlyMap<number, readonly Link[]>;
}

/** A source that the pattern leaves at X is taken not to move. */
export function readBlockValues(circuit: Circuit, graph: TimingGraph, block: Block): BlockValues {
  // The subject's own simulator may be holding defects.
  const simulator = new BlockSimulator(block, NONE);
  const none = simulator.noLanes();
  const [before, now, next] = [[none], [none], [none]];
  let unspecified = none;
  for (let gate = 1; gate < graph.firstLogic; gate++) {
    const node = circuit.nets.node[graph.net[gate]];
    const copy = block.captureNode[node];
    const atCapture = simulator.rails(copy === NONE ? FALSE : literalOf(copy));
    const atLaunch = block.launch === 'none' ? atCapture : simulator.rails(block.launchLiteral[node]);
    if (copy !== NONE)
      unspecified = either(unspecified, either(unknownLanes(atLaunch), unknownLanes(atCapture)));
    now.push(either(lanesAt(atCapture, 1), both(unknownLanes(atCapture), lanesAt(atLaunch, 1))));
    before.push(either(lanesAt(atLaunch, 1), both(unknownLanes(atLaunch), now[gate])));
    next.push(copy === NONE ? none : afterCapture(circuit, graph, simulator, graph.net[gate], now[gate]));
  }
  const links = findLinks(circuit, graph, simulator);
  return {
    before,
    now,
    next,
    unspecified,
    linksOfEndpoint: groupLinks(links, 'endpoint'),
    linksOfCompare: groupLinks(links, 'compare'),
  };
}

function afterCapture(
  circuit: Circuit,
  graph: TimingGraph,
  simulator: BlockSimulator,
  net: number,
  now: Lanes,
): Lanes {
  const { unloadNode, capturedLiteral } = simulator.block;
  const output = graph.flipFlops.get(driverOf(circuit, net))?.outputs.find((output) => output.net === net);
  if (!output || unloadNode[output.state] === NONE) return now;
  const stored = simulator.rails(literalOf(unloadNode[output.state]) ^ (output.isInverted ? 1 : 0));
  const clocked = lanesAt(simulator.rails(capturedLiteral[output.state]), 1);
  return either(both(clocked, lanesAt(stored, 1)), without(now, both(clocked, lanesAt(stored, 0))));
}

/** A tester strobes outputs long after the clock, so they are endpoints only in patterns that clock nothing. */
function findLinks(circuit: Circuit, graph: TimingGraph, simulator: BlockSimulator): Link[] {
  const { block, allLanes } = simulator;
  const isClocked = block.capturedLiteral.some((literal) => literal !== FALSE);
  return graph.endpoints.flatMap((site, index) => {
    if (site.port !== undefined && isClocked) return [];
    const forces = forceAtCapture(block, pointOf(circuit, site), 'invert', allLanes);
    if (forces.length === 0) return [];
    const compares = comparesAfter(simulator, forces[0].node);
    const read = () => compares.map((compare) => simulator.rails(literalOf(block.firstCompare + compare)));
    const good = read();
    simulator.setForces(forces);
    const faulty = read();
    simulator.setForces([]);
    return compares.flatMap((compare, at) => {
      const [rises, falls] = ([0, 1] as const).map((was) =>
        both(lanesAt(good[at], was), lanesAt(faulty[at], was ? 0 : 1)),
      );
      const lanes = both(allLanes, either(rises, falls));
      return lanes.some(Boolean) ? [{ endpoint: graph.firstEndpoint + index, compare, lanes }] : [];
    });
  });
}

function comparesAfter({ kernel, block }: BlockSimulator, start: number): number[] {
  const { words, at } = kernel;
  const reached = new Set([start]);
  for (const node of reached) {
    for (let edge = words[at.readerStart + node]; edge < words[at.readerStart + node + 1]; edge++) {
      reached.add(words[at.readers + edge]);
    }
  }
  return [...reached].filter((node) => node >= block.firstCompare).map((node) => node - block.firstCompare);
}

function groupLinks(links: readonly Link[], key: 'endpoint' | 'compare'): Map<number, Link[]> {
  const groups = new Map<number, Link[]>();
  for (const link of links) {
    const group = groups.get(link[key]) ?? [];
    group.push(link);
    groups.set(link[key], group);
  }
  return groups;
}
