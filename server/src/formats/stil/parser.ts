/** Reads STIL (IEEE 1450): signals, groups, timing, scan structures, procedures, macros and patterns. Other blocks are skipped. */
import type { Location } from '../../protocol/problem.ts';
import { LIMITS } from '../limits.ts';
import { InputError, quoted } from '../problems.ts';
import { code, END } from '../scanner.ts';
import type { OpenInclude, SourceFile } from '../source.ts';
import {
  APOSTROPHE,
  CLOSE_BRACE,
  COLON,
  EQUALS,
  OPEN_BRACE,
  SEMICOLON,
  StilReader,
  signalExpression,
} from './reader.ts';
import {
  type Assignment,
  type ChainDeclaration,
  type SignalAttributes,
  type SignalDeclaration,
  type Statement,
  StilFile,
  type TableDeclaration,
  type WaveformDeclaration,
} from './syntax.ts';

const DIRECTIONS = new Map<string, SignalDeclaration['direction']>([
  ['in', 'input'],
  ['out', 'output'],
  ['inout', 'inout'],
  ['supply', 'none'],
  ['pseudo', 'none'],
]);
const ASSIGNING = new Map<string, 'vector' | 'condition' | 'fixed'>([
  ['v', 'vector'],
  ['vector', 'vector'],
  ['c', 'condition'],
  ['condition', 'condition'],
  ['f', 'fixed'],
  ['fixed', 'fixed'],
]);
const IGNORED = new Set([
  'scanchain',
  'iddqtestpoint',
  'timeunit',
  'x',
  'activescanchains',
  'equivalent',
  'e',
  'breakpoint',
]);

/** Throws InputError: after a syntax error, the cycles that follow could not be trusted. */
export function parseStil(source: SourceFile, openInclude: OpenInclude): StilFile {
  const reader = new StilReader(source, openInclude);
  const stil = new StilFile();
  const routines = (into: StilFile['procedures']): void =>
    reader.block((_, name) => into.set(name, parseStatements(reader, 0)));
  const blocks: Record<string, (name: string, location: Location) => void> = {
    signals: () => reader.block((_, name, location) => parseSignal(reader, stil, name, location)),
    signalgroups: () =>
      reader.block((_, name, location) => {
        reader.expect(EQUALS);
        stil.groups.set(name, {
          ...location,
          members: signalExpression(expressionText(reader), location),
          ...parseAttributes(reader),
        });
      }),
    timing: () =>
      reader.block((keyword, _, location) =>
        keyword === 'waveformtable'
          ? stil.tables.set(reader.name(), parseTable(reader, location))
          : reader.skip(),
      ),
    spec: () => parseSpec(reader, stil),
    scanstructures: () =>
      reader.block((keyword, _, location) =>
        keyword === 'scanchain' ? stil.chains.push(parseChain(reader, location)) : reader.skip(),
      ),
    patternburst: (name, location) => stil.bursts.set(name, { ...location, members: parseBurst(reader) }),
    patternexec: () =>
      reader.block((keyword) => {
        if (keyword === 'patternburst') stil.executedBurst ??= reader.name();
        reader.skip();
      }),
    procedures: () => routines(stil.procedures),
    macrodefs: () => routines(stil.macros),
    pattern: (name) => stil.patterns.set(name, parseStatements(reader, 0)),
  };
  reader.items(
    (keyword, _, location) =>
      Object.hasOwn(blocks, keyword) ? blocks[keyword](reader.blockName(), location) : reader.skip(),
    END,
  );
  return stil;
}

const expressionText = (reader: StilReader): string =>
  reader.peek() === APOSTROPHE ? `'${reader.text()}'` : reader.name();

function parseSignal(reader: StilReader, stil: StilFile, name: string, location: Location): void {
  const written = reader.name('In, Out or InOut');
  const direction = DIRECTIONS.get(written.toLowerCase());
  if (!direction)
    throw new InputError(
      location,
      `Expected In, Out or InOut after ${quoted(name)}, but found ${quoted(written)}.`,
    );
  stil.signals.push({ ...location, name, direction, ...parseAttributes(reader) });
}

function parseAttributes(reader: StilReader): SignalAttributes {
  const attributes: SignalAttributes = {};
  if (reader.peek() !== OPEN_BRACE) return attributes;
  reader.block((keyword) => {
    if (keyword === 'wfcmap') {
      const map = new Map<string, string>();
      reader.block((_, from) =>
        map.set(
          from,
          Buffer.from(reader.data())
            .toString()
            .replace(/[->\s]/g, ''),
        ),
      );
      attributes.characterMap = map;
      return;
    }
    if (keyword === 'base')
      attributes.base = { radix: /^h/i.test(reader.name()) ? 'h' : 'd', characters: reader.name() };
    if (keyword === 'scanin' || keyword === 'scanout') attributes.isScan = true;
    reader.skip();
  });
  return attributes;
}

