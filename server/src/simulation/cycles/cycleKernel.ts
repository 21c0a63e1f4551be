/** The whole circuit in an instance of the cycle kernel (server/kernel/cycle): 128 copies, each with its own defects. */

import encoded from '#kernel/cycle';
import { type Circuit, NONE } from '../../design/circuit.ts';
import { FIRST_FREE_NODE, type Level, nodeCount, X } from '../../design/logic.ts';
import { WORDS_PER_RAIL, WORDS_PER_SIGNAL } from '../../patterns/model.ts';
import { MAY_BE_ONE, MAY_BE_ZERO } from '../../patterns/unroll/meanings.ts';
import type { Counts } from '../blocks/blockEvidence.ts';
import { forEachBit } from '../blocks/lanes.ts';
import type { Point } from '../blocks/sites.ts';
import { CLOCKED, Wiring, WORDS_PER_BANK, WORDS_PER_MEMBER } from './wiring.ts';

export const LANES = 128;

/** `late`: the signal changes only after the flip-flops that the same event clocks. `none`: it may act later. */
const ACTIONS = ['zero', 'one', 'late', 'none'] as const;

/** In the circuit, not in a block. */
export interface LaneForce extends Point {
  readonly action: (typeof ACTIONS)[number];
  readonly lane: number;
}

/** How one lane's outputs compare with the log. */
export interface Tally
  extends Pick<Counts, 'unexplained' | 'mispredicted' | 'unsureFailed' | 'unsurePassed'> {
  /** Equal for lanes that gave the same outputs. */
  readonly hash: number;
}

/** Addresses are in bytes. */
interface KernelExports {
  setCircuit(logic: number, firstForce: number, bankOf: number): void;
  setBanks(first: number, end: number): void;
  setSnapshots(first: number, second: number, stampsFrom: number, levelsFrom: number): void;
  present(): number;
  start(): void;
  advance(changes: number, count: number, isRacing: boolean): number;
  read(nodes: number, count: number, out: number): void;
  tally(rails: number, readOne: boolean, hasFailed: boolean, key: number, table: number): void;
  takeWork(): number;
}

const WORDS_PER_PAGE = 16_384;
const WORDS_PER_FORCE = 8;
const WORDS_PER_TALLY = 5;
const MAX_FORCES = 16 * LANES;
/** A gate that is asked for by its reader, and an event or a strobe with all that the tester does for it. */
const STEPS_PER_GATE = 1.5;
const STEPS_PER_CALL = 30;
const ALWAYS = 2 ** 31 - 1;
const UNKNOWN_RAILS = MAY_BE_ONE | MAY_BE_ZERO;

/** In words. A snapshot has values, stamps and levels. */
function regionSizes({ logic, states, ports }: Circuit) {
  const nodes = nodeCount(logic);
  const snapshot = (WORDS_PER_SIGNAL + 2) * nodes;
  return {
    logic: 3 * nodes,
    firstForce: nodes,
    bankOf: nodes,
    banks: WORDS_PER_BANK * states.count,
    members: WORDS_PER_MEMBER * states.count,
    first: snapshot,
    second: snapshot,
    forces: WORDS_PER_FORCE * MAX_FORCES,
    changes: 4 * ports.length,
    nodes: ports.length + 1,
    rails: WORDS_PER_SIGNAL,
    tallies: WORDS_PER_TALLY * LANES,
  };
}

let compiled: WebAssembly.Module | undefined;
const kernels = new WeakMap<Circuit, CycleKernel>();

export function cycleKernelOf(circuit: Circuit): CycleKernel {
  const kernel = kernels.get(circuit) ?? new CycleKernel(circuit);
  kernels.set(circuit, kernel);
  return kernel;
}

export class CycleKernel {
  private readonly run: KernelExports;
  private readonly words: Int32Array;
  private readonly at = {} as Record<keyof ReturnType<typeof regionSizes>, number>;
  private readonly stampsFrom: number;
  private readonly levelsFrom: number;
  private forced: number[] = [];
  private readonly wiring: Wiring;
  /** The forced nodes for which it was last written. */
  private wiredFor: Set<number> | undefined;
  /** The states of each. */
  private banks: readonly (readonly number[])[] = [];
  private changes = 0;
  private calls = 0;

