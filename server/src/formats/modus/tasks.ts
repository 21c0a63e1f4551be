/** The tasks of a Modus testbench, as tester cycles and the assignments between them. */
import type { Location } from '../../protocol/problem.ts';
import { InputError, quoted } from '../problems.ts';

/**
 * A bit of a register, from 1. With `advances`, the shift cycle is added to the index: counted from 1, or so that
 * the last shift takes the index itself.
 */
export interface Bit {
  readonly register: string;
  readonly index: number;
  readonly advances?: 'fromFirst' | 'toLast';
}

/** One of 0, 1, X and Z, or where to find it. */
export type Value = string | Bit;

export interface TimedCycle {
  readonly kind: 'cycle';
  periodNs: number;
  /** It repeats as often as the command says. */
  isShift: boolean;
  readonly drives: { readonly timeNs: number; readonly input: number; readonly value: Value }[];
  /** Without `output`, every output is compared with its own bit of the register. */
  readonly strobes: { readonly timeNs: number; readonly output?: number; readonly expected: Bit }[];
  /** A parallel testbench forces these onto the cells of its chains, in the order of the chains. */
  readonly parallelLoads: Bit[];
}

export type Action =
  | TimedCycle
  | { readonly kind: 'set'; readonly register: string; readonly index: number; readonly bits: string }
  | { readonly kind: 'fill'; readonly register: string; readonly level: string }
  | { readonly kind: 'copy'; readonly register: string; readonly from: string }
  | { readonly kind: 'call'; readonly task: string };

interface TaskContext {
  readonly tasks: ReadonlySet<string>;
  readonly unitNs: number;
  readonly locate: (offset: number) => Location;
}

const REGISTER = String.raw`(?:part|stim|meas|resp)_\w+`;
const STATEMENT = new RegExp(
  [
    String.raw`#\s*(?<delay>[\d.]+)`,
    String.raw`(?<loop>\bfor\s*\(\s*SCANCYCLE\b[^)]*\))`,
    String.raw`(?<counted>\bCYCLE\s*=\s*CYCLE\b)`,
    String.raw`\b(?<seen>part_\w+)\s*\[(?<place>[^\]]*)\]\s*!==?\s*(?<expected>${REGISTER}\s*\[[^\]]*\])`,
    String.raw`\b(?<target>${REGISTER})\s*(?:\[(?<select>[^\]]*)\])?\s*<?=(?!=)\s*(?<source>[^;]*);`,
    String.raw`\b(?<bracket>begin|end)\b`,
    String.raw`\b(?<word>\w+)\s*;`,
  ].join('|'),
  'g',
);

const newCycle = (): TimedCycle => ({
  kind: 'cycle',
  periodNs: 0,
  isShift: false,
  drives: [],
  strobes: [],
  parallelLoads: [],
});

/** Throws InputError. */
export function readTask(body: string, context: TaskContext): Action[] {
  const reader = new TaskReader(body, context);
  for (const match of body.matchAll(STATEMENT)) reader.read(match.groups ?? {}, match.index);
  return reader.finish();
}

class TaskReader {
  private readonly actions: Action[] = [];
  private cycle = newCycle();
  private depth = 0;
  /** The depth outside the loop over shift cycles, while within it. */
  private loopDepth: number | undefined;
  private isParallel = false;
  private offset = 0;

  constructor(
    private readonly body: string,
    private readonly context: TaskContext,
  ) {}

