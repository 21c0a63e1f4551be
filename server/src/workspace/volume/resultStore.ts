/** The output folder of a volume run. Each piece of work has one result file, which is there whole or not at all. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { DieReport, FileFingerprint } from '../../protocol/report.ts';
import { causeOf, digestIfReadable, UserError, writeOutput } from '../io/files.ts';
import { absolute } from '../io/paths.ts';
import type { Project } from '../project/project.ts';
import { digestOfInputs, type Unit } from './plan.ts';

const FORMAT = 'faultline-volume';
const VERSION = 1;
const MANIFEST = 'run.json';
const REMEDY = 'Give --out a new folder, or delete this one to start again.';

interface Stamp {
  readonly format: string;
  readonly version: number;
  /** The digest of the design, patterns and settings. */
  readonly inputs: string;
}

export interface UnitResult {
  /** Parallel to the unit's dies. */
  readonly reports: readonly DieReport[];
  /** Some die failed for a reason that may pass. The result can be merged, but the next run makes it again. */
  readonly isWorthRetrying?: boolean;
}

export class ResultStore {
  readonly stamp: Stamp;
  /** The folder was started by 0.1.0, which filed results by log, and has not been merged since. */
  readonly isFiledByLog: boolean;
  /** By path from the project's folder. */
  private readonly digests = new Map<string, string>();

  /** Starts the folder, or refuses one that holds anything but a run on the same inputs. */
  constructor(
    readonly folder: string,
    private readonly project: Project,
  ) {
    this.stamp = { format: FORMAT, version: VERSION, inputs: digestOfInputs(project) };
    // Listed before the manifest is read, since a shard that starts at the same time writes that first.
    const isInUse = this.list('.').some((name) => !name.startsWith(`${MANIFEST}.`) && !name.startsWith('.'));
    const manifest = this.readStamped<{ filedBy?: string }>(join(folder, MANIFEST));
    this.isFiledByLog = manifest ? manifest.filedBy === undefined : this.holdsResultsByLog();
    if (manifest) return;
    if (isInUse && !existsSync(join(folder, 'results')))
      throw new UserError(`${folder} holds other files. Give --out a new or empty folder.`);
    this.writeManifest(this.isFiledByLog ? {} : { filedBy: 'die' });
  }

  markFiledByDie(): void {
    if (this.isFiledByLog) this.writeManifest({ filedBy: 'die' });
  }

  /** Undefined when the unit is still to do, or its file is damaged. */
  read({ key, dies }: Unit): UnitResult | undefined {
    const result = this.readByKey<UnitResult>(key);
    if (!Array.isArray(result?.reports) || result.reports.length !== dies.length) return undefined;
    // Only a loaded project knows what its files include, so those are checked here, from what the reports name.
    const { design, patterns = [] } = (result as UnitResult).reports[0].madeBy ?? {};
    const changed = [...(design?.files ?? []), ...patterns].find((file) => !this.isUnchanged(file));
    if (changed)
      throw new UserError(`${changed.file} has changed since ${this.pathOf(key)} was made. ${REMEDY}`);
    return result;
  }

  readByKey<T>(key: string): T | undefined {
    return this.readStamped<T>(this.pathOf(key));
  }

  write({ key }: Unit, result: UnitResult): void {
    writeOutput(this.pathOf(key), `${JSON.stringify({ ...this.stamp, ...result })}\n`);
  }

  /** Those with no result at all. */
  missing(units: readonly Unit[]): Unit[] {
    return units.filter((unit) => this.read(unit) === undefined);
  }

  unfinished(units: readonly Unit[]): Unit[] {
    return units.filter((unit) => {
      const result = this.read(unit);
      return !result || result.isWorthRetrying;
    });
  }

  /** Cheap enough to poll, as it opens no file. */
  countFinished(units: readonly Unit[]): number {
    const names = new Set(this.list('results'));
    return units.filter(({ key }) => names.has(`${key}.json`)).length;
  }

  pathOf(key: string): string {
    return join(this.folder, 'results', `${key}.json`);
  }

  /** For results that were copied together without their manifest. */
  private holdsResultsByLog(): boolean {
    const name = this.list('results').find((file) => file.endsWith('.json'));
    return (
      this.readByKey<{ firstDie?: number }>(name?.slice(0, -'.json'.length) ?? '')?.firstDie !== undefined
    );
  }

  private writeManifest(more: object): void {
    writeOutput(join(this.folder, MANIFEST), `${JSON.stringify({ ...this.stamp, ...more }, null, 2)}\n`);
  }

  private isUnchanged({ file, sha256 }: FileFingerprint): boolean {
    if (!this.digests.has(file))
      this.digests.set(file, digestIfReadable(absolute(this.project.folder, file)));
    return this.digests.get(file) === sha256;
  }

  private list(name: string): string[] {
    try {
      return readdirSync(join(this.folder, name));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
      throw new UserError(`Cannot use ${this.folder} as the output folder: ${causeOf(error)}.`);
    }
  }

  private readStamped<T>(path: string): (T & Stamp) | undefined {
    let stored: (T & Stamp) | null;
    try {
      stored = JSON.parse(readFileSync(path, 'utf8'));
    } catch {
      return undefined;
    }
    if (stored?.format !== FORMAT) return undefined;
    if (stored.version !== VERSION)
      throw new UserError(
        `${path} has format version ${stored.version}, and this Faultline reads ${VERSION}. ${REMEDY}`,
      );
    if (stored.inputs !== this.stamp.inputs)
      throw new UserError(
        `${path} was made from another netlist, library, pattern file or settings. ${REMEDY}`,
      );
    return stored;
  }
}
