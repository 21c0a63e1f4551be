/**
 * Stuck-at faults run beside a good trace, one in each bit of a word. For each node they keep only whether it is
 * flipped from the good level, so a cycle costs little where nothing differs.
 *
 * It is a model by cycles: a stored bit takes its data unless the good one plainly did not. A fault on a clock
 * therefore never shows, and nor does one where the good level is X.
 */
import type { Circuit } from '../../design/circuit.ts';
import { HIGH, isSource, LOW, levelOf, nodeCount, nodeOf, SELECT, X } from '../../design/logic.ts';
import type { Lanes } from '../../simulation/blocks/lanes.ts';
import { evaluationOrder, readersOfNodes } from '../trace/machine.ts';

export interface StuckFault {
  readonly node: number;
  /** A bit for each of the node's inputs that reads the value; 0 when the node itself has it. */
  readonly slots: number;
  readonly value: number;
}

/** Which faults have shown so far: at the nets that the tests compare, and in each stored bit. */
export interface Sightings {
  readonly atOutputs: Lanes;
  readonly inStates: readonly Lanes[];
}

export class FaultyMachines implements Sightings {
  readonly atOutputs: Lanes;
  readonly inStates: readonly Lanes[];
  /** Nodes visited and words evaluated. */
  work = 0;
  private readonly words: number;
  private readonly order: Int32Array;
  /** By node, `words` each. All 0 for a node that `isFlipped` does not mark. */
  private readonly flips: Int32Array;
  private readonly isFlipped: Uint8Array;
  /** By node: the lanes of its faults. */
  private readonly lanesAt: (number[] | undefined)[];
  /** By state: its flips when it is read in the next cycle if it was clocked, and if it was not. */
  private readonly taken: Int32Array;
  private readonly held: Int32Array;
  /** By state: the good level that it has in the next cycle if it was clocked. */
  private readonly goodTaken: Uint8Array;

  constructor(
    private readonly circuit: Circuit,
    private readonly faults: readonly StuckFault[],
    private readonly outputs: readonly number[],
  ) {
    const nodes = nodeCount(circuit.logic);
    const states = circuit.states.count;
    this.words = Math.ceil(faults.length / 32);
    this.atOutputs = new Int32Array(this.words);
    this.inStates = Array.from({ length: states }, () => new Int32Array(this.words));
    this.order = evaluationOrder(readersOfNodes(circuit.logic));
    this.flips = new Int32Array(nodes * this.words);
    this.isFlipped = new Uint8Array(nodes);
    this.lanesAt = new Array(nodes);
    for (const [lane, { node }] of faults.entries())
      this.lanesAt[node] = [...(this.lanesAt[node] ?? []), lane];
    this.taken = new Int32Array(states * this.words);
    this.held = new Int32Array(states * this.words);
    this.goodTaken = new Uint8Array(states);
  }

  /** `levels` are the good machine's, by node. After a gap, the faulty ones start from its state again. */
  step(levels: Uint8Array, followsGap: boolean): void {
    const { circuit, flips, words } = this;
    if (followsGap) for (const stored of [this.taken, this.held]) stored.fill(0);
    this.loadStates(levels);
    for (const node of this.order) this.evaluate(node, levels);
    this.work += this.order.length;
    for (const net of this.outputs) this.addFlips(circuit.nets.node[net], this.atOutputs);
    for (const [state, node] of circuit.states.node.entries()) {
      this.addFlips(node, this.inStates[state]);
      this.held.set(flips.subarray(node * words, (node + 1) * words), state * words);
      this.takeData(state, levels);
    }
  }

  private addFlips(node: number, seen: Lanes): void {
    if (!this.isFlipped[node]) return;
    for (let word = 0; word < this.words; word++) seen[word] |= this.flips[node * this.words + word];
  }

  private loadStates(levels: Uint8Array): void {
    const { flips, words, atOutputs } = this;
    for (const [state, node] of this.circuit.states.node.entries()) {
      const source = levels[node] === this.goodTaken[state] ? this.taken : this.held;
      let any = 0;
      for (let word = 0; word < words; word++) {
        // A fault that the outputs have shown is of no more interest.
        flips[node * words + word] = levels[node] === X ? 0 : source[state * words + word] & ~atOutputs[word];
        any |= flips[node * words + word];
      }
      this.isFlipped[node] = Number(any !== 0);
    }
    this.work += this.taken.length;
  }

  /** What `literal` is in the faulty machines of one word. X is read as 0, which cannot change a known result. */
  private valuesOf(literal: number, levels: Uint8Array, word: number): number {
    return -(levelOf(levels, literal) & 1) ^ this.flips[nodeOf(literal) * this.words + word];
  }

  private evaluate(node: number, levels: Uint8Array): void {
    const { flips, isFlipped, words } = this;
    const { logic } = this.circuit;
    if (!isSource(logic, node)) {
      const select = logic[3 * node + SELECT];
      const low = logic[3 * node + LOW];
      const high = logic[3 * node + HIGH];
      const mayFlip = isFlipped[nodeOf(select)] | isFlipped[nodeOf(low)] | isFlipped[nodeOf(high)];
      let any = 0;
      if (mayFlip && levels[node] !== X) {
        for (let word = 0; word < words; word++) {
          const selects = this.valuesOf(select, levels, word);
          const values =
            (selects & this.valuesOf(high, levels, word)) | (~selects & this.valuesOf(low, levels, word));
          flips[node * words + word] = values ^ -levels[node];
          any |= values ^ -levels[node];
        }
        this.work += words;
      } else if (isFlipped[node]) flips.fill(0, node * words, (node + 1) * words);
      isFlipped[node] = Number(any !== 0);
    }
    const lanes = this.lanesAt[node];
    if (lanes) for (const lane of lanes) this.inject(lane, levels);
  }

  private inject(lane: number, levels: Uint8Array): void {
    const { node, slots, value } = this.faults[lane];
    const [word, bit] = [lane >> 5, 1 << lane];
    const read = (slot: number): number => {
      const literal = this.circuit.logic[3 * node + slot];
      return slots & (1 << slot)
        ? value ^ (literal & 1)
        : Number((this.valuesOf(literal, levels, word) & bit) !== 0);
    };
    const level = slots === 0 ? value : read(read(SELECT) ? HIGH : LOW);
    this.flips[node * this.words + word] &= ~bit;
    if ((level ^ levels[node]) !== 1 || this.atOutputs[word] & bit) return;
    this.flips[node * this.words + word] |= bit;
    this.isFlipped[node] = 1;
  }

  private takeData(state: number, levels: Uint8Array): void {
    const { data, clear, preset } = this.circuit.states;
    const [goodData, goodClear, goodPreset] = [data, clear, preset].map((pin) => levelOf(levels, pin[state]));
    const good = goodClear === 1 ? 0 : goodPreset === 1 ? 1 : goodData;
    this.goodTaken[state] = good;
    for (let word = 0; word < this.words; word++) {
      const set = this.valuesOf(data[state], levels, word) | this.valuesOf(preset[state], levels, word);
      this.taken[state * this.words + word] =
        (set & ~this.valuesOf(clear[state], levels, word)) ^ -(good & 1);
    }
  }
}
