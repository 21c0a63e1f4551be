/** A program of one vector per pattern, for a circuit that has no pattern file of its own. */
import type { Circuit } from '../design/circuit.ts';
import { code } from '../formats/scanner.ts';
import type { Signal, Step, TesterProgram, Waveform } from './program.ts';

export const PLAIN_PERIOD_NS = 100;

export function waveformsOf(meanings: Readonly<Record<string, Waveform>>): (Waveform | undefined)[] {
  const waveforms: (Waveform | undefined)[] = [];
  for (const [character, waveform] of Object.entries(meanings)) waveforms[code(character)] = waveform;
  return waveforms;
}

const level = (value: '0' | '1' | 'X'): Waveform => ({ drives: [{ timeNs: 0, level: value }] });
const strobe = (value: '0' | '1'): Waveform => ({ drives: [], strobe: { timeNs: 40, level: value } });
const pulse: Waveform = {
  drives: [
    { timeNs: 0, level: '0' },
    { timeNs: 45, level: '1' },
    { timeNs: 55, level: '0' },
  ],
};

/** Inputs take 0, 1, N and the pulse P; outputs take L, H and X. */
export const PLAIN_WAVEFORMS = {
  input: waveformsOf({ 0: level('0'), 1: level('1'), N: level('X'), P: pulse }),
  output: waveformsOf({ L: strobe('0'), H: strobe('1'), X: { drives: [] } }),
};

/** `bits` has a character for each input. Every output is marked as compared, with a value still to be found. */
export function plainProgram(
  file: string,
  circuit: Circuit,
  vectors: readonly { readonly bits: string; readonly line: number }[],
): TesterProgram {
  const signals = (['input', 'output'] as const).flatMap((direction) =>
    circuit.ports
      .filter((port) => port.direction === direction)
      .map(({ name }): Signal => ({ name, direction, file, line: 1 })),
  );
  const waveforms = signals.map(({ direction }) =>
    direction === 'input' ? PLAIN_WAVEFORMS.input : PLAIN_WAVEFORMS.output,
  );
  const steps = vectors.map(({ bits }, index): Step => {
    return {
      firstCycle: index,
      cycles: 1,
      table: 0,
      role: 'capture',
      characters: Buffer.from(bits.padEnd(signals.length, 'L')),
      streams: [],
    };
  });
  const patterns = vectors.map(({ line }, index) => {
    return {
      number: index,
      section: 'scan' as const,
      label: `pattern ${index}`,
      file,
      line,
      firstStep: index,
      ownStep: index,
      endStep: index + 1,
    };
  });
  return {
    file,
    signals,
    tables: [{ name: 'default', periodNs: PLAIN_PERIOD_NS, waveforms }],
    steps,
    cycles: steps.length,
    patterns,
    chains: [],
    lacksExpectedValues: true,
  };
}
