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
  readonly isCellUnsure?: boolean;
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
    case 'hold':
      return next;
    case 'garbled':
      return { mayBeOne: now.mayBeOne.map(() => -1), mayBeZero: now.mayBeZero.map(() => -1) };
  }
}

export function defectOf({
  chain,
  behaviour,
  lowest,
  highest,
  inCell,
  isCellUnsure,
  intermittent,
}: ChainFault): ChainDefect {
  return {
    kind: 'chain',
    chain: chain.name,
    cell: lowest,
    ...(highest > lowest ? { lastCell: highest } : {}),
    behaviour: acrossInversions(chain, lowest, behaviour),
    ...(inCell ? { inCell } : {}),
    ...(isCellUnsure ? { isCellUnsure } : {}),
    ...(intermittent ? { intermittent } : {}),
  };
}

function faultOf(
  chain: ScanChain,
  { cell, lastCell = cell, behaviour, inCell, isCellUnsure, intermittent }: ChainDefect,
): ChainFault {
  return {
    chain,
    behaviour: acrossInversions(chain, cell, behaviour),
    lowest: cell,
    highest: lastCell,
    inCell,
    isCellUnsure,
    intermittent,
  };
}

type Stage = 'load' | 'unload';

/** The unloads follow from the simulator's present captures, so they are right once the loads are in place. */
export function chainForces(
  { tests }: Subject,
  defects: readonly ChainDefect[],
  simulator: BlockSimulator,
): Force[] {
  const forces: Force[] = [];
  for (const chain of tests[simulator.test].model.chains) {
    // Data passes the defect nearest scan-in first.
    const own = defects.filter((defect) => defect.chain === chain.name).sort((a, b) => b.cell - a.cell);
    const faults = own.map((defect) => faultOf(chain, defect));
    if (faults.length === 0) continue;
    for (const stage of ['load', 'unload'] as const) addForcesOfStage(forces, faults, simulator, stage);
    const unsure = faults
      .filter(({ isCellUnsure }) => isCellUnsure)
      .flatMap(({ lowest, highest }) => [...chain.cells.subarray(lowest, highest + 1)]);
    for (const node of unsure.map((state) => simulator.block.loadNode[state]))
      if (node !== NONE) forces.push({ node, slots: 0, action: 'unknown', lanes: simulator.allLanes });
    for (const node of comparesPastEnd(
      simulator.block,
      simulator.block.unloadNode[chain.cells[chain.cells.length - 1]],
    ))
      forces.push({ node, slots: 0, action: 'unknown', lanes: simulator.allLanes });
  }
  return forces;
}

/** The cells whose bits may pass the fault, up to but not including the second. */
function cellsThrough({ chain, lowest, highest, inCell }: ChainFault, stage: Stage): [number, number] {
  const { length } = chain.cells;
  return stage === 'load' ? [0, Math.min(highest + (inCell ? 1 : 0), length)] : [lowest, length];
}

function addForcesOfStage(
  forces: Force[],
  faults: readonly ChainFault[],
  simulator: BlockSimulator,
  stage: Stage,
): void {
  const [{ chain }] = faults;
  const { block, allLanes } = simulator;
  const width = allLanes.length;
  const nodes = Array.from(
    chain.cells,
    (state) => (stage === 'load' ? block.loadNode : block.unloadNode)[state],
  );
  const spans = faults.map((fault) => cellsThrough(fault, stage));
  const [first, end] = [Math.min(...spans.map(([from]) => from)), Math.max(...spans.map(([, to]) => to))];
  const good = streamOf(simulator, chain, nodes, first - 1, end + 1);
  const stream = { mayBeOne: good.mayBeOne.slice(), mayBeZero: good.mayBeZero.slice() };
  for (const fault of faults) corrupt(stream, first - 1, fault, simulator, stage);

  // What a stuck chain holds depends on no value, so it must also hide the errors of other defects.
  const isHeld = (cell: number): boolean =>
    faults.some((fault) => {
      const isPassed =
        stage === 'load' ? cell < fault.lowest + (fault.inCell ? 1 : 0) : cell >= fault.highest;
      return isPassed && !fault.intermittent && fault.behaviour.startsWith('stuck');
    });
  const changed = stream.mayBeOne.map(
    (word, at) => (word ^ good.mayBeOne[at]) | (stream.mayBeZero[at] ^ good.mayBeZero[at]),
  );
  for (let cell = first; cell < end; cell++) {
    if (isHeld(cell)) changed.fill(-1, (cell - first + 1) * width, (cell - first + 2) * width);
  }
  const byAction = [
    without(changed, stream.mayBeZero),
    without(changed, stream.mayBeOne),
    both(changed, unknownLanes(stream)),
  ];
  for (let cell = first; cell < end; cell++) {
    if (nodes[cell] === NONE) continue;
    const actions = chain.inverted[cell] ? INVERTED_ACTIONS : ACTIONS;
    const start = (cell - first + 1) * width;
    byAction.forEach((lanes, index) => {
      let any = 0;
      for (let word = 0; word < width; word++) {
        lanes[start + word] &= allLanes[word];
        any |= lanes[start + word];
      }
      if (any !== 0)
        forces.push({
          node: nodes[cell],
          slots: 0,
          action: actions[index],
          lanes: lanes.subarray(start, start + width),
        });
    });
  }
}

/** Passes the stream, which starts at cell `origin`, through one fault. */
function corrupt(
  stream: Rails,
  origin: number,
  fault: ChainFault,
  simulator: BlockSimulator,
  stage: Stage,
): void {
  const { lowest, highest, intermittent } = fault;
  const width = simulator.allLanes.length;
  const [first, end] = cellsThrough(fault, stage);
  const shifted = (cells: number): Rails => ({
    mayBeOne: stream.mayBeOne.slice((first - origin + cells) * width, (end - origin + cells) * width),
    mayBeZero: stream.mayBeZero.slice((first - origin + cells) * width, (end - origin + cells) * width),
  });
  const [before, good, next] = [shifted(-1), shifted(0), shifted(1)];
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
  if (intermittent && intermittent.seed === undefined) admitGood(result, first, end);
  else if (stage === 'load') admitGood(result, lowest + (fault.inCell ? 1 : 0), end);
  else admitGood(result, lowest, highest);

  if (intermittent?.seed !== undefined) {
    const random = new Random(intermittent.seed + (stage === 'load' ? 0 : 0x10000));
    for (let start = 0; start < good.mayBeOne.length; start += width) {
      const acting = simulator.lanesWhere(() => random.chance(intermittent.activity));
      for (const rail of ['mayBeOne', 'mayBeZero'] as const) {
        for (const [word, lanes] of acting.entries())
          result[rail][start + word] =
            (result[rail][start + word] & lanes) | (good[rail][start + word] & ~lanes);
      }
    }
  }
  stream.mayBeOne.set(result.mayBeOne, (first - origin) * width);
  stream.mayBeZero.set(result.mayBeZero, (first - origin) * width);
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
