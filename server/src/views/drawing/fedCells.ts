/** The words for the scan cells that a defect feeds. */
import { plural } from './wording.ts';

interface Span {
  readonly count: number;
  readonly lowest: number;
  readonly highest: number;
}

export function spanText({ count, lowest, highest }: Span): string {
  if (count === 1) return `cell ${lowest}`;
  const range = `cells ${lowest} to ${highest}`;
  return count === highest - lowest + 1 ? range : `${plural(count, 'flip-flop')} among ${range}`;
}
