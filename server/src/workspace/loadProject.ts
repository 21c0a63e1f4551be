/** From a project file to a subject that is verified and ready to diagnose. */
import { ASSUMED_SCAN, withAssumedScan } from '../design/assumedScan.ts';
import { buildCircuit } from '../design/buildCircuit.ts';
import type { Circuit } from '../design/circuit.ts';
import type { DiagnosisSubject } from '../diagnosis/subject.ts';
import { hasError } from '../formats/problems.ts';
import type { SourceFile } from '../formats/source.ts';
import { buildTestModel } from '../patterns/buildModel.ts';
import type { TesterProgram } from '../patterns/program.ts';
import { readProgram } from '../patterns/readProgram.ts';
import type { Outcome, Problem } from '../protocol/problem.ts';
import { withExpectedValues } from '../simulation/expectedValues.ts';
import { SimulatedTest } from '../simulation/simulatedTest.ts';
import { findSuspectCell } from '../simulation/suspectCell.ts';
import { type TestCheck, verify } from '../simulation/verify.ts';
import { loadBlockRanking, type RankedDesign } from './blockRanking.ts';
import { openInclude, readSource } from './files.ts';
import { loadLayout } from './layout.ts';
import { type Project, readProject } from './project.ts';
import { isSelfTestPlan, loadSelfTestPlan } from './selfTestFiles.ts';
import { loadTiming } from './timing.ts';

export interface LoadedProject extends DiagnosisSubject, RankedDesign {
  readonly project: Project;
  /** Parallel to `tests`. */
  readonly checks: readonly TestCheck[];
}

export interface LoadOptions {
  readonly onProgress?: (stage: string) => void;
  /** For making self-tests anew, when the old ones may be stale. `tests` is then not parallel to the project's. */
  readonly skipsSelfTests?: boolean;
}

/** With an error among the problems, a project may still be returned, but it is not fit for diagnosis. */
export function loadProject(
  path: string,
  { onProgress, skipsSelfTests }: LoadOptions = {},
): Outcome<LoadedProject | undefined> {
  const problems: Problem[] = [];
  const take = <T>(outcome: Outcome<T>): T => {
    problems.push(...outcome.problems);
    return outcome.value;
  };
  const project = take(readProject(path));
  onProgress?.('Reading the netlist');
  let circuit = project && take(loadCircuit(project));
  if (!project || !circuit) return { value: undefined, problems };

  const tests: SimulatedTest[] = [];
  const checks: TestCheck[] = [];
  for (const { patterns } of project.tests) {
    onProgress?.('Simulating the patterns');
    const source = take(readSource(patterns));
    const plan = source && isSelfTestPlan(source) ? source : undefined;
    if (plan && skipsSelfTests) continue;
    const program = source && !plan ? take(readProgram(source, { openInclude, circuit })) : undefined;
    if (program?.signals.some(({ name }) => name === ASSUMED_SCAN.enable)) circuit = withAssumedScan(circuit);
    const test = plan
      ? take(loadSelfTestPlan(plan, { circuit, tests, compactor: project.settings.compactor }))
      : program && take(simulateProgram(project, circuit, program, tests.length));
    if (!test) return { value: undefined, problems };
    const verification = verify(test);
    const suspect =
      verification.isSuspicious && !plan
        ? findSuspectCell(circuit, test, project.settings.compactor)
        : undefined;
    if (suspect && !problems.some(({ message }) => message === suspect.message)) problems.unshift(suspect);
    problems.push(...verification.problems);
    tests.push(test);
    checks.push(verification.check);
  }
  const layout = take(loadLayout(project, circuit));
  const ranked = take(loadBlockRanking(project, circuit));
  const timed = take(loadTiming(project, { circuit, tests }));
  return {
    value: {
      project,
      circuit,
      tests,
      checks,
      layout,
      ...ranked,
      ...timed,
      driveStrengths: project.settings.driveStrengths,
      equivalentSuspects: project.settings.equivalentSuspects,
    },
    problems,
  };
}

export function loadCircuit(project: Project): Outcome<Circuit | undefined> {
  const [netlists, libraries] = [project.netlist, project.libraries].map((paths) => paths.map(readSource));
  const problems = [...netlists, ...libraries].flatMap((outcome) => outcome.problems);
  if (hasError(problems)) return { value: undefined, problems };
  const sources = (outcomes: typeof netlists): SourceFile[] =>
    outcomes.map((outcome) => outcome.value as SourceFile);
  const { top, defines, blackBoxes, memories } = project.settings;
  return buildCircuit({
    netlists: sources(netlists),
    libraries: sources(libraries),
    top,
    defines,
    blackBoxes,
    memories,
    openInclude,
  });
}

function simulateProgram(
  project: Project,
  circuit: Circuit,
  program: TesterProgram,
  index: number,
): Outcome<SimulatedTest | undefined> {
  const { value: model, problems } = buildTestModel(circuit, program, {
    compactor: project.settings.compactor,
  });
  if (hasError(problems)) return { value: undefined, problems };
  const test = new SimulatedTest(program, model, index);
  return program.lacksExpectedValues
    ? simulateProgram(project, circuit, withExpectedValues(test), index)
    : { value: test, problems };
}
