/**
 * A broken scan chain, as forces on what its cells load and unload. A defect at cell N lies on that cell's output:
 * the cells below N are loaded through it, and those from N up are unloaded through it. Position L, one past the
 * last cell, is the link from scan-in.
 */
import { NONE } from '../../design/circuit.ts';
import { nodeCount, nodeOf } from '../../design/logic.ts';
import { Random } from '../../formats/random.ts';
import type { Block, ScanChain } from '../../patterns/model.ts';
import type { BlockSimulator, Force } from '../../simulation/blocks/blockSimulator.ts';
import {
  both,
  either,
  type Lanes,
  type Rails,
  unknownLanes,
  without,
} from '../../simulation/blocks/lanes.ts';
import type { ChainBehaviour, ChainDefect } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';

/** A chain defect whose position is known only to lie from `lowest` to `highest`. What that leaves open is X. */
export interface ChainFault {
  readonly chain: ScanChain;
  /** With values as they are at cell 0, whatever inversions lie between. */
  readonly behaviour: ChainBehaviour;
  readonly lowest: number;
  readonly highest: number;
  /** The cell's own output is stuck, so the logic that it feeds sees the value too. */
  readonly inCell?: boolean;
  readonly intermittent?: ChainDefect['intermittent'];
}

export const CHAIN_BEHAVIOURS: readonly ChainBehaviour[] = [
  'stuck-at-0',
  'stuck-at-1',
  'slow-to-rise',
  'slow-to-fall',
  'slow',
  'fast-to-rise',
  'fast-to-fall',
  'hold',
];

const INVERSES: Partial<Record<ChainBehaviour, ChainBehaviour>> = {
  'stuck-at-0': 'stuck-at-1',
  'stuck-at-1': 'stuck-at-0',
  'slow-to-rise': 'slow-to-fall',
  'slow-to-fall': 'slow-to-rise',
  'fast-to-rise': 'fast-to-fall',
  'fast-to-fall': 'fast-to-rise',
};

/** Converts between a behaviour at the cell and how it looks from cell 0; the same in both directions. */
export function acrossInversions(chain: ScanChain, cell: number, behaviour: ChainBehaviour): ChainBehaviour {
  return chain.inverted[Math.min(cell, chain.cells.length - 1)]
    ? (INVERSES[behaviour] ?? behaviour)
    : behaviour;
}

const and = (a: Rails, b: Rails): Rails => ({
  mayBeOne: both(a.mayBeOne, b.mayBeOne),
  mayBeZero: either(a.mayBeZero, b.mayBeZero),
});
const or = (a: Rails, b: Rails): Rails => ({
  mayBeOne: either(a.mayBeOne, b.mayBeOne),
  mayBeZero: both(a.mayBeZero, b.mayBeZero),
});
const not = ({ mayBeOne, mayBeZero }: Rails): Rails => ({ mayBeOne: mayBeZero, mayBeZero: mayBeOne });

/** What leaves the defect, given the bits that pass it before, now and next. */
export function passThrough(behaviour: ChainBehaviour, before: Rails, now: Rails, next: Rails): Rails {
  switch (behaviour) {
    case 'stuck-at-0':
      return {
        mayBeOne: new Int32Array(now.mayBeOne.length),
        mayBeZero: new Int32Array(now.mayBeOne.length).fill(-1),
      };
    case 'stuck-at-1':
      return not(passThrough('stuck-at-0', before, now, next));
    case 'slow-to-rise':
      return and(now, before);
    case 'slow-to-fall':
      return or(now, before);
    case 'slow':
      return before;
    case 'fast-to-rise':
      return or(now, next);
    case 'fast-to-fall':
      return and(now, next);
    default:
      return next;
  }
}

