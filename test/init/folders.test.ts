import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/cli.ts';
import { everyRow, init } from './support.ts';

const TOP = 'module top (a, b, y); input a, b; output y; GATE g (.A(a), .B(b), .Y(y)); endmodule';
const STIL = everyRow('a b', 'y', (a, b) => !(a & b));
const MODEL = '`celldefine\nmodule GATE (input A, B, output Y); nand (Y, A, B); endmodule\n`endcelldefine';
const libertyOf = (formula) =>
  `library (l) { cell (GATE) { pin (A, B) { direction : input; } pin (Y) { direction : output; function : "${formula}"; } } }`;
const BASE = { 'top.v': TOP, 'test.stil': STIL };
const TESTS = [{ patterns: 'test.stil' }];

function expectProject(files, settings) {
  const result = init(folderWith(files));
  expect([result.settings, result.soundness]).toEqual([{ tests: TESTS, ...settings }, 'sound']);
  return result.leftOut;
}

test('a Tessent library is a library, and a part of a pattern file is no test', () => {
  const [head, body] = STIL.split(/(?=Pattern main)/);
  const files = {
    ...BASE,
    'cells.atpg': 'model GATE (A, B, Y) (\ninput (A, B) ( )\noutput (Y) ( primitive = _nand (A, B, Y); ) )',
    'test.stil': `${head}Include "test.stil.pat";`,
    'test.stil.pat': `STIL 1.0;\n${body}`,
  };
  expect(expectProject(files, { netlist: ['top.v'], libraries: ['cells.atpg'] })).toEqual({});
});

test('a netlist may hold its own cells, primitives and testbench', () => {
  const netlist = `primitive both (y, a, b); output y; input a, b; table 1 1 : 1; 0 ? : 0; ? 0 : 0; endtable endprimitive
    module GATE (input A, B, output Y); both (n, A, B); not (Y, n); specify (A => Y) = 1; endspecify endmodule
    ${TOP} module bench; top t (a, b, y); initial $display(y); endmodule`;
  expectProject({ ...BASE, 'top.v': netlist }, { netlist: ['top.v'], top: 'top' });
});

test('the hierarchy is followed by position, through includes and across folders, and a testbench is named', () => {
  const files = {
    'test.stil': STIL,
    'gate/top.v': '`include "wrap.v"\nmodule top (input a, b, output y); wrap w (a, b, y); endmodule',
    'gate/wrap.v': 'module wrap (input a, b, output y); core\nc\n(y, a, b); endmodule',
    'blocks/deep/core.v': 'module core (output y, input a, b); GATE g (a, b, y); endmodule',
    'cells/gate.v': MODEL.replace('nand', '`KIND'),
    'cells/macros.vh': '`define KIND nand',
    'sim/bench.v': '`include "../gate/top.v"\nmodule bench; top t (a, b, y); initial $finish; endmodule',
  };
  const settings = {
    netlist: ['gate/top.v', 'blocks/deep/core.v'],
    libraries: ['cells/macros.vh', 'cells/gate.v'],
  };
  expect(expectProject(files, settings)).toEqual({ 'sim/bench.v': 'It is a testbench.' });
});

test('of two netlists with the same ports, and of two libraries, those that verify are taken', () => {
  const files = {
    ...BASE,
    'a.lib': libertyOf('A ^ B'),
    'b.lib': libertyOf('!(A B)'),
    'test.v': 'module top (input a, b, output y); and (y, a, b); endmodule',
  };
  expect(expectProject(files, { netlist: ['top.v'], libraries: ['b.lib'] })).toEqual({
    'a.lib': expect.stringContaining('cell library'),
    'test.v': expect.stringContaining('another netlist of the same design'),
  });
});

test('patterns that do not verify are left out with the reason, if others do', () => {
  const files = { ...BASE, 'cells.v': MODEL, 'old.stil': everyRow('a b', 'y', (a, b) => a | b) };
  expect(expectProject(files, { netlist: ['top.v'], libraries: ['cells.v'] })).toEqual({
    'old.stil': expect.stringContaining('contradicts 2 of 4'),
  });
});

test('a behavioural macro in the netlist becomes a black box', () => {
  const ram = 'module ram (input a, output q); reg m [0:1]; assign q = m[a]; endmodule';
  const netlist = `${ram} ${TOP.replace('endmodule', 'ram r (a, spare); endmodule')}`;
  const leftOut = expectProject(
    { ...BASE, 'top.v': netlist, 'cells.v': MODEL },
    { netlist: ['top.v'], libraries: ['cells.v'], blackBoxes: ['ram'] },
  );
  expect(leftOut['top.v']).toMatch(/ram cannot be read.*memory array/);
});

test('links are followed, each file once, and loops end', () => {
  const log = 'scan_test\n3 y L H\nfailure_file_end\n';
  const outside = folderWith({ 'cells.v': MODEL });
  const folder = folderWith({ 'run/top.v': TOP, 'run/test.stil': STIL, 'run/die.log': log });
  symlinkSync('run', join(folder, 'latest'));
  symlinkSync('..', join(folder, 'run/up'));
  symlinkSync('die.log', join(folder, 'run/again.log'));
  symlinkSync('nowhere', join(folder, 'broken'));
  symlinkSync(outside, join(folder, 'pdk'));
  expect(init(folder).settings).toEqual({
    netlist: ['run/top.v'],
    libraries: ['pdk/cells.v'],
    tests: [{ patterns: 'run/test.stil', logs: ['run/die.log'] }],
  });
});

test('vectors are not taken for a fail log', () => {
  const vectors = '900 1.1.1.2.1.1\n200 X00\n202 H\n400\n900 1.1.1.2.2.1\n200 X01\n202 H\n400\n';
  const files = { ...BASE, 'cells.v': MODEL, 'run.1.verilog': vectors };
  expectProject(files, { netlist: ['top.v'], libraries: ['cells.v'] });
});

test('what cannot be used is named, with the next step, and the project still fits its schema', () => {
  const { leftOut, missing, settings } = init(
    folderWith({
      'top.vhd': 'library ieee;\nuse ieee.std_logic_1164.all;\nentity top is end;',
      'vectors.json': '{ "inputs": [] }',
      'drop.zip': 'PK',
      'test.stil': '',
    }),
  );
  expect([missing, settings]).toEqual([['netlist', 'pattern file'], { netlist: [], tests: [] }]);
  expect(leftOut).toEqual({
    'top.vhd': expect.stringMatching(/VHDL.*netlist as Verilog/),
    'vectors.json': expect.stringMatching(/JSON.*STIL/),
    'test.stil': expect.stringContaining('empty or damaged'),
    'drop.zip': expect.stringContaining('Unpack it'),
  });
});
