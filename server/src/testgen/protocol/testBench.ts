/** One shape, unrolled over the circuit: the graph in which its patterns are searched for and simulated. */
import type { Circuit } from '../../design/circuit.ts';
import { FIRST_FREE_NODE, type Level, literalOf, X } from '../../design/logic.ts';
import { Random } from '../../formats/random.ts';
import { buildTestModel } from '../../patterns/buildModel.ts';
import {
  type Block,
  LANES_PER_CHUNK,
  type TestModel,
  WORDS_PER_RAIL,
  WORDS_PER_SIGNAL,
} from '../../patterns/model.ts';
import type { TesterProgram } from '../../patterns/program.ts';
import type { Compactor } from '../../patterns/unroll/wiring.ts';
import { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { WORDS_PER_EVIDENCE } from '../../simulation/blocks/kernel.ts';
import { Miter } from '../miter/miter.ts';
import { composeProgram, type Filling } from './compose.ts';
import type { FreeInput, Preamble, Shape, ShapeStep } from './shape.ts';

/** Thrown when test generation cannot be done as asked; the message says why. */
export class UnsupportedError extends Error {}

export interface TestPattern {
  readonly bench: TestBench;
  /** By stimulus bit of the bench's block. */
  readonly bits: Uint8Array;
}

/** With this many random patterns, no free input is mistaken for a constant or for its earlier value. */
const SAMPLE_PATTERNS = 48;

/** Patterns are made, changed and dropped one by one, which a pattern that relies on the one before forbids. */
export function refuseCarriedStates({ carriedStates }: TestModel): void {
  if (!carriedStates) return;
  throw new UnsupportedError(
    'The decompressor or a mask register keeps its state from one pattern to the next, so patterns cannot be made or changed here.',
  );
}

export class TestBench {
  readonly model: TestModel;
  readonly block: Block;
  readonly miter: Miter;
  readonly simulator: BlockSimulator;
  private readonly random = new Random(1);

  constructor(
    circuit: Circuit,
    private readonly preamble: Preamble,
    readonly shape: Shape,
    compactor?: Compactor,
  ) {
    const { value: model, problems } = buildTestModel(circuit, this.sampleProgram(circuit), {
      compactor,
      isolatesPatterns: true,
    });
    const error = problems.find(({ severity }) => severity === 'error');
    if (error) throw new UnsupportedError(error.message);
    this.model = model;
    this.block = model.blocks[0];
    const { logic, stimulus, compares, firstAuxiliary, firstCompare } = this.block;
    const isCompared = new Uint8Array(compares.count).map(
      (_, compare) => ~compares.values[compare * WORDS_PER_SIGNAL] & 1,
    );
    this.miter = new Miter(
      { logic, inputs: stimulus.count, firstAuxiliary, firstCompare, isCompared },
      this.random,
    );
    this.simulator = new BlockSimulator(this.block, 0);
    const { words, at } = this.simulator.kernel;
    isCompared.forEach((counts, compare) => {
      const entry = at.evidence + compare * WORDS_PER_EVIDENCE;
      words.fill(-counts, entry, entry + WORDS_PER_RAIL);
    });
  }

  /** Simulates the miter's cube, with its open inputs filled at random in each of the 128 lanes. */
  simulateFills(): void {
    const cube = this.miter.cube.inputs;
    this.simulate((bit) => (cube[bit] === X ? this.random.word() : -cube[bit]));
  }

  /** At most 128. The remaining lanes repeat the first. */
  simulatePatterns(patterns: readonly TestPattern[]): void {
    this.simulate((bit, word) => {
      let ones = 0;
      for (let lane = 0; lane < 32; lane++)
        ones |= (patterns[32 * word + lane] ?? patterns[0]).bits[bit] << lane;
      return ones;
    });
  }

  /** Of the last simulation. */
  patternIn(lane: number): TestPattern {
    const bits = new Uint8Array(this.block.stimulus.count).map((_, bit) =>
      this.simulator.level(literalOf(FIRST_FREE_NODE + bit), lane),
    );
    return { bench: this, bits };
  }

  /** At most 128 patterns, with the good circuit's answers. */
  fillings(patterns: readonly TestPattern[]): Filling[] {
    const { block, shape } = this;
    const signals = this.preamble.signals.length;
    const [bitAt, compareAt] = [block.stimulus, block.compares].map(
      ({ cycle, signal }) => new Map(Array.from(cycle, (at, index) => [at * signals + signal[index], index])),
    );
    const unloadCycle = [...shape.load, ...shape.capture].reduce((sum, step) => sum + step.cycles, 0);
    const needsOwnUnload = block.stimulus.cycle.some((cycle) => cycle >= unloadCycle);
    this.simulatePatterns(patterns);
    return patterns.map(({ bits }, lane) => {
      const answers = new Uint8Array(block.compares.count).map((_, compare) =>
        this.simulator.level(literalOf(block.firstCompare + compare), lane),
      );
      return {
        shape,
        needsOwnUnload,
        drive: (cycle, signal) => (bits[bitAt.get(cycle * signals + signal) ?? -1] ? 1 : 0),
        expect: (cycle, signal) => (answers[compareAt.get(cycle * signals + signal) ?? -1] ?? X) as Level,
      };
    });
  }

  private simulate(onesOf: (bit: number, word: number) => number): void {
    const { kernel } = this.simulator;
    for (let bit = 0; bit < this.block.stimulus.count; bit++) {
      const signal = kernel.at.values + (FIRST_FREE_NODE + bit) * WORDS_PER_SIGNAL;
      for (let word = 0; word < WORDS_PER_RAIL; word++) {
        kernel.words[signal + word] = onesOf(bit, word);
        kernel.words[signal + WORDS_PER_RAIL + word] = ~kernel.words[signal + word];
      }
    }
    kernel.run.simulateAll();
  }

  /** Without scan, stored bits tie all patterns into one lane. There, only a stream stays a stimulus bit. */
  private sampleProgram(circuit: Circuit): TesterProgram {
    const isOneLane = this.shape.load.length === 0 && circuit.states.count > 0;
    const streamed = (step: ShapeStep): ShapeStep => ({
      ...step,
      free: step.free.map(({ signal }): FreeInput => ({ signal, kind: 'stream' })),
    });
    const filling: Filling = {
      shape: isOneLane ? { ...this.shape, capture: this.shape.capture.map(streamed) } : this.shape,
      needsOwnUnload: true,
      drive: () => (this.random.word() < 0 ? 1 : 0),
      expect: () => 0,
    };
    return composeProgram(
      this.preamble,
      new Array(isOneLane ? 1 : SAMPLE_PATTERNS).fill(filling),
      circuit.files[0],
    );
  }
}

/** Visits the patterns 128 at a time, each batch from one bench, with their places in the list. */
export function forEachBatch(
  patterns: readonly TestPattern[],
  visit: (bench: TestBench, batch: TestPattern[], indexes: number[]) => void,
): void {
  for (const bench of new Set(patterns.map((pattern) => pattern.bench))) {
    const own = [...patterns.keys()].filter((index) => patterns[index].bench === bench);
    for (let first = 0; first < own.length; first += LANES_PER_CHUNK) {
      const indexes = own.slice(first, first + LANES_PER_CHUNK);
      visit(
        bench,
        indexes.map((index) => patterns[index]),
        indexes,
      );
    }
  }
}

export function programOf(preamble: Preamble, patterns: readonly TestPattern[], file: string): TesterProgram {
  const fillings: Filling[] = [];
  forEachBatch(patterns, (bench, batch, indexes) => {
    bench.fillings(batch).forEach((filling, lane) => {
      fillings[indexes[lane]] = filling;
    });
  });
  return composeProgram(preamble, fillings, file);
}
