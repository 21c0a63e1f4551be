/**
 * Keeps what is slow to build, by the content of its inputs and the version of the code. An entry that is damaged,
 * stale or unreadable is silently built again, and one that cannot be written is done without.
 */
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { threadId } from 'node:worker_threads';
import type { OpenInclude } from '../../formats/source.ts';
import { digestOfFile, openInclude } from '../io/files.ts';
import { readSnapshot, writeSnapshot } from './snapshotFile.ts';

/** Building from less than this takes about as long as starting the command. */
const WORTH_CACHING_BYTES = 1_000_000;
/** Gzip shrinks netlists and patterns about this much. */
const GZIP_FACTOR = 6;
const MAX_CACHE_BYTES = 8e9;

interface Entry<T> {
  readonly value: T;
  /** The files that the inputs included, with their digests. */
  readonly includes: readonly (readonly [string, string])[];
}

export interface CacheKey {
  readonly files: readonly string[];
  /** Everything else that the value depends on, the version of the code included. */
  readonly settings: unknown;
}

/** Takes the bulky and seldom read parts out of a value, so that they stay on disk until they are wanted. */
export interface Deferral<T> {
  split(value: T): { kept: T; parts: readonly unknown[] };
  join(kept: T, part: (index: number) => unknown): T;
}

function cacheFolder(): string | undefined {
  const chosen = process.env.FAULTLINE_CACHE;
  if (chosen) return chosen === 'off' ? undefined : chosen;
  // An empty or relative one would put design data in the current folder.
  const home = [process.env.XDG_CACHE_HOME, process.env.LOCALAPPDATA].find(
    (path) => path && isAbsolute(path),
  );
  return join(home ?? join(homedir(), '.cache'), 'faultline');
}

function unlessItFails<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export class Cache {
  /** What the builds so far have included, whether they ran or were stored. */
  readonly included = new Set<string>();
  private readonly digests = new Map<string, string>();

  /** `build` must read includes through the function that it is given, so that a change to one is noticed. */
  get<T>({ files, settings }: CacheKey, build: (open: OpenInclude) => T, deferral?: Deferral<T>): T {
    const folder = cacheFolder();
    const size = unlessItFails(() =>
      files.reduce((sum, file) => sum + statSync(file).size * (file.endsWith('.gz') ? GZIP_FACTOR : 1), 0),
    );
    const key =
      folder && (size ?? 0) >= WORTH_CACHING_BYTES
        ? unlessItFails(() => this.keyOf(files, settings))
        : undefined;
    const included: string[] = [];
    const open: OpenInclude = (name, from) => {
      const opened = openInclude(name, from);
      included.push('failure' in opened ? '' : opened.path);
      if (!('failure' in opened)) this.included.add(opened.path);
      return opened;
    };
    if (!folder || !key) return build(open);

    const path = join(folder, `${key}.cache`);
    const stored = unlessItFails(() => read(path, deferral));
    for (const [file] of stored?.includes ?? []) this.included.add(file);
    if (stored) return stored.value;
    const stamps = (): string | undefined =>
      unlessItFails(() => files.map((file) => statSync(file).mtimeMs).join());
    const before = stamps();
    const value = build(open);
    // An include that is missing has no digest, so the entry is not written.
    if (stamps() === before)
      unlessItFails(() =>
        write(
          folder,
          path,
          { value, includes: included.map((file) => [file, digestOfFile(file)]) },
          deferral,
        ),
      );
    return value;
  }

  private keyOf(files: readonly string[], settings: unknown): string {
    for (const file of files) if (!this.digests.has(file)) this.digests.set(file, digestOfFile(file));
    const parts = [process.versions.v8, settings, files.map((file) => [file, this.digests.get(file)])];
    return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
  }
}

function read<T>(path: string, deferral?: Deferral<T>): Entry<T> | undefined {
  const snapshot = readSnapshot(path);
  if (!snapshot) return undefined;
  const { value, includes } = snapshot.value as Entry<T>;
  unlessItFails(() => utimesSync(path, new Date(), new Date()));
  if (includes.some(([file, digest]) => digestOfFile(file) !== digest)) return undefined;
  return { value: deferral ? deferral.join(value, snapshot.part) : value, includes };
}

function write<T>(folder: string, path: string, { value, includes }: Entry<T>, deferral?: Deferral<T>): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const partial = `${path}.${process.pid}-${threadId}.cache`;
  const { kept, parts } = deferral?.split(value) ?? { kept: value, parts: [] };
  writeSnapshot(partial, { value: kept, includes } satisfies Entry<T>, parts);
  renameSync(partial, path);
  evictOldest(folder);
}

function evictOldest(folder: string): void {
  const entries = readdirSync(folder)
    .filter((name) => /^[\da-f]{64}\..*cache$/.test(name))
    .map((name) => ({ path: join(folder, name), ...statSync(join(folder, name)) }));
  let total = 0;
  for (const { path, size } of entries.sort((a, b) => b.mtimeMs - a.mtimeMs)) {
    total += size;
    if (total > MAX_CACHE_BYTES) rmSync(path, { force: true });
  }
}
