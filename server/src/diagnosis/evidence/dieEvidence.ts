/** One die's results, loaded into the simulators of the tests that it took. */

import type { Die, TestResult } from '../../patterns/die.ts';
import type { BlockEvidence, Counts } from '../../simulation/blocks/blockEvidence.ts';
import type { BlockSimulator, Force } from '../../simulation/blocks/blockSimulator.ts';
import type { Lanes } from '../../simulation/blocks/lanes.ts';
import type { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import type { Defect } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';
import { FITTED } from '../parameters.ts';
import { Posterior } from '../posterior.ts';
import type { DiagnosisSubject } from '../subject.ts';
import { Budget } from './budget.ts';
import { COST_PER_BIT, COST_PER_PATTERN } from './change.ts';
import { Currents } from './currents.ts';
import { Priors } from './priors.ts';
import { type ShiftRoles, shiftRolesOf } from './shiftRoles.ts';
import { type SiteIndex, siteIndexOf } from './siteIndex.ts';

/** Replaces the defects in one block. */
export type Inject = (
  subject: Subject,
  defects: readonly Defect[],
  simulator: BlockSimulator,
  start: 'afresh' | 'present',
) => void;

/** The outcome of simulating some defects. */
export interface Simulation {
  /** By block. They alone decide the values. */
  readonly forces: readonly (readonly Force[])[];
  readonly counts: Counts;
}

export interface ChunkAddress {
  readonly block: number;
  readonly chunk: number;
}

/** In steps of the budget: what a call of the kernel costs beside the gates that it evaluates. */
const STEPS_PER_CALL = 400;

export class DieEvidence {
  readonly sites: SiteIndex;
  readonly priors: Priors;
  readonly posterior: Posterior;
  readonly tests: readonly SimulatedTest[];
  readonly blocks: readonly BlockEvidence[];
  readonly simulators: readonly BlockSimulator[];
  /** By block: the lanes with any known outcome. */
  readonly knownLanes: readonly Lanes[];
  /** By block. */
  readonly shiftRoles: readonly ShiftRoles[];
  /** Present when the die drew too much current in some patterns. */
  readonly currents: Currents | undefined;
  /** By test that has any: the failing bits where the good circuit does not reproduce the expected value. */
  readonly unusable: readonly Pick<TestResult, 'log' | 'failures'>[];
  private held: Simulation | undefined;

  /** Call `close` when done. */
  constructor(
    readonly subject: DiagnosisSubject,
    readonly die: Die,
    private readonly inject: Inject,
    readonly budget = new Budget(),
  ) {
    const resultsOf = (test: SimulatedTest): TestResult[] =>
      die.results.filter((result) => result.test === test.index);
    this.tests = subject.tests.filter((test) => resultsOf(test).length > 0);
    this.unusable = this.tests
      .map((test) => ({ log: resultsOf(test)[0].log, failures: test.observe(resultsOf(test)) }))
      .filter(({ failures }) => failures.length > 0);
    this.blocks = this.tests.flatMap((test) => test.evidence);
    this.simulators = this.blocks.map(({ simulator }) => simulator);
    this.knownLanes = this.blocks.map((block) => block.knownLanes());
    this.shiftRoles = this.simulators.map((simulator) =>
      shiftRolesOf(simulator, subject.tests[simulator.test]),
    );
    this.sites = siteIndexOf(subject.circuit);
    this.priors = new Priors(subject, this.tests, this.sites);
    const hasHighCurrent = die.currents.some(({ failing }) => failing.length > 0);
    this.currents = hasHighCurrent ? new Currents(subject, die.currents) : undefined;
    for (const simulator of this.simulators) {
      simulator.kernel.run.setCosts(COST_PER_PATTERN, COST_PER_BIT);
      simulator.takeWork();
    }
    const knownBits = this.blocks.reduce((sum, block) => sum + block.countKnown(), 0);
    this.posterior = new Posterior(subject.parameters ?? FITTED, this.recount().unexplained, knownBits);
  }

  /** Afterwards the simulators hold it. Starting `from` a simulation of most of the defects saves rounds. */
  simulate(defects: readonly Defect[], from?: Simulation): Simulation {
    this.checkpoint();
    if (from) this.hold(from);
    this.held = undefined;
    for (const simulator of this.simulators)
      this.inject(this.subject, defects, simulator, from ? 'present' : 'afresh');
    this.held = { forces: this.simulators.map(({ forces }) => forces), counts: this.recount() };
    return this.held;
  }

  /** Makes the simulators hold an earlier simulation. Whatever reads their values calls this first. */
  hold(simulation: Simulation): void {
    if (this.held === simulation) return;
    for (const [block, simulator] of this.simulators.entries()) simulator.setForces(simulation.forces[block]);
    this.recount();
    this.held = simulation;
  }

  /** Runs `work` on top of a simulation, with every further change simulated in one chunk of one block alone. */
  inChunk(simulation: Simulation, { block, chunk }: ChunkAddress, work: () => void): void {
    this.hold(simulation);
    for (const [index, simulator] of this.simulators.entries())
      simulator.limitToChunks(chunk, index === block ? chunk + 1 : chunk);
    try {
      work();
    } finally {
      this.hold(simulation);
      for (const simulator of this.simulators) simulator.liftLimit();
    }
  }

  /** Charges the budget for the simulators' work, and for `steps` more. Long loops call it. */
  checkpoint(steps = STEPS_PER_CALL): void {
    let work = steps;
    for (const simulator of this.simulators) work += simulator.takeWork();
    this.budget.spend(work);
  }

  /** Leaves the good circuit in the simulators. */
  close(): void {
    for (const simulator of this.simulators) simulator.setForces([]);
    this.held = undefined;
  }

  private recount(): Counts {
    const byBlock = this.blocks.map((block) => block.recount());
    const total = (key: keyof Counts): number => byBlock.reduce((sum, counts) => sum + counts[key], 0);
    return {
      unexplained: total('unexplained'),
      mispredicted: total('mispredicted'),
      wrongLanes: total('wrongLanes'),
      unsureFailed: total('unsureFailed'),
      unsurePassed: total('unsurePassed'),
      unsureCost: total('unsureCost'),
    };
  }
}
