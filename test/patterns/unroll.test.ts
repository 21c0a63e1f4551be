/** Scan styles whose expected values, and whose defective dies' failures, all come from Icarus. */
import { describe, expect, test } from 'vitest';
import { findNet, instanceName } from '../../server/src/design/lookup.ts';
import { Random } from '../../server/src/formats/random.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { buildTestModel } from '../../server/src/patterns/buildModel.ts';
import { readProgram } from '../../server/src/patterns/readProgram.ts';
import { stepIndexAt } from '../../server/src/patterns/testerBits.ts';
import { SimulatedTest } from '../../server/src/simulation/blocks/simulatedTest.ts';
import { editableCopy } from '../../server/src/simulation/goodCircuit/expectedValues.ts';
import { verify } from '../../server/src/simulation/goodCircuit/verify.ts';
import { protocolOf } from '../../server/src/testgen/protocol/protocol.ts';
import { build, liberty } from '../design/support.ts';
import { failuresInIcarus, hasIcarus, replayInIcarus } from '../support/icarus.ts';
import { candidatesOf, netsOf, reportOn } from '../support/subjects.ts';

const GATES = `module AND2 (A, B, Y); input A, B; output Y; and (Y, A, B); endmodule
module XOR2 (A, B, Y); input A, B; output Y; xor (Y, A, B); endmodule
module LAT (D, G, Q); input D, G; output Q; reg Q; always @(D or G) if (G) Q <= #1 D; endmodule
module FF (D, CK, Q); input D, CK; output Q; reg Q; always @(posedge CK) Q <= #1 D; endmodule\n`;
const scanCell = (body) =>
  `module SC (D, SI, SE, CK, CB, Q); input D, SI, SE, CK, CB; output Q; wire d, m; assign d = SE ? SI : D; ${body} endmodule\n`;
const CELLS = {
  flipFlop: scanCell('FF f (d, CK, Q);'),
  rising: scanCell('LAT master (d, ~CK, m); LAT slave (m, CK, Q);'),
  falling: scanCell('LAT master (d, CK, m); LAT slave (m, ~CK, Q);'),
  twoPhase: scanCell('LAT master (d, CK, m); LAT slave (m, CB, Q);'),
};
const LATCH_PAIR =
  liberty(`cell (SC) { ${['D', 'SI', 'SE', 'CK', 'CB'].map((pin) => `pin (${pin}) { direction : input; }`).join(' ')}
  latch (M, MN) { enable : "!CK"; data_in : "(D & !SE) | (SI & SE)"; } latch (S, SN) { enable : "CK"; data_in : "M"; }
  pin (Q) { direction : output; function : "S"; } }`);
const LENGTH = 6;

/** Chain `name` runs from `source` through cell 5 down to cell 0. */
const chainOf = (name, source, other) =>
  Array.from({ length: LENGTH }, (_, cell) => {
    const [own, q] = [`${name}${cell}`, (of, at) => `q${of}${at % LENGTH}`];
    return `AND2 a${own} (.A(${q(name, cell + 2)}), .B(${cell === 0 ? 'a' : q(other, cell + 3)}), .Y(n${own}));
    XOR2 x${own} (.A(n${own}), .B(${q(other, cell + 1)}), .Y(d${own}));
    SC r${own} (.D(d${own}), .SI(${cell === LENGTH - 1 ? source : q(name, cell + 1)}), .SE(se), .CK(ck), .CB(cb), .Q(q${own}));`;
  }).join('\n');
const top = (body) =>
  `module top (ck, cb, ek, clear, se, si, a, so); input ck, cb, ek, clear, se, si, a; output so;\n${body}\nendmodule\n`;
const PLAIN = top(`${chainOf('u', 'si', 'u')} assign so = qu0;`);

