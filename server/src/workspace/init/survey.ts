/** Sorts the files under a folder by what they hold, from the first few kilobytes of each. */
import { resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { identify } from '../../formats/identify.ts';
import { headOf, type SourceFile } from '../../formats/source.ts';
import { openSource } from '../io/files.ts';

export type Role = 'netlist' | 'liberty' | 'models' | 'patterns' | 'sdf' | 'def' | 'spef' | 'log';

/** Absolute paths, sorted. */
export type Survey = Record<Role, string[]>;

const HEAD_BYTES = 16_384;
const DEPTH = 5;

/** Notes and scripts quote the formats that they describe or write. */
const NEVER_INPUT = '**/*.{md,rst,html,json,js,mjs,ts,py,tcl,sh,spf}';

function verilogRole(head: string): Role | undefined {
  const code = head.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, '');
  if (/`celldefine|\bspecify\b|^\s*primitive\s/m.test(code)) return 'models';
  // Some netlists define their own flip-flop with `always`; RTL and testbenches give themselves away otherwise.
  return /\binitial\b|\$(display|finish)\b|\bcase[xz]?\s*\(/.test(code) ? undefined : 'netlist';
}

function roleOf(source: SourceFile): Role | undefined {
  const form = identify(source);
  if (!form || form.nextStep || form.role === 'other') return undefined;
  if (form.role === 'design') return form.kind === 'verilog' ? verilogRole(headOf(source)) : 'netlist';
  return form.role === 'library' ? 'liberty' : form.role;
}

export function roleOfFile(path: string): Role | undefined {
  const head = openSource(path, HEAD_BYTES);
  return 'failure' in head ? undefined : roleOf(head);
}

/** Every file under the folder that could be an input. */
export function listFiles(folder: string): string[] {
  const options = { cwd: folder, absolute: true, deep: DEPTH, ignore: ['**/node_modules/**', NEVER_INPUT] };
  return globSync('**/*', options)
    .map((path) => resolve(path))
    .sort(new Intl.Collator('en', { numeric: true }).compare);
}

export function surveyFiles(files: readonly string[]): Survey {
  const survey: Survey = {
    netlist: [],
    liberty: [],
    models: [],
    patterns: [],
    sdf: [],
    def: [],
    spef: [],
    log: [],
  };
  for (const path of files) {
    const role = roleOfFile(path);
    if (role) survey[role].push(path);
  }
  return survey;
}