  constructor(readonly circuit: Circuit) {
    const { at } = this;
    // The first page holds the kernel's own constants, and keeps address 0 free to mean "none".
    let end = WORDS_PER_PAGE;
    for (const [region, size] of Object.entries(regionSizes(circuit))) {
      at[region as keyof typeof at] = end;
      end += Math.ceil(size / 16) * 16;
    }
    const memory = new WebAssembly.Memory({ initial: Math.ceil(end / WORDS_PER_PAGE) });
    compiled ??= new WebAssembly.Module(Buffer.from(encoded, 'base64'));
    this.run = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as KernelExports;
    this.words = new Int32Array(memory.buffer);
    this.stampsFrom = WORDS_PER_SIGNAL * nodeCount(circuit.logic);
    this.levelsFrom = this.stampsFrom + nodeCount(circuit.logic);
    this.run.setCircuit(4 * at.logic, 4 * at.firstForce, 4 * at.bankOf);
    this.run.setSnapshots(4 * at.first, 4 * at.second, 4 * this.stampsFrom, 4 * this.levelsFrom);
    this.wiring = new Wiring(circuit, this.words, at);
    this.loadConstants();
  }

  /** Powers up with every stored bit at X, and every input but those that `drive` has set since the last event. */
  powerUp(): void {
    const { words, at, circuit } = this;
    this.wire();
    for (const snapshot of [at.first, at.second]) {
      const levels = snapshot + this.levelsFrom;
      words.fill(UNKNOWN_RAILS, levels, levels + nodeCount(circuit.logic));
      for (let change = at.changes; change < at.changes + 2 * this.changes; change += 2)
        words[levels + words[change]] = words[change + 1];
      for (const node of circuit.states.node)
        words.fill(-1, snapshot + WORDS_PER_SIGNAL * node, snapshot + WORDS_PER_SIGNAL * (node + 1));
    }
    this.changes = 0;
    words.fill(0, at.tallies, at.tallies + WORDS_PER_TALLY * LANES);
    this.run.start();
    this.takeWork();
  }

  /** Only straight after an event, or after powering up. */
  setState(state: number, lane: number, level: Level): void {
    const { words, at } = this;
    const offset = WORDS_PER_SIGNAL * this.circuit.states.node[state] + (lane >> 5);
    const bit = 1 << lane;
    for (const one of [at.first + offset, at.second + offset]) {
      const zero = one + WORDS_PER_RAIL;
      words[one] = level === 0 ? words[one] & ~bit : words[one] | bit;
      words[zero] = level === 1 ? words[zero] & ~bit : words[zero] | bit;
    }
  }

  stateIn(state: number, lane: number): Level {
    return this.levelAt(this.valueAt(this.circuit.states.node[state]), lane);
  }

  /** The states that have surely been clocked since powering up in the `other` lane, but not in this. */
  unclockedIn(lane: number, other: number): number[] {
    const { words, at } = this;
    const wasClocked = (bank: number, where: number): boolean =>
      ((words[at.banks + WORDS_PER_BANK * bank + CLOCKED + (where >> 5)] >> where) & 1) === 1;
    return this.banks.flatMap((states, bank) =>
      wasClocked(bank, other) && !wasClocked(bank, lane) ? states : [],
    );
  }

  /** Replaces all forces, from the next event on. During a run, they must be on the nodes that it began with. */
  setForces(forces: readonly LaneForce[]): void {
    const { words, at } = this;
    for (const node of this.forced) words[at.firstForce + node] = 0;
    const live = forces.filter(({ node }) => node !== NONE);
    if (live.length > MAX_FORCES)
      throw new Error(`At most ${MAX_FORCES} defects on the shift path can be simulated at once.`);
    this.forced = live.map(({ node }) => node);
    live.forEach(({ node, slots, action, lane }, index) => {
      const record = at.forces + WORDS_PER_FORCE * index;
      words.set([words[at.firstForce + node], slots, ACTIONS.indexOf(action), 0, 0, 0, 0, 0], record);
      words[record + 4 + (lane >> 5)] = 1 << lane;
      words[at.firstForce + node] = 4 * record;
    });
  }

