/**
 * A short between a net and one that it feeds. Where the downstream net wins a fight and the path between them is
 * open, the pull changes the value that pulls: the loop oscillates, and the capture finds it at either value.
 */

import { NONE } from '../../design/circuit.ts';
import { nodeOf } from '../../design/logic.ts';
import { type Change, sumOf } from '../../diagnosis/evidence/change.ts';
import { type Flip, patternsOf } from '../../diagnosis/evidence/flips.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { groupBy } from '../../formats/grouping.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { both, hasLane, type Lanes, lanesAt, opposed, type Rails } from '../../simulation/blocks/lanes.ts';
import { forceThroughout, pointOf, settledLiteral } from '../../simulation/blocks/sites.ts';
import type { Bridge, Misread } from '../../simulation/defect.ts';
import { type Estimate, rulePrior } from './rules.ts';

export interface Loop {
  readonly upstream: number;
  readonly downstream: number;
  /** By simulator: the patterns in which a change upstream changes the net downstream. */
  readonly isOpenIn: ReadonlyMap<BlockSimulator, Lanes>;
}

export interface Oscillation extends Estimate {
  /** The most that it could come to if the outputs that oscillate were each captured at random. */
  readonly atRandom: Change;
}

/** The one that could feed the other, since a block is in the order of evaluation. */
export function upstreamOf({ circuit, simulators }: Symptoms, nets: Bridge['nets']): number {
  const { block } = simulators.reduce((a, b) => (b.block.lanes > a.block.lanes ? b : a));
  const [first, second] = nets.map((net) => settledLiteral(block, circuit.nets.node[net]));
  return nets[first < second ? 0 : 1];
}

/** Undefined unless one net controls the other in some fight. */
export function loopBetween(symptoms: Symptoms, nets: Bridge['nets']): Loop | undefined {
  const { circuit, simulators } = symptoms;
  const literalIn = ({ block }: BlockSimulator, net: number): number =>
    settledLiteral(block, circuit.nets.node[net]);
  const upstream = upstreamOf(symptoms, nets);
  const downstream = nets[1 - nets.indexOf(upstream)];
  const isOpenIn = new Map<BlockSimulator, Lanes>();
  for (const simulator of simulators) {
    const read = (net: number): Rails => simulator.rails(literalIn(simulator, net));
    const from = simulator.block.captureNode[circuit.nets.node[upstream]];
    if (from === NONE) continue;
    const fights = opposed(read(upstream), read(downstream));
    const open = both(fights, simulator.following(from, nodeOf(literalIn(simulator, downstream))));
    if (open.some(Boolean)) isOpenIn.set(simulator, open);
  }
  symptoms.evidence.checkpoint();
  return isOpenIn.size > 0 ? { upstream, downstream, isOpenIn } : undefined;
}

/** The short with a state chosen for each pattern in which it oscillates. Undefined if it never does. */
export function oscillating(
  symptoms: Symptoms,
  { upstream, downstream, isOpenIn }: Loop,
  bridge: Bridge,
): Oscillation | undefined {
  const { circuit, flips, subject } = symptoms;
  const { rule, nets } = bridge;
  const losesIn = (simulator: BlockSimulator, net: number): Lanes => {
    const [own, other] = [net, net === upstream ? downstream : upstream].map((end) =>
      simulator.rails(settledLiteral(simulator.block, circuit.nets.node[end])),
    );
    if (rule === 'dominant') return net === nets[1] ? opposed(own, other) : simulator.noLanes();
    return both(opposed(own, other), lanesAt(other, rule === 'wired-or' ? 1 : 0));
  };
  const lanes = new Map(
    symptoms.simulators.map((simulator) => {
      const [up, down] = [losesIn(simulator, upstream), losesIn(simulator, downstream)];
      return [simulator, { up, down, swinging: both(up, isOpenIn.get(simulator) ?? simulator.noLanes()) }];
    }),
  );
  if (![...lanes.values()].some(({ swinging }) => swinging.some(Boolean))) return undefined;
  const lanesOf = (simulator: BlockSimulator, which: 'up' | 'down' | 'swinging'): Lanes =>
    lanes.get(simulator)?.[which] as Lanes;
  const isIn =
    (which: 'up' | 'down' | 'swinging') =>
    ({ simulator, lane }: Flip): boolean =>
      hasLane(lanesOf(simulator, which), lane);

  const [upAlone, downAlone] = [upstream, downstream].map((net) => flips.inverted({ net }));
  // With the upstream net wrong, the other's driver follows it, so that inverting both leaves them at one value.
  const bothInverted = flips.probe(upstream, (simulator) =>
    nets.flatMap((net) =>
      forceThroughout(simulator.block, pointOf(circuit, { net }), 'invert', lanesOf(simulator, 'swinging')),
    ),
  );
  const inverting = (list: readonly Flip[], ...inverts: number[]): { flip: Flip; inverts: number[] }[] =>
    list.map((flip) => ({ flip, inverts }));
  const chosen = [
    ...inverting(
      upAlone.filter((flip) => isIn('up')(flip) && !isIn('swinging')(flip)),
      upstream,
    ),
    ...inverting(downAlone.filter(isIn('down')), downstream),
  ];
  const states = [
    ...inverting(downAlone.filter(isIn('swinging')), downstream),
    ...inverting(bothInverted, upstream, downstream),
  ];
  const steady = sumOf(chosen.map(({ flip }) => flip));
  let logPrior = rulePrior(symptoms, bridge);
  // A state that changes no output has no flip.
  for (const [first, second] of groupBy(states, ({ flip }) => flip.id).values()) {
    const secondGain = second?.flip.gain ?? 0;
    const best = first.flip.gain >= secondGain ? first : second;
    if (best) chosen.push(best);
    if (first.flip.gain !== secondGain) logPrior -= Math.LN2;
  }
  const misreads = nets.map((net): Misread => {
    const wrong = chosen.filter(({ inverts }) => inverts.includes(net)).map(({ flip }) => flip);
    return { site: { net }, wrong: patternsOf(subject, wrong) };
  });
  const change = sumOf(chosen.map(({ flip }) => flip));
  const atRandom = { ...change, mispredicted: Math.min(change.mispredicted, steady.mispredicted) };
  return { defect: { ...bridge, misreads }, change, logPrior, atRandom };
}
