import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { proposeProject } from '../../server/src/workspace/init/createProject.ts';
import { readSource } from '../../server/src/workspace/io/files.ts';
import { checkProject } from '../../server/src/workspace/project/checkProject.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { folderWith } from '../support/cli.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { transistorsOf } from './support.ts';

const LIBERTY = `library (one) { cell (AND2) {
  pin (A) { direction : input; } pin (B) { direction : input; } pin (Y) { direction : output; function : "A & B"; }
} }`;

const PLAIN = `.subckt AND2 A B Y VDD VSS
M1 n A VDD VDD pch w=1u l=0.1u
M2 n B VDD VDD pch w=1u l=0.1u
M3 n A mid VSS nch w=0.6u l=0.1u
M4 mid B VSS VSS nch w=0.6u l=0.1u
M5 Y n VDD VDD pch w=2u l=0.1u
M6 Y n VSS VSS nch w=1.2u l=0.1u
.ends
`;

function read(text, files = {}) {
  const open = (name) =>
    name in files ? sourceFromText(name, files[name]) : { failure: 'there is no such file' };
  const { cell, problems, library } = transistorsOf(
    sourceFromText('cells.lib', LIBERTY),
    sourceFromText('cells.sp', text),
    open,
  );
  const messages = [...problems, ...library.check()].map(({ line, message }) => `${line}: ${message}`);
  return { network: cell('AND2')?.network, messages };
}

const shapeOf = ({ transistors }) =>
  transistors.map(({ isP, drain, gate, source, size }) => [isP, drain, gate, source, size.toFixed(3)].join());

test('a subcircuit gives its transistors, with the rails first among the nodes', () => {
  const { network } = read(PLAIN);
  expect(network.nodeNames).toEqual(['VSS', 'VDD', 'A', 'B', 'Y', 'n', 'mid']);
  expect(network.transistors[2]).toMatchObject({
    name: 'M3',
    line: 4,
    isP: false,
    drain: 5,
    gate: 2,
    source: 6,
  });
  expect(network.transistors.map(({ size }) => Math.round(size))).toEqual([10, 10, 6, 6, 20, 12]);
});

test.each([
  [
    'in another case',
    PLAIN.replace(/^M[135].*|^\..*/gm, (line) => line.toUpperCase()).replace('AND2 A', 'and2 a'),
  ],
  [
    'continued past comments',
    PLAIN.replaceAll(' w=', ' $ note\n* more\n\n+ w = ').replace(' Y VDD', '\n  + Y VDD'),
  ],
  [
    'with X devices',
    PLAIN.replace(/^M/gm, 'XM').replaceAll('pch', 'fab__pfet_01v8').replaceAll('nch', 'nmos_rvt'),
  ],
  ['with a multiplier', PLAIN.replace('w=2u', 'w=500n m=4').replace('w=1.2u', 'w=1.2e-6 nf=2')],
  ['with fins', PLAIN.replace('w=1.2u', 'w=80n nfin=4 nf=2')],
  [
    'with parameters',
    `.param unit=0.1u\n${PLAIN.replace('VSS\n', 'VSS k=2\n').replace('w=2u', "w='k * (9+1)*unit'")}`,
  ],
  ['with global rails', PLAIN.replace(' VDD VSS\n', '\n').replaceAll('VDD', 'vdd!').replaceAll('VSS', '0')],
  ['with rails of any name', PLAIN.replaceAll('VDD', 'top').replaceAll('VSS', 'bottom')],
  ['with models of any name', PLAIN.replaceAll('pch', 'up').replaceAll('nch', 'down')],
  ['with misleading models', `.model nice pmos (level=1)\n${PLAIN.replaceAll('pch', 'nice')}`],
  ['with parasitics', PLAIN.replace('M6 Y', 'R1 Y:1 Y 12\nC1 n VSS 1f\nD1 VSS A diode\nM6 Y:1')],
  [
    'nested, as CDL',
    `${PLAIN.replace(/M5[\s\S]*(?=\.ends)/, '*.PININFO A:I B:I Y:O\nXI1 n Y VDD VSS / inv wp=1u m=2\n')}
.SUBCKT inv in out VDD VSS wp=9u\nMP out in VDD VDD pch W={wp} L=100n $X=1\nMN out in VSS VSS nch W=600n L=100n\n.ENDS inv`,
  ],
  ['included', '.include "rest.sp"\n.end'],
])('the same cell %s', (_, text) => {
  const { network, messages } = read(text, { 'rest.sp': PLAIN });
  expect(messages).toEqual(["1: The transistors of 1 cell type give the library's function."]);
  expect(shapeOf(network)).toEqual(shapeOf(read(PLAIN).network));
});

