/** Finds the product's own files, whether it runs from the bundle in dist/ or, in tests, from its source. */
import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Worker, type WorkerOptions } from 'node:worker_threads';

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

/** Starts such a module by itself. */
export function startWorker(source: URL, options: WorkerOptions = {}): Worker {
  if (!runsFromSource) {
    const { filename, ...flags } = workerModule(source);
    return new Worker(filename, { ...options, ...flags });
  }
  // Node 20 does not pass module hooks on to workers, so each registers the TypeScript loader itself.
  const loader = pathToFileURL(
    createRequire(import.meta.url)
      .resolve('tsx/esm/api')
      .replace(/cjs$/, 'mjs'),
  );
  const script = `import { register } from ${JSON.stringify(loader)};
    register();
    await import(${JSON.stringify(source)});`;
  return new Worker(new URL(`data:text/javascript,${encodeURIComponent(script)}`), {
    ...options,
    execArgv: [],
  });
}
