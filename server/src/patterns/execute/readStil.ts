/** Reads a STIL file and executes it. */
import { NONE } from '../../design/circuit.ts';
import { InputError, type ProblemList, quoted } from '../../formats/problems.ts';
import type { OpenInclude, SourceFile } from '../../formats/source.ts';
import { parseStil } from '../../formats/stil/parser.ts';
import type { ChainDeclaration } from '../../formats/stil/syntax.ts';
import { assembleProgram } from '../assembleProgram.ts';
import type { DeclaredChain, Step, TesterProgram, WaveformTable } from '../program.ts';
import { type Execution, executeBlocks } from './executor.ts';
import { SignalTable } from './signals.ts';
import { resolveTable } from './waveformTables.ts';

/** Throws InputError. */
export function readStil(source: SourceFile, openInclude: OpenInclude, problems: ProblemList): TesterProgram {
  const file = source.path;
  const stil = parseStil(source, openInclude, problems);
  const signals = new SignalTable(stil);
  const tables = [...stil.tables.keys()].map((name) => resolveTable(name, stil, signals, problems));
  const execution = executeBlocks(stil, signals, tables, problems);
  const { steps } = execution;
  if (steps.length === 0) {
    throw new InputError(
      { file, line: 1 },
      'This file has no Pattern block with vectors. It may be cut off; if it is only a test protocol, give the STIL file that ATPG wrote from it.',
    );
  }
  checkCharacters(execution, tables, signals);
  checkDefaults(steps, signals, problems);
  const chains = [...stil.chains.values()]
    .filter(({ scanOut, scanIn }) => scanOut ?? scanIn)
    .map((chain) => declaredChain(chain, signals));
  const declared = { file, signals: signals.signals, tables };
  return assembleProgram(
    { ...declared, chains: chains.length > 0 ? chains : impliedChains(steps, signals) },
    execution,
  );
}

/** An input is X until it is given a character, which is safe, but may leave expected values unexplained. */
function checkDefaults(
  steps: readonly Step[],
  { signals, attributes }: SignalTable,
  problems: ProblemList,
): void {
  signals.forEach((at, signal) => {
    if (!attributes[signal].hasDefaultLevel || steps.every(({ characters }) => characters[signal] !== 0))
      return;
    const message = `The DefaultState of ${quoted(at.name)} is not applied: the pin is X until a vector gives it a character.`;
    problems.report('warning', at, message, 'default state');
  });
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
