/** Scores one pair of nets under each rule of who wins, from the two nets' own responses. */
import { nodeOf, X } from '../../design/logic.ts';
import { type Flip, patternsOf } from '../../diagnosis/evidence/flips.ts';
import { logSum } from '../../diagnosis/evidence/priors.ts';
import type { Scene } from '../../diagnosis/evidence/symptoms.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { settledLiteral } from '../../simulation/blocks/sites.ts';
import { strengthOf, vote } from '../../simulation/blocks/voting.ts';
import type { Bridge } from '../../simulation/defect.ts';

export interface Estimate {
  readonly rule: Bridge['rule'];
  readonly nets: Bridge['nets'];
  readonly gain: number;
  /** Of the rule and its free choices, given that these two nets are bridged. */
  readonly logPrior: number;
}

/** What a victim's errors come to, in the patterns where one partner opposes it. */
export interface Pull {
  /** The gain when it is always pulled to 0, and to 1. */
  readonly toward: readonly [number, number];
  /** The gain when it gives way only where that helps, and the number of patterns in which it could. */
  readonly atBest: number;
  readonly fights: number;
}

const RULE_SHARE = {
  'wired-and': 0.3,
  'wired-or': 0.3,
  dominant: 0.15,
  'pattern-dependent': 0.05,
  voting: 1.5,
};

/** Rules differ in how likely they are; the voting model, where strengths are given, outweighs the rest together. */
export function rulePrior(scene: Scene, rule: Bridge['rule']): number {
  return Math.log(RULE_SHARE[rule] / (scene.subject.driveStrengths ? 1 + RULE_SHARE.voting : 1));
}

/** Visits the victim's flips in the patterns where the partner pulls it. An X there pulls half of the time. */
function forEachFight(
  scene: Scene,
  victim: number,
  partner: number,
  visit: (flip: Flip, gain: number, value: 0 | 1) => void,
): void {
  let simulator: BlockSimulator | undefined;
  let literal = 0;
  for (const flip of scene.responses.inverted({ net: victim })) {
    const { wrong, gain } = flip;
    if (wrong !== 0 && wrong !== 1) continue;
    if (flip.simulator !== simulator) {
      simulator = flip.simulator;
      literal = settledLiteral(simulator.block, scene.circuit.nets.node[partner]);
    }
    const level = simulator.level(literal, flip.lane);
    if (level === wrong) visit(flip, gain, wrong);
    else if (level === X) visit(flip, logSum(gain, 0) - Math.LN2, wrong);
  }
}

/** Needs no simulation of the partner. */
export function pullOn(scene: Scene, victim: number, partner: number): Pull {
  const pull = { toward: [0, 0] as [number, number], atBest: 0, fights: 0 };
  forEachFight(scene, victim, partner, (_, gain, value) => {
    pull.toward[value] += gain;
    pull.atBest += Math.max(0, gain);
    pull.fights++;
  });
  return pull;
}

export function dominantEstimate(
  scene: Scene,
  victim: number,
  aggressor: number,
  { toward }: Pull,
): Estimate {
  const logPrior = rulePrior(scene, 'dominant') + scene.priors.shiftPath({ net: victim });
  return { rule: 'dominant', nets: [aggressor, victim], gain: toward[0] + toward[1], logPrior };
}

/** The rules under which either net can go wrong. `pull` is on the first. */
export function mutualEstimates(scene: Scene, nets: Bridge['nets'], pull: Pull): Estimate[] {
  const back = pullOn(scene, nets[1], nets[0]);
  const onShiftPath = Math.min(
    scene.priors.shiftPath({ net: nets[0] }),
    scene.priors.shiftPath({ net: nets[1] }),
  );
  const estimate = (rule: Bridge['rule'], gain: number, choices = 0): Estimate => {
    return { rule, nets, gain, logPrior: rulePrior(scene, rule) + onShiftPath - choices * Math.LN2 };
  };
  return [
    estimate('wired-and', pull.toward[0] + back.toward[0]),
    estimate('wired-or', pull.toward[1] + back.toward[1]),
    estimate(
      'pattern-dependent',
      Math.min(scene.cost, pull.atBest + back.atBest),
      Math.max(pull.fights, back.fights),
    ),
    ...(scene.subject.driveStrengths
      ? [estimate('voting', votedGain(scene, nets) + votedGain(scene, [nets[1], nets[0]]))]
      : []),
  ];
}

/** Makes the free choices that an estimate only counted. */
export function realise(
  scene: Scene,
  { rule, nets, logPrior }: Estimate,
): { defect: Bridge; logPrior: number } {
  if (rule !== 'pattern-dependent') return { defect: { kind: 'bridge', nets, rule }, logPrior };
  const fights = new Map<number, { flip: Flip; gains: number[] }>();
  const counts = [0, 0];
  for (const side of [0, 1]) {
    forEachFight(scene, nets[side], nets[1 - side], (flip, gain) => {
      const fight = fights.get(flip.id) ?? { flip, gains: [0, 0] };
      fight.gains[side] = gain;
      fights.set(flip.id, fight);
      counts[side]++;
    });
  }
  const firstWins = patternsOf(
    scene,
    [...fights.values()].filter(({ gains }) => gains[1] > gains[0]).map(({ flip }) => flip),
  );
  return {
    defect: { kind: 'bridge', nets, rule, firstWins },
    logPrior: logPrior - (fights.size - Math.max(...counts)) * Math.LN2,
  };
}

function votedGain(scene: Scene, nets: Bridge['nets']): number {
  const { circuit, driveStrengths = {} } = scene.subject;
  const strengths = scene.simulators.map((simulator) =>
    nets.map((net) => {
      const copy = nodeOf(settledLiteral(simulator.block, circuit.nets.node[net]));
      return strengthOf(circuit, driveStrengths, simulator, { net, copy });
    }),
  );
  let total = 0;
  forEachFight(scene, nets[0], nets[1], ({ simulator, lane }, gain, value) => {
    const [own, theirs] = strengths[scene.simulators.indexOf(simulator)];
    const winner = value === 1 ? vote(theirs(lane, 1), own(lane, 0)) : vote(own(lane, 1), theirs(lane, 0));
    if (winner === value) total += gain;
    else if (winner === undefined) total += logSum(gain, 0) - Math.LN2;
  });
  return total;
}
