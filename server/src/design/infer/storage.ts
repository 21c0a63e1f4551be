/** Readings of flip-flops, latches and clock gates. Their pins say more than their names, which are in capitals. */
import { isActiveLow, isPositional, pinsOf } from './pinNames.ts';
import {
  type Attributes,
  type Behaviour,
  choose,
  combine,
  either,
  joined,
  not,
  type Option,
  options,
  permutations,
  type Reading,
  type UnknownCell,
} from './reading.ts';

/** A pin takes the first role that it fits and that is still free. */
const ROLES = {
  clock: /^(CL?K|CP|CLOCK|C|PHI)(_?[NB])?$/i,
  scanIn: /^(SI|SCD|TI|SDI|SIN|TD|SCAN_?IN|SD)$/i,
  scanEnable: /^(SE|SCE|TE|SM|SEL|SCAN_?EN(ABLE)?|TEST_?EN?)(_?[NB])?$/i,
  reset: /^[NX]?(R|RST|RES|RESET|CD|CLR|CLEAR|RD|CN)(_?[NBL])?$/i,
  set: /^[NX]?(S|SET|SD|PRE?|PRESET)(_?[NBL])?$/i,
  enable: /^(E|EN|ENA|ENABLE|DE|CE|LD|G|GATE|LE)(_?[NB])?$/i,
} as const;

type Roles = { -readonly [Role in keyof typeof ROLES]?: string } & { data: string[]; others: string[] };

const LATCH = /LAT|(^|_)(DL[HLXR]|DH?LL?X|L[HN][A-Z]*D?\d|LD)/;
const FLIP_FLOP = /FF|DF|FLOP|(^|_)S?FS?D/;
const CLOCK_GATE = /ICG|CL?K_?GA?TE?|CKL[NH]|DLCLK|TLATN(TS)?CA|CGL[PN]|LGCP|GCK|PREICG/;

function rolesOf(inputs: readonly string[]): Roles {
  const roles: Roles = { data: [], others: [] };
  // SD is the scan input unless there is another, and then it is "set direct".
  for (const pin of inputs.toSorted((a, b) => Number(/^SD$/i.test(a)) - Number(/^SD$/i.test(b)))) {
    const role = (Object.keys(ROLES) as (keyof typeof ROLES)[]).find(
      (candidate) => !roles[candidate] && ROLES[candidate].test(pin),
    );
    if (role) roles[role] = pin;
    else roles[/^(D|DATA|DIN)\d*$/i.test(pin) ? 'data' : 'others'].push(pin);
  }
  if (roles.scanIn && !roles.scanEnable && !roles.set && ROLES.set.test(roles.scanIn))
    return { ...roles, set: roles.scanIn, scanIn: undefined };
  return roles;
}

/** The condition in which a control pin acts. */
function acts(
  pin: string | undefined,
  isSettled = true,
  isLow = isActiveLow(pin ?? ''),
): Option<string | undefined>[] {
  if (!pin) return options([undefined]);
  return either(isLow, isSettled).map(({ value, stretch }) => ({ value: not(pin, value), stretch }));
}

export function readStorage(name: string, cell: UnknownCell): Reading[] {
  const [inputs, outputs] = [pinsOf(cell, 'input'), pinsOf(cell, 'output')];
  if (isPositional(cell)) return readByPosition(name, inputs, outputs);
  const roles = rolesOf(inputs);
  if (CLOCK_GATE.test(name)) return readClockGate(name, roles, outputs);
  const isLatch = LATCH.test(name);
  const isNamed = isLatch || FLIP_FLOP.test(name);
  if (isLatch && !roles.clock) {
    roles.clock = roles.enable ?? roles.others.shift();
    roles.enable = undefined;
  }
  const hasStoredOutputs = outputs.every((pin) => /^[NX]?(Q|SO|SQ|SCAN_?OUT)/i.test(pin));
  const isComplete = roles.clock && roles.data.length > 0 && !roles.scanIn === !roles.scanEnable;
  if (!isComplete || roles.others.length > 0 || !(hasStoredOutputs || (isNamed && outputs.length === 1)))
    return [];
  return isNamed || /^CL?K|^CLOCK/i.test(roles.clock as string)
    ? readRegister(name, roles, outputs, isLatch)
    : [];
}

