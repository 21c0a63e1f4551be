/** What the benchmarks share: the public designs, scratch projects, timing and tables. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatTable } from '../server/src/cli/terminal.ts';
import { hasError } from '../server/src/formats/problems.ts';
import { type LoadedProject, loadProject } from '../server/src/workspace/project/loadProject.ts';
import type { ProjectSettings } from '../server/src/workspace/project/projectSchema.ts';
import { hasPublicInputs, publicPath } from './publicInputs.ts';

export const corpusPath = (file: string): string => publicPath('corpus', file);

/** Says so when the public designs are absent. */
export function hasCorpus(): boolean {
  if (!hasPublicInputs)
    console.log('Skipped: set FAULTLINE_INPUTS to the public designs. See docs/contributing.md.');
  return hasPublicInputs;
}

/** A new folder that is removed at exit. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'faultline-bench-'));
  process.setMaxListeners(0).on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function writeProject(settings: ProjectSettings, folder = scratchFolder()): string {
  const file = join(folder, 'faultline.json');
  writeFileSync(file, JSON.stringify(settings));
  return file;
}

export function loadOrFail(projectFile: string): LoadedProject {
  const { value, problems } = loadProject(projectFile);
  if (!value || hasError(problems)) throw new Error(problems.map(({ message }) => message).join('\n'));
  return value;
}

export function timed<T>(work: () => T): { value: T; seconds: number } {
  const start = performance.now();
  const value = work();
  return { value, seconds: (performance.now() - start) / 1000 };
}

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
export const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1];

/** Fractions are shown to three significant digits. */
export function printTable(header: readonly string[], rows: readonly (readonly (string | number)[])[]): void {
  const shown = (cell: string | number): string | number => {
    if (typeof cell === 'string' || Number.isInteger(cell)) return cell;
    return Number.isNaN(cell) ? '-' : Number(cell.toPrecision(3));
  };
  console.log(`${formatTable([header, ...rows.map((row) => row.map(shown))])}\n`);
}
