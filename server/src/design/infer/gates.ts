/** Readings of gates, and-or gates and multiplexers. `stem` is the name in capitals, from where its function starts. */
import { groupBy } from '../../formats/grouping.ts';
import { isInvertedInput, isPositional, pinsOf } from './pinNames.ts';
import {
  type Behaviour,
  choose,
  combine,
  either,
  joined,
  not,
  type Option,
  options,
  type Reading,
  type UnknownCell,
} from './reading.ts';

type Operator = '&' | '|' | '^';

/** Longer spellings come first. Two letters count only before a digit. */
const GATES: readonly (readonly [RegExp, Operator, isInverted: boolean])[] = [
  [/^(E?XNOR|ENOR|XNR|(XN|EN)(?=\d|$))/, '^', true],
  [/^(E?XOR|EOR|(XO|EO)(?=\d|$))/, '^', false],
  [/^(NAND|(NAN|ND|NA)(?=\d))/, '&', true],
  [/^(NOR|(NR|NO)(?=\d))/, '|', true],
  [/^(AND|(AN|AD)(?=\d))/, '&', false],
  [/^OR/, '|', false],
];
const SELECT = /^(S|SL|SEL)_?\d*$/i;

const driving = (cell: UnknownCell, formula: string): Behaviour => ({
  outputs: { [pinsOf(cell, 'output')[0]]: { function: formula } },
});

export function readGate(stem: string, cell: UnknownCell): Reading[] {
  const inputs = pinsOf(cell, 'input');
  // IND2 and INR2 have their A inputs inverted.
  const prefix = /^I+(?=N[DR]\d)/.exec(stem)?.[0] ?? '';
  const name = stem.slice(prefix.length);
  const gate = GATES.find(([spelling]) => spelling.test(name));
  if (!gate || inputs.length < 2) return [];
  const [spelling, operator, isInverted] = gate;
  const [, count, marks] = /^0?(\d*)([A-CN]*)/.exec(name.replace(spelling, '')) as RegExpExecArray;
  if (count !== '' && !count.startsWith(`${inputs.length}`)) return [];

  const named = inputs.filter((pin) => (prefix ? /^A/i.test(pin) : isInvertedInput(pin)));
  const singles = inputs.map((pin) => [pin]);
  const lettered = inputs.filter((pin) => marks.includes(pin[0].toUpperCase()));
  const inverted =
    marks !== '' && named.length === 0
      ? options([lettered, ...singles, []])
      : options([named], [[], ...singles]);
  return combine({ inverted, isInverted: either(isInverted) }, (settled) => {
    const terms = inputs.map((pin) => not(pin, settled.inverted.includes(pin)));
    return driving(cell, not(joined(operator, terms), settled.isInverted));
  });
}

/** `AOI21`, `OA221`, `AOI2BB1`, and SkyWater's `a21oi` and `o2bb2a`. */
export function readAndOr(stem: string, cell: UnknownCell): Reading[] {
  const match = /^(?:(AO|OA)(I?)([\dB]+)|(A|O)(\d[\dB]+)[OA](I?)(?![A-Z\d]*I))/.exec(stem);
  if (!match) return [];
  const inputs = pinsOf(cell, 'input');
  const sizes: number[] = [];
  const total = (): number => sizes.reduce((sum, size) => sum + size, 0);
  for (const digit of (match[3] ?? match[5]).replaceAll('B', ''))
    if (total() < inputs.length) sizes.push(+digit);
  if (total() !== inputs.length || sizes.length < 2 || sizes.includes(0)) return [];

  const [inner, outer]: Operator[] = stem[0] === 'A' ? ['&', '|'] : ['|', '&'];
  const hasUnnamedInversion = (match[3] ?? match[5]).includes('B') && !inputs.some(isInvertedInput);
  const doubts = {
    groups: groupings(inputs, sizes),
    invertedGroup: hasUnnamedInversion ? options([...sizes.keys()]) : options([-1]),
    isInverted: either((match[2] ?? match[6]) === 'I'),
  };
  return combine(doubts, ({ groups, invertedGroup, isInverted }) => {
    const terms = groups.map((group, index) =>
      joined(
        inner,
        group.map((pin) => not(pin, isInvertedInput(pin) || index === invertedGroup)),
      ),
    );
    return driving(cell, not(joined(outer, terms), isInverted));
  });
}

