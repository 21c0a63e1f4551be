/**
 * An input file, unzipped and, unless it is binary, re-encoded as UTF-8 without a byte-order mark.
 * Readers work on the bytes, because a netlist can be longer than Node's longest string.
 */
export interface SourceFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** Opens a file that `from` includes; gives the reason when it cannot. */
export type OpenInclude = (name: string, from: string) => SourceFile | { readonly failure: string };

export function sourceFromText(path: string, text: string): SourceFile {
  return { path, bytes: new TextEncoder().encode(text) };
}
