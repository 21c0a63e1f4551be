/** Loads a timed design into the waveform kernel. server/kernel/waveform/layout.ts describes the records. */
import encoded from '#kernel/waveform';
import { rowDelaysOf, type TimedDesign } from '../../design/delays/timedDesign.ts';

/** Addresses are in bytes. */
interface KernelExports {
  setGraph(count: number, firstEndpoint: number, gates: number, waves: number): void;
  setHeap(start: number, end: number): void;
  setWaiting(address: number): void;
  setPulseRejection(share: number): void;
  simulate(frame: number, list: number, count: number): void;
  packFinalValues(frame: number): void;
  startRun(): void;
  setSingleEdge(gate: number, initial: number, time: number): void;
  wake(gate: number): void;
  wakeReaders(gate: number): void;
  spread(frame: number, reached: number): number;
}

/** One pattern, with a word for each gate: these flags, under the time at which the gate settles. */
export type SettleTimes = Int32Array;
export const FINAL = 1;
export const INITIAL = 2;
/** It changes, or would glitch under some delays. */
export const UNSTEADY = 4;
export const HAS_EDGES = 8;
export const settleTime = (word: number): number => word >> 4;

export interface Wave {
  readonly initial: number;
  /** In ticks. */
  readonly edges: readonly number[];
}

/** An edge to send into a circuit at rest: on a gate's output, or only into some of the slots that read it. */
export interface Seed {
  readonly gate: number;
  readonly slots?: readonly number[];
  readonly initial: number;
  readonly time: number;
}

const GATE_WORDS = 8;
const GATE_EXTRA = 6;
const SLOT_WORDS = 5;
const SLOT_WIRE = 1;
const WAVE_WORDS = 4;
const WORDS_PER_PAGE = 16_384;
/** Averaged over the gates of one pattern. Pages that are never touched take no real memory. */
const EDGES_PER_GATE = 32;

const frameWords = (gates: number): number => gates + Math.ceil(gates / 32);

let compiled: WebAssembly.Module | undefined;

export class WaveKernel {
  /** For a simulation that is read at once. */
  readonly scratch: SettleTimes;
  private readonly run: KernelExports;
  private readonly words: Int32Array;
  /** Where each region starts, in words. */
  private readonly at: Record<keyof ReturnType<typeof regionSizes>, number>;

  constructor(
    private readonly design: TimedDesign,
    /** How many frames `frame` can give. */
    readonly frames: number,
    /** A pulse narrower than this share of a delay does not pass: 1 is inertial delay, and 0 transport delay. */
    pulseRejection: number,
  ) {
    const { graph } = design;
    const sizes = regionSizes(design, frames);
    // The first page holds the kernel's own buffers, and keeps address 0 free to mean "none".
    let end = WORDS_PER_PAGE;
    this.at = { ...sizes };
    for (const region of Object.keys(sizes) as (keyof typeof sizes)[]) {
      this.at[region] = end;
      end += sizes[region];
    }
    const memory = new WebAssembly.Memory({ initial: Math.ceil(end / WORDS_PER_PAGE) });
    compiled ??= new WebAssembly.Module(Buffer.from(encoded, 'base64'));
    this.run = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as KernelExports;
    this.words = new Int32Array(memory.buffer);
    this.run.setGraph(graph.count, graph.firstEndpoint, 4 * this.at.gates, 4 * this.at.waves);
    this.run.setHeap(4 * this.at.heap, 4 * (this.at.heap + sizes.heap));
    this.run.setWaiting(4 * this.at.waiting);
    this.run.setPulseRejection(pulseRejection);
    this.scratch = this.frame(frames);
    this.loadSlots();
    this.loadGates();
  }

  frame(index: number): SettleTimes {
    const start = this.at.frames + index * frameWords(this.design.graph.count);
    return this.words.subarray(start, start + this.design.graph.count);
  }

  /** The frame must hold INITIAL and FINAL of the sources. `cone` limits the work to those gates. */
  simulate(frame: SettleTimes, cone?: Int32Array): void {
    if (cone) this.words.set(cone, this.at.list);
    this.run.simulate(
      frame.byteOffset,
      4 * (cone ? this.at.list : this.at.everyGate),
      (cone ?? frame).length,
    );
    if (!cone) this.run.packFinalValues(frame.byteOffset);
  }

