/** One block of patterns in the waveform kernel. */

import type { TimedDesign } from '../../design/delays/timedDesign.ts';
import type { Block } from '../../patterns/model.ts';
import type { BlockSimulator } from '../blocks/blockSimulator.ts';
import { hasLane, type Lanes } from '../blocks/lanes.ts';
import { type BlockValues, readBlockValues } from './blockValues.ts';
import type { TimingEngine } from './engine.ts';
import { FINAL, INITIAL, type SettleTimes } from './waveKernel.ts';

/** `setup` is the stretch from the launch to the capture. `hold` is what the capture edge itself sets off. */
export type Check = 'setup' | 'hold';

/** They depend on no delay, so every timing of a block shares them. */
const knownValues = new WeakMap<Block, BlockValues>();

function valuesOf({ circuit, graph }: TimedDesign, block: Block): BlockValues {
  const values = knownValues.get(block) ?? readBlockValues(circuit, graph, block);
  knownValues.set(block, values);
  return values;
}

export class TimedBlock {
  private known: BlockValues | undefined;
  private readonly frames: (SettleTimes | undefined)[];

  constructor(
    readonly timing: TimingEngine,
    readonly simulator: BlockSimulator,
    /** From launch to capture, in ticks; 0 when nothing is launched. */
    readonly period: number,
  ) {
    this.frames = new Array(simulator.block.lanes);
  }

  get values(): BlockValues {
    this.known ??= valuesOf(this.timing.design, this.simulator.block);
    return this.known;
  }

  /**
   * The good circuit from launch to capture; under a slow clock, only its values at the capture. Frames are kept while
   * there is room, so read it before the next call.
   */
  goodFrame(lane: number): SettleTimes {
    const kept = this.frames[lane];
    if (kept) return kept;
    const frame = this.timing.takeFrame();
    this.frames[lane] = frame;
    const used = frame ?? this.timing.kernel.scratch;
    const { before, now } = this.values;
    setSources(used, lane, this.timing.isAtSpeed(this) ? before : now, now);
    this.timing.kernel.simulate(used);
    return used;
  }

  /** Simulates with the kernel's present delays, and leaves the waveforms there. `still` sources do not move. */
  simulate(lane: number, check: Check, cone?: Int32Array, still: readonly number[] = []): void {
    const { kernel } = this.timing;
    const { before, now, next } = this.values;
    if (check === 'setup') setSources(kernel.scratch, lane, before, now);
    else setSources(kernel.scratch, lane, now, next);
    for (const gate of still) kernel.scratch[gate] = kernel.scratch[gate] & INITIAL ? INITIAL | FINAL : 0;
    kernel.simulate(kernel.scratch, cone);
  }

  /** The endpoints whose values make up a compare in this lane. */
  endpointsBehind(compare: number, lane: number): number[] {
    const links = this.values.linksOfCompare.get(compare) ?? [];
    return links.filter(({ lanes }) => hasLane(lanes, lane)).map(({ endpoint }) => endpoint);
  }

  isFullySpecified(lane: number): boolean {
    return !hasLane(this.values.unspecified, lane);
  }

  isObserved(endpoint: number, lane: number): boolean {
    return this.values.linksOfEndpoint.get(endpoint)?.some(({ lanes }) => hasLane(lanes, lane)) ?? false;
  }
}

function setSources(
  frame: SettleTimes,
  lane: number,
  initial: readonly Lanes[],
  final: readonly Lanes[],
): void {
  const word = lane >> 5;
  for (let gate = 0; gate < initial.length; gate++) {
    frame[gate] = ((initial[gate][word] >> lane) & 1) * INITIAL + ((final[gate][word] >> lane) & 1) * FINAL;
  }
}
