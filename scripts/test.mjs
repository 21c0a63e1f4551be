/** `npm test`: installs what the tests need, then builds, lints, checks types and tests. Arguments go to vitest. */
import { installAndBuild, isOnPath, stop, succeeds } from './setup.mjs';

/** By purpose: each command, and the Debian package that has it. */
const TOOLS = {
  'independent checkers': {
    iverilog: 'iverilog',
    sta: 'opensta',
    cadical: 'cadical',
    ngspice: 'ngspice',
    klayout: 'klayout',
  },
  'the editor tests': {
    chromium: 'chromium',
    rg: 'ripgrep',
    'krb5-config': 'libkrb5-dev',
    'g++': 'g++',
    make: 'make',
    python3: 'python3',
  },
  'the cluster tests': {
    slurmctld: 'slurmctld',
    slurmd: 'slurmd',
    sbatch: 'slurm-client',
    munged: 'munge',
    ip: 'iproute2',
  },
};

const missingOf = (tools) =>
  Object.keys(tools).flatMap((command) => (isOnPath(command) ? [] : tools[command]));

function installTools() {
  const packages = Object.values(TOOLS).flatMap(missingOf);
  if (packages.length === 0 || process.getuid?.() !== 0 || !isOnPath('apt-get')) return;
  console.error(`Installing ${packages.join(', ')}...`);
  const apt = (...args) => succeeds('apt-get', ['-qq', ...args], { DEBIAN_FRONTEND: 'noninteractive' });
  const install = (names) => apt('install', '--yes', '--no-install-recommends', ...names);
  apt('update');
  // One package that this release lacks should not cost the others.
  if (!install(packages)) for (const name of packages) install([name]);
}

function reportMissingTools() {
  for (const [purpose, tools] of Object.entries(TOOLS)) {
    const packages = missingOf(tools).join(' ');
    if (packages) console.error(`Missing for ${purpose}. On Debian: sudo apt-get install ${packages}`);
  }
}

installTools();
reportMissingTools();
installAndBuild();
const checks = {
  Biome: ['biome', 'check', '.'],
  TypeScript: ['tsc', '-p', '.'],
  vitest: ['vitest', 'run', ...process.argv.slice(2)],
};
const failed = Object.keys(checks).filter((name) => !succeeds('npx', ['--no', '--', ...checks[name]]));
reportMissingTools();
if (failed.length > 0) stop(`Failed: ${failed.join(', ')}.`);
