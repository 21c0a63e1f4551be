import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildCircuit } from '../../server/src/design/buildCircuit.ts';
import { findNet } from '../../server/src/design/lookup.ts';
import { InputError, ProblemList } from '../../server/src/formats/problems.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { parseStages } from '../../server/src/formats/stages.ts';
import { VcdReader } from '../../server/src/formats/vcd/reader.ts';
import { TraceReplay } from '../../server/src/functional/trace/replay.ts';
import { recordStages } from '../../server/src/workspace/functional/analyses.ts';
import { replayTrace } from '../../server/src/workspace/functional/traces.ts';
import { openInclude } from '../../server/src/workspace/io/files.ts';
import { folderWith } from '../support/cli.ts';
import { damaged } from '../support/damage.ts';
import { hasIcarus } from '../support/icarus.ts';

const GATES = `module counter (clk, up, q);
  input clk, up; output [1:0] q; reg [1:0] q; wire d0, d1, carry;
  xor (d0, q[0], up); and (carry, q[0], up); xor (d1, q[1], carry);
  always @(posedge clk) q[0] <= d0;
  always @(posedge clk) q[1] <= d1;
endmodule`;

const HEADER = `$timescale 100 ps $end $comment a $var in words $end
$scope module tb $end $var real 64 r speed $end
$scope module dut $end $var wire 1 ! clk $end $var wire 1 long_code up $end $var reg 2 $ q [1:0] $end
$upscope $end $upscope $end $enddefinitions $end
`;
const VALUES = `#0 $dumpvars 0! 1long_code b1 $ r0.5 r $end
#50 1! b10 $
#100 0!
#150 1! b11 $ 0long_code
#200 0!
#250 1!
`;

const circuitOf = (text) =>
  buildCircuit({ netlists: [sourceFromText('design.v', text)], libraries: [], openInclude }).value;
const counter = circuitOf(GATES);
const fileWith = (contents) => join(folderWith({ 'run.vcd': contents }), 'run.vcd');

async function valuesOf(circuit, file, names, options = {}, problems = new ProblemList()) {
  const values = [];
  const nodes = names.map((name) => circuit.nets.node[findNet(circuit, name)]);
  await replayTrace(
    circuit,
    file,
    options,
    (levels, { timeNs }) => values.push(`${timeNs}:${nodes.map((node) => levels[node]).join('')}`),
    problems,
  );
  return values;
}

const countsIn = (contents, ...rest) =>
  valuesOf(counter, fileWith(contents), ['q[1]', 'q[0]', 'carry'], ...rest);
const COUNTS = ['5:011', '15:100', '25:110'];

describe('reading', () => {
  test.each([
    ['plain', HEADER + VALUES],
    ['gzipped', gzipSync(HEADER + VALUES)],
    ['with a byte-order mark and CRLF', `\ufeff${(HEADER + VALUES).replaceAll('\n', '\r\n')}`],
    ['in UTF-16', Buffer.from(`\ufeff${HEADER}${VALUES}`, 'utf16le')],
    ['without a last newline', (HEADER + VALUES).trimEnd()],
    ['with a range joined to its name', HEADER.replace('q [1:0]', 'q[1:0]') + VALUES],
  ])('a trace %s gives the values before each edge, inner nets included', async (_, contents) => {
    expect(await countsIn(contents)).toEqual(COUNTS);
  });

  test('after $dumpoff the registers come from the trace again, and the gap is marked', async () => {
    const resumed =
      '#260 $dumpoff x! xlong_code bx $ $end #900 $dumpon 0! 1long_code b1 $ $end #950 1! b10 $ #1000 0! #1050 1!\n';
    const seen = [];
    const visit = (levels, { followsGap }) =>
      seen.push(`${followsGap} ${levels[counter.nets.node[findNet(counter, 'q[1]')]]}`);
    await replayTrace(counter, fileWith(HEADER + VALUES + resumed), {}, visit, new ProblemList());
    expect(seen).toEqual(['true 0', 'false 1', 'false 1', 'true 0', 'false 1']);
  });

  test('a vector value with a stray character is refused', async () => {
    await expect(countsIn(HEADER + VALUES.replace('b10', 'b1o'))).rejects.toThrow(
      'Cannot read the value "b1o"',
    );
  });

  test('the pieces may end anywhere', () => {
    const events = (size) => {
      const seen = [];
      const change = (code, bytes, from, to) => seen.push(`${code}=${Buffer.from(bytes.subarray(from, to))}`);
      const reader = new VcdReader('run.vcd', new ProblemList(), () => ({
        change,
        time: (ticks, line) => seen.push([ticks, line]),
      }));
      const bytes = Buffer.from(HEADER + VALUES);
      for (let at = 0; at < bytes.length; at += size) reader.push(bytes.subarray(at, at + size));
      return seen;
    };
    expect(events(1000).slice(0, 5)).toEqual([[0, 5], '1=0', '2=1', '3=1', [50, 6]]);
    for (const size of [1, 2, 7]) expect(events(size)).toEqual(events(1000));
  });

  test('a damaged trace is read, or refused with a line', () => {
    const read = (bytes) => {
      let replay: TraceReplay | undefined;
      const problems = new ProblemList();
      const reader = new VcdReader('run.vcd', problems, (header) => {
        replay = new TraceReplay(counter, header, {}, () => {}, problems);
        return replay;
      });
      try {
        reader.push(bytes);
        reader.end();
        return replay.finish().cycles > 0;
      } catch (error) {
        return error instanceof InputError && error.location.line > 0;
      }
    };
    fc.assert(fc.property(damaged(HEADER + VALUES), read), { seed: 1, numRuns: 300 });
  });

  test.each([
    [
      'another design',
      HEADER.replace(/clk|up |q /g, 'other$& ') + VALUES,
      1,
      /No scope of this trace has any port of counter/,
    ],
    [
      'other behaviour',
      HEADER + VALUES.replace('b11', 'b00'),
      10,
      /In cycle 2, at 25 ns, "q\[0\]" is 0 in the trace but 1 in the netlist/,
    ],
    ['a clock that stands still', HEADER + VALUES.replaceAll('1!', '0!'), 10, /clock "clk" never rises/],
    ['two runs', HEADER + VALUES + VALUES, 11, /Time goes back/],
    ['an undeclared code', `${HEADER}#0 1?\n`, 5, /No \$var declares the code "\?"/],
    ['half a header', HEADER.slice(0, 120), 3, /ends before \$enddefinitions/],
    ['a netlist', GATES, 1, /Expected a VCD declaration/],
    ['cut-off gzip data', gzipSync(HEADER + VALUES).subarray(0, 60), 1, /gzip data is cut off/],
  ])('a trace of %s is refused', async (_, contents, line, message) => {
    await expect(countsIn(contents)).rejects.toMatchObject({
      location: { line },
      message: expect.stringMatching(message),
    });
  });

  test('a missing input is named, and can be tied', async () => {
    const withoutUp = HEADER.replace(' up ', ' other ') + VALUES;
    const problems = new ProblemList();
    await expect(countsIn(withoutUp, {}, problems)).rejects.toThrow(/disagree/);
    expect(problems.list()[0].message).toMatch(/lacks the inputs "up"/);
    expect(await countsIn(withoutUp, { tie: ['up=1'] })).toEqual(['5:011', '15:100', '25:111']);
  });
});

