/**
 * A broken scan chain, as forces on what its cells load and unload. A defect at cell N lies on that cell's output:
 * the cells below N are loaded through it, and those from N up are unloaded through it. Position L, one past the
 * last cell, is the link from scan-in.
 */
import { NONE } from '../design/circuit.ts';
import { nodeCount, nodeOf } from '../design/logic.ts';
import type { Block, ScanChain } from '../patterns/model.ts';
import type { BlockSimulator, Force } from './blockSimulator.ts';
import type { ChainBehaviour, ChainDefect, Defect } from './defect.ts';
import { both, either, type Lanes, type Rails, without } from './lanes.ts';
import { Random } from './random.ts';
import type { Subject } from './subject.ts';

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
const oneOf = (a: Rails, b: Rails): Rails => ({
  mayBeOne: either(a.mayBeOne, b.mayBeOne),
  mayBeZero: either(a.mayBeZero, b.mayBeZero),
});
const not = ({ mayBeOne, mayBeZero }: Rails): Rails => ({ mayBeOne: mayBeZero, mayBeZero: mayBeOne });

/** What leaves the defect, given the bits that pass it before, now and next. */
export function passThrough(behaviour: ChainBehaviour, before: Rails, now: Rails, next: Rails): Rails {
  switch (behaviour) {
    case 'stuck-at-0':
      return and(now, { mayBeOne: now.mayBeOne.map(() => 0), mayBeZero: now.mayBeOne.map(() => -1) });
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
  const nodes = Array.from(
    chain.cells,
    (state) => (stage === 'load' ? block.loadNode : block.unloadNode)[state],
  );
  const unknown: Rails = { mayBeOne: allLanes, mayBeZero: allLanes };
  const known: Rails[] = [];
  // Past either end of the chain lie the bits of another pattern, which is another lane.
  const bitAt = (cell: number): Rails => {
    if ((nodes[cell] ?? NONE) === NONE) return unknown;
    const rails = known[cell] ?? simulator.driven(nodes[cell]);
    known[cell] = rails;
    return chain.inverted[cell] ? not(rails) : rails;
  };

  const reach = fault.inCell ? 1 : 0;
  const [first, end] =
    stage === 'load' ? [0, Math.min(highest + reach, nodes.length)] : [lowest, nodes.length];
  const random =
    intermittent?.seed === undefined
      ? undefined
      : new Random(intermittent.seed + (stage === 'load' ? 0 : 0x10000));
  const forces: Force[] = [];
  for (let cell = first; cell < end; cell++) {
    if (nodes[cell] === NONE) continue;
    const good = bitAt(cell);
    // The first bit to be unloaded through the defect has had the whole capture to cross it, or has not.
    const before =
      stage === 'unload' && cell <= highest
        ? oneOf(good, cell === lowest ? unknown : bitAt(cell - 1))
        : bitAt(cell - 1);
    let result = passThrough(fault.behaviour, before, good, bitAt(cell + 1));
    const isCertain = stage === 'load' ? cell < lowest + reach : cell >= highest;
    if (!isCertain || (intermittent && !random)) result = oneOf(result, good);
    const acting =
      random && intermittent ? simulator.lanesWhere(() => random.chance(intermittent.activity)) : allLanes;
    forces.push(
      ...forcesToward(nodes[cell], chain.inverted[cell] ? not(result) : result, known[cell], acting),
    );
  }
  const overrun = stage === 'unload' ? comparesPastEnd(block, nodes[nodes.length - 1]) : [];
  return [
    ...forces,
    ...overrun.map((node): Force => ({ node, slots: 0, action: 'unknown', lanes: allLanes })),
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

function forcesToward(node: number, wanted: Rails, present: Rails, acting: Lanes): Force[] {
  const changed = acting.map(
    (word, at) =>
      word & ((wanted.mayBeOne[at] ^ present.mayBeOne[at]) | (wanted.mayBeZero[at] ^ present.mayBeZero[at])),
  );
  const forces: Force[] = [
    { node, slots: 0, action: 'one', lanes: without(changed, wanted.mayBeZero) },
    { node, slots: 0, action: 'zero', lanes: without(changed, wanted.mayBeOne) },
    { node, slots: 0, action: 'unknown', lanes: both(changed, both(wanted.mayBeOne, wanted.mayBeZero)) },
  ];
  return forces.filter(({ lanes }) => lanes.some((word) => word !== 0));
}

export function chainForces({ tests }: Subject, defect: Defect, simulator: BlockSimulator): Force[] {
  if (defect.kind !== 'chain') return [];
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
