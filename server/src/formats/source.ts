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

export function textOf(bytes: Uint8Array, from = 0, to = bytes.length): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('utf8', from, to);
}

/** Enough of the file to recognise it by. */
export const headOf = ({ bytes }: SourceFile): string => textOf(bytes, 0, Math.min(bytes.length, 65_536));

const NEWLINE = 10;

/** Visits each line, without its ending, numbered from 1. Only one line is a string at a time. */
export function forEachLine({ bytes }: SourceFile, visit: (text: string, line: number) => void): void {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let from = 0, line = 1; from < bytes.length; line++) {
    const newline = buffer.indexOf(NEWLINE, from);
    const to = newline < 0 ? bytes.length : newline;
    visit(buffer.toString('utf8', from, Math.min(to, from + 2 ** 28)).trimEnd(), line);
    from = to + 1;
  }
}
