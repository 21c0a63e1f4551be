/**
 * Makes patterns that detect faults. The hardest fault left is searched for in full; others then join its cube while
 * they can; and of 128 random fills of what is still open, simulation picks the most useful.
 */
import { LANES_PER_CHUNK } from '../patterns/model.ts';
import { type Control, mayContinue, type Steps, unlessCancelled } from './control.ts';
import { type FaultSimulator, stillWanted } from './faultSimulator.ts';
import { GOOD } from './frame.ts';
import type { PatternPool } from './patternPool.ts';
import type { TestBench, TestPattern } from './protocol/testBench.ts';
import type { Pair, Prover } from './prover.ts';
import type { Responses } from './responses.ts';

/**
 * Only the hardest faults are followed from pattern to pattern: this many, or this share if that is more. Chance
 * detects most of the others, which the pool finds out 128 patterns at a time.
 */
const FOLLOWED = 20_000;
const FOLLOWED_SHARE = 0.05;
/** The fill is chosen for this many of the hardest. */
const SCORED = 3000;
/**
 * A fault that a cube refuses sits out one pattern for each so much work that the refusal cost. Otherwise the same
 * few hard faults would use up the patience of every cube.
 */
const WORK_A_REST = 500;

export class Detection {
  /** By fault: how many cubes must have been made before it tries to join another. */
  private readonly restsUntil: Int32Array;
  private cubes = 0;

  constructor(
    private readonly prover: Prover,
    private readonly responses: Responses,
    private readonly pool: PatternPool,
    private readonly control: Control,
  ) {
    this.restsUntil = new Int32Array(prover.faults.count);
  }

  /** Adds patterns to the pool that between them detect each fault as often as `needs` says. `faults` is hardest first. */
  async addPatterns(faults: Int32Array, needs: Int32Array): Promise<void> {
    const { pool, prover, control } = this;
    const { detections } = pool.syndromes;
    const wanted = needs.map((need, fault) => detections[fault] + need);
    const followed = Math.max(FOLLOWED, Math.ceil(FOLLOWED_SHARE * faults.length));
    for (let open = faults; open.length > 0 && !control.isCancelled?.(); ) {
      const left = wanted.map((count, fault) => (prover.isOpen(fault) ? count - detections[fault] : 0));
      open = stillWanted(open, left);
      const waiting = Math.max(0, open.length - followed);
      pool.add(await this.nextBatch(open.subarray(0, followed), left, waiting, faults.length));
    }
  }

  /** Up to 128 patterns; fewer if the faults run low while others are waiting. */
  private async nextBatch(
    faults: Int32Array,
    left: Int32Array,
    waiting: number,
    total: number,
  ): Promise<TestPattern[]> {
    const { prover, responses, control } = this;
    const patterns: TestPattern[] = [];
    const orders = new Map<TestBench, Int32Array>();
    const fewest = Math.min(waiting, faults.length >> 2);
    for (let open = faults; open.length > fewest && patterns.length < LANES_PER_CHUNK; ) {
      if (!(await mayContinue(control, 'Detecting faults', total - waiting - open.length, total))) break;
      const target = open[0];
      const bench = await unlessCancelled(control, prover.searching(GOOD, target));
      if (bench) {
        await unlessCancelled(control, this.joining(bench, open));
        const simulator = responses.simulatorOf(bench);
        bench.simulateFills();
        const lane = bestLane(simulator, open.subarray(0, SCORED));
        const order = stillWanted(orders.get(bench) ?? simulator.inOrder(open), left);
        orders.set(bench, order);
        const detected: number[] = [];
        simulator.runInOrder(0, order, (fault) => detected.push(fault), lane);
        for (const fault of detected) left[fault]--;
        if (detected.length > 0) patterns.push(bench.patternIn(lane));
        if (!detected.includes(target)) prover.giveUp(GOOD, target);
      }
      if (!prover.isOpen(target)) left[target] = 0;
      open = stillWanted(open, left);
    }
    return patterns;
  }

  /** The first of the faults has the cube already. */
  private *joining(bench: TestBench, faults: Int32Array): Steps<void> {
    const { prover, restsUntil } = this;
    const cube = ++this.cubes;
    const pairAt = (index: number): Pair | undefined => {
      const fault = faults[index];
      return restsUntil[fault] > cube || prover.isHeldAtItsValue(bench, fault) ? undefined : [GOOD, fault];
    };
    const rest = (index: number, work: number): void => {
      restsUntil[faults[index]] = cube + work / WORK_A_REST;
    };
    // The faults of a memory's word must stay together.
    const hadTimeForAll = yield* prover.joining(
      bench,
      faults.length,
      pairAt,
      prover.protocol.hasMemory ? undefined : rest,
    );
    if (hadTimeForAll) restsUntil.fill(0);
  }
}

/** The fill that detects most of these faults. */
function bestLane(simulator: FaultSimulator, faults: Int32Array): number {
  const counts = new Int32Array(LANES_PER_CHUNK);
  simulator.runInOrder(0, simulator.inOrder(faults), (_fault, rows, count) => {
    for (let row = 0; row < count; row++) counts[rows[2 * row]]++;
  });
  return counts.indexOf(Math.max(...counts));
}
