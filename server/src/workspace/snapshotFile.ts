/**
 * Plain data in a file, to be read back by this version of Node. Typed arrays are nearly all of it, so they are
 * written as they lie in memory and read back as views of the file's bytes, without a copy.
 *
 * Layout: the digest of all that follows; the length of the outline; the outline, which is the value in V8's
 * serialisation with each typed array replaced by its type and place; then the arrays, each aligned.
 */
import { createHash } from 'node:crypto';
import { closeSync, openSync, writeSync } from 'node:fs';
import { Deserializer, Serializer } from 'node:v8';
import { readRaw } from './files.ts';

const DIGEST_BYTES = 32;
const HEADER_BYTES = DIGEST_BYTES + 8;
const ALIGNMENT = 8;
const BLOCK = 2 ** 22;

const ARRAY_TYPES = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
];

const aligned = (bytes: number): number => Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;

/** Node documents this switch, but its types leave it out. */
interface HostViews {
  _setTreatArrayBufferViewsAsHostObjects(flag: boolean): void;
}

class OutlineWriter extends Serializer {
  readonly arrays: Uint8Array[] = [];
  private end = 0;

  constructor() {
    super();
    (this as unknown as HostViews)._setTreatArrayBufferViewsAsHostObjects(true);
  }

  _writeHostObject(array: Uint8Array): void {
    const type = ARRAY_TYPES.findIndex((candidate) => array instanceof candidate);
    if (type < 0) throw new Error(`A ${array.constructor.name} cannot be stored.`);
    this.writeUint32(type);
    this.writeDouble(this.end);
    this.writeUint32(array.length);
    this.arrays.push(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    this.end += aligned(array.byteLength);
  }
}

class OutlineReader extends Deserializer {
  constructor(
    outline: Uint8Array,
    private readonly arrays: Uint8Array,
  ) {
    super(outline);
  }

  _readHostObject(): ArrayBufferView {
    const Type = ARRAY_TYPES[this.readUint32()];
    const start = this.arrays.byteOffset + this.readDouble();
    return new Type(this.arrays.buffer as ArrayBuffer, start, this.readUint32());
  }
}

export function writeSnapshot(path: string, value: unknown): void {
  const writer = new OutlineWriter();
  writer.writeHeader();
  writer.writeValue(value);
  const outline = writer.releaseBuffer();
  const length = new Uint8Array(Float64Array.of(outline.length).buffer);

  const hash = createHash('sha256');
  const descriptor = openSync(path, 'w', 0o600);
  try {
    let position = DIGEST_BYTES;
    for (const block of inBlocks([length, outline, ...writer.arrays])) {
      hash.update(block);
      position += writeSync(descriptor, block, 0, block.length, position);
    }
    writeSync(descriptor, hash.digest(), 0, DIGEST_BYTES, 0);
  } finally {
    closeSync(descriptor);
  }
}

/** The parts, each padded to the alignment. A block is valid until the next is asked for. */
function* inBlocks(parts: readonly Uint8Array[]): Generator<Uint8Array> {
  const block = new Uint8Array(BLOCK);
  let used = 0;
  for (const part of parts) {
    for (let from = 0; from < part.length; ) {
      const piece = part.subarray(from, from + BLOCK - used);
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

/** Undefined when the file is damaged. */
export function readSnapshot(path: string): unknown {
  const bytes = readRaw(path);
  const hash = createHash('sha256');
  for (let from = DIGEST_BYTES; from < bytes.length; from += BLOCK)
    hash.update(bytes.subarray(from, from + BLOCK));
  if (!hash.digest().equals(bytes.subarray(0, DIGEST_BYTES))) return undefined;
  const [length] = new Float64Array(bytes.buffer, bytes.byteOffset + DIGEST_BYTES, 1);
  const reader = new OutlineReader(
    bytes.subarray(HEADER_BYTES, HEADER_BYTES + length),
    bytes.subarray(HEADER_BYTES + aligned(length)),
  );
  reader.readHeader();
  return reader.readValue();
}
