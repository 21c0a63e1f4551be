/** Finds the dies of any log, and later reads one of them from its own bytes. */
import { ProblemList } from '../problems.ts';
import type { SourceFile } from '../source.ts';
import { cppSplitter } from './cpp.ts';
import { csvSplitter } from './csv.ts';
import type { LoggedDie } from './failLog.ts';
import { type LogPart, outlineOf, type Slice, type Splitter } from './logParts.ts';
import { type LogFormat, logFormatOf, readLog } from './readLog.ts';
import { stdfSplitter } from './stdf/render.ts';
import { tessentSplitter } from './tessent.ts';

/** A format that is not here is read whole for each of its dies. */
const SPLITTERS: Partial<Record<LogFormat, Splitter>> = {
  tessent: tessentSplitter,
  cpp: cppSplitter,
  csv: csvSplitter,
  stdf: stdfSplitter,
};

export interface LogLayout {
  /** Absent when each part is the whole file. */
  readonly format?: LogFormat;
  readonly shared?: unknown;
}

/** `problems` gets those of the whole file. With an error among them there are no parts. */
export function splitLog(source: SourceFile, problems: ProblemList): { layout: LogLayout; parts: LogPart[] } {
  const format = logFormatOf(source);
  const own = new ProblemList();
  const split = format && own.attempt(() => SPLITTERS[format]?.split(source, own));
  // A log in which nothing fails may hold a signature or be of some other kind, which reading it whole tells.
  const hasData = split?.parts.some(({ runs }) => runs.some(({ holds }) => holds !== 'nothing'));
  const dies = hasData && !own.hasError ? undefined : readLog(source, problems);
  if (!dies) problems.add(own.list());
  if (problems.hasError) return { layout: {}, parts: [] };
  if (split) return { layout: { format, shared: split.shared }, parts: split.parts };
  const whole = [{ start: 0, end: source.bytes.length, line: 1 }];
  return { layout: {}, parts: (dies ?? []).map((die) => outlineOf(die, whole)) };
}

/** `slices` are the part's spans, and `place` is its place among the log's parts. */
export function readPart(
  { format, shared }: LogLayout,
  part: LogPart,
  place: number,
  slices: readonly Slice[],
): LoggedDie {
  const splitter = format && SPLITTERS[format];
  return splitter ? splitter.read(slices, part, shared) : readLog(slices[0], new ProblemList())[place];
}
