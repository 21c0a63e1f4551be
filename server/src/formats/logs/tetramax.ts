/** TetraMAX and TestMAX failure data, in pattern or cycle form. Files that were joined give a die for each header. */
import type { Location } from '../../protocol/problem.ts';
import { quoted } from '../problems.ts';
import { forEachLine, type SourceFile } from '../source.ts';
import {
  identityEntries,
  identityOf,
  type LoggedDie,
  type LoggedFailure,
  type LoggedRun,
  levelOf,
  newDie,
  newRun,
} from './failLog.ts';
import {
  asWord,
  joinLines,
  type LineSyntax,
  oneLine,
  reportUnread,
  unquoted,
  withoutComment,
} from './lines.ts';

const PIN = String.raw`("[^"]*"|[^\s(]+)`;
const VALUES = String.raw`(?:\s*\(\s*exp\s*=\s*(\w)\s*(?:,?\s*got\s*=\s*(\w)\s*)?\)|\s+([01HLZ]))?`;
const BY_PATTERN = new RegExp(String.raw`^(\d+)\s+${PIN}(?:\s+(\d+))?${VALUES}$`, 'i');
const BY_CYCLE = new RegExp(String.raw`^C\s+${PIN}\s+(\d+)${VALUES}$`, 'i');
const SYNTAX: LineSyntax = {
  failureLike: /^C\s+\S+\s+\d|\(\s*exp|got\s*=/i,
  advice: 'A failure is "PATTERN NAME POSITION (exp=1, got=0)", "PATTERN PIN" or "C PIN CYCLE".',
};

export const isTetramaxFailure = (text: string): boolean => BY_PATTERN.test(text) || BY_CYCLE.test(text);

/** Directives hold for the rest of the die, until they are given again. */
interface Options {
  cycleOffset?: number;
  memoryLimit?: number;
}

export function parseTetramax(source: SourceFile): LoggedDie[] {
  let die = newDie(1);
  const dies = [die];
  let options: Options = {};
  let header: [string, string][] | undefined;
  const beginHeader = (line: number): void => {
    if (header && (die.identity || die.runs.some(({ failures }) => failures.length > 0))) {
      applyOptions(die.runs[die.runs.length - 1], options);
      die = newDie(line);
      dies.push(die);
      options = {};
    }
    header = [];
  };
  let isHeader = false;
  let isAboveData = true;
  forEachLine(source, (raw, line) => {
    const text = withoutComment(raw);
    if (text === '') return;
    const at = { file: source.path, line };
    const failure = tetramaxFailureOf(text, line);
    const [, directive, argument] = failure ? [] : (/^\.(\w+)\s*(.*)$/s.exec(text) ?? []);
    if (failure) die.runs[die.runs.length - 1].failures.push(failure);
    else if (/^(end_)?header$/i.test(directive ?? '')) {
      isHeader = directive.toLowerCase() === 'header';
      if (isHeader) beginHeader(line);
    } else if (directive) readDirective(die, options, directive.toLowerCase(), unquoted(argument), at);
    else if (isHeader && header) {
      const [key, ...value] = raw.split(':');
      header.push([key, value.join(':').trim()]);
      die.identity = identityOf(header);
    } else reportUnread(text, at, SYNTAX, isAboveData, die.problems);
    isAboveData &&= !failure && !directive;
  });
  applyOptions(die.runs[die.runs.length - 1], options);
  return dies;
}

export function tetramaxFailureOf(text: string, line: number): LoggedFailure | undefined {
  const byPattern = BY_PATTERN.exec(text);
  const match = byPattern ?? BY_CYCLE.exec(text);
  if (!match) return undefined;
  const [written, got, bare] = match.slice(-3);
  const expected = levelOf(written ?? bare);
  const actual = levelOf(got);
  if ((written && !expected) || (got && !actual)) return undefined;
  if (!byPattern) return { line, name: unquoted(match[1]), cycle: Number(match[2]) - 1, expected, actual };
  const cell = match[3] === undefined ? undefined : Number(match[3]);
  const cellMayBeValue = !expected && (match[3] === '0' || match[3] === '1');
  return {
    line,
    name: unquoted(match[2]),
    pattern: Number(match[1]),
    cell,
    cellMayBeValue,
    expected,
    actual,
  };
}

function readDirective(die: LoggedDie, options: Options, name: string, argument: string, at: Location): void {
  const run = die.runs[die.runs.length - 1];
  const number = (): number | undefined => {
    if (/^[+-]?\d+$/.test(argument)) return Number(argument);
    die.problems.report('error', at, `.${name} needs a number, not ${quoted(argument)}.`);
    return undefined;
  };
  if (name === 'pattern_file_name') {
    if (run.patternFile === undefined && run.failures.length === 0) run.patternFile = argument;
    else {
      applyOptions(run, options);
      die.runs.push(newRun(at.line, argument));
    }
  } else if (name === 'cycle_offset') options.cycleOffset = number();
  else if (name === 'failure_memory_limit') options.memoryLimit = number();
  else if (name === 'incomplete_failures') run.isCut = true;
  else if (name === 'truncate') run.lastPattern.scan = number();
  else die.problems.report('warning', at, `The directive ${quoted(`.${name}`)} is ignored.`);
}

function applyOptions(run: LoggedRun, { cycleOffset, memoryLimit }: Options): void {
  if (cycleOffset && run.failures.some(({ cycle }) => cycle !== undefined)) {
    run.readings = [
      { assumption: '.cycle_offset is added to each cycle', cycle: cycleOffset },
      { assumption: '.cycle_offset is taken from each cycle', cycle: -cycleOffset },
    ];
  }
  if (!memoryLimit || run.failures.length < memoryLimit) return;
  // More failures than the limit means that each pin has a memory of its own.
  const counts = new Map<string, number>();
  for (const { name } of run.failures) counts.set(name, (counts.get(name) ?? 0) + 1);
  if (run.failures.length > memoryLimit)
    run.cutPins = [...counts].filter(([, count]) => count >= memoryLimit).map(([name]) => name);
  run.isCut ||= run.cutPins.length === 0;
}

export function formatTetramax({ identity, runs }: LoggedDie): string {
  const header = identityEntries(identity).map(
    ([key, value]) => `${key.toUpperCase()}: ${oneLine(`${value}`)}`,
  );
  return joinLines([
    ...(header.length > 0 ? ['.header', ...header, '.end_header'] : []),
    ...runs.flatMap(({ patternFile, isCut, lastPattern, failures }) => [
      `.pattern_file_name ${asWord(patternFile ?? '')}`,
      ...(isCut ? ['.incomplete_failures'] : []),
      ...(lastPattern.scan === undefined ? [] : [`.truncate ${lastPattern.scan}`]),
      ...failures.map(failureLine),
    ]),
  ]);
}

function failureLine({ name, cycle, pattern, cell, expected, actual }: LoggedFailure): string {
  const pin = name.includes('(') ? `"${unquoted(asWord(name))}"` : asWord(name);
  const place = cycle === undefined ? [pattern, pin, cell ?? []].flat().join(' ') : `C ${pin} ${cycle + 1}`;
  return `${place} (exp=${expected?.toLowerCase()}, got=${actual?.toLowerCase()})`;
}
