/** Look-up tables from waveform characters to what happens on a pin at one instant of the cycle. */
import type { TesterProgram, Waveform } from '../program.ts';

/** What a character does, as two bits. X is both; neither means that nothing happens. */
export const MAY_BE_ONE = 1;
export const MAY_BE_ZERO = 2;
const EITHER = MAY_BE_ONE | MAY_BE_ZERO;

/** The level driven, whether the tester drives at all, or the level expected. */
export type Aspect = 'level' | 'enable' | 'strobe';

export interface Meaning {
  readonly timeNs: number;
  /** At 256 × table + character code. */
  readonly rails: Uint8Array;
}

const RAILS = {
  level: { '0': MAY_BE_ZERO, '1': MAY_BE_ONE, X: EITHER, Z: EITHER },
  enable: { '0': MAY_BE_ONE, '1': MAY_BE_ONE, X: MAY_BE_ONE, Z: MAY_BE_ZERO },
  // Three-valued simulation cannot tell a floating pin from an unknown one.
  strobe: { '0': MAY_BE_ZERO, '1': MAY_BE_ONE, X: 0, Z: 0 },
};

function eventsOf(waveform: Waveform | undefined, aspect: Aspect): Waveform['drives'] {
  if (aspect !== 'strobe') return waveform?.drives ?? [];
  return waveform?.strobe ? [waveform.strobe] : [];
}

export class CharacterMeanings {
  private readonly known = new Map<string, Meaning[]>();

  constructor(private readonly program: TesterProgram) {}

  /** In time order, one for each instant at which any of the tables acts on the signal. */
  of(signal: number, aspect: Aspect, tables: readonly number[]): readonly Meaning[] {
    const key = `${signal} ${aspect} ${tables}`;
    let meanings = this.known.get(key);
    if (!meanings) {
      meanings = this.tabulate(signal, aspect, tables);
      this.known.set(key, meanings);
    }
    return meanings;
  }

  private tabulate(signal: number, aspect: Aspect, tables: readonly number[]): Meaning[] {
    const byTime = new Map<number, Uint8Array>();
    for (const table of tables) {
      this.program.tables[table].waveforms[signal]?.forEach((waveform, code) => {
        for (const { timeNs, level } of eventsOf(waveform, aspect)) {
          const rails = byTime.get(timeNs) ?? new Uint8Array(256 * this.program.tables.length);
          rails[256 * table + code] = RAILS[aspect][level];
          byTime.set(timeNs, rails);
        }
      });
    }
    return [...byTime].map(([timeNs, rails]) => ({ timeNs, rails })).sort((a, b) => a.timeNs - b.timeNs);
  }
}
