/** A self-test as one of a project's tests: its only compares are the monitors, each expected to stay 0. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { FALSE, nodeCount, SELECT, TRUE, X } from '../../design/logic.ts';
import { code } from '../../formats/scanner.ts';
import { buildTestModel } from '../../patterns/buildModel.ts';
import {
  type BitColumns,
  type Block,
  LANES_PER_CHUNK,
  type TestModel,
  WORDS_PER_SIGNAL,
} from '../../patterns/model.ts';
import { PLAIN_WAVEFORMS } from '../../patterns/plainProgram.ts';
import type { Signal, Step, TesterProgram } from '../../patterns/program.ts';
import { alphabetOf } from '../../testgen/protocol/shape.ts';
import type { SelfTestView } from '../view.ts';
import { type Monitor, monitorName } from './monitor.ts';

const isActive = ({ sets, set }: Monitor, vector: number): boolean => vector % sets === set;

/** `circuit` is the project's, which lacks the chain that the view may have assumed. */
export function monitoredTest(
  circuit: Circuit,
  view: SelfTestView,
  vectors: readonly Uint8Array[],
  monitors: readonly Monitor[],
  file: string,
): { program: TesterProgram; model: TestModel } {
  const applied = view.program(vectors, file);
  const { value: model } = buildTestModel(view.circuit, applied, { compactor: view.protocol.compactor });
  const { load, capture } = view.bench.shape;
  const timing = {
    firstSignal: applied.signals.length,
    cycle: [...load, ...capture].reduce((cycles, step) => cycles + step.cycles, -1),
  };
  return {
    program: withMonitorSignals(applied, monitors, capture.length),
    model: {
      ...model,
      blocks: model.blocks.map((block) =>
        withMonitorCompares(block, nodeCount(circuit.logic), view, monitors, timing),
      ),
      chains: [],
      wiring: undefined,
      portOfSignal: Int32Array.from([...model.portOfSignal, ...monitors.map(() => NONE)]),
    },
  };
}

/** The monitors are compared in each pattern's last capture cycle, and nothing else is. */
function withMonitorSignals(
  program: TesterProgram,
  monitors: readonly Monitor[],
  captureSteps: number,
): TesterProgram {
  const { signals, tables, patterns, file } = program;
  const vectorAt = new Map(patterns.map(({ ownStep }, vector) => [ownStep + captureSteps - 1, vector]));
  const steps = program.steps.map((step, index): Step => {
    const { waveforms } = tables[step.table];
    const vector = vectorAt.get(index);
    const ignored = step.characters.map((character, signal) =>
      waveforms[signal][character]?.strobe ? alphabetOf(waveforms[signal]).expect[X] : character,
    );
    const watched = monitors.map((monitor) =>
      code(vector !== undefined && isActive(monitor, vector) ? 'L' : 'X'),
    );
    const streams = step.streams.filter(({ signal }) => signals[signal].direction !== 'output');
    return { ...step, characters: Uint8Array.from([...ignored, ...watched]), streams };
  });
  return {
    ...program,
    signals: [
      ...signals,
      ...monitors.map(
        (_, index): Signal => ({ name: monitorName(index), direction: 'output', file, line: 1 }),
      ),
    ],
    tables: tables.map((table) => ({
      ...table,
      waveforms: [...table.waveforms, ...monitors.map(() => PLAIN_WAVEFORMS.output)],
    })),
    steps,
    chains: [],
  };
}

/** The monitors' gates go between the observed logic and the auxiliary, whose nodes move up to make room. */
function withMonitorCompares(
  block: Block,
  circuitNodes: number,
  view: SelfTestView,
  monitors: readonly Monitor[],
  { firstSignal, cycle }: { readonly firstSignal: number; readonly cycle: number },
): Block {
  const { logic, compares, firstAuxiliary, firstCompare } = block;
  const keyOf = (columns: BitColumns, bit: number): string => `${columns.cycle[bit]} ${columns.signal[bit]}`;
  const sourceAt = new Map(
    Array.from(compares.cycle, (_, bit) => [keyOf(compares, bit), logic[3 * (firstCompare + bit) + SELECT]]),
  );
  const gates: number[] = [];
  const violations = monitors.map(({ literals }) =>
    literals.reduce((product, literal) => {
      const { bit, inverted } = view.outputs[literal >> 1];
      const output = (sourceAt.get(keyOf(view.bench.block.compares, bit)) as number) ^ inverted;
      gates.push(output ^ (literal & 1) ^ 1, FALSE, product);
      return 2 * (firstAuxiliary + gates.length / 3 - 1);
    }, TRUE),
  );
  const added = gates.length / 3;
  const moved = (literal: number): number => (literal >= 2 * firstAuxiliary ? literal + 2 * added : literal);
  const extended = new Int32Array(3 * (firstCompare + added + monitors.length));
  extended.set(logic.subarray(0, 3 * firstAuxiliary));
  extended.set(gates, 3 * firstAuxiliary);
  extended.set(logic.subarray(3 * firstAuxiliary, 3 * firstCompare).map(moved), 3 * (firstAuxiliary + added));
  extended.set(
    violations.flatMap((violation) => [violation, FALSE, TRUE]),
    3 * (firstCompare + added),
  );
  const origin = new Int32Array(nodeCount(extended)).fill(NONE);
  origin.set(block.origin.subarray(0, firstAuxiliary).map((gate) => (gate < circuitNodes ? gate : NONE)));
  return {
    ...block,
    logic: extended,
    origin,
    firstAuxiliary: firstAuxiliary + added,
    firstCompare: firstCompare + added,
    launchLiteral: block.launchLiteral.map(moved),
    capturedLiteral: block.capturedLiteral.map(moved),
    compares: {
      count: monitors.length,
      cycle: new Int32Array(monitors.length).fill(cycle),
      signal: Int32Array.from(monitors, (_, index) => firstSignal + index),
      values: expectedZeros(block, monitors),
    },
  };
}

/** 0 in the lanes of each monitor's set, and X in the others. */
function expectedZeros({ pattern, chunks }: Block, monitors: readonly Monitor[]): Int32Array {
  const values = new Int32Array(chunks * monitors.length * WORDS_PER_SIGNAL).fill(-1);
  for (const [lane, vector] of pattern.entries()) {
    for (const [index, monitor] of monitors.entries()) {
      const signal = (Math.floor(lane / LANES_PER_CHUNK) * monitors.length + index) * WORDS_PER_SIGNAL;
      if (isActive(monitor, vector)) values[signal + ((lane % LANES_PER_CHUNK) >> 5)] &= ~(1 << lane);
    }
  }
  return values;
}
