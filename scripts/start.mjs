/** `npm start`: from a fresh clone to a diagnosed die. With arguments, it runs the command with those instead. */
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { installAndBuild, isOnPath, root, run, succeeds } from './setup.mjs';

const EXAMPLE = 'examples/datapath';
const PROJECT = `${EXAMPLE}/faultline.json`;
const LOGS = ['stuck-at', 'bridge', 'three-defects'].map((name) => `${EXAMPLE}/logs/${name}.log`);

function showExample() {
  for (const args of [
    ['check', PROJECT],
    ['diagnose', PROJECT, ...LOGS],
  ]) {
    console.error(`\n$ node dist/cli.js ${args.join(' ')}`);
    run('node', ['dist/cli.js', ...args]);
  }
  const others = readdirSync(join(root, EXAMPLE, 'logs'), { recursive: true }).filter((name) =>
    name.endsWith('.log'),
  );
  console.error(
    `\nTo diagnose all ${others.length} dies of the example: node dist/cli.js diagnose ${PROJECT}`,
  );
}

function openEditor() {
  const args = [`--extensionDevelopmentPath=${root}`, join(root, EXAMPLE), join(root, LOGS[0])];
  if (isOnPath('code') && succeeds('code', args)) console.error('The example is opening in VS Code.');
  else
    console.error('To see it in VS Code, put `code` on the path and start again, or use `npm run editor`.');
}

installAndBuild();
const args = process.argv.slice(2);
if (args.length > 0) {
  const options = { cwd: process.env.INIT_CWD, stdio: 'inherit' };
  process.exitCode = spawnSync(process.execPath, [join(root, 'dist/cli.js'), ...args], options).status ?? 1;
} else {
  showExample();
  openEditor();
}
