/**
 * A dictionary on disk: a line with the format's name and version, a line of JSON, then for each pattern its listed
 * responses (32 bits each, little-endian) and its codes, and last the SHA-256 of all that.
 */
import { createHash } from 'node:crypto';
import { codeWidth, type Dictionary, type DictionaryEntry, type DictionaryHeader } from './dictionary.ts';

const FORMAT = 'faultline-dictionary';
const VERSION = 1;
const DIGEST_BYTES = 32;

interface StoredHeader extends DictionaryHeader {
  /** By pattern: how many responses it lists. */
  readonly listed: readonly number[];
}

const digestOf = (bytes: Uint8Array): Buffer => createHash('sha256').update(bytes).digest();

export function encodeDictionary({ entries, ...header }: Dictionary): Uint8Array {
  const stored: StoredHeader = { ...header, listed: entries.map(({ listed }) => listed.length) };
  const body = Buffer.concat([
    Buffer.from(`${FORMAT} ${VERSION}\n${JSON.stringify(stored)}\n`),
    ...entries.flatMap(({ listed, codes }) => [new Uint8Array(listed.buffer), codes]),
  ]);
  return Buffer.concat([body, digestOf(body)]);
}

export function decodeDictionary(bytes: Buffer): Dictionary | { readonly failure: string } {
  const headerStart = bytes.indexOf('\n') + 1;
  const [format, version] = bytes.toString('latin1', 0, Math.min(headerStart, 64)).trim().split(' ');
  if (format !== FORMAT) return { failure: 'it is not a Faultline dictionary' };
  if (Number(version) !== VERSION)
    return { failure: `it has format version ${version}, and this Faultline reads version ${VERSION}` };
  if (!digestOf(bytes.subarray(0, -DIGEST_BYTES)).equals(bytes.subarray(-DIGEST_BYTES)))
    return { failure: 'it is damaged or cut off' };
  let at = bytes.indexOf('\n', headerStart) + 1;
  const { listed, ...header }: StoredHeader = JSON.parse(bytes.toString('utf8', headerStart, at));
  const take = (length: number): Uint8Array<ArrayBuffer> => {
    at += length;
    return Uint8Array.from(bytes.subarray(at - length, at));
  };
  const entries = listed.map(
    (count): DictionaryEntry => ({
      listed: new Int32Array(take(4 * count).buffer),
      codes: take(Math.ceil((header.faults * codeWidth(count)) / 8)),
    }),
  );
  return { ...header, entries };
}
