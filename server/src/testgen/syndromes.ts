/** Sorts faults into classes by everything that they have failed so far. */

import { scramble } from '../formats/random.ts';
import { LANES_PER_CHUNK } from '../patterns/model.ts';
import type { SimulatedTest } from '../simulation/blocks/simulatedTest.ts';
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

  record(fault: number, pattern: number, response: number): void {
    const mixed = scramble(response + Math.imul(pattern, 0x9e3779b1));
    this.low[fault] += mixed;
    this.high[fault] += Math.imul(mixed ^ (mixed >>> 13), 2 * pattern + 1);
    this.detections[fault]++;
  }

  /** The classes of the detected faults, or of those among them that are wanted. */
  classes(isWanted?: Uint8Array): { count: number; tied: number[][] } {
    const { low, high, detections } = this;
    const mask = 2 ** Math.ceil(Math.log2(2 * this.faults + 2)) - 1;
    const firsts = new Int32Array(mask + 1);
    const tied = new Map<number, number[]>();
    let count = 0;
    for (let fault = 0; fault < this.faults; fault++) {
      if (detections[fault] === 0 || (isWanted && !isWanted[fault])) continue;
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
  for (const evidence of tests.flatMap((test) => test.evidence)) {
    evidence.reset();
    const simulator = new FaultSimulator(evidence.simulator, faults);
    let first = 0;
    const visit = (fault: number, rows: Int32Array, count: number): void => {
      for (let row = 0; row < count; row++) syndromes.record(fault, first + rows[2 * row], rows[2 * row + 1]);
    };
    for (let chunk = 0; chunk < evidence.simulator.block.chunks; chunk++) {
      first = syndromes.newPatterns(LANES_PER_CHUNK);
      simulator.run(chunk, visit);
    }
  }
  return syndromes;
}
