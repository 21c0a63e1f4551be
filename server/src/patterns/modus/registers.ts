/** The bit strings that a Modus testbench holds between commands. Bits count from 1. */
import type { Value } from '../../formats/modus/tasks.ts';

interface Register {
  bits: string[];
  /** Of the bits that were never set. */
  filling: string;
}

export class Registers {
  private readonly named = new Map<string, Register>();
  private readonly widths = new Map<string, number>();

  set(name: string, first: number, bits: string): void {
    const register = this.get(name);
    for (let at = 0; at < bits.length; at++) register.bits[first + at] = bits[at];
    this.widths.set(name, Math.max(this.widthOf(name), first + bits.length - 1));
  }

  fill(name: string, filling: string): void {
    this.named.set(name, { bits: [], filling });
  }

  copy(name: string, from: string): void {
    const { bits, filling } = this.get(from);
    this.named.set(name, { bits: bits.slice(), filling });
  }

  /** The last bit that was ever set. */
  widthOf(name: string): number {
    return this.widths.get(name) ?? 0;
  }

  level(value: Value): string {
    return typeof value === 'string' ? value : this.read(value.register, value.index, 1);
  }

  read(name: string, first: number, count: number): string {
    const { bits, filling } = this.get(name);
    let read = '';
    for (let at = first; at < first + count; at++) read += bits[at] ?? filling;
    return read;
  }

  private get(name: string): Register {
    if (!this.named.has(name)) this.fill(name, 'X');
    return this.named.get(name) as Register;
  }
}
