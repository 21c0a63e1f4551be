/** The data passed to a procedure or macro, and how its `#` and `%` take from it, signal by signal. */
import { code } from '../../formats/scanner.ts';

export const TAKE = code('#');
export const PEEK = code('%');

export class CallFrame {
  private readonly data = new Map<number, Uint8Array>();
  private readonly taken = new Map<number, number>();

  /** `takenOutside` counts each signal's `#`s in the body, apart from those in Shift blocks. */
  constructor(private readonly takenOutside: ReadonlyMap<number, number>) {}

  /** Data longer than its group is so many rounds of it. */
  pass(signals: readonly number[], characters: Uint8Array): void {
    signals.forEach((signal, index) => {
      const rounds = Math.ceil((characters.length - index) / signals.length);
      const own =
        signals.length === 1
          ? characters
          : new Uint8Array(Math.max(0, rounds)).map((_, round) => characters[round * signals.length + index]);
      if (own.length > 0) this.data.set(signal, own);
    });
  }

  has(signal: number): boolean {
    return this.data.has(signal);
  }

  /** How many characters a Shift block must take from this signal to use it up. */
  leftForShift(signal: number): number {
    return Math.max(0, (this.data.get(signal)?.length ?? 0) - (this.takenOutside.get(signal) ?? 0));
  }

  peek(signal: number): number | undefined {
    const data = this.data.get(signal);
    return data?.[Math.min(this.taken.get(signal) ?? 0, data.length - 1)];
  }

  /** Makes the data long enough for a Shift block of `cycles`, by putting `padding` before what is left of it. */
  padFront(signal: number, cycles: number, padding: number): void {
    const data = this.data.get(signal);
    const missing = cycles - this.leftForShift(signal);
    if (!data || missing <= 0 || this.takenOutside.get(signal) === cycles) return;
    const from = this.taken.get(signal) ?? 0;
    this.data.set(
      signal,
      Buffer.concat([data.subarray(0, from), Buffer.alloc(missing, padding), data.subarray(from)]),
    );
  }

  /** The next `count` characters, then `padding` where they run out. */
  take(signal: number, count: number, padding: number): Uint8Array {
    const from = this.taken.get(signal) ?? 0;
    const data = this.data.get(signal)?.subarray(from, from + count) ?? new Uint8Array(0);
    this.taken.set(signal, from + data.length);
    return data.length === count ? data : Buffer.concat([data, Buffer.alloc(count - data.length, padding)]);
  }

  /** For handing on to an inner call. */
  takeAll(signal: number): Uint8Array {
    return this.take(signal, (this.data.get(signal)?.length ?? 0) - (this.taken.get(signal) ?? 0), 0);
  }
}
