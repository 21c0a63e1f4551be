/** Plays a test against the cycle kernel, every cycle of it from power-up, as a tester does. */

import { type Circuit, NONE } from '../../design/circuit.ts';
import type { TestModel } from '../../patterns/model.ts';
import { CharacterMeanings, MAY_BE_ONE, MAY_BE_ZERO } from '../../patterns/unroll/meanings.ts';
import type { BitAddress, SimulatedTest } from '../blocks/simulatedTest.ts';
import type { CycleKernel } from './cycleKernel.ts';

/** What the player of a test is told, and may change. */
export interface Observer {
  /** Once the inputs have their first levels. */
  poweredUp?(): void;
  /** Before each step. */
  step?(index: number): void;
  /** Before each cycle. Returns false to end the run. */
  cycle(cycle: number): boolean;
  /** At each moment of a cycle at which something is strobed. `expected` gives a signal's rails, or 0 for none. */
  strobe?(expected: (signal: number) => number): void;
  /** After each input event. */
  event?(wasClocked: boolean): void;
  /** Whether late signals race in the present step. */
  readonly isRacing?: boolean;
  /** Drives X in place of scan data. */
  readonly hidesScanData?: boolean;
}

interface Driver {
  readonly signal: number;
  readonly node: number;
  /** At 256 × table + character code. */
  readonly rails: Uint8Array;
}

interface Moment {
  readonly drivers: Driver[];
  /** By signal. */
  readonly strobes: Map<number, Uint8Array>;
}

const timetables = new WeakMap<TestModel, Moment[][]>();

/** By waveform table: its moments, in time order. */
function timetableOf({ ports }: Circuit, { program, model }: SimulatedTest): Moment[][] {
  const meanings = new CharacterMeanings(program);
  const timetable =
    timetables.get(model) ??
    program.tables.map((_, table) => {
      const moments = new Map<number, Moment>();
      const at = (timeNs: number): Moment => {
        if (!moments.has(timeNs)) moments.set(timeNs, { drivers: [], strobes: new Map() });
        return moments.get(timeNs) as Moment;
      };
      for (const signal of program.signals.keys()) {
        const port = ports[model.portOfSignal[signal]];
        for (const [aspect, node = NONE] of [
          ['level', port?.driveNode],
          ['enable', port?.enableNode],
        ] as const) {
          for (const { timeNs, rails } of node === NONE ? [] : meanings.of(signal, aspect, [table]))
            at(timeNs).drivers.push({ signal, node, rails });
        }
        for (const { timeNs, rails } of meanings.of(signal, 'strobe', [table]))
          at(timeNs).strobes.set(signal, rails);
      }
      return [...moments].sort((a, b) => a[0] - b[0]).map(([, moment]) => moment);
    });
  timetables.set(model, timetable);
  return timetable;
}

export function playTest(kernel: CycleKernel, test: SimulatedTest, observer: Observer): void {
  const { program, model } = test;
  const timetable = timetableOf(kernel.circuit, test);
  const levels = new Map<number, number>();
  const drive = (node: number, rails: number): boolean => {
    if (rails === 0 || levels.get(node) === rails) return false;
    levels.set(node, rails);
    kernel.drive(node, rails);
    return true;
  };

  // Starting from the first levels, rather than from X, keeps the first drive from looking like a clock edge.
  const [first] = program.steps;
  for (const node of model.wiring?.neverDriven ?? []) drive(node, MAY_BE_ZERO);
  for (const { signal, node, rails } of timetable[first.table][0]?.drivers ?? [])
    drive(node, rails[256 * first.table + first.characters[signal]]);
  kernel.powerUp();
  observer.poweredUp?.();
  // Latches that are open from the start take their data.
  kernel.advance(false);

  for (const [index, step] of program.steps.entries()) {
    observer.step?.(index);
    const characters = step.characters.slice();
    const offset = 256 * step.table;
    const streamed = new Set(step.streams.map(({ signal }) => signal));
    const moments = timetable[step.table];
    // After a step's first cycle, only scan data and pulses change.
    const isMoving = ({ signal }: Driver): boolean =>
      streamed.has(signal) ||
      (program.tables[step.table].waveforms[signal][characters[signal]]?.drives.length ?? 0) > 1;
    const moving = moments.map(({ drivers }) => (step.cycles > 1 ? drivers.filter(isMoving) : drivers));
    for (let cycle = 0; cycle < step.cycles; cycle++) {
      if (!observer.cycle(step.firstCycle + cycle)) return;
      for (const stream of step.streams) characters[stream.signal] = stream.characters[cycle];
      for (const [at, { drivers, strobes }] of moments.entries()) {
        if (strobes.size > 0)
          observer.strobe?.((signal) => strobes.get(signal)?.[offset + characters[signal]] ?? 0);
        let isEvent = false;
        for (const { signal, node, rails } of cycle === 0 ? drivers : moving[at]) {
          const isHidden = observer.hidesScanData && streamed.has(signal);
          if (drive(node, isHidden ? MAY_BE_ONE | MAY_BE_ZERO : rails[offset + characters[signal]]))
            isEvent = true;
        }
        if (!isEvent) continue;
        const wasClocked = kernel.advance(observer.isRacing ?? false);
        observer.event?.(wasClocked);
      }
    }
  }
}

/** Walks the compares of a test's blocks in tester order. */
export class CompareCursor {
  /** Those of the present cycle. */
  readonly present: (BitAddress & { readonly signal: number })[] = [];
  private lane = 0;
  private compare = 0;

  constructor(private readonly test: SimulatedTest) {}

  moveTo(cycle: number): void {
    const { lanes, model } = this.test;
    this.present.length = 0;
    for (; this.lane < lanes.length; this.lane++, this.compare = 0) {
      const { block, lane } = lanes[this.lane];
      const { compares, firstCycle } = model.blocks[block];
      for (; this.compare < compares.count; this.compare++) {
        const at = firstCycle[lane] + compares.cycle[this.compare];
        if (at > cycle) return;
        if (at === cycle)
          this.present.push({ block, lane, compare: this.compare, signal: compares.signal[this.compare] });
      }
    }
  }
}
