/** Scan data is most of a test. The model has it packed, and a log needs only that of the patterns that fail. */
import type { Stream, TesterProgram } from '../../patterns/program.ts';

/** By step. */
export const scanDataOf = ({ steps }: TesterProgram): (readonly Stream[])[] =>
  steps.map(({ streams }) => streams);

export function withoutScanData(program: TesterProgram): TesterProgram {
  return { ...program, steps: program.steps.map((step) => ({ ...step, streams: [] })) };
}

/** A step's data is read when it is first wanted. */
export function withScanData(program: TesterProgram, read: (step: number) => unknown): TesterProgram {
  const steps = program.steps.map((step, index) => {
    let streams: readonly Stream[] | undefined;
    return {
      ...step,
      get streams() {
        streams ??= read(index) as Stream[];
        return streams;
      },
    };
  });
  return { ...program, steps };
}
