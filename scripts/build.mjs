/** Bundles the product into dist/. Workers and pages are found by their names: *.worker.ts and *.page.tsx. */
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { globSync } from 'tinyglobby';
import { projectFileSchema, reportSchema, writeDeclarations } from './interfaces.mjs';
import { buildKernels } from './kernels.mjs';
import { thirdPartyNotices } from './notices.mjs';
import { root } from './setup.mjs';

const dist = join(root, 'dist');
const common = { absWorkingDir: root, bundle: true, metafile: true, logLevel: 'warning' };
const forNode = { ...common, platform: 'node', target: 'node20', mainFields: ['module', 'main'] };

function entriesOf(pattern, suffix) {
  const entries = {};
  for (const file of globSync(pattern, { cwd: root })) {
    const name = basename(file, suffix);
    if (name in entries) throw new Error(`${file} and ${entries[name]} need different names.`);
    entries[name] = file;
  }
  return entries;
}

/** Split chunks keep each command's code out of the others' start-up time. All lie directly in dist/. */
const buildServer = () =>
  build({
    ...forNode,
    entryPoints: {
      api: 'server/src/api.ts',
      cli: 'server/src/cli/main.ts',
      server: 'server/src/lsp/main.ts',
      // Piscina starts its threads from this file, beside itself.
      worker: 'node_modules/piscina/dist/worker.js',
      ...entriesOf('server/src/**/*.worker.ts', '.ts'),
    },
    outdir: dist,
    splitting: true,
    format: 'esm',
    // Piscina wants it only to lower a thread's priority.
    external: ['@napi-rs/nice'],
    define: { __dirname: 'bundleFolder' },
    // Bundled CommonJS libraries load Node's own modules through require, and ask where they are.
    banner: {
      js: `import { createRequire as makeRequire } from 'node:module';
const require = makeRequire(import.meta.url);
const bundleFolder = require('node:url').fileURLToPath(new URL('.', import.meta.url));`,
    },
  });

const buildExtension = () =>
  build({
    ...forNode,
    entryPoints: ['client/src/extension.ts'],
    outfile: join(dist, 'extension.cjs'),
    format: 'cjs',
    external: ['vscode'],
    minify: true,
  });

/** Each page is one script and one style sheet with nothing further to fetch, so that a report can embed it. */
const buildPages = () =>
  build({
    ...common,
    entryPoints: entriesOf('client/webview/*.page.tsx', '.page.tsx'),
    outdir: join(dist, 'pages'),
    format: 'iife',
    target: 'es2022',
    minify: true,
    loader: { '.ttf': 'dataurl' },
  });

const writeJson = (name, value) => writeFileSync(join(dist, name), `${JSON.stringify(value, null, 2)}\n`);

async function writeSchemas() {
  writeJson('faultline.schema.json', await projectFileSchema());
  writeJson('report.schema.json', reportSchema());
}

await buildKernels();
rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
// HiGHS looks for its WebAssembly beside the chunk that holds its loader.
copyFileSync(fileURLToPath(import.meta.resolve('highs/runtime')), join(dist, 'highs.wasm'));
const [bundles] = await Promise.all([
  Promise.all([buildServer(), buildExtension(), buildPages()]),
  writeDeclarations(join(dist, 'types')),
  writeSchemas(),
]);
const metafiles = bundles.map(({ metafile }) => metafile);
writeFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), thirdPartyNotices(root, metafiles));
