import { type Command, Option } from 'commander';
import { hasError, plural } from '../../formats/problems.ts';
import {
  buildDictionary,
  DICTIONARY_KINDS,
  type DictionaryKind,
  type LookUp,
  lookUp,
} from '../../testgen/dictionary/dictionary.ts';
import { encodeDictionary } from '../../testgen/dictionary/dictionaryFile.ts';
import type { FaultModel } from '../../testgen/faultList.ts';
import { indexDies } from '../../workspace/dies/dieIndex.ts';
import { readDie } from '../../workspace/dies/readDies.ts';
import { refuseInputs, writeOutput } from '../../workspace/io/files.ts';
import { inputsOf } from '../../workspace/project/project.ts';
import { provenanceOf } from '../../workspace/project/provenance.ts';
import { readDictionary } from '../../workspace/testgen/dictionaries.ts';
import { chooseTest, loadSoundProject } from '../load.ts';
import { namedLogs } from '../logs.ts';
import { faultTable, interruptibly, modelOption } from '../searching.ts';
import { formatTable, print, printProblems, shortPath, tell, wholeNumber } from '../terminal.ts';

interface BuildOptions {
  readonly out: string;
  readonly kind: DictionaryKind;
  readonly model: FaultModel;
  readonly json?: boolean;
}

interface LookUpOptions {
  readonly top: number;
  readonly json?: boolean;
}

export function define(command: Command): void {
  command
    .command('build')
    .description("simulate every fault on the project's patterns, and store the responses")
    .argument('<project>', 'faultline.json, or its folder')
    .requiredOption('-o, --out <file>', 'the dictionary to write')
    .addOption(
      new Option('--kind <kind>', 'what to keep of each response').choices(DICTIONARY_KINDS).default('full'),
    )
    .addOption(modelOption())
    .option('--json', 'print one JSON object')
    .action(build);
  command
    .command('lookup')
    .description('list the faults whose stored responses are nearest to each log')
    .argument('<project>', 'faultline.json, or its folder')
    .argument('<dictionary>', 'built from this project')
    .argument('<log...>', 'fail logs, or folders or globs of them')
    .option('--top <count>', 'how many faults to list when none matches exactly', wholeNumber(1), 5)
    .option('--json', 'print one JSON object per die, one per line')
    .action(lookUpLogs);
}

async function build(path: string, { out, kind, model, json }: BuildOptions): Promise<void> {
  const loaded = loadSoundProject(path);
  if (!loaded) return;
  chooseTest(loaded, undefined);
  refuseInputs(out, inputsOf(loaded.project));
  const dictionary = await interruptibly((control) => buildDictionary(loaded, kind, model, control));
  if (!dictionary) return tell('Stopped before every fault was simulated, so no dictionary is written.');
  const data = encodeDictionary(dictionary);
  writeOutput(out, data, inputsOf(loaded.project));
  const { faults, entries, unresolvedPairs, unresolvedPairsIfFull } = dictionary;
  const summary = {
    kind,
    model,
    patterns: entries.length,
    faults,
    bytes: data.length,
    unresolvedPairs,
    unresolvedPairsIfFull,
  };
  const rows = [
    ['Dictionary', `${shortPath(out)} (${kind}, ${model})`],
    [
      'Size',
      `${plural(data.length, 'byte')}, for ${plural(faults, 'fault')} and ${plural(entries.length, 'pattern')}`,
    ],
    [
      'Unresolved',
      `${plural(unresolvedPairs, 'pair')}${kind === 'full' ? '' : `; a full dictionary leaves ${unresolvedPairsIfFull.toLocaleString('en-US')}`}`,
    ],
  ];
  print(json ? JSON.stringify(summary) : formatTable(rows));
}

function lookUpLogs(path: string, file: string, logs: readonly string[], { top, json }: LookUpOptions): void {
  const loaded = loadSoundProject(path);
  if (!loaded) return;
  const { dictionary, faults } = readDictionary(loaded, file);
  for (const indexed of indexDies(loaded.project, namedLogs(logs))) {
    const die = readDie(loaded, indexed);
    printProblems(die.problems);
    if (hasError(die.problems)) continue;
    const found = lookUp(loaded, faults, dictionary, die, top);
    const madeBy = provenanceOf(loaded);
    print(
      json
        ? JSON.stringify({ log: die.log, die: die.identity, ...found, madeBy })
        : lookUpText(die.log, found),
    );
  }
}

function lookUpText(log: string, { comparedPatterns, failingPatterns, matches }: LookUp): string {
  const lists = matches.map(({ mismatches, faults }) => {
    const title = mismatches === 0 ? 'Exact match' : `Differs in ${plural(mismatches, 'pattern')}`;
    return `  ${title}:\n${faultTable(faults, '    ')}`;
  });
  const advice =
    failingPatterns > 0 && matches[0]?.mismatches !== 0
      ? ['  No single fault matches. Use "faultline diagnose".']
      : [];
  return [
    `${shortPath(log)}: ${failingPatterns} of ${plural(comparedPatterns, 'fully logged pattern')} fail`,
    ...lists,
    ...advice,
  ].join('\n');
}
