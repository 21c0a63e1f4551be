import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildTestModel } from '../../server/src/patterns/buildModel.ts';
import { editProject } from '../../server/src/workspace/project/project.ts';
import { faultline, folderWith } from '../support/cli.ts';
import { check, everyRow, messagesOf } from './support.ts';

const top = (body) => `module top (input a, b, output y);\n${body}\nendmodule`;
const AND = everyRow('a b', 'y', (a, b) => a & b);
const projectOf = (body, { stil = AND, ...settings } = {}) =>
  folderWith({
    'top.v': top(body),
    'test.stil': stil,
    'cells.v':
      'module NOR2 (input I, J, output O); nor (O, I, J); endmodule module PLL (input A, output Y); endmodule',
    'faultline.json': {
      netlist: 'top.v',
      libraries: 'cells.v',
      tests: [{ patterns: 'test.stil' }],
      ...settings,
    },
  });

test('nothing compared is never sound', () => {
  const blind = check(projectOf('and (y, a, b);', { stil: everyRow('a b', 'y', () => undefined) }));
  expect([blind.soundness, messagesOf(blind)]).toEqual([
    'unsound',
    [expect.stringContaining('nothing was compared')],
  ]);
  const untested = check(projectOf('and (y, a, b);', { tests: [] }));
  expect([untested.soundness, messagesOf(untested)]).toEqual([
    'unproved',
    [expect.stringMatching(/^warning: No pattern file is named.*STIL/)],
  ]);
  expect(messagesOf(check(projectOf('and (y, a, b);', { tests: [{ patterns: '' }] })))).toEqual([
    expect.stringMatching(/^error: No pattern file is named.*STIL/),
  ]);
});

test.each([
  [
    'assign p = q, q = p; and (y, a, p);',
    /1 net is read but never driven.*"[pq]"/,
    /from net "[pq]", which nothing drives/,
  ],
  ['buf (n, a); buf (n, b); and (y, n, a);', /1 net is driven from more than one place.*"n"/, /from net "n"/],
  ['NOR2 g (.I(a), .J(), .O(y));', /1 input pin is left open.*"g\/J"/, /from net "y"/],
  [
    'PLL p (a, n); and (y, n, b);',
    /Cell "PLL" has no function/,
    /from net "n", an output of the black box "p"/,
  ],
])('the cause of X is named in %s', (body, fault, source) => {
  expect(messagesOf(check(projectOf(body)))).toEqual(
    expect.arrayContaining([expect.stringMatching(fault), expect.stringMatching(source)]),
  );
});

test('a wrong library is one error, on "libraries"', () => {
  const folder = projectOf('INV f (.A(a), .Y(n)); NOR2 g (.A(n), .B(m), .Y(y)); INV h (.A(b), .Y(m));');
  expect(check(folder).problems).toEqual([
    {
      file: join(folder, 'faultline.json'),
      line: 3,
      severity: 'error',
      message: expect.stringContaining('do not fit 2 cell types of the netlist: INV, NOR2'),
      remedy: { kind: 'pick-file', role: 'libraries' },
    },
  ]);
});

test('a changed gate is traced; masking it lets the user go on, and every report says so', () => {
  // The patterns are for a netlist in which all three gates are NANDs.
  const folder = folderWith({
    'top.v': `module top (input a, b, c, d, output y, z);
      nand f (m, a, b);
      nor g (n, c, d);
      xor h (y, m, n);
      nand k (z, a, d); endmodule`,
    'test.stil': everyRow('a b c d', 'y z', (a, b, c, d) => [(a & b) ^ (c & d), !(a & d)]),
    'die.log': 'scan_test\n9 z L H\n11 z L H\n13 z L H\n15 z L H\nfailure_file_end\n',
    'faultline.json': { netlist: 'top.v', tests: [{ patterns: 'test.stil' }] },
  });
  const { problems, soundness } = check(folder);
  expect(soundness).toBe('unsound');
  expect(problems.find(({ message }) => message.includes('best explained'))).toMatchObject({
    file: join(folder, 'top.v'),
    line: 3,
  });

  for (const { remedy } of problems.filter(({ severity }) => severity === 'error'))
    editProject(join(folder, 'faultline.json'), ['tests', remedy.test, remedy.key], remedy.value);
  const log = join(folder, 'die.log');
  const { status, stdout } = faultline(['diagnose', folder, log, '--json']);
  expect([status, messagesOf(JSON.parse(stdout))]).toEqual([
    0,
    expect.arrayContaining([expect.stringContaining('"maskMismatches" sets them aside')]),
  ]);
  expect(JSON.parse(stdout).madeBy.maskedValues).toBe(8);
  expect(faultline(['report', folder, log, '--format', 'csv']).stdout).toContain('maskMismatches');
});

test('masking every bit leaves nothing to compare', () => {
  const tests = [{ patterns: 'test.stil', maskMismatches: true }];
  expect(check(projectOf('nand (y, a, b);', { tests })).soundness).toBe('unsound');
});

test('a test that unrolls past its limit is an error, not a crash', () => {
  const gates = Array.from({ length: 2000 }, (_, at) => `xor (n${at + 1}, n${at}, b);`).join(' ');
  const { circuit, tests } = check(projectOf(`buf (n0, a); ${gates} and (y, n2000, b);`)).value;
  expect(messagesOf(buildTestModel(circuit, tests[0].program, { maxNodes: 1000 }))).toEqual([
    expect.stringMatching(/^error: This test is too large to simulate/),
  ]);
});
