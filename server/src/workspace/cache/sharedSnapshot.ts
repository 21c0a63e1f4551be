/** Plain data in memory that threads share. Each reads its typed arrays where they lie, and must not write to them. */
import { deserialize, serialize } from 'node:v8';
import { aligned, readOutline, type Snapshot, writeOutline } from './outline.ts';

/** Sending it to a thread copies nothing. */
export interface SharedSnapshot {
  readonly outline: Uint8Array;
  readonly arrays: SharedArrayBuffer;
  readonly parts: SharedArrayBuffer;
}

function pack(sections: readonly Uint8Array[]): { buffer: SharedArrayBuffer; places: [number, number][] } {
  const buffer = new SharedArrayBuffer(sections.reduce((sum, { length }) => sum + aligned(length), 0));
  let end = 0;
  const places = sections.map((section): [number, number] => {
    const start = end;
    new Uint8Array(buffer, start, section.length).set(section);
    end += aligned(section.length);
    return [start, section.length];
  });
  return { buffer, places };
}

export function shareSnapshot(value: unknown, parts: readonly unknown[]): SharedSnapshot {
  const packed = pack(parts.map((part) => serialize(part)));
  const { outline, arrays } = writeOutline({ value, parts: packed.places });
  return {
    outline: new Uint8Array(pack([outline]).buffer, 0, outline.length),
    arrays: pack(arrays).buffer,
    parts: packed.buffer,
  };
}

export function openSharedSnapshot(shared: SharedSnapshot): Snapshot {
  const { value, parts } = readOutline(shared.outline, shared.arrays, 0);
  return { value, part: (index) => deserialize(new Uint8Array(shared.parts, ...parts[index])) };
}
