/** Builds a design as planned, inferring the cells that it lacks, and verifies it against each pattern file. */
import { buildCircuit } from '../../design/buildCircuit.ts';
import type { Circuit } from '../../design/circuit.ts';
import { sourceFromText } from '../../formats/source.ts';
import { buildTestModel } from '../../patterns/buildModel.ts';
import { readProgram } from '../../patterns/readProgram.ts';
import type { Problem } from '../../protocol/problem.ts';
import { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { verify } from '../../simulation/goodCircuit/verify.ts';
import { openInclude, readSource } from '../io/files.ts';
import { circuitFor } from '../project/assumedChain.ts';
import { openDesign } from '../project/designSources.ts';
import { simulationsOf } from '../project/patternSamples.ts';
import type { Plan } from './gatherDesign.ts';
import { type InferredLibrary, inferLibrary } from './inferLibrary.ts';
import type { PatternFile } from './patternFiles.ts';

export interface Attempt {
  readonly plan: Plan;
  readonly library?: InferredLibrary;
  /** Absent when the design does not build, and then `errors` says why. */
  readonly circuit?: Circuit;
  readonly errors: readonly Problem[];
  /** Each pattern file tried, with its error if it has one. */
  readonly patterns: ReadonlyMap<PatternFile, Problem | undefined>;
}

const errorsAmong = (problems: readonly Problem[]): Problem[] =>
  problems.filter(({ severity }) => severity === 'error');

export function tryPlan(folder: string, plan: Plan, patterns: readonly PatternFile[]): Attempt {
  const failure = (errors: readonly Problem[]): Attempt => ({
    plan,
    errors: errorsAmong(errors),
    patterns: new Map(patterns.map((file) => [file, undefined])),
  });
  const { value: sources, problems } = openDesign(plan, openInclude);
  if (!sources) return failure(problems);
  const programs = patterns.flatMap(({ program }) => program ?? []);
  const { value: library, problems: errors } = inferLibrary(folder, sources, simulationsOf(programs));
  if (errors.length > 0) return failure(errors);
  const inferred = library ? [sourceFromText(library.file, library.text)] : [];
  const built = buildCircuit({ ...sources, libraries: [...sources.libraries, ...inferred] });
  const circuit = built.value;
  if (!circuit) return failure(built.problems);
  const verdicts = patterns.map((file) => [file, errorsAmong(problemsOf(circuit, file))[0]] as const);
  return { plan, library, circuit, errors: [], patterns: new Map(verdicts) };
}

function problemsOf(circuit: Circuit, { path }: PatternFile): readonly Problem[] {
  const source = readSource(path);
  const read = source.value && readProgram(source.value, { openInclude, circuit });
  if (!read?.value) return (read ?? source).problems;
  const program = read.value;
  const { value: model, problems } = buildTestModel(circuitFor(circuit, program), program);
  if (program.lacksExpectedValues || errorsAmong(problems).length > 0) return problems;
  return verify(new SimulatedTest(program, model, 0)).problems;
}

export const passingIn = ({ circuit, patterns }: Attempt): PatternFile[] =>
  [...patterns].flatMap(([file, error]) => (circuit && !error ? file : []));
