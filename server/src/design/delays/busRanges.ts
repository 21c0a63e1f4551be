/** An SDF name may stand for several bits: `A[3:0]`, or `A` for the whole bus. */
import { NONE } from '../circuit.ts';

const RANGE = /^(.*)\[(\d+):(\d+)\]$/;
/** A whole bus is looked for from every index below this one. */
const LOWEST_INDEXES = 64;

/** What `find` gives for each bit. Empty if a range names one that it lacks. */
export function bitsNamed(name: string, find: (bit: string) => number): number[] {
  const single = find(name);
  if (single !== NONE) return [single];
  const [, bus, first, last] = RANGE.exec(name) ?? [];
  const found: number[] = [];
  if (bus === undefined) {
    for (let bit = 0; bit < LOWEST_INDEXES || found.at(-1) !== NONE; bit++)
      found.push(find(`${name}[${bit}]`));
    return found.filter((each) => each !== NONE);
  }
  const [low, high] = [Number(first), Number(last)].sort((a, b) => a - b);
  for (let bit = low; bit <= high; bit++) {
    found.push(find(`${bus}[${bit}]`));
    if (found.at(-1) === NONE) return [];
  }
  return found;
}
