/** A die's supply currents, as a test of net pairs: a short draws current in just the patterns where its nets differ. */

import type { Circuit } from '../../design/circuit.ts';
import { FALSE, TRUE } from '../../design/logic.ts';
import { logChoose } from '../../formats/logMath.ts';
import type { CurrentResult } from '../../patterns/die.ts';
import type { Block } from '../../patterns/model.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { bitCount } from '../../simulation/blocks/lanes.ts';
import { settledLiteral } from '../../simulation/blocks/sites.ts';
import type { Subject } from '../../simulation/subject.ts';

/** Stand in for a net in a short to ground, or to the supply. */
export const GROUND = -1;
export const SUPPLY = -2;

export function literalOfEnd(circuit: Circuit, block: Block, end: number): number {
  if (end < 0) return end === GROUND ? FALSE : TRUE;
  return settledLiteral(block, circuit.nets.node[end]);
}

/** A bit for each measured pattern. */
export type PatternBits = Int32Array;

const COST_PER_MISSED_CURRENT = 6;

export const countOf = (bits: PatternBits): number => bits.reduce((sum, word) => sum + bitCount(word), 0);

/** Made while the simulators hold the good circuit. */
export class Currents {
  readonly failing: PatternBits;
  readonly passing: PatternBits;
  readonly simulators: readonly BlockSimulator[];
  private readonly words: number;
  /** By net, after the two rails: its value, X counting as 0, and where it is known. */
  private readonly ones: Int32Array;
  private readonly known: Int32Array;

  constructor(
    readonly subject: Subject,
    results: readonly CurrentResult[],
  ) {
    const blocks = results.flatMap((result) =>
      subject.tests[result.test].simulators.map((simulator) => ({ simulator, result })),
    );
    this.simulators = blocks.map(({ simulator }) => simulator);
    const [failing, passing] = (['failing', 'passing'] as const).map((outcome) =>
      Int32Array.from(
        blocks.flatMap(({ simulator, result }) => {
          const patterns = new Set(result[outcome]);
          return [...simulator.lanesWhere((lane) => patterns.has(simulator.block.pattern[lane]))];
        }),
      ),
    );
    this.failing = failing;
    this.passing = passing;
    this.words = failing.length;
    const { count } = subject.circuit.nets;
    this.ones = new Int32Array((count + 2) * this.words);
    this.known = new Int32Array((count + 2) * this.words);
    for (let net = SUPPLY; net < count; net++) this.read(net, this.valuesOf(net), this.knownOf(net));
  }

  /** Reads a net from the simulators as they are now. */
  read(net: number, ones: PatternBits, known: PatternBits): void {
    let at = 0;
    for (const simulator of this.simulators) {
      const { mayBeOne, mayBeZero } = simulator.rails(
        literalOfEnd(this.subject.circuit, simulator.block, net),
      );
      for (let word = 0; word < mayBeOne.length; word++, at++) {
        known[at] = (mayBeOne[word] ^ mayBeZero[word]) & (this.failing[at] | this.passing[at]);
        ones[at] = mayBeOne[word] & known[at];
      }
    }
  }

  valuesOf(net: number): PatternBits {
    return this.ones.subarray((net - SUPPLY) * this.words, (net - SUPPLY + 1) * this.words);
  }

  knownOf(net: number): PatternBits {
    return this.known.subarray((net - SUPPLY) * this.words, (net - SUPPLY + 1) * this.words);
  }

  /** The patterns in which the two nets are known to differ. */
  activation(first: number, second: number): PatternBits {
    const [other, knownFirst, knownSecond] = [
      this.valuesOf(second),
      this.knownOf(first),
      this.knownOf(second),
    ];
    return this.valuesOf(first).map((word, at) => (word ^ other[at]) & knownFirst[at] & knownSecond[at]);
  }

  /** No short has more `support`. */
  get mostSupport(): number {
    return logChoose(countOf(this.failing) + countOf(this.passing), countOf(this.failing));
  }

  /** The nets whose short with this one would be quiet in every passing pattern, the best supported first. */
  partnersOf(net: number): number[] {
    const { ones, known, passing, words } = this;
    const own = (net - SUPPLY) * words;
    const quiet: number[] = [];
    for (let other = 0, at = -SUPPLY * words; at < ones.length; other++, at += words) {
      let word = 0;
      while (
        word < words &&
        ((ones[own + word] ^ ones[at + word]) & known[own + word] & known[at + word] & passing[word]) === 0
      )
        word++;
      if (word === words && other !== net) quiet.push(other);
    }
    const drawn = new Map(quiet.map((other) => [other, countOf(this.activation(net, other))]));
    return quiet
      .filter((other) => drawn.get(other) !== 0)
      .sort((a, b) => (drawn.get(b) as number) - (drawn.get(a) as number));
  }

  /** The log of how much likelier the currents are with this short than if they had some other cause. */
  support(first: number, second: number): number {
    const active = this.activation(first, second);
    const drawn = countOf(active.map((word, at) => word & this.failing[at]));
    const [failing, measured] = [countOf(this.failing), countOf(this.failing) + countOf(this.passing)];
    const rest = measured - countOf(active);
    return (
      logChoose(measured, failing) -
      logChoose(rest, Math.min(rest, failing - drawn)) -
      COST_PER_MISSED_CURRENT * (countOf(active) - drawn)
    );
  }
}
