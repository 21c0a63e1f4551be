/** What a log's path says about its die. */
import { basename, dirname, relative } from 'node:path';
import { absolute, pathKey, withSlashes } from '../io/paths.ts';
import { type Project, testsOfLog } from '../project/project.ts';

export interface LogAddress {
  readonly path: string;
  /** From the project's folder, so that a message is the same wherever that is mounted. */
  readonly inProject: string;
  /** The file's name without its extension. */
  readonly stem: string;
  /** See `lotFolderOf`. Absent when no test names the log. */
  readonly folder?: string;
  readonly dies: number;
}

export const stemOf = (path: string): string => path.replace(/(\.[^./\\]*)?(\.gz)?$/, '');

/** The log's folders, less those that all its test's globs spell out: `w1` for `stuck/w1/die7.log` under `stuck/**`. */
export function lotFolderOf(projectFolder: string, globs: readonly string[], log: string): string {
  const stepsOf = (path: string): string[] => withSlashes(path).split('/');
  const spelled = globs.map((glob) => stepsOf(relative(projectFolder, absolute(projectFolder, glob))));
  const isFixed = (step: string): boolean =>
    spelled.every((steps) => steps.some((other) => pathKey(other) === pathKey(step)));
  return stepsOf(relative(projectFolder, dirname(log)))
    .filter((step) => step !== '' && step !== '..' && !isFixed(step))
    .join('/');
}

export function addressOf(project: Project, path: string, dies: number): LogAddress {
  const test = project.tests[testsOfLog(project, path)[0]];
  return {
    path,
    inProject: withSlashes(relative(project.folder, path)),
    stem: stemOf(basename(path)),
    folder: test && lotFolderOf(project.folder, test.logGlobs, path),
    dies,
  };
}
