/**
 * Runs every stuck-at fault through one growing sequence, from an unknown state, 32 faults to a word. With X about,
 * being indistinguishable is not transitive, so it keeps pairs rather than classes.
 */
import { NONE } from '../../design/circuit.ts';
import { FIRST_FREE_NODE, type Level, literalOf, nodeCount, X } from '../../design/logic.ts';
import { addLane, forEachBit, hasLane } from '../../simulation/blocks/lanes.ts';
import type { Steps } from '../control.ts';
import type { FaultList } from '../faultList.ts';
import type { Frame } from '../frame.ts';

const OUTPUT = 3;

export class SequenceSimulator {
  /** By cycle: the inputs applied, and the good circuit's outputs. */
  readonly vectors: Uint8Array[] = [];
  readonly answers: Uint8Array[] = [];
  /** By detected fault: the faults that have not surely passed any bit that it failed. */
  private readonly mayMatch: (Int32Array | undefined)[];
  /** Of faults; one more word holds the good circuit. */
  private readonly words: number;
  /** By word, then by state literal: "may be 1". */
  private readonly states: Int32Array;
  /** By literal: "may be 1". */
  private readonly rails: Int32Array;
  /** At 8 × node + 2 × slot + value: the faults of the word in hand that stick there. */
  private readonly stuck: Int32Array;
  private readonly isFaulty: Uint8Array;

  constructor(
    private readonly frame: Frame,
    private readonly faults: FaultList,
  ) {
    const nodes = nodeCount(frame.logic);
    this.words = Math.ceil(faults.count / 32);
    this.mayMatch = new Array(faults.count).fill(undefined);
    this.states = new Int32Array((this.words + 1) * 2 * frame.states).fill(-1);
    this.rails = new Int32Array(2 * nodes).fill(-1, 1, 2 * FIRST_FREE_NODE);
    this.stuck = new Int32Array(8 * nodes);
    this.isFaulty = new Uint8Array(nodes);
  }

  isDetected(fault: number): boolean {
    return this.mayMatch[fault] !== undefined;
  }

  areTied(first: number, second: number): boolean {
    const [a, b] = [this.mayMatch[first], this.mayMatch[second]];
    return (!a || hasLane(a, second)) && (!b || hasLane(b, first));
  }

  /** The tied pairs in which at least the first fault is detected. */
  *tiedPairs(): Steps<[number, number][]> {
    const pairs: [number, number][] = [];
    for (const [first, others] of this.mayMatch.entries()) {
      others?.forEach((word, index) => {
        forEachBit(word, 32 * index, (second) => {
          const isNew = second < this.faults.count && (second > first || !this.isDetected(second));
          if (isNew && this.areTied(first, second)) pairs.push([first, second]);
        });
      });
      yield;
    }
    return pairs;
  }

  /** How many faults are detected, and tied to no earlier one that is. */
  countClasses(): number {
    const earlier = new Int32Array(this.words);
    let classes = 0;
    for (const [fault, others] of this.mayMatch.entries()) {
      if (!others) continue;
      let isTied = false;
      for (let word = 0; word <= fault >> 5 && !isTied; word++) {
        forEachBit(others[word] & earlier[word], 32 * word, (other) => {
          isTied ||= this.areTied(other, fault);
        });
      }
      if (!isTied) classes++;
      addLane(earlier, fault);
    }
    return classes;
  }

