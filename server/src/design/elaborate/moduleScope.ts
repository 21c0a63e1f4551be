/** One use of a module: turns its expressions into bits, adding primitive gates for operators and constants. */
import { LIMITS } from '../../formats/limits.ts';
import type { Interner } from '../../formats/names.ts';
import type { Expression, Module } from '../../formats/netlist.ts';
import { InputError, quoted } from '../../formats/problems.ts';
import { resized } from '../../formats/verilog/constants.ts';
import type { Location } from '../../protocol/problem.ts';
import { NONE } from '../circuit.ts';
import type { CellLibrary } from './cellLibrary.ts';
import type { FlatNetlist } from './flatNetlist.ts';

const BITWISE: Readonly<Record<string, string>> = {
  '&': 'and',
  '|': 'or',
  '^': 'xor',
  '~^': 'xnor',
  '^~': 'xnor',
};
const REDUCTIONS: Readonly<Record<string, string>> = { ...BITWISE, '~&': 'nand', '~|': 'nor', '!': 'nor' };

type Operation = Extract<Expression, { kind: 'operation' }>;

export class ModuleScope {
  /** The line being elaborated. */
  line: number;
  readonly file: number;
  private readonly prefix: Uint8Array;
  private readonly firstBit = new Map<number, number>();
  private readonly ties = new Map<string, number>();
  private readonly names: Interner;
  private unnamed = 0;

  constructor(
    readonly flat: FlatNetlist,
    private readonly library: CellLibrary,
    readonly module: Module,
    readonly id: number,
  ) {
    const { path } = flat.scopes[id];
    this.prefix = new TextEncoder().encode(path === '' ? '' : `${path}/`);
    this.file = flat.fileIndex(module.location.file);
    this.line = module.location.line;
    this.names = library.names;
  }

  get location(): Location {
    return { file: this.module.location.file, line: this.line };
  }

  /** Starts a flattened name; -1 makes one up. */
  writeName(to: FlatNetlist['bits']['names'], name: number, hint = ''): void {
    to.append(this.prefix);
    if (name >= 0) to.append(this.names.bytes, this.names.start[name], this.names.start[name + 1]);
    else to.appendText(`$${hint.replace('$', '')}${++this.unnamed}`);
  }

  /** The first, leftmost bit of a net. Nets come into being when first used, so undeclared ones are scalars. */
  net(name: number): number {
    const known = this.firstBit.get(name);
    if (known !== undefined) return known;
    const { flat } = this;
    const first = flat.bits.parent.length;
    if (first > LIMITS.flatNets)
      throw new InputError(this.location, `The flattened design has over ${LIMITS.flatNets} nets.`, true);
    const range = this.module.ranges.get(name);
    for (const index of range ? indexesOf(...range) : [undefined]) {
      this.writeName(flat.bits.names, name);
      if (index !== undefined) flat.bits.names.appendText(`[${index}]`);
      flat.addBit(this.file, this.line);
    }
    this.firstBit.set(name, first);
    return first;
  }

  /** Most significant first; a `z` is NONE. An unsized constant, or an operand, is widened to `width`. */
  bitsOf(expression: Expression, width = 1): number[] {
    if (typeof expression === 'number') {
      const first = this.net(expression);
      const [left, right] = this.module.ranges.get(expression) ?? [0, 0];
      return indexesOf(left, right).map((_, offset) => first + offset);
    }
    switch (expression.kind) {
      case 'select':
        return indexesOf(expression.left, expression.right).map((index) =>
          this.select(expression.name, index),
        );
      case 'constant': {
        const { bits, isSized } = expression;
        const digits = isSized ? bits : resized(bits, width);
        return [...digits].map((digit) => this.tie(digit));
      }
      case 'concatenation': {
        if (this.widthOf(expression) > LIMITS.busWidth)
          throw new InputError(this.location, `A bus may be at most ${LIMITS.busWidth} bits wide.`);
        const once = expression.repeat > 0 ? expression.parts.flatMap((part) => this.ownBits(part)) : [];
        return Array.from({ length: expression.repeat }, () => once).flat();
      }
      default:
        return this.operate(expression, Math.max(width, this.widthOf(expression)));
    }
  }

  /** One bit that is 1 when the expression is not zero. */
  truthOf(expression: Expression): number {
    const bits = this.ownBits(expression);
    return bits.length === 1 ? bits[0] : this.gate('or', bits);
  }

  /** As an assignment does: cut from the left, or filled with zeros or the sign. */
  fitted(expression: Expression, width: number, isSigned = this.isSigned(expression)): number[] {
    const bits = this.bitsOf(expression, width);
    const missing = Math.max(0, width - bits.length);
    return [
      ...Array.from({ length: missing }, () => (isSigned ? bits[0] : this.tie('0'))),
      ...bits.slice(bits.length + missing - width),
    ];
  }

