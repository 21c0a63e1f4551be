/** Reads a pattern file, STIL or the course form's `.ptn`, into what the tester does. */
import { type Circuit, NONE } from '../design/circuit.ts';
import { InputError, ProblemList, quoted } from '../formats/problems.ts';
import { recognise } from '../formats/recognise.ts';
import type { OpenInclude, SourceFile } from '../formats/source.ts';
import { parseStil } from '../formats/stil/parser.ts';
import type { ChainDeclaration, StilFile } from '../formats/stil/syntax.ts';
import type { Outcome } from '../protocol/problem.ts';
import { type Execution, executeBlocks } from './execute/executor.ts';
import { SignalTable } from './execute/signals.ts';
import { splitPatterns } from './execute/splitPatterns.ts';
import { readVectorList } from './execute/vectorList.ts';
import type { DeclaredChain, Step, TesterProgram, WaveformTable } from './program.ts';

export interface ProgramContext {
  readonly openInclude: OpenInclude;
  /** A `.ptn` file names no pins and expects nothing, so it can be read only against its circuit. */
  readonly circuit?: Circuit;
}

export function readProgram(
  source: SourceFile,
  { openInclude, circuit }: ProgramContext,
): Outcome<TesterProgram | undefined> {
  const problems = new ProblemList();
  const program = problems.attempt(() => {
    const kind = recognise(source);
    if (kind === 'ptn' && circuit) return readVectorList(source, circuit);
    if (kind !== undefined && kind !== 'stil') {
      throw new InputError(
        { file: source.path, line: 1 },
        `This is a ${kind} file, not patterns. Give a STIL file as "patterns" in the project file.`,
      );
    }
    return execute(parseStil(source, openInclude), source.path, problems);
  });
  return { value: program, problems: problems.list() };
}

function execute(stil: StilFile, file: string, problems: ProblemList): TesterProgram {
  const signals = new SignalTable(stil);
  const tables = [...stil.tables].map(([name, declaration]) => signals.table(name, declaration));
  const execution = executeBlocks(stil, stil.executed, signals, tables);
  const { steps, marks, origins, cycles } = execution;
  if (steps.length === 0) {
    throw new InputError(
      { file, line: 1 },
      'This file has no Pattern block with vectors. It may be cut off; if it is only a test protocol, give the STIL file that ATPG wrote from it.',
    );
  }
  checkCharacters(execution, tables, signals);
  const splitShift = steps.findIndex(({ pass }) => pass !== undefined);
  if (splitShift >= 0) {
    const message =
      'This Shift block takes several vectors for each shift, so the chains cannot be traced, and a broken chain is not diagnosed.';
    problems.report('warning', origins[splitShift], message);
  }
  const patterns = splitPatterns(steps, marks, origins, (step) => comparesAnything(step, tables[step.table]));
  const chains = [...stil.chains.values()]
    .filter(({ scanOut, scanIn }) => scanOut ?? scanIn)
    .map((chain) => declaredChain(chain, signals));
  return {
    file,
    signals: signals.signals,
    tables,
    steps,
    cycles,
    patterns,
    chains: chains.length > 0 ? chains : impliedChains(steps, signals),
  };
}

/** A character that its table does not define would silently drive and compare nothing. */
function checkCharacters(
  { steps, origins }: Execution,
  tables: readonly WaveformTable[],
  { signals }: SignalTable,
): void {
  const allowed = tables.map(({ waveforms }) =>
    waveforms.map((defined) =>
      new Uint8Array(256).map((_, code) =>
        code === 0 || code === 'X'.charCodeAt(0) || defined.length === 0 || defined[code] ? 1 : 0,
      ),
    ),
  );
  steps.forEach(({ table, characters, streams }, step) => {
    const check = (signal: number, code: number): void => {
      if (allowed[table][signal][code]) return;
      const message = `Waveform table ${quoted(tables[table].name)} does not define ${quoted(String.fromCharCode(code))} for signal ${quoted(signals[signal].name)}.`;
      throw new InputError(origins[step], message);
    };
    for (let signal = 0; signal < characters.length; signal++) check(signal, characters[signal]);
    for (const { signal, characters: data } of streams) {
      const isAllowed = allowed[table][signal];
      for (let at = 0; at < data.length; at++) if (!isAllowed[data[at]]) check(signal, data[at]);
    }
  });
}

function comparesAnything({ characters, streams }: Step, { waveforms }: WaveformTable): boolean {
  return (
    streams.some(
      ({ signal, characters: data }) =>
        waveforms[signal].some((waveform) => waveform?.strobe) &&
        data.some((code) => waveforms[signal][code]?.strobe),
    ) || characters.some((code, signal) => waveforms[signal][code]?.strobe)
  );
}

function declaredChain(
  { name, file, line, length, scanIn, scanOut, cells }: ChainDeclaration,
  signals: SignalTable,
): DeclaredChain {
  return {
    name,
    file,
    line,
    length: length ?? cells.length,
    scanIn: signals.pin(scanIn, { file, line }),
    scanOut: signals.pin(scanOut, { file, line }),
    cells: cells.toReversed(),
  };
}

/** Without ScanStructures, each output that is unloaded is a chain of its own name. */
function impliedChains(steps: readonly Step[], table: SignalTable): DeclaredChain[] {
  const lengths = new Map<number, number>();
  for (const { role, streams, cycles, pass = 0 } of steps) {
    for (const { signal } of role === 'shift' ? streams : []) {
      if (table.isRead(signal)) lengths.set(signal, Math.max(lengths.get(signal) ?? 0, pass + cycles));
    }
  }
  return [...lengths].map(([scanOut, length]) => {
    const { name, file, line } = table.signals[scanOut];
    return { name, file, line, length, scanIn: NONE, scanOut, cells: [] };
  });
}
