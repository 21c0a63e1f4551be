/** The good response to every vector, and the faults that change each of its bits. */
import { type Level, X } from '../../design/logic.ts';
import type { Random } from '../../formats/random.ts';
import { WORDS_PER_RAIL, WORDS_PER_SIGNAL } from '../../patterns/model.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { addLane, forEachBit } from '../../simulation/blocks/lanes.ts';
import { forceThroughout } from '../../simulation/blocks/sites.ts';
import type { SelfTestView } from '../view.ts';
import type { Monitor } from './monitor.ts';

/** A bit for each fault that was simulated. */
export type FaultSet = Int32Array;

/** Past these, monitors are chosen and judged on a random sample of the faults. */
const MOST_FAULTS = 4096;
const MOST_ERROR_BITS = 2 ** 30;
const FEWEST_FAULTS = 256;

const maskIfHeld = (response: Uint8Array, literal: number): number =>
  response[literal >> 1] === (literal & 1) ? -1 : 0;

function compareWords(simulator: BlockSimulator): Int32Array {
  const { firstCompare, compares } = simulator.block;
  const first = simulator.wordBase(0) + WORDS_PER_SIGNAL * firstCompare;
  return simulator.kernel.words.subarray(first, first + WORDS_PER_SIGNAL * compares.count);
}

export class Responses {
  /** By vector, then by output. */
  readonly good: Uint8Array[] = [];
  /** By vector, then by output; undefined where no fault shows. */
  readonly errors: (FaultSet | undefined)[][] = [];
  /** How many faults were simulated. */
  readonly faults: number;
  private readonly none: FaultSet;
  private readonly firing: FaultSet;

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
    this.firing = this.noFaults();
    const literals = outputs.map((output) => view.literalOf(output));
    const everyLane = new Int32Array(WORDS_PER_RAIL).fill(-1);
    view.simulate(vectors, (first, lanes) => {
      for (let lane = 0; lane < lanes; lane++) {
        this.good.push(Uint8Array.from(literals, (literal): Level => simulator.level(literal, lane)));
        this.errors.push(new Array(outputs.length));
      }
      const good = compareWords(simulator).slice();
      for (const [index, fault] of sample.entries()) {
        const point = { node: faults.node[fault], slots: faults.slots[fault] };
        simulator.setForces(forceThroughout(block, point, faults.value[fault] ? 'one' : 'zero', everyLane));
        this.noteErrors(view, good, index, first, lanes);
      }
      simulator.setForces([]);
    });
  }

  private noFaults(): FaultSet {
    return new Int32Array((this.faults + 31) >> 5);
  }

  /** The outputs that are never X in these vectors. */
  knownOutputs(vectors: readonly number[]): number[] {
    return [...this.good[0].keys()].filter((output) =>
      vectors.every((vector) => this.good[vector][output] !== X),
    );
  }

  /** Visits each vector of the monitor's set with the faults that would fire it there. */
  forEachViolation({ sets, set, literals }: Monitor, visit: (faults: FaultSet) => void): void {
    const { firing, none } = this;
    const [first, second = first, third = first] = literals;
    for (let vector = set; vector < this.good.length; vector += sets) {
      // A fault fires it by changing just those outputs that lack their forbidden value.
      const good = this.good[vector];
      const errors = this.errors[vector];
      const a = errors[first >> 1] ?? none;
      const b = errors[second >> 1] ?? none;
      const c = errors[third >> 1] ?? none;
      const keepsA = maskIfHeld(good, first);
      const keepsB = maskIfHeld(good, second);
      const keepsC = maskIfHeld(good, third);
      for (let word = 0; word < firing.length; word++)
        firing[word] = (a[word] ^ keepsA) & (b[word] ^ keepsB) & (c[word] ^ keepsC);
      visit(firing);
    }
  }

  caughtBy(monitor: Monitor): FaultSet {
    const caught = this.noFaults();
    this.forEachViolation(monitor, (faults) => {
      for (let word = 0; word < caught.length; word++) caught[word] |= faults[word];
    });
    return caught;
  }

  /** `good` is a copy of the kernel's words for the compares, without the fault. */
  private noteErrors(
    { bench: { simulator }, outputs }: SelfTestView,
    good: Int32Array,
    fault: number,
    first: number,
    lanes: number,
  ): void {
    const words = compareWords(simulator);
    for (let output = 0; output < outputs.length; output++) {
      for (let word = 0; word < WORDS_PER_RAIL; word++) {
        const at = WORDS_PER_SIGNAL * outputs[output].bit + word;
        const opposed = (words[at] ^ good[at]) & (words[at + WORDS_PER_RAIL] ^ good[at + WORDS_PER_RAIL]);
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
