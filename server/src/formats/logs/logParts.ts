/** Where each die lies in a log, so that it can be read without the rest. All of it is plain JSON, but for slices. */
import type { DieIdentity } from '../../protocol/report.ts';
import type { ProblemList } from '../problems.ts';
import type { SourceFile } from '../source.ts';
import type { LoggedDie, LoggedRun } from './failLog.ts';

/** A range of a source's bytes. */
export interface Span<State = unknown> {
  readonly start: number;
  end: number;
  /** Of its first byte. */
  readonly line: number;
  /** What the reader would carry into it from the lines above. */
  readonly state?: State;
}

export interface Slice<State = unknown> extends Span<State>, SourceFile {}

/** Enough of a run to tell which tests it may belong to. */
export interface RunOutline {
  readonly patternFile?: string;
  readonly holds: 'failures' | 'currents' | 'nothing';
}

export interface LogPart {
  readonly line: number;
  readonly identity?: DieIdentity;
  readonly runs: readonly RunOutline[];
  readonly spans: readonly Span[];
}

/** `Shared` is what all the dies of a file need, such as its header. */
export interface Splitter<Shared = unknown, State = unknown> {
  /** Holds one die's failures at a time, at most. `problems` gets those of the whole file. Throws InputError. */
  split(source: SourceFile, problems: ProblemList): { shared: Shared; parts: LogPart[] };
  /** Gives the die as reading the whole file would, line numbers included. */
  read(slices: readonly Slice<State>[], part: LogPart, shared: Shared): LoggedDie;
}

/** Extends the last span if the new one follows on from it. */
export function addSpan<State>(spans: Span<State>[], span: Span<State>): void {
  const last = spans.at(-1);
  if (last?.end === span.start) last.end = span.end;
  else spans.push(span);
}

export const slicesOf = <State>({ path, bytes }: SourceFile, spans: readonly Span<State>[]): Slice<State>[] =>
  spans.map((span) => ({ ...span, path, bytes: bytes.subarray(span.start, span.end) }));

export function outlineOf({ line, identity, runs }: LoggedDie, spans: readonly Span[]): LogPart {
  const holds = ({ failures, currents }: LoggedRun): RunOutline['holds'] => {
    if (currents.length > 0) return 'currents';
    return failures.length > 0 ? 'failures' : 'nothing';
  };
  return {
    line,
    identity,
    runs: runs.map((run) => ({ patternFile: run.patternFile, holds: holds(run) })),
    spans,
  };
}

/** Visits each line by its place alone, so that one that is passed over costs no string. */
export function forEachLineSpan({ bytes }: SourceFile, visit: (span: Span<never>) => void): void {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let start = 0, line = 1; start < bytes.length; line++) {
    const end = buffer.indexOf(10, start) + 1 || bytes.length;
    visit({ start, end, line });
    start = end;
  }
}
