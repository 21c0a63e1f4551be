/** The two files of self-test: a list of start states, and a plan, which adds monitors and can be a project's test. */
import * as z from 'zod';
import { InputError, ProblemList, quoted } from '../../formats/problems.ts';
import { headOf, type SourceFile } from '../../formats/source.ts';
import type { Outcome } from '../../protocol/problem.ts';
import { type Monitor, monitorName } from '../../selftest/monitors/monitor.ts';
import { monitoredTest } from '../../selftest/monitors/monitoredTest.ts';
import { formatPolynomial, parsePolynomial } from '../../selftest/polynomial.ts';
import { type Sequence, vectorsOf } from '../../selftest/sequence.ts';
import { SelfTestView } from '../../selftest/view.ts';
import { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { type Design, protocolOf } from '../../testgen/protocol/protocol.ts';
import { UnsupportedError } from '../../testgen/protocol/testBench.ts';
import { parseJsonInput } from '../io/jsonInput.ts';

/** Every vector is simulated and held in memory. */
export const MAX_VECTORS = 100_000;
const DERIVED_STATES = 5;

const sequenceSchema = z.object({
  version: z.literal(1),
  polynomial: z.string().transform(parsePolynomial).pipe(z.array(z.number())),
  inputs: z.array(z.string()),
  startStates: z.array(z.string().regex(/^[01]+$/)).min(1),
  vectors: z.array(z.int().min(1)),
  augmented: z.array(z.boolean()),
});

const planSchema = sequenceSchema.extend({
  /** Whether the scan protocol is that of the project's patterns, rather than the plain one. */
  followsPatterns: z.boolean(),
  monitors: z
    .array(
      z.object({
        sets: z.int().min(1),
        set: z.int().min(0),
        forbids: z.array(z.object({ output: z.string(), value: z.literal([0, 1]) })).min(1),
      }),
    )
    .min(1),
});

export function storedSequence(
  { polynomial, startStates, vectors, augmented }: Sequence,
  view: SelfTestView,
): z.input<typeof sequenceSchema> {
  return {
    version: 1,
    polynomial: formatPolynomial(polynomial),
    startStates: [...startStates],
    vectors: [...vectors],
    augmented: [...augmented],
    inputs: view.inputs.map(({ name }) => name),
  };
}

export function storedPlan(
  sequence: Sequence,
  view: SelfTestView,
  monitors: readonly Monitor[],
  followsPatterns: boolean,
): z.input<typeof planSchema> {
  const stored = monitors.map(({ sets, set, literals }, index) => {
    const forbids = literals.map((literal) => ({
      output: view.outputs[literal >> 1].name,
      value: (literal & 1) as 0 | 1,
    }));
    return { name: monitorName(index), sets, set, forbids };
  });
  return { ...storedSequence(sequence, view), followsPatterns, monitors: stored };
}

/** Throws InputError. */
function checked(stored: z.output<typeof sequenceSchema>, view: SelfTestView, file: string): Sequence {
  const { polynomial, startStates, vectors, augmented, inputs } = stored;
  const fail = (message: string): never => {
    throw new InputError({ file, line: 1 }, message);
  };
  if (inputs.join('\n') !== view.inputs.map(({ name }) => name).join('\n'))
    fail(
      'This self-test was made for other inputs and scan cells than the design has. Make it again for this project.',
    );
  if (startStates.some(({ length }) => length !== polynomial[0]))
    fail(`Each start state must have ${polynomial[0]} bits, the degree of the polynomial.`);
  if (vectors.length !== startStates.length) fail('"vectors" must have a count for each start state.');
  const total = vectors.reduce(
    (count, own, index) => count + own * (augmented[index] ? 1 + DERIVED_STATES : 1),
    0,
  );
  if (total > MAX_VECTORS) fail(`This self-test has ${total} vectors; the limit is ${MAX_VECTORS}.`);
  return stored;
}

/** Throws InputError. */
export function parseSequence(source: SourceFile, view: SelfTestView): Sequence {
  return checked(
    parseJsonInput(source, sequenceSchema, 'faultline selftest reseed --json'),
    view,
    source.path,
  );
}

/** No pattern format begins with a brace. */
/** Other tools write patterns as JSON too. */
export const isSelfTestPlan = (source: SourceFile): boolean =>
  /^\s*\{[\s\S]*"(polynomial|startStates|augmented|followsPatterns|monitors)"\s*:/.test(headOf(source));

/** `design` has the tests that the project lists before this one. */
export function loadSelfTestPlan(source: SourceFile, design: Design): Outcome<SimulatedTest | undefined> {
  const problems = new ProblemList();
  const start = { file: source.path, line: 1 };
  const value = problems.attempt(() => {
    const plan = parseJsonInput(source, planSchema, 'faultline selftest monitors');
    const tests = plan.followsPatterns ? design.tests : [];
    if (plan.followsPatterns && tests.length === 0)
      throw new InputError(
        start,
        'This self-test follows the project\'s scan patterns. List them before it under "tests".',
      );
    const view = viewOf({ ...design, tests }, source.path);
    const vectors = vectorsOf(checked(plan, view, source.path), view.inputs.length);
    const placeOf = new Map(view.outputs.map(({ name }, place) => [name, place]));
    const monitors = plan.monitors.map(({ sets, set, forbids }): Monitor => {
      const literals = forbids.map(({ output, value }) => {
        const place = placeOf.get(output);
        if (place === undefined)
          throw new InputError(
            start,
            `The design has no output ${quoted(output)}. Make the monitors again for this project.`,
          );
        return 2 * place + value;
      });
      return { sets, set, literals };
    });
    const { program, model } = monitoredTest(design.circuit, view, vectors, monitors, source.path);
    return new SimulatedTest(program, model, design.tests.length);
  });
  return { value, problems: problems.list() };
}

function viewOf(design: Design, file: string): SelfTestView {
  try {
    return new SelfTestView(protocolOf(design));
  } catch (error) {
    throw error instanceof UnsupportedError ? new InputError({ file, line: 1 }, error.message) : error;
  }
}
