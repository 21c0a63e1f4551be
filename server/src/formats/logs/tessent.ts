/** Tessent failure files, in pattern or cycle form. */
import { type ProblemList, quoted } from '../problems.ts';
import { forEachLine, type SourceFile } from '../source.ts';
import { type LoggedDie, type LoggedFailure, type LoggedRun, type Section, withIdentityField } from './failLog.ts';

const EXPECTED = new Map(Object.entries<LoggedFailure['expected']>({ H: '1', L: '0', Z: 'Z', 1: '1', 0: '0' }));
const WITHOUT_EFFECT = new Set(['failures_begin', 'failures_end', 'total_cycles', 'expected_z', 'data_reference', 'test_suite_end']);

export function parseTessent(source: SourceFile, problems: ProblemList): LoggedDie[] {
  const dies: LoggedDie[] = [];
  let die: LoggedDie | undefined;
  let section: Section = 'scan';
  let isCycleForm = false;
  let isTracking = false;
  forEachLine(source, (raw, line) => {
    const words = raw.split('//')[0].trim().split(/\s+/);
    const keyword = words[0].toLowerCase();
    if (keyword === '') return;
    if (!die) {
      die = { line, runs: [{ line, failures: [], lastPattern: {} }] };
      dies.push(die);
    }
    const run: LoggedRun = die.runs[die.runs.length - 1];
    const failure = isTracking ? undefined : failureOf(words, line, isCycleForm, section);
    if (failure) run.failures.push(failure);
    else if (keyword === 'tracking_info_begin' || keyword === 'tracking_info_end') isTracking = keyword.endsWith('begin');
    else if (isTracking) die.identity = withIdentityField(die.identity, words[0], words.slice(1).join(' '));
    else if (keyword === 'format') isCycleForm = words[1]?.toLowerCase() === 'cycle';
    else if (keyword === 'chain_test' || keyword === 'scan_test') section = keyword === 'chain_test' ? 'chain' : 'scan';
    else if (keyword === 'last_pattern_applied') run.lastPattern[section] = Number(words[1]);
    else if (keyword === 'last_cycle_applied' || keyword === 'last_cycle_logged') run.lastCycle = Math.min(run.lastCycle ?? Number.POSITIVE_INFINITY, Number(words[1]));
    else if (keyword === 'failure_buffer_limit_reached') run.cutPins = cutPinsOf(words.slice(1));
    else if (keyword === 'test_suite_begin') {
      if (run.failures.length === 0 && run.patternFile === undefined) die.runs.pop();
      die.runs.push({ line, patternFile: words[1] ?? '', failures: [], lastPattern: {} });
    } else if (keyword === 'failure_file_end') [die, section] = [undefined, 'scan'];
    else if (!WITHOUT_EFFECT.has(keyword)) {
      const message = `Cannot read ${quoted(raw.trim())}. A failure is "PATTERN CHAIN CELL EXPECTED ACTUAL" or "PATTERN PIN EXPECTED ACTUAL".`;
      problems.report('error', { file: source.path, line }, message, 'unreadable');
    }
  });
  return dies;
}

function cutPinsOf(words: readonly string[]): LoggedRun['cutPins'] {
  const word = words[0]?.toLowerCase() ?? 'all';
  if (word === 'none') return undefined;
  return word === 'all' || word === 'unknown' ? 'all' : words;
}

function failureOf(words: readonly string[], line: number, isCycleForm: boolean, section: Section): LoggedFailure | undefined {
  const expected = EXPECTED.get(words[words.length - 2]?.toUpperCase());
  if (!/^\d+$/.test(words[0]) || !expected) return undefined;
  const [first, name] = [Number(words[0]), words[1]];
  if (words.length === 4) return isCycleForm ? { line, name, cycle: first, expected } : { line, name, pattern: first, section, expected };
  if (words.length !== 5 || isCycleForm || !/^\d+$/.test(words[2])) return undefined;
  return { line, name, pattern: first, section, cell: Number(words[2]), expected };
}
