/** A fight is a pattern in which the two nets of a short are driven apart. */

import type { Circuit } from '../../design/circuit.ts';
import { type Level, X } from '../../design/logic.ts';
import { byChance, type Change } from '../../diagnosis/evidence/change.ts';
import type { Flip } from '../../diagnosis/evidence/flips.ts';
import type { PatternAddress, Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { logSequence } from '../../formats/logMath.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { settledLiteral } from '../../simulation/blocks/sites.ts';

/** What a net's errors come to, in its fights with one partner. */
export interface Pull {
  /** When it is always pulled to 0, and to 1. */
  readonly toward: readonly [Change, Change];
  /** What the fights toward one value lose where they do harm, for the value that does less. */
  readonly leastHarm: number;
  /** When it gives way only where that helps, and the cost of choosing so in each pattern. */
  readonly atBest: Change;
  readonly costByPattern: number;
}

/** Gives a net's value in each pattern. The simulators must not change while it is in use. */
export function levelsOf(circuit: Circuit, net: number): (pattern: PatternAddress) => Level {
  let latest: BlockSimulator | undefined;
  let [literal, word, mayBeOne, mayBeZero] = [0, 0, 0, 0];
  return ({ simulator, lane }) => {
    if (simulator !== latest || lane >> 5 !== word) {
      if (simulator !== latest) literal = settledLiteral(simulator.block, circuit.nets.node[net]);
      latest = simulator;
      word = lane >> 5;
      mayBeOne = simulator.word(literal, word);
      mayBeZero = simulator.word(literal ^ 1, word);
    }
    return ((mayBeOne & mayBeZero) >> lane) & 1 ? X : (((mayBeOne >> lane) & 1) as Level);
  };
}

/** Visits the victim's flips in the patterns where the partner pulls it. An X there pulls half of the time. */
export function forEachFight(
  symptoms: Symptoms,
  victim: number,
  partner: number,
  visit: (flip: Flip, change: Change, value: 0 | 1) => void,
): void {
  const flips = symptoms.flips.inverted({ net: victim });
  const partnerIn = levelsOf(symptoms.circuit, partner);
  for (const flip of flips) {
    const { wrong } = flip;
    if (wrong !== 0 && wrong !== 1) continue;
    const level = partnerIn(flip);
    if (level === wrong) visit(flip, flip, wrong);
    else if (level === X) visit(flip, byChance(flip), wrong);
  }
  symptoms.evidence.checkpoint(20 + flips.length);
}

/** A running total of changes. */
class Total implements Change {
  unexplained = 0;
  mispredicted = 0;
  unsureCost = 0;
  gain = 0;
  count = 0;

  add(change: Change): void {
    this.unexplained += change.unexplained;
    this.mispredicted += change.mispredicted;
    this.unsureCost += change.unsureCost;
    this.gain += change.gain;
    this.count++;
  }
}

/** Needs no simulation of the partner. */
export function pullOn(symptoms: Symptoms, victim: number, partner: number): Pull {
  const toward = [new Total(), new Total()] as const;
  const atBest = new Total();
  const harm = [new Total(), new Total()];
  forEachFight(symptoms, victim, partner, (_flip, change, value) => {
    toward[value].add(change);
    (change.gain > 0 ? atBest : harm[value]).add(change);
  });
  const costAt = (value: number): number =>
    -logSequence(toward[value].count - harm[value].count, harm[value].count, 1, 1);
  return {
    toward,
    leastHarm: -Math.max(harm[0].gain, harm[1].gain),
    atBest,
    costByPattern: costAt(0) + costAt(1),
  };
}
