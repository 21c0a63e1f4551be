/** From one die's results to its report. */
import type { Die } from '../patterns/die.ts';
import type { Problem } from '../protocol/problem.ts';
import type { DieReport, ReportedDefect, Verdict } from '../protocol/report.ts';
import type { Defect } from '../simulation/defect.ts';
import { writeUp } from './candidates.ts';
import { Scene } from './scene.ts';
import { Search } from './search.ts';
import type { DiagnosisSubject } from './subject.ts';

export interface Diagnosis {
  readonly report: DieReport;
  /** By reported defect, then candidate: what to inject to see that candidate at work. */
  readonly defects: readonly (readonly Defect[])[];
}

export interface DiagnoseOptions {
  readonly onProgress?: (stage: string) => void;
  /** Polled often. Once it is true, `diagnoseDie` throws `Cancelled`. */
  readonly isCancelled?: () => boolean;
}

export class Cancelled extends Error {}

/** What one way of reading the log concludes. */
export interface Explanation {
  /** Strongest evidence first. */
  readonly reported: readonly ReportedDefect[];
  readonly defects: Diagnosis['defects'];
  readonly unexplainedBits: number;
  readonly mispredictedBits: number;
}

/** Among failures that are mostly unexplained, a defect is reported only with these log odds against noise. */
const CONVINCING = 12;

export function diagnoseDie(subject: DiagnosisSubject, die: Die, options: DiagnoseOptions = {}): Diagnosis {
  const problems = [...die.problems];
  const failures = die.results.flatMap(({ test, failures }) =>
    failures.map((failure) => ({ test, failure })),
  );
  const isRefused = problems.some((problem) => problem.severity === 'error');
  const ignored = isRefused ? 0 : observe(subject, die, problems);
  const usableBits = failures.length - ignored;
  const explanation = isRefused || usableBits === 0 ? undefined : explain(subject, die, usableBits, options);

  const lanes = failures.map(({ test, failure }) => {
    const address = subject.tests[test]?.locate(failure);
    return `${test} ${address?.block} ${address?.lane}`;
  });
  const report: DieReport = {
    log: die.log,
    ...(die.identity ? { die: die.identity } : {}),
    verdict: isRefused ? 'not-diagnosed' : verdictOf(failures.length, explanation),
    failingBits: failures.length,
    failingPatterns: new Set(lanes).size,
    unexplainedBits: explanation ? explanation.unexplainedBits + ignored : failures.length,
    truncated: die.results.some((result) => result.unrecorded.length > 0),
    defects: explanation?.reported ?? [],
    problems,
  };
  return { report, defects: explanation?.defects ?? [] };
}

/** Loads the die's results as evidence, and returns how many failures cannot serve as any. */
function observe(subject: DiagnosisSubject, die: Die, problems: Problem[]): number {
  let ignored = 0;
  for (const test of subject.tests) {
    const results = die.results.filter((result) => result.test === test.index);
    if (results.length === 0) continue;
    const unusable = test.observe(results);
    if (unusable.length === 0) continue;
    ignored += unusable.length;
    const message = `${unusable.length} failing bits, from this line on, are where the good circuit does not reproduce the expected value, and are ignored. Run "faultline check" for the cause.`;
    problems.push({ file: results[0].log, line: unusable[0].line, severity: 'warning', message });
  }
  return ignored;
}

function verdictOf(failingBits: number, explanation: Explanation | undefined): Verdict {
  if (!explanation) return failingBits === 0 ? 'passed' : 'no-good-explanation';
  if (explanation.reported.length === 0) return 'no-good-explanation';
  return explanation.unexplainedBits + explanation.mispredictedBits === 0 ? 'explained' : 'partly-explained';
}

function explain(
  subject: DiagnosisSubject,
  die: Die,
  failingBits: number,
  options: DiagnoseOptions,
): Explanation {
  const scene = new Scene(subject, die, () => {
    if (options.isCancelled?.()) throw new Cancelled();
  });
  try {
    return explainByLogic(scene, failingBits, options);
  } finally {
    scene.close();
  }
}

function explainByLogic(scene: Scene, failingBits: number, { onProgress }: DiagnoseOptions): Explanation {
  onProgress?.('Searching for defects');
  const search = new Search(scene);
  const solution = search.run();
  search.assume(solution);
  const isMostlyExplained = 2 * scene.agreement().unexplained < failingBits;

  onProgress?.('Weighing rival explanations');
  const findings = solution
    .map((chosen) =>
      writeUp(
        scene,
        search,
        chosen,
        solution.filter((other) => other !== chosen),
      ),
    )
    .map((finding, index) => ({ ...finding, chosen: solution[index] }))
    .filter(({ evidence }) => isMostlyExplained || evidence > CONVINCING)
    .sort((a, b) => b.evidence - a.evidence);
  search.assume(findings.map(({ chosen }) => chosen));
  const { unexplained, mispredicted } = scene.agreement();
  return {
    reported: findings.map(({ candidates }) => ({ candidates })),
    defects: findings.map(({ defects }) => defects),
    unexplainedBits: unexplained,
    mispredictedBits: mispredicted,
  };
}
