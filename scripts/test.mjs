/** `npm test`: installs what the tests need, then builds, lints, checks types and tests. Arguments go to vitest. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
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
    'chromium-headless-shell': 'chromium-headless-shell',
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

/** One package that this release lacks should not cost the others. */
const APT_SCRIPT = `install() { apt-get -qq install --yes --no-install-recommends "$@"; }
apt-get -qq update
install "$@" || for name; do install "$name"; done`;

/** Runs beside the build and the static checks, which need none of the tools. */
async function installTools() {
  const packages = Object.values(TOOLS).flatMap(missingOf);
  if (packages.length === 0 || process.getuid?.() !== 0 || !isOnPath('apt-get')) return;
  console.error(`Installing ${packages.join(', ')}...`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  await once(spawn('sh', ['-c', APT_SCRIPT, 'sh', ...packages], { stdio: 'inherit', env }), 'exit');
}

function reportMissingTools() {
  for (const [purpose, tools] of Object.entries(TOOLS)) {
    const packages = missingOf(tools).join(' ');
    if (packages) console.error(`Missing for ${purpose}. On Debian: sudo apt-get install ${packages}`);
  }
}

const failed = [];
function check(name, ...command) {
  if (!succeeds('npx', ['--no', '--', ...command])) failed.push(name);
}

const installing = installTools();
installAndBuild();
check('Biome', 'biome', 'check', '.');
check('TypeScript', 'tsc', '-p', '.');
await installing;
reportMissingTools();
check('vitest', 'vitest', 'run', ...process.argv.slice(2));
reportMissingTools();
if (failed.length > 0) stop(`Failed: ${failed.join(', ')}.`);
