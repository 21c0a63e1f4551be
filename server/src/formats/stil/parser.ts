/** Reads STIL (IEEE 1450): signals, groups, timing, scan structures, procedures, macros and patterns. */
import type { Location } from '../../protocol/problem.ts';
import { InputError, type ProblemList, quoted } from '../problems.ts';
import { code, END } from '../scanner.ts';
import { type OpenInclude, type SourceFile, textOf } from '../source.ts';
import { orderPatterns, parseBurst } from './bursts.ts';
import { APOSTROPHE, EQUALS, OPEN_BRACE, SEMICOLON, StilReader, signalExpression } from './reader.ts';
import { Specs } from './specs.ts';
import { parseCount, parseStatements } from './statements.ts';
import {
  type BurstDeclaration,
  type ChainDeclaration,
  Definitions,
  type SignalAttributes,
  type SignalDeclaration,
  StilFile,
} from './syntax.ts';
import { parseTable } from './timing.ts';

const DIRECTIONS = new Map<string, SignalDeclaration['direction']>([
  ['in', 'input'],
  ['out', 'output'],
  ['inout', 'inout'],
  ['supply', 'none'],
  ['pseudo', 'none'],
]);

/** They hold notes, voltages, or descriptions of what the netlist itself shows. */
const WITHOUT_EFFECT = new Set(
  `stil header environment userfunctions variables pragma dclevels dcsets dcsequence compressorstructures
  clockstructures patternfailreport coretype coreinstance`.split(/\s+/),
);

/** Throws InputError: after a syntax error, the cycles that follow could not be trusted. */
export function parseStil(source: SourceFile, openInclude: OpenInclude, problems: ProblemList): StilFile {
  const reader = new StilReader(source, openInclude, 1, problems);
  reader.skipBanner();
  const stil = new StilFile();
  const domains = new Map<string, Definitions>();
  const bursts = new Map<string, BurstDeclaration>();
  const specs = new Specs();
  let exec: BurstDeclaration | undefined;
  reader.items((keyword, _, location) => {
    if (Object.hasOwn(DOMAIN_BLOCKS, keyword)) {
      const name = reader.blockName();
      const key = `${keyword} ${name}`;
      if (name !== '' && !domains.has(key)) domains.set(key, new Definitions());
      DOMAIN_BLOCKS[keyword](reader, domains.get(key) ?? stil);
    } else if (keyword === 'signals') reader.block((_, name, at) => parseSignal(reader, stil, name, at));
    else if (keyword === 'spec') specs.parseSpec(reader);
    else if (keyword === 'selector') specs.parseSelector(reader);
    else if (keyword === 'pattern') {
      const name = reader.blockName();
      if (stil.patterns.has(name))
        problems.report(
          'warning',
          location,
          `There are two Pattern blocks ${quoted(name)}. Only this one runs.`,
        );
      stil.patterns.set(name, parseStatements(reader, 0));
    } else if (keyword === 'patternburst') bursts.set(reader.blockName(), parseBurst(reader, location));
    else if (keyword === 'patternexec') {
      if (exec)
        problems.report('warning', location, 'Only the first PatternExec runs, and this one does not.');
      reader.blockName();
      const block = parseBurst(reader, location);
      exec ??= block;
    } else if (WITHOUT_EFFECT.has(keyword)) reader.skip();
    else reader.skipUnknown(keyword);
  }, END);
  stil.variables = specs.chosenBy(exec);
  const selected = orderPatterns(stil, bursts, exec);
  warnOfRivals(
    [...domains].filter(([key]) => selected.has(key)).map(([, domain]) => domain),
    exec ?? { file: source.path, line: 1 },
    problems,
  );
  for (const [key, domain] of domains) if (selected.has(key)) stil.adopt(domain, true);
  for (const [key, domain] of domains) if (!selected.has(key)) stil.adopt(domain, false);
  return stil;
}

/** Domains apply to all the patterns alike, which is wrong if two of them give one name a meaning each. */
function warnOfRivals(selected: readonly Definitions[], at: Location, problems: ProblemList): void {
  for (const kind of ['groups', 'tables', 'procedures', 'macros'] as const) {
    const names = selected.flatMap((domain) => [...domain[kind].keys()]).sort();
    const rival = names.find((name, index) => name === names[index + 1]);
    if (rival === undefined) continue;
    const message = `The bursts select two domains that define ${quoted(rival)}. The later one is used for all patterns; make each burst a test of its own.`;
    problems.report('warning', at, message);
  }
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
      keyword === 'waveformtable'
        ? tables.set(reader.name(), parseTable(reader, location))
        : reader.skipUnknown(keyword),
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
    if (keyword === 'defaultstate') attributes.hasDefaultLevel = !/^(Z|ForceOff)$/.test(reader.name());
    if (keyword === 'termination' && /High|Low/.test(reader.name())) {
      const message = 'Floating outputs are not pulled to their Termination, so their compares are not used.';
      reader.problems.report('warning', reader.scanner.location, message);
    }
    if (keyword === 'alignment') attributes.alignment = /^l/i.test(reader.name()) ? 'lsb' : 'msb';
    if (keyword === 'scanin' || keyword === 'scanout') {
      attributes.scan = keyword === 'scanin' ? 'in' : 'out';
      if (reader.peek() !== SEMICOLON) attributes.scanLength = parseCount(reader, 'scan length');
    }
    reader.skip();
  });
  return attributes;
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
