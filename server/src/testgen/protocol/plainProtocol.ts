/** The protocol of a design that has no patterns: force, compare, clock; around an assumed chain, if it has one. */
import { ASSUMED_SCAN, scannableStates } from '../../design/assumedScan.ts';
import type { Circuit } from '../../design/circuit.ts';
import { findClocks } from '../../design/clocks.ts';
import { instanceName } from '../../design/lookup.ts';
import { code } from '../../formats/scanner.ts';
import { PLAIN_PERIOD_NS, PLAIN_WAVEFORMS } from '../../patterns/plainProgram.ts';
import type { DeclaredChain, Signal } from '../../patterns/program.ts';
import { outputSideOf } from '../../patterns/unroll/wiring.ts';
import type { FreeInput, Preamble, Shape, ShapeStep } from './shape.ts';

export interface PlainProtocol {
  readonly preamble: Preamble;
  readonly shape: Shape;
}

/** Signals are numbered as the ports are. Inouts are only read. */
export function plainProtocol(circuit: Circuit): PlainProtocol {
  const { location } = circuit.scopes[0];
  const inputNames = new Set(
    circuit.ports.filter(({ direction }) => direction === 'input').map(({ name }) => name),
  );
  const signals = circuit.ports.map(({ name, direction }): Signal => {
    if (direction === 'input') return { name, direction, ...location };
    return { name: inputNames.has(name) ? outputSideOf(name) : name, direction: 'output', ...location };
  });
  const signalNamed = (name: string): number => signals.findIndex((signal) => signal.name === name);
  const clocks = findClocks(circuit).ports;
  const [enable, scanIn, scanOut] = [ASSUMED_SCAN.enable, ASSUMED_SCAN.in, ASSUMED_SCAN.out].map(signalNamed);
  const dataSignals = (direction: string): number[] =>
    [...signals.keys()].filter(
      (signal) =>
        signals[signal].direction === direction && ![...clocks, enable, scanIn, scanOut].includes(signal),
    );

  const step = (
    role: 'shift' | 'capture',
    cycles: number,
    free: FreeInput[],
    compared: number[],
  ): ShapeStep => {
    const characters = Uint8Array.from(signals, ({ direction }, signal) => {
      if (direction === 'output') return code('X');
      return code(clocks.includes(signal) ? 'P' : signal === enable && role === 'shift' ? '1' : '0');
    });
    const strobes = new Map(compared.map((signal) => [signal, new Uint8Array(cycles).fill(1)]));
    return {
      role,
      cycles,
      table: 0,
      characters,
      streams: [],
      free,
      compared: strobes,
      isClocked: clocks.length > 0,
    };
  };
  const dataInputs = dataSignals('input');
  const inputs = dataInputs.map((signal): FreeInput => ({ signal, kind: 'bit' }));
  const capture = [step('capture', 1, inputs, dataSignals('output'))];
  const tables = [
    {
      name: 'default',
      periodNs: PLAIN_PERIOD_NS,
      waveforms: signals.map(({ direction }) => PLAIN_WAVEFORMS[direction === 'input' ? 'input' : 'output']),
    },
  ];
  if (enable < 0)
    return {
      preamble: { signals, tables, chains: [], setUp: [] },
      shape: { load: [], capture, unload: [], dataInputs },
    };

  const cells = scannableStates(circuit).map((state) =>
    instanceName(circuit, circuit.states.instance[state]),
  );
  const chain: DeclaredChain = {
    name: 'assumed',
    length: cells.length,
    scanIn,
    scanOut,
    cells: cells.toReversed(),
    ...location,
  };
  const load = [step('shift', cells.length, [{ signal: scanIn, kind: 'stream' }], [])];
  const unload = [step('shift', cells.length, [], [scanOut])];
  return {
    preamble: { signals, tables, chains: [chain], setUp: [] },
    shape: { load, capture, unload, dataInputs },
  };
}
