/** Makes scan patterns that load a state, run many cycles with their own inputs, and unload. */
import { NONE, type Port } from '../../design/circuit.ts';
import { FIRST_FREE_NODE, isSource, nodeOf, SELECT } from '../../design/logic.ts';
import { quoted } from '../../formats/problems.ts';
import { buildTestModel } from '../../patterns/buildModel.ts';
import type { TesterProgram } from '../../patterns/program.ts';
import { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { withExpectedValues } from '../../simulation/goodCircuit/expectedValues.ts';
import { composeProgram, type Filling } from '../../testgen/protocol/compose.ts';
import { benchesOf, type Protocol } from '../../testgen/protocol/protocol.ts';
import {
  alphabetOf,
  type FreeInput,
  isPulse,
  type Shape,
  type ShapeStep,
} from '../../testgen/protocol/shape.ts';
import { type TestBench, UnsupportedError } from '../../testgen/protocol/testBench.ts';

export interface FunctionalPattern {
  /** By state. */
  readonly state: Uint8Array;
  /** By cycle, then by the input's place among the recorded ports. */
  readonly inputs: readonly Uint8Array[];
}

export class ScanTestWriter {
  /** The states that a load sets. */
  readonly scanned: readonly number[];
  private readonly shape: Shape;
  private readonly cycle: ShapeStep;
  /** By signal: its place among the recorded ports, or NONE. */
  private readonly inputOf: readonly number[];
  /** By `cycle signal` of the load: the state that the bit ends up in, and 1 if inverted on the way. */
  private readonly destinations = new Map<string, { state: number; inverted: number }>();

  /** Throws UnsupportedError. */
  constructor(
    private readonly protocol: Protocol,
    clock: Port,
    ports: readonly Port[],
  ) {
    const { signals, tables } = protocol.preamble;
    const clockSignal = signals.findIndex(({ name }) => name === clock.name);
    const pulsesClock = ({ table, characters }: ShapeStep): boolean =>
      clockSignal !== NONE && isPulse(tables[table].waveforms[clockSignal][characters[clockSignal]]);
    const shape = protocol.shapes.find(({ load, capture }) => load.length > 0 && capture.some(pulsesClock));
    if (!shape) {
      const message = `No pattern of this test loads the chains and then pulses ${quoted(clock.name)}, so there is none to follow. Choose another with --test.`;
      throw new UnsupportedError(message);
    }
    const [bench] = benchesOf(protocol, [shape]);
    if (bench.model.compressed) {
      const message =
        'A decompressor cannot load a whole functional state. Add patterns that bypass it, and choose them with --test.';
      throw new UnsupportedError(message);
    }
    this.shape = shape;
    this.inputOf = signals.map(({ name }) => ports.findIndex((port) => port.name === name));
    this.cycle = this.functionalCycle(bench, shape.capture.findLast(pulsesClock) as ShapeStep);
    const { logic, loadNode, stimulus } = bench.block;
    for (const [state, node] of loadNode.entries()) {
      const source = node === NONE ? NONE : logic[3 * node + SELECT];
      const bit = nodeOf(source) - FIRST_FREE_NODE;
      if (bit >= 0 && isSource(logic, nodeOf(source)))
        this.destinations.set(`${stimulus.cycle[bit]} ${stimulus.signal[bit]}`, {
          state,
          inverted: source & 1,
        });
    }
    this.scanned = [...this.destinations.values()].map(({ state }) => state);
  }

  /** With the good circuit's answers. Throws UnsupportedError. */
  program(patterns: readonly FunctionalPattern[], file: string): TesterProgram {
    const { circuit, preamble, compactor } = this.protocol;
    const program = composeProgram(
      preamble,
      patterns.map((pattern) => this.filling(pattern)),
      file,
    );
    const { value: model, problems } = buildTestModel(circuit, program, { compactor });
    const error = problems.find(({ severity }) => severity === 'error');
    if (error) throw new UnsupportedError(`${error.message} Lower --cycles.`);
    return withExpectedValues(new SimulatedTest(program, model, 0));
  }

  /** Whatever controls shifting keeps the level that the test gives it; every other input follows the trace. */
  private functionalCycle({ model }: TestBench, clocked: ShapeStep): ShapeStep {
    const { circuit, preamble } = this.protocol;
    const { waveforms } = preamble.tables[clocked.table];
    const wasFree = new Set(this.shape.capture.flatMap(({ free }) => free.map(({ signal }) => signal)));
    const free = preamble.signals.flatMap(({ direction }, signal): FreeInput[] => {
      const isData =
        direction === 'input' && model.shiftNets[circuit.ports[model.portOfSignal[signal]]?.net] === 0;
      const canHold =
        !alphabetOf(waveforms[signal]).drive.includes(-1) &&
        !isPulse(waveforms[signal][clocked.characters[signal]]);
      return canHold && (isData || wasFree.has(signal)) ? [{ signal, kind: 'bit' }] : [];
    });
    const compared = this.shape.capture
      .flatMap((step) => [...step.compared.keys()])
      .filter((signal) => !alphabetOf(waveforms[signal]).expect.includes(-1));
    return {
      ...clocked,
      cycles: 1,
      streams: [],
      free,
      compared: new Map(compared.map((signal) => [signal, Uint8Array.of(1)])),
    };
  }

  private filling({ state, inputs }: FunctionalPattern): Filling {
    const { load } = this.shape;
    const loadCycles = load.reduce((cycles, step) => cycles + step.cycles, 0);
    // The scan enable gets a cycle without a clock in which to fall.
    const pause = {
      ...this.cycle,
      characters: this.withoutPulses(this.cycle),
      compared: new Map(),
      isClocked: false,
    };
    return {
      shape: { ...this.shape, capture: [pause, ...inputs.map(() => this.cycle)] },
      needsOwnUnload: false,
      expect: () => 0,
      drive: (cycle, signal) => {
        if (cycle >= loadCycles)
          return inputs[Math.max(0, cycle - loadCycles - 1)]?.[this.inputOf[signal]] ? 1 : 0;
        const destination = this.destinations.get(`${cycle} ${signal}`);
        if (destination) return state[destination.state] ^ destination.inverted ? 1 : 0;
        return inputs[0][this.inputOf[signal]] ? 1 : 0;
      },
    };
  }

  private withoutPulses({ table, characters }: ShapeStep): Uint8Array {
    const { waveforms } = this.protocol.preamble.tables[table];
    return characters.map((character, signal) => {
      const waveform = waveforms[signal][character];
      if (!isPulse(waveform)) return character;
      const resting = alphabetOf(waveforms[signal]).drive[Number(waveform?.drives.at(-1)?.level)];
      if (resting >= 0) return resting;
      throw new UnsupportedError(
        `The test has no waveform that holds ${quoted(this.protocol.preamble.signals[signal].name)} still.`,
      );
    });
  }
}