describe('stages', () => {
  const stagesOf = (text) => parseStages(sourceFromText('stages.csv', text));
  const record = (row) =>
    recordStages(
      { circuit: counter, options: {}, problems: new ProblemList() },
      fileWith(HEADER + VALUES),
      stagesOf(`stage,start,end,result,checks\n${row}`),
      100,
    );

  test('a repeated stage fails when over half of its runs do', () => {
    const rows = ['a;0;5;FAIL', 'a;0;5;pass', 'b;1 us;2us;fail', 'b;1 us;2us;fail', 'b;1 us;2us;pass'];
    expect(stagesOf(['Board 7', 'Stage;Start;End;Result', ...rows].join('\r\n'))).toMatchObject([
      { name: 'a', hasFailed: false, end: { unit: 'cycle', value: 5 } },
      { name: 'b', hasFailed: true, start: { unit: 'ns', value: 1000 }, line: 5 },
    ]);
  });

  test('a stage may be given in time', async () => {
    expect((await record('a,10ns,30ns,fail,q')).activity.stages[0].cycles).toBe(2);
  });

  test.each([
    [
      'a,1,9,fail',
      /Stage "a" ends at cycle 9, after the trace has ended: .* holds cycles 0 to 2, from 5 ns to 25 ns/,
    ],
    ['a,1us,2us,fail', /starts at 1000 ns, after the trace has ended/],
    ['a,6ns,9ns,fail', /holds no rising edge/],
    ['a,2,1,fail', /not after its start/],
    ['a,0,1.000,fail', /Cannot read "1.000"/],
    ['a,0,1.2E+03,fail', /ends at cycle 1200/],
    ['a,0,soon,fail', /Cannot read "soon"/],
    ['a,0,2,maybe', /neither "pass" nor "fail"/],
    ['a,0,2,fail,qq', /checks "qq", but the design has no such port, net or bus. Did you mean "q"/],
  ])('%s is refused at its line', async (row, message) => {
    await expect(async () => record(row)).rejects.toMatchObject({
      location: { line: 2 },
      message: expect.stringMatching(message),
    });
  });
});

test.skipIf(!hasIcarus)(
  'the ports of an Icarus trace give its inner values, through a clock gate, a ripple clock and a reset',
  async () => {
    const design = `module chip (clk, reset, enable, d, y);
    input clk, reset, enable, d; output y; reg open, a, b, c; wire gated, na;
    always @(clk or enable) if (!clk) open <= enable;
    and (gated, clk, open); xor (na, a, d); xor (y, b, c);
    always @(posedge gated or posedge reset) if (reset) a <= 1'b0; else a <= na;
    always @(posedge a or posedge reset) if (reset) b <= 1'b1; else b <= ~b;
    always @(negedge clk) c <= a;
  endmodule`;
    const bench = `module tb; reg clk = 0, reset = 0, enable = 0, d = 0; wire y; integer seed = 1;
    chip dut (clk, reset, enable, d, y);
    always #5 clk = !clk;
    always @(posedge clk) begin $display("at %0d:%b%b%b", $time, dut.a, dut.b, dut.c); {enable, d} <= $random(seed); end
    initial begin $dumpfile("run.vcd"); $dumpvars(1, tb); #1 reset = 1; #11 reset = 0; #1990 $finish; end
  endmodule`;
    const cwd = folderWith({ 'all.v': `\`timescale 1ns/1ns\n${design}\n${bench}` });
    execFileSync('iverilog', ['-o', 'bench.vvp', 'all.v'], { cwd });
    const shown = execFileSync('vvp', ['-n', 'bench.vvp'], { cwd, encoding: 'utf8' }).match(/(?<=^at ).*/gm);
    expect(readFileSync(join(cwd, 'run.vcd'), 'utf8')).not.toContain('gated');
    const values = await valuesOf(circuitOf(design), join(cwd, 'run.vcd'), ['a', 'b', 'c']);
    expect(new Set(values.map((value) => value.slice(-3))).size).toBeGreaterThan(3);
    expect(values.slice(1)).toEqual(shown.slice(1));
  },
);