/** Pins of one letter belong together. Where letters say nothing, the groups run from either end. */
function groupings(inputs: readonly string[], sizes: readonly number[]): Option<string[][]>[] {
  const [forwards, backwards] = [sizes, sizes.toReversed()].map((order) => {
    const left = [...inputs];
    return order.map((size) => left.splice(0, size));
  });
  const byLetter = [...groupBy(inputs, (pin) => pin[0].toUpperCase()).values()];
  const fits = `${byLetter.map(({ length }) => length).sort()}` === `${sizes.toSorted()}`;
  return fits ? options([byLetter], [forwards, backwards]) : options([forwards, backwards]);
}

export function readMultiplexer(stem: string, cell: UnknownCell): Reading[] {
  if (!/^I?(MUX|MX)/.test(stem)) return [];
  const inputs = pinsOf(cell, 'input');
  const count = inputs.length > 3 ? 2 : 1;
  const places = isPositional(cell)
    ? [inputs.slice(-count), inputs.slice(0, count)]
    : [inputs.filter((pin) => SELECT.test(pin))];
  const ways = inputs.length - places[0].length;
  if (ways < 2 || Math.ceil(Math.log2(ways)) !== places[0].length) return [];

  const isNamedInverting = /^(IM|MU?X\d*[IN])/.test(stem);
  // With these pins, some libraries invert the output and have 1 choose A.
  const isSettled =
    isNamedInverting || !['A,B,S,Y', 'A,B,S,Z'].includes(`${[...inputs, ...pinsOf(cell, 'output')]}`);
  const doubts = {
    selects: options(places, count > 1 ? [places[0].toReversed()] : []),
    isSwapped: either(false, isSettled),
    isInverted: either(isNamedInverting, isSettled),
  };
  return combine(doubts, ({ selects, isSwapped, isInverted }) => {
    const data = inputs.filter((pin) => !selects.includes(pin));
    let level = isSwapped ? data.toReversed() : data;
    for (const select of selects) {
      level = level.flatMap((low, index, all) => {
        if (index % 2 === 1) return [];
        return index + 1 < all.length ? choose(select, low, all[index + 1]) : low;
      });
    }
    return driving(cell, not(level[0], isInverted));
  });
}

export function readMajority(stem: string, cell: UnknownCell): Reading[] {
  const inputs = pinsOf(cell, 'input');
  if (!stem.startsWith('MAJ') || inputs.length !== 3) return [];
  return combine({ isInverted: either(/^MAJ3?I/.test(stem)) }, ({ isInverted }) =>
    driving(cell, not(majority(inputs), isInverted)),
  );
}

export const majority = ([a, b, c]: readonly string[]): string =>
  `(${a} & ${b}) | (${a} & ${c}) | (${b} & ${c})`;

/** Clamps its data to 0 or 1, on either level of its control. */
export function readIsolation(stem: string, cell: UnknownCell): Reading[] {
  const inputs = pinsOf(cell, 'input');
  const data = inputs.find((pin) => /^[ADI]$/i.test(pin));
  const control = inputs.find((pin) => pin !== data);
  if (!stem.includes('ISO') || inputs.length !== 2 || !data || !control) return [];
  const doubts = { operator: options<Operator>(['&', '|']), isInverted: either(true, false) };
  return combine(doubts, ({ operator, isInverted }) =>
    driving(cell, joined(operator, [data, not(control, isInverted)])),
  );
}

/** Whatever it is called, a cell with one input and one output is a buffer or an inverter. */
export function readBuffer(name: string, cell: UnknownCell): Reading[] {
  const inputs = pinsOf(cell, 'input');
  if (inputs.length !== 1) return [];
  const inverts = /INV|(^|_)(C?N?IV|NOT|CKN|IBUFF|IN(?=_?\d))/.test(name);
  const copies = /BUF|DEL|DLY|(^|_)(C?N?BF|BU|CKB|LS|LVL|PROBE)|PAD/.test(name);
  return combine({ isInverted: either(inverts, inverts || copies) }, ({ isInverted }) =>
    driving(cell, not(inputs[0], isInverted)),
  );
}
