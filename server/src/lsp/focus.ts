/** The one die in focus, and the selection that the log, the tree, the cone and the netlist share. */

import { existsSync } from 'node:fs';
import type { NetValues } from '../defects/replay.ts';
import { groupBy } from '../formats/grouping.ts';
import type { DieAddress, PatternRef, Selection } from '../protocol/pages.ts';
import type { Candidate } from '../protocol/report.ts';
import type { Origin, Target } from '../protocol/requests.ts';
import { UserError } from '../workspace/io/files.ts';
import type { BitRows } from '../workspace/session/logView.ts';
import type { DieResult } from '../workspace/session/projectJobs.ts';
import type { ProjectLog } from '../workspace/session/projectSession.ts';
import type { Projects } from './projects.ts';

/** A die with a diagnosis that holds for the inputs as the user sees them. */
export interface Diagnosed extends DieResult {
  readonly address: DieAddress;
  readonly log: ProjectLog;
  readonly bits: BitRows;
}

export function diagnosed(
  projects: Projects,
  log: ProjectLog | undefined,
  die: number,
): Diagnosed | undefined {
  const result = log?.results.get(die);
  if (!log?.dies || !result || projects.staleness(log.owner)) return undefined;
  return { ...result, address: { log: log.path, die }, log, bits: log.dies[die].bits };
}

export function requireLog(projects: Projects, path: string): ProjectLog {
  const log = projects.logAt(path);
  if (!log)
    throw new UserError(
      'This log belongs to no project. Run "Faultline: Create Project from the Files Here".',
    );
  return log;
}

export const rowsOfPattern = (bits: BitRows, { test, pattern }: Partial<PatternRef>): number[] =>
  [...bits.line.keys()].filter((row) => bits.test[row] === test && bits.pattern[row] === pattern);

/** The rows of each failing pattern, in order of their first line. */
export const rowsByPattern = (bits: BitRows): number[][] => [
  ...groupBy(bits.line.keys(), (row) => bits.test[row] * 2 ** 32 + bits.pattern[row]).values(),
];

const FIRST: Selection = { defect: 0, candidate: 0 };

export class FocusState {
  address?: DieAddress;
  /** An index into the selected candidate's sites. */
  site?: number;
  private chosen = FIRST;
  private values?: {
    key: string;
    pattern: PatternRef;
    promise: Promise<NetValues | undefined>;
    isReady: boolean;
  };

  constructor(
    private readonly projects: Projects,
    private readonly onMoved: (origin: Origin) => void,
  ) {}

  get log(): ProjectLog | undefined {
    return this.address && this.projects.logAt(this.address.log);
  }

  get die(): Diagnosed | undefined {
    return this.address && diagnosed(this.projects, this.log, this.address.die);
  }

  /** A new diagnosis may not have what was chosen in the last one. */
  get selection(): Selection {
    const { defect, candidate, test = 0, pattern = 0 } = this.chosen;
    const { die } = this;
    const exists =
      die?.diagnosis.report.defects[defect]?.candidates[candidate] &&
      die.log.owner.design?.tests[test]?.patterns[pattern];
    return exists ? this.chosen : FIRST;
  }

  get candidate(): Candidate | undefined {
    const { defect, candidate } = this.selection;
    return this.die?.diagnosis.report.defects[defect]?.candidates[candidate];
  }

  async select(target: Target, origin: Origin): Promise<void> {
    const log = requireLog(this.projects, target.log);
    if (this.address?.log !== target.log || this.address.die !== target.die) {
      this.address = { log: target.log, die: target.die };
      this.chosen = FIRST;
      this.site = undefined;
    }
    const { address } = this;
    if (!log.results.has(target.die)) {
      const diagnosing = log.diagnose(target.die);
      this.onMoved(origin);
      await diagnosing;
      if (address !== this.address) return;
    }
    this.chosen = this.merged(target);
    this.site = target.site;
    this.onMoved(origin);
    this.fetchValues();
  }

  dropIfDeleted(): void {
    if (this.address && !existsSync(this.address.log)) this.address = undefined;
  }

  /** The nets' values in the selected pattern, or else in the first that the selected defect fails. */
  async netValues(): Promise<(NetValues & PatternRef) | undefined> {
    const wasIdle = this.log?.owner.jobs.isIdle;
    if (wasIdle) this.fetchValues();
    const { values } = this;
    if (!values || values.key !== this.valuesKey() || !(wasIdle || values.isReady)) return undefined;
    const levels = await values.promise;
    return levels && { ...levels, ...values.pattern };
  }

  private valuesKey(): string {
    return JSON.stringify([this.die?.log.revision, this.address?.die, this.selection]);
  }

  private fetchValues(): void {
    const { die, selection } = this;
    const key = this.valuesKey();
    if (!die || die.bits.line.length === 0 || this.values?.key === key) return;
    const row = Math.max(0, die.verdicts.indexOf(selection.defect));
    const pattern = {
      test: selection.test ?? die.bits.test[row],
      pattern: selection.pattern ?? die.bits.pattern[row],
    };
    const promise = die.log
      .caseJob(die.address.die)
      .then((job) => die.log.owner.jobs.run('netValues', { ...job, ...selection, ...pattern }))
      .catch(() => undefined);
    const values = { key, pattern, promise, isReady: false };
    void promise.then((levels) => {
      values.isReady = true;
      if (!levels && this.values === values) this.values = undefined;
    });
    this.values = values;
  }

  /** A pattern brings along a defect that it shows, and a defect drops a pattern that does not show it. */
  private merged(target: Target): Selection {
    const { die, selection } = this;
    const { test, pattern } = target.pattern === undefined ? selection : target;
    const shown =
      die && pattern !== undefined
        ? rowsOfPattern(die.bits, { test, pattern }).map((row) => die.verdicts[row])
        : [];
    const fitting = shown.includes(selection.defect) ? undefined : shown.find((verdict) => verdict >= 0);
    const defect = target.defect ?? (target.pattern === undefined ? undefined : fitting) ?? selection.defect;
    const candidate = target.candidate ?? (defect === selection.defect ? selection.candidate : 0);
    const keepsPattern =
      pattern !== undefined &&
      (target.pattern !== undefined || defect === selection.defect || shown.includes(defect));
    return keepsPattern ? { defect, candidate, test, pattern } : { defect, candidate };
  }
}
