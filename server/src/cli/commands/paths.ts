import type { Command } from 'commander';
import {
  findSlowPaths,
  type PathFailure,
  type SlowPath,
  type SlowPathReport,
} from '../../diagnosis/slowPaths/slowPaths.ts';
import { hasError, plural } from '../../formats/problems.ts';
import { readDies } from '../../workspace/dies/readDies.ts';
import { loadSoundProject } from '../load.ts';
import { namedLogs } from '../logs.ts';
import { print, printProblems, wholeNumber } from '../terminal.ts';

interface Options {
  readonly json?: boolean;
  readonly failures: number;
}

const NAMES_SHOWN = 12;

export function define(command: Command): void {
  command
    .argument('<project>', 'faultline.json, or its folder')
    .argument('<log...>', 'fail logs of a test that launches transitions')
    .option('--json', 'print one JSON object per die, with every suspect path as a graph')
    .option(
      '--failures <count>',
      'how many failing bits to trace, spread evenly over the log',
      wholeNumber(1),
      10,
    )
    .action(run);
}

function run(path: string, logs: readonly string[], { json, failures }: Options): void {
  const loaded = loadSoundProject(path);
  if (!loaded) return;
  for (const die of readDies(loaded, namedLogs(logs))) {
    printProblems(die.problems);
    if (hasError(die.problems)) continue;
    const report = findSlowPaths(loaded, die, failures);
    print(json ? JSON.stringify(report) : reportText(report));
  }
}

function reportText({ log, failingBits, failures, commonNets, commonCellTypes }: SlowPathReport): string {
  if (failingBits === 0) return `${log}: no failing bits.\n`;
  const sampled = failures.length < failingBits ? `, of which ${failures.length} are traced` : '';
  return [
    `${log}: ${plural(failingBits, 'failing bit')}${sampled}`,
    `  Nets that could explain them alone:       ${shortList(commonNets)}`,
    `  Cell types that could explain them alone: ${shortList(commonCellTypes)}`,
    ...failures.flatMap(failureLines),
    '',
  ].join('\n');
}

function shortList(names: readonly string[]): string {
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
  return names.length === 0 ? 'none' : names.slice(0, NAMES_SHOWN).join(', ') + more;
}

const countText = (digits: string): string => (digits.length > 9 ? `about 10^${digits.length - 1}` : digits);

function failureLines({ pattern, suspects }: PathFailure): string[] {
  if (suspects.length === 0) return ['', `  Pattern ${pattern}: no slow path explains this failure.`];
  return suspects.flatMap(({ endpoint, terms, termsTraced, listed }) => [
    '',
    `  Pattern ${pattern} at ${endpoint}: passing patterns leave ${countText(terms)} of ${countText(termsTraced)} suspect terms.`,
    ...listed.flatMap((paths, term) =>
      paths.map(
        (path, index) =>
          `    ${(index > 0 ? 'and' : term > 0 ? 'or' : 'likeliest:').padStart(10)} ${pathText(path)}`,
      ),
    ),
  ]);
}

function pathText({ launch, nets, delayNs }: SlowPath): string {
  return `${launch} of ${nets.join(' > ')}${delayNs === undefined ? '' : ` (${delayNs.toFixed(3)} ns)`}`;
}
