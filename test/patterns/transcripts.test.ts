import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { parseDefect } from '../../server/src/defects/text.ts';
import { instanceName } from '../../server/src/design/lookup.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { logFormatOf } from '../../server/src/formats/logs/readLog.ts';
import { Random } from '../../server/src/formats/random.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { describeBit, expectedAt, nameBit } from '../../server/src/patterns/testerBits.ts';
import { cellViewOf } from '../../server/src/simulation/goodCircuit/cellView.ts';
import { asLogged } from '../../server/src/workspace/dies/cellLogs.ts';
import { readDies } from '../../server/src/workspace/dies/readDies.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { folderWith } from '../support/cli.ts';
import { damaged } from '../support/damage.ts';
import { candidatesOf, exampleFolder, netsOf } from '../support/subjects.ts';
import { load, PATTERNS } from './design.ts';
import { STIL } from './forms.ts';
import { MODUS_SERIAL } from './modusFiles.ts';

const loaded = load({ 'p.stil': STIL }, 'p.stil').value;
const dieOf = (text, project = loaded) => readDies(project, [sourceFromText('sim.log', text)])[0];
const messagesOf = (die) =>
  die.problems.map(({ line, severity, message }) => `${line} ${severity}: ${message}`);

function bitsOf({ results }) {
  const { program } = loaded.tests[0];
  return results[0].failures.map((bit) => `${nameBit(program, bit).pattern} ${describeBit(program, bit)}`);
}

/** Each log has the same two failures: y in pattern 2, and cell 1 of c1, which is r1, in pattern 4. */
const y = PATTERNS[2].yBefore;
const onPin = Number(PATTERNS[4].unloadPins[0][1]);
const BITS = ['2 y', '4 chain c1, cell 1'];
const TRANSCRIPTS = {
  'TetraMAX run_simulation': `run_simulation\n 12 rules failed\n Begin good simulation of 16 external patterns.
    2  y  (exp=${y}, got=${1 - y})\n  4  so1  1  (exp=${onPin}, got=${1 - onPin})
 Simulation completed: #patterns=16, #fail_pats=2(0), #failing_meas=2(0), CPU time=0.01\n 3 warnings`,
  'a STIL testbench': `XTB: Starting serial simulation of 16 patterns
>>>  Error during capture pattern 2\n>>>  \tAt T=1440, V=15, exp=${y}, got=${1 - y}, signal y
>>>  Error during scan pattern 5 (detected from parallel unload of pattern 4)
>>>  \tAt T=2740, V=28, exp=${onPin}, got=${1 - onPin}, chain c1, pin so1, scan cell 1
XTB: Simulation of 16 patterns completed with 2 mismatches (time: 8400, cycles: 84)`,
  'a Tessent testbench, which shows the value of the cell': `Loading work.top\n140ns: Simulated response 00${1 - y} pattern     2 cycle 5
140ns: Mismatch at pin   2 name     y, Simulated ${1 - y}, Expected ${y}
300ns: Simulated response for chain c1: 010 pattern 4 cycle 9\n300ns: Expected  response for chain c1: 000 pattern 4 cycle 9
300ns: Mismatch at chain c1 cell   1 name    bench.chip.r1.Q, Simulated ${onPin}, Expected ${1 - onPin}
Error between simulated and expected patterns`,
};

describe.each(Object.entries(TRANSCRIPTS))('a transcript of %s', (_, text) => {
  test.each([
    ['as printed', text],
    ["behind a simulator's marks", text.replaceAll(/^/gm, '# ')],
    ['in colour', text.replaceAll(/^.*$/gm, '\x1b[31m$&\x1b[0m')],
    ["after a compiler's long output", '-- Compiling module 7 of 9\n'.repeat(4000) + text],
  ])('%s gives its failures', (_style, log) => {
    const die = dieOf(log);
    expect([messagesOf(die), bitsOf(die), die.results[0].unrecorded]).toEqual([[], BITS, []]);
  });

  test('without its summary, nothing after the last mismatch has passed', () => {
    const die = dieOf(text.replace(/\n.*(completed|between simulated)[\s\S]*/, ''));
    expect(messagesOf(die)).toEqual([
      expect.stringContaining('warning: This simulation has no closing summary'),
    ]);
    expect(die.results[0].unrecorded.at(-1).endCycle).toBe(loaded.tests[0].program.cycles);
  });

  test('a mismatch that cannot be read is an error', () => {
    expect(messagesOf(dieOf(text.replace(/got=\d|Simulated \d,/, '?')))[0]).toContain(
      'error: Cannot read the mismatch',
    );
  });

  test('when damaged, it gives a message or only compared bits', () => {
    const property = fc.property(damaged(text), (bytes) => {
      const [{ results, problems }] = readDies(loaded, [{ path: 'sim.log', bytes }]);
      expect(results.length + problems.length).toBeGreaterThan(0);
      for (const bit of results.flatMap(({ failures }) => failures))
        expect(expectedAt(loaded.tests[0].program, bit)).toBeDefined();
    });
    fc.assert(property, { seed: 2, numRuns: 100 });
  });
});

