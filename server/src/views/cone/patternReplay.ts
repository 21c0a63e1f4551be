/** One pattern of a die, simulated with and without its defects, beside what the tester saw. */

import { withDefects } from '../../defects/inject.ts';
import { unloadedStates } from '../../defects/replay.ts';
import { NONE } from '../../design/circuit.ts';
import { literalOf, X } from '../../design/logic.ts';
import type { TesterBit } from '../../patterns/die.ts';
import { expectedAt, patternIndexAt } from '../../patterns/testerBits.ts';
import type { Observation } from '../../protocol/cone.ts';
import { type Choice, MISPREDICTED, type PatternRef, UNEXPLAINED } from '../../protocol/pages.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { testerBit } from '../../simulation/blocks/simulatedTest.ts';
import { settledLiteral } from '../../simulation/blocks/sites.ts';
import type { Defect } from '../../simulation/defect.ts';
import { type AttributedBit, attributeBits, isRecorded } from '../attribution.ts';
import { chosenDefects, type DieCase } from '../dieCase.ts';
import { chainName } from '../drawing/wording.ts';
import { type Part, partOf } from './parts.ts';

/** Levels at the last capture. */
interface Snapshot {
  readonly nets: Uint8Array;
  /** By state: what is unloaded. */
  readonly states: Uint8Array;
}

export interface End extends Observation {
  /** The chosen defect has a hand in making it wrong. */
  readonly isBlamed: boolean;
}

export interface PatternReplay {
  /** Levels by net: with no defect, with all, and with all but the chosen one. */
  readonly good: Uint8Array;
  readonly faulty: Uint8Array;
  readonly without: Uint8Array;
  /** The scan cells and outputs. */
  readonly ends: ReadonlyMap<Part, End>;
  /** The pattern's failing and wrongly predicted bits. */
  readonly bits: readonly AttributedBit[];
  /** With no scan, the patterns are simulated as one sequence, and only its last cycle can be read. */
  readonly isSequence: boolean;
}

interface ReplayedPattern extends PatternRef {
  readonly simulator: BlockSimulator;
  readonly lane: number;
}

export function replayPattern(dieCase: DieCase, request: Choice & PatternRef): PatternReplay {
  const { subject } = dieCase;
  const test = subject.tests[request.test];
  const address = test?.program.patterns[request.pattern] && test.laneOf(request.pattern);
  if (!address) throw new Error('The project has no such pattern.');
  const lane: ReplayedPattern = { ...request, simulator: test.simulators[address.block], lane: address.lane };
  const defects = chosenDefects(dieCase, request);
  const good = snapshot(dieCase, lane, []);
  const faulty = snapshot(dieCase, lane, defects);
  const without = defects.length > 1 ? snapshot(dieCase, lane, defects.toSpliced(request.defect, 1)) : good;
  const bits = attributeBits(dieCase, request).filter(
    (bit) => bit.test === request.test && patternIndexAt(test.program, bit.cycle) === request.pattern,
  );
  const ends = scanCellEnds(dieCase, lane, good, faulty, without);
  observeEnds(dieCase, lane, request.defect, bits, ends);
  const isSequence = test.model.chains.length === 0 && subject.circuit.states.count > 0;
  return { good: good.nets, faulty: faulty.nets, without: without.nets, ends, bits, isSequence };
}

function snapshot(
  { subject }: DieCase,
  { simulator, lane }: ReplayedPattern,
  defects: readonly Defect[],
): Snapshot {
  const { block } = simulator;
  return withDefects(subject, defects, [simulator], () => ({
    nets: Uint8Array.from(subject.circuit.nets.node, (node) =>
      simulator.level(settledLiteral(block, node), lane),
    ),
    states: Uint8Array.from(block.unloadNode, (node) =>
      node === NONE ? X : simulator.level(literalOf(node), lane),
    ),
  }));
}

/** Every scan cell, with its outcome still unknown. */
function scanCellEnds(
  { subject }: DieCase,
  { test }: ReplayedPattern,
  good: Snapshot,
  faulty: Snapshot,
  without: Snapshot,
): Map<Part, End> {
  const ends = new Map<Part, End>();
  for (const { name, cells } of subject.tests[test].model.chains) {
    const chain = chainName(name);
    for (const [cell, state] of cells.entries()) {
      const part = partOf('capture', subject.circuit.states.instance[state]);
      const isWrong = faulty.states[state] !== good.states[state];
      const isBlamed = isWrong && faulty.states[state] !== without.states[state];
      // Of the bits of a multi-bit flip-flop, a wrong one speaks for the cell.
      if (ends.has(part) && !isWrong) continue;
      ends.set(part, { outcome: 'unknown', isWrong, isBlamed, place: `${chain}, cell ${cell}` });
    }
  }
  return ends;
}

/** Fills in what the tester saw, and adds the outputs. */
function observeEnds(
  dieCase: DieCase,
  at: ReplayedPattern,
  defect: number,
  bits: readonly AttributedBit[],
  ends: Map<Part, End>,
): void {
  const { circuit, tests } = dieCase.subject;
  const { program, model } = tests[at.test];
  const { block } = at.simulator;
  const results = dieCase.die.results.filter((result) => result.test === at.test);
  const keyOf = ({ cycle, signal }: TesterBit): string => `${cycle} ${signal}`;
  const verdicts = new Map(bits.map((bit) => [keyOf(bit), bit.verdict]));
  for (let compare = 0; compare < block.compares.count; compare++) {
    const bit = testerBit(block, compare, at.lane);
    const verdict = verdicts.get(keyOf(bit));
    const isKnown =
      verdict !== undefined ||
      (expectedAt(program, bit) !== undefined && results.some((result) => isRecorded(result, bit)));
    if (!isKnown || patternIndexAt(program, bit.cycle) !== at.pattern) continue;
    const outcome = verdict === undefined || verdict === MISPREDICTED ? 'passed' : 'failed';
    const cells = unloadedStates(at.simulator, block.firstCompare + compare, at.lane).map((state) =>
      partOf('capture', circuit.states.instance[state]),
    );
    // A compacted bit that fails says nothing against the cells that are not to blame for it.
    for (const part of cells) {
      const end = ends.get(part);
      const isTelling = outcome === 'passed' || cells.length === 1 || end?.isWrong;
      if (end && isTelling && end.outcome !== 'failed') ends.set(part, { ...end, outcome });
    }
    const port = model.portOfSignal[bit.signal];
    if (cells.length > 0 || port === NONE || ends.get(partOf('output', port))?.outcome === 'failed') continue;
    const isWrong = verdict !== undefined && verdict !== UNEXPLAINED;
    ends.set(partOf('output', port), { outcome, isWrong, isBlamed: verdict === defect, place: 'output' });
  }
}