  read(parts: Partial<Record<string, string>>, offset: number): void {
    const {
      delay,
      loop,
      counted,
      seen,
      place = '',
      expected = '',
      target,
      select,
      source = '',
      bracket,
      word,
    } = parts;
    this.offset = offset;
    if (delay !== undefined) this.cycle.periodNs += Number(delay) * this.context.unitNs;
    else if (loop !== undefined) {
      this.endCycle();
      this.cycle.isShift = true;
      this.loopDepth = this.depth;
    } else if (counted !== undefined) this.endCycle();
    else if (seen !== undefined) this.compare(seen, place, expected);
    else if (target !== undefined) this.assign(target, select, source.trim());
    else if (bracket === 'begin') this.depth++;
    else if (bracket === 'end' && --this.depth === this.loopDepth) {
      this.loopDepth = undefined;
      // A parallel testbench loops only over its compares. Its one clock, which follows, stands for every shift.
      if (!this.isParallel) this.endCycle();
    } else if (word !== undefined && this.context.tasks.has(word) && !/failset/.test(word))
      this.add({ kind: 'call', task: word });
  }

  finish(): Action[] {
    this.endCycle();
    return this.actions;
  }

  private add(action: Action): void {
    this.endCycle();
    this.actions.push(action);
  }

  /** What has taken no time yet belongs to the cycle that follows. */
  private endCycle(): void {
    if (this.cycle.periodNs === 0) return;
    if (this.loopDepth !== undefined) this.refuse('A shift of several cycles');
    this.actions.push(this.cycle);
    this.cycle = newCycle();
  }

  private compare(seen: string, place: string, written: string): void {
    const { strobes, periodNs: timeNs } = this.cycle;
    if (seen === 'part_POs' && /POnum/.test(place)) {
      strobes.push({ timeNs, expected: { register: written.split(/[\s[]/)[0], index: 0 } });
      return;
    }
    this.isParallel ||= seen !== 'part_POs';
    // Of the cells that it reads directly, a parallel testbench names the scan-out only in its message.
    const output = this.isParallel ? /name_POs\s*\[\s*(\d+)/.exec(this.body.slice(this.offset))?.[1] : place;
    if (!Number.isInteger(Number(output))) this.refuse('A compare that names no output pin');
    strobes.push({ timeNs, output: Number(output), expected: this.bitOf(written) });
  }

  private assign(register: string, select: string | undefined, source: string): void {
    const bits = /^\d*'b([01xz]+)$/i.exec(source)?.[1].toUpperCase();
    const level = /^\{\s*\d+\s*\{\s*1'b([01xz])\s*\}\s*\}$/i.exec(source)?.[1].toUpperCase();
    const index = Number(select?.split(':')[0] ?? 1);
    if (register === 'part_PIs') {
      if (select === undefined || !Number.isInteger(Number(select)))
        this.refuse('A drive of several pins at once');
      this.cycle.drives.push({
        timeNs: this.cycle.periodNs,
        input: index,
        value: bits ?? this.bitOf(source),
      });
    } else if (register.startsWith('part_')) {
      const [, from, last] = /^(\w+)\s*\[\s*\d+\s*:\s*(\d+)\s*\]$/.exec(source) ?? [];
      if (from) this.cycle.parallelLoads.push({ register: from, index: Number(last), advances: 'toLast' });
      else if (!level) this.refuse(`The parallel load ${quoted(source)}`);
    } else if (bits && Number.isInteger(index)) this.add({ kind: 'set', register, index, bits });
    else if (level) this.add({ kind: 'fill', register, level });
    else if (/^\w+$/.test(source)) this.add({ kind: 'copy', register, from: source });
    else this.refuse(`The assignment of ${quoted(source)}`);
  }

  private bitOf(written: string): Bit {
    const [, register, index] =
      /^(\w+)\[(-?\d*\+?(?:SCANCYCLE)?(?:[+-]\d+)?)\]$/.exec(written.replace(/\s/g, '')) ?? [];
    if (!index) this.refuse(`The value ${quoted(written)}`);
    const sum = (index.match(/-?\d+/g) ?? []).reduce((total, term) => total + Number(term), 0);
    return index.includes('SCANCYCLE')
      ? { register, index: sum, advances: 'fromFirst' }
      : { register, index: sum };
  }

  private refuse(what: string): never {
    const message = `${what} is not read in a Modus testbench. Have Modus write the patterns as STIL.`;
    throw new InputError(this.context.locate(this.offset), message);
  }
}
