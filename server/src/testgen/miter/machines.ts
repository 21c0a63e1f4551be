/**
 * Copies of a graph as formulas, in three values. Each literal of the graph gets the formula "it is known to be 1",
 * so X is where neither a literal nor its inverse holds. Where no X can reach, the two are each other's negation
 * and cost one gate.
 */
import {
  FALSE,
  FIRST_FREE_NODE,
  HIGH,
  invert,
  LOW,
  literalOf,
  nodeOf,
  SELECT,
  TRUE,
  X,
} from '../../design/logic.ts';
import type { Effect } from '../../simulation/blocks/effects.ts';
import type { Formula } from '../sat/formula.ts';
import type { Topology } from './graph.ts';

/** "Is 1" and "is 0". */
export type Rails = readonly [one: number, zero: number];

export interface Machine {
  /** The formula that holds where the graph's literal is known to be 1. */
  known(literal: number): number;
}

export const railsOf = (machine: Machine, literal: number): Rails => [
  machine.known(literal),
  machine.known(invert(literal)),
];

export const isTwoValued = (rails: Rails): boolean => rails[0] === invert(rails[1]);

export function muxOf(formula: Formula, select: Rails, low: Rails, high: Rails): Rails {
  if (isTwoValued(select)) {
    const one = formula.mux(select[0], low[0], high[0]);
    return [
      one,
      isTwoValued(low) && isTwoValued(high) ? invert(one) : formula.mux(select[0], low[1], high[1]),
    ];
  }
  const rail = (side: 0 | 1): number => {
    if (low[side] === TRUE) return formula.or(select[1], high[side]);
    if (high[side] === TRUE) return formula.or(select[0], low[side]);
    const chosen = formula.or(formula.and(select[0], high[side]), formula.and(select[1], low[side]));
    return formula.or(chosen, formula.and(low[side], high[side]));
  };
  return [rail(0), rail(1)];
}

/** Holds where both are known and they differ. */
export function opposed(formula: Formula, first: Rails, second: Rails): number {
  if (isTwoValued(first) && isTwoValued(second)) return formula.xor(first[0], second[0]);
  return formula.or(formula.and(first[0], second[1]), formula.and(first[1], second[0]));
}

/** Holds where they differ at all, X included. */
export function unequal(formula: Formula, first: Rails, second: Rails): number {
  return formula.or(formula.xor(first[0], second[0]), formula.xor(first[1], second[1]));
}

/** The graph without defects. A node is built only when it is asked for. */
export class GoodMachine implements Machine {
  private readonly rails: Int32Array;
  /** By node: the last `round` in which it was built. */
  private readonly builtIn: Int32Array;
  private round = 1;

  /** `levels` gives the nodes whose value is settled; `input` makes the rails of any other input. */
  constructor(
    private readonly formula: Formula,
    private readonly topology: Topology,
    private readonly levels: Uint8Array,
    private readonly input: (node: number) => Rails,
  ) {
    this.rails = new Int32Array(2 * topology.nodes);
    this.builtIn = new Int32Array(topology.nodes);
  }

  /** Call when the formula has been reset. */
  reset(): void {
    this.round++;
  }

  known(literal: number): number {
    const level = this.levels[nodeOf(literal)];
    if (level !== X) return level ^ (literal & 1);
    if (this.builtIn[nodeOf(literal)] !== this.round) this.build(nodeOf(literal));
    return this.rails[literal];
  }

  private isMissing(literal: number): boolean {
    return this.levels[nodeOf(literal)] === X && this.builtIn[nodeOf(literal)] !== this.round;
  }

  private build(root: number): void {
    const { logic, inputs } = this.topology.graph;
    const pending = [root];
    while (pending.length > 0) {
      const node = pending[pending.length - 1];
      let rails: Rails;
      if (node < FIRST_FREE_NODE + inputs) rails = node < FIRST_FREE_NODE ? [FALSE, FALSE] : this.input(node);
      else {
        const select = logic[3 * node + SELECT];
        const choice = this.isMissing(select) ? undefined : railsOf(this, select);
        const low = logic[3 * node + (choice?.[0] === TRUE ? HIGH : LOW)];
        const high = logic[3 * node + (choice?.[1] === TRUE ? LOW : HIGH)];
        if (!choice || this.isMissing(low) || this.isMissing(high)) {
          pending.push(nodeOf(!choice ? select : this.isMissing(low) ? low : high));
          continue;
        }
        rails = muxOf(this.formula, choice, railsOf(this, low), railsOf(this, high));
      }
      this.rails[literalOf(node)] = rails[0];
      this.rails[literalOf(node) + 1] = rails[1];
      this.builtIn[node] = this.round;
      pending.pop();
    }
  }
}

/** A loop through a bridge need never settle. */
const MOST_PASSES = 6;