/** A shift register with feedback, cleared only in set-up, feeds two chains whose ends are XORed. */
const decompressed = (clock, hold) =>
  top(`${['s3 ^ si', 's0', 's1', 's2 ^ s3'].map((next, bit) => `FF l${bit} (.D(~clear & (${hold ? `se ? ${next} : s${bit}` : next})), .CK(${clock}), .Q(s${bit}));`).join('\n')}
  XOR2 p (.A(s1), .B(s3), .Y(mixed)); ${chainOf('u', 'mixed', 'v')} ${chainOf('v', 's2', 'u')} XOR2 c (.A(qu0), .B(qv0), .Y(so));`);

const ONE_VECTOR = 'V { si=#; so=#; ck=P; cb=P; ek=P; }';
const THREE_VECTORS = 'V { si=#; so=#; } V { so=X; ck=1; } V { ck=0; }';

function stilOf({ shift = ONE_VECTOR, captures = 1, patterns = 40 }) {
  const random = new Random(5);
  const bits = () => Array.from({ length: LENGTH }, () => random.below(2)).join('');
  const unload = `so=${'L'.repeat(LENGTH)};`;
  const capture = () => `V { se=0; a=${random.below(2)}; ck=P; cb=P; }`.repeat(captures);
  const rest = Array.from(
    { length: patterns },
    (_, at) => `"pattern ${at + 1}": Call scan { si=${bits()}; ${unload} } ${capture()}`,
  );
  return `STIL 1.0; Signals { ck In; cb In; ek In; clear In; se In; si In; a In; so Out; }
  Timing { WaveformTable t { Period '100ns'; Waveforms {
    'ck + cb + ek + clear + se + si + a' { 01 { '0ns' D/U; } } 'ck + ek' { P { '0ns' D; '50ns' U; '60ns' D; } }
    cb { P { '0ns' D; '70ns' U; '80ns' D; } } so { LHX { '0ns' X; '40ns' L/H/X; } } } } }
  Procedures { scan { W t; C { ck=0; cb=0; ek=0; so=X; } V { se=1; } Shift { ${shift} } } }
  Pattern p { W t; V { ck=P; cb=P; ek=P; clear=1; se=1; si=0; a=0; so=X; } C { clear=0; ek=0; }
  "pattern 0": Call scan { si=001100; } ${rest.join('\n')} Call scan { si=000000; ${unload} } }`;
}

/** The test, with the values that Icarus gives as its expected ones. */
function subjectOf(netlist, cells, options = {}) {
  const verilog = GATES + cells + netlist;
  const { library } = options;
  const { value: circuit } = build(GATES.replaceAll('#1 ', '') + (library ? '' : cells) + netlist, {
    top: 'top',
    library,
  });
  const read = readProgram(sourceFromText('p.stil', stilOf(options)), {
    openInclude: () => ({ failure: 'none' }),
  });
  const program = editableCopy(read.value);
  for (const { cycle, signal, level } of replayInIcarus({ verilog, top: 'top', program })) {
    const { streams, firstCycle } = program.steps[stepIndexAt(program, cycle)];
    streams.find((stream) => stream.signal === signal).characters[cycle - firstCycle] = { 0: 'L', 1: 'H' }[
      level
    ].charCodeAt(0);
  }
  const built = buildTestModel(circuit, program);
  const tests = [new SimulatedTest(program, built.value, 0)];
  const { check, problems } = verify(tests[0]);
  expect([...read.problems, ...built.problems, ...problems]).toEqual([]);
  expect(check).toMatchObject({ compared: LENGTH * program.patterns.length, mismatches: 0, unknowns: 0 });
  const subject = { circuit, tests };
  const diagnose = (pin, value) =>
    reportOn(
      subject,
      failuresInIcarus({ verilog, top: 'top', program, defects: [{ kind: 'stuck-at', pin, value }] }),
    );
  return { circuit, tests, model: built.value, diagnose };
}

const cellsOf = ({ circuit, model }) =>
  model.chains.map(({ cells }) =>
    Array.from(cells, (state) => instanceName(circuit, circuit.states.instance[state]).split('/')[0]).join(
      ' ',
    ),
  );
