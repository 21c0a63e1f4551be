/** Runs the benchmarks in suites/: all of them, or those named. Each prints its own tables. */
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

const available = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.ts$/, ''));
const wanted = process.argv.slice(2);
const unknown = wanted.filter((name) => !available.includes(name));
if (unknown.length > 0) {
  console.error(`There is no benchmark ${unknown.join(', ')}. Choose from: ${available.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of wanted.length > 0 ? wanted : available) {
  console.log(`\n## ${name}\n`);
  const suite: { run(): Promise<void> } = await import(`./suites/${name}.ts`);
  await suite.run();
}
