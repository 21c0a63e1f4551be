/**
 * WGL has no procedures, so nothing marks the vectors that lead into a shift, such as the one that resets a
 * decompressor. They are those that come before every shift alike, the first included, and capture nothing.
 */
import { comparesAnything } from '../assembleProgram.ts';
import type { Step, WaveformTable } from '../program.ts';

/** How many steps before each of the `shifts` belong to its load. */
export function countLoadVectors(
  steps: readonly Step[],
  tables: readonly WaveformTable[],
  shifts: readonly number[],
): number {
  if (shifts.length < 2) return 0;
  const drivesOf = ({ table, characters }: Step, signal: number): string =>
    (tables[table].waveforms[signal][characters[signal]]?.drives ?? []).map(({ level }) => level).join('');
  const agree = (indexes: readonly number[], signal: number): boolean =>
    indexes.every((index) => drivesOf(steps[index], signal) === drivesOf(steps[indexes[0]], signal));
  const shift = steps[shifts[0]];
  const scanPins = new Set(shifts.flatMap((index) => steps[index].streams.map(({ signal }) => signal)));
  const controls = [...shift.characters.keys()].filter(
    (signal) => !scanPins.has(signal) && agree(shifts, signal),
  );
  const pulses = (step: Step, signal: number): boolean => /01|10/.test(drivesOf(step, signal));
  const clocks = controls.filter((signal) => pulses(shift, signal));

  const belongs = (indexes: readonly number[]): boolean => {
    const vectors = indexes.map((index): Step | undefined => steps[index]);
    const isQuiet = (step: Step | undefined): boolean =>
      step?.role === 'capture' &&
      step.cycles === vectors[0]?.cycles &&
      !comparesAnything(step, tables[step.table]);
    if (!vectors.every(isQuiet) || !controls.every((signal) => agree(indexes, signal))) return false;
    // One that pulses all the shift's clocks would capture, unless even a chain test has it straight after its load.
    const isInChainTest = indexes.some((index, at) => shifts[at - 1] === index - 1);
    const isAfterCapture = indexes.some((index, at) => shifts[at - 1] < index - 1);
    return !clocks.every((signal) => pulses(steps[indexes[0]], signal)) || (isInChainTest && isAfterCapture);
  };

  let count = 0;
  while (belongs(shifts.map((index) => index - count - 1))) count++;
  return count;
}
