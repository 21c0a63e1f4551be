/** From one die's results to its report. */

import { injectInto } from '../defects/inject.ts';
import { MODELS } from '../defects/registry.ts';
import { hasError, plural } from '../formats/problems.ts';
import type { Die, TestResult } from '../patterns/die.ts';
import { patternIndexAt } from '../patterns/testerBits.ts';
import type { Problem } from '../protocol/problem.ts';
import type { DieReport, Verdict } from '../protocol/report.ts';
import type { Defect } from '../simulation/defect.ts';
import { Budget } from './evidence/budget.ts';
import { DieEvidence } from './evidence/dieEvidence.ts';
import { wrongBits } from './posterior.ts';
import { writeUp } from './report/candidates.ts';
import { explainCurrents } from './report/currentsAlone.ts';
import type { Findings } from './report/findings.ts';
import { withProofs } from './report/proofs.ts';
import { search } from './search/search.ts';
import type { DiagnosisSubject } from './subject.ts';

export { Cancelled } from './evidence/budget.ts';

export interface Diagnosis {
  readonly report: DieReport;
  /** By reported defect, then candidate: what to inject to see that candidate at work. */
  readonly defects: readonly (readonly Defect[])[];
  /** The same, with every defect that ties with it. */
  readonly tied: Findings['tied'];
}

export interface DiagnoseOptions {
  readonly onProgress?: (stage: string) => void;
  /** Polled often. Once it is true, `diagnoseDie` throws `Cancelled`. */
  readonly isCancelled?: () => boolean;
  /** The most work for this die, in units of about a millisecond. */
  readonly workBudget?: number;
}

export function diagnoseDie(subject: DiagnosisSubject, die: Die, options: DiagnoseOptions = {}): Diagnosis {
  const failingPatterns = die.results.flatMap(({ test, failures }) =>
    failures.map(({ cycle }) => `${test} ${patternIndexAt(subject.tests[test].program, cycle)}`),
  );
  const highCurrents = die.currents.reduce((sum, { failing }) => sum + failing.length, 0);
  const failingBits = failingPatterns.length || highCurrents;
  const isRefused = hasError(die.problems);
  const budget = new Budget(options.workBudget, options.isCancelled);
  const evidence =
    isRefused || failingBits === 0 ? undefined : new DieEvidence(subject, die, injectInto, budget);
  const findings = evidence && explain(evidence, options);
  const unusable = evidence?.unusable ?? [];
  const ignored = unusable.reduce((sum, { failures }) => sum + failures.length, 0);
  const isStray =
    findings !== undefined &&
    findings.reported.length > 0 &&
    findings.misfit.unexplained > 0 &&
    !budget.isSpent;

  const report: DieReport = {
    log: die.log,
    ...(die.identity ? { die: die.identity } : {}),
    verdict: isRefused ? 'not-diagnosed' : verdictOf(failingBits, findings),
    failingBits,
    failingPatterns: new Set(failingPatterns).size || highCurrents,
    unexplainedBits: findings ? findings.misfit.unexplained + ignored : failingBits,
    ...(isStray ? { strayBits: findings.misfit.unexplained } : {}),
    truncated: die.results.some((result) => result.unrecorded.length > 0),
    ...(budget.isSpent ? { outOfBudget: true } : {}),
    defects: findings ? withProofs(subject, findings) : [],
    problems: [
      ...die.problems,
      ...unusable.map(ignoredBitsWarning),
      ...(budget.isSpent ? [budgetWarning(die, budget)] : []),
    ],
  };
  const tied = findings?.tied ?? [];
  return { report, defects: tied.map((candidates) => candidates.map(([first]) => first)), tied };
}

function explain(evidence: DieEvidence, { onProgress }: DiagnoseOptions): Findings | undefined {
  try {
    if (evidence.posterior.failingBits === 0)
      return evidence.currents && explainCurrents(evidence.currents, evidence);
    onProgress?.('Searching for defects');
    return writeUp(evidence, search(evidence, MODELS));
  } finally {
    evidence.close();
  }
}

/** A stand-in is no success, even where it leaves no bit wrong. */
function verdictOf(failingBits: number, findings: Findings | undefined): Verdict {
  if (failingBits === 0) return 'passed';
  if (!findings || findings.reported.length === 0) return 'no-good-explanation';
  const isModelled = findings.reported.every(({ candidates }) => candidates[0].match === 'exact');
  return wrongBits(findings.misfit) === 0 && isModelled ? 'explained' : 'partly-explained';
}

function ignoredBitsWarning({ log, failures }: Pick<TestResult, 'log' | 'failures'>): Problem {
  const message = `Ignored: ${plural(failures.length, 'failing bit')}, from this line on, where the good circuit does not reproduce the expected value. Run "faultline check" for the cause.`;
  return { file: log, line: failures[0].line, severity: 'warning', message };
}

function budgetWarning({ log, line = 1 }: Die, { units }: Budget): Problem {
  const message = `The search used up its work budget of ${units}, so the die may have other defects, and these may be less sure than stated. Raise "workBudget" in the project file.`;
  return { file: log, line, severity: 'warning', message };
}
