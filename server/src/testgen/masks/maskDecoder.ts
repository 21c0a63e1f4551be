/** Finds a design's mask register and learns its decoder, by experiment on the unrolled test. */
import { NONE } from '../../design/circuit.ts';
import { FIRST_FREE_NODE, literalOf, nodeCount, nodeOf } from '../../design/logic.ts';
import { Random } from '../../formats/random.ts';
import {
  type Block,
  LANES_PER_CHUNK,
  type ScanChain,
  WORDS_PER_RAIL,
  WORDS_PER_SIGNAL,
} from '../../patterns/model.ts';
import { BlockSimulator, type Force } from '../../simulation/blocks/blockSimulator.ts';
import { hasLane, lanesAt } from '../../simulation/blocks/lanes.ts';

/** Bit i of a word is the value of the i-th mask bit. A chain is observed when its `base` XOR (`taps` · word) is 1. */
export interface MaskDecoder {
  /** Stimulus bits of the block. */
  readonly bits: readonly number[];
  readonly base: readonly number[];
  readonly taps: readonly bigint[];
}

const LINEARITY_CHECKS = 32;

export function parityOf(word: bigint): number {
  let parity = 0;
  for (let rest = word; rest !== 0n; rest &= rest - 1n) parity ^= 1;
  return parity;
}

export const isObserved = ({ base, taps }: MaskDecoder, chain: number, word: bigint): boolean =>
  (base[chain] ^ parityOf(taps[chain] & word)) === 1;

function markCone(block: Block, roots: readonly number[]): Uint8Array {
  const isIn = new Uint8Array(nodeCount(block.logic));
  for (const root of roots) if (root !== NONE) isIn[root] = 1;
  for (let input = block.logic.length - 1; input >= 0; input--)
    isIn[nodeOf(block.logic[input])] |= isIn[Math.floor(input / 3)];
  return isIn;
}

/** The loaded bits on which the unload depends, though no scan cell's value does. */
function maskBitsOf(block: Block, chains: readonly ScanChain[]): number[] {
  const cells = chains.flatMap((chain) => [...chain.cells]);
  const feedsCell = markCone(
    block,
    cells.flatMap((state) => [block.loadNode[state], block.unloadNode[state]]),
  );
  const channels = new Set(chains.flatMap(({ scanOuts }) => scanOuts));
  const unloads = [...block.compares.signal.keys()].filter((compare) =>
    channels.has(block.compares.signal[compare]),
  );
  const feedsUnload = markCone(
    block,
    unloads.map((compare) => block.firstCompare + compare),
  );
  const lastCycle = block.compares.cycle[unloads[0]] ?? 0;
  return [...block.stimulus.cycle.keys()].filter((bit) => {
    return (
      block.stimulus.cycle[bit] <= lastCycle &&
      feedsUnload[FIRST_FREE_NODE + bit] &&
      !feedsCell[FIRST_FREE_NODE + bit]
    );
  });
}

/** By word, then by chain: whether a change in the chain reaches the tester. At most one chunk of words. */
function observedUnder(
  block: Block,
  chains: readonly ScanChain[],
  bits: readonly number[],
  words: readonly bigint[],
): boolean[][] {
  const values = block.stimulus.values.slice(0, block.stimulus.count * WORDS_PER_SIGNAL);
  for (let at = 0; at < values.length; at += WORDS_PER_RAIL)
    values.fill(-(values[at] & 1), at, at + WORDS_PER_RAIL);
  bits.forEach((bit, index) => {
    values.fill(0, bit * WORDS_PER_SIGNAL, (bit + 1) * WORDS_PER_SIGNAL);
    for (let lane = 0; lane < LANES_PER_CHUNK; lane++) {
      const rail = ((words[lane] ?? 0n) >> BigInt(index)) & 1n ? 0 : WORDS_PER_RAIL;
      values[bit * WORDS_PER_SIGNAL + rail + (lane >> 5)] |= 1 << lane;
    }
  });
  const simulator = new BlockSimulator(
    { ...block, lanes: LANES_PER_CHUNK, chunks: 1, stimulus: { ...block.stimulus, values } },
    0,
  );
  const force = (state: number, action: Force['action']): Force[] => {
    return block.unloadNode[state] === NONE
      ? []
      : [{ node: block.unloadNode[state], slots: 0, action, lanes: simulator.allLanes }];
  };
  const cleared = chains.flatMap(({ cells }) => [...cells].flatMap((state) => force(state, 'zero')));
  const read = (): Int32Array[] =>
    Array.from(block.compares.signal, (_, compare) =>
      lanesAt(simulator.rails(literalOf(block.firstCompare + compare)), 1),
    );
  simulator.setForces(cleared);
  const quiet = read();
  // A cell in the middle is clear of whatever a pipeline holds from before the mask took effect.
  const byChain = chains.map(({ cells }) => {
    simulator.setForces([...cleared, ...force(cells[cells.length >> 1], 'one')]);
    return read().reduce(
      (changed, ones, compare) => changed.map((word, at) => word | (ones[at] ^ quiet[compare][at])),
      simulator.noLanes(),
    );
  });
  return words.map((_, lane) => byChain.map((lanes) => hasLane(lanes, lane)));
}

export function learnDecoder(
  block: Block,
  chains: readonly ScanChain[],
): MaskDecoder | 'no mask register' | 'not linear' {
  const bits = maskBitsOf(block, chains);
  const random = new Random(1);
  const units = bits.map((_, index) => 1n << BigInt(index));
  const checks = Array.from({ length: LINEARITY_CHECKS }, () =>
    units.reduce((word, unit) => (random.chance(0.5) ? word | unit : word), 0n),
  );
  const words = [0n, ...units, ...checks];
  const observed: boolean[][] = [];
  for (let from = 0; from < words.length && bits.length > 0; from += LANES_PER_CHUNK) {
    observed.push(...observedUnder(block, chains, bits, words.slice(from, from + LANES_PER_CHUNK)));
  }
  if (observed.every((row) => row.join() === observed[0].join())) return 'no mask register';
  const taps = chains.map((_, chain) =>
    units.reduce(
      (word, unit, index) => (observed[1 + index][chain] === observed[0][chain] ? word : word | unit),
      0n,
    ),
  );
  const decoder = { bits, base: observed[0].map(Number), taps };
  const isLinear = words.every((word, index) =>
    chains.every((_, chain) => isObserved(decoder, chain, word) === observed[index][chain]),
  );
  return isLinear ? decoder : 'not linear';
}

/** The word that grants each wish in turn, for as long as the register has freedom left. Other bits stay as in `start`. */
export function encode(
  { base, taps }: MaskDecoder,
  wishes: readonly { chain: number; isObserved: boolean }[],
  start: bigint,
): bigint {
  const rows: { taps: bigint; value: number; pivot: bigint }[] = [];
  for (const wish of wishes) {
    let [row, value] = [taps[wish.chain], base[wish.chain] ^ Number(wish.isObserved)];
    for (const earlier of rows) {
      if (row & earlier.pivot) [row, value] = [row ^ earlier.taps, value ^ earlier.value];
    }
    if (row !== 0n) rows.push({ taps: row, value, pivot: row & -row });
  }
  return rows.reduceRight(
    (word, row) => (parityOf(row.taps & word) === row.value ? word : word ^ row.pivot),
    start,
  );
}
