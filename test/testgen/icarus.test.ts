import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { generate } from '../../server/src/testgen/generate.ts';
import { gradeBySimulation } from '../../server/src/testgen/grade.ts';
import { generateSequence } from '../../server/src/testgen/sequential/generateSequence.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { hasIcarus, replayInIcarus } from '../support/icarus.ts';
import { benchText, designOf, S27, withTest } from './support.ts';

const example = (path) => fileURLToPath(new URL(`../../examples/${path}`, import.meta.url));

/** Replays the patterns as they are read back from STIL, and returns how many expected values Icarus contradicts. */
function mismatches(design, generated, verilog, top) {
  const readings = replayInIcarus({
    verilog,
    top,
    program: withTest(design, generated).tests.at(-1).program,
  });
  expect(readings.length).toBeGreaterThan(20);
  return readings.filter(({ level, expected }) => level !== expected).length;
}

/** With `isScanned`, the assumed chain is built in, as the manual describes it. */
function verilogOf({ inputs, outputs, gates }, isScanned) {
  const stored = gates.filter(({ type }) => type === 'DFF');
  const chain = ['assumed_scan_in', ...stored.map(({ net }) => net)];
  const next = ({ from }, index) => (isScanned ? `assumed_scan_enable ? ${chain[index]} : ${from}` : from);
  return `module top (input ${inputs}, CK, assumed_scan_enable, assumed_scan_in, output ${outputs}, assumed_scan_out);
    reg ${chain.slice(1)};
    assign assumed_scan_out = ${chain.at(-1)};
    ${stored.map((gate, index) => `always @(posedge CK) ${gate.net} <= ${next(gate, index)};`).join('\n')}
    ${gates.flatMap(({ net, type, from }) => (type === 'DFF' ? [] : `${type.toLowerCase()} (${net}, ${from});`)).join('\n')}
  endmodule`;
}

const RAM_PORTS =
  'module ram (input ck, input we, input [1:0] wa, input [1:0] wd, input [1:0] ra, output [1:0] rd);';
const AROUND_RAM = `module top (input ck, input we, input a, input b, input c, input d, input e, input f, output y, output z);
  wire [1:0] wa, wd, rd;
  xor (wa[0], a, b); xor (wa[1], b, c); xor (wd[0], c, d); xor (wd[1], a, e);
  ram store (.ck(ck), .we(we), .wa(wa), .wd(wd), .ra({e, f}), .rd(rd));
  and (y, rd[0], rd[1]); xor (z, rd[0], rd[1]);
endmodule`;

describe.skipIf(!hasIcarus)('generated patterns replay in Icarus', () => {
  test.each([{}, { model: 'transition' }, { model: 'transition', launch: 'shift' }])(
    'under assumed full scan, %o',
    async (options) => {
      const design = designOf(benchText(S27));
      const { program } = await generate(design, 'x', { ...options, seconds: 0 });
      expect(mismatches(design, program, verilogOf(S27, true), 'top')).toBe(0);
      expect(
        mismatches(design, program, verilogOf(S27, true).replace('nand (', 'and ('), 'top'),
      ).toBeGreaterThan(0);
    },
  );

  test('as a sequence from an unknown state', async () => {
    const design = designOf(benchText(S27));
    expect(
      mismatches(design, (await generateSequence(design.circuit, 'x')).program, verilogOf(S27, false), 'top'),
    ).toBe(0);
  });

  test('through a memory, where only a write enable stuck at 0 is untestable', async () => {
    const memory = {
      cell: 'ram',
      clock: 'ck',
      writeEnable: 'we',
      writeAddress: 'wa',
      writeData: 'wd',
      readAddress: 'ra',
      readData: 'rd',
    };
    const design = designOf(`${RAM_PORTS} endmodule ${AROUND_RAM}`, 'top.v', {
      top: 'top',
      memories: [memory],
    });
    const { program, grade } = await generate(design, 'x', { seconds: 0 });
    expect(grade).toMatchObject({ detected: grade.faults - 1, redundant: 1, abortedFaults: 0 });
    expect(gradeBySimulation(withTest(design, program)).detected).toBe(grade.detected);
    const model = `${RAM_PORTS} reg [1:0] words [0:3]; always @(posedge ck) if (we) words[wa] <= wd; assign rd = words[ra]; endmodule`;
    expect(mismatches(design, program, `${model} ${AROUND_RAM}`, 'top')).toBe(0);
  });

  test("in a design's own protocol, through its decompressor and compactor", async () => {
    const loaded = loadProject(example('compressed')).value;
    const { program, grade } = await generate(loaded, 'x', { seconds: 0, conflicts: 50, detectOnly: true });
    expect(grade.classes).toBeGreaterThan(gradeBySimulation(loaded).classes);
    expect(gradeBySimulation(withTest(loaded, program)).classes).toBe(grade.classes);
    const verilog = `${readFileSync(example('compressed/cells.v'))}\n${gunzipSync(readFileSync(example('compressed/compressed.v.gz')))}`;
    expect(mismatches(loaded, program, verilog, loaded.circuit.scopes[0].module)).toBe(0);
  });
});