/** For the unload, the load's forces must already be in place. */
export function forcesOfStage(
  fault: ChainFault,
  simulator: BlockSimulator,
  stage: 'load' | 'unload',
): Force[] {
  const { chain, lowest, highest, intermittent } = fault;
  const { block, allLanes } = simulator;
  const width = allLanes.length;
  const nodes = Array.from(
    chain.cells,
    (state) => (stage === 'load' ? block.loadNode : block.unloadNode)[state],
  );
  const reach = fault.inCell ? 1 : 0;
  const [first, end] =
    stage === 'load' ? [0, Math.min(highest + reach, nodes.length)] : [lowest, nodes.length];
  const stream = streamOf(simulator, chain, nodes, first - 1, end + 1);
  const shifted = (cells: number): Rails => ({
    mayBeOne: stream.mayBeOne.slice(cells * width, (cells + end - first) * width),
    mayBeZero: stream.mayBeZero.slice(cells * width, (cells + end - first) * width),
  });
  const [before, good, next] = [shifted(0), shifted(1), shifted(2)];
  const admitGood = (rails: Rails, fromCell: number, endCell: number): void => {
    for (let word = (fromCell - first) * width; word < (Math.min(endCell, end) - first) * width; word++) {
      rails.mayBeOne[word] |= good.mayBeOne[word];
      rails.mayBeZero[word] |= good.mayBeZero[word];
    }
  };
  if (stage === 'unload') {
    // The first bit to be unloaded through the defect has had the whole capture to cross it, or has not.
    before.mayBeOne.fill(-1, 0, width);
    before.mayBeZero.fill(-1, 0, width);
    admitGood(before, lowest, highest + 1);
  }
  const result = passThrough(fault.behaviour, before, good, next);
  const random =
    intermittent?.seed === undefined
      ? undefined
      : new Random(intermittent.seed + (stage === 'load' ? 0 : 0x10000));
  if (intermittent && !random) admitGood(result, first, end);
  else if (stage === 'load') admitGood(result, lowest + reach, end);
  else admitGood(result, lowest, highest);

  const changes = changesToward(result, good);
  const forces: Force[] = [];
  for (let cell = first; cell < end; cell++) {
    if (nodes[cell] === NONE) continue;
    const acting =
      random && intermittent ? simulator.lanesWhere(() => random.chance(intermittent.activity)) : allLanes;
    const actions = chain.inverted[cell] ? INVERTED_ACTIONS : ACTIONS;
    const start = (cell - first) * width;
    changes.forEach((lanes, index) => {
      let any = 0;
      for (let word = 0; word < width; word++) {
        lanes[start + word] &= acting[word];
        any |= lanes[start + word];
      }
      if (any === 0) return;
      forces.push({
        node: nodes[cell],
        slots: 0,
        action: actions[index],
        lanes: lanes.subarray(start, start + width),
      });
    });
  }
  const overrun = stage === 'unload' ? comparesPastEnd(block, nodes[nodes.length - 1]) : [];
  return [
    ...forces,
    ...overrun.map((node): Force => ({ node, slots: 0, action: 'unknown', lanes: allLanes })),
  ];
}

/**
 * What the cells from `first` up to `end` hold, one cell's lanes after another's, with inversions undone.
 * Past either end of the chain lie the bits of another pattern, which is another lane: they are X.
 */
function streamOf(
  simulator: BlockSimulator,
  chain: ScanChain,
  nodes: readonly number[],
  first: number,
  end: number,
): Rails {
  const width = simulator.allLanes.length;
  const unknown = (): Lanes => new Int32Array((end - first) * width).fill(-1);
  const stream = { mayBeOne: unknown(), mayBeZero: unknown() };
  const inverted = not(stream);
  for (let cell = first; cell < end; cell++) {
    if ((nodes[cell] ?? NONE) === NONE) continue;
    simulator.readDriven(nodes[cell], chain.inverted[cell] ? inverted : stream, (cell - first) * width);
  }
  return stream;
}

const ACTIONS = ['one', 'zero', 'unknown'] as const;
const INVERTED_ACTIONS = ['zero', 'one', 'unknown'] as const;

/** For each of `ACTIONS`, the lanes that need it. */
function changesToward(wanted: Rails, present: Rails): Lanes[] {
  const changed = new Int32Array(wanted.mayBeOne.length);
  for (let at = 0; at < changed.length; at++)
    changed[at] =
      (wanted.mayBeOne[at] ^ present.mayBeOne[at]) | (wanted.mayBeZero[at] ^ present.mayBeZero[at]);
  return [
    without(changed, wanted.mayBeZero),
    without(changed, wanted.mayBeOne),
    both(changed, unknownLanes(wanted)),
  ];
}

const overruns = new WeakMap<Block, Map<number, number[]>>();

/** Once a short chain has unloaded its last cell, the next load comes out through the defect. Those compares are left at X. */
function comparesPastEnd(block: Block, lastCell: number): number[] {
  const known = overruns.get(block) ?? new Map<number, number[]>([[NONE, []]]);
  overruns.set(block, known);
  if (!known.has(lastCell)) {
    const { logic, firstCompare, compares } = block;
    const isReached = new Uint8Array(nodeCount(logic));
    isReached[lastCell] = 1;
    for (let input = 3 * lastCell; input < logic.length; input++)
      isReached[Math.floor(input / 3)] |= isReached[nodeOf(logic[input])];
    const ended = new Set<number>();
    const past: number[] = [];
    compares.signal.forEach((signal, compare) => {
      if (ended.has(signal)) past.push(firstCompare + compare);
      if (isReached[firstCompare + compare]) ended.add(signal);
    });
    known.set(lastCell, past);
  }
  return known.get(lastCell) as number[];
}

export function chainForces({ tests }: Subject, defect: ChainDefect, simulator: BlockSimulator): Force[] {
  const chain = tests[simulator.test].model.chains.find(({ name }) => name === defect.chain);
  if (!chain) return [];
  const behaviour = acrossInversions(chain, defect.cell, defect.behaviour);
  const fault = {
    chain,
    behaviour,
    lowest: defect.cell,
    highest: defect.cell,
    inCell: defect.inCell,
    intermittent: defect.intermittent,
  };
  return [...forcesOfStage(fault, simulator, 'load'), ...forcesOfStage(fault, simulator, 'unload')];
}
