/** Splits a cell into stages: sets of nodes that channels, or a short, join. Only gates lead from one to the next. */
import { groupBy } from '../../formats/grouping.ts';
import { type Network, RAILS, type Transistor } from './network.ts';
import type { Place } from './places.ts';

export interface Stage {
  readonly nodes: readonly number[];
  readonly transistors: readonly Transistor[];
}

/** The cell with one place cut or joined. An open gate is a further node, after the cell's own. */
export interface Topology {
  /** Each after those that it reads, as far as loops allow. A clock's inverters so come before the latches. */
  readonly stages: readonly Stage[];
  /** By node: its stage, or -1 for a node that is set from outside. */
  readonly stageOf: Int32Array;
  /** By node: the stages with a transistor that it gates or feeds. */
  readonly readers: readonly (readonly number[])[];
  /** Whether a stage feeds itself through others. */
  readonly hasLoop: boolean;
  /** The nodes at the defect. */
  readonly touched: readonly number[];
}

function transistorsWith(
  { transistors, nodeNames }: Network,
  place: Place | undefined,
): readonly Transistor[] {
  if (place?.type !== 'open') return transistors;
  return place.terminal === 'gate'
    ? transistors.with(place.transistor, { ...transistors[place.transistor], gate: nodeNames.length })
    : transistors.toSpliced(place.transistor, 1);
}

export function topologyOf(network: Network, place?: Place): Topology {
  const count = network.nodeNames.length;
  const transistors = transistorsWith(network, place);
  const shorted: readonly number[] = place?.type === 'short' ? place.nodes : [];
  const isFree = (node: number): boolean =>
    node >= RAILS && node < count && (!network.inputs.includes(node) || shorted.includes(node));

  const leader = Array.from({ length: count + 1 }, (_, node) => node);
  const leaderOf = (node: number): number => (leader[node] === node ? node : leaderOf(leader[node]));
  const join = (first: number, second: number): void => {
    if (isFree(first) && isFree(second)) leader[leaderOf(first)] = leaderOf(second);
  };
  for (const { drain, source } of transistors) join(drain, source);
  if (shorted.length > 0) join(shorted[0], shorted[1]);

  const channels = groupBy(transistors, ({ drain, source }) => leaderOf(isFree(drain) ? drain : source));
  const groups = groupBy([...leader.keys()].filter(isFree), leaderOf);
  const stages = inOrder(
    [...groups].map(([key, nodes]) => ({ nodes, transistors: channels.get(key) ?? [] })),
    isFree,
  );
  const stageOf = new Int32Array(count + 1).fill(-1);
  const readers = leader.map((): number[] => []);
  stages.forEach((stage, index) => {
    for (const node of stage.nodes) stageOf[node] = index;
    for (const { drain, gate, source } of stage.transistors) {
      for (const node of [drain, gate, source]) {
        if (stageOf[node] !== index && readers[node].at(-1) !== index) readers[node].push(index);
      }
    }
  });
  const opened = place?.type === 'open' ? network.transistors[place.transistor] : undefined;
  return {
    stages,
    stageOf,
    readers,
    hasLoop: stages.some(({ nodes }, index) =>
      nodes.some((node) => readers[node].some((reader) => reader < index)),
    ),
    touched: (opened ? [opened.drain, opened.source] : shorted).filter(isFree),
  };
}

function inOrder(stages: readonly Stage[], isFree: (node: number) => boolean): Stage[] {
  const ordered: Stage[] = [];
  const waiting = [...stages];
  const isKnown: boolean[] = [];
  const isReady = ({ nodes, transistors }: Stage): boolean =>
    transistors.every(({ gate }) => isKnown[gate] || nodes.includes(gate) || !isFree(gate));
  for (let ready = waiting.findIndex(isReady); ready >= 0; ready = waiting.findIndex(isReady)) {
    const [stage] = waiting.splice(ready, 1);
    for (const node of stage.nodes) isKnown[node] = true;
    ordered.push(stage);
  }
  // Where only loops are left, any order will do.
  return [...ordered, ...waiting];
}
