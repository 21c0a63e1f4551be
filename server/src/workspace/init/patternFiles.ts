/** Reads the pattern files of a folder, and sets aside those that are parts of others or cannot be run. */
import { powerLevelOf } from '../../design/cells/definition.ts';
import { recognise } from '../../formats/recognise.ts';
import type { TesterProgram } from '../../patterns/program.ts';
import { readProgram } from '../../patterns/readProgram.ts';
import { readSource } from '../io/files.ts';
import { baseName, type ModuleOutline, recordingIncludes } from './outline.ts';
import type { LeftOut } from './survey.ts';

export interface PatternFile {
  readonly path: string;
  /** Absent for a `.ptn` file, which can be read only against its circuit. */
  readonly program?: TesterProgram;
  readonly signals: ReadonlySet<string>;
}

export interface PatternFiles {
  readonly usable: readonly PatternFile[];
  readonly leftOut: readonly LeftOut[];
  /** Such as a testbench or a list of signals. */
  readonly included: ReadonlySet<string>;
}

export function readPatternFiles(paths: readonly string[]): PatternFiles {
  const included = new Set<string>();
  const usable: PatternFile[] = [];
  const failed: (LeftOut & { readonly path: string })[] = [];
  for (const path of paths) {
    const source = readSource(path);
    if (source.value && recognise(source.value) === 'ptn') {
      usable.push({ path, signals: new Set() });
      continue;
    }
    const read = source.value && readProgram(source.value, { openInclude: recordingIncludes(included) });
    const error = (read ?? source).problems.find(({ severity }) => severity === 'error');
    const program = read?.value;
    if (error) failed.push({ ...error, path, reason: error.message });
    else if (program)
      usable.push({ path, program, signals: new Set(program.signals.map(({ name }) => baseName(name))) });
  }
  const isOwn = ({ path }: { path: string }): boolean => !included.has(path);
  const leftOut = failed.filter(isOwn).map(({ file, line, reason }) => ({ file, line, reason }));
  return { usable: usable.filter(isOwn), leftOut, included };
}

/** From 0 to 1: how alike the signals and the ports are. 0 unless most signals are ports; a half if there are none. */
export function fitOf({ signals }: PatternFile, { ports }: ModuleOutline): number {
  if (signals.size === 0) return 0.5;
  const shared = [...signals].filter((signal) => ports.has(signal)).length;
  const unused = [...ports].filter((port) => !signals.has(port) && powerLevelOf(port) === undefined).length;
  return 2 * shared < signals.size ? 0 : shared / (signals.size + unused);
}
