/**
 * Shorts that close a loop. There, a pull changes the value that pulls, so estimates say little. All that is sure is
 * that the nets differ where the victim first goes wrong; the nearest relatives that do are simulated in full.
 */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { cellOf, driverOf, pinsOf, readersOf } from '../../design/lookup.ts';
import { helpful, isKnown } from '../../diagnosis/evidence/flips.ts';
import { type Proposals, scoreOf } from '../../diagnosis/evidence/hypothesis.ts';
import type { Scene } from '../../diagnosis/evidence/symptoms.ts';
import { simulateWithChance } from '../../diagnosis/evidence/unsureBits.ts';
import { settledLiteral } from '../../simulation/blocks/sites.ts';
import type { Bridge } from '../../simulation/defect.ts';
import { bridgeHypothesis, keyOf, pairPriorOf } from './hypothesis.ts';
import { type Demand, findPartners } from './partners.ts';
import { rulePrior } from './rules.ts';

const MAX_NETS_EACH_WAY = 1500;
const MAX_VICTIMS = 8;
const MAX_PARTNERS = 10;
/** Loops are tried only where one could beat the best so far by this much. */
const LOOP_WORTH = 6;

/** `suspects` are nets with their ceilings, best first. `proposed` holds the keys of the bridges already tried. */
export function proposeLoops(
  scene: Scene,
  proposals: Proposals,
  suspects: readonly (readonly [net: number, ceiling: number])[],
  proposed: Set<string>,
): void {
  const simulate = (victim: number, loops: readonly Bridge[]): void => {
    for (const defect of loops) {
      if (proposed.has(keyOf(defect))) continue;
      proposed.add(keyOf(defect));
      const { gain, logChance } = simulateWithChance(scene, defect);
      const hypothesis = bridgeHypothesis(scene, defect, gain);
      if (hypothesis)
        proposals.add({ ...hypothesis, place: victim, logPrior: hypothesis.logPrior + logChance });
    }
  };
  const tryLoops = (victim: number, demands: readonly Demand[]): void =>
    simulate(victim, loopsThrough(scene, victim, demands));
  const whereItHelps = (net: number): Demand[] => helpful(scene.responses.inverted({ net }).filter(isKnown));

  const unsteady = proposals
    .ofAnyScore()
    .flatMap(({ defect }) => (defect.kind === 'unknown' && defect.isUnsteady ? [defect.site.net] : []));
  for (const victim of unsteady.slice(0, MAX_VICTIMS)) tryLoops(victim, inEveryFailure(scene, victim));
  for (const [victim, ceiling] of suspects.slice(0, MAX_VICTIMS)) {
    const logPrior =
      pairPriorOf(scene, victim) + rulePrior(scene, 'dominant') + scene.priors.shiftPath({ net: victim });
    // With other defects still to find, or a rule that already fits, no loop can do much better.
    const isSettled =
      proposals.best !== undefined && scoreOf(proposals.best) + LOOP_WORTH > scene.cost + logPrior;
    if (!isSettled && 3 * ceiling >= scene.cost) tryLoops(victim, whereItHelps(victim));
  }

  // Where the best bridge is a loop, moving either end may give one that differs only in where it oscillates.
  const best = proposals.best?.defect;
  if (
    best?.kind !== 'bridge' ||
    best.firstWins ||
    !relativesOf(scene.circuit, best.nets[0]).includes(best.nets[1])
  )
    return;
  best.nets.forEach((kept, side) => {
    tryLoops(kept, whereItHelps(kept));
    const relatives = new Set(relativesOf(scene.circuit, kept));
    for (const [moved] of suspects.filter(([net]) => relatives.has(net)))
      simulate(moved, [{ ...best, nets: side === 0 ? [kept, moved] : [moved, kept] }]);
  });
}

function inEveryFailure(scene: Scene, net: number): Demand[] {
  return scene
    .wrongLanes()
    .map(({ simulator, lane }) => {
      const opposite = settledLiteral(simulator.block, scene.circuit.nets.node[net]) ^ 1;
      return { simulator, lane, gain: 1, wrong: simulator.level(opposite, lane) };
    })
    .filter(isKnown);
}

function loopsThrough(scene: Scene, victim: number, demands: readonly Demand[]): Bridge[] {
  if (demands.length === 0) return [];
  const neighbours = scene.subject.layout?.neighboursOf(victim);
  const nearby = neighbours && new Set(Array.from(neighbours));
  const relatives = relativesOf(scene.circuit, victim).filter((net) => !nearby || nearby.has(net));
  const partners = findPartners(scene, demands, relatives, 'any that fit').slice(0, MAX_PARTNERS);
  const rules = (['wired-and', 'wired-or', 'dominant'] as const).filter(
    (rule) => rule === 'dominant' || demands.some(({ wrong }) => wrong === Number(rule === 'wired-or')),
  );
  return partners.flatMap((partner) =>
    rules.map((rule): Bridge => ({ kind: 'bridge', nets: [partner, victim], rule })),
  );
}

/** Nearest first, within the combinational logic. */
function relativesOf(circuit: Circuit, net: number): number[] {
  const walk = (gatesAt: (from: number) => number[], side: 'input' | 'output'): number[] => {
    const reached = new Set([net]);
    for (const from of reached) {
      if (reached.size > MAX_NETS_EACH_WAY) break;
      for (const gate of gatesAt(from)) {
        if (gate === NONE || cellOf(circuit, gate).kind !== 'combinational') continue;
        for (const pin of pinsOf(circuit, gate, side)) reached.add(circuit.pins.net[pin]);
      }
    }
    reached.delete(NONE);
    return [...reached].slice(1);
  };
  const upstream = walk((from) => [driverOf(circuit, from)], 'input');
  const downstream = walk(
    (from) => Array.from(readersOf(circuit, from), (pin) => circuit.pins.instance[pin]),
    'output',
  );
  const ranked = [upstream, downstream].flatMap((nets) => [...nets.entries()]);
  return ranked.sort((a, b) => a[0] - b[0]).map(([, relative]) => relative);
}
