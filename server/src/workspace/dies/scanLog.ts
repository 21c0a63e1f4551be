/** Finds where each die lies in a log file, and reads one of them back without the rest. */
import { createHash } from 'node:crypto';
import type { LoggedDie } from '../../formats/logs/failLog.ts';
import { type LogPart, type Slice, slicesOf } from '../../formats/logs/logParts.ts';
import { type LogLayout, readPart, splitLog } from '../../formats/logs/splitLog.ts';
import { ProblemList } from '../../formats/problems.ts';
import type { SourceFile } from '../../formats/source.ts';
import type { Problem } from '../../protocol/problem.ts';
import { causeOf, openSource, readRanges, UserError } from '../io/files.ts';

export interface ScannedPart extends LogPart {
  /** Of its bytes. */
  readonly digest: string;
}

/** What a reader needs of the file, besides the part. */
export interface LogFile {
  readonly path: string;
  readonly layout: LogLayout;
  /** Spans count in the bytes as they lie on disk. Otherwise the file must be unzipped or decoded whole. */
  readonly isAsStored: boolean;
  /** The text that stands for the file, such as an editor's. */
  readonly text?: Uint8Array;
}

/** Plain JSON, for a file on disk. */
export interface LogScan {
  readonly file: LogFile;
  /** None if the file cannot be read. */
  readonly parts: readonly ScannedPart[];
  /** Those of the whole file. */
  readonly problems: readonly Problem[];
}

/** A log was readable when it was scanned, and is not now. Another try may succeed. */
export class LogUnavailable extends UserError {}

function digestOf(slices: readonly SourceFile[]): string {
  const hash = createHash('sha256');
  for (const { bytes } of slices) hash.update(bytes);
  return hash.digest('base64url').slice(0, 22);
}

/** `text` is read in place of the file. */
export function scanLog(path: string, text?: Uint8Array): LogScan {
  const problems = new ProblemList();
  const source = text ? { path, bytes: text, isAsStored: false } : openSource(path);
  if ('failure' in source) {
    problems.report('error', { file: path, line: 1 }, `Cannot read this file: ${source.failure}.`);
    return { file: { path, layout: {}, isAsStored: false }, parts: [], problems: problems.list() };
  }
  const { layout, parts } = splitLog(source, problems);
  return {
    file: { path, layout, isAsStored: source.isAsStored, text },
    parts: parts.map((part) => ({ ...part, digest: digestOf(slicesOf(source, part.spans)) })),
    problems: problems.list(),
  };
}

/** The dies of a zipped file come in a row, each with those of its other tests, so the last few files are kept. */
const decodedFiles = new Map<string, SourceFile>();
const DECODED_FILES_KEPT = 8;

function decodeAnew(path: string): SourceFile {
  const source = openSource(path);
  if ('failure' in source) throw new LogUnavailable(`cannot read ${path}: ${source.failure}`);
  decodedFiles.delete(path);
  decodedFiles.set(path, source);
  for (const oldest of [...decodedFiles.keys()].slice(0, -DECODED_FILES_KEPT)) decodedFiles.delete(oldest);
  return source;
}

function readSlices({ path, isAsStored, text }: LogFile, { spans, digest }: ScannedPart): Slice[] {
  if (text) return slicesOf({ path, bytes: text }, spans);
  const kept = decodedFiles.get(path);
  const old = kept && slicesOf(kept, spans);
  if (old && digestOf(old) === digest) return old;
  const slices = isAsStored ? storedSlices(path, spans) : slicesOf(decodeAnew(path), spans);
  if (digestOf(slices) !== digest) throw new LogUnavailable(`${path} changed while it was being read`);
  return slices;
}

function storedSlices(path: string, spans: LogPart['spans']): Slice[] {
  try {
    return readRanges(path, spans).map((bytes, index) => ({ ...spans[index], path, bytes }));
  } catch (error) {
    throw new LogUnavailable(`cannot read ${path}: ${causeOf(error)}`);
  }
}

/** Throws LogUnavailable. */
export const readScannedPart = (file: LogFile, part: ScannedPart, place: number): LoggedDie =>
  readPart(file.layout, part, place, readSlices(file, part));
