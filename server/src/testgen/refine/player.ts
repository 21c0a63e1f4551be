/**
 * Separates suspects that act while the chains shift. The graph that SAT searches has folded the shifts away, so these
 * get random patterns, and each is played through every cycle of them.
 */
import { kindOf } from '../../defects/registry.ts';
import { predictFailures } from '../../defects/replay.ts';
import { Random } from '../../formats/random.ts';
import { buildTestModel } from '../../patterns/buildModel.ts';
import type { TesterBit } from '../../patterns/die.ts';
import { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import type { Defect } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';
import { type Control, mayContinue } from '../control.ts';
import { benchesOf, type Protocol } from '../protocol/protocol.ts';
import { programOf, type TestPattern } from '../protocol/testBench.ts';
import type { Suspect, SuspectPair } from './suspects.ts';

const PATTERNS = 48;

export const isOnShiftPath = ({ suspects }: SuspectPair): boolean =>
  suspects.some(({ defect }) => defect?.kind === 'control');

/** The bits that surely fail, and those that may. */
interface Prediction {
  readonly sure: readonly TesterBit[];
  readonly possible: ReadonlySet<number>;
}

const MOST_SIGNALS = 2 ** 20;
const keyOf = ({ cycle, signal }: TesterBit): number => cycle * MOST_SIGNALS + signal;

/** What a defect does from pattern to pattern is known only for the patterns that the die has seen. */
const isPredictable = (defect: Defect): boolean =>
  kindOf(defect).fidelity(defect) === (['control', 'chain'].includes(defect.kind) ? 'steady' : 'exact');

/** The die is powered up again for the new test, so a pair must differ whether its stored bits wake as 0 or as 1. */
function powerUpsOf({ circuit }: Subject, defect: Defect): Defect[] {
  if (defect.kind !== 'control') return [defect];
  const { kind, site, behaviour } = defect;
  return ([0, 1] as const).map((value) => ({
    kind,
    site,
    behaviour,
    powerUp: Array.from(circuit.states.node, (_, state) => ({ state, value })),
  }));
}

/** The first cycle in which one surely fails and the other surely passes. */
function firstDifference(first: Prediction, second: Prediction): number {
  const firstOnlyIn = (one: Prediction, other: Prediction): number =>
    one.sure.find((bit) => !other.possible.has(keyOf(bit)))?.cycle ?? Number.POSITIVE_INFINITY;
  return Math.min(firstOnlyIn(first, second), firstOnlyIn(second, first));
}

export class Player {
  private readonly patterns: TestPattern[];
  private readonly subject: Subject;
  private readonly predictions = new Map<Defect, Prediction[]>();

  /** `suspects` is by reported defect, likeliest first. */
  constructor(
    protocol: Protocol,
    private readonly suspects: readonly (readonly Suspect[])[],
  ) {
    const { circuit, preamble, compactor } = protocol;
    const random = new Random(1);
    const benches = benchesOf(protocol);
    this.patterns = Array.from({ length: PATTERNS }, (_, index) => {
      const bench = benches[index % benches.length];
      return { bench, bits: new Uint8Array(bench.block.stimulus.count).map(() => random.below(2)) };
    });
    const program = programOf(preamble, this.patterns, circuit.files[0]);
    const { value: model } = buildTestModel(circuit, program, { compactor });
    this.subject = { circuit, tests: [new SimulatedTest(program, model, 0)] };
  }

  /** Marks the pairs that it separates. The patterns must open the test, as each may depend on all before it. */
  async separate(pairs: readonly SuspectPair[], control: Control): Promise<TestPattern[]> {
    let lastCycle = Number.NEGATIVE_INFINITY;
    for (const [done, pair] of pairs.entries()) {
      if (!(await mayContinue(control, 'Playing suspects', done, pairs.length))) break;
      const [first, second] = pair.suspects.map((suspect) => this.predict(suspect));
      const cycle = Math.max(...first.flatMap((one) => second.map((other) => firstDifference(one, other))));
      pair.isSeparated = Number.isFinite(cycle);
      if (pair.isSeparated) lastCycle = Math.max(lastCycle, cycle);
    }
    // The pattern whose load pushes out the last telling bit is kept, so that the shifts stay as they were played.
    const { steps, patterns } = this.subject.tests[0].program;
    return this.patterns.filter((_, index) => steps[patterns[index].firstStep].firstCycle <= lastCycle);
  }

  /** Beside the likeliest suspect of each other defect. None where that cannot be foreseen. */
  private predict({ defect, owner }: Suspect): Prediction[] {
    const { subject } = this;
    const others = this.suspects.flatMap(([likeliest], index) =>
      index === owner ? [] : (likeliest.defect ?? []),
    );
    if (!defect || ![defect, ...others].every(isPredictable)) return [];
    const beside = others.map((other) => powerUpsOf(subject, other)[0]);
    const predictions =
      this.predictions.get(defect) ??
      powerUpsOf(subject, defect).map((one) => ({
        sure: predictFailures(subject, [one, ...beside], 0),
        possible: new Set(predictFailures(subject, [one, ...beside], 0, { possible: true }).map(keyOf)),
      }));
    this.predictions.set(defect, predictions);
    return predictions;
  }
}