  /** One value for each of the frame's driven ports. Returns how many faults it newly detects. */
  apply(vector: Uint8Array): number {
    const { frame, words, rails } = this;
    const railOf = (output: number, value: number): number =>
      rails[literalOf(frame.firstCompare + output) + 1 - value];
    this.step(words, vector);
    const answer = Uint8Array.from(
      frame.read,
      (_, output): Level => (railOf(output, 0) && railOf(output, 1) ? X : railOf(output, 1) ? 1 : 0),
    );
    const known = [...answer.keys()].filter((output) => answer[output] !== X);
    const [mayFail, fails] = [0, 1].map(() => known.map(() => new Int32Array(words)));
    for (let word = 0; word < words; word++) {
      this.step(word, vector);
      known.forEach((output, index) => {
        mayFail[index][word] = railOf(output, 1 - answer[output]);
        fails[index][word] = ~railOf(output, answer[output]);
      });
    }
    this.vectors.push(vector);
    this.answers.push(answer);
    return known.reduce((sum, _, index) => sum + this.observe(fails[index], mayFail[index]), 0);
  }

  private observe(fails: Int32Array, mayFail: Int32Array): number {
    let detected = 0;
    fails.forEach((word, index) => {
      forEachBit(word, 32 * index, (fault) => {
        if (!this.mayMatch[fault]) detected++;
        const others = this.mayMatch[fault] ?? new Int32Array(this.words).fill(-1);
        for (let at = 0; at < others.length; at++) others[at] &= mayFail[at];
        this.mayMatch[fault] = others;
      });
    });
    return detected;
  }

  private step(word: number, vector: Uint8Array): void {
    const { frame, rails, isFaulty } = this;
    const { logic } = frame;
    const state = this.states.subarray(2 * frame.states * word, 2 * frame.states * (word + 1));
    vector.forEach((value, input) => {
      rails[literalOf(FIRST_FREE_NODE + input)] = -value;
      rails[literalOf(FIRST_FREE_NODE + input) + 1] = value - 1;
    });
    rails.set(state, literalOf(FIRST_FREE_NODE + vector.length));
    const sites = this.plant(word);
    for (let node = FIRST_FREE_NODE + frame.inputs; node < isFaulty.length; node++) {
      const [select, low, high] = [logic[3 * node], logic[3 * node + 1], logic[3 * node + 2]];
      if (isFaulty[node]) this.evaluateFaulty(node);
      else {
        rails[2 * node] = (rails[select ^ 1] & rails[low]) | (rails[select] & rails[high]);
        rails[2 * node + 1] = (rails[select ^ 1] & rails[low ^ 1]) | (rails[select] & rails[high ^ 1]);
      }
    }
    for (const node of sites) {
      isFaulty[node] = 0;
      this.stuck.fill(0, 8 * node, 8 * node + 8);
    }
    const next = literalOf(frame.firstCompare + frame.read.length);
    state.set(rails.subarray(next, next + state.length));
  }

  /** Returns the nodes on which the word's faults lie. */
  private plant(word: number): number[] {
    const { faults, frame } = this;
    const sites: number[] = [];
    for (let fault = 32 * word; fault < Math.min(faults.count, 32 * word + 32); fault++) {
      const node = frame.copyOf[faults.node[fault]];
      if (node === NONE) continue;
      const slots = faults.slots[fault] || 1 << OUTPUT;
      forEachBit(slots, 0, (slot) =>
        addLane(this.stuck, 32 * (8 * node + 2 * slot + faults.value[fault]) + (fault & 31)),
      );
      this.isFaulty[node] = 1;
      sites.push(node);
    }
    return sites;
  }

  private evaluateFaulty(node: number): void {
    const { rails, stuck } = this;
    /** Rail 0 is "may be 1". */
    const forced = (slot: number, rail: number, word: number): number =>
      (word | stuck[8 * node + 2 * slot + 1 - rail]) & ~stuck[8 * node + 2 * slot + rail];
    const read = (slot: number, rail: number): number => {
      const literal = this.frame.logic[3 * node + slot] ^ rail;
      return forced(slot, literal & 1, rails[literal]);
    };
    for (let rail = 0; rail < 2; rail++) {
      rails[2 * node + rail] = forced(
        OUTPUT,
        rail,
        (read(0, 1) & read(1, rail)) | (read(0, 0) & read(2, rail)),
      );
    }
  }
}
