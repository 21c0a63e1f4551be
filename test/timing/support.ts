import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { bindSdf } from '../../server/src/design/delays/bindSdf.ts';
import { findNet } from '../../server/src/design/lookup.ts';
import { parseSdf } from '../../server/src/formats/sdf/parser.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { buildTestModel } from '../../server/src/patterns/buildModel.ts';
import { plainProgram } from '../../server/src/patterns/plainProgram.ts';
import { SimulatedTest } from '../../server/src/simulation/blocks/simulatedTest.ts';
import { withExpectedValues } from '../../server/src/simulation/goodCircuit/expectedValues.ts';
import { Timing } from '../../server/src/simulation/timing/timing.ts';
import { build, liberty, messagesOf } from '../design/support.ts';

export const examplePath = (file) =>
  fileURLToPath(new URL(`../../examples/datapath/${file}`, import.meta.url));

const inputs = (pins) =>
  pins
    .split(' ')
    .map((pin) => `pin (${pin}) { direction : input; }`)
    .join(' ');
const gate = (name, pins, logic) =>
  `cell (${name}) { ${inputs(pins)} pin (Y) { direction : output; function : "${logic}"; } }`;
const LIBRARY = liberty(`
  ${gate('BUF', 'A', 'A')} ${gate('INV', 'A', '!A')} ${gate('AND', 'A B', 'A & B')} ${gate('OR', 'A B', 'A | B')}
  ${gate('XOR', 'A B', 'A ^ B')} ${gate('MUX', 'A B S', '(A & !S) | (B & S)')}
  cell (FF) { ff (IQ, IQN) { clocked_on : "CK"; next_state : "(D & !SE) | (SI & SE)"; } ${inputs('CK D SI SE')}
    pin (Q) { direction : output; function : "IQ"; } pin (QN) { direction : output; function : "IQN"; } }`);

export function circuitOf(netlist) {
  const outcome = build(netlist, { library: LIBRARY });
  expect(messagesOf(outcome).filter((message) => message.includes('error'))).toEqual([]);
  return outcome.value;
}

export const sdfCell = (type, instance, delays, rest = '') =>
  `(CELL (CELLTYPE "${type}") (INSTANCE ${instance}) (DELAY (ABSOLUTE ${delays})) ${rest})`;

export const sdfFile = (...entries) => `(DELAYFILE (DIVIDER /)\n${entries.join('\n')})`;

export function bind(circuit, sdf, corner) {
  const parsed = parseSdf(sourceFromText('delays.sdf', sdf), corner);
  const bound = bindSdf(circuit, parsed.value);
  return { delays: bound.value, messages: [...messagesOf(parsed), ...messagesOf(bound)] };
}

export function testOf(circuit, program, index = 0) {
  const simulated = (of) => new SimulatedTest(of, buildTestModel(circuit, of).value, index);
  return simulated(withExpectedValues(simulated(program)));
}

/** Each vector launches the next. There is one test for each of `periodsNs`. */
export function vectorSubject(netlist, vectors, sdf, options = {}) {
  const circuit = circuitOf(netlist);
  const program = plainProgram(
    'vectors',
    circuit,
    vectors.map((bits, index) => ({ bits, line: index + 1 })),
  );
  const tests = (options.periodsNs ?? [1]).map((_, index) => testOf(circuit, program, index));
  return sdf ? withDelays({ circuit, tests }, sdf, options) : { circuit, tests };
}

export function withDelays({ circuit, tests }, sdf, options) {
  const { delays, messages } = bind(circuit, sdf);
  expect(messages).toEqual([]);
  return { circuit, tests, timing: new Timing({ circuit, tests }, delays, options) };
}

/** One list of failing bits for each test; a test whose list is undefined was not applied. */
export function dieOf(...failures) {
  const results = failures.flatMap((bits, test) =>
    bits
      ? [{ test, log: 'die.log', failures: bits.map((bit) => ({ ...bit, line: 1 })), unrecorded: [] }]
      : [],
  );
  return { log: 'die.log', line: 1, results, currents: [], problems: [] };
}

/** Bits of a `vectorSubject`, written `VECTOR:OUTPUT`. */
export const bitsOf = ({ tests }, ...written) =>
  written.map((text) => {
    const [cycle, port] = text.split(':');
    return { cycle: Number(cycle), signal: tests[0].program.signals.findIndex(({ name }) => name === port) };
  });

export const slow = ({ circuit }, net, edge, sizeNs) => ({
  kind: 'small-delay',
  site: { net: findNet(circuit, net) },
  edge,
  sizeNs,
});
