/** VS Code for a machine with no display: code-server, installed from npm into the cache folder on first use. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findProgram, type Profile, profileArguments } from './profile.ts';
import { cache } from './vsix.ts';

/** VS Code 1.100, the oldest that the extension supports, and the last whose server runs on Node 20. */
const VERSION = '4.100.3';
const home = join(cache, 'code-server');
const product = join(home, 'node_modules', 'code-server');
const installedMark = join(home, `installed-${VERSION}`);

function npm(cwd: string, ...args: string[]): void {
  // Building against this Node's own headers saves downloading them.
  const prefix = dirname(dirname(process.execPath));
  const headers = existsSync(join(prefix, 'include', 'node')) ? { npm_config_nodedir: prefix } : {};
  const env = { ...process.env, ...headers };
  execFileSync('npm', [...args, '--prefix', cwd, '--no-audit', '--no-fund'], {
    cwd,
    env,
    stdio: ['ignore', 2, 2],
  });
}

/** Its install scripts fetch binaries from the web, so they are skipped and the few needed are built here. */
function install(): void {
  if (existsSync(installedMark)) return;
  const ripgrep = findProgram('rg');
  console.error(`Installing code-server ${VERSION} into ${home}. This takes a minute or two, once.`);
  rmSync(home, { recursive: true, force: true });
  mkdirSync(home, { recursive: true });
  writeFileSync(join(home, 'package.json'), '{ "private": true }\n');
  npm(home, 'install', `code-server@${VERSION}`, '--ignore-scripts');
  npm(home, 'rebuild', 'argon2');

  const vscode = join(product, 'lib', 'vscode');
  npm(vscode, 'install', '--omit=dev', '--ignore-scripts');
  symlinkSync('node_modules', join(vscode, 'node_modules.asar'));
  npm(vscode, 'rebuild', '@vscode/spdlog', 'native-watchdog');
  const searchTools = join(vscode, 'node_modules', '@vscode', 'ripgrep', 'bin');
  mkdirSync(searchTools, { recursive: true });
  symlinkSync(ripgrep, join(searchTools, 'rg'));
  npm(join(vscode, 'extensions'), 'install', '--omit=dev', '--ignore-scripts');
  writeFileSync(installedMark, '');
}

export interface CodeServer {
  /** The address that opens a folder, or a .code-workspace file. */
  addressOf(path: string): string;
  stop(): Promise<void>;
}

/** Serves VS Code with the extension installed, to this machine only, on a free port. */
export async function startCodeServer(vsix: string, profile: Profile): Promise<CodeServer> {
  install();
  const command = [
    join(product, 'out', 'node', 'entry.js'),
    '--config',
    '/dev/null',
    ...profileArguments(profile),
  ];
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}', XDG_DATA_HOME: profile.userData };
  execFileSync(process.execPath, [...command, '--install-extension', vsix], { env });

  const disabled = ['telemetry', 'update-check', 'workspace-trust', 'proxy', 'getting-started-override'];
  const options = [
    '--auth',
    'none',
    '--bind-addr',
    '127.0.0.1:0',
    ...disabled.map((name) => `--disable-${name}`),
  ];
  const server = spawn(process.execPath, [...command, ...options], { env, detached: true });
  // Its own process group, so that the extension hosts end with it.
  const kill = (): void => void process.kill(-(server.pid as number), 'SIGKILL');
  process.once('exit', kill);
  server.once('exit', () => process.off('exit', kill));

  const origin = await new Promise<string>((resolve, reject) => {
    let output = '';
    const read = (chunk: Buffer): void => {
      output = (output + chunk).slice(-10_000);
      const address = /HTTP server listening on (http:\S+)/.exec(output)?.[1];
      if (address) resolve(address);
    };
    server.stdout.on('data', read);
    server.stderr.on('data', read);
    server.once('exit', () => reject(new Error(`code-server did not start:\n${output}`)));
  });
  return {
    addressOf: (path) =>
      `${origin}?${path.endsWith('.code-workspace') ? 'workspace' : 'folder'}=${encodeURIComponent(path)}`,
    async stop() {
      kill();
      await once(server, 'exit');
    },
  };
}
