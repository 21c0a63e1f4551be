/** The circuit as the cycle kernel reads it (server/kernel/cycle/layout.ts), for one set of forced nodes. */

import { type Circuit, NONE } from '../../design/circuit.ts';
import {
  FALSE,
  FIRST_FREE_NODE,
  HIGH,
  invert,
  isSource,
  LOW,
  literalOf,
  nodeCount,
  nodeOf,
  SELECT,
  TRUE,
} from '../../design/logic.ts';

export const WORDS_PER_BANK = 12;
export const WORDS_PER_MEMBER = 4;
/** In a bank. */
export const CLOCKED = 8;

/** Where the kernel's tables start, in words. */
type Regions = Readonly<Record<'logic' | 'firstForce' | 'bankOf' | 'banks' | 'members', number>>;

interface Bank {
  readonly clock: number;
  readonly clear: number;
  readonly preset: number;
  readonly states: number[];
}

/** Buffers and inverters, each after the one that it reads. */
function buffersOf({ logic }: Circuit): Int32Array {
  const isListed = new Uint8Array(nodeCount(logic));
  const isBuffer = (node: number): boolean =>
    logic[3 * node + LOW] <= TRUE &&
    logic[3 * node + HIGH] === invert(logic[3 * node + LOW]) &&
    !isSource(logic, node);
  const buffers: number[] = [];
  for (let last = FIRST_FREE_NODE; last < isListed.length; last++) {
    const run: number[] = [];
    for (let node = last; !isListed[node] && isBuffer(node); node = nodeOf(logic[3 * node + SELECT])) {
      isListed[node] = 1;
      run.push(node);
    }
    while (run.length > 0) buffers.push(run.pop() as number);
  }
  return Int32Array.from(buffers);
}

/** Most nodes that a shift would evaluate are pins and the buffers of trees, so all read past those that have no force. */
export class Wiring {
  private readonly buffers: Int32Array;
  /** By node: the literal that is read in its place. */
  private readonly sources: Int32Array;

  constructor(
    private readonly circuit: Circuit,
    private readonly words: Int32Array,
    private readonly at: Regions,
  ) {
    this.buffers = buffersOf(circuit);
    this.sources = new Int32Array(nodeCount(circuit.logic)).map((_, node) => literalOf(node));
  }

  /** For the forces that are in the kernel, on these nodes. Returns the states of each bank. */
  write(forced: Iterable<number>): number[][] {
    const { words, at, sources } = this;
    const { logic } = this.circuit;
    for (const node of this.buffers) {
      sources[node] = this.isForced(node)
        ? literalOf(node)
        : this.sourceOf(logic[3 * node + SELECT]) ^ logic[3 * node + LOW];
    }
    for (let slot = 0; slot < logic.length; slot++) words[at.logic + slot] = this.sourceOf(logic[slot]);
    // A force on a slot needs the signal as it arrives.
    for (const node of forced) words.set(logic.subarray(3 * node, 3 * node + 3), at.logic + 3 * node);
    return this.writeBanks();
  }

  private isForced(node: number): boolean {
    return this.words[this.at.firstForce + node] !== 0;
  }

  private sourceOf(literal: number): number {
    return this.sources[nodeOf(literal)] ^ (literal & 1);
  }

  private banks(): Bank[] {
    const { states } = this.circuit;
    const banks: Bank[] = [];
    const byControls = new Map<string, Bank>();
    let last: Bank | undefined;
    for (let state = 0; state < states.count; state++) {
      const clock = this.sourceOf(states.clock[state]);
      const clear = this.sourceOf(states.clear[state]);
      const preset = this.sourceOf(states.preset[state]);
      // An open latch may read another, so each is updated on its own.
      if (states.isLatch[state]) {
        banks.push({ clock, clear, preset, states: [state] });
        continue;
      }
      if (last?.clock !== clock || last.clear !== clear || last.preset !== preset) {
        const key = `${clock} ${clear} ${preset}`;
        last = byControls.get(key) ?? { clock, clear, preset, states: [] };
        if (last.states.length === 0) banks.push(last);
        byControls.set(key, last);
      }
      last.states.push(state);
    }
    return banks;
  }

  private writeBanks(): number[][] {
    const { words, at } = this;
    const { states } = this.circuit;
    const banks = this.banks();
    let member = at.members;
    banks.forEach(({ clock, clear, preset, states: own }, index) => {
      const record = at.banks + WORDS_PER_BANK * index;
      const end = member + WORDS_PER_MEMBER * own.length;
      words.set([clock, clear, preset, states.isLatch[own[0]], 4 * member, 4 * end], record);
      for (const state of own) {
        words[at.bankOf + states.node[state]] = 4 * record;
        this.writeMember(state, member);
        member += WORDS_PER_MEMBER;
      }
    });
    return banks.map((bank) => bank.states);
  }

  /** It takes over the last gate before its data, which in a scan cell is the scan multiplexer. */
  private writeMember(state: number, member: number): void {
    const { words, at } = this;
    const { logic, states } = this.circuit;
    const data = this.sourceOf(states.data[state]);
    const isGate = nodeOf(data) >= FIRST_FREE_NODE && !isSource(logic, nodeOf(data));
    const gate = isGate && !this.isForced(nodeOf(data)) ? at.logic + 3 * nodeOf(data) : NONE;
    words[member] = states.node[state];
    words[member + 1 + SELECT] = gate === NONE ? FALSE : words[gate + SELECT];
    words[member + 1 + LOW] = gate === NONE ? data : words[gate + LOW] ^ (data & 1);
    words[member + 1 + HIGH] = gate === NONE ? data : words[gate + HIGH] ^ (data & 1);
  }
}
