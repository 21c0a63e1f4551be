/** From a project file to a subject that is verified and ready to diagnose. */
import type { CellType, Circuit } from '../../design/circuit.ts';
import type { DiagnosisSubject } from '../../diagnosis/subject.ts';
import type { Outcome, Problem } from '../../protocol/problem.ts';
import type { Provenance } from '../../protocol/report.ts';
import { SharedValues } from '../../simulation/blocks/sharedValues.ts';
import { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { solvedStrengths } from '../../simulation/blocks/solvedStrengths.ts';
import { findSuspectCell } from '../../simulation/goodCircuit/suspectCell.ts';
import { findUnknownSource } from '../../simulation/goodCircuit/unknownSource.ts';
import { type TestCheck, verify } from '../../simulation/goodCircuit/verify.ts';
import { openSource, readSource } from '../io/files.ts';
import { circuitFor } from './assumedChain.ts';
import { loadBlockRanking, type RankedDesign } from './blockRanking.ts';
import { loadLayout } from './layout.ts';
import { type BuiltTest, ModelBuilder } from './modelBuilder.ts';
import { type Project, readProject } from './project.ts';
import { type Includes, provedOnThisNetlist } from './provenance.ts';
import { isSelfTestPlan, loadSelfTestPlan } from './selfTestFiles.ts';
import { loadTiming } from './timing.ts';
import { loadTransistors } from './transistors.ts';

const HEAD_BYTES = 4096;

export interface InferredCell {
  readonly type: CellType;
  readonly isConfirmed: boolean;
}

export interface LoadedProject extends DiagnosisSubject, RankedDesign {
  readonly project: Project;
  readonly includes: Includes;
  /** Parallel to `tests`. */
  readonly checks: readonly TestCheck[];
  /** The tests whose expected values come from their files, and so can prove the design. */
  readonly provingTests: readonly number[];
  /** Whether a library cell has been named as the cause of mismatches. */
  readonly blamesCell: boolean;
  /** Present where another thread has worked them out. Ask `provenanceOf` and `inferredCellsOf`. */
  readonly provenance?: Provenance;
  readonly inferredCells?: readonly InferredCell[];
}

export interface LoadOptions {
  readonly onProgress?: (stage: string) => void;
  /** For making self-tests anew, when the old ones may be stale. `tests` is then not parallel to the project's. */
  readonly skipsSelfTests?: boolean;
  /** Simulates the good circuit in shared memory from the start, which saves `shareProject` doing it again. */
  readonly isToBeShared?: boolean;
}

/** With an error among the problems, a project may still be returned, but it is not fit for diagnosis. */
export function loadProject(
  path: string,
  { onProgress, skipsSelfTests, isToBeShared }: LoadOptions = {},
): Outcome<LoadedProject | undefined> {
  const problems: Problem[] = [];
  const take = <T>(outcome: Outcome<T>): T => {
    problems.push(...outcome.problems);
    return outcome.value;
  };
  const project = take(readProject(path));
  if (!project) return { value: undefined, problems };
  onProgress?.('Reading the netlist');
  const builder = new ModelBuilder(project);
  let circuit = take(builder.circuit());
  if (!circuit) return { value: undefined, problems };

  const { compactor } = project.settings;
  const tests: SimulatedTest[] = [];
  const checks: TestCheck[] = [];
  const provingTests: number[] = [];
  let blamesCell = false;
  for (const { patterns, maskMismatches } of project.tests) {
    onProgress?.('Simulating the patterns');
    const head = openSource(patterns, HEAD_BYTES);
    const plan = !('failure' in head) && isSelfTestPlan(head) ? take(readSource(patterns)) : undefined;
    if (plan && skipsSelfTests) continue;
    const built: BuiltTest | undefined = plan ? undefined : take(builder.test(circuit, patterns));
    if (built) circuit = circuitFor(circuit, built.program);
    const shared = isToBeShared
      ? built?.model.blocks.map((block) => ({ values: new SharedValues(block) }))
      : undefined;
    const test = plan
      ? take(loadSelfTestPlan(plan, { circuit, tests, compactor }))
      : built && new SimulatedTest(built.program, built.model, tests.length, shared);
    if (!test) return { value: undefined, problems };
    const verification = verify(test, maskMismatches);
    const suspect =
      verification.isSuspicious && !plan ? findSuspectCell(circuit, test, compactor) : undefined;
    if (suspect && !problems.some(({ message }) => message === suspect.message)) problems.unshift(suspect);
    blamesCell ||= suspect !== undefined;
    problems.push(...verification.problems);
    const source = verification.check.unknowns > 0 && !suspect ? findUnknownSource(circuit, test) : undefined;
    if (source && !problems.some(({ message }) => message === source.message)) problems.push(source);
    if (built?.isProof) provingTests.push(tests.length);
    tests.push(test);
    checks.push(verification.check);
  }
  const layout = take(loadLayout(project, circuit));
  const transistors = take(loadTransistors(project.spice ?? [], project.keyLocations.spice, circuit));
  const ranked = take(loadBlockRanking(project, circuit));
  const timed = take(loadTiming(project, { circuit, tests }));
  const { includes } = builder;
  const equivalentSuspects = take(provedOnThisNetlist(project, includes.design));
  return {
    value: {
      project,
      circuit,
      tests,
      checks,
      provingTests,
      blamesCell,
      layout,
      transistors,
      ...ranked,
      ...timed,
      driveStrengths:
        project.settings.driveStrengths ?? (transistors && solvedStrengths(circuit, transistors)),
      equivalentSuspects,
      includes,
    },
    problems,
  };
}

export const loadCircuit = (project: Project): Outcome<Circuit | undefined> =>
  new ModelBuilder(project).circuit();
