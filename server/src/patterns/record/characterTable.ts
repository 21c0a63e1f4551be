/** A waveform table for a pattern language that has no waveform characters: each waveform gets one when first used. */
import { InputError, quoted } from '../../formats/problems.ts';
import { code } from '../../formats/scanner.ts';
import type { Drive, Signal, Strobe, Waveform, WaveformTable } from '../program.ts';

const DRIVING = { 0: '0', 1: '1', X: 'N', Z: 'Z' };
const EXPECTING = { 0: 'L', 1: 'H', Z: 'T' };
const SPARE = 'ABCDEFGIJKMOQRSUVWYabcdefghijklmnopqrstuvwxyz23456789';
/** In a string of levels: the pin is left as it is at that time. */
export const UNCHANGED = '-';

/** The character that STIL writers give to such a waveform, where they agree on one. */
function usualCharacter({ drives, strobe }: Waveform): string | undefined {
  const levels = new Set(drives.map(({ level }) => level));
  if (strobe) return drives.every(({ level }) => level === 'Z') ? EXPECTING[strobe.level] : undefined;
  if (levels.size <= 1) return drives.length === 0 ? 'X' : DRIVING[drives[0].level];
  return levels.has('X') ? undefined : 'P';
}

export class CharacterTable {
  readonly table: WaveformTable;
  private readonly waveforms: (Waveform | undefined)[][];
  private readonly known = new Map<string, number>();

  constructor(
    name: string,
    periodNs: number,
    private readonly signals: readonly Signal[],
  ) {
    this.waveforms = signals.map(() => []);
    this.table = { name, periodNs, waveforms: this.waveforms };
  }

  /** The signal's characters for events at these times. */
  timing(signal: number, driveTimes: readonly number[], strobeNs?: number): PinTiming {
    return new PinTiming(driveTimes, strobeNs, (waveform) => this.characterFor(signal, waveform));
  }

  private characterFor(signal: number, waveform: Waveform): number {
    const key = `${signal} ${JSON.stringify(waveform)}`;
    const known = this.known.get(key);
    if (known !== undefined) return known;
    const defined = this.waveforms[signal];
    const free = [...(usualCharacter(waveform) ?? ''), ...SPARE].map(code).find((each) => !defined[each]);
    if (free === undefined) {
      const at = this.signals[signal];
      throw new InputError(at, `Pin ${quoted(at.name)} takes over ${SPARE.length} different waveforms.`);
    }
    defined[free] = waveform;
    this.known.set(key, free);
    // Patterns that are generated later may need the other level of a drive or a compare.
    const { drives, strobe } = waveform;
    const isSteady = drives.length > 0 && drives.every(({ level }) => level === drives[0].level);
    for (const level of ['0', '1'] as const) {
      if (strobe) this.characterFor(signal, { drives, strobe: { ...strobe, level } });
      else if (isSteady && drives.length === 1)
        this.characterFor(signal, { drives: [{ ...drives[0], level }] });
    }
    if (strobe) this.characterFor(signal, { drives });
    return free;
  }
}

/** Levels are written 0, 1, X and Z. */
export class PinTiming {
  private readonly known = new Map<string, number>();

  constructor(
    private readonly driveTimes: readonly number[],
    private readonly strobeNs: number | undefined,
    private readonly characterFor: (waveform: Waveform) => number,
  ) {}

  /** `levels` has one for each drive time. An `expected` X compares nothing. */
  character(levels: string, expected: string): number {
    let character = this.known.get(levels + expected);
    if (character === undefined) {
      character = this.characterFor(this.waveformOf(levels, expected));
      this.known.set(levels + expected, character);
    }
    return character;
  }

  private waveformOf(levels: string, expected: string): Waveform {
    const drives = this.driveTimes.flatMap((timeNs, at) =>
      levels[at] === UNCHANGED ? [] : [{ timeNs, level: levels[at] as Drive['level'] }],
    );
    if (this.strobeNs === undefined || expected === 'X') return { drives };
    return { drives, strobe: { timeNs: this.strobeNs, level: expected as Strobe['level'] } };
  }
}

/** Scan data as characters. `characterOf` is asked once for each level. */
export function translate(bits: string, characterOf: (level: string) => number): Uint8Array {
  const known = new Uint8Array(256);
  const characters = new Uint8Array(bits.length);
  for (let at = 0; at < bits.length; at++) {
    known[bits.charCodeAt(at)] ||= characterOf(bits[at]);
    characters[at] = known[bits.charCodeAt(at)];
  }
  return characters;
}

export const opposite = (level: string): string => ({ 0: '1', 1: '0' })[level] ?? level;
