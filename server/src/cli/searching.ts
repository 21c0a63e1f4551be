/** What the test-generation commands share: their options, their progress and interruption, and a grade as text. */
import { type Command, Option } from 'commander';
import { plural } from '../formats/problems.ts';
import type { ReportedSite } from '../protocol/report.ts';
import type { Control } from '../testgen/control.ts';
import type { FaultModel } from '../testgen/faultList.ts';
import type { Grade, SearchOptions } from '../testgen/grade.ts';
import type { Launch } from '../testgen/protocol/shape.ts';
import { UnsupportedError } from '../testgen/protocol/testBench.ts';
import { DEFAULT_CONFLICTS } from '../testgen/prover.ts';
import { siteName } from '../views/drawing/wording.ts';
import { UserError } from '../workspace/io/files.ts';
import type { LoadedProject } from '../workspace/project/loadProject.ts';
import { chooseTest } from './load.ts';
import {
  formatLocation,
  formatTable,
  NOT_SOUND,
  type Progress,
  startProgress,
  tell,
  WrongCall,
  wholeNumber,
} from './terminal.ts';

export interface SearchFlags {
  readonly model: FaultModel;
  readonly launch?: Launch;
  readonly test?: string;
  readonly conflicts: number;
  readonly groups: number;
  readonly json?: boolean;
}

const FAULTS_SHOWN = 8;

export const modelOption = (): Option =>
  new Option('--model <model>', 'the kind of fault').choices(['stuck-at', 'transition']).default('stuck-at');

export const conflictsOption = (): Option =>
  new Option('--conflicts <count>', 'how hard to try before giving up on a pair')
    .argParser(wholeNumber(1))
    .default(DEFAULT_CONFLICTS);

export function addSearchOptions(command: Command): Command {
  return command
    .argument('<project>', 'faultline.json, or its folder')
    .addOption(modelOption())
    .addOption(
      new Option('--launch <edge>', 'of a transition: a capture clock, or the last shift').choices([
        'capture',
        'shift',
      ]),
    )
    .option('--test <test>', 'the test whose scan protocol to follow; by default the first')
    .addOption(conflictsOption())
    .option('--groups <count>', 'how many of the largest tied groups to list', wholeNumber(0), 3)
    .option('--json', 'print one JSON object');
}

export function searchOptionsOf(
  loaded: LoadedProject,
  { model, launch, test, conflicts, groups }: SearchFlags,
): SearchOptions {
  if (launch && model !== 'transition') throw new WrongCall('--launch needs --model transition.');
  return {
    model,
    launch,
    conflicts,
    groups,
    test: test === undefined ? undefined : chooseTest(loaded, test),
  };
}

/** Shows the work's progress. The first Ctrl+C asks it to stop and keep what it has; the second ends the process. */
export async function interruptibly<T>(work: (control: Control) => Promise<T>): Promise<T> {
  let isCancelled = false;
  let shown: { readonly label: string; readonly bar: Progress } | undefined;
  const cancel = (): void => {
    isCancelled = true;
    process.exitCode = NOT_SOUND;
    shown?.bar.stop();
    tell('Stopping, and keeping what has been found.');
  };
  const onProgress = (stage: string, done: number, total: number): void => {
    if (isCancelled) return;
    if (shown?.label !== `${stage} ${total}`) {
      shown?.bar.stop();
      shown = { label: `${stage} ${total}`, bar: startProgress(stage, total) };
    }
    shown.bar.update(done);
  };
  process.once('SIGINT', cancel).once('SIGTERM', cancel);
  try {
    return await work({ onProgress, isCancelled: () => isCancelled });
  } catch (error) {
    throw error instanceof UnsupportedError ? new UserError(error.message) : error;
  } finally {
    process.off('SIGINT', cancel).off('SIGTERM', cancel);
    shown?.bar.stop();
  }
}

/** One line for each collapsed fault, under its first site. */
export function faultTable(faults: readonly (readonly ReportedSite[])[], indent: string): string {
  const rows = faults
    .slice(0, FAULTS_SHOWN)
    .map(([site, ...others]) => [
      siteName(site),
      site.behaviour ?? '',
      formatLocation({ file: site.file ?? '', line: site.line ?? 1 }),
      others.length > 0 ? `and ${plural(others.length, 'equivalent site')}` : '',
    ]);
  const rest = faults.length > FAULTS_SHOWN ? `\n${indent}and ${faults.length - FAULTS_SHOWN} more` : '';
  return formatTable(rows, indent) + rest;
}

const STATUS = {
  equivalent: 'proved equivalent',
  separable: 'more patterns can split them',
  unproved: 'not proved equivalent',
};

/** Never rounds up to 100%. */
const percent = (share: number): string => `${(Math.floor(10_000 * share) / 100).toFixed(2)}%`;

export function gradeText(grade: Grade): string {
  const { faults, detected, redundant, abortedFaults, classes, scanPathFaults } = grade;
  const rows = [
    ['Patterns', grade.patterns, ''],
    [
      'Faults',
      faults,
      `${grade.model}, collapsed${scanPathFaults > 0 ? `; ${scanPathFaults} more on clocks and the scan path are left out` : ''}`,
    ],
    ['Fault coverage', percent(grade.faultCoverage), `${detected} detected`],
    [
      'Test coverage',
      percent(grade.testCoverage),
      `${redundant} proved redundant; gave up on ${abortedFaults}`,
    ],
    [
      'Diagnostic coverage',
      percent(grade.diagnosticCoverage),
      `${classes} classes; ${grade.equivalentFaults} proved equivalent; gave up on ${plural(grade.abortedPairs, 'pair')}`,
    ],
    ['Resolution', grade.resolution.toFixed(3), 'faults to a class'],
  ];
  const groups = grade.largestGroups.map(
    (group) =>
      `\n${group.faults.length} tied faults, ${STATUS[group.status]}:\n${faultTable(group.faults, '  ')}`,
  );
  return [formatTable(rows), ...groups].join('\n');
}
