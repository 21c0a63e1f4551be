import type { Diagnosis } from '../diagnosis/diagnose.ts';
import type { DiagnosisSubject } from '../diagnosis/subject.ts';
import type { Die } from '../patterns/die.ts';
import type { Choice } from '../protocol/pages.ts';
import type { Defect } from '../simulation/defect.ts';

/** One diagnosed die. Views cache their work on this object, so make one per diagnosis. */
export interface DieCase {
  readonly subject: DiagnosisSubject;
  readonly die: Die;
  readonly diagnosis: Diagnosis;
}

export const LIKELIEST: Choice = { defect: 0, candidate: 0 };

/** By reported defect: the chosen candidate for one, and the likeliest for the rest. */
export function chosenDefects({ diagnosis }: DieCase, { defect, candidate }: Choice): Defect[] {
  if (diagnosis.defects.length > 0 && !diagnosis.report.defects[defect]?.candidates[candidate]) {
    throw new Error(`This die has no candidate ${candidate + 1} of defect ${defect + 1}.`);
  }
  return diagnosis.defects.map((rivals, index) => rivals[index === defect ? candidate : 0]);
}
