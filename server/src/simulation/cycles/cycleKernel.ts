/** The whole circuit in an instance of the cycle kernel (server/kernel/cycle): 128 copies, each with its own defects. */

import encoded from '#kernel/cycle';
import { type Circuit, NONE } from '../../design/circuit.ts';
import {
  FIRST_FREE_NODE,
  HIGH,
  invert,
  isSource,
  type Level,
  LOW,
  literalOf,
  nodeCount,
  nodeOf,
  SELECT,
  TRUE,
  X,
} from '../../design/logic.ts';
import { WORDS_PER_RAIL, WORDS_PER_SIGNAL } from '../../patterns/model.ts';
import { MAY_BE_ONE, MAY_BE_ZERO } from '../../patterns/unroll/meanings.ts';
import type { Counts } from '../blocks/blockEvidence.ts';
import type { Point } from '../blocks/sites.ts';

export const LANES = 128;

/** `late`: the signal changes only after the flip-flops that the same event clocks. */
const ACTIONS = ['zero', 'one', 'late'] as const;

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
  setCircuit(logic: number, firstForce: number, stateOf: number, states: number, count: number): void;
  setSnapshots(first: number, second: number, stampsFrom: number, levelsFrom: number): void;
  present(): number;
  start(): void;
  advance(changes: number, count: number, isRacing: boolean): number;
  read(nodes: number, count: number, out: number): void;
  tally(rails: number, readOne: boolean, hasFailed: boolean, key: number, table: number): void;
  takeWork(): number;
}

const WORDS_PER_PAGE = 16_384;
const WORDS_PER_STATE = 12;
const FIRST_LITERAL = 2;
const CLOCKED = 8;
const WORDS_PER_FORCE = 8;
const WORDS_PER_TALLY = 5;
const MAX_FORCES = 16 * LANES;
const ALWAYS = 2 ** 31 - 1;
const UNKNOWN_RAILS = MAY_BE_ONE | MAY_BE_ZERO;

