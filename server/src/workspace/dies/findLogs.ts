/** The logs that a user's paths, folders and globs stand for. */
import { readdirSync, statSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import { UserError } from '../io/files.ts';
import { absolute, expand, pathKey } from '../io/paths.ts';

export interface FoundLogs {
  /** A file keeps the name that it was given, even if it is not there, so that it is reported in its turn. */
  readonly logs: string[];
  /** The given folders that have folders of their own, which are not searched. */
  readonly nested: string[];
}

/** Throws a UserError for a folder or glob that gives nothing. */
export function findLogs(given: readonly string[], folder = process.cwd()): FoundLogs {
  const nested: string[] = [];
  const logs = given.flatMap((written) => {
    const literal = absolute(folder, written);
    const found = expand(folder, written);
    if (found.length === 1 && pathKey(found[0]) === pathKey(literal)) return [written];
    const isFolder = statSync(literal, { throwIfNoEntry: false })?.isDirectory();
    const hasFolders =
      isFolder && readdirSync(literal, { withFileTypes: true }).some((entry) => entry.isDirectory());
    if (hasFolders) nested.push(written);
    if (found.length > 0) return found.map((path) => (isAbsolute(written) ? path : relative(folder, path)));
    if (hasFolders)
      throw new UserError(`${written} holds only folders. To search them, give "${written}/**".`);
    if (isFolder || /[*?]/.test(written))
      throw new UserError(`There is no log ${isFolder ? 'in ' : ''}${written}.`);
    return [written];
  });
  return { logs, nested };
}
