/**
 * Two-valued logic for the solver: a graph of multiplexers in which equal gates are one node, so two circuits built
 * in it share whatever they have in common. Literals are those of design/logic.ts. A gate becomes clauses only when
 * a question depends on it.
 */
import { FALSE, HIGH, invert, LOW, literalOf, nodeOf, SELECT, TRUE } from '../../design/logic.ts';
import { atOnce, type Steps } from '../control.ts';
import { type Answer, Solver } from './solver.ts';
import { widened } from './variableOrder.ts';

const INPUT = -1;
const UNENCODED = -1;

export class Formula {
  private readonly solver = new Solver();
  private gates = new Int32Array(0);
  /** By node: its positive literal in the solver. */
  private encoded = new Int32Array(0);
  /** By node: the next gate in its hash bucket. */
  private chain = new Int32Array(0);
  private buckets = new Int32Array(1 << 12);
  private count = 1;

  constructor() {
    this.reserve(this.buckets.length);
    this.reset();
  }

  /** In gates and inputs. */
  get size(): number {
    return this.count;
  }

  reset(): void {
    for (let node = 1; node < this.count; node++) this.buckets[this.bucketOfNode(node)] = 0;
    this.count = 1;
    this.solver.reset();
    this.encoded[nodeOf(FALSE)] = this.solver.addVariable();
    this.solver.addClause([invert(this.encoded[nodeOf(FALSE)])]);
  }

  /** A free variable. The search tries `preferred` first. */
  input(preferred = false): number {
    return literalOf(this.addNode(INPUT, preferred ? TRUE : FALSE, this.count));
  }

  and(first: number, second: number): number {
    if (first > second) return this.and(second, first);
    if (first === FALSE || first === invert(second)) return FALSE;
    return first === TRUE || first === second ? second : this.gate(first, FALSE, second);
  }

  or(first: number, second: number): number {
    return invert(this.and(invert(first), invert(second)));
  }

  xor(first: number, second: number): number {
    if (first > second) return this.xor(second, first);
    const sign = (first ^ second) & 1;
    if (nodeOf(first) === nodeOf(second)) return sign;
    return first <= TRUE ? second ^ first : this.gate(first & ~1, second & ~1, second | 1) ^ sign;
  }

  mux(select: number, low: number, high: number): number {
    if (select === FALSE || low === high) return low;
    if (select & 1) return this.mux(invert(select), high, low);
    if (low === FALSE || low === select) return this.and(select, high);
    if (low === TRUE || low === invert(select)) return this.or(invert(select), high);
    if (high === FALSE || high === invert(select)) return this.and(invert(select), low);
    if (high === TRUE || high === select) return this.or(select, low);
    if (low === invert(high)) return this.xor(select, low);
    return this.gate(select, low & ~1, high ^ (low & 1)) ^ (low & 1);
  }

  any(literals: readonly number[]): number {
    return literals.reduce((sum, literal) => this.or(sum, literal), FALSE);
  }

  /** From now on, at least one of the literals holds. */
  require(literals: readonly number[]): void {
    this.solver.addClause(literals.map((literal) => this.encode(literal)));
  }

  /** Makes sure that the next model gives these literals a value. */
  watch(literals: readonly number[]): void {
    for (const literal of literals) this.encode(literal);
  }

  solve(assumptions: readonly number[], conflictBudget?: number): Answer {
    return atOnce(this.solving(assumptions, conflictBudget));
  }

  *solving(assumptions: readonly number[], conflictBudget?: number): Steps<Answer> {
    if (assumptions.includes(FALSE)) return 'unsatisfiable';
    const encoded = assumptions.map((literal) => this.encode(literal));
    return yield* this.solver.solving(encoded, conflictBudget);
  }

  /** In the last model. The literal must be watched, or be part of something assumed or required. */
  holds(literal: number): boolean {
    return this.solver.holds(this.encoded[nodeOf(literal)] ^ (literal & 1));
  }

