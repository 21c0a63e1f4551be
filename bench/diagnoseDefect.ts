import { predictFailures } from '../server/src/defects/replay.ts';
import { diagnoseDie } from '../server/src/diagnosis/diagnose.ts';
import type { DiagnosisSubject } from '../server/src/diagnosis/subject.ts';
import type { DieReport } from '../server/src/protocol/report.ts';
import type { Defect } from '../server/src/simulation/defect.ts';

/** The report on a die that has this defect and fails the first test, without going through a log file. */
export function diagnoseDefect(subject: DiagnosisSubject, defect: Defect): DieReport {
  const log = 'die.log';
  const failures = predictFailures(subject, [defect], 0).map((bit) => ({ ...bit, line: 1 }));
  const results = [{ test: 0, log, failures, unrecorded: [] }];
  return diagnoseDie(subject, { log, line: 1, results, currents: [], problems: [] }).report;
}
