/** A project's lab results, kept current. They are no input of a diagnosis, so a change drops no result. */
import type { Problem } from '../../protocol/problem.ts';
import { type LabResult, labFileOf, readLabFile } from '../lab/labFile.ts';
import { hasChanged, type Stamps, stampsOf } from './stamps.ts';

export class LabSession {
  results: readonly LabResult[] = [];
  problems: readonly Problem[] = [];
  private stamps: Stamps = new Map();

  constructor(
    private readonly projectFile: string,
    private readonly onChanged: () => void,
  ) {
    this.read();
  }

  async check(): Promise<void> {
    if (!(await hasChanged(this.stamps))) return;
    this.read();
    this.onChanged();
  }

  private read(): void {
    this.stamps = stampsOf([labFileOf(this.projectFile)]);
    const { value, problems } = readLabFile(this.projectFile);
    this.results = value.results;
    this.problems = problems;
  }
}
