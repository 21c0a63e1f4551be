/** Learns a design's scan protocol from its patterns: what they all do is kept, and what they vary is free. */
import type { Circuit } from '../../design/circuit.ts';
import { X } from '../../design/logic.ts';
import type { TestModel } from '../../patterns/model.ts';
import type { Step, TesterProgram } from '../../patterns/program.ts';
import { alphabetOf, type FreeInput, isPulse, type Shape, type ShapeStep } from './shape.ts';

/** An input that this many patterns leave at one value is taken to be constrained. */
const ENOUGH_PATTERNS = 16;
const MOST_SHAPES = 8;

/** One pattern's steps; the first `loadSteps` are its load. */
interface Example {
  readonly steps: readonly Step[];
  readonly loadSteps: number;
}

function grouped<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(item);
  }
  return [...groups.values()];
}

/** One shape for each sequence of cycles and clocks that the patterns use, commonest first. */
export function learnShapes(circuit: Circuit, program: TesterProgram, model: TestModel): Shape[] {
  const examples = program.patterns
    .map(({ firstStep, ownStep, endStep }) => ({
      steps: program.steps.slice(firstStep, endStep),
      loadSteps: ownStep - firstStep,
    }))
    .filter(({ steps }) => steps.some(({ role }) => role === 'capture'));
  const learner = new Learner(circuit, program, model, examples);
  const throughCapture = ({ steps }: Example): readonly Step[] =>
    steps.slice(0, steps.findLastIndex(({ role }) => role === 'capture') + 1);
  const structure = (steps: readonly Step[]): string =>
    steps.map(({ role, table, cycles }) => `${role} ${table} ${cycles}`).join();
  const clocking = (example: Example): string =>
    throughCapture(example)
      .map((step) => learner.clocks.map((signal) => step.characters[signal]))
      .join();
  return grouped(examples, (example) => structure(throughCapture(example)))
    .flatMap((family) => grouped(family, clocking).map((alike) => ({ alike, family })))
    .sort((a, b) => b.alike.length - a.alike.length)
    .slice(0, MOST_SHAPES)
    .map(({ alike: [example], family }) => {
      // The last pattern's unload may differ from the others'.
      const peers = family.filter(({ steps }) => structure(steps) === structure(example.steps));
      return learner.shapeOf(example, peers);
    });
}

class Learner {
  /** The signals that ever pulse. Each shape fixes them, so no new combination of clocks is invented. */
  readonly clocks: readonly number[];
  /** By signal: whether it may be chosen in a capture cycle, although a few patterns happen to agree on it. */
  private readonly isData: readonly boolean[];

  constructor(
    { ports }: Circuit,
    private readonly program: TesterProgram,
    { portOfSignal, shiftNets }: TestModel,
    examples: readonly Example[],
  ) {
    const { signals, tables, steps } = program;
    const captures = examples.flatMap((example) => example.steps.filter(({ role }) => role === 'capture'));
    this.clocks = [...signals.keys()].filter((signal) => {
      const canPulse = tables.map(({ waveforms }) => waveforms[signal].map(isPulse));
      return steps.some(({ table, characters }) => canPulse[table][characters[signal]]);
    });
    this.isData = signals.map((_, signal) => {
      const varies = captures.some(({ characters }) => characters[signal] !== captures[0].characters[signal]);
      return (
        shiftNets[ports[portOfSignal[signal]]?.net] === 0 && (varies || examples.length < ENOUGH_PATTERNS)
      );
    });
  }

  shapeOf(example: Example, peers: readonly Example[]): Shape {
    const steps: ShapeStep[] = [];
    for (const index of example.steps.keys()) steps.push(this.stepOf(example, peers, index, steps.at(-1)));
    const unloadStep = steps.findLastIndex(({ role }) => role === 'capture') + 1;
    return {
      load: steps.slice(0, example.loadSteps),
      capture: steps.slice(example.loadSteps, unloadStep),
      unload: steps.slice(unloadStep),
      dataInputs: [...this.isData.keys()].filter((signal) => this.isData[signal]),
    };
  }

  private stepOf(
    example: Example,
    peers: readonly Example[],
    index: number,
    before: ShapeStep | undefined,
  ): ShapeStep {
    const step = example.steps[index];
    const { waveforms } = this.program.tables[step.table];
    const characters = Uint8Array.from(step.characters);
    const wasFree = new Set(before?.free.map(({ signal }) => signal));
    const free: FreeInput[] = [];
    const compared = new Map<number, Uint8Array>();
    const outputs = new Set<number>();
    this.program.signals.forEach(({ direction }, signal) => {
      const { drive, expect } = alphabetOf(waveforms[signal]);
      const isDriven = waveforms[signal][characters[signal]]?.drives.some(({ level }) => level !== 'Z');
      if (direction === 'output' || (direction === 'inout' && !isDriven)) {
        outputs.add(signal);
        characters[signal] = expect[X];
        const cycles = index < example.loadSteps ? undefined : this.comparedCycles(peers, index, signal);
        if (cycles?.includes(1) && !expect.includes(-1)) compared.set(signal, cycles);
      } else if (!this.clocks.includes(signal) && !drive.includes(-1)) {
        const kind = this.freedomOf(peers, index, signal, wasFree.has(signal));
        if (kind) free.push({ signal, kind });
      }
    });
    const streams = step.streams.filter(
      ({ signal }) => !outputs.has(signal) && !free.some((input) => input.signal === signal),
    );
    const isClocked = this.clocks.some((signal) => isPulse(waveforms[signal][characters[signal]]));
    return {
      role: step.role,
      table: step.table,
      cycles: step.cycles,
      characters,
      streams,
      free,
      compared,
      isClocked,
    };
  }

  private freedomOf(
    peers: readonly Example[],
    index: number,
    signal: number,
    wasFree: boolean,
  ): FreeInput['kind'] | undefined {
    const { role, table, characters, streams } = peers[0].steps[index];
    if (streams.some((stream) => stream.signal === signal)) return 'stream';
    const at = ({ steps }: Example, offset = 0): number => steps[index + offset].characters[signal];
    const varies = peers.some((peer) => at(peer) !== characters[signal]);
    const isUndefined =
      this.program.tables[table].waveforms[signal][characters[signal]]?.drives[0]?.level === 'X';
    const isOpen =
      role === 'capture' && (isUndefined || (this.isData[signal] && peers.length < ENOUGH_PATTERNS));
    if (!varies && !isOpen) return undefined;
    const startsCapture = role === 'capture' && peers[0].steps[index - 1]?.role !== 'capture';
    return wasFree && !startsCapture && peers.every((peer) => at(peer) === at(peer, -1)) ? 'held' : 'bit';
  }

  private comparedCycles(peers: readonly Example[], index: number, signal: number): Uint8Array {
    const cycles = new Uint8Array(peers[0].steps[index].cycles);
    for (const { steps } of peers) {
      const { table, characters, streams } = steps[index];
      const waveforms = this.program.tables[table].waveforms[signal];
      const stream = streams.find((candidate) => candidate.signal === signal)?.characters;
      if (!stream && waveforms[characters[signal]]?.strobe) return cycles.fill(1);
      stream?.forEach((character, cycle) => {
        if (waveforms[character]?.strobe) cycles[cycle] = 1;
      });
      if (stream && !cycles.includes(0)) break;
    }
    return cycles;
  }
}
