/** What a wrong value at one site does to each pattern. A defect model only has to say when the site is wrong. */

import { NONE } from '../../design/circuit.ts';
import { type Level, X } from '../../design/logic.ts';
import type { BlockSimulator, Force } from '../../simulation/blocks/blockSimulator.ts';
import { both } from '../../simulation/blocks/lanes.ts';
import {
  copiesOf,
  forceAtCapture,
  forceThroughout,
  type Point,
  pointOf,
  settledLiteral,
} from '../../simulation/blocks/sites.ts';
import type { PatternSets, Site } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';
import type { Change } from './change.ts';
import type { DieEvidence, Simulation } from './dieEvidence.ts';
import { Sample } from './sample.ts';

/** One pattern in which the tester would see the difference. */
export interface Flip extends Change {
  readonly simulator: BlockSimulator;
  readonly lane: number;
  /** Unique among the die's patterns. */
  readonly id: number;
  /** The value that the site takes. */
  readonly wrong: Level;
  /** The pattern's bits that are still wrong afterwards. */
  readonly left: number;
}

type Variant = 'inverted' | 'stuck' | 'late';

/** Ids leave this much room for each block. */
const LANES_PER_BLOCK = 2 ** 20;
/** In steps of the budget: what keeping a flip, and weighing it under each model, costs. */
const STEPS_PER_FLIP = 30;
/** A floating branch reads the right value about half of the time, so it can pass this many patterns by luck. */
const LUCKY_PASSES = 5;

export class Flips {
  private readonly known = new Map<number, Partial<Record<Variant, readonly Flip[]>>>();
  private inSample: Flips | undefined;

  constructor(
    private readonly evidence: DieEvidence,
    private readonly simulation: Simulation,
    /** Set for those that are asked only inside `Symptoms.inSample`. */
    readonly within?: Sample,
  ) {}

  /** Undefined for a short test. */
  get sample(): Sample | undefined {
    return this.sampled.within;
  }

  /** Those in the sample, or without one, all. */
  get sampled(): Flips {
    if (!this.inSample) {
      const { evidence, simulation } = this;
      evidence.hold(simulation);
      const sample = Sample.of(evidence, simulation.counts);
      this.inSample = sample ? new Flips(evidence, simulation, sample) : this;
    }
    return this.inSample;
  }

  /** The site is inverted in every capture cycle. */
  inverted(site: Site): readonly Flip[] {
    return this.at(site, 'inverted');
  }

  /** The site is held at 0, and held at 1. Over several cycles a pattern can show both. */
  stuck(site: Site): readonly Flip[] {
    return this.at(site, 'stuck');
  }

  /** The site is inverted at the last capture only. */
  late(site: Site): readonly Flip[] {
    return this.at(site, 'late');
  }

  /** Whether a branch could float without the log showing it. */
  readonly mayHide = (site: Site): boolean =>
    this.inverted(site).filter(({ gain }) => gain < 0).length <= LUCKY_PASSES;

  /** Under any forces; `wrong` is for the given net. */
  probe(net: number, forcesIn: (simulator: BlockSimulator) => readonly Force[]): Flip[] {
    this.evidence.hold(this.simulation);
    const flips: Flip[] = [];
    for (const simulator of this.evidence.simulators)
      this.collect(flips, simulator, forcesIn(simulator), net);
    return flips;
  }

  private at(site: Site, wanted: Variant): readonly Flip[] {
    const { subject, simulators, sites } = this.evidence;
    this.evidence.hold(this.simulation);
    const entry = this.known.get(sites.idOf(site)) ?? {};
    if (entry[wanted]) return entry[wanted];
    this.known.set(sites.idOf(site), entry);
    const point = pointOf(subject.circuit, site);
    const actsOnce = simulators.every(({ block }) => {
      const { length } = copiesOf(block, point.node);
      return length === 0 || (length === 1 && (wanted !== 'late' || block.captureNode[point.node] !== NONE));
    });
    const variant = actsOnce ? 'inverted' : wanted;
    entry[variant] ??= this.simulate(site.net, point, variant);
    entry[wanted] = entry[variant];
    return entry[variant];
  }

  private simulate(net: number, point: Point, variant: Variant): Flip[] {
    const flips: Flip[] = [];
    for (const simulator of this.evidence.simulators) {
      const { block, allLanes } = simulator;
      if (variant === 'stuck') {
        this.collect(flips, simulator, forceThroughout(block, point, 'zero', allLanes), net, 0);
        this.collect(flips, simulator, forceThroughout(block, point, 'one', allLanes), net, 1);
      } else {
        const force = variant === 'late' ? forceAtCapture : forceThroughout;
        this.collect(flips, simulator, force(block, point, 'invert', allLanes), net);
      }
    }
    return flips;
  }

  private collect(
    flips: Flip[],
    simulator: BlockSimulator,
    forces: readonly Force[],
    net: number,
    held?: Level,
  ): void {
    if (forces.length === 0) return;
    const { evidence } = this;
    const opposite = settledLiteral(simulator.block, evidence.subject.circuit.nets.node[net]) ^ 1;
    const block = evidence.simulators.indexOf(simulator);
    const firstId = block * LANES_PER_BLOCK;
    const before = flips.length;
    const wanted = evidence.knownLanes[block];
    const limited =
      wanted === simulator.allLanes
        ? forces
        : forces.map((force) => ({ ...force, lanes: both(force.lanes, wanted) }));
    simulator.probe(limited, ({ lane, gain, unexplained, mispredicted, unsureCost, left }) => {
      const wrong = held ?? simulator.level(opposite, lane);
      flips.push({
        unexplained,
        mispredicted,
        unsureCost,
        gain,
        simulator,
        lane,
        id: firstId + lane,
        wrong,
        left,
      });
    });
    evidence.checkpoint(STEPS_PER_FLIP * (1 + flips.length - before));
  }
}

export function totalGain(flips: Iterable<Flip>): number {
  let total = 0;
  for (const { gain } of flips) total += gain;
  return total;
}

/** What a site gains if it is wrong only where that helps. */
export function helpfulGain(flips: readonly Flip[]): number {
  let total = 0;
  for (const { gain } of flips) total += Math.max(0, gain);
  return total;
}

export const helpful = (flips: readonly Flip[]): Flip[] => flips.filter(({ gain }) => gain > 0);

export const isKnown = ({ wrong }: Pick<Flip, 'wrong'>): boolean => wrong !== X;

export function patternsOf(
  { tests }: Subject,
  flips: Iterable<Pick<Flip, 'simulator' | 'lane'>>,
): PatternSets {
  const sets = tests.map((): number[] => []);
  for (const { simulator, lane } of flips) sets[simulator.test].push(simulator.block.pattern[lane]);
  return sets;
}

/** Equal for lists that do the same in the same patterns. */
export function fingerprint(flips: readonly Flip[]): string {
  let hash = 0;
  for (const { id, gain } of flips)
    hash = (hash + Math.imul((id + 1) ^ Math.round(gain * 8191), 0x9e3779b1 + 2 * id)) | 0;
  return `${flips.length} ${hash}`;
}
