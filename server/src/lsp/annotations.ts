/** What the editor knows of a diagnosed die besides its report: the lab's findings, and what is worth showing. */
import type { LabFinding } from '../protocol/lab.ts';
import type { Annotations } from '../protocol/pages.ts';
import type { Target } from '../protocol/requests.ts';
import { UserError } from '../workspace/io/files.ts';
import { findingsOf, type LabDie, labDieOf, recordFinding } from '../workspace/lab/labResults.ts';
import type { Context } from './context.ts';
import { type Diagnosed, diagnosed } from './focus.ts';

const labDie = ({ log, address, diagnosis }: Diagnosed): LabDie =>
  labDieOf(log.owner.file, log.path, address.die, diagnosis.report.die);

/** A defect's likeliest candidate is always listed, so that no setting hides a defect. */
export function listedCandidates({ settings }: Context, { diagnosis }: Diagnosed): number[][] {
  return diagnosis.report.defects.map(({ candidates }) =>
    [...candidates.keys()].filter(
      (rank) => rank === 0 || candidates[rank].probability >= settings.lowestProbability / 100,
    ),
  );
}

export const separableOf = ({ log, address }: Diagnosed): readonly number[] =>
  log.separable.get(address.die) ?? [];

export function annotationsOf(context: Context, die: Diagnosed): Annotations {
  return {
    listed: listedCandidates(context, die),
    separable: separableOf(die),
    lab: findingsOf(die.log.owner.lab.results, labDie(die), die.diagnosis.report),
  };
}

export async function recordLab({ projects }: Context, target: Target, finding: LabFinding): Promise<void> {
  const die = diagnosed(projects, projects.logAt(target.log), target.die);
  const candidate = die?.diagnosis.report.defects[target.defect ?? 0]?.candidates[target.candidate ?? 0];
  if (!die || !candidate)
    throw new UserError('The diagnosis has changed, so the lab result was not recorded.');
  recordFinding(die.log.owner.file, labDie(die), die.diagnosis.report, candidate, finding);
  await die.log.owner.lab.check();
}
