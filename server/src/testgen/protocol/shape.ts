/** A kind of pattern: its sequence of tester cycles, with the data left open. */
import type { Step, TesterProgram, Waveform } from '../../patterns/program.ts';

/** An input that the generator chooses: once for the step, once for each cycle, or as in the step before. */
export interface FreeInput {
  readonly signal: number;
  readonly kind: 'bit' | 'stream' | 'held';
}

export interface ShapeStep extends Omit<Step, 'firstCycle'> {
  /** These replace `characters` and `streams`, in which no output is compared. */
  readonly free: readonly FreeInput[];
  /** The compared signals; for each, 1 in the cycles where it is. */
  readonly compared: ReadonlyMap<number, Uint8Array>;
  readonly isClocked: boolean;
}

export interface Shape {
  readonly load: readonly ShapeStep[];
  readonly capture: readonly ShapeStep[];
  readonly unload: readonly ShapeStep[];
  /** The inputs on which shifting does not depend, so that a load may set them too. */
  readonly dataInputs?: readonly number[];
}

/** What all patterns of one file share. */
export interface Preamble extends Pick<TesterProgram, 'signals' | 'tables' | 'chains'> {
  readonly setUp: readonly Step[];
}

export type Launch = 'capture' | 'shift';

type Waveforms = readonly (Waveform | undefined)[];

export const isPulse = (waveform: Waveform | undefined): boolean =>
  ['0', '1'].every((wanted) => waveform?.drives.some(({ level }) => level === wanted));

function characterWhere(waveforms: Waveforms, usual: string, fits: (waveform: Waveform) => boolean): number {
  const isFit = (waveform: Waveform | undefined): boolean => waveform !== undefined && fits(waveform);
  return isFit(waveforms[usual.charCodeAt(0)]) ? usual.charCodeAt(0) : waveforms.findIndex(isFit);
}

/** A signal's characters, by Level, for holding it and for comparing it. -1 where there is none. */
export interface Alphabet {
  readonly drive: readonly [number, number];
  readonly expect: readonly [number, number, number];
}

const alphabets = new WeakMap<Waveforms, Alphabet>();

export function alphabetOf(waveforms: Waveforms): Alphabet {
  const known = alphabets.get(waveforms);
  if (known) return known;
  const drive = (wanted: string): number =>
    characterWhere(
      waveforms,
      wanted,
      ({ drives, strobe }) => !strobe && drives.length > 0 && drives.every(({ level }) => level === wanted),
    );
  const expect = (wanted: string, usual: string): number =>
    characterWhere(waveforms, usual, ({ strobe }) => strobe?.level === wanted);
  const ignore = characterWhere(
    waveforms,
    'X',
    ({ drives, strobe }) => !strobe && drives.every(({ level }) => level === 'Z'),
  );
  const alphabet: Alphabet = {
    drive: [drive('0'), drive('1')],
    expect: [expect('0', 'L'), expect('1', 'H'), ignore < 0 ? 'X'.charCodeAt(0) : ignore],
  };
  alphabets.set(waveforms, alphabet);
  return alphabet;
}

export const clocksIn = ({ capture }: Shape): number => capture.filter(({ isClocked }) => isClocked).length;

/** The whole capture several times over, with new inputs each time. */
export function repeated(shape: Shape, times: number): Shape {
  return { ...shape, capture: Array.from({ length: times }, () => shape.capture).flat() };
}

/** The shape for a transition test. Without a clock, the launch is a first vector. */
export function launching(shape: Shape, launch: Launch): Shape {
  const { capture } = shape;
  const clocked = capture.findLastIndex(({ isClocked }) => isClocked);
  if (launch === 'shift' && clocked >= 0) {
    const free = capture[clocked].free.map(({ signal }): FreeInput => ({ signal, kind: 'bit' }));
    const load = shape.load.map((step) => {
      const isNew = ({ signal }: FreeInput): boolean =>
        (shape.dataInputs ?? []).includes(signal) && !step.free.some((input) => input.signal === signal);
      return step.role === 'shift' ? { ...step, free: [...step.free, ...free.filter(isNew)] } : step;
    });
    return { ...shape, load, capture: [{ ...capture[clocked], free }] };
  }
  if (clocksIn(shape) > 1) return shape;
  const first = (clocked < 0 ? capture : capture.slice(0, clocked + 1)).map((step) => ({
    ...step,
    compared: new Map(),
  }));
  return { ...shape, capture: [...first, ...capture.slice(Math.max(0, clocked))] };
}
