/**
 * Balanced masking. Two broken chains on one channel cancel and mimic each other, unless some patterns hide one of
 * them. So each pattern hides the chains that have been hidden least, as long as no fault goes undetected for it.
 */

import { FIRST_FREE_NODE, literalOf } from '../../design/logic.ts';
import { buildTestModel } from '../../patterns/buildModel.ts';
import { LANES_PER_CHUNK, type ScanChain } from '../../patterns/model.ts';
import type { TesterProgram } from '../../patterns/program.ts';
import { stepIndexAt } from '../../patterns/testerBits.ts';
import { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { editableCopy, withExpectedValues } from '../../simulation/goodCircuit/expectedValues.ts';
import type { Subject } from '../../simulation/subject.ts';
import { type FaultList, listFaults } from '../faultList.ts';
import { FaultSimulator } from '../faultSimulator.ts';
import { refuseCarriedStates, UnsupportedError } from '../protocol/testBench.ts';
import { encode, isObserved, learnDecoder, type MaskDecoder } from './maskDecoder.ts';

export interface BalancedMasks {
  readonly test: SimulatedTest;
  readonly maskBits: number;
  /** By chain: the patterns that hide it, before and after. */
  readonly hiddenBefore: readonly number[];
  readonly hiddenAfter: readonly number[];
  readonly detectedBefore: number;
  readonly detectedAfter: number;
}

interface Slot {
  readonly pattern: number;
  readonly decoder: MaskDecoder;
  /** Where each mask bit stands in the program. */
  readonly places: readonly { readonly cycle: number; readonly signal: number }[];
  readonly original: bigint;
  word: bigint;
  /** How often its choice has lost a fault. Each time it hides fewer chains, and in the end none. */
  setbacks: number;
}

const SETBACK_FACTOR = 0.7;
const MAX_SETBACKS = 5;

/** `share` is the part of each channel's chains that a pattern hides. */
export function balanceMasks({ circuit }: Subject, test: SimulatedTest, share: number): BalancedMasks {
  refuseCarriedStates(test.model);
  const { chains } = test.model;
  const slots = slotsOf(test);
  const faults = listFaults(circuit, 'stuck-at', test.model);
  const before = detectingPatterns(test, faults);
  const hidden = (wordOf: (slot: Slot) => bigint): number[] =>
    chains.map((_, chain) => slots.filter((slot) => !isObserved(slot.decoder, chain, wordOf(slot))).length);
  const simulate = (program: TesterProgram): SimulatedTest =>
    new SimulatedTest(program, buildTestModel(circuit, program).value, test.index);

  const timesHidden = hidden(({ original }) => original);
  for (let open = slots; ; ) {
    for (const slot of open) choose(slot, chains, timesHidden, share);
    const masked = simulate(withExpectedValues(simulate(withWords(test.program, slots))));
    const after = detectingPatterns(masked, faults);
    const losing = new Set(before.filter((pattern, fault) => pattern >= 0 && after[fault] < 0));
    open = slots.filter((slot) => losing.has(slot.pattern) && slot.word !== slot.original);
    for (const slot of open) slot.setbacks++;
    if (open.length > 0) continue;
    const [detectedBefore, detectedAfter] = [before, after].map(
      (patterns) => patterns.filter((pattern) => pattern >= 0).length,
    );
    const maskBits = slots[0].decoder.bits.length;
    return {
      test: masked,
      maskBits,
      hiddenBefore: hidden(({ original }) => original),
      hiddenAfter: hidden(({ word }) => word),
      detectedBefore,
      detectedAfter,
    };
  }
}

/** Chain tests keep their masks. */
function slotsOf({ simulators, model, program }: SimulatedTest): Slot[] {
  const decoders = simulators.map(({ block }) => learnDecoder(block, model.chains));
  if (decoders.includes('not linear'))
    throw new UnsupportedError("This design's mask decoder is not linear, which balanced masking needs.");
  const slots = simulators.flatMap((simulator, index) => {
    const decoder = decoders[index];
    if (typeof decoder === 'string') return [];
    const { stimulus, firstCycle, pattern } = simulator.block;
    return Array.from(pattern, (_, lane): Slot => {
      const ones = decoder.bits.map((bit) => simulator.level(literalOf(FIRST_FREE_NODE + bit), lane) === 1);
      const original = ones.reduce((word, isOne, at) => (isOne ? word | (1n << BigInt(at)) : word), 0n);
      const places = decoder.bits.map((bit) => ({
        cycle: firstCycle[lane] + stimulus.cycle[bit],
        signal: stimulus.signal[bit],
      }));
      return { pattern: pattern[lane], decoder, places, original, word: original, setbacks: 0 };
    });
  });
  const scanSlots = slots.filter(({ pattern }) => program.patterns[pattern].section === 'scan');
  if (scanSlots.length === 0)
    throw new UnsupportedError(
      'No bit of these patterns hides a chain, so the design has no mask register to balance.',
    );
  return scanSlots.sort((a, b) => a.pattern - b.pattern);
}

function choose(slot: Slot, chains: readonly ScanChain[], timesHidden: number[], share: number): void {
  const { decoder, original, setbacks } = slot;
  const tally = (amount: number): void => {
    for (const chain of chains.keys())
      if (!isObserved(decoder, chain, slot.word)) timesHidden[chain] += amount;
  };
  // The last choice stays counted while the next is made, so that other chains get their turn.
  const leastHiddenFirst = [...chains.keys()].sort(
    (a, b) =>
      timesHidden[a] - timesHidden[b] || ((a * 7 + slot.pattern) % 11) - ((b * 7 + slot.pattern) % 11),
  );
  const needed = leastHiddenFirst.filter((chain) => !isObserved(decoder, chain, original));
  const chosen = [...new Set(chains.map(({ scanOuts }) => scanOuts[0]))].flatMap((channel) => {
    const members = leastHiddenFirst.filter((chain) => chains[chain].scanOuts[0] === channel);
    const wanted = Math.min(
      members.length - 1,
      Math.max(1, Math.round(members.length * share * SETBACK_FACTOR ** setbacks)),
    );
    const free = members.filter((chain) => !needed.includes(chain));
    return free.slice(0, Math.max(0, wanted - (members.length - free.length)));
  });
  const hiding = [...needed, ...chosen];
  const wishes = [...hiding, ...leastHiddenFirst.toReversed().filter((chain) => !hiding.includes(chain))].map(
    (chain) => ({ chain, isObserved: !hiding.includes(chain) }),
  );
  tally(-1);
  slot.word = setbacks >= MAX_SETBACKS ? original : encode(decoder, wishes, original);
  tally(1);
}

function withWords(program: TesterProgram, slots: readonly Slot[]): TesterProgram {
  const copy = editableCopy(program);
  for (const { places, word, original } of slots) {
    places.forEach(({ cycle, signal }, index) => {
      if ((((word ^ original) >> BigInt(index)) & 1n) === 0n) return;
      const step = copy.steps[stepIndexAt(copy, cycle)];
      const level = `${(word >> BigInt(index)) & 1n}`;
      const character = copy.tables[step.table].waveforms[signal].findIndex(
        (waveform) => waveform?.drives.length === 1 && waveform.drives[0].level === level,
      );
      const stream = step.streams.find((candidate) => candidate.signal === signal);
      if (stream) stream.characters[cycle - step.firstCycle] = character;
      else step.characters[signal] = character;
    });
  }
  return copy;
}

/** By fault: one pattern that detects it, or -1. */
function detectingPatterns({ simulators, evidence }: SimulatedTest, faults: FaultList): Int32Array {
  const patterns = new Int32Array(faults.count).fill(-1);
  const isUndetected = new Uint8Array(faults.count).fill(1);
  simulators.forEach((simulator, index) => {
    evidence[index].reset();
    const faultSimulator = new FaultSimulator(simulator, faults);
    for (let chunk = 0; chunk < simulator.block.chunks; chunk++) {
      faultSimulator.run(
        chunk,
        (fault, rows) => {
          patterns[fault] = simulator.block.pattern[chunk * LANES_PER_CHUNK + rows[0]];
          isUndetected[fault] = 0;
        },
        isUndetected,
      );
    }
  });
  return patterns;
}
