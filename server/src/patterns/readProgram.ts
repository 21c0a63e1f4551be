/** Reads a pattern file, in any of the languages that are understood, into what the tester does. */
import type { Circuit } from '../design/circuit.ts';
import { identify } from '../formats/identify.ts';
import { InputError, ProblemList } from '../formats/problems.ts';
import { headOf, type OpenInclude, type SourceFile } from '../formats/source.ts';
import type { Outcome } from '../protocol/problem.ts';
import { readStil } from './execute/readStil.ts';
import { readVectorList } from './execute/vectorList.ts';
import { readModus } from './modus/readModus.ts';
import type { TesterProgram } from './program.ts';
import { readTessentAscii } from './tessentAscii/readTessentAscii.ts';
import { readWgl } from './wgl/readWgl.ts';

export interface ProgramContext {
  readonly openInclude: OpenInclude;
  /** A `.ptn` file names no pins and expects nothing, so it can be read only against its circuit. */
  readonly circuit?: Circuit;
}

const FORMS_READ = 'STIL, WGL, Tessent ASCII, Modus Verilog vectors or a .ptn file';
/** STIL that has lost its first statement, or has text above it. */
const LIKE_STIL =
  /^[ \t]*(STIL\b|(Signals|SignalGroups|Timing|Header|Pattern|Procedures)\b[^{;]{0,200}\{|Include\s+")/im;

export function readProgram(source: SourceFile, context: ProgramContext): Outcome<TesterProgram | undefined> {
  const problems = new ProblemList();
  const program = problems.attempt(() => read(source, context, problems));
  return { value: program, problems: problems.list() };
}

function read(
  source: SourceFile,
  { openInclude, circuit }: ProgramContext,
  problems: ProblemList,
): TesterProgram {
  const form = identify(source);
  const kind = form?.kind;
  if (kind === 'stil' || (!kind && LIKE_STIL.test(headOf(source))))
    return readStil(source, openInclude, problems);
  if (kind === 'wgl') return readWgl(source);
  if (kind === 'tessent-ascii') return readTessentAscii(source, problems);
  if (kind === 'modus-vectors') return readModus(source, openInclude, circuit, problems);
  if (kind === 'ptn' && circuit) return readVectorList(source, circuit);

  const advice = `Give ${FORMS_READ} as "patterns" in the project file.`;
  let message = `This file is in no pattern form that is read. ${advice}`;
  if (kind === 'modus-testbench')
    message = `This is ${form?.title}. Give each of its vector files, such as run.1.verilog, as the "patterns" of a test.`;
  else if (form?.role === 'patterns') message = `This is ${form.title}, which is not read. ${advice}`;
  else if (form) message = `This is ${form.title}, not patterns. ${advice}`;
  else if (headOf(source).trim() === '') message = `This file is empty. ${advice}`;
  throw new InputError({ file: source.path, line: 1 }, message);
}
