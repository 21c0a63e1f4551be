/** Writes the good circuit's answers into a program whose compares are only placeholders. */
import { literalOf, X } from '../../design/logic.ts';
import { code } from '../../formats/scanner.ts';
import type { Step, TesterProgram } from '../../patterns/program.ts';
import { stepIndexAt } from '../../patterns/testerBits.ts';
import type { SimulatedTest } from '../blocks/simulatedTest.ts';

/** A program may share its characters with a file's bytes or another program. This one owns them. */
export function editableCopy(program: TesterProgram): TesterProgram {
  const steps = program.steps.map((step): Step => {
    const streams = step.streams.map(({ signal, characters }) => ({
      signal,
      characters: new Uint8Array(characters),
    }));
    return { ...step, characters: new Uint8Array(step.characters), streams };
  });
  return { ...program, steps };
}

export function withExpectedValues({ program: original, simulators }: SimulatedTest): TesterProgram {
  const program = editableCopy(original);
  const characterFor = program.tables.map(({ waveforms }) =>
    waveforms.map((defined) =>
      ['0', '1'].map((level) => defined.findIndex((waveform) => waveform?.strobe?.level === level)),
    ),
  );
  for (const simulator of simulators) {
    const { compares, firstCompare, firstCycle, lanes } = simulator.block;
    for (let lane = 0; lane < lanes; lane++) {
      let step: Step | undefined;
      let streams: (Uint8Array | undefined)[] = [];
      for (let compare = 0; compare < compares.count; compare++) {
        const cycle = firstCycle[lane] + compares.cycle[compare];
        const signal = compares.signal[compare];
        if (!step || cycle >= step.firstCycle + step.cycles) {
          step = program.steps[stepIndexAt(program, cycle)];
          streams = new Array(program.signals.length);
          for (const stream of step.streams) streams[stream.signal] = stream.characters;
        }
        const characters = streams[signal] ?? step.characters;
        const at = streams[signal] ? cycle - step.firstCycle : signal;
        if (!program.tables[step.table].waveforms[signal][characters[at]]?.strobe) continue;
        const level = simulator.level(literalOf(firstCompare + compare), lane);
        characters[at] = level === X ? code('X') : characterFor[step.table][signal][level];
      }
    }
  }
  return { ...program, lacksExpectedValues: false };
}
