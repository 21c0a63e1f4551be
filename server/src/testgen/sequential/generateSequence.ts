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
import { type Control, mayContinue, type Steps, unlessCancelled } from '../control.ts';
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
  await unlessCancelled(control, run.applyRandomVectors());
  let redundant = 0;
  for (const fault of all) {
    if (!(await mayContinue(control, 'Detecting faults', fault, faults.count))) break;
    if (simulator.isDetected(fault)) continue;
    const answer = await unlessCancelled(control, run.settle(GOOD, fault));
    if (answer === 'equivalent' || answer === 'never') redundant++;
  }

  const tied = (control.isCancelled?.() ? [] : await unlessCancelled(control, simulator.tiedPairs())) ?? [];
  const equivalent = new Set<readonly number[]>();
  let indistinguishablePairs = 0;
  for (const [done, pair] of tied.entries()) {
    if (!(await mayContinue(control, 'Separating faults', done, tied.length))) break;
    if (!simulator.areTied(...pair)) continue;
    const answer = await unlessCancelled(control, run.settle(...pair));
    if (answer === 'equivalent') equivalent.add(pair);
    else if (answer === 'never') indistinguishablePairs++;
  }

  const pairs = tied.filter((pair) => !equivalent.has(pair));
  const distinguishedPairs = pairs.filter((pair) => !simulator.areTied(...pair)).length;
  const detected = all.filter((fault) => simulator.isDetected(fault)).length;
  const grade: SequenceGrade = {
    patterns: simulator.vectors.length,
    faults: faults.count,
    detected,
    redundant,
    abortedFaults: faults.count - detected - redundant,
    classes: simulator.countClasses(),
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

  *applyRandomVectors(): Steps<void> {
    for (let idle = 0; idle < IDLE_VECTORS; ) {
      const vector = Uint8Array.from(this.frame.driven, (_, input) =>
        this.frame.clocks.includes(input) ? 0 : this.random.below(2),
      );
      idle = this.simulator.apply(vector) > 0 ? 0 : idle + 1;
      yield;
    }
  }

  /** Applies the sequence that separates them, if there is one. Those `equivalent` are so under full scan too. */
  *settle(first: number, second: number): Steps<SequenceAnswer | 'equivalent'> {
    const { miter, search } = this;
    const effects = [first, second].map((fault) => effectsInFrame(this.frame, this.faults, fault));
    miter.cube.clear();
    if ((yield* miter.separating(effects[0], effects[1], 'any', DEFAULT_CONFLICTS)) === 'unsatisfiable')
      return 'equivalent';
    const unsettable: (readonly number[])[] = [];
    for (const [side, fault] of [first, second].entries()) {
      unsettable[side] = this.unsettable.get(fault) ?? (yield* search.unsettable(effects[side]));
      this.unsettable.set(fault, unsettable[side]);
    }
    if (unsettable.some((values) => values.length > 0) && (yield* search.areAlwaysAlike(effects, unsettable)))
      return 'never';
    const answer = yield* search.separate(effects[0], effects[1]);
    for (const vector of Array.isArray(answer) ? answer : []) {
      this.simulator.apply(vector);
      yield;
    }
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
}
