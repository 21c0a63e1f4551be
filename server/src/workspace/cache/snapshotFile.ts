/**
 * Plain data in a file, to be read back by this version of Node. Typed arrays are nearly all of it, so they are
 * written as they lie in memory and read back as views of the file's bytes, without a copy.
 *
 * Layout: a digest of the rest; the parts that are read on demand; the outline; its arrays; then where the outline
 * starts, and its length. Each is aligned.
 */
import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, writeSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { hashRange, readRange } from '../io/files.ts';
import { aligned, type Outline, readOutline, type Snapshot, writeOutline } from './outline.ts';

const DIGEST_BYTES = 32;
const TRAILER_BYTES = 16;
const BLOCK = 2 ** 22;

export function writeSnapshot(path: string, value: unknown, parts: readonly unknown[]): void {
  const hash = createHash('sha256');
  const descriptor = openSync(path, 'w', 0o600);
  try {
    let position = DIGEST_BYTES;
    for (const block of inBlocks(sectionsOf(value, parts))) {
      hash.update(block);
      position += writeSync(descriptor, block, 0, block.length, position);
    }
    writeSync(descriptor, hash.digest(), 0, DIGEST_BYTES, 0);
  } finally {
    closeSync(descriptor);
  }
}

function* sectionsOf(value: unknown, parts: readonly unknown[]): Generator<Uint8Array> {
  const places: [number, number][] = [];
  let position = DIGEST_BYTES;
  for (const part of parts) {
    const bytes = serialize(part);
    places.push([position, bytes.length]);
    position += aligned(bytes.length);
    yield bytes;
  }
  const { outline, arrays } = writeOutline({ value, parts: places });
  yield outline;
  yield* arrays;
  yield new Uint8Array(Float64Array.of(position, outline.length).buffer);
}

/** The sections, each padded to the alignment. A block is valid until the next is asked for. */
function* inBlocks(sections: Iterable<Uint8Array>): Generator<Uint8Array> {
  const block = new Uint8Array(BLOCK);
  let used = 0;
  for (const section of sections) {
    for (let from = 0; from < section.length; ) {
      const piece = section.subarray(from, from + BLOCK - used);
      block.set(piece, used);
      block.fill(0, used + piece.length, aligned(used + piece.length));
      from += piece.length;
      used = aligned(used + piece.length);
      if (used < BLOCK) continue;
      yield block;
      used = 0;
    }
  }
  yield block.subarray(0, used);
}

const openFiles = new FinalizationRegistry(closeSync);

/** Undefined when the file is damaged. If it has parts, it stays open for them. */
export function readSnapshot(path: string): Snapshot | undefined {
  const file = { descriptor: openSync(path, 'r') };
  let outline: Outline | undefined;
  try {
    outline = readIfWhole(file.descriptor);
  } finally {
    if (outline?.parts.length) openFiles.register(file, file.descriptor);
    else closeSync(file.descriptor);
  }
  if (!outline) return undefined;
  const { value, parts } = outline;
  return { value, part: (index) => deserialize(readRange(file.descriptor, ...parts[index])) };
}

function readIfWhole(descriptor: number): Outline | undefined {
  const { size } = fstatSync(descriptor);
  const digest = hashRange(descriptor, DIGEST_BYTES);
  if (!digest.equals(readRange(descriptor, 0, DIGEST_BYTES))) return undefined;
  const [start, length] = new Float64Array(readRange(descriptor, size - TRAILER_BYTES, TRAILER_BYTES).buffer);
  const bytes = readRange(descriptor, start, size - start);
  return readOutline(bytes.subarray(0, length), bytes.buffer, bytes.byteOffset + aligned(length));
}
