/** Writes the good circuit's answers into a program whose compares are only placeholders. */
import { literalOf, X } from '../design/logic.ts';
import { code } from '../formats/scanner.ts';
import type { Step, TesterProgram } from '../patterns/program.ts';
import { stepIndexAt } from '../patterns/testerBits.ts';
import { type SimulatedTest, testerBit } from './simulatedTest.ts';

export function withExpectedValues({ program, simulators }: SimulatedTest): TesterProgram {
  const steps = program.steps.map((step): Step => {
    const streams = step.streams.map(({ signal, characters }) => ({
      signal,
      characters: Uint8Array.from(characters),
    }));
    return { ...step, characters: Uint8Array.from(step.characters), streams };
  });
  const characterFor = program.tables.map(({ waveforms }) =>
    waveforms.map((defined) =>
      ['0', '1'].map((level) => defined.findIndex((waveform) => waveform?.strobe?.level === level)),
    ),
  );
  for (const simulator of simulators) {
    const { block } = simulator;
    for (let lane = 0; lane < block.lanes; lane++) {
      for (let compare = 0; compare < block.compares.count; compare++) {
        const { cycle, signal } = testerBit(block, compare, lane);
        const step = steps[stepIndexAt(program, cycle)];
        const stream = step.streams.find((candidate) => candidate.signal === signal);
        const [characters, at] = stream
          ? [stream.characters, cycle - step.firstCycle]
          : [step.characters, signal];
        if (!program.tables[step.table].waveforms[signal][characters[at]]?.strobe) continue;
        const level = simulator.level(literalOf(block.firstCompare + compare), lane);
        characters[at] = level === X ? code('X') : characterFor[step.table][signal][level];
      }
    }
  }
  return { ...program, steps, lacksExpectedValues: false };
}