/** The graph with some effects. Only the nodes that they change are built; the rest are the good machine's. */
export class FaultyMachine implements Machine {
  /** In order: the nodes that may differ from the good machine's. */
  changed: number[] = [];
  /** False when the effects feed back on themselves, so that this is only one of the things that could happen. */
  isSettled = true;
  private readonly rails: Int32Array;
  private readonly isChanged: Uint8Array;
  private readonly isPending: Int32Array;

  constructor(
    private readonly formula: Formula,
    private readonly topology: Topology,
    private readonly good: Machine,
  ) {
    this.rails = new Int32Array(2 * topology.nodes);
    this.isChanged = new Uint8Array(topology.nodes);
    this.isPending = new Int32Array((topology.nodes >> 5) + 1);
  }

  known(literal: number): number {
    return this.isChanged[nodeOf(literal)] ? this.rails[literal] : this.good.known(literal);
  }

  /** Replaces the effects. Nodes after `last` are left as in the good machine. */
  inject(effects: readonly Effect[], last = this.topology.nodes): void {
    for (const node of this.changed) this.isChanged[node] = 0;
    this.changed = [];
    const byNode = new Map<number, Effect[]>();
    for (const effect of effects) byNode.set(effect.node, [...(byNode.get(effect.node) ?? []), effect]);
    // An effect that reads a later node sees its value from the pass before.
    const later = effects.flatMap(({ node, to, when }) =>
      [to, ...when].filter((literal) => nodeOf(literal) > node),
    );
    for (let pass = 1; ; pass++) {
      const assumed = later.map((literal) => railsOf(this, literal)).join();
      this.sweep(byNode, last);
      this.isSettled = assumed === later.map((literal) => railsOf(this, literal)).join();
      if (this.isSettled || pass === MOST_PASSES) return;
    }
  }

  private sweep(byNode: ReadonlyMap<number, readonly Effect[]>, last: number): void {
    const { isPending, topology } = this;
    const { readerStart, readers } = topology;
    let [lowest, highest] = [topology.nodes, 0];
    const schedule = (node: number): void => {
      if (node > last || !topology.isObserved(node)) return;
      isPending[node >> 5] |= 1 << node;
      lowest = Math.min(lowest, node);
      highest = Math.max(highest, node);
    };
    for (const node of [...byNode.keys(), ...this.changed]) schedule(node);
    this.changed = [];
    for (let word = lowest >> 5; word <= highest >> 5; word++) {
      while (isPending[word] !== 0) {
        const node = 32 * word + 31 - Math.clz32(isPending[word] & -isPending[word]);
        isPending[word] &= isPending[word] - 1;
        if (!this.update(node, byNode.get(node))) continue;
        this.changed.push(node);
        for (let edge = readerStart[node]; edge < readerStart[node + 1]; edge++) schedule(readers[edge]);
      }
    }
  }

  /** Returns whether the node differs from the good machine's. */
  private update(node: number, effects: readonly Effect[] | undefined): boolean {
    const own = literalOf(node);
    this.isChanged[node] = 0;
    if (!effects && this.isBlocked(node)) return false;
    const select = this.read(node, SELECT, effects);
    const low = this.read(node, select[0] === TRUE ? HIGH : LOW, effects);
    const high = this.read(node, select[1] === TRUE ? LOW : HIGH, effects);
    let rails = muxOf(this.formula, select, low, high);
    for (const effect of effects ?? []) if (effect.slots === 0) rails = this.apply(effect, rails);
    if (rails[0] === this.good.known(own) && rails[1] === this.good.known(invert(own))) return false;
    this.rails[own] = rails[0];
    this.rails[invert(own)] = rails[1];
    this.isChanged[node] = 1;
    return true;
  }

  /** Whether a fixed select passes an unchanged input, which then need not be built. */
  private isBlocked(node: number): boolean {
    const { logic } = this.topology.graph;
    const select = logic[3 * node + SELECT];
    if (this.isChanged[nodeOf(select)]) return false;
    const [one, zero] = railsOf(this.good, select);
    return (
      (one === TRUE || zero === TRUE) &&
      !this.isChanged[nodeOf(logic[3 * node + (one === TRUE ? HIGH : LOW)])]
    );
  }

  private read(node: number, slot: number, effects: readonly Effect[] | undefined): Rails {
    const literal = this.topology.graph.logic[3 * node + slot];
    if (!effects) return railsOf(this, literal);
    let rails = railsOf(this, literal & ~1);
    for (const effect of effects) if (effect.slots & (1 << slot)) rails = this.apply(effect, rails);
    return literal & 1 ? [rails[1], rails[0]] : rails;
  }

  private apply({ to, when }: Effect, rails: Rails): Rails {
    const { formula } = this;
    const acts = when.reduce((all, literal) => formula.and(all, this.known(literal)), TRUE);
    const rests = formula.any(when.map((literal) => this.known(invert(literal))));
    return muxOf(formula, [acts, rests], rails, railsOf(this, to));
  }
}
