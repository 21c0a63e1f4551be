/**
 * All logic is one primitive, the three-valued multiplexer `select ? high : low`, over literals.
 * A literal is 2 × node, plus 1 when inverted. When `select` is X, the result is known only if both
 * data inputs agree. So AND(a, b) is `a ? b : FALSE`, XOR(a, b) is `a ? NOT b : b`, and a buffer is
 * `a ? TRUE : FALSE`; each is exact in three values.
 */

/** Node n reads the literals at 3n + SELECT, 3n + LOW and 3n + HIGH. */
export type Logic = Int32Array;

export const SELECT = 0;
export const LOW = 1;
export const HIGH = 2;

/** Nodes 0 and 1 of every graph are the constants. */
export const FALSE = 0;
export const TRUE = 1;
export const UNKNOWN = 2;
export const FIRST_FREE_NODE = 2;

/** A signal's value in one pattern. */
export type Level = 0 | 1 | 2;
export const X: Level = 2;

export const literalOf = (node: number): number => node << 1;
export const nodeOf = (literal: number): number => literal >> 1;
export const invert = (literal: number): number => literal ^ 1;
export const isConstant = (literal: number): boolean => nodeOf(literal) < FIRST_FREE_NODE;
export const nodeCount = (logic: Logic): number => logic.length / 3;

/** Constants, inputs and stored states get their value from outside, and are written `TRUE ? self : self`. */
export const isSource = (logic: Logic, node: number): boolean => logic[3 * node + HIGH] === literalOf(node);

/** Literals: what is driven, and when. */
export interface Driver {
  readonly enable: number;
  readonly value: number;
}

export class GraphTooLarge extends Error {}

/** A graph that grows one node at a time. */
export class LogicBuilder {
  private logic = new Int32Array(3 * 1024);
  count = 0;

  /** Throws GraphTooLarge rather than make room for more nodes once it has `maxNodes`. */
  constructor(private readonly maxNodes = Number.POSITIVE_INFINITY) {
    while (this.count < FIRST_FREE_NODE) this.addSource();
  }

  static from(logic: Logic): LogicBuilder {
    return Object.assign(new LogicBuilder(), { logic: logic.slice(), count: nodeCount(logic) });
  }

  /** Returns the new node's literal. Never simplifies, so that the node can be a defect site. */
  add(select: number, low: number, high: number): number {
    if (3 * this.count === this.logic.length) {
      if (this.count >= this.maxNodes) throw new GraphTooLarge();
      const larger = new Int32Array(2 * this.logic.length);
      larger.set(this.logic);
      this.logic = larger;
    }
    this.set(this.count, select, low, high);
    return literalOf(this.count++);
  }

  addSource(): number {
    const self = literalOf(this.count);
    return this.add(TRUE, self, self);
  }

  addBuffer(literal: number): number {
    return this.add(literal, FALSE, TRUE);
  }

  /** Like `add`, but returns an existing literal when constants or equal inputs decide the result. */
  fold(select: number, low: number, high: number): number {
    if (select === FALSE || low === high) return low;
    if (select === TRUE) return high;
    if (low === FALSE && high === TRUE) return select;
    if (low === TRUE && high === FALSE) return invert(select);
    if (isConstant(select) && isConstant(low) && isConstant(high)) return UNKNOWN;
    return this.add(select, low, high);
  }

  reads(node: number, select: number, low: number, high: number): boolean {
    const { logic } = this;
    return (
      logic[3 * node + SELECT] === select && logic[3 * node + LOW] === low && logic[3 * node + HIGH] === high
    );
  }

  and(first: number, second: number): number {
    return this.fold(first, FALSE, second);
  }

  or(first: number, second: number): number {
    return this.fold(first, second, TRUE);
  }

  xor(first: number, second: number): number {
    return this.fold(first, second, invert(second));
  }

  /** Two drivers that disagree give X. */
  together(first: Driver, second: Driver): Driver {
    const agreed = this.fold(
      first.value,
      this.fold(second.value, FALSE, UNKNOWN),
      this.fold(second.value, UNKNOWN, TRUE),
    );
    const value = this.fold(first.enable, second.value, this.fold(second.enable, first.value, agreed));
    return { enable: this.or(first.enable, second.enable), value };
  }

  set(node: number, select: number, low: number, high: number): void {
    this.logic[3 * node + SELECT] = select;
    this.logic[3 * node + LOW] = low;
    this.logic[3 * node + HIGH] = high;
  }

  /** The graph so far; adding a node may leave this view behind. */
  view(): Logic {
    return this.logic.subarray(0, 3 * this.count);
  }
}

/** Fills in the Level of every node that is not a source, in a graph whose nodes are in evaluation order. */
export function evaluateLevels(logic: Logic, levels: Uint8Array): void {
  levels[nodeOf(UNKNOWN)] = X;
  for (let node = FIRST_FREE_NODE; node < levels.length; node++) {
    const select = levelOf(levels, logic[3 * node + SELECT]);
    const low = levelOf(levels, logic[3 * node + LOW]);
    const high = levelOf(levels, logic[3 * node + HIGH]);
    if (select === X) levels[node] = low === high ? low : X;
    else levels[node] = select === 1 ? high : low;
  }
}

export function levelOf(levels: Uint8Array, literal: number): Level {
  const level = levels[nodeOf(literal)];
  return (level === X ? X : level ^ (literal & 1)) as Level;
}
