/** Finds the product's own files, whether it runs from the bundle in dist/ or, in tests, from its source. */
import { fileURLToPath } from 'node:url';

const runsFromSource = import.meta.url.endsWith('.ts');

/** A file that the build writes, such as `pages/die.js`. */
export function builtFile(name: string): string {
  return fileURLToPath(new URL(runsFromSource ? `../../../../dist/${name}` : name, import.meta.url));
}

/** How a pool runs `new URL('./NAME.worker.ts', import.meta.url)`, which the build turns into dist/NAME.worker.js. */
export function workerModule(source: URL): { filename: string; execArgv?: string[]; workerData?: string } {
  if (runsFromSource) {
    const filename = fileURLToPath(new URL('../../../../scripts/sourceWorker.mjs', import.meta.url));
    return { filename, execArgv: [], workerData: source.href };
  }
  const name = source.pathname.slice(source.pathname.lastIndexOf('/') + 1);
  // A worker inherits Node's flags, and cannot start from a file with that of a script on the command line.
  const flags = process.execArgv.some((flag) => flag.startsWith('--input-type')) ? { execArgv: [] } : {};
  return { filename: builtFile(name.replace(/\.ts$/, '.js')), ...flags };
}