const CHAIN_U = 'ru0 ru1 ru2 ru3 ru4 ru5';

function expectFound({ circuit, diagnose }, pin) {
  const report = diagnose(pin, 1);
  expect(report).toMatchObject({ verdict: 'explained', unexplainedBits: 0, defects: [expect.anything()] });
  expect(netsOf(candidatesOf(report)[0]).map((net) => findNet(circuit, net))).toContain(
    findNet(circuit, pin),
  );
}

describe.skipIf(!hasIcarus).each([
  ['latches that capture as the clock rises', CELLS.rising, {}],
  ['latches that capture as the clock falls', CELLS.falling, {}],
  ['latches within a Liberty cell', CELLS.rising, { library: LATCH_PAIR }],
  ['latches on two clocks', CELLS.twoPhase, {}],
  ['a Shift of three vectors', CELLS.flipFlop, { shift: THREE_VECTORS }],
  ['latches and a Shift of three vectors', CELLS.rising, { shift: THREE_VECTORS }],
])('%s', (_, cells, options) => {
  test('the chain is traced, and defects in the logic and in the chain are found', () => {
    const subject = subjectOf(PLAIN, cells, options);
    expect(cellsOf(subject)).toEqual([CHAIN_U]);
    expectFound(subject, 'au2/Y');
    const broken = subject.diagnose('ru2/SI', 0);
    expect(broken.verdict).toBe('explained');
    expect(candidatesOf(broken)[0].sites).toContainEqual(expect.objectContaining({ chain: 'so', cell: 3 }));
  });

  test('the first of two pulses launches', () => {
    const { blocks } = subjectOf(PLAIN, cells, { ...options, captures: 2, patterns: 4 }).model;
    expect(blocks.at(-1)).toMatchObject({ launch: 'capture', capturePeriodNs: 100 });
  });
});

describe.skipIf(!hasIcarus).each([
  ['on a clock of its own', decompressed('ek', false), {}],
  ['that runs on through the captures', decompressed('ck', false), {}],
  ['that holds while the chains capture', decompressed('ck', true), {}],
  ['over several chunks of patterns', decompressed('ek', false), { patterns: 140 }],
  ['in a Shift of three vectors', decompressed('ck', true), { shift: THREE_VECTORS }],
])('a decompressor that is never reset, %s', (_, netlist, options) => {
  test('gives every expected value, and a defect behind it is found', () => {
    const subject = subjectOf(netlist, CELLS.flipFlop, options);
    expect(subject.model.carriedStates).toHaveLength(4);
    expect(cellsOf(subject)).toEqual([CHAIN_U, CHAIN_U.replaceAll('u', 'v')]);
    expectFound(subject, 'av4/Y');
    expect(() => protocolOf(subject)).toThrow('keeps its state from one pattern to the next');
  });

  test('a stuck bit in it is carried along, and found', () => {
    const report = subjectOf(netlist, CELLS.flipFlop, options).diagnose('l1/Q', 1);
    expect(report).toMatchObject({ verdict: 'explained', defects: [expect.anything()] });
    expect(netsOf(candidatesOf(report)[0])).toContain('s1');
  });
});

test('a signature register is not carried, since a defect would change it', () => {
  const netlist = top(`${chainOf('u', 'si', 'u')} FF sum (.D(~clear & (so ^ qu0 & primed)), .CK(ek), .Q(so));
    FF start (.D(~clear & (primed | ~se)), .CK(ck), .Q(primed));`);
  const { value: circuit } = build(GATES.replaceAll('#1 ', '') + CELLS.flipFlop + netlist, { top: 'top' });
  const { value: program } = readProgram(sourceFromText('p.stil', stilOf({})), {
    openInclude: () => ({ failure: 'none' }),
  });
  const { check } = verify(new SimulatedTest(program, buildTestModel(circuit, program).value, 0));
  expect(check.unknowns).toBeGreaterThan(0.9 * check.compared);
});
