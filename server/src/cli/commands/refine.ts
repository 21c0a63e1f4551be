import type { Command } from 'commander';
import { hasError, plural } from '../../formats/problems.ts';
import type { RefinedDefect } from '../../testgen/refine/refine.ts';
import { diagnoseInProject } from '../../workspace/dies/diagnose.ts';
import { readDie } from '../../workspace/dies/readDies.ts';
import { type RefinedDie, refineDie } from '../../workspace/testgen/refineDie.ts';
import { chooseTest, loadSoundProject } from '../load.ts';
import { chooseDie } from '../logs.ts';
import { conflictsOption, interruptibly } from '../searching.ts';
import { print, printProblems, shortPath, WrongCall, wholeNumber } from '../terminal.ts';

interface Options {
  readonly out?: string;
  readonly die?: number;
  readonly defect?: number;
  readonly join: boolean;
  readonly conflicts: number;
  readonly json?: boolean;
}

const PAIRS_SHOWN = 5;

export function define(command: Command): void {
  command
    .argument('<project>', 'faultline.json, or its folder')
    .argument('<log>', "the die's fail log; its logs of the project's other tests are read too")
    .option('-o, --out <file>', 'the STIL file to write; by default a new one in the refine folder')
    .option('--die <number>', 'which die, counted from 1, if the log has several', wholeNumber(1))
    .option('--defect <number>', "only this one of the report's defects, counted from 1", wholeNumber(1))
    .option('--no-join', 'leave the project file as it is')
    .addOption(conflictsOption())
    .option('--json', 'print one JSON object')
    .action(run);
}

async function run(path: string, log: string, flags: Options): Promise<void> {
  const loaded = loadSoundProject(path);
  if (!loaded) return;
  chooseTest(loaded, undefined);
  const die = readDie(loaded, chooseDie(loaded.project, log, flags.die));
  const diagnosis = diagnoseInProject(loaded, die);
  printProblems(diagnosis.report.problems);
  if (hasError(diagnosis.report.problems)) return;
  if (flags.defect && flags.defect > diagnosis.tied.length)
    throw new WrongCall(`This die has ${plural(diagnosis.tied.length, 'defect')}.`);
  const options = {
    out: flags.out,
    defect: flags.defect && flags.defect - 1,
    joinsProject: flags.join,
    conflicts: flags.conflicts,
  };
  const refined = await interruptibly((control) =>
    refineDie(loaded, die, diagnosis, { ...options, ...control }),
  );
  print(
    flags.json
      ? JSON.stringify(refined)
      : [...refined.defects.flatMap(defectLines), '', ...nextSteps(refined)].join('\n'),
  );
}

function defectLines({ defect, suspects, equivalent, separatedPairs, gaveUp }: RefinedDefect): string[] {
  return [
    `Defect ${defect}: ${plural(suspects, 'suspect')}${separatedPairs > 0 ? `, ${plural(separatedPairs, 'pair')} separated` : ''}`,
    ...equivalent.map((names) => `  Proved equivalent: ${names.join(' = ')}`),
    ...gaveUp.slice(0, PAIRS_SHOWN).map((names) => `  The search gave up on: ${names.join(' against ')}`),
    ...(gaveUp.length > PAIRS_SHOWN ? [`  and on ${plural(gaveUp.length - PAIRS_SHOWN, 'more pair')}`] : []),
  ];
}

function nextSteps({ patterns, file, nextLog, defects }: RefinedDie): string[] {
  if (!file) {
    const isFinal = defects.every(({ classes }) => classes === 1);
    return [
      isFinal
        ? 'No pattern can narrow this further, so none is written.'
        : 'No pattern was found, so none is written.',
    ];
  }
  const wrote = `Wrote ${plural(patterns, 'pattern')} to ${shortPath(file)}`;
  if (!nextLog) return [`${wrote}.`];
  return [
    `${wrote}, and added the test to the project.`,
    `Run it on the die, save the log as ${shortPath(nextLog)}, and diagnose again.`,
  ];
}
