/** Tell These Apart, in two steps: a plan that the user can read, and then its writing. */
import { basename, dirname, relative } from 'node:path';
import type { RefinementPreview, Requests, Target } from '../protocol/requests.ts';
import { plural } from '../views/drawing/wording.ts';
import { UserError } from '../workspace/io/files.ts';
import type { ProjectLog } from '../workspace/session/projectSession.ts';
import type { RefinedDie, RefinementPlan } from '../workspace/testgen/refineDie.ts';
import { requireLog } from './focus.ts';
import type { Projects } from './projects.ts';

type Writing = Requests['faultline/refine'];

const SETS_NAMED = 3;

export class Refinements {
  /** A change to any input makes a new log session, and so outdates the plan. */
  private latest?: { readonly log: ProjectLog; readonly key: string; readonly plan: RefinementPlan };

  constructor(private readonly projects: Projects) {}

  async preview(target: Target): Promise<RefinementPreview> {
    // A search that was cancelled is worth starting again, but what it has shown can still be written.
    if (this.latest?.plan.refined.cancelled) this.latest = undefined;
    const plan = await this.plan(target);
    const { refined, projectFile, edits } = plan;
    const { file, patterns } = refined;
    const changes = edits.map(({ keys, value }) => {
      const [verb, path] = keys.at(-1) === -1 ? ['add to', keys.slice(0, -1)] : ['set', keys];
      return `In ${basename(projectFile)}, ${verb} "${path.join('.')}": ${JSON.stringify(value)}`;
    });
    const writing = file
      ? [`Write ${plural(patterns, 'pattern')} to ${relative(dirname(projectFile), file)}`]
      : [];
    return {
      message: findingText(refined),
      changes: [...writing, ...changes],
      hasPatterns: file !== undefined,
    };
  }

  async write({ joinsProject, ...target }: Writing['params']): Promise<Writing['result']> {
    const { owner } = requireLog(this.projects, target.log);
    await owner.checkInputs((path) => path === target.log);
    const { latest } = this;
    if (latest?.key === keyOf(target) && latest.log !== this.projects.logAt(target.log)) {
      this.latest = undefined;
      throw new UserError(
        'An input has changed since these patterns were found, so nothing was written. Ask again.',
      );
    }
    const plan = await this.plan(target);
    const refined = await owner.whileAddingTest(target.log, () =>
      owner.jobs.run('carryOutRefinement', { plan, joinsProject }),
    );
    this.latest = undefined;
    return { message: writtenText(refined, dirname(owner.file)), file: refined.file };
  }

  private async plan(target: Target): Promise<RefinementPlan> {
    const log = requireLog(this.projects, target.log);
    this.projects.refuseIfStale(log.owner);
    const key = keyOf(target);
    if (this.latest?.log === log && this.latest.key === key) return this.latest.plan;
    const job = { ...(await log.caseJob(target.die)), defect: target.defect };
    const plan = await log.owner.jobs.run('planRefinement', job, { label: 'Telling suspects apart' });
    this.latest = { log, key, plan };
    return plan;
  }
}

const keyOf = ({ log, die, defect }: Target): string => JSON.stringify([log, die, defect]);

function findingText({ patterns, defects }: RefinedDie): string {
  const equivalent = defects.flatMap((defect) => defect.equivalent).map((names) => names.join(' = '));
  const separated = defects.reduce((sum, { separatedPairs }) => sum + separatedPairs, 0);
  const gaveUp = defects.flatMap((defect) => defect.gaveUp).length;
  const nothing = gaveUp > 0 ? 'No pattern was found.' : 'No pattern can narrow this further.';
  const sentences = [
    patterns > 0
      ? `${plural(patterns, 'new pattern')} would separate ${plural(separated, 'pair')} of suspects.`
      : nothing,
    equivalent.length > 0 &&
      `Proved equivalent: ${equivalent.slice(0, SETS_NAMED).join('; ')}${equivalent.length > SETS_NAMED ? '; …' : '.'}`,
    gaveUp > 0 && `The search gave up on ${plural(gaveUp, 'pair')}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

function writtenText(refined: RefinedDie, folder: string): string {
  const { patterns, file, nextLog } = refined;
  if (!file) return findingText(refined);
  const wrote = `Wrote ${plural(patterns, 'pattern')} to ${relative(folder, file)}`;
  if (!nextLog) return `${wrote}.`;
  return `${wrote}, and added the test to the project. Run it on the die and save the log as ${relative(folder, nextLog)}.`;
}
