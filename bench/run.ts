/**
 * Runs the benchmarks in suites/: all of them, or those named. Each prints its own tables. After the name of a suite
 * that has parts, further words choose among those.
 */
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

interface Suite {
  readonly parts?: readonly string[];
  run(parts?: readonly string[]): Promise<void>;
}

const available = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.ts$/, ''));
const words = process.argv.slice(2);
const wanted: { name: string; suite: Suite; parts?: string[] }[] = [];
for (const word of words.length > 0 ? words : available) {
  const last = wanted.at(-1);
  if (available.includes(word)) wanted.push({ name: word, suite: await import(`./suites/${word}.ts`) });
  else if (last?.suite.parts?.includes(word)) last.parts = [...(last.parts ?? []), word];
  else {
    const choices = [...(last?.suite.parts ?? []), ...available];
    console.error(`There is no benchmark ${word}. Choose from: ${choices.join(', ')}.`);
    process.exit(2);
  }
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const { name, suite, parts } of wanted) {
  console.log(`\n## ${name}\n`);
  await suite.run(parts);
}
