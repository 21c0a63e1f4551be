/** Shares one die's defects out among the causes that they point to. */
import { type Circuit, NONE } from '../design/circuit.ts';
import { driverOf, findInstance, findNet, findPin } from '../design/lookup.ts';
import {
  type Candidate,
  type DieReport,
  isOnlyInside,
  type ReportedDefect,
  type ReportedSite,
  type WireSegment,
} from '../protocol/report.ts';
import type { Causes } from './causes.ts';

/**
 * Defects that have the same places to fall: on any net, inside a gate, in a flip-flop, on a transistor; and for the layers, on a wire,
 * between two wires, or in a via. Each group is compared with an exposure of its own, so their mix does not matter.
 */
export const STRATA = ['net', 'gate', 'flip-flop', 'transistor', 'wire', 'gap', 'via'] as const;
export type Stratum = (typeof STRATA)[number];

export interface Blame {
  /** By cause: the chance that a defect of this die is there. */
  readonly shares: Map<number, number>;
  /** By cause: the chance that the first place that a lab opens for it holds the defect. */
  readonly yields: Map<number, number>;
  /** What the die adds to each stratum. */
  readonly weights: Map<Stratum, number>;
}

/** A point, such as the pad of a via, counts as this much wire. */
const PAD_MICRONS = 0.1;

export const isVia = ({ layer }: WireSegment, layers: readonly string[]): boolean => !layers.includes(layer);

export const lengthOf = ({ from, to }: WireSegment): number =>
  Math.max(PAD_MICRONS, Math.hypot(to[0] - from[0], to[1] - from[1]));

/** Without the cells that are listed only for their transistors, which are counted by their own probabilities. */
const ownSites = (sites: readonly ReportedSite[]): ReportedSite[] =>
  sites.filter((site) => !isOnlyInside(site));

/** A bridge is one place with two nets. */
export function placesOf({ kind, sites }: Candidate): number {
  return kind === 'bridge' ? 1 : new Set(ownSites(sites).map(({ net, instance }) => instance ?? net)).size;
}

export function addTo<Key>(totals: Map<Key, number>, key: Key, amount: number): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

/** A net's probability already holds that of a short to it, so such a short adds only its other nets. */
function withoutOverlap({ candidates }: ReportedDefect): Candidate[] {
  const others = candidates.filter(({ kind }) => kind !== 'bridge');
  const counted = new Set(others.flatMap(({ sites }) => sites.map(({ net }) => net)));
  return candidates.map((candidate) =>
    candidate.kind === 'bridge'
      ? { ...candidate, sites: candidate.sites.filter(({ net }) => !counted.has(net)) }
      : candidate,
  );
}

export function blameOf(
  report: DieReport,
  circuit: Circuit,
  causes: Causes,
  layers: readonly string[],
): Blame {
  const blame: Blame = { shares: new Map(), yields: new Map(), weights: new Map() };
  // A die with several defects, or with failures left over, is a poorer bet for the lab.
  const trust = (report.verdict === 'explained' ? 1 : 0.5) / report.defects.length;
  for (const candidate of report.defects.flatMap(withoutOverlap)) {
    const parts = new Map<number, number>();
    blameSites(candidate, circuit, causes, parts, blame.weights);
    blameTransistors(candidate, circuit, causes, parts, blame.weights);
    blameLayers(candidate, causes, layers, parts, blame.weights);
    for (const [cause, part] of parts) {
      const share = part * candidate.probability;
      blame.shares.set(cause, Math.min(1, (blame.shares.get(cause) ?? 0) + share));
      const chance = trust * Math.min(share, candidate.probability / placesOf(candidate));
      blame.yields.set(cause, Math.max(blame.yields.get(cause) ?? 0, chance));
    }
  }
  return blame;
}

function blameSites(
  { kind, sites, probability, affects }: Candidate,
  circuit: Circuit,
  causes: Causes,
  parts: Map<number, number>,
  weights: Blame['weights'],
): void {
  // Both nets of a bridge are defective; of other sites, only one is.
  const part = kind === 'bridge' ? 1 : 1 / ownSites(sites).length;
  // A late clock branch lies on a net, though it shows as hold violations.
  const isInFlipFlop = kind === 'chain' || (kind === 'hold' && !affects);
  const stratum = isInFlipFlop ? 'flip-flop' : kind === 'cell' ? 'gate' : 'net';
  for (const site of ownSites(sites)) {
    const net = site.net === undefined || stratum === 'flip-flop' ? NONE : findNet(circuit, site.net);
    if (net !== NONE) addTo(parts, net, part);
    for (const cause of causes.ofInstance(instanceAt(circuit, site, net))) addTo(parts, cause, part);
    addTo(weights, stratum, part * probability);
  }
}

function blameTransistors(
  { sites, probability }: Candidate,
  circuit: Circuit,
  causes: Causes,
  parts: Map<number, number>,
  weights: Blame['weights'],
): void {
  for (const site of sites) {
    for (const place of site.inside ?? []) {
      const blamed = causes.transistorsOf(instanceAt(circuit, site, NONE), place);
      if (blamed.length > 0) addTo(weights, 'transistor', place.probability);
      for (const cause of blamed) addTo(parts, cause, place.probability / probability / blamed.length);
    }
  }
}

/** The gate that a branch feeds, or that drives a stem. */
function instanceAt(circuit: Circuit, { instance, pin }: ReportedSite, net: number): number {
  if (instance !== undefined) return findInstance(circuit, instance);
  if (pin !== undefined) return circuit.pins.instance[findPin(circuit, pin)] ?? NONE;
  return net === NONE ? NONE : driverOf(circuit, net);
}

/** Only bridges and opens are known to be in the wiring. */
function blameLayers(
  { kind, wires = [], probability }: Candidate,
  causes: Causes,
  layers: readonly string[],
  parts: Map<number, number>,
  weights: Blame['weights'],
): void {
  if (kind !== 'bridge' && kind !== 'open') return;
  const groups: [Stratum, WireSegment[]][] = [
    [kind === 'open' ? 'wire' : 'gap', wires.filter((wire) => !isVia(wire, layers))],
    ['via', wires.filter((wire) => kind === 'open' && isVia(wire, layers))],
  ];
  for (const [stratum, group] of groups) {
    if (group.length > 0) addTo(weights, stratum, probability);
    const total = group.reduce((sum, wire) => sum + lengthOf(wire), 0);
    for (const wire of group) {
      const cause = causes.ofLayer(wire.layer);
      if (cause !== undefined) addTo(parts, cause, lengthOf(wire) / total);
    }
  }
}
