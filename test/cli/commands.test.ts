import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { faultline, folderWith } from '../support/cli.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { exampleFolder } from '../support/subjects.ts';

const example = exampleFolder('datapath');
const lines = (stdout) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

function editedExample(file, edit) {
  const folder = folderWith();
  cpSync(example, folder, { recursive: true });
  const text = readFileSync(join(folder, file), 'utf8');
  expect(edit(text)).not.toBe(text);
  writeFileSync(join(folder, file), edit(text));
  return folder;
}

describe('check', () => {
  const settings = JSON.parse(readFileSync(join(example, 'faultline.json'), 'utf8'));
  const [netlist, library] = [settings.netlist, settings.libraries].map((paths) => [paths].flat()[0]);
  const firstProblem = (folder) => {
    const { status, stdout, stderr } = faultline(['check', folder, '--json']);
    expect([status, stderr]).toEqual([1, '']);
    return JSON.parse(stdout).problems[0];
  };

  test('a sound project exits 0, and a wrong call 2', () => {
    const { status, stdout } = faultline(['check', example, '--json']);
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ tests: [{ mismatches: 0 }, { mismatches: 0 }], problems: [] });
    expect(
      [['check'], ['check', example, '--jsno'], ['chekc']].map((args) => faultline(args).status),
    ).toEqual([2, 2, 2]);
  });

  test('a missing file is named at its line in the project file', () => {
    const folder = folderWith({
      'faultline.json': '{\n  // A comment.\n  "netlist": "gone.v",\n  "librarys": []\n}',
    });
    const { status, stderr } = faultline(['check', folder]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/faultline.json:4: warning: .*Did you mean "libraries"/);
    expect(stderr).toMatch(/faultline.json:3: error: There is no file "gone.v"/);
  });

  test('an unknown cell and a syntax error are named at their lines', () => {
    const line =
      readFileSync(join(example, netlist), 'utf8')
        .split('\n')
        .findIndex((text) => /^\s*NAND2 /.test(text)) + 1;
    const unknown = firstProblem(
      editedExample(netlist, (text) => text.replace(/^(\s*)NAND2 /m, '$1NAND22 ')),
    );
    expect(unknown).toMatchObject({
      line,
      severity: 'error',
      message: expect.stringContaining('Did you mean "NAND2"'),
    });
    expect(
      firstProblem(editedExample(netlist, (text) => text.replace(/^(\s*NAND2 \S+) \(/m, '$1 (('))),
    ).toMatchObject({ line, message: expect.stringContaining('Expected') });
  });

  test('an altered function in the library is named first', () => {
    const folder = editedExample(library, (text) =>
      text.replace(/(cell\s*\("?XNOR2"?\)[\s\S]*?function\s*:\s*)"[^"]*"/, '$1"A & B"'),
    );
    expect(firstProblem(folder)).toMatchObject({
      file: join(folder, library),
      message: expect.stringContaining('cell XNOR2'),
    });
  });
});

describeShared('check on b14', () => {
  const original = () => readFileSync(sharedPath('corpus/libraries/saed32.lib'), 'utf8');
  test.each([
    ['NOR2X0_RVT', '"!(A1 & A2)"'],
    ['INVX0_RVT', '"A"'],
  ])('names %s when its function is altered', (cell, altered) => {
    const library = original().replace(
      new RegExp(`(cell \\(${cell}\\)[\\s\\S]*?function : )"[^"]*"`),
      `$1${altered}`,
    );
    const tests = [{ patterns: sharedPath('corpus/kyupy/b14.stuck.stil.gz') }];
    const folder = folderWith({
      'cells.lib': library,
      'faultline.json': { netlist: sharedPath('corpus/kyupy/b14.v.gz'), libraries: 'cells.lib', tests },
    });
    expect(JSON.parse(faultline(['check', folder, '--json']).stdout).problems[0].message).toContain(
      `cell ${cell} `,
    );
  });
});

describe('inject and diagnose', () => {
  test('a bad log is reported at its line, and the others are still diagnosed, in order', () => {
    const good = faultline(['inject', example, 'stuck-at-0:alu/adder/sum3_n1']).stdout;
    const folder = folderWith({ 'good.log': good, 'bad.log': good.replace(/^(\d+) chain\d/m, '$1 chian9') });
    const { status, stdout, stderr } = faultline(
      ['diagnose', example, 'bad.log', 'gone.log', 'good.log', '--json'],
      { cwd: folder },
    );
    const badLine = good.split('\n').findIndex((line) => /^\d+ chain\d/.test(line)) + 1;
    expect(status).toBe(1);
    expect(lines(stdout).map(({ log, verdict }) => [log, verdict])).toEqual([
      ['bad.log', 'not-diagnosed'],
      ['gone.log', 'not-diagnosed'],
      ['good.log', 'explained'],
    ]);
    expect(lines(stdout)[2].defects[0].candidates[0].sites).toContainEqual(
      expect.objectContaining({ net: 'alu/adder/sum3_n1' }),
    );
    expect(stderr).toContain(`bad.log:${badLine}: error:`);
    expect(stderr).not.toMatch(/\n\s+at /);
  });

  test('the table gives a file and line for each suspect', () => {
    const { stdout, stderr } = faultline(['diagnose', '.', 'logs/stuck-at.log'], { cwd: example });
    const [, line] = /alu\/adder\/sum3_n1 +stuck-at-0 .* datapath\.v:(\d+)/.exec(stdout);
    expect(readFileSync(join(example, 'datapath.v'), 'utf8').split('\n')[line - 1]).toContain('u_sum3_n1');
    expect(stderr).toBe('');
  });

  test('a seed repeats its defects, and what is printed injects the same again', () => {
    const run = (...args) => faultline(['inject', example, ...args]);
    const first = run('random:bridge', 'random:cell', '--seed', '7');
    expect(run('random:bridge', 'random:cell', '--seed', '8').stdout).not.toBe(first.stdout);
    expect(run(...first.stderr.match(/(?<=Injected ).*/g)).stdout).toBe(first.stdout);
  });

  test('a defect that names nothing is a wrong call, and no input is overwritten', () => {
    expect(faultline(['inject', example, 'stuck-at-0:nowhere'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no net or connected pin "nowhere"'),
    });
    const copy = editedExample('faultline.json', (text) => `${text}\n`);
    expect(faultline(['inject', copy, 'random', '--out', join(copy, 'datapath.v')]).stderr).toContain(
      'is one of the inputs',
    );
  });
});

test('masks writes patterns that pass check', () => {
  const folder = folderWith();
  cpSync(exampleFolder('compressed'), folder, { recursive: true });
  expect(faultline(['masks', '.', '--out', 'balanced.stil'], { cwd: folder })).toMatchObject({
    status: 0,
    stderr: '',
  });
  const settings = JSON.parse(readFileSync(join(folder, 'faultline.json'), 'utf8'));
  writeFileSync(
    join(folder, 'faultline.json'),
    JSON.stringify({ ...settings, tests: [{ patterns: 'balanced.stil' }] }),
  );
  expect(JSON.parse(faultline(['check', folder, '--json']).stdout)).toMatchObject({
    tests: [{ mismatches: 0 }],
    problems: [],
  });
});
