/** Reads STIL (IEEE 1450): signals, groups, timing, scan structures, procedures, macros and patterns. Other blocks are skipped. */
import type { Location } from '../../protocol/problem.ts';
import { InputError, quoted } from '../problems.ts';
import { code, END } from '../scanner.ts';
import { type OpenInclude, type SourceFile, textOf } from '../source.ts';
import { orderPatterns } from './bursts.ts';
import { APOSTROPHE, COLON, EQUALS, OPEN_BRACE, SEMICOLON, StilReader, signalExpression } from './reader.ts';
import { parseCount, parseStatements } from './statements.ts';
import {
  type BurstDeclaration,
  type ChainDeclaration,
  Definitions,
  type SignalAttributes,
  type SignalDeclaration,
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

/** Throws InputError: after a syntax error, the cycles that follow could not be trusted. */
export function parseStil(source: SourceFile, openInclude: OpenInclude): StilFile {
  const reader = new StilReader(source, openInclude);
  reader.skipBanner();
  const stil = new StilFile();
  const domains = new Map<string, Definitions>();
  const bursts = new Map<string, BurstDeclaration>();
  let exec: BurstDeclaration | undefined;
  reader.items((keyword, _, location) => {
    if (Object.hasOwn(DOMAIN_BLOCKS, keyword)) {
      const name = reader.blockName();
      const key = `${keyword} ${name}`;
      if (name !== '' && !domains.has(key)) domains.set(key, new Definitions());
      DOMAIN_BLOCKS[keyword](reader, domains.get(key) ?? stil);
    } else if (keyword === 'signals') reader.block((_, name, at) => parseSignal(reader, stil, name, at));
    else if (keyword === 'spec') parseSpec(reader, stil);
    else if (keyword === 'pattern') stil.patterns.set(reader.blockName(), parseStatements(reader, 0));
    else if (keyword === 'patternburst') bursts.set(reader.blockName(), parseBurst(reader, location));
    else if (keyword === 'patternexec' && !exec) {
      reader.blockName();
      exec = parseBurst(reader, location);
    } else reader.skip();
  }, END);
  const selected = orderPatterns(stil, bursts, exec);
  for (const [key, domain] of domains) if (selected.has(key)) stil.adopt(domain, true);
  for (const [key, domain] of domains) if (!selected.has(key)) stil.adopt(domain, false);
  return stil;
}

const DOMAIN_BLOCKS: Readonly<Record<string, (reader: StilReader, into: Definitions) => void>> = {
  signalgroups: (reader, { groups }) =>
    reader.block((_, name, location) => {
      reader.expect(EQUALS);
      const members = signalExpression(expressionText(reader), location);
      groups.set(name, { ...location, members, ...parseAttributes(reader) });
    }),
  timing: (reader, { tables }) =>
    reader.block((keyword, _, location) =>
      keyword === 'waveformtable' ? tables.set(reader.name(), parseTable(reader, location)) : reader.skip(),
    ),
  scanstructures: (reader, { chains }) =>
    reader.block((keyword, _, location) => {
      if (keyword !== 'scanchain') return reader.skip();
      const chain = parseChain(reader, location);
      chains.set(chain.name, chain);
    }),
  procedures: (reader, { procedures }) =>
    reader.block((_, name) => procedures.set(name, parseStatements(reader, 0))),
  macrodefs: (reader, { macros }) => reader.block((_, name) => macros.set(name, parseStatements(reader, 0))),
};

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
      reader.block((_, from) => map.set(from, textOf(reader.data()).replace(/[->\s]/g, '')));
      attributes.characterMap = map;
      return;
    }
    if (keyword === 'base')
      attributes.base = { radix: /^h/i.test(reader.name()) ? 'h' : 'd', characters: reader.name() };
    if (keyword === 'alignment') attributes.alignment = /^l/i.test(reader.name()) ? 'lsb' : 'msb';
    if (keyword === 'scanin' || keyword === 'scanout') {
      attributes.scan = keyword === 'scanin' ? 'in' : 'out';
      if (reader.peek() !== SEMICOLON) attributes.scanLength = parseCount(reader, 'scan length');
    }
    reader.skip();
  });
  return attributes;
}

function parseSpec(reader: StilReader, stil: StilFile): void {
  reader.blockName();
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
  const table: TableDeclaration = { ...location, waveforms: [] };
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
    const kinds = textOf(reader.data()).split('/');
    events.push({ time: time.replaceAll("'", ''), kinds: kinds.map((kind) => kind.trim()) });
  });
  return events;
}

function parseChain(reader: StilReader, location: Location): ChainDeclaration {
  const chain: ChainDeclaration = { ...location, name: reader.name(), cells: [] };
  reader.block((keyword) => {
    if (keyword === 'scanlength') chain.length = parseCount(reader, 'scan length');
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

/** A PatternExec block has the same form, with a burst as its one member. */
function parseBurst(reader: StilReader, location: Location): BurstDeclaration {
  const burst: BurstDeclaration = { ...location, members: [], domains: [] };
  const option = (keyword: string): void => {
    if (Object.hasOwn(DOMAIN_BLOCKS, keyword)) burst.domains.push(`${keyword} ${reader.name()}`);
    else if (keyword === 'patternburst') burst.members.push(reader.name());
    reader.skip();
  };
  reader.block((keyword) => {
    if (keyword !== 'patlist' && keyword !== 'patset') return option(keyword);
    reader.block((_, name) => {
      burst.members.push(name);
      if (reader.peek() === OPEN_BRACE) reader.block(option);
    });
  });
  return burst;
}
