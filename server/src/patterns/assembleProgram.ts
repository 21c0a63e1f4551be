/** Makes a program of executed steps, whatever language they were written in. */
import { InputError } from '../formats/problems.ts';
import type { Execution } from './execute/executor.ts';
import { splitPatterns } from './execute/splitPatterns.ts';
import type { Step, TesterProgram, WaveformTable } from './program.ts';

export type Declarations = Pick<TesterProgram, 'file' | 'signals' | 'tables' | 'chains'>;

/** Throws InputError. */
export function assembleProgram(declared: Declarations, execution: Execution): TesterProgram {
  const { steps, marks, origins, cycles } = execution;
  if (steps.length === 0)
    throw new InputError({ file: declared.file, line: 1 }, 'This file has no vectors. It may be cut off.');
  const compares = (step: Step): boolean => comparesAnything(step, declared.tables[step.table]);
  return { ...declared, steps, cycles, patterns: splitPatterns(steps, marks, origins, compares) };
}

export function comparesAnything({ characters, streams }: Step, { waveforms }: WaveformTable): boolean {
  return (
    streams.some(
      ({ signal, characters: data }) =>
        waveforms[signal].some((waveform) => waveform?.strobe) &&
        data.some((code) => waveforms[signal][code]?.strobe),
    ) || characters.some((code, signal) => waveforms[signal][code]?.strobe)
  );
}
