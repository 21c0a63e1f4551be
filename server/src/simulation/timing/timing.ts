/** A subject with its delays. Each part is built when first needed, so an SDF file costs little until then. */
import { clockPathOf } from '../../design/delays/clockTree.ts';
import type { Delays } from '../../design/delays/delays.ts';
import { analyseStatically, type StaticTiming } from '../../design/delays/staticTiming.ts';
import { type TimedDesign, timeDesign } from '../../design/delays/timedDesign.ts';
import { toTicks } from '../../formats/sdf/entries.ts';
import type { BlockSimulator } from '../blocks/blockSimulator.ts';
import type { SimulatedTest } from '../blocks/simulatedTest.ts';
import type { Subject } from '../subject.ts';
import { TimedBlock } from './timedBlock.ts';
import { type Frame, WaveKernel } from './waveKernel.ts';

export interface TimingOptions {
  /** By test: overrides the pattern file's time from launch to capture. */
  readonly periodsNs?: readonly (number | undefined)[];
  /** See WaveKernel. The default is inertial delay. */
  readonly pulseRejection?: number;
  /** Takes every pattern that launches anything to be at speed, whatever its period. */
  readonly isAlwaysAtSpeed?: boolean;
}

/** The flip-flops that one cell of the clock tree times, or one flip-flop alone. */
export interface ClockGroup {
  readonly flipFlops: number[];
  /** Their gates in the timing graph. */
  readonly sources: number[];
  readonly endpoints: number[];
}

/** Good-circuit frames beyond this are simulated again whenever they are needed. */
const FRAME_CACHE_BYTES = 2 ** 29;
/** Under a clock this many times slower than the longest path, only a gross delay can fail. */
const SLOW_CLOCK = 4;

export class Timing {
  private readonly built: {
    design?: TimedDesign;
    kernel?: WaveKernel;
    paths?: StaticTiming;
    groups?: Map<number, ClockGroup>;
  } = {};
  private readonly blocks = new Map<BlockSimulator, TimedBlock>();
  private framesTaken = 0;

  constructor(
    readonly subject: Subject,
    readonly delays: Delays,
    readonly options: TimingOptions = {},
  ) {}

  get design(): TimedDesign {
    this.built.design ??= timeDesign(this.subject.circuit, this.delays);
    return this.built.design;
  }

  get paths(): StaticTiming {
    this.built.paths ??= analyseStatically(this.design);
    return this.built.paths;
  }

  get kernel(): WaveKernel {
    if (!this.built.kernel) {
      const lanes = this.subject.tests.reduce((sum, { program }) => sum + program.patterns.length, 0);
      const frames = Math.min(lanes, Math.floor(FRAME_CACHE_BYTES / 4 / this.design.graph.count));
      this.built.kernel = new WaveKernel(this.design, frames, this.options.pulseRejection ?? 1);
    }
    return this.built.kernel;
  }

  /** Undefined once the cache is full. */
  takeFrame(): Frame | undefined {
    return this.framesTaken < this.kernel.frames ? this.kernel.frame(this.framesTaken++) : undefined;
  }

  blockOf(simulator: BlockSimulator): TimedBlock {
    const block = this.blocks.get(simulator) ?? new TimedBlock(this, simulator, this.periodOf(simulator));
    this.blocks.set(simulator, block);
    return block;
  }

  isAtSpeed({ period }: TimedBlock): boolean {
    return period > 0 && (this.options.isAlwaysAtSpeed || period < SLOW_CLOCK * this.paths.longestPath);
  }

  /** From launch to capture, in ticks; infinite when none of the tests launches anything. */
  shortestPeriod(tests: readonly SimulatedTest[]): number {
    const periods = tests.flatMap(({ simulators }) =>
      simulators.map((simulator) => this.blockOf(simulator).period),
    );
    return Math.min(...periods.filter((period) => period > 0));
  }

  /** Undefined for an instance that clocks nothing. */
  clockGroup(instance: number): ClockGroup | undefined {
    this.built.groups ??= groupByClock(this.design);
    return this.built.groups.get(instance);
  }

  /** In a test with two-pulse patterns, the given period is theirs alone, and the others are slow top-ups. */
  private periodOf({ block, test }: BlockSimulator): number {
    if (block.launch === 'none') return 0;
    const hasTwoPulses = this.subject.tests[test]?.model.blocks.some(({ launch }) => launch === 'capture');
    const given = block.launch === 'capture' || !hasTwoPulses ? this.options.periodsNs?.[test] : undefined;
    return toTicks(given ?? block.capturePeriodNs);
  }
}

function groupByClock({ graph, clockTree }: TimedDesign): Map<number, ClockGroup> {
  const endpointOfPin = new Map(graph.endpoints.map(({ pin }, index) => [pin, graph.firstEndpoint + index]));
  const groups = new Map<number, ClockGroup>();
  for (const { instance, outputs, dataPins } of graph.flipFlops.values()) {
    for (const cell of clockPathOf(clockTree, instance)) {
      const group = groups.get(cell) ?? { flipFlops: [], sources: [], endpoints: [] };
      groups.set(cell, group);
      group.flipFlops.push(instance);
      group.sources.push(...outputs.map(({ net }) => graph.gateOfNet[net]));
      group.endpoints.push(...dataPins.flatMap((pin) => endpointOfPin.get(pin) ?? []));
    }
  }
  return groups;
}
