/** An outline is plain data in V8's serialisation, with each typed array replaced by its type and place. */
import { Deserializer, Serializer } from 'node:v8';

export interface Snapshot {
  readonly value: unknown;
  /** Reads one of the parts, which are kept apart from the value as few of them are ever wanted. */
  part(index: number): unknown;
}

export interface Outline {
  readonly value: unknown;
  /** The start and length of each part. */
  readonly parts: readonly (readonly [number, number])[];
}

const ALIGNMENT = 8;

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

export const aligned = (bytes: number): number => Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;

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
    private readonly arrays: ArrayBufferLike,
    private readonly arraysStart: number,
  ) {
    super(outline);
  }

  _readHostObject(): ArrayBufferView {
    const Type = ARRAY_TYPES[this.readUint32()];
    const start = this.arraysStart + this.readDouble();
    return new Type(this.arrays as ArrayBuffer, start, this.readUint32());
  }
}

/** The arrays must be stored one after another, each aligned. */
export function writeOutline(content: Outline): { outline: Uint8Array; arrays: readonly Uint8Array[] } {
  const writer = new OutlineWriter();
  writer.writeHeader();
  writer.writeValue(content);
  return { outline: writer.releaseBuffer(), arrays: writer.arrays };
}

/** Its typed arrays are views of `arrays`. */
export function readOutline(outline: Uint8Array, arrays: ArrayBufferLike, arraysStart: number): Outline {
  const reader = new OutlineReader(outline, arrays, arraysStart);
  reader.readHeader();
  return reader.readValue();
}
