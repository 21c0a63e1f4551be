/** WGL timeplates: from a column's value to the pin's waveform. */
import { InputError, quoted } from '../../formats/problems.ts';
import type { WglTimeplate, WglTrack } from '../../formats/wgl/syntax.ts';
import type { Location } from '../../protocol/problem.ts';
import type { Signal, WaveformTable } from '../program.ts';
import { CharacterTable, opposite, type PinTiming, UNCHANGED } from '../record/characterTable.ts';

const DRIVES: Readonly<Record<string, (value: string) => string>> = {
  D: () => '0',
  U: () => '1',
  N: () => 'X',
  Z: () => 'Z',
  S: (value) => value,
  C: opposite,
  P: () => UNCHANGED,
  X: () => UNCHANGED,
};
const STROBES: Readonly<Record<string, (value: string) => string>> = {
  Q: (value) => value,
  R: opposite,
  L: () => '0',
  H: () => '1',
};
/** On an output, these stop comparing, or say only that the tester's driver is off. */
const IDLE = new Set(['X', 'Z']);

interface Pin {
  readonly timing: PinTiming;
  /** By the column's value. */
  readonly levels: Readonly<Record<string, string>>;
  readonly expects?: (value: string) => string;
}

/** Throws InputError. */
export class Timeplate {
  readonly table: WaveformTable;
  private readonly pins: readonly Pin[];

  constructor(
    name: string,
    { periodNs, tracks }: WglTimeplate,
    signals: readonly Signal[],
    signalOf: (name: string, at: Location) => number,
  ) {
    const characters = new CharacterTable(name, periodNs, signals);
    const sides = signals.map((): Partial<Record<WglTrack['side'], WglTrack>> => ({}));
    for (const track of tracks) {
      checkEvents(track);
      for (const signal of track.signals) sides[signalOf(signal, track)][track.side] = track;
    }
    this.table = characters.table;
    this.pins = sides.map(({ input, output }, signal) => {
      const drives = input?.events ?? [];
      const strobe = output?.events.find(({ kind }) => !IDLE.has(kind));
      const times = drives.map(({ timeNs }) => timeNs);
      const levels = [...'01XZ'].map((value) => [
        value,
        drives.map(({ kind }) => DRIVES[kind](value)).join(''),
      ]);
      const timing = characters.timing(signal, times, strobe?.timeNs);
      return { timing, levels: Object.fromEntries(levels), expects: strobe && STROBES[strobe.kind] };
    });
  }

  /** Whether the timeplate does anything with a value on this side of the pin. */
  uses(signal: number, side: WglTrack['side']): boolean {
    return side === 'input' ? this.pins[signal].levels.X !== '' : this.pins[signal].expects !== undefined;
  }

  character(signal: number, driven: string, expected: string): number {
    const { timing, levels, expects } = this.pins[signal];
    return timing.character(levels[driven], expects?.(expected) ?? 'X');
  }
}

function checkEvents(track: WglTrack): void {
  const { side, events } = track;
  const acting = side === 'input' ? events : events.filter(({ kind }) => !IDLE.has(kind));
  const unknown = acting.find(({ kind }) => !Object.hasOwn(side === 'input' ? DRIVES : STROBES, kind));
  if (unknown) throw new InputError(track, `The event ${quoted(unknown.kind)} is not read on an ${side}.`);
  if (side === 'output' && acting.length > 1)
    throw new InputError(track, 'Only one strobe of a pin in each cycle is read.');
  if (events.some(({ timeNs }, at) => timeNs < events[at - 1]?.timeNs))
    throw new InputError(track, 'These events are not in order of time.');
}
