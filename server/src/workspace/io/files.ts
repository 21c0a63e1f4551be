/** All reading and writing of files: gzip and encodings on the way in, whole-or-nothing on the way out. */
import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  mkdirSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { LIMITS } from '../../formats/limits.ts';
import { whyPacked } from '../../formats/packing.ts';
import { UserError } from '../../formats/problems.ts';
import type { OpenInclude, SourceFile } from '../../formats/source.ts';
import type { Outcome } from '../../protocol/problem.ts';
import { absolute } from './paths.ts';

export { UserError };

const READ_BLOCK = 2 ** 30;
const DIGEST_BLOCK = 2 ** 18;
const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  Z_BUF_ERROR: 'its gzip data is cut off',
  Z_DATA_ERROR: 'its gzip data is corrupt',
  ERR_BUFFER_TOO_LARGE: `it expands to over ${LIMITS.gzipRatio} times its size, or over ${LIMITS.fileBytes / 1e9} GB. If that is right, unzip it first`,
};

export function causeOf(error: unknown): string {
  return CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? (error as Error).message;
}

/** Reading a pipe or a device could wait for ever, and writing would replace it. */
function refuseSpecial(path: string): void {
  const stats = statSync(path);
  if (!stats.isFile()) throw new Error(stats.isDirectory() ? CAUSES.EISDIR : 'it is not an ordinary file');
}

/** The file as it is on disk. Node's own reader stops at 2 GB. */
export function readRaw(path: string, limit: number = LIMITS.fileBytes + 1): Buffer {
  refuseSpecial(path);
  const descriptor = openSync(path, 'r');
  try {
    const { size } = fstatSync(descriptor);
    if (Math.min(size, limit) > LIMITS.fileBytes)
      throw new Error(`it is larger than ${LIMITS.fileBytes / 1e9} GB`);
    return readRange(descriptor, 0, Math.min(size, limit));
  } finally {
    closeSync(descriptor);
  }
}

/** Into a buffer of its own. Shorter if the file ends first. */
export function readRange(descriptor: number, start: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafeSlow(length);
  let at = 0;
  for (let count = 1; at < length && count > 0; at += count)
    count = readSync(descriptor, bytes, at, Math.min(READ_BLOCK, length - at), start + at);
  return bytes.subarray(0, at);
}

/** Each is shorter if the file ends first. */
export function readRanges(path: string, ranges: readonly { start: number; end: number }[]): Buffer[] {
  refuseSpecial(path);
  const descriptor = openSync(path, 'r');
  try {
    return ranges.map(({ start, end }) => readRange(descriptor, start, end - start));
  } finally {
    closeSync(descriptor);
  }
}

/** SHA-256 from `start` to the end of the file, read piece by piece. */
export function hashRange(descriptor: number, start: number): Buffer {
  const hash = createHash('sha256');
  const piece = Buffer.allocUnsafeSlow(DIGEST_BLOCK);
  for (let at = start, count = 1; count > 0; at += count) {
    count = readSync(descriptor, piece, 0, piece.length, at);
    hash.update(piece.subarray(0, count));
  }
  return hash.digest();
}

/** By path. The cache, a report and a volume run all ask for the digest of one netlist. */
const largeDigests = new Map<string, { stamp: string; digest: string }>();
const LARGE_BYTES = 2 ** 25;

