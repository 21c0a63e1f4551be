/**
 * What some defects leave wrong in a die's log. It is a value: each query first puts its own defects in the
 * simulators, so the answers do not depend on what else has been asked.
 */

import type { Circuit } from '../../design/circuit.ts';
import { scramble } from '../../formats/random.ts';
import type { BlockEvidence, Counts } from '../../simulation/blocks/blockEvidence.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { addLane, forEachBit, type Lanes } from '../../simulation/blocks/lanes.ts';
import type { Defect } from '../../simulation/defect.ts';
import type { DiagnosisSubject } from '../subject.ts';
import { type Change, changeBetween, costOf } from './change.ts';
import type { DieEvidence } from './dieEvidence.ts';
import { Flips } from './flips.ts';
import type { Sample } from './sample.ts';
import { type ScreenedSite, type Screening, screen } from './screening.ts';
import type { SiteIndex } from './siteIndex.ts';

export interface PatternAddress {
  readonly simulator: BlockSimulator;
  readonly lane: number;
}

const wrongLanesOf = ({ blocks }: Symptoms): Lanes[] =>
  blocks.map((block) => {
    const lanes = block.simulator.noLanes();
    block.forEachPicked(
      (_failed, wrong) => wrong,
      (_compare, lane) => addLane(lanes, lane),
    );
    return lanes;
  });

export class Symptoms {
  readonly subject: DiagnosisSubject;
  readonly circuit: Circuit;
  readonly sites: SiteIndex;
  readonly counts: Counts;
  /** The guiding cost, which no defect can gain more than. */
  readonly cost: number;
  private readonly answers = new Map<unknown, unknown>();
  private sampled: Symptoms | undefined;

  constructor(
    readonly evidence: DieEvidence,
    readonly defects: readonly Defect[] = [],
    /** Of one more defect. */
    readonly priors = evidence.priors,
    private readonly simulation = evidence.simulate(defects),
    /** What making one more site wrong would do. */
    readonly flips = new Flips(evidence, simulation),
    private screening?: Screening,
  ) {
    this.subject = evidence.subject;
    this.circuit = evidence.subject.circuit;
    this.sites = evidence.sites;
    this.counts = simulation.counts;
    this.cost = flips.within?.cost ?? costOf(this.counts);
  }

  get blocks(): readonly BlockEvidence[] {
    this.evidence.hold(this.simulation);
    return this.evidence.blocks;
  }

  get simulators(): readonly BlockSimulator[] {
    this.evidence.hold(this.simulation);
    return this.evidence.simulators;
  }

  /** The sites that could help, best first. */
  get suspects(): readonly ScreenedSite[] {
    return this.screened.suspects;
  }

  /** By net, whether or not it is a suspect: in how many patterns a wrong bit traces back to it. */
  get traced(): ReadonlyMap<number, number> {
    return this.screened.tracedPatterns;
  }

  tracedPatterns(net: number): number {
    return this.traced.get(net) ?? 0;
  }

  /** The same symptoms, as if screening had found only these. */
  narrowedTo(suspects: readonly ScreenedSite[]): Symptoms {
    const screening = { suspects, tracedPatterns: new Map<number, number>() };
    return new Symptoms(this.evidence, this.defects, this.priors, this.simulation, this.flips, screening);
  }

  /** Gives `work` the same symptoms, with the changes and the cost of the sample alone. Ceilings stay those of all. */
  inSample({ wrong }: Sample, work: (sampled: Symptoms) => void): void {
    const { evidence, defects, priors, simulation, flips } = this;
    this.sampled ??= new Symptoms(evidence, defects, priors, simulation, flips.sampled, this.screened);
    const { sampled } = this;
    evidence.inChunk(simulation, wrong, () => work(sampled));
  }

  /** By full simulation, in which the defect and the present ones act on each other. */
  countsWith(defect: Defect): Counts {
    const { counts } = this.evidence.simulate([...this.defects, defect], this.simulation);
    this.evidence.hold(this.simulation);
    return counts;
  }

  changeBy(defect: Defect): Change {
    return changeBetween(this.counts, this.countsWith(defect));
  }

  /** Those in which the simulation contradicts the tester. */
  wrongLanesIn(simulator: BlockSimulator): Lanes {
    return this.once(wrongLanesOf)[this.evidence.simulators.indexOf(simulator)];
  }

  wrongPatterns(): PatternAddress[] {
    const patterns: PatternAddress[] = [];
    for (const simulator of this.evidence.simulators) {
      for (const [word, lanes] of this.wrongLanesIn(simulator).entries())
        forEachBit(lanes, 32 * word, (lane) => patterns.push({ simulator, lane }));
    }
    return patterns;
  }

  /** Equal for symptoms with the same wrong bits. */
  fingerprint(): string {
    let hash = 0;
    for (const [index, block] of this.blocks.entries()) {
      block.forEachPicked(
        (_failed, wrong) => wrong,
        (compare, lane) => {
          hash += scramble(scramble(compare + 1) ^ (lane + (index << 20)));
        },
      );
    }
    return `${this.counts.unexplained}+${this.counts.mispredicted} ${hash}`;
  }

  /** Works out `question` only the first time that it is asked about this net. */
  oncePerNet<T>(question: (symptoms: Symptoms, net: number) => T, net: number): T {
    const byNet = (this.answers.get(question) ?? new Map()) as Map<number, T>;
    this.answers.set(question, byNet);
    if (!byNet.has(net)) byNet.set(net, question(this, net));
    return byNet.get(net) as T;
  }

  /** Works out `question` only the first time that it is asked. */
  once<T>(question: (symptoms: Symptoms) => T): T {
    if (!this.answers.has(question)) this.answers.set(question, question(this));
    return this.answers.get(question) as T;
  }

  private get screened(): Screening {
    if (!this.screening) {
      this.evidence.hold(this.simulation);
      this.screening = screen(this.evidence, this.cost);
    }
    return this.screening;
  }
}
