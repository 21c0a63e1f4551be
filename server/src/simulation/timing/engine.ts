/** A design's delays, and the kernel that simulates them. Each part is built when first needed, so an SDF file costs little until then. */
import { clockPathOf } from '../../design/delays/clockTree.ts';
import type { Delays } from '../../design/delays/delays.ts';
import { analyseStatically, type StaticTiming } from '../../design/delays/staticTiming.ts';
import { type TimedDesign, timeDesign } from '../../design/delays/timedDesign.ts';
import type { TestedDesign } from '../blocks/simulatedTest.ts';
import { type SettleTimes, WaveKernel } from './waveKernel.ts';

export interface TimingOptions {
  /** By test: overrides the pattern file's time from launch to capture. */
  readonly periodsNs?: readonly (number | undefined)[];
  /** How far arrival times stray from the SDF. Fitted to each die if absent. */
  readonly sigmaNs?: number;
  /** The share of the SDF's clock skews that the die has. */
  readonly skewShare?: number;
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

export class TimingEngine {
  private readonly built: {
    design?: TimedDesign;
    kernel?: WaveKernel;
    paths?: StaticTiming;
    groups?: Map<number, ClockGroup>;
  } = {};
  private framesTaken = 0;

  constructor(
    readonly subject: TestedDesign,
    readonly delays: Delays,
    readonly options: TimingOptions = {},
  ) {}

  get design(): TimedDesign {
    this.built.design ??= timeDesign(this.subject.circuit, this.delays, this.options.skewShare);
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
  takeFrame(): SettleTimes | undefined {
    return this.framesTaken < this.kernel.frames ? this.kernel.frame(this.framesTaken++) : undefined;
  }

  isAtSpeed({ period }: { readonly period: number }): boolean {
    return period > 0 && (this.options.isAlwaysAtSpeed || period < SLOW_CLOCK * this.paths.longestPath);
  }

  /** Undefined for an instance that clocks nothing. */
  clockGroup(instance: number): ClockGroup | undefined {
    this.built.groups ??= groupByClock(this.design);
    return this.built.groups.get(instance);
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