/** In words. A snapshot has values, stamps and levels. */
function regionSizes({ logic, states, ports }: Circuit) {
  const nodes = nodeCount(logic);
  const snapshot = (WORDS_PER_SIGNAL + 2) * nodes;
  return {
    logic: 3 * nodes,
    firstForce: nodes,
    stateOf: nodes,
    states: WORDS_PER_STATE * states.count,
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
  /** The nodes that the present wiring does not bypass, even if they are buffers. */
  private kept = new Set<number>();
  private changes = 0;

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
    this.run.setCircuit(4 * at.logic, 4 * at.firstForce, 4 * at.stateOf, 4 * at.states, circuit.states.count);
    this.run.setSnapshots(4 * at.first, 4 * at.second, 4 * this.stampsFrom, 4 * this.levelsFrom);
    this.loadCircuit();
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
    }
    this.changes = 0;
    for (const node of circuit.states.node)
      words.fill(-1, this.valueAt(node), this.valueAt(node) + WORDS_PER_SIGNAL);
    words.fill(0, at.tallies, at.tallies + WORDS_PER_TALLY * LANES);
    this.run.start();
  }

  /** Only straight after an event, or after powering up. */
  setState(state: number, lane: number, level: Level): void {
    const word = this.valueAt(this.circuit.states.node[state]) + (lane >> 5);
    for (const [rail, isSet] of [level !== 0, level !== 1].entries()) {
      this.words[word + rail * WORDS_PER_RAIL] &= ~(1 << lane);
      this.words[word + rail * WORDS_PER_RAIL] |= Number(isSet) << lane;
    }
  }

  stateIn(state: number, lane: number): Level {
    return this.levelAt(this.valueAt(this.circuit.states.node[state]), lane);
  }

  /** Whether it has surely been clocked since powering up. */
  wasClocked(state: number, lane: number): boolean {
    return ((this.words[this.at.states + WORDS_PER_STATE * state + CLOCKED + (lane >> 5)] >> lane) & 1) === 1;
  }

  /** Replaces all forces, from the next event on. */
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
    if (this.forced.some((node) => !this.kept.has(node))) this.wire();
  }

  /** At the next event. `rails` are MAY_BE_ONE and MAY_BE_ZERO. */
  drive(node: number, rails: number): void {
    this.words[this.at.changes + 2 * this.changes] = node;
    this.words[this.at.changes + 2 * this.changes++ + 1] = rails;
  }

  /** Returns whether a flip-flop was clocked. In a race, late signals follow in an event of their own. */
  advance(isRace: boolean): boolean {
    const { run, at } = this;
    const wasClocked = run.advance(4 * at.changes, this.changes, isRace) !== 0;
    this.changes = 0;
    return (isRace && run.advance(4 * at.changes, 0, false) !== 0) || wasClocked;
  }

  /** Reads the XOR of these nodes, for `levelRead` and `compare`. */
  read(nodes: readonly number[]): void {
    const { words, at } = this;
    for (let index = 0; index < nodes.length; index++) words[at.nodes + index] = nodes[index];
    this.run.read(4 * at.nodes, nodes.length, 4 * at.rails);
  }

  levelRead(lane: number): Level {
    return this.levelAt(this.at.rails, lane);
  }

  /** With what the tester read. `key` tells the bits of a run apart. */
  compare(readOne: boolean, hasFailed: boolean, key: number): void {
    this.run.tally(4 * this.at.rails, readOne, hasFailed, key, 4 * this.at.tallies);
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

  /** The gate evaluations since this was last called. */
  takeWork(): number {
    return this.run.takeWork();
  }

  private valueAt(node: number): number {
    return (this.run.present() >>> 2) + WORDS_PER_SIGNAL * node;
  }

  private levelAt(word: number, lane: number): Level {
    const mayBeOne = (this.words[word + (lane >> 5)] >> lane) & 1;
    const mayBeZero = (this.words[word + WORDS_PER_RAIL + (lane >> 5)] >> lane) & 1;
    return mayBeOne & mayBeZero ? X : (mayBeOne as Level);
  }

  /** Most nodes that a shift evaluates are pins and the buffers of trees, so all read past those that have no force. */
  private wire(): void {
    const { words, at } = this;
    const { logic, states } = this.circuit;
    this.kept = new Set(this.forced);
    const sources = new Int32Array(nodeCount(logic)).fill(NONE);
    const sourceOf = (literal: number): number => {
      const node = nodeOf(literal);
      if (sources[node] === NONE) {
        const low = logic[3 * node + LOW];
        const isBypassed =
          low <= TRUE &&
          logic[3 * node + HIGH] === invert(low) &&
          !isSource(logic, node) &&
          words[at.firstForce + node] === 0;
        sources[node] = isBypassed ? sourceOf(logic[3 * node + SELECT]) ^ low : literalOf(node);
      }
      return sources[node] ^ (literal & 1);
    };
    for (let slot = 0; slot < logic.length; slot++) words[at.logic + slot] = sourceOf(logic[slot]);
    // A force on a slot needs the signal as it arrives.
    for (const node of this.kept) words.set(logic.subarray(3 * node, 3 * node + 3), at.logic + 3 * node);
    for (const [column, literals] of [states.clock, states.data, states.clear, states.preset].entries()) {
      for (let state = 0; state < states.count; state++)
        words[at.states + WORDS_PER_STATE * state + FIRST_LITERAL + column] = sourceOf(literals[state]);
    }
  }

  private loadCircuit(): void {
    const { words, at } = this;
    const { states } = this.circuit;
    for (let state = 0; state < states.count; state++) {
      const record = at.states + WORDS_PER_STATE * state;
      words.set([states.node[state], states.isLatch[state]], record);
      words[at.stateOf + states.node[state]] = 4 * record;
    }
    for (const snapshot of [at.first, at.second]) {
      // Every rail of the two constants is set, but for FALSE's "may be 1".
      words.fill(-1, snapshot + WORDS_PER_RAIL, snapshot + FIRST_FREE_NODE * WORDS_PER_SIGNAL);
      words.fill(ALWAYS, snapshot + this.stampsFrom, snapshot + this.stampsFrom + FIRST_FREE_NODE);
    }
  }
}