  /** The nodes of some inputs whose values in the last model decide this literal, whatever the others are. */
  inputsDeciding(literal: number): number[] {
    const { gates } = this;
    const needed = new Set([nodeOf(FALSE), nodeOf(literal)]);
    for (const node of needed) {
      const select = gates[3 * node + SELECT];
      if (node === nodeOf(FALSE) || select === INPUT) continue;
      const low = gates[3 * node + LOW];
      const high = gates[3 * node + HIGH];
      const choosesHigh = this.holds(select);
      // Where the data inputs agree, the select is not needed; but if it is needed anyway, it is the cheaper.
      const agree = this.holds(low) === this.holds(high);
      if (agree && low === FALSE && (choosesHigh || needed.has(nodeOf(high)))) needed.add(nodeOf(high));
      else needed.add(nodeOf(select)).add(nodeOf(choosesHigh ? high : low));
    }
    return [...needed].filter((node) => gates[3 * node + SELECT] === INPUT);
  }

  private reserve(nodes: number): void {
    this.gates = widened(this.gates, 3 * nodes);
    this.encoded = widened(this.encoded, nodes);
    this.chain = widened(this.chain, nodes);
    this.buckets = new Int32Array(nodes);
    for (let node = 1; node < this.count; node++) this.file(node);
  }

  private bucketOf(select: number, low: number, high: number): number {
    const hash = Math.imul(select, 0x9e3779b1) + Math.imul(low, 0x85ebca77) + Math.imul(high, 0xc2b2ae3d);
    return (hash >>> 7) & (this.buckets.length - 1);
  }

  private bucketOfNode(node: number): number {
    const { gates } = this;
    return this.bucketOf(gates[3 * node + SELECT], gates[3 * node + LOW], gates[3 * node + HIGH]);
  }

  private file(node: number): void {
    const bucket = this.bucketOfNode(node);
    this.chain[node] = this.buckets[bucket];
    this.buckets[bucket] = node;
  }

  private addNode(select: number, low: number, high: number): number {
    if (this.count === this.buckets.length) this.reserve(2 * this.count);
    const node = this.count++;
    this.gates[3 * node + SELECT] = select;
    this.gates[3 * node + LOW] = low;
    this.gates[3 * node + HIGH] = high;
    this.encoded[node] = UNENCODED;
    this.file(node);
    return node;
  }

  private gate(select: number, low: number, high: number): number {
    const { gates } = this;
    for (let node = this.buckets[this.bucketOf(select, low, high)]; node !== 0; node = this.chain[node]) {
      const at = 3 * node;
      if (gates[at + SELECT] === select && gates[at + LOW] === low && gates[at + HIGH] === high)
        return literalOf(node);
    }
    return literalOf(this.addNode(select, low, high));
  }

  private encode(root: number): number {
    const { gates, encoded } = this;
    const pending = [nodeOf(root)];
    while (encoded[nodeOf(root)] === UNENCODED) {
      const node = pending[pending.length - 1];
      const isInput = gates[3 * node + SELECT] === INPUT;
      let slot = isInput ? 3 : 0;
      while (slot < 3 && encoded[nodeOf(gates[3 * node + slot])] !== UNENCODED) slot++;
      if (slot < 3) {
        pending.push(nodeOf(gates[3 * node + slot]));
        continue;
      }
      encoded[node] = this.solver.addVariable(isInput && gates[3 * node + LOW] === TRUE);
      if (!isInput) this.addClausesOf(node);
      pending.pop();
    }
    return this.inSolver(root);
  }

  private inSolver(literal: number): number {
    return this.encoded[nodeOf(literal)] ^ (literal & 1);
  }

  private addClausesOf(node: number): void {
    const { solver, gates } = this;
    const out = this.encoded[node];
    const select = this.inSolver(gates[3 * node + SELECT]);
    const low = this.inSolver(gates[3 * node + LOW]);
    const high = this.inSolver(gates[3 * node + HIGH]);
    solver.addClause([select ^ 1, high ^ 1, out]);
    if (gates[3 * node + LOW] === FALSE) {
      solver.addClause([select, out ^ 1]);
      solver.addClause([high, out ^ 1]);
    } else {
      solver.addClause([select ^ 1, high, out ^ 1]);
      solver.addClause([select, low ^ 1, out]);
      solver.addClause([select, low, out ^ 1]);
    }
  }
}
