/** One spelling for each path, and the files that a path, folder or glob stands for. */

import { statSync } from 'node:fs';
import nativePath, { type PlatformPath } from 'node:path';
import picomatch from 'picomatch';
import { globSync } from 'tinyglobby';
import { inNaturalOrder } from '../../formats/naturalOrder.ts';

export interface GlobParts {
  /** Absolute: the folder above the first wildcard. */
  readonly base: string;
  /** From there, with `/` between folders. Empty when there is no wildcard. */
  readonly pattern: string;
}

/** The rules of one platform, so that those of Windows can be tested anywhere. */
export function pathRules(platform: PlatformPath) {
  const isWindows = platform.sep === '\\';

  /** Absolute, with the platform's separators and a lower-case drive letter, as VS Code spells it. */
  const absolute = (...parts: string[]): string =>
    platform.resolve(...parts).replace(/^[A-Z]:/, (drive) => drive.toLowerCase());

  /** Equal for two spellings of one path. */
  const pathKey = (path: string): string => (isWindows ? absolute(path).toLowerCase() : absolute(path));

  const withSlashes = (path: string): string => (isWindows ? path.replaceAll('\\', '/') : path);

  function isInside(folder: string, path: string): boolean {
    const way = platform.relative(folder, path);
    return way.split(platform.sep)[0] !== '..' && !platform.isAbsolute(way);
  }

  /** A Windows shell expands no glob, and writes one with backslashes. */
  function splitGlob(folder: string, glob: string): GlobParts {
    const steps = withSlashes(glob).split('/');
    // Brackets alone make no wildcard of a folder, such as "Program Files (x86)", that is there by that name.
    const isFolder = (count: number): boolean => isThere(absolute(folder, steps.slice(0, count).join('/')));
    const first = steps.findIndex(
      (step, at) => step.includes('*') || (/[?[{(!\\]/.test(step) && !isFolder(at + 1)),
    );
    if (first < 0) return { base: absolute(folder, glob), pattern: '' };
    const fixed = steps.slice(0, first).map((step) => `${step}/`);
    return { base: absolute(folder, fixed.join('')), pattern: steps.slice(first).join('/') };
  }

  /** By pattern. A lot asks the same few of every log. */
  const matchers = new Map<string, (path: string) => boolean>();

  /** Whether the glob stands for this file, which need not exist yet. */
  function globNames(folder: string, glob: string, path: string): boolean {
    const literal = pathKey(absolute(folder, glob));
    if (literal === pathKey(path) || literal === pathKey(platform.dirname(path))) return true;
    const { base, pattern } = splitGlob(folder, glob);
    if (pattern === '' || !isInside(base, path)) return false;
    const matches = matchers.get(pattern) ?? picomatch(pattern, { nocase: isWindows });
    matchers.set(pattern, matches);
    return matches(withSlashes(platform.relative(base, path)));
  }

  return { absolute, pathKey, withSlashes, isInside, splitGlob, globNames };
}

export const { absolute, pathKey, withSlashes, isInside, splitGlob, globNames } = pathRules(nativePath);

/** Relative to the current folder, where that is shorter. */
export function shortPath(path: string): string {
  const near = nativePath.isAbsolute(path) ? nativePath.relative(process.cwd(), path) : path;
  return near.length < path.length ? near : path;
}

function isThere(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

/** A file, the files directly in a folder, or those that match a glob. */
export function expand(folder: string, glob: string): string[] {
  const literal = absolute(folder, glob);
  const isLiteral = isThere(literal);
  if (isLiteral && !statSync(literal).isDirectory()) return [literal];
  const { base, pattern } = isLiteral ? { base: literal, pattern: '*' } : splitGlob(folder, glob);
  if (pattern === '') return [];
  const found = globSync(pattern, { cwd: base, caseSensitiveMatch: nativePath.sep === '/' });
  return found.map((path) => absolute(base, path)).sort(inNaturalOrder);
}
