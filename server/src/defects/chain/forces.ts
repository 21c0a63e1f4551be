/** A broken scan chain, as forces on what its cells load and unload. */
import { NONE } from '../../design/circuit.ts';
import { nodeCount, nodeOf } from '../../design/logic.ts';
import type { Block, ScanChain } from '../../patterns/model.ts';
import type { BlockSimulator, Force } from '../../simulation/blocks/blockSimulator.ts';
import type { Lanes } from '../../simulation/blocks/lanes.ts';
import type { ChainDefect } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';
import { type ChainFault, faultOf } from './fault.ts';
import { cellsThrough, corrupt, type Stage, type Stream, surelyPasses } from './stream.ts';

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

const blankStream = (words: number): Stream => ({
  mayBeOne: new Int32Array(words),
  mayBeZero: new Int32Array(words),
});

/** Placing a fault asks for its forces hundreds of times, and making long arrays would take most of that time. */
let scratch = { good: blankStream(0), faulty: blankStream(0) };

function addForcesOfStage(
  forces: Force[],
  faults: readonly ChainFault[],
  simulator: BlockSimulator,
  stage: Stage,
): void {
  const [{ chain }] = faults;
  const { block, allLanes } = simulator;
  const width = allLanes.length;
  const nodeOfState = stage === 'load' ? block.loadNode : block.unloadNode;
  const spans = faults.map((fault) => cellsThrough(fault, stage));
  const [first, end] = [Math.min(...spans.map(([from]) => from)), Math.max(...spans.map(([, to]) => to))];
  const words = (chain.cells.length + 2) * width;
  if (scratch.good.mayBeOne.length < words)
    scratch = { good: blankStream(words), faulty: blankStream(words) };
  const { good, faulty } = scratch;
  readStream(good, simulator, chain, nodeOfState, first - 1, end + 1);
  for (let at = first * width; at < (end + 2) * width; at++) {
    faulty.mayBeOne[at] = good.mayBeOne[at];
    faulty.mayBeZero[at] = good.mayBeZero[at];
  }
  for (const fault of faults) corrupt(faulty, fault, simulator, stage);

  // What a stuck chain holds depends on no value, so it must also hide the errors of other defects.
  const stuck = faults.filter(
    ({ intermittent, behaviour }) => !intermittent && behaviour.startsWith('stuck'),
  );
  for (let cell = first; cell < end; cell++) {
    const node = nodeOfState[chain.cells[cell]];
    if (node === NONE) continue;
    const isHeld = stuck.some((fault) => surelyPasses(fault, stage, cell));
    let toOne: Lanes | undefined;
    let toZero: Lanes | undefined;
    let toUnknown: Lanes | undefined;
    for (let word = 0, at = (cell + 1) * width; word < width; word++, at++) {
      const one = faulty.mayBeOne[at];
      const zero = faulty.mayBeZero[at];
      const changed =
        allLanes[word] & (isHeld ? -1 : (one ^ good.mayBeOne[at]) | (zero ^ good.mayBeZero[at]));
      toOne = withWord(toOne, width, word, changed & ~zero);
      toZero = withWord(toZero, width, word, changed & ~one);
      toUnknown = withWord(toUnknown, width, word, changed & one & zero);
    }
    const isInverted = chain.inverted[cell] === 1;
    if (toOne) forces.push({ node, slots: 0, action: isInverted ? 'zero' : 'one', lanes: toOne });
    if (toZero) forces.push({ node, slots: 0, action: isInverted ? 'one' : 'zero', lanes: toZero });
    if (toUnknown) forces.push({ node, slots: 0, action: 'unknown', lanes: toUnknown });
  }
}

/** Makes the lanes only once there are any. */
function withWord(lanes: Lanes | undefined, width: number, word: number, bits: number): Lanes | undefined {
  if (bits === 0) return lanes;
  const made = lanes ?? new Int32Array(width);
  made[word] = bits;
  return made;
}

/** The cells from `first` up to `end`. Past either end of the chain lie the bits of another lane: they are X. */
function readStream(
  stream: Stream,
  simulator: BlockSimulator,
  { cells, inverted }: ScanChain,
  nodeOfState: Int32Array,
  first: number,
  end: number,
): void {
  const width = simulator.allLanes.length;
  const swapped = { mayBeOne: stream.mayBeZero, mayBeZero: stream.mayBeOne };
  for (let cell = first; cell < end; cell++) {
    const node = cell >= 0 && cell < cells.length ? nodeOfState[cells[cell]] : NONE;
    const start = (cell + 1) * width;
    if (node !== NONE) simulator.readDriven(node, inverted[cell] ? swapped : stream, start);
    else for (const rail of [stream.mayBeOne, stream.mayBeZero]) rail.fill(-1, start, start + width);
  }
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
