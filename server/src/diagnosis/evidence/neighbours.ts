/** Which nets lie near a net, so that one particle may touch both: its neighbours in the layout, or failing that in the netlist. */

import { type Circuit, NONE } from '../../design/circuit.ts';
import { readersOf } from '../../design/lookup.ts';
import { NEAR_NETS } from '../parameters.ts';
import type { DiagnosisSubject } from '../subject.ts';
import { forRecentNets } from './recentNets.ts';

/** A net with more readers than this runs far, so they need not lie near one another. */
const LOCAL_FAN_OUT = 24;
const MAX_NEAR_NETS = 600;
const REMEMBERED_NETS = 2000;

export interface Neighbourhood {
  /** Nearest first, each with its log chance. */
  readonly near: ReadonlyMap<number, number>;
  /** The same nets, in rings of one log chance each. */
  readonly rings: readonly { readonly nets: readonly number[]; readonly logPrior: number }[];
  /** The log chance that such a particle touches that net. */
  logPriorOf(partner: number): number;
  /** The same for the likeliest net, and for any that is not near. */
  readonly nearest: number;
  readonly far: number;
}

export const neighbourhoodOf = forRecentNets(REMEMBERED_NETS, survey);

function survey({ circuit, layout }: DiagnosisSubject, net: number): Neighbourhood {
  const beside = layout?.neighboursOf(net);
  const rings = beside ? [{ nets: beside, share: 1 }] : ringsInNetlist(circuit, net);
  const farChance = rings.reduce((left, { share }) => left - share, 1) / circuit.nets.count;
  const weighed = rings.map(({ nets, share }) => ({
    nets,
    logPrior: Math.log(share / nets.length + farChance),
  }));
  const logPriors = new Map<number, number>();
  for (const { nets, logPrior } of weighed) for (const other of nets) logPriors.set(other, logPrior);
  const far = Math.log(farChance);
  return {
    near: logPriors,
    rings: weighed,
    logPriorOf: (partner) => logPriors.get(partner) ?? far,
    nearest: Math.max(far, ...weighed.map(({ nets, logPrior }) => (nets.length > 0 ? logPrior : far))),
    far,
  };
}

function ringsInNetlist(circuit: Circuit, net: number): { nets: number[]; share: number }[] {
  const byGates = netsByDistance(circuit, net, NEAR_NETS[NEAR_NETS.length - 1].gates);
  return NEAR_NETS.map(({ gates, share }, index) => ({
    nets: byGates.slice(NEAR_NETS[index - 1]?.gates ?? 0, gates).flat(),
    share,
  }));
}

/** The nets that are one gate away, two gates away, and so on, in either direction. */
export function netsByDistance(circuit: Circuit, net: number, gates: number): number[][] {
  const { nets, pins, instances } = circuit;
  const reached = new Set([net, NONE]);
  const rings: number[][] = [];
  for (let ring = [net]; rings.length < gates; ring = rings[rings.length - 1]) {
    const next: number[] = [];
    for (const from of ring) {
      const readers = readersOf(circuit, from);
      const isLocal = readers.length <= LOCAL_FAN_OUT || from === net;
      for (const pin of [nets.driver[from], ...(isLocal ? readers : [])]) {
        if (pin === NONE || reached.size > MAX_NEAR_NETS) continue;
        const instance = pins.instance[pin];
        for (let own = instances.pinStart[instance]; own < instances.pinStart[instance + 1]; own++) {
          const other = pins.net[own];
          if (reached.has(other)) continue;
          next.push(other);
          reached.add(other);
        }
      }
    }
    rings.push(next);
  }
  return rings;
}
