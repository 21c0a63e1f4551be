/** What a wrong value at one site does to each pattern. A defect model only has to say when the site is wrong. */
import { NONE } from '../../design/circuit.ts';
import { type Level, X } from '../../design/logic.ts';
import type { BlockSimulator, Force } from '../../simulation/blocks/blockSimulator.ts';
import {
  copiesOf,
  forceAtCapture,
  forceThroughout,
  pointOf,
  settledLiteral,
} from '../../simulation/blocks/sites.ts';
import type { PatternSets, Site } from '../../simulation/defect.ts';
import type { MayHide } from './layoutKnowledge.ts';
import type { Scene } from './symptoms.ts';

/** One pattern in which the tester would see the difference. */
export interface Flip {
  readonly simulator: BlockSimulator;
  readonly lane: number;
  /** Unique among the scene's lanes. */
  readonly id: number;
  /** Positive where it brings the simulation nearer to the log. */
  readonly gain: number;
  /** The value that the site takes. */
  readonly wrong: Level;
}

export type Response = readonly Flip[];

type Variant = 'inverted' | 'stuck' | 'late';

/** Lane ids leave this much room for each block. */
const LANES_PER_BLOCK = 2 ** 20;

export class Responses {
  private readonly known = new Map<number, Partial<Record<Variant, Response>>>();

  constructor(private readonly scene: Scene) {}

  /** The site is inverted in every capture cycle. */
  inverted(site: Site): Response {
    return this.response(site, 'inverted');
  }

  /** The site is held at 0, and held at 1. Over several cycles a pattern can show both. */
  stuck(site: Site): Response {
    return this.response(site, 'stuck');
  }

  /** The site is inverted at the last capture only. */
  late(site: Site): Response {
    return this.response(site, 'late');
  }

  /** The flips of any forces; `wrong` is for the given net. */
  probe(net: number, forcesIn: (simulator: BlockSimulator) => readonly Force[]): Flip[] {
    const flips: Flip[] = [];
    for (const simulator of this.scene.simulators) this.collect(flips, simulator, forcesIn(simulator), net);
    return flips;
  }

  private response(site: Site, wanted: Variant): Response {
    const { circuit, simulators, sites } = this.scene;
    const point = pointOf(circuit, site);
    const actsOnce = simulators.every(({ block }) => {
      const copies = copiesOf(block, point.node);
      return (
        copies.length === 0 ||
        (copies.length === 1 && (wanted !== 'late' || block.captureNode[point.node] !== NONE))
      );
    });
    const variant = actsOnce ? 'inverted' : wanted;
    const entry = this.known.get(sites.idOf(site)) ?? {};
    this.known.set(sites.idOf(site), entry);
    if (entry[variant]) return entry[variant];

    this.scene.checkpoint();
    const flips: Flip[] = [];
    for (const simulator of simulators) {
      const { block, allLanes } = simulator;
      if (variant === 'stuck') {
        this.collect(flips, simulator, forceThroughout(block, point, 'zero', allLanes), site.net, 0);
        this.collect(flips, simulator, forceThroughout(block, point, 'one', allLanes), site.net, 1);
      } else {
        const force = variant === 'late' ? forceAtCapture : forceThroughout;
        this.collect(flips, simulator, force(block, point, 'invert', allLanes), site.net);
      }
    }
    entry[variant] = flips;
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
    const opposite = settledLiteral(simulator.block, this.scene.circuit.nets.node[net]) ^ 1;
    const firstId = this.scene.simulators.indexOf(simulator) * LANES_PER_BLOCK;
    simulator.probe(forces, (lane, gain) => {
      flips.push({
        simulator,
        lane,
        id: firstId + lane,
        gain,
        wrong: held ?? simulator.level(opposite, lane),
      });
    });
  }
}

export function totalGain(flips: Response): number {
  let total = 0;
  for (const { gain } of flips) total += gain;
  return total;
}

export const helpful = (flips: Response): Flip[] => flips.filter(({ gain }) => gain > 0);

export const isKnown = ({ wrong }: Pick<Flip, 'wrong'>): boolean => wrong !== X;

export function patternsOf(scene: Scene, flips: readonly Pick<Flip, 'simulator' | 'lane'>[]): PatternSets {
  const sets = scene.subject.tests.map((): number[] => []);
  for (const { simulator, lane } of flips) sets[simulator.test].push(simulator.block.pattern[lane]);
  return sets;
}

/** Equal for responses that do the same in the same patterns. */
export function fingerprint(flips: Response): string {
  let hash = 0;
  for (const { id, gain } of flips)
    hash = (hash + Math.imul((id + 1) ^ Math.round(gain * 8191), 0x9e3779b1 + 2 * id)) | 0;
  return `${flips.length} ${hash}`;
}

/** A floating branch reads the right value about half of the time, so it can pass this many patterns by luck. */
const LUCKY_PASSES = 5;

export function mayHideIn({ responses }: Scene): MayHide {
  return (site) => responses.inverted(site).filter(({ gain }) => gain < 0).length <= LUCKY_PASSES;
}
