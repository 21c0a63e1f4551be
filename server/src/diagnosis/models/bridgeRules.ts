/** Scores one pair of nets under each rule of who wins, from the two nets' own responses. */
import { nodeOf, X } from '../../design/logic.ts';
import type { Bridge } from '../../simulation/defect.ts';
import { settledLiteral } from '../../simulation/sites.ts';
import { strengthOf, vote } from '../../simulation/voting.ts';
import { logSum } from '../priors.ts';
import { type Effect, isKnown, patternsOf } from '../responses.ts';
import type { Scene } from '../scene.ts';

export interface Estimate {
  readonly defect: Bridge;
  readonly gain: number;
  /** Of the rule and its free choices, given that these two nets are bridged. */
  readonly logPrior: number;
}

const RULE_SHARE = {
  'wired-and': 0.3,
  'wired-or': 0.3,
  dominant: 0.15,
  'pattern-dependent': 0.1,
  voting: 1.5,
};

/** Rules differ in how likely they are; the voting model, where strengths are given, outweighs the rest together. */
export function rulePrior(scene: Scene, rule: Bridge['rule']): number {
  return Math.log(RULE_SHARE[rule] / (scene.subject.driveStrengths ? 1 + RULE_SHARE.voting : 1));
}

/** The victim's effects in the patterns where the other net pulls it, or may. */
function pulledBy(scene: Scene, victim: number, other: number): (Effect & { wrong: 0 | 1 })[] {
  const node = scene.circuit.nets.node[other];
  return scene.responses
    .inverted({ net: victim })
    .filter(isKnown)
    .flatMap((effect) => {
      const level = effect.simulator.level(settledLiteral(effect.simulator.block, node), effect.lane);
      if (level === X) return [{ ...effect, gain: logSum(effect.gain, 0) - Math.LN2 }];
      return level === effect.wrong ? [effect] : [];
    });
}

/** What the victim's own errors gain when the partner pulls it to 0, and to 1. Needs no simulation of the partner. */
export function victimGains(scene: Scene, victim: number, partner: number): [number, number] {
  const node = scene.circuit.nets.node[partner];
  const gains: [number, number] = [0, 0];
  for (const { simulator, lane, gain, wrong } of scene.responses.inverted({ net: victim })) {
    if (wrong !== 0 && wrong !== 1) continue;
    const level = simulator.level(settledLiteral(simulator.block, node), lane);
    if (level === wrong) gains[wrong] += gain;
    else if (level === X) gains[wrong] += logSum(gain, 0) - Math.LN2;
  }
  return gains;
}

export function dominantEstimate(scene: Scene, victim: number, aggressor: number): Estimate {
  const [toZero, toOne] = victimGains(scene, victim, aggressor);
  const logPrior = rulePrior(scene, 'dominant') + scene.priors.shiftPath({ net: victim });
  return {
    defect: { kind: 'bridge', nets: [aggressor, victim], rule: 'dominant' },
    gain: toZero + toOne,
    logPrior,
  };
}

/** The rules under which either net can go wrong. */
export function mutualEstimates(scene: Scene, first: number, second: number): Estimate[] {
  const nets = [first, second] as const;
  const onShiftPath = Math.min(...nets.map((net) => scene.priors.shiftPath({ net })));
  const estimate = (rule: Bridge['rule'], gain: number): Estimate => {
    return { defect: { kind: 'bridge', nets, rule }, gain, logPrior: rulePrior(scene, rule) + onShiftPath };
  };
  const gains = [victimGains(scene, first, second), victimGains(scene, second, first)];
  const estimates = [
    estimate('wired-and', gains[0][0] + gains[1][0]),
    estimate('wired-or', gains[0][1] + gains[1][1]),
  ];

  const effects = [pulledBy(scene, first, second), pulledBy(scene, second, first)];
  const fights = new Map<number, { effect: Effect; gains: [number, number] }>();
  effects.forEach((list, side) => {
    for (const effect of list) {
      const fight = fights.get(effect.id) ?? { effect, gains: [0, 0] };
      fight.gains[side] = effect.gain;
      fights.set(effect.id, fight);
    }
  });
  const contested = [...fights.values()];
  const free = estimate(
    'pattern-dependent',
    contested.reduce((sum, fight) => sum + Math.max(...fight.gains), 0),
  );
  const firstWins = patternsOf(
    scene,
    contested.filter(({ gains }) => gains[1] > gains[0]).map(({ effect }) => effect),
  );
  const choices = contested.filter(({ gains }) => gains[0] !== gains[1]).length;
  estimates.push({
    ...free,
    defect: { ...free.defect, firstWins },
    logPrior: free.logPrior - choices * Math.LN2,
  });

  if (scene.subject.driveStrengths) {
    estimates.push(
      estimate('voting', votedGain(scene, nets, effects[0]) + votedGain(scene, [second, first], effects[1])),
    );
  }
  return estimates;
}

function votedGain(
  scene: Scene,
  nets: readonly [number, number],
  effects: readonly (Effect & { wrong: 0 | 1 })[],
): number {
  const { circuit, driveStrengths = {} } = scene.subject;
  let total = 0;
  for (const simulator of scene.simulators) {
    const [own, theirs] = nets.map((net) => {
      const copy = nodeOf(settledLiteral(simulator.block, circuit.nets.node[net]));
      return strengthOf(circuit, driveStrengths, simulator, { net, copy });
    });
    for (const { lane, gain, wrong } of effects.filter((effect) => effect.simulator === simulator)) {
      const winner = wrong === 1 ? vote(theirs(lane, 1), own(lane, 0)) : vote(own(lane, 1), theirs(lane, 0));
      if (winner === wrong) total += gain;
      else if (winner === undefined) total += logSum(gain, 0) - Math.LN2;
    }
  }
  return total;
}
