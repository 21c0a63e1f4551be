/** The good response to every vector, and the faults that change each of its bits. */
import { type Level, X } from '../../design/logic.ts';
import { WORDS_PER_RAIL } from '../../patterns/model.ts';
import { addLane, forEachBit } from '../../simulation/lanes.ts';
import type { Random } from '../../simulation/random.ts';
import { forceThroughout } from '../../simulation/sites.ts';
import type { SelfTestView } from '../view.ts';
import type { Monitor } from './monitor.ts';

/** A bit for each fault that was simulated. */
export type FaultSet = Int32Array;

/** Past these, monitors are chosen and judged on a random sample of the faults. */
const MOST_FAULTS = 4096;
const MOST_ERROR_BITS = 2 ** 30;
const FEWEST_FAULTS = 256;

export class Responses {
  /** By vector, then by output. */
  readonly good: Uint8Array[] = [];
  /** By vector, then by output; undefined where no fault shows. */
  readonly errors: (FaultSet | undefined)[][] = [];
  /** How many faults were simulated. */
  readonly faults: number;
  private readonly none: FaultSet;

  constructor(view: SelfTestView, vectors: readonly Uint8Array[], random: Random) {
    const { outputs, faults } = view;
    const { simulator, block } = view.bench;
    const affordable = Math.max(
      FEWEST_FAULTS,
      Math.floor(MOST_ERROR_BITS / (vectors.length * outputs.length)),
    );
    const sample = random.shuffled([...faults.node.keys()]).slice(0, Math.min(MOST_FAULTS, affordable));
    this.faults = sample.length;
    this.none = this.noFaults();
    const literals = outputs.map((output) => view.literalOf(output));
    const everyLane = new Int32Array(WORDS_PER_RAIL).fill(-1);
    view.simulate(vectors, (first, lanes) => {
      for (let lane = 0; lane < lanes; lane++) {
        this.good.push(Uint8Array.from(literals, (literal): Level => simulator.level(literal, lane)));
        this.errors.push(new Array(outputs.length));
      }
      const good = simulator.kernel.words.slice(
        simulator.wordBase(0) + WORDS_PER_RAIL * 2 * block.firstCompare,
        simulator.wordBase(0) + WORDS_PER_RAIL * 2 * (block.firstCompare + block.compares.count),
      );
      for (const [index, fault] of sample.entries()) {
        const point = { node: faults.node[fault], slots: faults.slots[fault] };
        simulator.setForces(forceThroughout(block, point, faults.value[fault] ? 'one' : 'zero', everyLane));
        this.noteErrors(view, good, index, first, lanes);
      }
      simulator.setForces([]);
    });
  }

  noFaults(): FaultSet {
    return new Int32Array((this.faults + 31) >> 5);
  }

  /** The outputs that are never X in these vectors. */
  knownOutputs(vectors: readonly number[]): number[] {
    return [...this.good[0].keys()].filter((output) =>
      vectors.every((vector) => this.good[vector][output] !== X),
    );
  }

  /** Visits each vector of the monitor's set in which some fault might make it fire, with the faults that do. */
  forEachViolation(
    { sets, set, literals }: Monitor,
    visit: (vector: number, faults: FaultSet) => void,
  ): void {
    const firing = this.noFaults();
    for (let vector = set; vector < this.good.length; vector += sets) {
      const mustChange = (literal: number): boolean => this.good[vector][literal >> 1] !== (literal & 1);
      if (literals.some((literal) => mustChange(literal) && !this.errors[vector][literal >> 1])) continue;
      firing.fill(-1);
      for (const literal of literals) {
        const errors = this.errors[vector][literal >> 1] ?? this.none;
        const sign = mustChange(literal) ? 0 : -1;
        for (let word = 0; word < firing.length; word++) firing[word] &= errors[word] ^ sign;
      }
      visit(vector, firing);
    }
  }

  caughtBy(monitor: Monitor): FaultSet {
    const caught = this.noFaults();
    this.forEachViolation(monitor, (_, faults) => {
      for (let word = 0; word < caught.length; word++) caught[word] |= faults[word];
    });
    return caught;
  }

  /** `good` is a copy of the kernel's words for the compares, without the fault. */
  private noteErrors(
    { bench: { simulator, block }, outputs }: SelfTestView,
    good: Int32Array,
    fault: number,
    first: number,
    lanes: number,
  ): void {
    const { words } = simulator.kernel;
    const base = simulator.wordBase(0) + WORDS_PER_RAIL * 2 * block.firstCompare;
    for (let output = 0; output < outputs.length; output++) {
      for (let word = 0; word < WORDS_PER_RAIL; word++) {
        const at = WORDS_PER_RAIL * 2 * outputs[output].bit + word;
        const opposed =
          (words[base + at] ^ good[at]) & (words[base + at + WORDS_PER_RAIL] ^ good[at + WORDS_PER_RAIL]);
        if (opposed === 0) continue;
        forEachBit(opposed, 32 * word, (lane) => {
          if (lane >= lanes) return;
          const errors = this.errors[first + lane];
          errors[output] ??= this.noFaults();
          addLane(errors[output] as FaultSet, fault);
        });
      }
    }
  }
}

export function faultsIn(set: FaultSet): number[] {
  const faults: number[] = [];
  for (const [word, bits] of set.entries()) forEachBit(bits, 32 * word, (fault) => faults.push(fault));
  return faults;
}
