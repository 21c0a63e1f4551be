/** Collects the steps of a pattern language other than STIL, in the form that executing STIL gives. */
import { LIMITS } from '../../formats/limits.ts';
import type { Location } from '../../protocol/problem.ts';
import type { Execution, Mark } from '../execute/executor.ts';
import { tooLong } from '../execute/routines.ts';
import type { Step } from '../program.ts';

export class Recorder implements Execution {
  readonly steps: Step[] = [];
  readonly marks: Mark[] = [];
  readonly origins: Location[] = [];
  cycles = 0;

  /** `pattern N`, `chain_pattern N` or an odometer, of this step. */
  label({ file, line }: Location, label: string, step = this.steps.length): void {
    this.marks.push({ file, line, step, label });
  }

  /** A load or unload begins at this step. It lasts until the next one, or the next capture. */
  markScan({ file, line }: Location, loads: boolean, step = this.steps.length): void {
    this.marks.push({ file, line, step, loads });
  }

  add({ file, line }: Location, step: Omit<Step, 'firstCycle'>): void {
    if (step.cycles === 0) return;
    if (this.steps.length === LIMITS.steps) throw tooLong({ file, line });
    for (const { signal, characters } of step.streams) step.characters[signal] = characters[step.cycles - 1];
    const streams = step.streams.toSorted((a, b) => a.signal - b.signal);
    this.steps.push({ firstCycle: this.cycles, ...step, streams });
    this.origins.push({ file, line });
    this.cycles += step.cycles;
  }
}
