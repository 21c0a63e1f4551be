/** From one die's results to its report. */
import { hasError, plural } from '../formats/problems.ts';
import type { Die } from '../patterns/die.ts';
import { patternIndexAt } from '../patterns/testerBits.ts';
import type { Problem } from '../protocol/problem.ts';
import type { DieReport, Verdict } from '../protocol/report.ts';
import type { Defect } from '../simulation/defect.ts';
import { explainChains } from './chains/explainChains.ts';
import { explainCurrents } from './currents/explainCurrents.ts';
import { Currents } from './evidence/currents.ts';
import { Scene } from './evidence/symptoms.ts';
import { explainLogic } from './explainLogic.ts';
import { type Explanation, isExact } from './report/findings.ts';
import { withProofs } from './report/proofs.ts';
import type { DiagnosisSubject } from './subject.ts';

export interface Diagnosis {
  readonly report: DieReport;
  /** By reported defect, then candidate: what to inject to see that candidate at work. */
  readonly defects: readonly (readonly Defect[])[];
  /** The same, with every defect that ties with it. */
  readonly tied: Explanation['tied'];
}

export interface DiagnoseOptions {
  readonly onProgress?: (stage: string) => void;
  /** Polled often. Once it is true, `diagnoseDie` throws `Cancelled`. */
  readonly isCancelled?: () => boolean;
}

export class Cancelled extends Error {}

const MAX_DEFECTS = 60;

export function diagnoseDie(subject: DiagnosisSubject, die: Die, options: DiagnoseOptions = {}): Diagnosis {
  const problems = [...die.problems];
  const failingPatterns = die.results.flatMap(({ test, failures }) =>
    failures.map(({ cycle }) => `${test} ${patternIndexAt(subject.tests[test].program, cycle)}`),
  );
  const highCurrents = die.currents.reduce((sum, { failing }) => sum + failing.length, 0);
  const isRefused = hasError(problems);
  const ignored = isRefused ? 0 : observe(subject, die, problems);
  const currents = highCurrents > 0 && !isRefused ? new Currents(subject, die.currents) : undefined;
  const hasLogicEvidence = !isRefused && failingPatterns.length > ignored;
  const explanation = hasLogicEvidence
    ? explain(subject, die, currents, options)
    : currents && explainCurrents(currents);

  const failingBits = failingPatterns.length || highCurrents;
  const report: DieReport = {
    log: die.log,
    ...(die.identity ? { die: die.identity } : {}),
    verdict: isRefused ? 'not-diagnosed' : verdictOf(failingBits, explanation),
    failingBits,
    failingPatterns: new Set(failingPatterns).size || highCurrents,
    unexplainedBits: explanation ? explanation.unexplainedBits + ignored : failingBits,
    truncated: die.results.some((result) => result.unrecorded.length > 0),
    defects: explanation ? withProofs(subject, explanation) : [],
    problems,
  };
  const tied = explanation?.tied ?? [];
  return { report, defects: tied.map((candidates) => candidates.map(([first]) => first)), tied };
}

/** Loads the die's results as evidence, and returns how many failures cannot serve as any. */
function observe(subject: DiagnosisSubject, die: Die, problems: Problem[]): number {
  let ignored = 0;
  for (const test of subject.tests) {
    const results = die.results.filter((result) => result.test === test.index);
    const unusable = results.length > 0 ? test.observe(results) : [];
    if (unusable.length === 0) continue;
    ignored += unusable.length;
    const message = `Ignored: ${plural(unusable.length, 'failing bit')}, from this line on, where the good circuit does not reproduce the expected value. Run "faultline check" for the cause.`;
    problems.push({ file: results[0].log, line: unusable[0].line, severity: 'warning', message });
  }
  return ignored;
}

function verdictOf(failingBits: number, explanation: Explanation | undefined): Verdict {
  if (failingBits === 0) return 'passed';
  if (!explanation || explanation.reported.length === 0) return 'no-good-explanation';
  return isExact(explanation) ? 'explained' : 'partly-explained';
}

function explain(
  subject: DiagnosisSubject,
  die: Die,
  currents: Currents | undefined,
  { onProgress, isCancelled }: DiagnoseOptions,
): Explanation {
  const checkpoint = (): void => {
    if (isCancelled?.()) throw new Cancelled();
  };
  const scene = new Scene(subject, die, checkpoint, currents);
  try {
    onProgress?.('Checking the scan chains');
    const chains = explainChains(scene);
    if (chains) return chains;
    onProgress?.('Searching for defects');
    return explainLogic(scene, MAX_DEFECTS);
  } finally {
    scene.close();
  }
}
