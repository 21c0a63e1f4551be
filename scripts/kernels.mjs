/** Compiles each AssemblyScript kernel in server/kernel to WebAssembly, once per version of its source. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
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

function fingerprint(folder) {
  const hash = createHash('sha256').update(FLAGS.join(' '));
  for (const file of readdirSync(folder).sort()) hash.update(readFileSync(join(folder, file)));
  return hash.digest('hex');
}

async function compile(name) {
  const { main } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await main(
    [join(sources, name, 'index.ts'), '--outFile', 'kernel.wasm', ...FLAGS],
    {
      writeFile: (_path, contents) => {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(`The ${name} kernel does not compile:\n${stderr.toString()}`);
  return binary;
}

/** Writes one module per kernel, which source files import as `#kernel/NAME`: the binary in base 64. */
export async function buildKernels() {
  mkdirSync(output, { recursive: true });
  for (const name of readdirSync(sources)) {
    const target = join(output, `${name}.js`);
    const header = `// ${fingerprint(join(sources, name))}\n`;
    if (existsSync(target) && readFileSync(target, 'utf8').startsWith(header)) continue;
    const encoded = Buffer.from(await compile(name)).toString('base64');
    const partial = `${target}.${process.pid}`;
    writeFileSync(partial, `${header}export default '${encoded}';\n`);
    renameSync(partial, target);
  }
}
