import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const cli = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** Runs the built command, for the example files that it writes itself. */
export function runFaultline(folder: string, line: string): void {
  execFileSync(process.execPath, [cli, ...line.split(' ')], { cwd: folder });
}