  /** At the next event. `rails` are MAY_BE_ONE and MAY_BE_ZERO. */
  drive(node: number, rails: number): void {
    this.words[this.at.changes + 2 * this.changes] = node;
    this.words[this.at.changes + 2 * this.changes++ + 1] = rails;
  }

  /** Returns whether a flip-flop was clocked. In a race, late signals follow in an event of their own. */
  advance(isRace: boolean): boolean {
    const { run, at } = this;
    this.calls++;
    const wasClocked = run.advance(4 * at.changes, this.changes, isRace) !== 0;
    this.changes = 0;
    return (isRace && run.advance(4 * at.changes, 0, false) !== 0) || wasClocked;
  }

  /** Reads the XOR of these nodes, for `levelRead` and `compare`. */
  read(nodes: readonly number[]): void {
    const { words, at } = this;
    for (let index = 0; index < nodes.length; index++) words[at.nodes + index] = nodes[index];
    this.calls++;
    this.run.read(4 * at.nodes, nodes.length, 4 * at.rails);
  }

  levelRead(lane: number): Level {
    return this.levelAt(this.at.rails, lane);
  }

  /** With what the tester read. `key` tells the bits of a run apart. */
  compare(readOne: boolean, hasFailed: boolean, key: number): void {
    this.run.tally(4 * this.at.rails, readOne, hasFailed, key, 4 * this.at.tallies);
  }

  /** Visits the lanes in which the last `read` is not what the tester read. */
  forEachMiss(readOne: boolean, visit: (lane: number, how: 'wrong' | 'unsure') => void): void {
    for (let word = 0; word < WORDS_PER_RAIL; word++) {
      const one = this.words[this.at.rails + word];
      const zero = this.words[this.at.rails + WORDS_PER_RAIL + word];
      forEachBit(~(readOne ? one : zero), 32 * word, (lane) => visit(lane, 'wrong'));
      forEachBit(one & zero, 32 * word, (lane) => visit(lane, 'unsure'));
    }
  }

  /** Of the compares since powering up. */
  tallyOf(lane: number): Tally {
    const start = this.at.tallies + WORDS_PER_TALLY * lane;
    const [unexplained, mispredicted, unsureFailed, unsurePassed, hash] = this.words.subarray(
      start,
      start + WORDS_PER_TALLY,
    );
    return { unexplained, mispredicted, unsureFailed, unsurePassed, hash };
  }

  /** In steps of the budget: the work of the present run since this was last called. */
  takeWork(): number {
    const work = STEPS_PER_GATE * this.run.takeWork() + STEPS_PER_CALL * this.calls;
    this.calls = 0;
    return work;
  }

  private valueAt(node: number): number {
    return (this.run.present() >>> 2) + WORDS_PER_SIGNAL * node;
  }

  private levelAt(word: number, lane: number): Level {
    const mayBeOne = (this.words[word + (lane >> 5)] >> lane) & 1;
    const mayBeZero = (this.words[word + WORDS_PER_RAIL + (lane >> 5)] >> lane) & 1;
    return mayBeOne & mayBeZero ? X : (mayBeOne as Level);
  }

  private wire(): void {
    const { at, wiredFor } = this;
    const forced = new Set(this.forced);
    if (wiredFor?.size === forced.size && this.forced.every((node) => wiredFor.has(node))) return;
    this.wiredFor = forced;
    this.banks = this.wiring.write(forced);
    this.run.setBanks(4 * at.banks, 4 * (at.banks + WORDS_PER_BANK * this.banks.length));
  }

  private loadConstants(): void {
    const { words, at } = this;
    for (const snapshot of [at.first, at.second]) {
      // Every rail of the two constants is set, but for FALSE's "may be 1".
      words.fill(-1, snapshot + WORDS_PER_RAIL, snapshot + FIRST_FREE_NODE * WORDS_PER_SIGNAL);
      words.fill(ALWAYS, snapshot + this.stampsFrom, snapshot + this.stampsFrom + FIRST_FREE_NODE);
    }
  }
}