function parseSpec(reader: StilReader, stil: StilFile): void {
  reader.block((keyword) => {
    if (keyword !== 'category') return reader.skip();
    reader.blockName();
    reader.block((_, name) => {
      if (reader.accept(EQUALS)) stil.variables.set(name, reader.text());
      else
        reader.block((corner) =>
          corner === 'typ' ? stil.variables.set(name, reader.text()) : reader.skip(),
        );
    });
  });
}

function parseTable(reader: StilReader, location: Location): TableDeclaration {
  const table: TableDeclaration = { ...location, period: '0', waveforms: [] };
  reader.block((keyword) => {
    if (keyword === 'period') table.period = reader.text();
    else if (keyword === 'inheritwaveformtable') table.inherits = reader.name().split('.').at(-1);
    else if (keyword !== 'waveforms') reader.skip();
    else {
      reader.block((_, target, at) => {
        if (reader.accept(COLON)) return;
        const signals = signalExpression(target, at);
        reader.block((_keyword, characters, line) => {
          if (!reader.accept(COLON))
            table.waveforms.push({ ...line, signals, characters, events: parseEvents(reader) });
        });
      });
    }
  });
  return table;
}

function parseEvents(reader: StilReader): WaveformDeclaration['events'] {
  const events: WaveformDeclaration['events'][number][] = [];
  reader.block((_, time) => {
    if (reader.accept(COLON)) return;
    const kinds = Buffer.from(reader.data()).toString().split('/');
    events.push({ time: time.replaceAll("'", ''), kinds: kinds.map((kind) => kind.trim()) });
  });
  return events;
}

function parseChain(reader: StilReader, location: Location): ChainDeclaration {
  const chain: ChainDeclaration = { ...location, name: reader.name(), cells: [] };
  reader.block((keyword) => {
    if (keyword === 'scanlength') chain.length = Number(reader.name());
    else if (keyword === 'scanin') chain.scanIn = reader.name();
    else if (keyword === 'scanout') chain.scanOut = reader.name();
    // Inversions are not needed: the data are pin values, and the netlist does the inverting.
    while (keyword === 'scancells' && reader.peek() !== SEMICOLON && reader.peek() !== OPEN_BRACE) {
      if (!reader.accept(code('!'))) chain.cells.push(reader.name('a scan cell'));
    }
    reader.skip();
  });
  return chain;
}

function parseBurst(reader: StilReader): string[] {
  const members: string[] = [];
  reader.block((keyword) => {
    if (keyword !== 'patlist' && keyword !== 'patset') return reader.skip();
    reader.block((_, name) => {
      members.push(name);
      reader.skip();
    });
  });
  return members;
}

function parseAssignments(reader: StilReader): Assignment[] {
  const assignments: Assignment[] = [];
  if (reader.accept(SEMICOLON)) return assignments;
  reader.block((_, target, location) => {
    reader.expect(EQUALS);
    assignments.push({ ...location, target: signalExpression(target, location), data: reader.data() });
  });
  return assignments;
}

function parseStatements(reader: StilReader, depth: number): Statement[] {
  if (depth > LIMITS.nesting) reader.scanner.fail(`These blocks nest over ${LIMITS.nesting} deep.`);
  const statements: Statement[] = [];
  reader.block((keyword, written, location) => {
    const assigning = ASSIGNING.get(keyword);
    if (reader.accept(COLON)) statements.push({ ...location, kind: 'label', name: written });
    else if (assigning)
      statements.push({ ...location, kind: assigning, assignments: parseAssignments(reader) });
    else if (keyword === 'w' || keyword === 'waveformtable')
      statements.push({ ...location, kind: 'table', name: reader.name() });
    else if (keyword === 'call' || keyword === 'macro') {
      statements.push({
        ...location,
        kind: keyword,
        name: reader.name(),
        assignments: parseAssignments(reader),
      });
    } else if (keyword === 'shift')
      statements.push({ ...location, kind: 'shift', body: parseStatements(reader, depth + 1) });
    else if (keyword === 'loop') {
      const count = Number(reader.text());
      if (!(Number.isInteger(count) && count <= LIMITS.loopCount))
        throw new InputError(location, `A Loop needs a count of at most ${LIMITS.loopCount}.`);
      statements.push({ ...location, kind: 'loop', count, body: parseStatements(reader, depth + 1) });
    } else if (keyword === 'stop') statements.push({ ...location, kind: 'stop' });
    else if (keyword === 'breakpoint' && reader.peek() === OPEN_BRACE)
      statements.push(...parseStatements(reader, depth + 1));
    else if (IGNORED.has(keyword) && reader.peek() !== CLOSE_BRACE) reader.skip();
    else if (keyword === 'matchloop' || keyword === 'goto') {
      throw new InputError(
        location,
        `${written} makes the cycle count depend on the die, so a fail log cannot be aligned. Write the patterns without it.`,
      );
    } else throw new InputError(location, `${quoted(written)} is not a STIL pattern statement.`);
  });
  return statements;
}
