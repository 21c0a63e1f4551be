import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/cli.ts';

const root = fileURLToPath(new URL('../..', import.meta.url));
const NOT_SOURCE = ['.git', '.cache', 'dist', 'node_modules'];
const QUIET = ['--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error'];

/** A user's shell has none of what `npm test` adds to the path, such as this checkout's tools. */
const env = { ...process.env, PATH: process.env.PATH.replace(/[^:;]*node_modules[^:;]*[:;]/g, '') };
const run = async (cwd, command, ...args) =>
  (await promisify(execFile)(command, args, { cwd, env })).stdout.trim();

function freshClone() {
  const copy = folderWith();
  for (const name of readdirSync(root).filter((entry) => !NOT_SOURCE.includes(entry)))
    cpSync(join(root, name), join(copy, name), { recursive: true });
  // The test run's own build has just compiled these, with the same script.
  cpSync(join(root, '.cache/kernels'), join(copy, '.cache/kernels'), { recursive: true });
  return copy;
}

async function expectWorkingCommand(command, installed) {
  expect(existsSync(join(installed, 'server'))).toBe(false);
  const example = join(installed, 'examples/datapath');
  const output = await run(
    example,
    command,
    'diagnose',
    '.',
    'logs/stuck-at.log',
    'logs/bridge.log',
    '--json',
  );
  const kinds = output.split('\n').map((line) => JSON.parse(line).defects[0].candidates[0].kind);
  expect(kinds).toEqual(['stuck-at', 'bridge']);
}

const PROGRAM = `import { type DieReport, FaultlineError, openProject } from 'faultline';
const project = await openProject('node_modules/faultline/examples/microscope');
const reports: DieReport[] = [];
for await (const report of project.diagnose('node_modules/faultline/examples/microscope/logs/bridge.log'))
  reports.push(report);
// @ts-expect-error The types know the verdicts.
if (reports[0].verdict === 'fine') throw new FaultlineError('Impossible.');
console.log((await project.check()).soundness, reports[0].defects[0].candidates[0].kind);
console.log(import.meta.resolve('faultline/report.schema.json'));
await project.close();
`;

describe('from a fresh clone', { timeout: 600_000 }, () => {
  test('npm pack gives the command, the library with its types and schema, and the notices', async () => {
    const clone = freshClone();
    const tarball = (await run(clone, 'npm', 'pack', ...QUIET)).split('\n').at(-1);
    const user = folderWith({ 'package.json': { private: true }, 'flow.mts': PROGRAM });
    await run(user, 'npm', 'install', ...QUIET, join(clone, tarball));
    const installed = join(user, 'node_modules/faultline');
    await expectWorkingCommand(join(user, 'node_modules/.bin/faultline'), installed);

    await run(user, join(root, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', 'flow.mts');
    const [result, schema] = (await run(user, process.execPath, 'flow.mjs')).split('\n');
    expect(result).toBe('sound bridge');
    expect(JSON.parse(readFileSync(new URL(schema), 'utf8')).definitions).toHaveProperty('DieReport');

    const notices = readFileSync(join(installed, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
    for (const name of [
      'elkjs',
      'highs',
      '@vscode/codicons',
      'vscode-languageclient',
      'd3-scale',
      'assemblyscript',
    ])
      expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
    expect(notices).toContain('Eclipse Public License');
    expect(notices).not.toMatch(/^vitest \d/m);
  });

  test('npm install -g git+URL gives the command', async () => {
    const clone = freshClone();
    const git = (...args) =>
      run(clone, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args);
    await git('init', '--quiet');
    await git('add', '--all');
    await git('add', '--force', '.cache/kernels');
    await git('commit', '--quiet', '--no-gpg-sign', '--message', 'Copy the source');
    const prefix = folderWith();
    await run(prefix, 'npm', 'install', '-g', '--prefix', prefix, ...QUIET, `git+${pathToFileURL(clone)}`);
    await expectWorkingCommand(join(prefix, 'bin/faultline'), join(prefix, 'lib/node_modules/faultline'));
  });
});
