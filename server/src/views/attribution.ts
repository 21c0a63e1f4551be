/** Which defect accounts for each failing bit, and which passing bits the defects would fail. */

import { predictFailures } from '../defects/replay.ts';
import { inTesterOrder, type TesterBit, type TestResult } from '../patterns/die.ts';
import { type Choice, MISPREDICTED, UNEXPLAINED } from '../protocol/pages.ts';
import type { Defect } from '../simulation/defect.ts';
import type { Subject } from '../simulation/subject.ts';
import { chosenDefects, type DieCase, LIKELIEST } from './dieCase.ts';

export interface AttributedBit extends TesterBit {
  readonly test: number;
  /** In the log; absent for a bit that passed. */
  readonly line?: number;
  /** The index of a reported defect, UNEXPLAINED or MISPREDICTED. */
  readonly verdict: number;
}

const CHOICES_KEPT = 4;
const attributions = new WeakMap<DieCase, Map<string, AttributedBit[]>>();

/** In order of test, then as the tester meets them. */
export function attributeBits(dieCase: DieCase, choice: Choice = LIKELIEST): readonly AttributedBit[] {
  const known = attributions.get(dieCase) ?? new Map<string, AttributedBit[]>();
  attributions.set(dieCase, known);
  const key = choice.candidate === 0 ? 'likeliest' : `${choice.defect} ${choice.candidate}`;
  const defects = chosenDefects(dieCase, choice);
  const bits =
    known.get(key) ??
    dieCase.die.results
      .flatMap((result) => attributeResult(dieCase.subject, defects, result))
      .sort((a, b) => a.test - b.test || inTesterOrder(a, b));
  known.delete(key);
  known.set(key, bits);
  if (known.size > CHOICES_KEPT) known.delete([...known.keys()][0]);
  return bits;
}

export function isRecorded({ unrecorded }: TestResult, { cycle, signal }: TesterBit): boolean {
  return !unrecorded.some(
    (range) => cycle >= range.firstCycle && cycle < range.endCycle && (range.signal ?? signal) === signal,
  );
}

function attributeResult(subject: Subject, defects: readonly Defect[], result: TestResult): AttributedBit[] {
  const { test, failures } = result;
  const signals = subject.tests[test].program.signals.length;
  const keyOf = ({ cycle, signal }: TesterBit): number => cycle * signals + signal;
  // As in diagnosis, a bit that simulates to X explains a failure and contradicts no pass.
  const mayFail = (injected: readonly Defect[]): Set<number> =>
    new Set(predictFailures(subject, injected, test, { possible: true }).map(keyOf));

  const failed = new Set(failures.map(keyOf));
  const verdicts = blame(defects, failed, mayFail);
  const mispredicted = predictFailures(subject, defects, test).filter(
    (bit) => !failed.has(keyOf(bit)) && isRecorded(result, bit),
  );
  return [
    ...failures.map((bit) => ({ ...bit, test, verdict: verdicts.get(keyOf(bit)) ?? UNEXPLAINED })),
    ...mispredicted.map((bit) => ({ ...bit, test, verdict: MISPREDICTED })),
  ];
}

/** A bit goes to the first defect that fails it alone, or else to the first without which it would pass. */
function blame(
  defects: readonly Defect[],
  failed: ReadonlySet<number>,
  mayFail: (injected: readonly Defect[]) => Set<number>,
): Map<number, number> {
  const open = new Set([...mayFail(defects)].filter((key) => failed.has(key)));
  const verdicts = new Map([...open].map((key) => [key, 0]));
  if (defects.length < 2) return verdicts;
  for (const isAlone of [true, false]) {
    for (const [index, defect] of defects.entries()) {
      if (open.size === 0) return verdicts;
      const failing = mayFail(isAlone ? [defect] : defects.toSpliced(index, 1));
      for (const key of open) {
        if (failing.has(key) !== isAlone) continue;
        verdicts.set(key, index);
        open.delete(key);
      }
    }
  }
  return verdicts;
}
