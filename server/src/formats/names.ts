import { IntList } from './intList.ts';

/** Many names in two flat arrays, so that a million of them load, clone and cache quickly. */
export interface Names {
  /** UTF-8. Name i runs from start[i] up to start[i + 1]. */
  readonly bytes: Uint8Array;
  readonly start: Int32Array;
}

const decoder = new TextDecoder();
const encoder = new TextEncoder();

export function nameAt(names: Names, index: number): string {
  return decoder.decode(names.bytes.subarray(names.start[index], names.start[index + 1]));
}

/** Writes names piece by piece. */
export class NamesBuilder {
  bytes = new Uint8Array(1024);
  protected readonly starts = new IntList();
  private end = 0;

  constructor() {
    this.starts.push(0);
  }

  get start(): Int32Array {
    return this.starts.data;
  }

  get count(): number {
    return this.starts.length - 1;
  }

  append(source: Uint8Array, from = 0, to = source.length): void {
    if (this.end + to - from > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.end + to - from));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    for (let at = from; at < to; at++) this.bytes[this.end++] = source[at];
  }

  appendText(text: string): void {
    this.append(encoder.encode(text));
  }

  /** Ends the name being written, and returns its index. */
  finish(): number {
    return this.starts.push(this.end) - 1;
  }

  build(): Names {
    return { bytes: this.bytes.slice(0, this.end), start: this.starts.toArray() };
  }
}

function hashOf(bytes: Uint8Array, from: number, to: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = from; at < to; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash ^ (hash >>> 15);
}

/** Finds names by their text. Of equal names, the first is found. */
export class NameIndex {
  /** Open addressing. An entry is an index plus 1, then its hash, which saves fetching names that cannot match. */
  private slots = new Int32Array(2048);
  private size = 0;

  constructor(
    private readonly names: Names,
    count = 0,
  ) {
    this.reserve(count);
    for (let index = 0; index < count; index++) this.addNext();
  }

  /** The name's index, or -1. */
  find(text: string): number {
    const bytes = encoder.encode(text);
    return this.findBytes(bytes, 0, bytes.length);
  }

  findBytes(source: Uint8Array, from: number, to: number): number {
    const { slots } = this;
    const { bytes, start } = this.names;
    const hash = hashOf(source, from, to);
    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; slots[slot] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot + 1] !== hash) continue;
      const index = slots[slot] - 1;
      const offset = start[index] - from;
      if (start[index + 1] - offset !== to) continue;
      let at = from;
      while (at < to && bytes[offset + at] === source[at]) at++;
      if (at === to) return index;
    }
    return -1;
  }

  /** Indexes the first name that is not yet indexed. */
  addNext(): void {
    const { bytes, start } = this.names;
    this.reserve(++this.size);
    this.place(this.size, hashOf(bytes, start[this.size - 1], start[this.size]));
  }

  /** Keeps the table at most half full. */
  private reserve(count: number): void {
    const old = this.slots;
    if (4 * count <= old.length) return;
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(4 * count)));
    for (let slot = 0; slot < old.length; slot += 2)
      if (old[slot] !== 0) this.place(old[slot], old[slot + 1]);
  }

  private place(entry: number, hash: number): void {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    while (slots[slot] !== 0) slot = (slot + 2) & mask;
    slots[slot] = entry;
    slots[slot + 1] = hash;
  }
}

/** Gives each distinct name one id. */
export class Interner extends NamesBuilder {
  private readonly index = new NameIndex(this);

  intern(source: Uint8Array, from: number, to: number): number {
    const known = this.index.findBytes(source, from, to);
    if (known >= 0) return known;
    this.append(source, from, to);
    const id = this.finish();
    this.index.addNext();
    return id;
  }

  id(text: string): number {
    const bytes = encoder.encode(text);
    return this.intern(bytes, 0, bytes.length);
  }

  text(id: number): string {
    return nameAt(this, id);
  }
}
