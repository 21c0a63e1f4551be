/** Sorts faults into classes by everything that they have failed so far. */

import { scramble } from '../formats/random.ts';
import { LANES_PER_CHUNK } from '../patterns/model.ts';
import type { SimulatedTest } from '../simulation/blocks/simulatedTest.ts';
import { type Control, mayContinue } from './control.ts';
import type { FaultList } from './faultList.ts';
import { FaultSimulator } from './faultSimulator.ts';

export class Syndromes {
  /** By fault: how many patterns detect it. */
  readonly detections: Int32Array;
  /** By fault: two hashes of its failing patterns and their responses. */
  private readonly low: Int32Array;
  private readonly high: Int32Array;
  private patterns = 0;

  constructor(readonly faults: number) {
    this.detections = new Int32Array(faults);
    this.low = new Int32Array(faults);
    this.high = new Int32Array(faults);
  }

  copy(): Syndromes {
    const copy = new Syndromes(this.faults);
    copy.detections.set(this.detections);
    copy.low.set(this.low);
    copy.high.set(this.high);
    copy.patterns = this.patterns;
    return copy;
  }

  /** Returns the first of so many unused pattern numbers. */
  newPatterns(count: number): number {
    this.patterns += count;
    return this.patterns - count;
  }

  /** With a `sign` of -1, takes back what was recorded. */
  record(fault: number, pattern: number, response: number, sign = 1): void {
    const mixed = scramble(response + Math.imul(pattern, 0x9e3779b1));
    this.low[fault] += Math.imul(sign, mixed);
    this.high[fault] += Math.imul(mixed ^ (mixed >>> 13), sign * (2 * pattern + 1));
    this.detections[fault] += sign;
  }

  undetected(): number[] {
    return [...this.detections.keys()].filter((fault) => this.detections[fault] === 0);
  }

  /** The classes of the detected faults, or of those among them that are listed. */
  classes(among?: readonly number[]): { count: number; tied: number[][] } {
    const { low, high, detections } = this;
    const listed = among?.length ?? this.faults;
    const mask = 2 ** Math.ceil(Math.log2(2 * listed + 2)) - 1;
    const firsts = new Int32Array(mask + 1);
    const tied = new Map<number, number[]>();
    let count = 0;
    for (let index = 0; index < listed; index++) {
      const fault = among ? among[index] : index;
      if (detections[fault] === 0) continue;
      let slot = low[fault] & mask;
      while (
        firsts[slot] !== 0 &&
        (low[firsts[slot] - 1] !== low[fault] || high[firsts[slot] - 1] !== high[fault])
      )
        slot = (slot + 1) & mask;
      if (firsts[slot] === 0) {
        firsts[slot] = fault + 1;
        count++;
      } else if (tied.has(slot)) tied.get(slot)?.push(fault);
      else tied.set(slot, [firsts[slot] - 1, fault]);
    }
    return { count, tied: [...tied.values()] };
  }
}

/** Simulates every fault on every pattern of these tests. */
export function syndromesUnder(tests: readonly SimulatedTest[], faults: FaultList): Syndromes {
  const syndromes = new Syndromes(faults.count);
  for (const _lanes of simulateChunks(tests, faults, syndromes));
  return syndromes;
}

/** The same, until it is cancelled. Also gives how many of the patterns it did not reach. */
export async function syndromesSoFar(
  tests: readonly SimulatedTest[],
  faults: FaultList,
  control: Control,
): Promise<{ syndromes: Syndromes; unsimulated: number }> {
  const syndromes = new Syndromes(faults.count);
  const total = tests.flatMap(({ model }) => model.blocks).reduce((sum, { lanes }) => sum + lanes, 0);
  let done = 0;
  for (const lanes of simulateChunks(tests, faults, syndromes)) {
    done += lanes;
    if (!(await mayContinue(control, 'Simulating faults', done, total))) break;
  }
  return { syndromes, unsimulated: total - done };
}

/** Yields the number of lanes in each chunk, once it is recorded. */
function* simulateChunks(
  tests: readonly SimulatedTest[],
  faults: FaultList,
  syndromes: Syndromes,
): Generator<number> {
  for (const evidence of tests.flatMap((test) => test.evidence)) {
    evidence.reset();
    const { chunks, lanes } = evidence.simulator.block;
    const simulator = new FaultSimulator(evidence.simulator, faults);
    let first = 0;
    const visit = (fault: number, rows: Int32Array, count: number): void => {
      for (let row = 0; row < count; row++) syndromes.record(fault, first + rows[2 * row], rows[2 * row + 1]);
    };
    for (let chunk = 0; chunk < chunks; chunk++) {
      first = syndromes.newPatterns(LANES_PER_CHUNK);
      simulator.run(chunk, visit);
      yield Math.min(LANES_PER_CHUNK, lanes - chunk * LANES_PER_CHUNK);
    }
  }
}
