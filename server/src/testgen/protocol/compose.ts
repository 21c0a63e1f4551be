/** Puts data into shapes, and strings them together as a tester program. */
import type { Level } from '../../design/logic.ts';
import { X } from '../../design/logic.ts';
import type { Pattern, Step, Stream, TesterProgram } from '../../patterns/program.ts';
import { alphabetOf, type Preamble, type Shape, type ShapeStep } from './shape.ts';

/** Cycles count from the start of the pattern's load. */
export interface Filling {
  readonly shape: Shape;
  drive(cycle: number, signal: number): 0 | 1;
  expect(cycle: number, signal: number): Level;
  /** Whether what is shifted in during the unload matters, so that the next load cannot share those cycles. */
  readonly needsOwnUnload: boolean;
}

type Timeless = Omit<Step, 'firstCycle'>;

export function composeProgram(
  preamble: Preamble,
  fillings: readonly Filling[],
  file: string,
): TesterProgram {
  const { setUp, ...declarations } = preamble;
  const steps: Timeless[] = [...setUp];
  const starts: { firstStep: number; ownStep: number; endStep: number }[] = [];
  fillings.forEach((filling, index) => {
    const { load } = filling.shape;
    const own = fill(preamble, filling);
    const previous = fillings[index - 1];
    if (previous && !previous.needsOwnUnload && haveSameTiming(previous.shape.unload, load)) {
      const unloaded = steps.splice(steps.length - load.length);
      unloaded.forEach((unload, at) => {
        own[at] = overlaid(own[at], unload, previous.shape.unload[at]);
      });
    }
    starts.push({
      firstStep: steps.length,
      ownStep: steps.length + load.length,
      endStep: steps.length + own.length,
    });
    steps.push(...own);
  });
  let cycles = 0;
  const timed = steps.map((step): Step => {
    cycles += step.cycles;
    return { ...step, firstCycle: cycles - step.cycles };
  });
  const patterns = starts.map(
    (range, number): Pattern => ({
      ...range,
      number,
      section: 'scan',
      label: `pattern ${number}`,
      file,
      line: 1,
    }),
  );
  return { ...declarations, file, steps: timed, cycles, patterns };
}

function haveSameTiming(first: readonly ShapeStep[], second: readonly ShapeStep[]): boolean {
  const isSame = ({ role, table, cycles }: ShapeStep, at: number): boolean =>
    role === second[at].role && table === second[at].table && cycles === second[at].cycles;
  return first.length === second.length && first.every(isSame);
}

/** A load that also makes the compares of an unload. */
function overlaid(load: Timeless, unload: Timeless, { compared }: ShapeStep): Timeless {
  const characters = load.characters.map((character, signal) =>
    compared.has(signal) ? unload.characters[signal] : character,
  );
  const streams = [...load.streams, ...unload.streams.filter(({ signal }) => compared.has(signal))];
  return { ...load, characters, streams: streams.sort((a, b) => a.signal - b.signal) };
}

function fill({ tables }: Preamble, { shape, drive, expect }: Filling): Timeless[] {
  const latest = new Map<number, number>();
  let start = 0;
  return [...shape.load, ...shape.capture, ...shape.unload].map((step) => {
    const { role, table, cycles } = step;
    const { waveforms } = tables[table];
    const characters = Uint8Array.from(step.characters);
    const streams: Stream[] = [...step.streams];
    const put = (signal: number, isStream: boolean, characterAt: (offset: number) => number): void => {
      const data = new Uint8Array(isStream ? cycles : 1).map((_, offset) => characterAt(offset));
      characters[signal] = data[data.length - 1];
      if (isStream) streams.push({ signal, characters: data });
    };
    for (const { signal, kind } of step.free) {
      const alphabet = alphabetOf(waveforms[signal]).drive;
      put(signal, kind === 'stream', (offset) => {
        if (kind !== 'held') latest.set(signal, drive(start + offset, signal));
        return alphabet[latest.get(signal) ?? 0];
      });
    }
    for (const [signal, isCompared] of step.compared) {
      const alphabet = alphabetOf(waveforms[signal]).expect;
      // A capture vector that is repeated has one character for all of its cycles, so it is not compared.
      if (role === 'capture' && cycles > 1) continue;
      put(
        signal,
        cycles > 1 || role === 'shift',
        (offset) => alphabet[isCompared[offset] ? expect(start + offset, signal) : X],
      );
    }
    start += cycles;
    return { role, table, cycles, characters, streams: streams.sort((a, b) => a.signal - b.signal) };
  });
}
