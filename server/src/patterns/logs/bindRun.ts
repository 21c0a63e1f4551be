/** Matches a log's failures with the compares of a program, or says why they do not match. */
import type { LoggedFailure, LoggedRun, Reading } from '../../formats/logs/failLog.ts';
import { ProblemList, plural } from '../../formats/problems.ts';
import type { Outcome, Problem } from '../../protocol/problem.ts';
import { type Failure, inTesterOrder, type TestResult, type Unrecorded } from '../die.ts';
import type { TesterProgram } from '../program.ts';
import { type Alignment, describeMiss, type Located, locate, type Miss } from './locate.ts';
import { ProgramIndex } from './programIndex.ts';
import { findCorrections, fitsAll } from './realign.ts';
import { unrecordedOf } from './unrecorded.ts';

/** A test, with its keys from the project file, and the log being read against it. */
export interface Binding {
  readonly program: TesterProgram;
  readonly test: number;
  readonly log: string;
  readonly patternOffset?: number;
  readonly cycleOffset?: number;
  readonly reversedChains?: readonly string[];
  readonly iddqLimit?: number | string;
}

/** With more lines in disagreement than this share, a log is not merely damaged. */
const FOREIGN_SHARE = 0.2;
const CONVINCING_LINES = 10;

export function bindRun(binding: Binding, run: LoggedRun): Outcome<TestResult> {
  const { program, test, log } = binding;
  const index = ProgramIndex.of(program);
  const problems: Problem[] = [];
  const alignment = chooseAlignment(index, binding, run, problems);
  const failures: Failure[] = [];
  const unsure: (Located & { line: number })[] = [];
  const misses: { logged: LoggedFailure; miss: Miss }[] = [];
  for (const logged of run.failures) {
    const found = locate(index, logged, alignment);
    if (typeof found === 'string') misses.push({ logged, miss: found });
    else if (found.cycles.length > 1) unsure.push({ ...found, line: logged.line });
    else failures.push({ cycle: found.cycles[0], signal: found.signal, line: logged.line });
  }
  const doubtful = settleRepeats(unsure, failures, log, problems);
  if (misses.length > 0) problems.push(...explainMisses(index, binding, run, alignment, misses));
  problems.push(...checkLength(binding, run));

  failures.sort(inTesterOrder);
  const distinct = failures.filter(
    (failure, at) => at === 0 || inTesterOrder(failures[at - 1], failure) !== 0,
  );
  const unrecorded = [...unrecordedOf(index, run, distinct, alignment), ...doubtful];
  return { value: { test, log, failures: distinct, unrecorded }, problems };
}

function alignmentOf(index: ProgramIndex, binding: Binding, reading: Partial<Reading> = {}): Alignment {
  return {
    pattern: (binding.patternOffset ?? 0) + (reading.pattern ?? 0),
    cycle: (binding.cycleOffset ?? 0) + (reading.cycle ?? 0),
    cell: reading.cell ?? 0,
    cycleIsPattern: reading.cycleIsPattern ?? false,
    reversed: new Set(binding.reversedChains?.flatMap((name) => index.scanOuts.get(name) ?? [])),
  };
}

/** Takes the likeliest reading under which every line agrees. Says so when it is not the usual one, or not the only one. */
function chooseAlignment(
  index: ProgramIndex,
  binding: Binding,
  run: LoggedRun,
  problems: Problem[],
): Alignment {
  const { readings = [], failures } = run;
  const [chosen, rival] = readings.filter((reading) =>
    fitsAll(index, failures, alignmentOf(index, binding, reading)),
  );
  if (failures.length > 0 && chosen && (rival || chosen !== readings[0] || chosen.cycle)) {
    const reason = rival
      ? `Its few failures would also agree with the patterns if ${rival.assumption}.`
      : 'Only then do all the failures agree with the patterns.';
    const message = `Assumed that ${chosen.assumption}. ${reason}`;
    problems.push({
      file: binding.log,
      line: failures[0].line,
      severity: rival ? 'warning' : 'info',
      message,
    });
  }
  return alignmentOf(index, binding, chosen ?? readings[0]);
}