test('patterns that a simulation did not run, and mismatches that it did not list, are unknown', () => {
  const text = TRANSCRIPTS['a STIL testbench'];
  expect(
    dieOf(text.replace('of 16 patterns completed', 'of 6 patterns completed')).results[0].unrecorded,
  ).toHaveLength(1);
  expect(messagesOf(dieOf(text.replace('with 2', 'with 9')))[0]).toContain(
    'counts 9 mismatching bits, but lists 2',
  );
  expect(messagesOf(dieOf(text.replaceAll(/^>>>.*/gm, '')))[0]).toContain('error: The simulation counts 2');
});

test.each([
  ['its shift cycle', 4, 999, '\n2840ns: Mismatch on chain: c1 at shift cycle:     1'],
  ["the tester's cycle", 4, 27, ''],
  [
    'both, under the pattern that is being loaded',
    5,
    27,
    '\n2840ns: Mismatch on chain: c1 at shift cycle: 1',
  ],
])('a serial Tessent testbench names a scan-out, and the cell follows from %s', (_, pattern, cycle, more) => {
  const die = dieOf(`2840ns: Simulated response 010 pattern ${pattern} cycle ${cycle}
    2840ns: Mismatch at pin 0 name so1, Simulated ${1 - onPin}, Expected ${onPin}${more}\n$finish at 8400`);
  expect([messagesOf(die), bitsOf(die)]).toEqual([[], [BITS[1]]]);
});

test("a testbench's source is no transcript", () => {
  expect(logFormatOf(sourceFromText('bench.v', MODUS_SERIAL['run.mainsim.v']))).toBeUndefined();
});

test("Encounter Test's wording is read, and each vector file goes to its test", () => {
  const modus = load(MODUS_SERIAL, 'run.1.verilog').value;
  const die = dieOf(
    `INFO (TVE-200): Simulating vector file: ../chain.data\nINFO (TVE-201): Simulation complete on vector file: x
    INFO (TVE-200): Simulating vector file: ../run.1.verilog
    WARNING (TVE-660): SO miscompare at pattern: 1.1.1.2.5.4 at Time: 12 ps
      Expected: ${onPin}   Simulated: ${1 - onPin}   During Scan Cycle #: 2   Scan Out = so1;   Observe Register = 1;
    INFO (TVE-201): Simulation complete on vector file: ../run.1.verilog`,
    modus,
  );
  expect(messagesOf(die)).toEqual([expect.stringContaining('info: The project has no test "../chain.data"')]);
  expect(nameBit(modus.tests[0].program, die.results[0].failures[0])).toMatchObject({ pattern: 4, cell: 1 });
});

test('odometers name the vectors of a design without scan, each up to the next', () => {
  const stil = `STIL 1.0; Signals { a In; b In; y Out; }
    Timing { WaveformTable t { Period '100ns'; Waveforms { 'a + b' { 01 { '0ns' D/U; } } y { LHX { '40ns' L/H/X; } } } } }
    Pattern p { W t; "1.1.1.2.1.1": V { a=1; b=1; y=H; } "1.1.1.2.2.1": V { a=0; y=X; } V { y=L; } }`;
  const netlist = 'module top (a, b, y); input a, b; output y; AND2 g (.A(a), .B(b), .Y(y)); endmodule';
  const die = dieOf(
    'Chip c pad y pattern 1.1.1.2.2.1 position -1 value 1',
    load({ stil }, 'stil', netlist).value,
  );
  expect([die.problems, die.results[0].failures]).toEqual([[], [{ cycle: 2, signal: 2, line: 1 }]]);
});

