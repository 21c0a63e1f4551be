/** Notices changed files by asking for their status, which, unlike a watcher, also works on network drives. */
import { type Stats, statSync } from 'node:fs';
import { stat } from 'node:fs/promises';

/** By path: what the file was like when it was read. */
export type Stamps = Map<string, string>;

const describe = (stats: Stats | undefined): string =>
  `${stats?.ino} ${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`;

function stampOf(path: string): string {
  try {
    return describe(statSync(path));
  } catch {
    return describe(undefined);
  }
}

export const stampsOf = (paths: readonly string[]): Stamps =>
  new Map(paths.map((path) => [path, stampOf(path)]));

export async function hasChanged(stamps: Stamps): Promise<boolean> {
  for (const [path, stamp] of stamps) {
    if (describe(await stat(path).catch(() => undefined)) !== stamp) return true;
  }
  return false;
}