  /** Returns the endpoints that the seeds disturb while all else rests at the frame's FINAL values. */
  spread(frame: SettleTimes, seeds: readonly Seed[]): Int32Array {
    const { run, words, at } = this;
    const { count: spare, slotGate } = this.design.graph;
    run.startRun();
    for (const { gate, slots, initial, time } of seeds) {
      // A branch reads a spare gate for the moment, which leaves the net's other readers at rest.
      run.setSingleEdge(slots ? spare : gate, initial, time);
      if (!slots) run.wakeReaders(gate);
      for (const slot of slots ?? []) {
        words[at.slots + SLOT_WORDS * slot] = spare;
        run.wake(slotGate[slot]);
      }
    }
    const reached = run.spread(frame.byteOffset, 4 * at.list);
    for (const { gate, slots } of seeds) {
      for (const slot of slots ?? []) words[at.slots + SLOT_WORDS * slot] = gate;
    }
    return words.subarray(at.list, at.list + reached);
  }

  /** Of a gate that the last `simulate` covered, or that the last `spread` returned. */
  wave(gate: number): Wave {
    const { words } = this;
    const record = this.at.waves + WAVE_WORDS * gate;
    const first = words[record] >>> 2;
    const edges: number[] = [];
    for (let index = 0; index < words[record + 1]; index++) edges.push(words[first + index]);
    return { initial: words[record + 2], edges };
  }

  /** What is added to each such edge of the gate; for a source, the time of the edge. */
  extraDelay(gate: number, edge: number): number {
    return this.words[this.at.gates + GATE_WORDS * gate + GATE_EXTRA + edge];
  }

  wireDelay(slot: number, edge: number): number {
    return this.words[this.at.slots + SLOT_WORDS * slot + SLOT_WIRE + edge];
  }

  delayGate(gate: number, edge: number, ticks: number): void {
    this.words[this.at.gates + GATE_WORDS * gate + GATE_EXTRA + edge] += ticks;
  }

  delayWire(slot: number, edge: number, ticks: number): void {
    this.words[this.at.slots + SLOT_WORDS * slot + SLOT_WIRE + edge] += ticks;
  }

  private loadSlots(): void {
    const { words, at } = this;
    const { graph, wire, arc } = this.design;
    for (let slot = 0; slot < graph.slotSource.length; slot++) {
      const record = at.slots + SLOT_WORDS * slot;
      words[record] = graph.slotSource[slot];
      for (let edge = 0; edge < 2; edge++) {
        words[record + SLOT_WIRE + edge] = wire[2 * slot + edge];
        words[record + SLOT_WIRE + 2 + edge] = arc[2 * slot + edge];
      }
      words[at.readers + slot] = graph.slotGate[graph.readers[slot]];
    }
  }

  private loadGates(): void {
    const { words, at, design } = this;
    const { slotStart, readerStart, table, count, firstLogic } = design.graph;
    const tableAddress = new Map<Uint8Array, number>();
    let end = at.tables;
    for (const distinct of new Set(table)) {
      new Uint8Array(words.buffer).set(distinct, 4 * end);
      tableAddress.set(distinct, 4 * end);
      end += Math.ceil(distinct.length / 4);
    }
    for (let gate = 0; gate < count; gate++) {
      const record = at.gates + GATE_WORDS * gate;
      const byRow = rowDelaysOf(design, gate);
      words[record] = 4 * (at.slots + SLOT_WORDS * slotStart[gate]);
      words[record + 1] = slotStart[gate + 1] - slotStart[gate];
      words[record + 2] = gate < firstLogic ? 0 : (tableAddress.get(table[gate]) ?? 0);
      words[record + 3] = byRow ? 4 * end : 0;
      words[record + 4] = 4 * (at.readers + readerStart[gate]);
      words[record + 5] = 4 * (at.readers + readerStart[gate + 1]);
      words[at.everyGate + gate] = gate;
      if (gate < firstLogic) words.set(design.launch.subarray(2 * gate, 2 * gate + 2), record + GATE_EXTRA);
      if (byRow) words.set(byRow, end);
      end += byRow?.length ?? 0;
    }
  }
}

/** In words. */
function regionSizes({ graph, delays }: TimedDesign, frames: number) {
  let tables = 0;
  for (const table of new Set(graph.table)) tables += Math.ceil(table.length / 4);
  for (const byRow of delays.byRow.values()) tables += byRow.length;
  return {
    gates: GATE_WORDS * graph.count,
    waves: WAVE_WORDS * (graph.count + 1),
    slots: SLOT_WORDS * graph.slotSource.length,
    readers: graph.slotSource.length,
    tables,
    everyGate: graph.count,
    list: graph.count,
    waiting: Math.ceil(graph.count / 32),
    heap: EDGES_PER_GATE * graph.count + WORDS_PER_PAGE,
    frames: (frames + 1) * frameWords(graph.count),
  };
}
