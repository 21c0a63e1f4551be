import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { proposeProject } from '../../server/src/workspace/init/createProject.ts';
import { faultline, folderWith } from '../support/cli.ts';
import { AB_HIGH, copyOfExample, TINY } from './support.ts';

const settingsFor = (folder) => JSON.parse(proposeProject(folder).text);

test('files are recognised by content, and logs go to the patterns that they agree with', () => {
  const folder = copyOfExample('datapath');
  rmSync(join(folder, 'faultline.json'));
  renameSync(join(folder, 'datapath.v'), join(folder, 'final drop'));
  renameSync(join(folder, 'cells.lib'), join(folder, 'cells.txt'));
  expect(settingsFor(folder)).toEqual({
    netlist: ['final drop'],
    libraries: ['cells.txt'],
    sdf: 'datapath.sdf.gz',
    tests: [
      { patterns: 'at-speed.stil', logs: ['logs/at-speed/*.log'] },
      { patterns: 'stuck-at.stil', logs: ['logs/*.log'] },
    ],
  });
  rmSync(join(folder, 'cells.txt'));
  expect(settingsFor(folder).libraries).toEqual(['cells.v']);
  rmSync(join(folder, 'cells.v'));
  expect(proposeProject(folder)).toMatchObject({ missing: [], errors: [] });
  expect(settingsFor(folder).libraries).toEqual(['inferred-cells.lib']);
});

test('of several designs, the one that has patterns is taken, with its modules, and RTL is left alone', () => {
  const folder = folderWith({
    'another.v': 'module another (p, q); input p; output q; not g (q, p); endmodule',
    'rtl.v':
      'module tiny (a, b, c, y, z); input a, b, c; output y, z; reg y; always @* y = a & b | c; endmodule',
    'sub.v': 'module inverter (i, o); input i; output o; not g (o, i); endmodule',
    'tiny.v': TINY['tiny.v'].replace('not g3 (z, a)', 'inverter g3 (.i(a), .o(z))'),
    'tiny.stil': TINY['tiny.stil'],
    'die1.log': AB_HIGH,
    'atpg.log': 'Fault coverage 100%\n',
  });
  expect(settingsFor(folder)).toEqual({
    netlist: ['tiny.v', 'sub.v'],
    tests: [{ patterns: 'tiny.stil', logs: ['die1.log'] }],
  });
});

test('init writes a project that diagnoses, and never replaces one', () => {
  const folder = folderWith({
    'a.v.gz': gzipSync(TINY['tiny.v']),
    'a.stil': TINY['tiny.stil'],
    'logs/1.log.gz': gzipSync(AB_HIGH),
  });
  const file = join(folder, 'faultline.json');
  expect(faultline(['init', folder, '--dry-run']).stdout).toContain('"logs": ["logs/*.log.gz"]');
  expect(existsSync(file)).toBe(false);
  const { status, stdout } = faultline(['init'], { cwd: folder });
  expect([status, stdout]).toEqual([0, readFileSync(file, 'utf8')]);
  expect(JSON.parse(faultline(['diagnose', folder, '--json']).stdout).verdict).toBe('explained');
  expect(faultline(['init', folder])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('already exists'),
  });
});

test('init names what is missing', () => {
  const { status, stderr } = faultline(['init', folderWith({ 'die.log': AB_HIGH })]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/Found no netlist.*Found no pattern file/s);
});
