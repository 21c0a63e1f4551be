/** Readings of ties, adders, tri-state buffers and pads. `name` is in capitals. */
import { majority } from './gates.ts';
import { isActiveLow, padPinOf, pinsOf } from './pinNames.ts';
import {
  type Attributes,
  combine,
  either,
  joined,
  not,
  type Option,
  options,
  type Reading,
  type UnknownCell,
} from './reading.ts';

const ENABLE = /^(OE|TE|EN?|GZ?|T|OUT_?EN|C2P_EN)_?[NB]?$/i;
/** In order of preference. Which way a `DIN` or `DOUT` faces is known from the wiring. */
const TO_PAD = [/^(I|A|C2P)$/i, /^(D|DO|DOUT|OUT|DI|DIN|IN|DATA)$/i];
const FROM_PAD = [/^(C|Y|Z|O|P2C)$/i, /^(DI|DIN|IN|DO|DOUT|OUT|X|Q)$/i];

export function readTie(name: string, cell: UnknownCell): Reading[] {
  const outputs = pinsOf(cell, 'output');
  if (pinsOf(cell, 'input').length > 0) return [];
  const levels = outputs.map((pin) =>
    [/(^|_)(HI|ONE)/i, /(^|_)(LO|ZERO)/i].findIndex((word) => word.test(pin)),
  );
  if (!levels.includes(-1)) {
    const tied = outputs.map((pin, index) => [pin, { function: `${1 - levels[index]}` }]);
    return options([{ outputs: Object.fromEntries(tied) }]);
  }
  const isHigh = /(TIE|LOGIC|CONST)_?[H1]|ONE|VCC|VDD/.test(name);
  const isLow = /(TIE|LOGIC|CONST)_?[L0]|ZERO|GND|VSS/.test(name);
  if (outputs.length > 1 || !(isHigh || isLow || name.includes('TIE'))) return [];
  return combine({ level: either(isHigh, isHigh || isLow) }, ({ level }) => ({
    outputs: { [outputs[0]]: { function: `${Number(level)}` } },
  }));
}

export function readAdder(stem: string, cell: UnknownCell): Reading[] {
  const [inputs, outputs] = [pinsOf(cell, 'input'), pinsOf(cell, 'output')];
  const sum = outputs.find((pin) => /^(S|YS)/i.test(pin));
  const carry = outputs.find((pin) => /^(C|YC)/i.test(pin));
  const isAdder = /^(FA|HA|AD[DFH]|A[FH]H|(FULL|HALF)_?ADD)/.test(stem) && [2, 3].includes(inputs.length);
  if (!isAdder || outputs.some((pin) => pin !== sum && pin !== carry) || outputs.length === 0) return [];
  // A pin called CIN is the carry in, or the carry in inverted where the cell is named after it.
  const doubts = {
    invertsCarryIn: either(stem.includes('CIN'), !stem.includes('CIN')),
    invertsSum: either(isActiveLow(sum ?? '')),
    invertsCarry: either(isActiveLow(carry ?? '')),
  };
  return combine(doubts, ({ invertsCarryIn, invertsSum, invertsCarry }) => {
    const terms = inputs.map((pin, place) => not(pin, invertsCarryIn && place === 2));
    const carried = terms.length === 3 ? majority(terms) : joined('&', terms);
    return {
      outputs: {
        ...(sum && { [sum]: { function: not(joined('^', terms), invertsSum) } }),
        ...(carry && { [carry]: { function: not(carried, invertsCarry) } }),
      },
    };
  });
}

/** When the output floats. `EN` may mean "enable" or "enable, negated". */
const floatsWhen = (enable: string): Option<string>[] =>
  either(!isActiveLow(enable) && !/^(T|GZ)$/i.test(enable), !/^(EN|OEN|G|T)$/i.test(enable)).map(
    ({ value, stretch }) => ({ value: not(enable, value), stretch }),
  );

export function readTriState(stem: string, cell: UnknownCell): Reading[] {
  const inputs = pinsOf(cell, 'input');
  const enable = inputs.find((pin) => ENABLE.test(pin));
  const data = inputs.find((pin) => pin !== enable);
  const isTriState = /^((T|TN|E|TRI_?)(BUF|INV)|(BUFF?|INV)[TZE]|TRI|BT[LH])/.test(stem);
  if (!isTriState || inputs.length !== 2 || !enable || !data) return [];
  const doubts = { floats: floatsWhen(enable), isInverted: either(stem.includes('INV')) };
  return combine(doubts, ({ floats, isInverted }) => ({
    outputs: { [pinsOf(cell, 'output')[0]]: { function: not(data, isInverted), three_state: floats } },
  }));
}

/** A pad passes its signal through. Its pulls, slew controls and input enable are left out. */
export function readPad(cell: UnknownCell): Reading[] {
  const pad = padPinOf(
    cell.name,
    cell.pins.map(({ name }) => name),
  );
  if (!pad) return [];
  const pick = (direction: 'input' | 'output', spellings: readonly RegExp[]): string | undefined => {
    const pins = pinsOf(cell, direction).filter((pin) => pin !== pad);
    const named = spellings.flatMap((spelling) => pins.filter((pin) => spelling.test(pin)));
    return named[0] ?? (pins.length === 1 && !ENABLE.test(pins[0]) ? pins[0] : undefined);
  };
  const [toPad, fromPad] = [pick('input', TO_PAD), pick('output', FROM_PAD)];
  const drivesPad = toPad !== undefined && pinsOf(cell, 'output').includes(pad);
  const enable = pinsOf(cell, 'input').find((pin) => ENABLE.test(pin));
  if (!drivesPad && !fromPad) return [];
  const doubts = { floats: enable && drivesPad ? floatsWhen(enable) : options([undefined]) };
  return combine<{ floats: string | undefined }>(doubts, ({ floats }) => {
    const outputs: Record<string, Attributes> = {};
    if (drivesPad) outputs[pad] = { function: toPad, three_state: floats };
    if (fromPad) outputs[fromPad] = { function: pad };
    return { outputs };
  });
}