  /** A net with a made-up name. */
  newBit(hint: string): number {
    this.writeName(this.flat.bits.names, -1, hint);
    return this.flat.addBit(this.file, this.line);
  }

  tie(digit: string): number {
    if (digit === 'z') return NONE;
    if (!this.ties.has(digit)) this.ties.set(digit, this.gate(`$tie${digit}`, []));
    return this.ties.get(digit) as number;
  }

  /** Adds a primitive, and returns the bit that it drives. */
  gate(type: string, inputs: readonly number[], output?: number): number {
    const { flat } = this;
    const bit = output ?? this.newBit(type);
    const template = this.library.primitive(type, inputs.length + 1, this);
    this.writeName(flat.instances.names, -1, type);
    const first = flat.addInstance(template, this.id, this.file, this.line);
    flat.pinBit.data.set([bit, ...inputs], first);
    return bit;
  }

  private select(name: number, index: number): number {
    const [left, right] = this.module.ranges.get(name) ?? [0, 0];
    if (!(index >= Math.min(left, right) && index <= Math.max(left, right))) {
      const declared = this.module.ranges.has(name)
        ? `is declared [${left}:${right}]`
        : 'is not declared as a bus';
      throw new InputError(
        this.location,
        `Net ${quoted(this.names.text(name))} ${declared}, so it has no bit ${index}.`,
      );
    }
    return this.net(name) + Math.abs(index - left);
  }

  private isSigned(expression: Expression): boolean {
    if (typeof expression === 'number') return this.module.signed.has(expression);
    return expression.kind === 'constant' && expression.isSigned === true;
  }

  private ownBits(expression: Expression): number[] {
    return this.bitsOf(expression, this.widthOf(expression));
  }

  /** Before any widening by its surroundings. An unsized constant counts only its digits. */
  private widthOf(expression: Expression): number {
    if (typeof expression === 'number') return lengthOf(this.module.ranges.get(expression));
    if (expression.kind === 'select') return lengthOf([expression.left, expression.right]);
    if (expression.kind === 'constant') return expression.bits.length;
    if (expression.kind === 'concatenation')
      return expression.repeat * expression.parts.reduce<number>((sum, part) => sum + this.widthOf(part), 0);
    const { operator, operands } = expression;
    const isBitwise = operands.length === 1 ? operator === '~' : operator === '?' || operator in BITWISE;
    return isBitwise ? Math.max(...operands.slice(-2).map((operand) => this.widthOf(operand))) : 1;
  }

  private operate({ operator, operands }: Operation, width: number): number[] {
    const [first] = operands;
    const areSigned = operands.slice(-2).every((operand) => this.isSigned(operand));
    const lastTwo = (size: number): number[][] =>
      operands.slice(-2).map((operand) => this.fitted(operand, size, areSigned));
    if (operator === '~') return lastTwo(width)[0].map((bit) => this.gate('not', [bit]));
    if (operands.length === 1) return [this.gate(REDUCTIONS[operator], this.ownBits(first))];
    if (operator === '&&' || operator === '||') {
      const truths = operands.map((operand) => this.truthOf(operand));
      return [this.gate(BITWISE[operator[0]], truths)];
    }
    if (operator === '?') {
      const select = this.truthOf(first);
      const [high, low] = lastTwo(width);
      return high.map((bit, index) => this.choose(select, low[index], bit));
    }
    if (operator in BITWISE) {
      const [left, right] = lastTwo(width);
      return left.map((bit, index) => this.gate(BITWISE[operator], [bit, right[index]]));
    }
    const asksEqual = operator[0] === '=';
    // Models test for x to imitate a simulator. On silicon every net is 0 or 1.
    if (operator.length === 3 && operands.some(isUnknownConstant)) return [this.tie(asksEqual ? '0' : '1')];
    const [left, right] = lastTwo(Math.max(...operands.map((operand) => this.widthOf(operand))));
    const differences = left.map((bit, index) => this.gate('xor', [bit, right[index]]));
    return [this.gate(asksEqual ? 'nor' : 'or', differences)];
  }

  private choose(select: number, low: number, high: number): number {
    if (low === NONE) return this.gate('bufif1', [high, select]);
    return high === NONE ? this.gate('bufif0', [low, select]) : this.gate('$mux', [select, low, high]);
  }
}

const isUnknownConstant = (expression: Expression): boolean =>
  typeof expression !== 'number' && expression.kind === 'constant' && /[xz]/.test(expression.bits);

/** Of a range; 1 without one. */
export const lengthOf = ([left, right]: readonly [number, number] = [0, 0]): number =>
  Math.abs(left - right) + 1;

export function indexesOf(left: number, right: number): number[] {
  return Array.from(
    { length: Math.abs(left - right) + 1 },
    (_, offset) => left + Math.sign(right - left) * offset,
  );
}
