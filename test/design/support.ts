import { describe, expect } from 'vitest';
import { buildCircuit } from '../../server/src/design/buildCircuit.ts';
import { Random } from '../../server/src/formats/random.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { buildTestModel } from '../../server/src/patterns/buildModel.ts';
import { readProgram } from '../../server/src/patterns/readProgram.ts';
import { expectedAt } from '../../server/src/patterns/testerBits.ts';
import { SimulatedTest } from '../../server/src/simulation/blocks/simulatedTest.ts';
import { withExpectedValues } from '../../server/src/simulation/goodCircuit/expectedValues.ts';
import { hasIcarus, replayInIcarus } from '../support/icarus.ts';

export const describeIcarus = describe.skipIf(!hasIcarus);

/** Builds netlist.v, with an optional library and files to include, all given as text. */
export function build(netlist, { library, files = {}, ...options } = {}) {
  return buildCircuit({
    netlists: [sourceFromText('netlist.v', netlist)],
    libraries: [library ?? []].flat().map((text) => sourceFromText('library', text)),
    openInclude: (name) =>
      name in files ? sourceFromText(name, files[name]) : { failure: 'there is no such file' },
    ...options,
  });
}

export const messagesOf = ({ problems }) =>
  problems.map(({ file, line, severity, message }) => `${file}:${line}: ${severity}: ${message}`);

export const liberty = (cells) => `library (test) {\n${cells}\n}`;

const WAVEFORMS = {
  input: "01N { '0ns' D/U/N; }",
  output: "LHX { '0ns' X; '40ns' L/H/X; }",
  inout: "01 { '0ns' D/U; } LHX { '0ns' Z; '40ns' L/H/X; }",
};

/**
 * Random STIL that compares every output. Ports named ck*, or given a P, are clocks, and ck2 lags the others. With `shifts`, the
 * patterns are scan patterns through ports se, si* and so*. `levels` gives the characters to draw from, by port.
 */
export function randomStil({ ports }, { vectors = 48, shifts = 0, captures = 1, levels = {} } = {}) {
  const random = new Random(7);
  const isClock = ({ name }) => name.startsWith('ck') || levels[name]?.includes('P');
  const set = (characterOf) =>
    ports.flatMap((port) => (characterOf(port) ? `"${port.name}" = ${characterOf(port)};` : [])).join(' ');
  const draw = (choices) => {
    const drawn = new Map(ports.map((port) => [port, random.pick(levels[port.name] ?? choices(port))]));
    return set((port) => drawn.get(port));
  };
  const anyOf = (port) =>
    isClock(port) ? '0PP' : { input: '01', output: 'L', inout: '01LL' }[port.direction];
  const waveforms = ports.map((port) => {
    const lag = port.name === 'ck2' ? 5 : 0;
    const pulse = isClock(port) ? ` P { '0ns' D; '${45 + lag}ns' U; '${65 + lag}ns' D; }` : '';
    return `"${port.name}" { ${WAVEFORMS[port.direction]}${pulse} }`;
  });
  const idle = set((port) => levels[port.name]?.[0] ?? (port.direction === 'input' ? '0' : 'X'));
  const shift = set((port) => (isClock(port) ? 'P' : /^s[io]/.test(port.name) && '#'));
  const data = (name, isFirst) => {
    if (name.startsWith('si')) return Array.from({ length: shifts }, () => random.pick('01')).join('');
    return name.startsWith('so') ? (isFirst ? 'X' : 'L').repeat(shifts) : undefined;
  };
  const load = (isFirst) =>
    `Call load { ${ports.flatMap(({ name }) => (/^s[io]/.test(name) ? `"${name}" = ${data(name, isFirst)};` : [])).join(' ')} }`;
  const capture = () => `V { ${draw((port) => (port.name === 'se' && shifts ? '0' : anyOf(port)))} }`;
  const patterns = Array.from({ length: vectors }, (_, index) =>
    shifts
      ? `"pattern ${index}": ${load(index === 0)} ${Array.from({ length: captures }, capture).join(' ')}`
      : capture(),
  );
  const directions = { input: 'In', output: 'Out', inout: 'InOut' };
  return `STIL 1.0;
Signals { ${ports.map(({ name, direction }) => `"${name}" ${directions[direction]};`).join(' ')} }
Timing { WaveformTable t { Period '100ns'; Waveforms { ${waveforms.join('\n')} } } }
${shifts ? `Procedures { load { W t; C { ${idle} } V { se = 1; } Shift { V { ${shift} } } } }` : ''}
Pattern p { W t; V { ${idle} }
${patterns.join('\n')}
${shifts ? load(false) : ''} }`;
}

/** The test of this STIL, with Faultline's answers as the expected values of `answered`. */
export function simulate(circuit, stil) {
  const read = readProgram(sourceFromText('patterns.stil', stil), { openInclude: undefined });
  expect(messagesOf(read)).toEqual([]);
  const built = buildTestModel(circuit, read.value);
  expect(messagesOf(built)).toEqual([]);
  const answered = withExpectedValues(new SimulatedTest(read.value, built.value, 0));
  return { program: read.value, model: built.value, answered };
}

/**
 * Expects Faultline and Icarus to give the same levels, X included, on module `top`. Icarus reads `models` in place
 * of a Liberty library, or `reference` in place of everything. Returns the levels by port, and what was built.
 */
export function expectSameAsIcarus(
  netlist,
  { models, reference, stimulus, warnings = [], mayBeUnknown, ...options } = {},
) {
  const outcome = build(netlist, options);
  expect(messagesOf(outcome)).toEqual(warnings.map((part) => expect.stringContaining(part)));
  const circuit = outcome.value;
  const { program, model, answered } = simulate(circuit, randomStil(circuit, stimulus));
  const verilog = reference ?? `${models ?? options.library ?? ''}\n${netlist}`;
  const [ours, theirs] = [{}, {}];
  for (const bit of replayInIcarus({ verilog, top: 'top', program })) {
    const { name } = program.signals[bit.signal];
    const level = expectedAt(answered, bit) ?? 'X';
    ours[name] = (ours[name] ?? '') + level;
    const isExcused = level === 'X' && mayBeUnknown?.includes(name);
    theirs[name] = (theirs[name] ?? '') + (isExcused || bit.level === 'Z' ? 'X' : bit.level);
  }
  expect(ours).toEqual(theirs);
  expect(Object.values(ours).join('')).toMatch(/0.*1|1.*0/);
  return { levels: ours, circuit, model };
}
