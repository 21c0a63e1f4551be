/** WGL's words: `#` comments, `{ }` annotations, bit strings, times, and names that stand for several bits. */
import type { Location } from '../../protocol/problem.ts';
import { KeywordScanner } from '../keywordScanner.ts';
import { LIMITS } from '../limits.ts';
import { quoted } from '../problems.ts';
import { byteClass, code } from '../scanner.ts';
import { timeInNs } from '../stil/time.ts';

const HASH = code('#');
const OPEN_BRACE = code('{');
const VALUES = byteClass(/[01XZ-]/i);
const RANGE = /\[\s*(\d+)\s*(?:\.\.\s*(\d+)\s*)?\]/y;
const RANGE_BYTES = 40;

export class WglReader extends KeywordScanner {
  /** Those passed since the list was last emptied. */
  readonly annotations: (Location & { readonly text: string })[] = [];

  override peek(): number {
    for (;;) {
      const byte = super.peek();
      if (byte === HASH) this.skipLine();
      else if (byte !== OPEN_BRACE) return byte;
      else {
        const { at, location } = this;
        this.skipPast('}', 1);
        this.annotations.push({ ...location, text: this.since(at + 1, 1) });
      }
    }
  }

  /** Values up to the closing bracket, without their blanks. */
  values(closer: string): string {
    let values = '';
    while (VALUES[this.peek()]) values += this.since(this.span(VALUES));
    if (!this.takes(closer)) this.unexpected(`one of the values 0, 1, X, Z and -, or "${closer}"`);
    return values.toUpperCase();
  }

  time(): number {
    const location = this.next;
    const number = this.name('a time');
    const unit = /^[munpf]?s$/.test(this.keyword()) ? this.name() : '';
    return timeInNs(number + unit, location);
  }

  /** The bits of `name[7..0]` or `name[3]`, if such a range comes next. */
  bitsOf(name: string): string[] | undefined {
    this.peek();
    RANGE.lastIndex = 0;
    const [range, first, last = first] =
      RANGE.exec(this.bytes.toString('latin1', this.at, this.at + RANGE_BYTES)) ?? [];
    if (range === undefined) return undefined;
    this.at += range.length;
    const [from, to] = [Number(first), Number(last)];
    if (Math.abs(from - to) >= LIMITS.busWidth)
      this.fail(`${quoted(name)} is over ${LIMITS.busWidth} bits wide.`);
    return Array.from(
      { length: Math.abs(from - to) + 1 },
      (_, offset) => `${name}[${from + Math.sign(to - from) * offset}]`,
    );
  }

  /** Items between commas, up to the closing bracket. */
  list<T>(closer: string, item: () => readonly T[]): T[] {
    const items: (readonly T[])[] = [];
    while (!this.takes(closer)) {
      items.push(item());
      this.takes(',');
    }
    return items.flat();
  }
}
