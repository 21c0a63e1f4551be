import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { folderWith } from '../support/cli.ts';

const root = fileURLToPath(new URL('../..', import.meta.url));
const NOT_SOURCE = ['.git', '.cache', 'dist', 'node_modules'];
const QUIET = ['--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error'];

const run = async (cwd, command, ...args) =>
  (await promisify(execFile)(command, args, { cwd })).stdout.trim();

/** Packing rebuilds dist/, which other tests are using, so it is done in a copy. */
function copyOfSource() {
  const copy = folderWith();
  for (const name of readdirSync(root).filter((entry) => !NOT_SOURCE.includes(entry)))
    cpSync(join(root, name), join(copy, name), { recursive: true });
  return copy;
}

async function expectWorkingInstall(from) {
  const user = folderWith({ 'package.json': { private: true } });
  await run(user, 'npm', 'install', ...QUIET, from);
  expect(existsSync(join(user, 'node_modules/faultline/server'))).toBe(false);
  const example = 'node_modules/faultline/examples/datapath';
  const logs = ['stuck-at', 'bridge'].map((name) => `${example}/logs/${name}.log`);
  const command = join(user, 'node_modules/.bin/faultline');
  const output = await run(user, command, 'diagnose', `${example}/faultline.json`, ...logs, '--json');
  const reports = output.split('\n');
  expect(reports.map((line) => JSON.parse(line).defects[0].candidates[0].kind)).toEqual([
    'stuck-at',
    'bridge',
  ]);
}

test('the command works when installed from npm pack', async () => {
  const copy = copyOfSource();
  symlinkSync(realpathSync(join(root, 'node_modules')), join(copy, 'node_modules'));
  cpSync(join(root, '.cache/kernels'), join(copy, '.cache/kernels'), { recursive: true });
  const tarball = (await run(copy, 'npm', 'pack', '--loglevel=error')).split('\n').at(-1);
  await expectWorkingInstall(join(copy, tarball));
});

test('the command works when installed from a git URL', { timeout: 600_000 }, async () => {
  const copy = copyOfSource();
  const git = (...args) =>
    run(copy, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args);
  await git('init', '--quiet');
  await git('add', '--all');
  await git('commit', '--quiet', '--no-gpg-sign', '--message', 'Copy the source');
  await expectWorkingInstall(`git+${pathToFileURL(copy)}`);
});
