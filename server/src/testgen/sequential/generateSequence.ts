/**
 * Diagnostic test generation without scan. Every piece of the sequence works from an unknown state, so pieces can
 * simply be joined. Two faults are distinguished where one gives 0 and the other 1; X distinguishes nothing.
 */
import { type Circuit, NONE } from '../../design/circuit.ts';
import type { Level } from '../../design/logic.ts';
import { instanceName } from '../../design/lookup.ts';
import { quoted } from '../../formats/problems.ts';
import { Random } from '../../formats/random.ts';
import type { TesterProgram } from '../../patterns/program.ts';
import type { Effect } from '../../simulation/blocks/effects.ts';
import { type Control, mayContinue } from '../control.ts';
import { type FaultList, listFaults } from '../faultList.ts';
import { effectsInFrame, type Frame, frameOf, GOOD } from '../frame.ts';
import { Miter } from '../miter/miter.ts';
import { composeProgram, type Filling } from '../protocol/compose.ts';
import { plainProtocol } from '../protocol/plainProtocol.ts';
import { UnsupportedError } from '../protocol/testBench.ts';
import { DEFAULT_CONFLICTS } from '../prover.ts';
import { type SequenceAnswer, SequenceSearch } from './sequenceSearch.ts';
import { SequenceSimulator } from './sequenceSimulator.ts';

export interface SequenceGrade {
  /** Clock cycles. */
  readonly patterns: number;
  readonly faults: number;
  readonly detected: number;
  /** Proved never to give a known wrong output. */
  readonly redundant: number;
  readonly abortedFaults: number;
  /** Detected faults that are distinguished from every earlier one. */
  readonly classes: number;
  /** Left tied by the detecting part of the sequence, though not equivalent under full scan. The next three divide them. */
  readonly pairs: number;
  readonly distinguishedPairs: number;
  readonly indistinguishablePairs: number;
  readonly abortedPairs: number;
  readonly cancelled: boolean;
}

/** Random vectors stop after this many in a row that detect nothing new. */
const IDLE_VECTORS = 32;
/** The table of pairs takes faults² bits. */
const MOST_FAULTS = 50_000;

export async function generateSequence(
  circuit: Circuit,
  file: string,
  control: Control = {},
): Promise<{ program: TesterProgram; grade: SequenceGrade }> {
  const run = new SequenceRun(circuit);
  const { simulator, faults } = run;
  const all = [...faults.node.keys()];
  run.applyRandomVectors();
  let redundant = 0;
  for (const fault of all) {
    if (!(await mayContinue(control, 'Detecting faults', fault, faults.count))) break;
    if (
      !simulator.isDetected(fault) &&
      (run.areEquivalent(GOOD, fault) || run.settle(GOOD, fault) === 'never')
    )
      redundant++;
  }

  const tied = simulator.tiedPairs();
  const pairs: (readonly [number, number])[] = [];
  let indistinguishablePairs = 0;
  for (const [done, [first, second]] of tied.entries()) {
    const isOpen =
      (await mayContinue(control, 'Separating faults', done, tied.length)) &&
      simulator.areTied(first, second);
    if (isOpen && run.areEquivalent(first, second)) continue;
    pairs.push([first, second]);
    if (isOpen && run.settle(first, second) === 'never') indistinguishablePairs++;
  }

  const distinguishedPairs = pairs.filter((pair) => !simulator.areTied(...pair)).length;
  const detected = all.filter((fault) => simulator.isDetected(fault)).length;
  const merged = new Set(
    simulator.tiedPairs().flatMap(([, second]) => (simulator.isDetected(second) ? [second] : [])),
  );
  const grade: SequenceGrade = {
    patterns: simulator.vectors.length,
    faults: faults.count,
    detected,
    redundant,
    abortedFaults: faults.count - detected - redundant,
    classes: detected - merged.size,
    pairs: pairs.length,
    distinguishedPairs,
    indistinguishablePairs,
    abortedPairs: pairs.length - distinguishedPairs - indistinguishablePairs,
    cancelled: control.isCancelled?.() ?? false,
  };
  return { program: run.program(file), grade };
}

class SequenceRun {
  readonly faults: FaultList;
  readonly simulator: SequenceSimulator;
  private readonly frame: Frame;
  private readonly miter: Miter;
  private readonly search: SequenceSearch;
  private readonly random = new Random(1);
  private readonly unsettable = new Map<number, readonly number[]>();

  constructor(private readonly circuit: Circuit) {
    this.frame = frameOf(circuit, false);
    this.faults = listFaults(circuit, 'stuck-at');
    if (this.frame.oddState !== NONE) {
      const name = quoted(instanceName(circuit, circuit.states.instance[this.frame.oddState]));
      throw new UnsupportedError(
        `A sequential test needs flip-flops that are clocked on the rising edge of an input, and reset by inputs alone. ${name} is not. Treat the design as full scan instead.`,
      );
    }
    if (this.faults.count > MOST_FAULTS) {
      throw new UnsupportedError(
        `A sequential test can handle ${MOST_FAULTS} faults, and this design has ${this.faults.count}. Treat it as full scan instead.`,
      );
    }
    this.simulator = new SequenceSimulator(this.frame, this.faults);
    this.miter = new Miter(this.frame, this.random);
    this.search = new SequenceSearch(this.frame);
  }

  applyRandomVectors(): void {
    for (let idle = 0; idle < IDLE_VECTORS; ) {
      const vector = Uint8Array.from(this.frame.driven, (_, input) =>
        this.frame.clocks.includes(input) ? 0 : this.random.below(2),
      );
      idle = this.simulator.apply(vector) > 0 ? 0 : idle + 1;
    }
  }

  /** Under full scan, and so under any test. */
  areEquivalent(first: number, second: number): boolean {
    this.miter.cube.clear();
    return (
      this.miter.separate(this.effectsOf(first), this.effectsOf(second), 'any', DEFAULT_CONFLICTS) ===
      'unsatisfiable'
    );
  }

  /** Applies the sequence, if there is one. */
  settle(first: number, second: number): SequenceAnswer {
    const effects = [first, second].map((fault) => this.effectsOf(fault));
    const unsettable = [first, second].map((fault, side) => {
      const known = this.unsettable.get(fault) ?? this.search.unsettable(effects[side]);
      this.unsettable.set(fault, known);
      return known;
    });
    const isHopeless =
      unsettable.some((values) => values.length > 0) && this.search.areAlwaysAlike(effects, unsettable);
    const answer = isHopeless ? 'never' : this.search.separate(effects[0], effects[1]);
    for (const vector of Array.isArray(answer) ? answer : []) this.simulator.apply(vector);
    return answer;
  }

  program(file: string): TesterProgram {
    const { preamble, shape } = plainProtocol(this.circuit);
    const [inputOf, outputOf] = [this.frame.driven, this.frame.read].map((ports) =>
      preamble.signals.map((_, port) => ports.indexOf(port)),
    );
    const fillings = this.simulator.vectors.map(
      (vector, cycle): Filling => ({
        shape,
        needsOwnUnload: false,
        drive: (_, signal) => (vector[inputOf[signal]] ? 1 : 0),
        expect: (_, signal) => this.simulator.answers[cycle][outputOf[signal]] as Level,
      }),
    );
    return composeProgram(preamble, fillings, file);
  }

  private effectsOf(fault: number): Effect[] {
    return effectsInFrame(this.frame, this.faults, fault);
  }
}