/** A line that could mean several compares means them all if it is repeated as often. Otherwise they are unknown. */
function settleRepeats(
  unsure: readonly (Located & { line: number })[],
  failures: Failure[],
  log: string,
  problems: Problem[],
): Unrecorded[] {
  const groups = new Map<string, Located & { lines: number[] }>();
  for (const { signal, cycles, line } of unsure) {
    const key = `${signal} ${cycles[0]}`;
    if (!groups.has(key)) groups.set(key, { signal, cycles, lines: [] });
    groups.get(key)?.lines.push(line);
  }
  const doubtful: Unrecorded[] = [];
  const warnings = new ProblemList();
  for (const { signal, cycles, lines } of groups.values()) {
    if (lines.length >= cycles.length) {
      for (const [at, cycle] of cycles.entries()) failures.push({ cycle, signal, line: lines[at] });
      continue;
    }
    for (const cycle of cycles) doubtful.push({ firstCycle: cycle, endCycle: cycle + 1, signal });
    const message =
      'This pattern compares the pin more than once, and the line does not say which compare failed, so none of them is used. A log by cycle would tell.';
    warnings.report('warning', { file: log, line: lines[0] }, message);
  }
  problems.push(...warnings.list());
  return doubtful;
}

function explainMisses(
  index: ProgramIndex,
  binding: Binding,
  { failures }: LoggedRun,
  alignment: Alignment,
  misses: readonly { logged: LoggedFailure; miss: Miss }[],
): Problem[] {
  const { log: file, test } = binding;
  const [{ logged: first }] = misses;
  const count = `${misses.length.toLocaleString('en-US')} of ${plural(failures.length, 'failure')}`;
  const disagree = `The patterns disagree with ${count} in this log.`;
  const corrections = findCorrections(index, failures, alignment, alignmentOf(index, binding));
  if (corrections.length === 1) {
    const [{ key, value, condition }] = corrections;
    const caution = failures.length < CONVINCING_LINES ? ', though with so few that may be chance' : '';
    const message = `${disagree} All agree if ${condition}${caution}. Set "${key}" to ${JSON.stringify(value)} for this test in the project file.`;
    return [
      {
        file,
        line: first.line,
        severity: 'error',
        message,
        remedy: { kind: 'set-test-option', test, key, value },
      },
    ];
  }

  let verdict = `${disagree} Correct or remove those lines, or check that the log is from these patterns.`;
  if (corrections.length > 1) {
    const choices = corrections.slice(0, 3).map(({ key, value }) => `"${key}": ${JSON.stringify(value)}`);
    verdict = `${disagree} More than one setting would make them agree (${choices.join(', ')}); a longer log would decide.`;
  } else if (misses.length > FOREIGN_SHARE * failures.length)
    verdict = `${disagree} No offset or reversed chain mends that, so it seems to be from another pattern set.`;
  const problems = new ProblemList();
  for (const { logged, miss } of misses) {
    const describe = (): string =>
      `${describeMiss(index, logged, alignment, miss)}${logged === first ? ` ${verdict}` : ''}`;
    problems.report(
      'error',
      { file, line: logged.line },
      describe,
      miss === 'name' ? `name ${logged.name}` : miss,
    );
  }
  return problems.list();
}

function checkLength(
  { program, log, patternOffset = 0, cycleOffset = 0 }: Binding,
  run: LoggedRun,
): Problem[] {
  const { totalCycles, lastPattern, line } = run;
  const lastNumber = program.patterns.at(-1)?.number ?? 0;
  const claims: string[] = [];
  if (
    totalCycles !== undefined &&
    totalCycles !== program.cycles &&
    totalCycles + cycleOffset !== program.cycles
  )
    claims.push(
      `counts ${plural(totalCycles, 'cycle')}, but the patterns have ${program.cycles.toLocaleString('en-US')}`,
    );
  if (Number.isFinite(lastPattern.scan) && (lastPattern.scan as number) + patternOffset > lastNumber)
    claims.push(`runs to pattern ${lastPattern.scan}, but the patterns end at ${lastNumber}`);
  return claims.map((claim) => {
    return {
      file: log,
      line,
      severity: 'warning',
      message: `This log ${claim}. Check that it is from these patterns.`,
    };
  });
}
