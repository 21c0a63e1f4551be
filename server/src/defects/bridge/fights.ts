/** A fight is a pattern in which the two nets of a short are driven apart. */

import type { Circuit } from '../../design/circuit.ts';
import { type Level, X } from '../../design/logic.ts';
import { byChance, type Change, sumOf } from '../../diagnosis/evidence/change.ts';
import type { Flip } from '../../diagnosis/evidence/flips.ts';
import type { PatternAddress, Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { logSequence } from '../../formats/logMath.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { settledLiteral } from '../../simulation/blocks/sites.ts';

/** What a net's errors come to, in its fights with one partner. */
export interface Pull {
  /** When it is always pulled to 0, and to 1. */
  readonly toward: readonly [Change, Change];
  /** When it gives way only where that helps, and the least that so many choices could cost. */
  readonly atBest: Change;
  readonly costOfChoices: number;
}

/** A short that follows its drivers' inputs makes few choices, however many fights it has. */
const MOST_FOR_CHOICES = 4;

/** Gives a net's value in each pattern. The simulators must not change while it is in use. */
export function levelsOf(circuit: Circuit, net: number): (pattern: PatternAddress) => Level {
  let latest: BlockSimulator | undefined;
  let literal = 0;
  return ({ simulator, lane }) => {
    if (simulator !== latest) {
      latest = simulator;
      literal = settledLiteral(simulator.block, circuit.nets.node[net]);
    }
    return simulator.level(literal, lane);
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

/** Needs no simulation of the partner. */
export function pullOn(symptoms: Symptoms, victim: number, partner: number): Pull {
  const fights: [Change[], Change[]] = [[], []];
  const helps: [Change[], Change[]] = [[], []];
  forEachFight(symptoms, victim, partner, (_flip, change, value) => {
    fights[value].push(change);
    if (change.gain > 0) helps[value].push(change);
  });
  const costAt = (value: number): number =>
    -logSequence(helps[value].length, fights[value].length - helps[value].length, 1, 1);
  return {
    toward: [sumOf(fights[0]), sumOf(fights[1])],
    atBest: sumOf(helps[0].concat(helps[1])),
    costOfChoices: Math.min(costAt(0) + costAt(1), MOST_FOR_CHOICES),
  };
}