test.each([
  [PLAIN.replace('.ends', ''), '1: Subcircuit "AND2" has no .ends'],
  [`.ends\n${PLAIN}`, '1: This .ends has no .subckt'],
  [PLAIN.replace('w=2u', 'w=wide'), '6: No place inside AND2 can be named: w="wide" is not a size'],
  [
    `.param a=b b=a\n${PLAIN.replace('w=2u', 'w=a')}`,
    '7: No place inside AND2 can be named: w="a" is not a size',
  ],
  [PLAIN.replace(/M5.*/, 'M5 Y n'), '6: No place inside AND2 can be named: "M5" lacks its drain'],
  [PLAIN.replace(/M5.*/, 'X5 n Y VDD VSS inv'), 'no file of "spice" defines "inv"'],
  [PLAIN.replace(/M5.*/, 'X5 n Y VDD VSS nand'), 'no file of "spice" defines "nand"'],
  [PLAIN.replace(/M5.*/, 'X5 A B Y VDD VSS AND2'), '"AND2" holds itself'],
  [PLAIN.replace(' B Y', ' C Y'), 'its subcircuit has no pin "B"'],
  [PLAIN.replace('AND2', 'OR2'), 'no subcircuit for 1 cell type of the design'],
  [
    `.inc models.sp\n${PLAIN}`,
    '1: Cannot include "models.sp": there is no such file. Any cells in it are left out.',
  ],
  [PLAIN.replace('M3 n A mid', 'M3 n A VSS'), 'for A=1 B=0 they give 1 on Y, and the library gives 0'],
])('what is wrong with a file is named: %#', (text, message) =>
  expect(read(text).messages[0]).toContain(message),
);

test('init takes the file whose transistors work, and check confirms them', () => {
  const folder = folderWith({
    'chip.v': 'module chip (input a, b, output y);\n AND2 u (.A(a), .B(b), .Y(y));\nendmodule\n',
    'cells.lib': LIBERTY,
    'a_broken.cdl': PLAIN.replace('M6 Y n', 'M6 Y A'),
    'cells.spice': PLAIN,
    'other.sp': PLAIN.replace('AND2', 'OPAMP'),
  });
  const { text, leftOut } = proposeProject(folder);
  expect(JSON.parse(text).spice).toEqual(['cells.spice']);
  expect(leftOut.map(({ file }) => file)).toEqual([join(folder, 'a_broken.cdl')]);
  const files = Object.fromEntries(
    ['chip.v', 'cells.lib'].map((name) => [name, readFileSync(join(folder, name))]),
  );
  const messagesWith = (spice) =>
    checkProject(loadProject(folderWith({ ...files, 'cells.spice': spice, 'faultline.json': text })))
      .problems.map(({ message }) => message)
      .join('\n');
  expect(messagesWith(PLAIN)).toContain("1 cell type give the library's function");
  expect(messagesWith(LIBERTY)).toContain('This is a Liberty file, not a SPICE netlist');
});

describeShared('sky130', () => {
  test("every gate's and flip-flop's transistors give its Liberty function, but for two faulty netlists", () => {
    const [liberty, spice] = ['sky130hd_tt.lib.gz', 'sky130_hd.spice.gz'].map(
      (name) => readSource(sharedPath('corpus', 'sky130', name)).value,
    );
    const { circuit, library, problems } = transistorsOf(liberty, spice);
    const types = [...circuit.cells.entries()].filter(([, { kind }]) => /combinational|flip-flop/.test(kind));
    expect([problems, types.length]).toEqual([[], 379]);
    expect(types.filter(([index]) => !library.cell(index)).map(([, { name }]) => name)).toEqual([
      // Its output's pull-down ends at a_424_82#, which nothing joins to ground.
      'sky130_fd_sc_hd__lpflow_lsbuf_lh_isowell_4',
      // It lists the nodes of its inner cells in another order than those cells do.
      'sky130_fd_sc_hd__macro_sparecell',
    ]);
  });
});
