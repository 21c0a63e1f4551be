/** STDF's records and field types, in either byte order. */

export const isStdf = (bytes: Uint8Array): boolean =>
  bytes[2] === 0 && bytes[3] === 10 && bytes[0] + bytes[1] === 2 && bytes[0] !== 1;

const HEADER_BYTES = 4;

/** One record's fields, in order. Trailing fields may be left off, and then read as 0 or empty. */
export class Fields {
  /** A field began inside the record and ran past its end. */
  isOverrun = false;
  private at = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly isLittleEndian: boolean,
  ) {}

  get isAtEnd(): boolean {
    return this.at === this.bytes.length;
  }

  /** The rest of the record, to be read without moving on. */
  fork(): Fields {
    return new Fields(this.bytes.subarray(this.at), this.isLittleEndian);
  }

  skip(count: number): void {
    this.take(count, true);
  }

  unsigned(size: number, isOptional = true): number {
    const from = this.take(size, isOptional);
    let value = 0;
    for (let byte = 0; from >= 0 && byte < size; byte++)
      value = value * 256 + this.bytes[from + (this.isLittleEndian ? size - 1 - byte : byte)];
    return value;
  }

  /** Undefined when it is left off, or holds the mark for "none". */
  coordinate(): number | undefined {
    const value = this.isAtEnd ? -32768 : (this.unsigned(2) << 16) >> 16;
    return value === -32768 ? undefined : value;
  }

  /** Cn, or with a length of two bytes, Sn. */
  text(lengthBytes = 1): string {
    const length = this.unsigned(lengthBytes);
    const from = this.take(length, false);
    return from < 0 ? '' : this.bytes.toString('latin1', from, from + length).trim();
  }

  /** Dn: the numbers of the bits that are set. */
  setBits(): number[] {
    const count = this.unsigned(2);
    const from = this.take(Math.ceil(count / 8), false);
    const bits: number[] = [];
    for (let bit = 0; from >= 0 && bit < count; bit++)
      if ((this.bytes[from + (bit >> 3)] >> (bit & 7)) & 1) bits.push(bit);
    return bits;
  }

  numbers(count: number, size: number): number[] {
    this.isOverrun ||= count > 0 && (size === 0 || count * size > this.bytes.length - this.at);
    const numbers: number[] = [];
    while (!this.isOverrun && numbers.length < count) numbers.push(this.unsigned(size, false));
    return numbers;
  }

  texts(count: number): string[] {
    return Array.from({ length: Math.min(count, this.bytes.length - this.at) }, () => this.text());
  }

  /** Where the bytes begin, or -1 when they are not all there. */
  private take(count: number, isOptional: boolean): number {
    const from = this.at;
    this.at = Math.min(from + count, this.bytes.length);
    if (this.at - from === count) return from;
    this.isOverrun ||= !isOptional || from < this.bytes.length;
    return -1;
  }
}

export const isLittleEndianFile = (bytes: Uint8Array): boolean => bytes[0] === 2;

/** Calls `visit` with each record's "type,subtype" and its extent. False when the bytes end inside a record. */
export function forEachRecord(
  data: Uint8Array,
  isLittleEndian: boolean,
  visit: (kind: string, fields: Fields, start: number, end: number) => void,
): boolean {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  let at = 0;
  while (at + HEADER_BYTES <= bytes.length) {
    const end = at + HEADER_BYTES + (isLittleEndian ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at));
    if (end > bytes.length) return false;
    const fields = new Fields(bytes.subarray(at + HEADER_BYTES, end), isLittleEndian);
    visit(`${bytes[at + 2]},${bytes[at + 3]}`, fields, at, end);
    at = end;
  }
  return at === bytes.length;
}
