/** Fault simulation on the benches of new patterns. */
import type { FaultList } from './faultList.ts';
import { FaultSimulator, type ResponseVisitor } from './faultSimulator.ts';
import { forEachBatch, type TestBench, type TestPattern } from './protocol/testBench.ts';

export class Responses {
  private readonly simulators: ReadonlyMap<TestBench, FaultSimulator>;

  constructor(benches: readonly TestBench[], faults: FaultList) {
    this.simulators = new Map(benches.map((bench) => [bench, new FaultSimulator(bench.simulator, faults)]));
  }

  simulatorOf(bench: TestBench): FaultSimulator {
    return this.simulators.get(bench) as FaultSimulator;
  }

  /** In the lanes that the bench last simulated. With no list, of every fault. */
  inLanes(bench: TestBench, faults: ArrayLike<number> | undefined, visit: ResponseVisitor): void {
    const simulator = this.simulatorOf(bench);
    if (faults) simulator.runInOrder(0, simulator.inOrder(faults), visit);
    else simulator.run(0, visit);
  }

  /** Visits each response, with the index of its pattern. */
  forEach(
    patterns: readonly TestPattern[],
    faults: ArrayLike<number> | undefined,
    visit: (fault: number, pattern: number, response: number) => void,
  ): void {
    forEachBatch(patterns, (bench, batch, indexes) => {
      bench.simulatePatterns(batch);
      this.inLanes(bench, faults, (fault, rows, count) => {
        for (let row = 0; row < count && rows[2 * row] < batch.length; row++)
          visit(fault, indexes[rows[2 * row]], rows[2 * row + 1]);
      });
    });
  }
}
