/** Recognises a fail log by its content, and reads it. */
import { ProblemList } from '../problems.ts';
import { recognise } from '../recognise.ts';
import { headOf, type SourceFile } from '../source.ts';
import { parseCourse } from './course.ts';
import { parseCpp } from './cpp.ts';
import { parseCsv } from './csv.ts';
import { findLogHeader, findMissingColumn } from './csvColumns.ts';
import type { LoggedDie } from './failLog.ts';
import { withoutComment } from './lines.ts';
import { isStdf } from './stdf/fields.ts';
import { parseStdf, renderStdf } from './stdf/render.ts';
import { parseTessent } from './tessent.ts';
import { isTetramaxFailure, parseTetramax } from './tetramax.ts';
import { isTranscript, parseTranscript } from './transcript.ts';

const READERS = {
  tessent: parseTessent,
  tetramax: parseTetramax,
  cpp: parseCpp,
  stdf: parseStdf,
  course: parseCourse,
  csv: parseCsv,
  transcript: parseTranscript,
} satisfies Record<string, (source: SourceFile, problems: ProblemList) => LoggedDie[]>;

export type LogFormat = keyof typeof READERS;

const SIGNS: readonly (readonly [LogFormat, RegExp])[] = [
  [
    'tessent',
    /^[ \t]*(format[ \t]+(pattern|cycle)|(scan|chain)_test|(failures|tracking_info)_begin|failure_file_end)[ \t\r]*(\/\/|$)/im,
  ],
  ['cpp', /^[ \t]*chip[ \t].{1,200}[ \t]pad[ \t]/im],
  ['course', /^[ \t]*(vector[ \t]*\[[ \t]*\d+[ \t]*\].{1,200}expect|# No vector failed)/im],
  ['tetramax', /^[ \t]*(\.pattern_file_name\b|\.end_header\b|[\dC].{1,200}\([ \t]*exp[ \t]*=)/im],
];
const BARE_TESSENT = /^[ \t]*\d+[ \t]+\S+[ \t]+(\d+[ \t]+)?[HLZ][ \t]+[HLZX][ \t\r]*(\/\/|$)/im;
const SIGNATURE =
  /(misr|signature).{0,80}\b((0x)?[\da-f]{4,}|pass(ed)?|fail(ed)?|mismatch|result|exp(ected)?)\b/i;

/** From how the file begins; undefined when it is no fail log. */
export function logFormatOf(source: SourceFile): LogFormat | undefined {
  if (isStdf(source.bytes)) return 'stdf';
  const head = headOf(source);
  const signed = SIGNS.find(([, sign]) => sign.test(head))?.[0];
  // A transcript of TetraMAX holds the lines of its failure data.
  if ((!signed || signed === 'tetramax') && isTranscript(source)) return 'transcript';
  if (signed) return signed;
  if (findLogHeader(source)) return 'csv';
  if (BARE_TESSENT.test(head)) return 'tessent';
  // TetraMAX's shortest form, a number and a name, is a log only where most lines have it.
  const lines = head
    .split('\n', 200)
    .map(withoutComment)
    .filter((text) => text !== '' && text[0] !== '.');
  const failures = lines.filter((text) => isTetramaxFailure(text) && !/^\d+\s+\d+$/.test(text));
  return failures.length > 0 && 2 * failures.length >= lines.length ? 'tetramax' : undefined;
}

/** A log as text: STDF as a Tessent log, whose lines are those of its dies and failures; any other unchanged. */
export function textOfLog(source: SourceFile): SourceFile {
  return isStdf(source.bytes) ? renderStdf(source, new ProblemList()) : source;
}

/** `problems` gets those of the whole file, and has an error whenever there is no die. */
export function readLog(source: SourceFile, problems: ProblemList): LoggedDie[] {
  const format = logFormatOf(source);
  const own = new ProblemList();
  const dies = format ? READERS[format](source, own) : [];
  const hasFailures = dies.some(({ runs }) =>
    runs.some((run) => run.failures.length + run.currents.length > 0),
  );
  const head = hasFailures || format === 'stdf' || format === 'transcript' ? '' : headOf(source);
  const signature = head
    .split('\n')
    .findIndex((text) => SIGNATURE.test(withoutComment(text)) && !/^\s*(\.|test_suite)/.test(text));
  if (signature >= 0) {
    const message =
      'This log holds only a signature (MISR), which says that the die failed but not where. Test it again with the signature register bypassed, and log each failing bit.';
    problems.report('error', { file: source.path, line: signature + 1 }, message);
    return [];
  }
  problems.add(own.list());
  if (dies.length === 0 && !problems.hasError) {
    const nearMiss = recognise(source) ? undefined : findMissingColumn(source);
    const { line, message } = nearMiss ?? { line: 1, message: whyUnread(source) };
    problems.report('error', { file: source.path, line }, message);
  }
  return dies;
}

function whyUnread(source: SourceFile): string {
  const head = headOf(source);
  if (head.split('\n').every((text) => withoutComment(text) === '')) return 'This log is empty.';
  if (head.startsWith('PK\x03\x04'))
    return 'This is a zip archive or a workbook. Unpack it, or save the sheet as CSV.';
  const kind = recognise(source);
  if (kind) return `This is a ${kind} file, not a fail log.`;
  if (/^[ \t"]*\d+[ "]*[,;]/m.test(head))
    return 'This CSV file needs a header row that names its columns, such as "pattern,pin,cell" or "cycle,pin".';
  return 'This is not a fail log in a known form: Tessent, TetraMAX, Cadence CPP, STDF, the course form, CSV, or a simulation transcript.';
}