/** Of the file as it is on disk. */
export function digestOfFile(path: string): string {
  refuseSpecial(path);
  const descriptor = openSync(path, 'r');
  try {
    const { ino, size, mtimeMs, ctimeMs } = fstatSync(descriptor);
    const stamp = `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
    const known = largeDigests.get(path);
    const digest = known?.stamp === stamp ? known.digest : hashRange(descriptor, 0).toString('hex');
    if (size >= LARGE_BYTES) largeDigests.set(path, { stamp, digest });
    return digest;
  } finally {
    closeSync(descriptor);
  }
}

/** Whoever reads the file reports the cause, and the digest changes once it can be read. */
export function digestIfReadable(path: string): string {
  try {
    return digestOfFile(path);
  } catch {
    return 'unreadable';
  }
}

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

function decoded(bytes: Buffer): Buffer {
  const isLittleEndian =
    (bytes[0] === 0xff && bytes[1] === 0xfe) ||
    (bytes[0] > 8 && bytes[1] === 0 && bytes[2] > 8 && bytes[3] === 0);
  const isBigEndian =
    (bytes[0] === 0xfe && bytes[1] === 0xff) ||
    (bytes[0] === 0 && bytes[1] > 8 && bytes[2] === 0 && bytes[3] > 8);
  if (isLittleEndian || isBigEndian)
    return decoded(Buffer.from(new TextDecoder(isLittleEndian ? 'utf-16le' : 'utf-16be').decode(bytes)));
  if (bytes.subarray(0, 4).includes(0)) return bytes;
  let text = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  if (text.length < 2 ** 28 && !isUtf8(text))
    text = Buffer.from(new TextDecoder('windows-1252').decode(text));
  // Classic Mac line endings, and the end-of-file mark of DOS.
  if (!text.includes('\n')) text = Buffer.from(text.map((byte) => (byte === 13 ? 10 : byte)));
  return text.at(-1) === 0x1a ? text.subarray(0, -1) : text;
}

export interface OpenedFile extends SourceFile {
  /** Neither unzipping nor decoding has moved a byte. */
  readonly isAsStored: boolean;
}

/** With `headBytes`, only the start of the file is read, which is enough to recognise it. */
export function openSource(path: string, headBytes?: number): OpenedFile | { readonly failure: string } {
  try {
    const raw = readRaw(path, headBytes);
    const packed = whyPacked(raw);
    if (packed) return { failure: packed };
    const expansion = Math.max(LIMITS.gzipFreeBytes, LIMITS.gzipRatio * raw.length);
    const maxOutputLength = Math.min(LIMITS.fileBytes, expansion);
    const syncFlush = 2;
    const options = { maxOutputLength, chunkSize: 2 ** 18, ...(headBytes ? { finishFlush: syncFlush } : {}) };
    const bytes = decoded(isGzip(raw) ? gunzipSync(raw, options) : raw);
    return { path, bytes, isAsStored: bytes.buffer === raw.buffer && bytes.byteOffset === raw.byteOffset };
  } catch (error) {
    return { failure: causeOf(error) };
  }
}

export function readSource(path: string): Outcome<SourceFile | undefined> {
  const opened = openSource(path);
  if (!('failure' in opened)) return { value: opened, problems: [] };
  return {
    value: undefined,
    problems: [
      { file: path, line: 1, severity: 'error', message: `Cannot read this file: ${opened.failure}.` },
    ],
  };
}

export const openInclude: OpenInclude = (name, from) => {
  const path = absolute(dirname(from), name);
  return openSource(existsSync(path) || !existsSync(`${path}.gz`) ? path : `${path}.gz`);
};

function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => statSync(path, { throwIfNoEntry: false }));
  return a !== undefined && b !== undefined && a.dev === b.dev && a.ino === b.ino;
}

export function refuseInputs(path: string, inputs: readonly string[]): void {
  const target = resolve(path);
  if (existsSync(target) && inputs.some((input) => isSameFile(input, target)))
    throw new UserError(`${path} is one of the inputs. Choose another output file.`);
}

/** Writes the file whole or not at all, gzipped if its name says so, and never over one of `inputs`. */
export function writeOutput(path: string, data: string | Uint8Array, inputs: readonly string[] = []): void {
  writeInPieces(path, (write) => write(path.endsWith('.gz') ? gzipSync(data) : data), inputs);
}

/** Whole or not at all, for a file that may be too large to hold. One that it replaces keeps its permissions and links. */
export function writeInPieces(
  path: string,
  produce: (write: (piece: string | Uint8Array) => void) => void,
  inputs: readonly string[] = [],
): void {
  const attempt = <T>(step: () => T): T => {
    try {
      return step();
    } catch (error) {
      throw error instanceof UserError ? error : new UserError(`Cannot write ${path}: ${causeOf(error)}.`);
    }
  };
  const isReplaced = existsSync(path);
  const target = isReplaced ? attempt(() => realpathSync(path)) : resolve(path);
  const partial = `${target}.${process.pid}.${Math.random().toString(36).slice(2)}.partial`;
  const descriptor = attempt(() => {
    refuseInputs(path, inputs);
    if (isReplaced) refuseSpecial(target);
    mkdirSync(dirname(target), { recursive: true });
    return openSync(partial, 'w');
  });
  try {
    try {
      if (isReplaced) copyAccess(target, descriptor);
      produce((piece) => attempt(() => writeFileSync(descriptor, piece)));
    } finally {
      attempt(() => closeSync(descriptor));
    }
    attempt(() => renameSync(partial, target));
  } catch (error) {
    rmSync(partial, { force: true });
    throw error;
  }
}

function copyAccess(from: string, to: number): void {
  const { mode, uid, gid } = statSync(from);
  for (const copy of [
    () => fchownSync(to, -1, gid),
    () => fchownSync(to, uid, -1),
    () => fchmodSync(to, mode),
  ]) {
    try {
      copy();
    } catch {
      // Only root may give a file away, and some network drives have no permissions.
    }
  }
}
