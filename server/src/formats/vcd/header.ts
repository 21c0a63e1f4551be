/** The declarations of a VCD file: its time unit, and the scope, name and range of each variable. */
import type { Location } from '../../protocol/problem.ts';
import { LIMITS } from '../limits.ts';
import { InputError, quoted } from '../problems.ts';
import { timeInNs } from '../stil/time.ts';

export interface VcdVariable {
  /** Outermost first, without escapes. */
  readonly scope: readonly string[];
  readonly name: string;
  readonly width: number;
  /** The indexes of its first and last bit, where it declares them. */
  readonly range?: readonly [number, number];
  /** Dense. Variables that always have the same value may share one. */
  readonly code: number;
  readonly line: number;
}

export interface VcdHeader {
  readonly file: string;
  readonly tickNs: number;
  /** Those that hold bits: reals, strings and events are left out. */
  readonly variables: readonly VcdVariable[];
  readonly codes: number;
}

const WITHOUT_BITS = new Set(['real', 'realtime', 'shortreal', 'string', 'event']);
const RANGE = /^(.*)\[(-?\d+)(?::(-?\d+))?\]$/;

/** Icarus doubles the backslash of an escaped name. */
const unescaped = (name: string): string => name.replace(/^\\+/, '');

export class HeaderBuilder {
  private readonly variables: VcdVariable[] = [];
  private scope: readonly string[] = [];
  private tickNs = 1;
  readonly codes = new Map<string, number>();

  /** `words` are those between the keyword and its $end. */
  declare(keyword: string, words: readonly string[], location: Location): void {
    if (keyword === '$timescale') this.tickNs = timeInNs(words.join(''), location);
    else if (keyword === '$upscope') this.scope = this.scope.slice(0, -1);
    else if (keyword === '$var') this.addVariable(words, location);
    else if (keyword === '$scope') {
      if (this.scope.length >= LIMITS.nesting)
        throw new InputError(location, `Scopes are nested over ${LIMITS.nesting} deep here.`);
      this.scope = [...this.scope, unescaped(words[1] ?? '')];
    }
  }

  build(file: string): VcdHeader {
    return { file, tickNs: this.tickNs, variables: this.variables, codes: this.codes.size };
  }

  private addVariable(words: readonly string[], location: Location): void {
    const [type, size, id, reference, ...select] = words;
    const width = Number(size);
    if (type === 'port') {
      const message = 'This is an extended VCD file. Write the trace with $dumpvars rather than $dumpports.';
      throw new InputError(location, message);
    }
    if (reference === undefined || !Number.isInteger(width) || width < 0 || width > LIMITS.busWidth) {
      const message = `Cannot read the declaration ${quoted(words.join(' '))}. It should be: $var TYPE WIDTH CODE NAME $end.`;
      throw new InputError(location, message);
    }
    const code = this.codes.get(id) ?? this.codes.size;
    this.codes.set(id, code);
    if (WITHOUT_BITS.has(type) || width === 0) return;
    const whole = unescaped(reference) + select.join('');
    const [, name, first, last = first] = RANGE.exec(whole) ?? [];
    const range = [Number(first), Number(last)] as const;
    // The index of `mem[3]`, eight bits wide, names a word rather than a bit.
    const isRange = Math.abs(range[0] - range[1]) + 1 === width;
    const naming = isRange ? { name, range } : { name: whole };
    this.variables.push({ scope: this.scope, ...naming, width, code, line: location.line });
  }
}
