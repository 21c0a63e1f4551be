/** Runs a test with a different set of control defects in each lane. */

import { type Circuit, NONE } from '../../design/circuit.ts';
import { MAY_BE_ONE } from '../../patterns/unroll/meanings.ts';
import type { BitAddress, SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { pointOf } from '../../simulation/blocks/sites.ts';
import { cycleKernelOf, type LaneForce } from '../../simulation/cycles/cycleKernel.ts';
import { shiftSignalsOf } from '../../simulation/cycles/shiftSignals.ts';
import { CompareCursor, playTest } from '../../simulation/cycles/tester.ts';
import type { ControlDefect } from '../../simulation/defect.ts';

/** Where a lane's outputs go. */
export interface Reader {
  /** For a compare whose nodes the kernel has just read. */
  read(address: BitAddress, isOneExpected: boolean): void;
  /** Once a pattern's first load is in. */
  loaded?(pattern: number): void;
  /** Before each cycle. */
  goesOn?(cycle: number): boolean;
}

export function runLanes(
  circuit: Circuit,
  test: SimulatedTest,
  lanes: readonly (readonly ControlDefect[])[],
  endCycle: number,
  reader: Reader,
): void {
  const { program, model } = test;
  const kernel = cycleKernelOf(circuit);
  const all = lanes.flatMap((defects, lane) => defects.map((defect) => ({ defect, lane })));
  const has = (wanted: ControlDefect['behaviour']): boolean =>
    all.some(({ defect }) => defect.behaviour === wanted);
  const [hasLate, hasSlow] = [has('late-clock'), has('slow-enable')];
  const shiftSignals = hasSlow ? shiftSignalsOf(circuit, test) : undefined;
  const forcesOf = (isLaunching: boolean): LaneForce[] =>
    all.flatMap(({ defect: { site, behaviour }, lane }): LaneForce[] => {
      const point = { ...pointOf(circuit, site), lane };
      if (behaviour === 'late-clock') return [{ ...point, action: 'late' }];
      if (behaviour !== 'slow-enable')
        return [{ ...point, action: behaviour === 'stuck-at-1' ? 'one' : 'zero' }];
      if (!isLaunching) return [{ ...point, action: 'none' }];
      return [{ ...point, action: shiftSignals?.[site.net] === 1 ? 'one' : 'zero' }];
    });
  const patternAt = new Map(program.patterns.map(({ ownStep }, pattern) => [ownStep, pattern]));
  const isAtSpeed = (pattern: number): boolean =>
    model.blocks[test.laneOf(pattern)?.block ?? NONE]?.launch === 'capture';
  const cursor = new CompareCursor(test);
  let isShifting = false;
  let awaitsLaunch = false;

  kernel.setForces(forcesOf(false));
  playTest(kernel, test, {
    get isRacing() {
      return hasLate && isShifting;
    },
    poweredUp() {
      for (const { defect, lane } of all) {
        const { powerUp = [], powerUpTest = test.index } = defect;
        for (const { state, value } of powerUpTest === test.index ? powerUp : [])
          kernel.setState(state, lane, value);
      }
    },
    step(index) {
      isShifting = program.steps[index].role === 'shift';
      const pattern = patternAt.get(index);
      if (pattern === undefined) return;
      reader.loaded?.(pattern);
      awaitsLaunch = hasSlow && isAtSpeed(pattern);
      if (hasSlow) kernel.setForces(forcesOf(awaitsLaunch));
    },
    cycle(cycle) {
      cursor.moveTo(cycle);
      return cycle < endCycle && reader.goesOn?.(cycle) !== false;
    },
    strobe(expected) {
      for (const address of cursor.present) {
        const rails = expected(address.signal);
        if (rails === 0) continue;
        kernel.read(model.wiring?.readNodes[address.signal] ?? []);
        reader.read(address, rails === MAY_BE_ONE);
      }
    },
    event(wasClocked) {
      if (!awaitsLaunch || !wasClocked) return;
      awaitsLaunch = false;
      kernel.setForces(forcesOf(false));
    },
  });
}
