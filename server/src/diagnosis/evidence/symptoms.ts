/** One die under diagnosis: its evidence in the simulators, and the defects assumed so far injected there. */

import { injectInto } from '../../defects/inject.ts';
import type { Circuit } from '../../design/circuit.ts';
import type { Die } from '../../patterns/die.ts';
import type { BlockEvidence, Counts } from '../../simulation/blocks/blockEvidence.ts';
import type { BlockSimulator, Force } from '../../simulation/blocks/blockSimulator.ts';
import type { Defect } from '../../simulation/defect.ts';
import type { DiagnosisSubject } from '../subject.ts';
import type { Currents } from './currents.ts';
import { Responses } from './flips.ts';
import { Priors } from './priors.ts';
import { type Suspect, screen } from './screening.ts';
import { type SiteIndex, siteIndexOf } from './siteIndex.ts';

/**
 * What a disagreement with the tester costs, in nats. Testers seldom err, so one stray bit is about as unlikely as
 * a second defect; further bits of the same pattern tend to have the same cause, and cost less.
 */
export const COST_PER_PATTERN = 7;
export const COST_PER_BIT = 6;

/** How the simulation with the present defects compares with the log. */
export interface Agreement {
  /** Failing bits that it does not reproduce. An X counts as reproducing one. */
  readonly unexplained: number;
  /** Passing bits that it fails. */
  readonly mispredicted: number;
}

export class Scene {
  readonly circuit: Circuit;
  readonly sites: SiteIndex;
  readonly priors: Priors;
  /** The blocks of the tests that the die took. */
  readonly evidence: readonly BlockEvidence[];
  readonly simulators: readonly BlockSimulator[];
  defects: readonly Defect[] = [];
  /** Minus the log likelihood of the evidence under `defects`. */
  cost = 0;
  /** What changing one more site would do. Replaced whenever the defects change. */
  responses: Responses;
  /** By block: what `defects` came to. */
  private forces: readonly (readonly Force[])[] = [];
  private counts: readonly Counts[] = [];
  private shortlist: readonly Suspect[] | undefined;

  /** The die's results must already be the tests' evidence. Call `close` when done. */
  constructor(
    readonly subject: DiagnosisSubject,
    readonly die: Die,
    /** Throws when the diagnosis has been cancelled. Long loops call it. */
    readonly checkpoint: () => void,
    /** Present when the die drew too much current in some patterns. */
    readonly currents?: Currents,
  ) {
    this.circuit = subject.circuit;
    this.sites = siteIndexOf(subject.circuit);
    const tests = subject.tests.filter((test) => die.results.some((result) => result.test === test.index));
    this.evidence = tests.flatMap((test) => test.evidence);
    this.simulators = this.evidence.map((evidence) => evidence.simulator);
    this.priors = new Priors(subject, tests, this.sites);
    this.responses = new Responses(this);
    for (const { kernel } of this.simulators) kernel.run.setCosts(COST_PER_PATTERN, COST_PER_BIT);
    this.recount();
  }

  assume(defects: readonly Defect[]): void {
    if (defects.length === this.defects.length && defects.every((defect, at) => defect === this.defects[at]))
      return;
    this.defects = defects;
    this.simulate(defects, 'afresh');
    this.forces = this.simulators.map((simulator) => simulator.forces);
    this.responses = new Responses(this);
    this.shortlist = undefined;
  }

  /** Runs `read` with more defects injected, and returns to the present ones. */
  suppose<T>(extra: readonly Defect[], read: () => T): T {
    this.simulate([...this.defects, ...extra], 'present');
    const result = read();
    this.restore();
    return result;
  }

  /** By full simulation, in which the defect and the present ones act on each other. */
  exactGain(defect: Defect): number {
    return this.cost - this.suppose([defect], () => this.cost);
  }

  /** Best first. */
  get suspects(): readonly Suspect[] {
    this.shortlist ??= screen(this.simulators, this.sites, this.cost);
    return this.shortlist;
  }

  /** Runs `propose` as if screening had found only these. */
  among(suspects: readonly Suspect[], propose: () => void): void {
    const { shortlist } = this;
    this.shortlist = suspects;
    propose();
    this.shortlist = shortlist;
  }

  agreement(): Agreement {
    const unexplained = this.total('unexplained');
    return { unexplained, mispredicted: this.total('wrong') - unexplained };
  }

  /** The compared bits that the simulation leaves at X, by what the tester saw, and their share of `cost`. */
  get unsure(): { failed: number; passed: number; cost: number } {
    const cost = this.cost - COST_PER_PATTERN * this.wrongPatterns - COST_PER_BIT * this.total('wrong');
    return { failed: this.total('unsureFailed'), passed: this.total('unsurePassed'), cost };
  }

  /** The patterns in which the simulation contradicts the tester. */
  get wrongPatterns(): number {
    return this.total('wrongLanes');
  }

  wrongLanes(): { simulator: BlockSimulator; lane: number }[] {
    return this.evidence.flatMap((evidence) => {
      const lanes = new Set<number>();
      evidence.forEachPicked(
        (_failed, wrong) => wrong,
        (_compare, lane) => lanes.add(lane),
      );
      return [...lanes].map((lane) => ({ simulator: evidence.simulator, lane }));
    });
  }

  /** Puts the present defects back, after the simulators were used directly. */
  restore(): void {
    for (const [block, simulator] of this.simulators.entries()) simulator.setForces(this.forces[block] ?? []);
    this.recount();
  }

  close(): void {
    for (const simulator of this.simulators) simulator.setForces([]);
  }

  private total(key: keyof Counts): number {
    return this.counts.reduce((sum, counts) => sum + counts[key], 0);
  }

  private simulate(defects: readonly Defect[], start: 'afresh' | 'present'): void {
    this.checkpoint();
    for (const simulator of this.simulators) injectInto(this.subject, defects, simulator, start);
    this.recount();
  }

  private recount(): void {
    this.counts = this.evidence.map((evidence) => evidence.recount());
    this.cost = this.simulators.reduce((sum, { kernel }) => sum + kernel.run.totalCost(), 0);
  }
}
