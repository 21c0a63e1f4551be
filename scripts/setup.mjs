/** What `npm start`, `npm test` and packing share. It runs before any package is installed, so it imports only Node. */
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
const isWindows = process.platform === 'win32';
const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));

export function stop(message) {
  console.error(message);
  process.exit(1);
}

/** Runs a command in the checkout, showing its output, and returns whether it succeeded. */
export function succeeds(command, args) {
  // Windows starts npm and code through its shell.
  const words = isWindows ? args.map((word) => `"${word}"`) : args;
  const options = { cwd: root, stdio: 'inherit', shell: isWindows };
  return spawnSync(command, words, options).status === 0;
}

export function run(command, args) {
  if (!succeeds(command, args)) stop(`"${[command, ...args].join(' ')}" failed.`);
}

export function isOnPath(command) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/sbin'];
  const names = isWindows ? [`${command}.cmd`, `${command}.exe`] : [command];
  return folders.some((folder) => names.some((name) => existsSync(join(folder, name))));
}

function hasLockedPackages() {
  const { packages } = readJson('package-lock.json');
  return Object.keys(readJson('package.json').devDependencies).every((name) => {
    const folder = `node_modules/${name}`;
    const isInstalled = existsSync(join(root, folder, 'package.json'));
    return isInstalled && readJson(folder, 'package.json').version === packages[folder]?.version;
  });
}

export function installAndBuild() {
  if (Number.parseInt(process.versions.node, 10) < 20) {
    stop(`Faultline needs Node 20 or later, and this is Node ${process.versions.node}.`);
  }
  if (!hasLockedPackages()) {
    // npm would empty the folder behind the link, which is not this checkout's.
    if (lstatSync(join(root, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) {
      stop(
        'node_modules links to packages that differ from package-lock.json. Update them, or remove the link.',
      );
    }
    console.error('Installing the npm packages...');
    // Run by another npm command, this one would inherit settings such as --global and --dry-run.
    const inCheckout = ['--global=false', '--location=project', '--dry-run=false', '--prefix', root];
    run('npm', [
      'ci',
      ...inCheckout,
      '--include=dev',
      '--ignore-scripts',
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
    ]);
  }
  console.error('Building...');
  run('node', ['scripts/build.mjs']);
}
