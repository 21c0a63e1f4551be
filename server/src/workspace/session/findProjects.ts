import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { glob } from 'tinyglobby';
import { PROJECT_FILE } from '../../protocol/requests.ts';
import { absolute } from '../io/paths.ts';

/** Design trees can be vast. A project deeper than this is found when one of its files is opened. */
const DEPTH = 6;

/** The project files at or under a path. */
export async function findProjectsUnder(path: string): Promise<string[]> {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory())
    return basename(path) === PROJECT_FILE && existsSync(path) ? [path] : [];
  const options = {
    cwd: path,
    absolute: true,
    deep: DEPTH,
    followSymbolicLinks: false,
    ignore: ['**/node_modules/**'],
  };
  return (await glob(`**/${PROJECT_FILE}`, options)).map((file) => absolute(file)).sort();
}

/** The project files in a file's folder and above it, nearest first. */
export function findProjectsAbove(path: string): string[] {
  const folder = dirname(path);
  if (folder === path) return [];
  return [...[join(folder, PROJECT_FILE)].filter((file) => existsSync(file)), ...findProjectsAbove(folder)];
}
