/** What pins are called across the common libraries. */
import { inNaturalOrder } from '../../formats/naturalOrder.ts';
import type { UnknownCell } from './reading.ts';

/** A cell that is connected by position has its pins named after their places. */
export const positionalPin = (place: number): string => `P${place + 1}`;
export const isPositional = ({ pins }: UnknownCell): boolean =>
  pins.every(({ name }, place) => name === positionalPin(place));

export const USUAL_OUTPUT =
  /^(([YZXQO]|OUT|CO|COUT|SUM|SO)\d*(_?[NB])?\d*|ZN?\d|HI|LO|GCL?K|ECK|ENCLK|Y[CS]|(DO|DOUT|RDATA|DATA_?OUT)\w*)$/i;
export const USUAL_INPUT = /^(([A-D]|I|IN)\d*(_?N)?|CL?K\w*|CP|S[IE]|SEL\d*|S\d|CIN?|R(ST|ESET)?_?[NB]?)$/i;

/** Of a gate's data inputs: `A_N`, `B1_N`, `A0N`, `AN`. A plain `B` suffix is too often a second input. */
export const isInvertedInput = (pin: string): boolean => /_[NB]$|^[A-D]\d*N$/i.test(pin);

/** Of a control pin or an output: `RN`, `RSTB`, `RESET_B`, `NRST`, `QN`. */
export const isActiveLow = (pin: string): boolean =>
  /.[NB]\d*$|_[LX]$|^(N|X)(R|S|CL|Q)/i.test(pin) && !/^(EN|SEN|CIN|SCAN_?EN)$/i.test(pin);

export function pinsOf({ pins }: UnknownCell, direction: 'input' | 'output'): string[] {
  const wanted = pins.filter((pin) => (pin.direction === 'input') === (direction === 'input'));
  return wanted.map(({ name }) => name).sort(inNaturalOrder);
}

/** The pin that faces the board, if the cell is a pad. */
export function padPinOf(cell: string, pins: readonly string[]): string | undefined {
  const isPad = /PAD|(^|_)(GP)?IO(_|BUF|$)|^P[DRB][IODBUWT]/i.test(cell);
  return (
    pins.find((pin) => /^(IO_?)?PAD(_?IO)?$/i.test(pin)) ?? pins.find((pin) => isPad && /^(P|IO)$/i.test(pin))
  );
}
