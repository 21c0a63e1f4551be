/** What a wrong value at one site does to each pattern. A defect model only has to say when the site is wrong. */
import { NONE } from '../design/circuit.ts';
import { type Level, X } from '../design/logic.ts';
import type { BlockSimulator, Force } from '../simulation/blocks/blockSimulator.ts';
import {
  copiesOf,
  forceAtCapture,
  forceThroughout,
  pointOf,
  settledLiteral,
} from '../simulation/blocks/sites.ts';
import type { PatternSets, Site } from '../simulation/defect.ts';
import type { Scene } from './scene.ts';

/** One pattern in which the tester would see the difference. */
export interface Effect {
  readonly simulator: BlockSimulator;
  readonly lane: number;
  /** Unique among the scene's lanes. */
  readonly id: number;
  /** Positive where it brings the simulation nearer to the log. */
  readonly gain: number;
  /** The value that the site takes. */
  readonly wrong: Level;
}

export type Response = readonly Effect[];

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

  /** The effects of any forces; `wrong` is for the given net. */
  probe(net: number, forcesIn: (simulator: BlockSimulator) => readonly Force[]): Effect[] {
    const effects: Effect[] = [];
    for (const simulator of this.scene.simulators) this.collect(effects, simulator, forcesIn(simulator), net);
    return effects;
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
    const effects: Effect[] = [];
    for (const simulator of simulators) {
      const { block, allLanes } = simulator;
      if (variant === 'stuck') {
        this.collect(effects, simulator, forceThroughout(block, point, 'zero', allLanes), site.net, 0);
        this.collect(effects, simulator, forceThroughout(block, point, 'one', allLanes), site.net, 1);
      } else {
        const force = variant === 'late' ? forceAtCapture : forceThroughout;
        this.collect(effects, simulator, force(block, point, 'invert', allLanes), site.net);
      }
    }
    entry[variant] = effects;
    return effects;
  }

  private collect(
    effects: Effect[],
    simulator: BlockSimulator,
    forces: readonly Force[],
    net: number,
    held?: Level,
  ): void {
    if (forces.length === 0) return;
    const opposite = settledLiteral(simulator.block, this.scene.circuit.nets.node[net]) ^ 1;
    const firstId = this.scene.simulators.indexOf(simulator) * LANES_PER_BLOCK;
    simulator.probe(forces, (lane, gain) => {
      effects.push({
        simulator,
        lane,
        id: firstId + lane,
        gain,
        wrong: held ?? simulator.level(opposite, lane),
      });
    });
  }
}

export function totalGain(effects: Response): number {
  let total = 0;
  for (const { gain } of effects) total += gain;
  return total;
}

export const helpful = (effects: Response): Effect[] => effects.filter(({ gain }) => gain > 0);

export const isKnown = ({ wrong }: Pick<Effect, 'wrong'>): boolean => wrong !== X;

export function patternsOf(
  scene: Scene,
  effects: readonly Pick<Effect, 'simulator' | 'lane'>[],
): PatternSets {
  const sets = scene.subject.tests.map((): number[] => []);
  for (const { simulator, lane } of effects) sets[simulator.test].push(simulator.block.pattern[lane]);
  return sets;
}

/** Equal for responses that do the same in the same patterns. */
export function fingerprint(effects: Response): string {
  let hash = 0;
  for (const { id, gain } of effects)
    hash = (hash + Math.imul((id + 1) ^ Math.round(gain * 8191), 0x9e3779b1 + 2 * id)) | 0;
  return `${effects.length} ${hash}`;
}