describe('a parallel log of internal chains', () => {
  test('tells apart two defects that fail alike behind the compactor', () => {
    const netlist = `module core (ck, se, si, o); input ck, se, si; output [1:0] o; wire n;
      SFF \\flip[0] (.D(n), .SI(si), .SE(se), .CK(ck), .Q(o[0]), .QN(n));
      SFF keep (.D(o[1]), .SI(si), .SE(se), .CK(ck), .Q(o[1]), .QN()); endmodule
    module top (ck, se, si, so); input ck, se, si; output so; wire [1:0] o;
      core u (.ck(ck), .se(se), .si(si), .o(o)); XOR2 c (.A(o[0]), .B(o[1]), .Y(so)); endmodule`;
    const stil = `STIL 1.0; Signals { ck In; se In; si In; so Out; } Timing { WaveformTable t { Period '100ns'; Waveforms {
      'se + si' { 01 { '0ns' D/U; } } ck { P { '0ns' D; '50ns' U; '60ns' D; } } so { HX { '40ns' H/X; } } } } }
      Procedures { scan { W t; Shift { V { se=1; si=#; so=#; ck=P; } } } }
      Pattern p { W t; Call scan { si=0; } V { se=0; ck=P; } Call scan { si=1; so=H; } V { se=0; } Call scan { so=H; } }`;
    const project = load({ stil }, 'stil', netlist).value;
    const blamed = (line) => {
      const die = dieOf(`scan_test\n${line}\nfailure_file_end`, project);
      expect([die.problems, die.results[0].failures]).toEqual([[], [{ cycle: 2, signal: 3, line: 2 }]]);
      return candidatesOf(diagnoseDie(...asLogged(project, die)).report).flatMap(netsOf);
    };
    const [flip, keep] = [blamed('0 inner1 0 L H // u.\\flip[0] .QN'), blamed('0 inner2 0 L H // u.keep.Q')];
    expect(flip).toContain('u/n');
    expect(keep).toContain('u/o[1]');
    expect(keep).not.toContain('u/n');
    expect(
      messagesOf(dieOf('scan_test\n0 inner2 0 H L // u.keep.Q\nfailure_file_end', project))[0],
    ).toContain('error: The patterns disagree');
  });

  test("gives the tester's own log when it is led through the masks and the compactor", () => {
    const project = loadProject(exampleFolder('compressed')).value;
    const { circuit, tests } = project;
    const { chains } = tests[0].model;
    const view = cellViewOf(circuit, tests[0]);
    const victim = instanceName(circuit, circuit.states.instance[chains[2].cells[5]]);
    const defects = [parseDefect(project, 0, `stuck-at-1:${victim}/D`, new Random(1))];
    const lines = predictFailures({ circuit, tests: [view] }, defects, 0).map((bit) => {
      const { pattern, chain, cell } = nameBit(view.program, bit);
      const state = chains.find(({ name }) => name === chain.name).cells[cell];
      const path = instanceName(circuit, circuit.states.instance[state]);
      return `${view.program.patterns[pattern].number} ${chain.name} ${cell} - - // top/${path}`;
    });
    const die = dieOf(`scan_test\n${lines.join('\n')}\nfailure_file_end`, project);
    expect([die.problems, lines.length > 3]).toEqual([[], true]);
    expect(die.results[0].failures).toMatchObject(predictFailures(project, defects, 0));
    const { report } = diagnoseDie(...asLogged(project, die));
    expect(report).toMatchObject({ verdict: 'explained', failingBits: lines.length });
  });
});

test.each([
  ['bzip2', '425a68393141592653590000'],
  ['xz', 'fd377a585a000004e6d6b446'],
])('a file packed with %s is named so, and gzip is read', (name, head) => {
  const log = TRANSCRIPTS['a STIL testbench'];
  const folder = folderWith({ packed: Buffer.from(head, 'hex'), zipped: gzipSync(log) });
  const [packed, zipped] = ['packed', 'zipped'].map((file) => readDies(loaded, [`${folder}/${file}`])[0]);
  expect([packed.problems[0].message, bitsOf(zipped)]).toEqual([
    expect.stringContaining(`compressed with ${name}. Unpack it`),
    BITS,
  ]);
});
