/** Serves VS Code with the extension to a browser on this machine: on a folder, or on a copy of the examples. */
import { cpSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { startCodeServer } from './vscode/codeServer.ts';
import { createProfile } from './vscode/profile.ts';
import { packageExtension, root } from './vscode/vsix.ts';

const profile = createProfile();
const [given] = process.argv.slice(2);
const folder = given ? resolve(process.env.INIT_CWD ?? '.', given) : join(profile.folder, 'example');
if (!given) cpSync(join(root, 'examples', 'datapath'), folder, { recursive: true });

const server = await startCodeServer(await packageExtension(), profile);
console.log(
  `\nOpen ${server.addressOf(folder)}\nThen open a fail log, or the Faultline view. Ctrl+C stops the server.`,
);

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, async () => {
    await server.stop();
    rmSync(profile.folder, { recursive: true, force: true, maxRetries: 5 });
  });
}
