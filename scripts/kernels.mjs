/** Compiles each AssemblyScript kernel in server/kernel to WebAssembly, once per version of its source. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const sources = join(root, 'server', 'kernel');
const output = join(root, '.cache', 'kernels');
const FLAGS = [
  '-O3',
  '--enable',
  'simd',
  '--runtime',
  'stub',
  '--noAssert',
  '--importMemory',
  '--use',
  'abort=',
];

/** For a kernel's shared.ts, if it has one. */
const SHARED_MEMORY = ['--enable', 'threads', '--sharedMemory', '--maximumMemory', '65536'];

function fingerprint(folder) {
  const hash = createHash('sha256').update([...FLAGS, ...SHARED_MEMORY].join(' '));
  for (const file of readdirSync(folder).sort()) hash.update(readFileSync(join(folder, file)));
  return hash.digest('hex');
}

async function compile(name, entry, flags) {
  const { main } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await main([entry, '--outFile', 'kernel.wasm', ...flags], {
    writeFile: (_path, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(`The ${name} kernel does not compile:\n${stderr.toString()}`);
  return binary;
}

async function buildKernel(name, entry, flags) {
  const target = join(output, `${name}.js`);
  const header = `// ${fingerprint(dirname(entry))}\n`;
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(header)) return;
  const encoded = Buffer.from(await compile(name, entry, flags)).toString('base64');
  const partial = `${target}.${process.pid}`;
  writeFileSync(partial, `${header}export default '${encoded}';\n`);
  renameSync(partial, target);
}

/** Writes modules that source files import as `#kernel/NAME` and `#kernel/NAME-shared`: the binary in base 64. */
export async function buildKernels() {
  mkdirSync(output, { recursive: true });
  for (const name of readdirSync(sources)) {
    await buildKernel(name, join(sources, name, 'index.ts'), FLAGS);
    const shared = join(sources, name, 'shared.ts');
    if (existsSync(shared)) await buildKernel(`${name}-shared`, shared, [...FLAGS, ...SHARED_MEMORY]);
  }
}
