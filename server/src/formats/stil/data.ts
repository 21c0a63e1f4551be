/** Vector data: blanks, `\r` repeats, `\h` and `\d` numbers, `\w`, and the `\m` and `\j` marks. */
import { LIMITS } from '../limits.ts';
import { InputError, quoted } from '../problems.ts';
import { byteClass } from '../scanner.ts';
import { textOf } from '../source.ts';
import type { Assignment, SignalAttributes } from './syntax.ts';

export interface VectorData {
  readonly characters: Uint8Array;
  /** The characters go through the signals' WFCMap, alone or joined with what the signal already has. */
  readonly mapping?: 'translate' | 'join';
}

export interface NumberFormat extends Pick<SignalAttributes, 'base' | 'alignment'> {
  /** How many characters a number stands for: the group's signals, or the chain's cells. */
  readonly width: number;
}

const PLAIN = byteClass(/[\w#%]/);
const SPACE = 32;
const HEX_BITS = 4;

/** The data without its blanks, if that is all that it needs. Nearly all of a large file takes this path. */
function plainCharacters(data: Uint8Array): Uint8Array | undefined {
  let at = 0;
  while (at < data.length && PLAIN[data[at]]) at++;
  if (at === data.length) return data;
  const characters = new Uint8Array(data);
  let length = at;
  for (; at < data.length; at++) {
    if (PLAIN[data[at]]) characters[length++] = data[at];
    else if (data[at] > SPACE) return undefined;
  }
  return characters.subarray(0, length);
}

export function decodeData(assignment: Assignment, format: NumberFormat): VectorData {
  const { data } = assignment;
  const { base } = format;
  const plain = base ? undefined : plainCharacters(data);
  if (plain) return { characters: plain };

  const fail = (cause: string): never => {
    throw new InputError(assignment, `This vector data ${cause}.`);
  };
  if (data.length > LIMITS.dataCharacters) fail(`is over ${LIMITS.dataCharacters} characters long`);
  const text = textOf(data).replace(/\/\/.*|\/\*[\s\S]*?(\*\/|$)/g, ' ');
  const parts: string[] = [];
  let length = 0;
  let repeat = 1;
  let isNumber = false;
  let numeric = base;
  let mapping: VectorData['mapping'];
  for (const [token, count, radix, listed] of text.matchAll(
    /\\r\s*(\d+)|\\([hd])(\w*)\s|\\[wmj]|[^\s\\]+|\\.?/g,
  )) {
    if (count !== undefined) repeat *= Number(count);
    else if (radix)
      numeric = {
        radix: radix as 'h' | 'd',
        characters: listed || (base?.characters ?? fail(`uses \\${radix} without characters or a Base`)),
      };
    else if (token === '\\w') numeric = undefined;
    else if (token === '\\m' || token === '\\j') mapping = token === '\\m' ? 'translate' : 'join';
    else {
      if (!/^[\w#%]+$/.test(token))
        fail(`holds ${quoted(token)}, which is not waveform characters. Is a ";" missing?`);
      isNumber = numeric !== undefined && !/[#%]/.test(token);
      const characters =
        isNumber && numeric
          ? (digitsOf(token, numeric, format.width) ?? fail(`holds ${quoted(token)}, which is not a number`))
          : token;
      length += characters.length * repeat;
      if (!(length <= LIMITS.dataCharacters)) fail(`expands to over ${LIMITS.dataCharacters} characters`);
      parts.push(characters.repeat(repeat));
      repeat = 1;
    }
  }
  let characters = parts.join('');
  const spare = characters.length - format.width;
  if (isNumber && numeric?.radix === 'h' && spare > 0 && spare < HEX_BITS) {
    const from = format.alignment === 'lsb' ? spare : 0;
    const dropped = characters.slice(0, from) + characters.slice(from + format.width);
    if (dropped !== numeric.characters[0].repeat(spare))
      fail(`has more than ${format.width} bits set. Check the group's Alignment, which is MSB unless stated`);
    characters = characters.slice(from, from + format.width);
  }
  return { characters: Buffer.from(characters, 'latin1'), mapping };
}

function digitsOf(
  token: string,
  { radix, characters }: NonNullable<SignalAttributes['base']>,
  width: number,
): string | undefined {
  if (
    !(radix === 'h' ? /^[\da-f]+$/i : /^\d{1,1000}$/).test(token) ||
    characters.length < 2 ||
    characters.length > 32
  )
    return undefined;
  const digits = BigInt(radix === 'h' ? `0x${token}` : token).toString(characters.length);
  const written = radix === 'h' ? Math.ceil((HEX_BITS * token.length) / Math.log2(characters.length)) : width;
  return [...digits.padStart(written, '0')].map((digit) => characters[Number.parseInt(digit, 36)]).join('');
}
