/** How likely a defect is at each place, before the log is read. All values are natural logarithms. */

import { logSequence } from '../../formats/logMath.ts';
import type { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { shiftSignalsOf } from '../../simulation/cycles/shiftSignals.ts';
import type { Site } from '../../simulation/defect.ts';
import { CLUSTERED, FITTED, KIND_SHARES, MOST_CLUSTERED, ON_SHIFT_PATH } from '../parameters.ts';
import type { DiagnosisSubject } from '../subject.ts';
import { neighbourhoodOf } from './neighbours.ts';
import type { SiteIndex } from './siteIndex.ts';

export class Priors {
  private heaviest: number | undefined;

  constructor(
    private readonly subject: DiagnosisSubject,
    private readonly tests: readonly SimulatedTest[],
    private readonly sites: SiteIndex,
    /** By net, for those near the die's other defects. */
    private readonly closeness: ReadonlyMap<number, number> = new Map(),
    private readonly closenessElsewhere = 0,
  ) {}

  /** The priors of a further defect, beside defects at these places. */
  beside(places: readonly number[]): Priors {
    const { subject } = this;
    const around = places
      .filter((place) => place >= 0)
      .map((net) => ({ net, neighbourhood: neighbourhoodOf(subject, net) }));
    if (around.length === 0 || places.length > MOST_CLUSTERED) return this;
    const share = CLUSTERED / around.length;
    const { count } = subject.circuit.nets;
    const elsewhere = around.reduce(
      (sum, { neighbourhood }) => sum + share * (count * Math.exp(neighbourhood.far) - 1),
      1,
    );
    const odds = new Map<number, number>();
    for (const { net, neighbourhood } of around) {
      for (const other of [net, ...neighbourhood.near.keys()]) {
        const logChance = other === net ? neighbourhood.nearest : neighbourhood.logPriorOf(other);
        odds.set(
          other,
          (odds.get(other) ?? elsewhere) +
            share * count * (Math.exp(logChance) - Math.exp(neighbourhood.far)),
        );
      }
    }
    const closeness = new Map([...odds].map(([net, times]) => [net, Math.log(times)]));
    return new Priors(subject, this.tests, this.sites, closeness, Math.log(elsewhere));
  }

  /** The part of a place's prior that comes from the die's other defects. */
  closenessOf(place: number): number {
    return place < 0 ? 0 : (this.closeness.get(place) ?? this.closenessElsewhere);
  }

  kind(name: keyof typeof KIND_SHARES | 'intermittent' | 'bridge' | 'open' | 'cell'): number {
    const { parameters = FITTED } = this.subject;
    return Math.log(isJudged(name) ? KIND_SHARES[name] : parameters[name]);
  }

  /** No site's prior is higher. */
  get bestSite(): number {
    this.heaviest ??= heaviestOf(this.subject.netLogWeights) + Math.max(0, ...this.closeness.values());
    return this.heaviest - Math.log(this.sites.count);
  }

  /** That a defect is on this stem or branch, of all stems and branches. */
  site(site: Site, heldAt?: 0 | 1): number {
    return this.anySite(site.net) + this.shiftPath(site, heldAt);
  }

  /** The same for a site of this net, before asking whether it is on the shift path. */
  anySite(net: number): number {
    return this.weight(net) - Math.log(this.sites.count);
  }

  /** That a defect is somewhere on this net, of all nets. */
  net(net: number): number {
    return this.weight(net) - Math.log(this.subject.circuit.nets.count);
  }

  /** `heldAt` is the level that the defect keeps the site at, which does no harm if it has that level while shifting. */
  shiftPath({ net, pin, port }: Site, heldAt?: 0 | 1): number {
    if (port !== undefined) return 0;
    const isOnPath = this.tests.some((test) => {
      if (!(pin === undefined ? test.model.shiftNets[net] : test.model.shiftPins[pin])) return false;
      return heldAt === undefined || shiftSignalsOf(this.subject.circuit, test)[net] !== heldAt;
    });
    return isOnPath ? Math.log(ON_SHIFT_PATH) : 0;
  }

  private weight(net: number): number {
    return (this.subject.netLogWeights?.[net] ?? 0) + this.closenessOf(net);
  }
}

const heaviest = new WeakMap<Float32Array, number>();

function heaviestOf(weights: Float32Array | undefined): number {
  if (!weights) return 0;
  if (!heaviest.has(weights))
    heaviest.set(
      weights,
      weights.reduce((most, weight) => Math.max(most, weight), 0),
    );
  return heaviest.get(weights) as number;
}

const isJudged = (name: string): name is keyof typeof KIND_SHARES => name in KIND_SHARES;

/**
 * Of one particular sequence in which a defect takes `acted` of its `chances`. Its rate is drawn from Beta(2, 2):
 * a defect that nearly always acts is a permanent one, and one that hardly ever does goes unseen.
 */
export const logSometimes = (acted: number, chances: number): number =>
  logSequence(acted, chances - acted, 2, 2);
