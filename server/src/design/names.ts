/** Many names in two flat arrays, so that a million of them load, clone and cache quickly. */
export interface Names {
  /** UTF-8. Name i runs from start[i] up to start[i + 1]. */
  readonly bytes: Uint8Array;
  readonly start: Uint32Array;
}

const decoder = new TextDecoder();

export function nameAt(names: Names, index: number): string {
  return decoder.decode(names.bytes.subarray(names.start[index], names.start[index + 1]));
}
