/** Inputs that take minutes to make are kept in .cache/speed. Delete that folder after changing how they are made. */
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const keptPath = (name: string): string =>
  fileURLToPath(new URL(`../../.cache/speed/${name}`, import.meta.url));

/** Returns the folder. `fill` is given another one beside it, so that an interrupted run leaves nothing half made. */
export function keptFolder(name: string, fill: (folder: string) => void): string {
  const folder = keptPath(name);
  if (existsSync(folder)) return folder;
  console.error(`Making ${name}, which is kept for later runs.`);
  const partial = `${folder}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { recursive: true });
  fill(partial);
  renameSync(partial, folder);
  return folder;
}
