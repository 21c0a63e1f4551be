/** What each net of the shift path does while the chains shift. */

import type { Circuit } from '../../design/circuit.ts';
import { X } from '../../design/logic.ts';
import type { TestModel } from '../../patterns/model.ts';
import type { SimulatedTest } from '../blocks/simulatedTest.ts';
import { cycleKernelOf } from './cycleKernel.ts';
import { playTest } from './tester.ts';

/** Beside the steady levels 0 and 1. */
export const CARRIES_DATA = 2;
export const PULSES = 3;

const SIGNAL_OF_LEVELS = [CARRIES_DATA, 0, 1, PULSES];
/** A clock gate's latch takes a cycle to open, and a Shift block may have several vectors. */
const SETTLING_CYCLES = 1;
const WATCHED_CYCLES = 3;

const known = new WeakMap<TestModel, Uint8Array>();

/** By net. It is read from the start of the first shift, with X on the scan inputs and in all that stores data. */
export function shiftSignalsOf(circuit: Circuit, test: SimulatedTest): Uint8Array {
  const { model, program } = test;
  const signals = known.get(model) ?? new Uint8Array(circuit.nets.count).fill(CARRIES_DATA);
  if (known.has(model) || !model.wiring) return signals;
  known.set(model, signals);
  const firstStep = program.patterns[0]?.firstStep ?? 0;
  const shifts = program.steps.filter(({ role }, index) => role === 'shift' && index >= firstStep);
  if (shifts.length === 0) return signals;

  const kernel = cycleKernelOf(circuit);
  const nets = [...model.shiftNets.keys()].filter((net) => model.shiftNets[net]);
  /** By net: a bit for each level seen. */
  const seen = new Uint8Array(circuit.nets.count);
  const settled = shifts[0].firstCycle + SETTLING_CYCLES;
  let now = 0;
  kernel.setForces([]);
  playTest(kernel, test, {
    get hidesScanData() {
      return now >= shifts[0].firstCycle;
    },
    cycle(cycle) {
      now = cycle;
      if (cycle === shifts[0].firstCycle)
        for (const [state, varies] of model.varyingStates?.entries() ?? [])
          if (varies) kernel.setState(state, 0, X);
      return cycle < settled + WATCHED_CYCLES;
    },
    event() {
      const isShifting = shifts.some(
        ({ firstCycle, cycles }) => now >= firstCycle && now < firstCycle + cycles,
      );
      for (const net of now >= settled && isShifting ? nets : []) {
        kernel.read([circuit.nets.node[net]]);
        seen[net] |= 1 << kernel.levelRead(0);
      }
    },
  });
  for (const net of nets) signals[net] = SIGNAL_OF_LEVELS[seen[net]] ?? CARRIES_DATA;
  return signals;
}
