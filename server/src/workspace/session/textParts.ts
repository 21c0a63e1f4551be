/** Gzipped, binary and oversized files as text, in parts that an editor can handle. */
import { statSync } from 'node:fs';

import { textOfLog } from '../../formats/logs/readLog.ts';
import { textOf } from '../../formats/source.ts';
import { isGzip, openSource, readRaw } from '../io/files.ts';

/** VS Code turns off highlighting and lenses beyond 300,000 lines or 20 MB. */
export const LINES_PER_PART = 200_000;
const LARGEST_PLAIN_BYTES = 8 * 2 ** 20;
const LARGEST_PART_BYTES = 200 * 2 ** 20;
const NEWLINE = 10;

export interface TextPart {
  readonly text: string;
  readonly isLast: boolean;
}

/** Whether the editor cannot do justice to the file as it lies on disk. */
export function needsTextView(path: string): boolean {
  try {
    const start = readRaw(path, 4);
    // STDF opens with a two-byte record of type 0, subtype 10.
    const isStdf = start[0] + start[1] === 2 && start[2] === 0 && start[3] === 10;
    return isGzip(start) || isStdf || statSync(path).size > LARGEST_PLAIN_BYTES;
  } catch {
    return false;
  }
}

/** Parts count from 0. */
export function readTextPart({ file, part }: { file: string; part: number }): TextPart {
  const source = openSource(file);
  if ('failure' in source) throw new Error(`Cannot read ${file}: ${source.failure}.`);
  const { buffer, byteOffset, length } = textOfLog(source).bytes;
  const bytes = Buffer.from(buffer, byteOffset, length);
  const skip = (from: number, lines: number): number => {
    let at = from;
    for (let line = 0; line < lines && at < length; line++) at = bytes.indexOf(NEWLINE, at) + 1 || length;
    return at;
  };
  const start = skip(0, part * LINES_PER_PART);
  const end = skip(start, LINES_PER_PART);
  const isCut = end - start > LARGEST_PART_BYTES;
  const text = textOf(bytes, start, Math.min(end, start + LARGEST_PART_BYTES));
  return {
    text: isCut ? `${text}\n[The rest of this part is too large to show.]` : text,
    isLast: end === length,
  };
}
