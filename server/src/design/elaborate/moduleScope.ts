/** One use of a module: turns its expressions into bits, adding primitive gates for operators and constants. */
import { LIMITS } from '../../formats/limits.ts';
import type { Interner } from '../../formats/names.ts';
import type { Expression, Module } from '../../formats/netlist.ts';
import { InputError, quoted } from '../../formats/problems.ts';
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

  /** Most significant first; a `z` is NONE. An unsized constant is made `width` bits wide. */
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
        const digits = isSized ? bits : bits.padStart(width, bits[0] === '1' ? '0' : bits[0]).slice(-width);
        return [...digits].map((digit) => this.tie(digit));
      }
      case 'concatenation': {
        const once = expression.parts.flatMap((part) => this.bitsOf(part));
        if (once.length * expression.repeat > LIMITS.busWidth)
          throw new InputError(this.location, `A bus may be at most ${LIMITS.busWidth} bits wide.`);
        return Array.from({ length: expression.repeat }, () => once).flat();
      }
      default:
        return this.operate(
          expression.operator,
          expression.operands.map((operand) => this.bitsOf(operand, width)),
        );
    }
  }

  /** As an assignment does: cut from the left, or filled with zeros. */
  fit(bits: readonly number[], width: number): number[] {
    const missing = Math.max(0, width - bits.length);
    return [
      ...Array.from({ length: missing }, () => this.tie('0')),
      ...bits.slice(bits.length + missing - width),
    ];
  }

  /** One bit that is 1 when any of these is. */
  anyOf(bits: readonly number[]): number {
    return bits.length === 1 ? bits[0] : this.gate('or', bits);
  }

  tie(digit: string): number {
    if (digit === 'z') return NONE;
    if (!this.ties.has(digit)) this.ties.set(digit, this.gate(`$tie${digit}`, []));
    return this.ties.get(digit) as number;
  }

  /** Adds a primitive, and returns the bit that it drives. */
  gate(type: string, inputs: readonly number[], output?: number): number {
    const { flat } = this;
    let bit = output;
    if (bit === undefined) {
      this.writeName(flat.bits.names, -1, type);
      bit = flat.addBit(this.file, this.line);
    }
    this.writeName(flat.instances.names, -1, type);
    const first = flat.addInstance(
      this.library.primitive(type, inputs.length + 1),
      this.id,
      this.file,
      this.line,
    );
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

  private operate(operator: string, operands: readonly number[][]): number[] {
    const [first] = operands;
    if (operands.length === 1) {
      if (operator === '~') return first.map((bit) => this.gate('not', [bit]));
      return [this.gate(operator === '!' ? 'nor' : BITWISE[operator], first)];
    }
    if (operator === '&&' || operator === '||')
      return [
        this.gate(
          BITWISE[operator[0]],
          operands.map((bits) => this.anyOf(bits)),
        ),
      ];
    const [left, right] = operands
      .slice(-2)
      .map((bits, _, pair) => this.fit(bits, Math.max(pair[0].length, pair[1].length)));
    if (operator === '?') {
      const select = this.anyOf(first);
      return left.map((high, index) => {
        if (right[index] === NONE) return this.gate('bufif1', [high, select]);
        return high === NONE
          ? this.gate('bufif0', [right[index], select])
          : this.gate('$mux', [select, right[index], high]);
      });
    }
    const bits = left.map((bit, index) => this.gate(BITWISE[operator] ?? 'xor', [bit, right[index]]));
    return Object.hasOwn(BITWISE, operator) ? bits : [this.gate(operator[0] === '=' ? 'nor' : 'or', bits)];
  }
}

export function indexesOf(left: number, right: number): number[] {
  return Array.from(
    { length: Math.abs(left - right) + 1 },
    (_, offset) => left + Math.sign(right - left) * offset,
  );
}
