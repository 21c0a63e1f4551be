/** One pair of nets under each fixed rule of who wins, from the two nets' own flips. */

import { nodeOf } from '../../design/logic.ts';
import { byChance, type Change, sumOf } from '../../diagnosis/evidence/change.ts';
import type { PatternAddress, Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { settledLiteral } from '../../simulation/blocks/sites.ts';
import { strengthOf, vote } from '../../simulation/blocks/voting.ts';
import type { Bridge } from '../../simulation/defect.ts';
import { forEachFight, type Pull } from './fights.ts';

export interface Estimate {
  readonly defect: Bridge;
  readonly change: Change;
  /** Of the rule and its free choices, given that these two nets are shorted. */
  readonly logPrior: number;
  /** As in a proposal. */
  readonly forUnsure?: number;
}

const RULE_SHARES = { 'wired-and': 0.25, 'wired-or': 0.25, dominant: 0.125, resistive: 0.25, voting: 0 };
/** Drive strengths tell who wins a hard short, so voting takes from the fixed rules. A resistive one is no rarer. */
const WITH_STRENGTHS = { 'wired-and': 0.08, 'wired-or': 0.08, dominant: 0.045, resistive: 0.25, voting: 0.5 };

/** No rule's log prior is much higher. */
export const BEST_RULE = Math.log(RULE_SHARES['wired-and']);

export const FIXED_RULES = ['wired-and', 'wired-or', 'dominant'] as const;

export function rulePrior(
  { subject, priors }: Symptoms,
  { rule, nets }: Pick<Bridge, 'rule' | 'nets'>,
): number {
  const share = (subject.driveStrengths ? WITH_STRENGTHS : RULE_SHARES)[
    rule === 'pattern-dependent' ? 'resistive' : rule
  ];
  const victims = rule === 'dominant' ? [nets[1]] : nets;
  const onShiftPath = Math.min(...victims.map((net) => priors.shiftPath({ net })));
  return Math.log(share) + onShiftPath;
}

function estimateOf(
  symptoms: Symptoms,
  rule: Bridge['rule'],
  nets: Bridge['nets'],
  changes: readonly Change[],
): Estimate {
  const defect: Bridge = { kind: 'bridge', nets, rule };
  return { defect, change: sumOf(changes), logPrior: rulePrior(symptoms, defect) };
}

export const dominantEstimate = (
  symptoms: Symptoms,
  victim: number,
  aggressor: number,
  { toward }: Pull,
): Estimate => estimateOf(symptoms, 'dominant', [aggressor, victim], toward);

/** The rules under which either net can go wrong. `pulls` are on the first, and on the second. */
export function mutualEstimates(
  symptoms: Symptoms,
  nets: Bridge['nets'],
  pulls: readonly Pull[],
): Estimate[] {
  const toward = (value: number): Change[] => pulls.map((pull) => pull.toward[value]);
  const wired = [
    estimateOf(symptoms, 'wired-and', nets, toward(0)),
    estimateOf(symptoms, 'wired-or', nets, toward(1)),
  ];
  if (!symptoms.subject.driveStrengths) return wired;
  const lost = [...lostVotes(symptoms, nets), ...lostVotes(symptoms, [nets[1], nets[0]])];
  return [...wired, estimateOf(symptoms, 'voting', nets, lost)];
}

/** Gives the value that wins when the second net pulls the first to `value`; undefined when it is too close to call. */
export function voterOf(
  symptoms: Symptoms,
  nets: Bridge['nets'],
): (pattern: PatternAddress, value: number) => 0 | 1 | undefined {
  const { circuit, driveStrengths = {} } = symptoms.subject;
  const { simulators } = symptoms;
  const strengths = simulators.map((simulator) =>
    nets.map((net) => {
      const copy = nodeOf(settledLiteral(simulator.block, circuit.nets.node[net]));
      return strengthOf(circuit, driveStrengths, simulator, { net, copy });
    }),
  );
  return ({ simulator, lane }, value) => {
    const [own, theirs] = strengths[simulators.indexOf(simulator)];
    return value === 1 ? vote(theirs(lane, 1), own(lane, 0)) : vote(own(lane, 1), theirs(lane, 0));
  };
}

/** By the first net. */
function lostVotes(symptoms: Symptoms, nets: Bridge['nets']): Change[] {
  const winnerIn = voterOf(symptoms, nets);
  const lost: Change[] = [];
  forEachFight(symptoms, nets[0], nets[1], (pattern, change, value) => {
    const winner = winnerIn(pattern, value);
    if (winner === value) lost.push(change);
    else if (winner === undefined) lost.push(byChance(change));
  });
  return lost;
}
