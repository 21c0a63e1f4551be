import { type Command, Option } from 'commander';
import { hasError, plural } from '../../formats/problems.ts';
import type { LabOutcome } from '../../protocol/lab.ts';
import { suspectText } from '../../views/drawing/suspectWording.ts';
import { identityText, percent } from '../../views/drawing/wording.ts';
import { hitRatesOf } from '../../volume/hitRate.ts';
import { diagnoseInProject } from '../../workspace/dies/diagnose.ts';
import { readDie } from '../../workspace/dies/readDies.ts';
import { type LabResult, labFileOf, readLabFile } from '../../workspace/lab/labFile.ts';
import { findingsOf, labDieOf, recordFinding } from '../../workspace/lab/labResults.ts';
import { readProject } from '../../workspace/project/project.ts';
import { loadSoundProject } from '../load.ts';
import { chooseDie } from '../logs.ts';
import { hitRateText } from '../lotText.ts';
import { formatTable, print, printProblems, shortPath, WrongCall, wholeNumber } from '../terminal.ts';

interface Options {
  readonly confirmed?: boolean;
  readonly refuted?: boolean;
  readonly note?: string;
  readonly clear?: boolean;
  readonly die?: number;
  readonly defect: number;
  readonly candidate: number;
  readonly lot?: string;
  readonly json?: boolean;
}

export function define(command: Command): void {
  command
    .argument('<project>', 'faultline.json, or its folder')
    .argument('[log]', 'the fail log of the die to record a result for; without it, the results are listed')
    .addOption(new Option('--confirmed', 'the lab found the defect there').conflicts('refuted'))
    .option('--refuted', 'the lab looked there, and found none')
    .option('--note <text>', 'what the lab saw')
    .addOption(
      new Option('--clear', "forget the candidate's result").conflicts(['confirmed', 'refuted', 'note']),
    )
    .option('--die <number>', 'which die of a log that holds several, from 1', wholeNumber(1))
    .option('--defect <number>', 'which defect, as diagnose numbers them', wholeNumber(1), 1)
    .option('--candidate <number>', 'which of its candidates', wholeNumber(1), 1)
    .option('--lot <name>', 'list only the results of this lot')
    .option('--json', 'list them as one JSON object')
    .action(run);
}

function run(path: string, log: string | undefined, options: Options): void {
  const records = options.confirmed || options.refuted || options.clear || options.note !== undefined;
  if (records && log === undefined) throw new WrongCall("Name the die's fail log after the project.");
  if (!records && log !== undefined)
    throw new WrongCall('Say what the lab found, with --confirmed, --refuted, --note or --clear.');
  if (log !== undefined && (options.json || options.lot !== undefined))
    throw new WrongCall('--lot and --json are for the list, which takes no log.');
  if (log === undefined) list(path, options);
  else record(path, log, options);
}

function record(path: string, log: string, options: Options): void {
  const loaded = loadSoundProject(path);
  if (!loaded) return;
  const { file } = loaded.project;
  const chosen = chooseDie(loaded.project, log, options.die);
  const { report } = diagnoseInProject(loaded, readDie(loaded, chosen));
  printProblems(report.problems);
  if (hasError(report.problems)) return;
  const [defect, rank] = [options.defect - 1, options.candidate - 1];
  const candidates = report.defects[defect]?.candidates;
  if (!candidates)
    throw new WrongCall(
      `There is no defect ${options.defect}: the die has ${plural(report.defects.length, 'defect')}.`,
    );
  if (!candidates[rank])
    throw new WrongCall(
      `There is no candidate ${options.candidate}: defect ${options.defect} has ${plural(candidates.length, 'candidate')}.`,
    );

  const die = labDieOf(file, report.log, chosen.sources[0].place, report.die);
  const known = options.clear ? {} : findingsOf(readLabFile(file).value.results, die, report)[defect][rank];
  const finding = { outcome: outcomeOf(options) ?? known.outcome, note: options.note ?? known.note };
  recordFinding(file, die, report, candidates[rank], finding);
  const state = finding.outcome ?? (finding.note ? 'noted' : 'cleared');
  print(`${suspectText(candidates[rank])}: ${state} in ${shortPath(labFileOf(file))}.`);
}

function outcomeOf({ confirmed, refuted }: Options): LabOutcome | undefined {
  if (confirmed) return 'confirmed';
  return refuted ? 'refuted' : undefined;
}

function list(path: string, { lot, json }: Options): void {
  const project = readProject(path);
  const lab = project.value && readLabFile(project.value.file);
  printProblems([...project.problems, ...(lab?.problems ?? [])]);
  if (!lab || hasError(lab.problems)) return;
  const results = lab.value.results.filter(({ die }) => lot === undefined || die?.lot === lot);
  const hitRates = hitRatesOf(results);
  if (json) print(JSON.stringify({ results, hitRates }));
  else if (results.length === 0)
    print('No lab result is recorded. Add one with "faultline lab PROJECT LOG --confirmed", or --refuted.');
  else {
    const table = formatTable([['Site', 'Kind', 'Stated', 'Lab', 'Die', 'Note'], ...results.map(rowOf)]);
    print([table, ...(hitRates.length > 0 ? [hitRateText(hitRates)] : [])].join('\n\n'));
  }
}

function rowOf({ sites, kind, probability, outcome, die, log, note = '' }: LabResult): string[] {
  const site = sites.slice(0, 2).join(', ') + (sites.length > 2 ? `, +${sites.length - 2}` : '');
  return [
    site,
    kind,
    percent(probability),
    outcome ?? '',
    identityText(die) || log,
    note.replace(/\s+/g, ' '),
  ];
}
