/** The ways in which new patterns may test a design: those of its own patterns, or else the plain ones. */
import { basename } from 'node:path';
import { scannableStates, withAssumedScan } from '../../design/assumedScan.ts';
import { type Circuit, NONE } from '../../design/circuit.ts';
import { findClocks, isMemoryBit } from '../../design/clocks.ts';
import type { TransistorLibrary } from '../../design/transistors/library.ts';
import { hasScan } from '../../patterns/unroll/laneGroups.ts';
import type { Compactor } from '../../patterns/unroll/wiring.ts';
import type { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { learnShapes } from './learnShapes.ts';
import { plainProtocol } from './plainProtocol.ts';
import { withRecentWrites } from './recentWrites.ts';
import { type Launch, launching, type Preamble, repeated, type Shape } from './shape.ts';
import { refuseCarriedStates, TestBench, UnsupportedError } from './testBench.ts';

export interface Design {
  readonly circuit: Circuit;
  readonly tests: readonly SimulatedTest[];
  readonly compactor?: Compactor;
  /** For the names of suspects inside cells. */
  readonly transistors?: TransistorLibrary;
}

export interface Protocol {
  /** With the assumed chain, if one had to be added. */
  readonly circuit: Circuit;
  readonly preamble: Preamble;
  readonly shapes: readonly Shape[];
  readonly compactor?: Compactor;
  readonly hasMemory: boolean;
}

/** Two writes and a read, which a fault in the address needs, and a cycle for a registered read. */
const MEMORY_CAPTURES = 4;

/** Follows the given test, or the first that has a usable pattern. */
export function protocolOf({ circuit, tests, compactor }: Design, test?: number): Protocol {
  const hasMemory = circuit.states.node.some((_, state) => isMemoryBit(circuit, state));
  for (const { program, model } of test === undefined ? tests : [tests[test]]) {
    // A self-test compares monitors rather than ports.
    const readsPorts =
      compactor ||
      model.blocks.some(({ compares }) =>
        compares.signal.some((signal) => model.portOfSignal[signal] !== NONE),
      );
    const canBeFollowed = readsPorts && (hasScan(program) || circuit.states.count === 0);
    const shapes = canBeFollowed ? learnShapes(circuit, program, model) : [];
    if (shapes.length === 0) continue;
    refuseCarriedStates(model);
    const { signals, tables, chains, steps, patterns } = program;
    const setUp = hasScan(program) ? steps.slice(0, patterns[0].firstStep) : [];
    return { circuit, preamble: { signals, tables, chains, setUp }, shapes, compactor, hasMemory };
  }
  if (test !== undefined) {
    throw new UnsupportedError(
      `${basename(tests[test].program.file)} has no scan pattern with a capture, so new patterns cannot follow its protocol.`,
    );
  }
  if (scannableStates(circuit).length > 0 && findClocks(circuit).ports.length === 0) {
    throw new UnsupportedError(
      'No input clocks a flip-flop directly, so the test protocol cannot be guessed. Add a pattern file under "tests", for the new patterns to follow.',
    );
  }
  const scanned = withAssumedScan(circuit);
  const { preamble, shape } = plainProtocol(scanned);
  return { circuit: scanned, preamble, shapes: [shape], hasMemory };
}

export function benchesOf(protocol: Protocol, shapes: readonly Shape[] = protocol.shapes): TestBench[] {
  const circuit = protocol.hasMemory ? withRecentWrites(protocol.circuit) : protocol.circuit;
  return shapes.map((shape) => new TestBench(circuit, protocol.preamble, shape, protocol.compactor));
}

/** The protocol's shapes, adapted to launch transitions if `launch` is given, and to write and read memories. */
export function shapesFor({ shapes, hasMemory }: Protocol, launch?: Launch): Shape[] {
  return shapes.map((shape) => {
    if (hasMemory && launch !== 'shift') return repeated(shape, MEMORY_CAPTURES);
    return launch ? launching(shape, launch) : shape;
  });
}
