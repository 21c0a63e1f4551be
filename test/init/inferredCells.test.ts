import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { diagnoseInProject } from '../../server/src/workspace/dies/diagnose.ts';
import { readDies } from '../../server/src/workspace/dies/readDies.ts';
import { inferredCellsOf } from '../../server/src/workspace/project/inferredCells.ts';
import { faultline, folderWith } from '../support/cli.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { check, everyRow, init, messagesOf } from './support.ts';

const top = (body) => `module top (input a, b, c, output y, z); ${body} endmodule`;
const confirmations = ({ value }) =>
  Object.fromEntries(inferredCellsOf(value).map(({ type, isConfirmed }) => [type.name, isConfirmed]));

test.each([
  ['which pins an AOI21 ands', 'AOI21X1 g (.A(a), .B(b), .C(c), .Y(y));', (a, b, c) => !(a | (b & c))],
  ['that a multiplexer inverts', 'MUX2X1 g (.A(a), .B(b), .S(c), .Y(y));', (a, b, c) => !(c ? a : b)],
  ['against the name', 'AND3X1 g (.A(a), .B(b), .C(c), .Y(y));', (a, b, c) => !(a & b & c)],
  ['for a name that says nothing', 'CELL7 g (.A(a), .B(b), .C(c), .Y(y));', (a, b, c) => a ^ b ^ c],
])('the patterns choose %s', (name, gate, answer) => {
  const stil = everyRow('a b c', 'y z', (a, b, c) => [answer(a, b, c), a]);
  const result = init(folderWith({ 'top.v': top(`${gate} buf (z, a);`), 'test.stil': stil }));
  expect(result.value.checks).toMatchObject([{ compared: 16, mismatches: 0, unknowns: 0 }]);
  expect(Object.values(confirmations(result))).toEqual([true]);
  expect(result.library.againstName.length).toBe(name.includes('name') ? 1 : 0);
});

test('a macro becomes a black box, with a warning', () => {
  const netlist = top('PLL p (.REF(a), .DIV({b, c}), .LOCKED(z)); INVX1 g (.A(a), .Y(y));');
  const result = init(
    folderWith({ 'top.v': netlist, 'test.stil': everyRow('a b c', 'y z', (a) => [!a, undefined]) }),
  );
  expect(result.soundness).toBe('sound');
  expect(messagesOf(result)).toContainEqual(expect.stringMatching(/^warning: Cell "PLL" has no function/));
});

test('a cell that the patterns do not pin down is named by check, and by the diagnoses that rest on it', () => {
  const stuckAtOne = (pin, patterns) =>
    `scan_test\n${patterns.map((pattern) => `${pattern} ${pin} L H\n`).join('')}failure_file_end\n`;
  // The AND's two inputs are always equal, so it might as well be an OR.
  const folder = folderWith({
    'top.v': top('NAND2X1 g (.A(a), .B(b), .Y(y)); AND2X1 h (.A(c), .B(c), .Y(z));'),
    'test.stil': everyRow('a b c', 'y z', (a, b, c) => [!(a & b), c]),
    'y.log': stuckAtOne('y', [3, 7]),
    'z.log': stuckAtOne('z', [0, 1, 2, 3]),
  });
  const result = init(folder);
  expect(messagesOf(result)).toEqual([
    expect.stringMatching(/^info: The patterns confirm 1 of the 2 cells .*: NAND2X1\./),
    expect.stringMatching(/^warning: The patterns do not confirm 1 of the 2 cells .*: AND2X1\./),
  ]);
  const doubtsAbout = (log, { value } = result) =>
    messagesOf(diagnoseInProject(value, readDies(value, [join(folder, log)])[0]).report);
  expect(doubtsAbout('y.log')).toEqual([]);
  expect(doubtsAbout('z.log')).toEqual([
    expect.stringMatching(/^warning: This diagnosis rests on .*: AND2X1\./),
  ]);

  writeFileSync(result.library.file, result.library.text.replace('inferred : true;', ''));
  expect(doubtsAbout('z.log', check(folder))).toEqual([]);
});

test('patterns of another netlist do not bend the readings, and confirm nothing', () => {
  const result = init(
    folderWith({
      'top.v': top('NAND2X1 g (.A(a), .B(b), .Y(y)); NOR2X1 h (.A(b), .B(c), .Y(z));'),
      'test.stil': everyRow('a b c', 'y z', (a, b, c) => [(a & b) | c, a ^ b ^ c]),
    }),
  );
  expect(result.library.text).toMatch(/"!\(A & B\)".*"!\(A \| B\)"/s);
  expect([result.soundness, confirmations(result)]).toEqual(['unsound', { NAND2X1: false, NOR2X1: false }]);
});

test('init --infer adds only what the libraries lack, and replaces no file', () => {
  const folder = folderWith({
    'top.v': top('INVX1 g (.A(a), .Y(n)); NOR2X1 h (.A(n), .B(b), .Y(y)); OWN k (.A(c), .Y(z));'),
    'own.v': 'module OWN (input A, output Y); buf (Y, A); endmodule',
    'test.stil': everyRow('a b c', 'y z', (a, b, c) => [a & !b, c]),
    'inferred-cells.lib': 'corrected by the user',
    'faultline.json': { netlist: 'top.v', libraries: 'own.v', tests: [{ patterns: 'test.stil' }] },
  });
  expect(faultline(['init', '--infer', folder]).status).toBe(0);
  expect(readFileSync(join(folder, 'inferred-cells.lib'), 'utf8')).toBe('corrected by the user');
  expect(JSON.parse(faultline(['check', folder, '--json']).stdout)).toMatchObject({
    soundness: 'sound',
    inferred: [
      { cell: 'INVX1', confirmed: true },
      { cell: 'NOR2X1', confirmed: true },
    ],
  });
});

describeShared('with the libraries withheld, init and check succeed', () => {
  test.each([
    ['kyupi/s27.v', 'kyupi/s27.stil'],
    ['kyupi/b13.v', 'kyupi/b13_trans.stil'],
    ['polito/b06_scan.v', 'polito/b06_scan_patterns.stil', 'polito/b06_los_transition_delay.stil'],
    ['polito/b10_scan.v', 'polito/b10_saf_scan_patterns.stil', 'polito/b10_tdf_loc_scan_patterns.stil'],
    ['fan/s953.v.gz', 'fan/s953.stil.gz'],
    // Its one long chain would unroll past the kernel's memory under a rival with the scan enable inverted.
    ['fan/s38417.v.gz', 'fan/s38417.stil.gz'],
  ])('on %s', (...files) => {
    const folder = folderWith();
    for (const file of files) copyFileSync(sharedPath('corpus', file), join(folder, basename(file)));
    const { soundness, value } = init(folder);
    expect([soundness, value.checks.map(({ unknowns }) => unknowns)]).toEqual([
      'sound',
      files.slice(1).map(() => 0),
    ]);
  });
});
