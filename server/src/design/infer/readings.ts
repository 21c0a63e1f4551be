/** From a cell's name and pins to what it may do. */
import { readAndOr, readBuffer, readGate, readIsolation, readMajority, readMultiplexer } from './gates.ts';
import { pinsOf } from './pinNames.ts';
import type { Reading, UnknownCell } from './reading.ts';
import { readAdder, readPad, readTie, readTriState } from './specialCells.ts';
import { readStorage } from './storage.ts';

const BLACK_BOX: Reading = { value: { outputs: {} }, stretch: 0 };
const ONE_OUTPUT = [readTriState, readAndOr, readGate, readMultiplexer, readMajority, readIsolation];
/** Tried on a small gate whose name says nothing. */
const COMMON_STEMS = 'NAND NOR AND OR XOR XNOR MUX AOI21 OAI21 AOI22 OAI22 MAJ'.split(' ');
const MAX_NAMELESS_INPUTS = 4;

export const isBlackBox = (reading: Reading): boolean => reading === BLACK_BOX;

/** In capitals, without a library's prefix such as `sky130_fd_sc_hd__`. */
const ownName = (name: string): string => name.toUpperCase().replace(/^.*__(?=.)/, '');

/** Cells that differ only in drive strength or threshold have one family. */
export const familyOf = (name: string): string =>
  ownName(name).replace(/(?<=.)(_X?\d+|(?<=\d)D\d+\w*|_?X(\d+|P\d+|L)\w*)(_[A-Z]+)?$/, '');

/** Likeliest first, and never empty: a cell that cannot be read is a black box. */
export function readingsOf(cell: UnknownCell): Reading[] {
  const hasPlainPins = cell.pins.every(({ name, width }) => width === 1 && /^[A-Za-z_]\w*$/.test(name));
  if (!hasPlainPins || pinsOf(cell, 'output').length === 0) return [BLACK_BOX];
  const name = ownName(cell.name);
  const hasOneOutput = pinsOf(cell, 'output').length === 1;
  const readers = hasOneOutput ? [...ONE_OUTPUT, readAdder] : [readAdder];
  // The function may follow a prefix of any number of words, and "clock".
  const stems = name
    .split('_')
    .map((_, first, words) => words.slice(first).join('_'))
    .flatMap((stem) => [stem, stem.replace(/^(CLK|CK|C|G)/, '')]);
  const found = [
    readPad(cell),
    readTie(name, cell),
    readStorage(name, cell),
    ...stems.flatMap((stem) => readers.map((read) => read(stem, cell))),
    hasOneOutput ? readBuffer(name, cell) : [],
  ].find((readings) => readings.length > 0);
  if (found) return found;
  if (!hasOneOutput || pinsOf(cell, 'input').length > MAX_NAMELESS_INPUTS) return [BLACK_BOX];
  const guesses = COMMON_STEMS.flatMap((stem) => ONE_OUTPUT.flatMap((read) => read(stem, cell)));
  return [
    BLACK_BOX,
    ...guesses
      .map(({ value, stretch }) => ({ value, stretch: stretch + 1 }))
      .sort((a, b) => a.stretch - b.stretch),
  ];
}
