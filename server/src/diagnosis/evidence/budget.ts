/** The work that one die may take. It is counted, not timed, so that results repeat on any machine. */

export class Cancelled extends Error {}

class Interrupted extends Error {}

/** A step is one gate evaluated on 128 patterns. A unit is about a millisecond of work. */
const STEPS_PER_UNIT = 30_000;

export const DEFAULT_WORK_BUDGET = 10_000;

export class Budget {
  private steps = 0;
  private mayInterrupt = false;

  constructor(
    readonly units = DEFAULT_WORK_BUDGET,
    private readonly isCancelled?: () => boolean,
  ) {}

  get isSpent(): boolean {
    return this.steps > this.units * STEPS_PER_UNIT;
  }

  get stepsLeft(): number {
    return Math.max(0, this.units * STEPS_PER_UNIT - this.steps);
  }

  /** Throws `Cancelled` once the diagnosis has been. */
  spend(steps: number): void {
    this.steps += steps;
    if (this.isCancelled?.()) throw new Cancelled();
    if (this.mayInterrupt && this.isSpent) throw new Interrupted();
  }

  /** Runs `work` until it ends or the budget does. */
  whileItLasts(work: () => void): void {
    if (this.isSpent) return;
    const { mayInterrupt } = this;
    this.mayInterrupt = true;
    try {
      work();
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
    } finally {
      this.mayInterrupt = mayInterrupt;
    }
  }
}
