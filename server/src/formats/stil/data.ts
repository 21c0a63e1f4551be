/** Vector data: blanks, `\r` repeats, `\h` and `\d` numbers, `\w`, and the `\m` and `\j` marks. */
import { LIMITS } from '../limits.ts';
import { InputError, quoted } from '../problems.ts';
import { byteClass } from '../scanner.ts';
import type { Assignment, SignalAttributes } from './syntax.ts';

export interface VectorData {
  readonly characters: Uint8Array;
  /** The characters go through the signals' WFCMap, alone or joined with what the signal already has. */
  readonly mapping?: 'translate' | 'join';
}

const PLAIN = byteClass(/[\w#%]/);

/** `width` is the number of signals assigned, to which a number is padded or cut. */
export function decodeData(
  assignment: Assignment,
  base: SignalAttributes['base'],
  width: number,
): VectorData {
  const { data } = assignment;
  let plain = 0;
  while (plain < data.length && PLAIN[data[plain]]) plain++;
  if (plain === data.length && !base) return { characters: data };

  const fail = (cause: string): never => {
    throw new InputError(assignment, `This vector data ${cause}.`);
  };
  const text = Buffer.from(data)
    .toString('latin1')
    .replace(/\/\/.*|\/\*[\s\S]*?\*\//g, ' ');
  const parts: string[] = [];
  let length = 0;
  let repeat = 1;
  let numeric = base;
  let mapping: VectorData['mapping'];
  for (const [token, count, radix, listed] of text.matchAll(
    /\\r\s*(\d+)|\\([hd])(\w*)\s|\\[wmj]|[^\s\\]+|\\.?/g,
  )) {
    if (count !== undefined) repeat = Number(count);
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
      const isNumber = numeric && !/[#%]/.test(token);
      const characters =
        isNumber && numeric
          ? (digitsOf(token, numeric, width) ?? fail(`holds ${quoted(token)}, which is not a number`))
          : token;
      length += characters.length * repeat;
      if (length > LIMITS.dataCharacters) fail(`expands to over ${LIMITS.dataCharacters} characters`);
      parts.push(characters.repeat(repeat));
      repeat = 1;
    }
  }
  return { characters: Buffer.from(parts.join(''), 'latin1'), mapping };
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
  const written = radix === 'h' ? Math.ceil((4 * token.length) / Math.log2(characters.length)) : width;
  // Hexadecimal rounds a group's width up to a whole digit; the spare high bits are dropped.
  const wanted = width > 1 && written - width < 4 && written > width ? width : written;
  return [...digits.padStart(wanted, '0')].map((digit) => characters[Number.parseInt(digit, 36)]).join('');
}
