/** For which of a die's defects it is worth offering to tell the suspects apart. */
import type { Diagnosis } from '../../diagnosis/diagnose.ts';
import type { Die } from '../../patterns/die.ts';
import type { Control } from '../../testgen/control.ts';
import { UnsupportedError } from '../../testgen/protocol/testBench.ts';
import { refinerFor, suspectsOf } from '../../testgen/refine/refine.ts';
import { pairOf, type Refiner } from '../../testgen/refine/refiner.ts';
import type { Suspect } from '../../testgen/refine/suspects.ts';
import type { LoadedProject } from '../project/loadProject.ts';
import { designOf } from '../testgen/designOf.ts';

/** Setting the search up cannot be interrupted. For more nets it would hold up the cone, so any tie is offered. */
const MOST_NETS = 200_000;

export class SeparabilityCheck {
  private readonly suspects: readonly (readonly Suspect[])[];
  /** By defect, as far as it has come. */
  private readonly found: boolean[] = [];
  private refiner?: Refiner;

  constructor(
    private readonly loaded: LoadedProject,
    private readonly die: Die,
    diagnosis: Diagnosis,
  ) {
    const hasFailures = die.results.some(({ failures }) => failures.length > 0);
    this.suspects = hasFailures ? suspectsOf(diagnosis) : [];
  }

  /** Throws once cancelled, and goes on from there when it is called again. */
  async finish({ isCancelled }: Control): Promise<number[]> {
    const { found, suspects } = this;
    try {
      while (found.length < suspects.length)
        found.push(await this.isSeparable(suspects[found.length], { isCancelled }));
    } catch (error) {
      // No pattern can be generated for this design.
      if (!(error instanceof UnsupportedError)) throw error;
    }
    this.refiner = undefined;
    return [...found.keys()].filter((defect) => found[defect]);
  }

  private async isSeparable([first, ...rivals]: readonly Suspect[], control: Control): Promise<boolean> {
    for (const rival of rivals) {
      if (this.loaded.circuit.nets.count > MOST_NETS) return true;
      this.refiner ??= refinerFor(designOf(this.loaded), this.die, this.suspects).refiner;
      const pair = pairOf(first, rival);
      await this.refiner.separate([pair], control);
      if (pair.isSeparated) return true;
      if (control.isCancelled?.()) throw new Error('Interrupted.');
    }
    return false;
  }
}