function readRegister(name: string, roles: Roles, outputs: readonly string[], isLatch: boolean): Reading[] {
  const { reset, set, enable } = roles;
  const hasLowClock = isActiveLow(roles.clock as string) && !/^EN$/i.test(roles.clock as string);
  const isUsualClock = [ROLES.clock, ROLES.enable].some((spelling) => spelling.test(roles.clock as string));
  const isNamedFalling = /DFFN|NEG|DF[A-Z]*N(?=_|$)|DLL/.test(name) && !/QN/.test(name);
  const hintsAtSync = /SYNC|DFF(TR|SSR)|DFK/.test(name) || /^CN$/i.test(reset ?? '');
  // Without a mark of inversion, a set or reset is as often active low as high.
  const isMarked = (pin = ''): boolean => isActiveLow(pin);
  const doubts = {
    clock: acts(roles.clock, isUsualClock && (hasLowClock || !isNamedFalling), hasLowClock || isNamedFalling),
    scans: acts(roles.scanEnable, !/^SEN$/i.test(roles.scanEnable ?? '')),
    loads: acts(enable, !/^EN$/i.test(enable ?? '')),
    resets: acts(reset, isMarked(reset)),
    sets: acts(set, isMarked(set)),
    isSynchronous: (reset || set) && !isLatch ? either(hintsAtSync, !hintsAtSync) : options([false]),
    // Libraries differ in what set together with reset gives, so it is X unless the patterns need more.
    whenBoth: reset && set ? options(['XX'], ['LH', 'HL', 'LL', 'HH']) : options(['']),
  };
  return combine(doubts, ({ clock, scans, loads, resets, sets, isSynchronous, whenBoth }) => {
    const storage = roles.data.map((pin, bit) => {
      let next = loads ? choose(loads, `IQ${bit}`, pin) : pin;
      if (isSynchronous && sets) next = joined('|', [next, sets]);
      if (isSynchronous && resets) next = joined('&', [next, not(resets)]);
      if (scans) next = choose(scans, next, bit === 0 ? (roles.scanIn as string) : `IQ${bit - 1}`);
      const attributes = {
        ...(isLatch ? { enable: clock, data_in: next } : { clocked_on: clock, next_state: next }),
        ...(!isSynchronous && {
          clear: resets,
          preset: sets,
          clear_preset_var1: whenBoth[0],
          clear_preset_var2: whenBoth[1],
        }),
      };
      return { type: isLatch ? ('latch' as const) : ('ff' as const), attributes };
    });
    return {
      storage,
      outputs: Object.fromEntries(outputs.map((pin) => [pin, storedOutput(pin, roles.data)])),
    };
  });
}

/** An output shows the bit whose data pin has its number. A scan output shows the last. */
function storedOutput(pin: string, data: readonly string[]): Attributes {
  const numberOf = (name: string): string | undefined => /\d+/.exec(name)?.[0];
  const bit = data.findIndex((other) => numberOf(other) === numberOf(pin));
  return { function: `IQ${isActiveLow(pin) ? 'N' : ''}${bit < 0 ? data.length - 1 : bit}` };
}

/** Nothing names the pins, so every order of them is a reading. */
function readByPosition(name: string, inputs: readonly string[], outputs: readonly string[]): Reading[] {
  if (!FLIP_FLOP.test(name) || ![2, 4].includes(inputs.length) || outputs.length > 2) return [];
  const doubts = { order: options(permutations(inputs)), shown: options(permutations(outputs)) };
  return combine(doubts, ({ order: [clock, data, scanIn, scanEnable], shown }) => {
    const next = scanEnable ? choose(scanEnable, data, scanIn) : data;
    return {
      storage: [{ type: 'ff', attributes: { clocked_on: clock, next_state: next } }],
      outputs: Object.fromEntries(
        shown.map((pin, place) => [pin, { function: place === 0 ? 'IQ0' : 'IQN0' }]),
      ),
    };
  });
}

function readClockGate(name: string, roles: Roles, outputs: readonly string[]): Reading[] {
  const { clock, enable, scanEnable, others, data } = roles;
  if (!clock || !enable || outputs.length !== 1 || others.length + data.length > 0) return [];
  const restsHigh = isActiveLow(clock) || /CKLH|CGLN|ICGN|ICGTN/.test(name);
  const doubts = { restsHigh: either(restsHigh), enables: acts(enable), tests: acts(scanEnable) };
  return combine(doubts, (settled): Behaviour => {
    const opens = joined(
      '|',
      [settled.enables, settled.tests].filter((term) => term !== undefined),
    );
    return {
      storage: [{ type: 'latch', attributes: { enable: not(clock, !settled.restsHigh), data_in: opens } }],
      outputs: { [outputs[0]]: { function: settled.restsHigh ? `${clock} | !IQ0` : `${clock} & IQ0` } },
    };
  });
}
