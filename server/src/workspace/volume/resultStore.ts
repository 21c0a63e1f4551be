/** The output folder of a volume run. Each piece of work has one result file, which is there whole or not at all. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TaskResult } from '../dies/pool.ts';
import { causeOf, UserError, writeOutput } from '../io/files.ts';
import type { Unit } from './plan.ts';

const FORMAT = 'faultline-volume';
const VERSION = 1;
const MANIFEST = 'run.json';

interface Stamp {
  readonly format: string;
  readonly version: number;
  /** The digest of the design, patterns and settings. */
  readonly inputs: string;
}

export class ResultStore {
  readonly stamp: Stamp;

  /** Starts the folder, or refuses one that holds anything but a run on the same inputs. */
  constructor(
    readonly folder: string,
    inputs: string,
  ) {
    this.stamp = { format: FORMAT, version: VERSION, inputs };
    // Listed before the manifest is read, since a shard that starts at the same time writes that first.
    const isInUse = this.list('.').some((name) => !name.startsWith(`${MANIFEST}.`) && !name.startsWith('.'));
    const manifest = join(folder, MANIFEST);
    if (this.readStamped(manifest)) return;
    if (isInUse && !existsSync(join(folder, 'results')))
      throw new UserError(`${folder} holds other files. Give --out a new or empty folder.`);
    writeOutput(manifest, `${JSON.stringify(this.stamp, null, 2)}\n`);
  }

  /** Undefined when the unit is still to do, or its file is damaged. */
  read(unit: Unit): TaskResult | undefined {
    const result = this.readStamped<TaskResult>(this.pathOf(unit));
    return Array.isArray(result?.reports) ? result : undefined;
  }

  write(unit: Unit, result: TaskResult): void {
    writeOutput(this.pathOf(unit), `${JSON.stringify({ ...this.stamp, ...result })}\n`);
  }

  unfinished(units: readonly Unit[]): Unit[] {
    return units.filter((unit) => this.read(unit) === undefined);
  }

  /** Cheap enough to poll, as it opens no file. */
  countFinished(units: readonly Unit[]): number {
    const names = new Set(this.list('results'));
    return units.filter(({ key }) => names.has(`${key}.json`)).length;
  }

  private pathOf({ key }: Unit): string {
    return join(this.folder, 'results', `${key}.json`);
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
    const remedy = 'Give --out a new folder, or delete this one to start again.';
    if (stored.version !== VERSION)
      throw new UserError(
        `${path} has format version ${stored.version}, and this Faultline reads ${VERSION}. ${remedy}`,
      );
    if (stored.inputs !== this.stamp.inputs)
      throw new UserError(
        `${path} was made from another netlist, library, pattern file or settings. ${remedy}`,
      );
    return stored;
  }
}
