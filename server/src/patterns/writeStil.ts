/** Writes a tester program as STIL 1.0. Each distinct scan operation becomes a procedure; other vectors are inline. */
import { NONE } from '../design/circuit.ts';
import { code } from '../formats/scanner.ts';
import type { DeclaredChain, Step, TesterProgram, Waveform, WaveformTable } from './program.ts';

const DIRECTIONS = { input: 'In', output: 'Out', inout: 'InOut' };
const DRIVES = { 0: 'D', 1: 'U', X: 'N', Z: 'Z' };
const STROBES = { 0: 'L', 1: 'H', Z: 'T' };
const PASSED = code('#');

/** Consecutive steps that are written as one statement. */
interface Run {
  readonly first: number;
  readonly steps: Step[];
}

interface Procedure {
  readonly name: string;
  /** The steps of its first call, with `#` wherever calls differ or data is shifted. */
  readonly steps: readonly Step[];
}

const inQuotes = (name: string): string => `"${name.replaceAll('"', "'")}"`;
const text = (characters: Uint8Array): string => Buffer.from(characters).toString('latin1');
const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
const block = (head: string, lines: readonly string[]): string[] => [`${head} {`, ...indented(lines), '}'];

export function writeStil(program: TesterProgram, title: string): string {
  const writer = new StilWriter(program);
  const runs = runsOf(program);
  const calls = runs.filter(({ steps }) => steps[0].role !== 'capture');
  const procedures = proceduresFor(calls, writer.scanPins);
  const labels = new Map(
    program.patterns.map(({ firstStep, number, section }) => [
      firstStep,
      `"${section === 'chain' ? 'chain ' : ''}pattern ${number}":`,
    ]),
  );
  let table = NONE;
  const statements = runs.flatMap(({ first, steps }) => {
    const procedure = procedures.get(structureOf(steps));
    const lines = procedure ? writer.call(procedure, steps) : [writer.repeated(steps[0], 'Loop')];
    const timing = steps[0].table === table ? [] : [writer.useTable(steps[0])];
    table = steps[0].table;
    return [...timing, ...(labels.has(first) ? [labels.get(first) as string] : []), ...indented(lines)];
  });
  const bodies = [...procedures.values()].flatMap((procedure) => writer.procedure(procedure));
  const chains = program.chains.flatMap((chain) => writer.chain(chain));
  return [
    'STIL 1.0;',
    ...block('Header', [`Title ${inQuotes(title)};`, 'Source "Faultline";']),
    ...block('Signals', writer.signals()),
    ...block('SignalGroups', writer.signalGroups()),
    ...block(
      'Timing',
      program.tables.flatMap((waveforms) => writer.table(waveforms)),
    ),
    ...(chains.length > 0 ? block('ScanStructures', chains) : []),
    `PatternBurst "burst" { PatList { "patterns"; } }`,
    `PatternExec { PatternBurst "burst"; }`,
    ...(bodies.length > 0 ? block('Procedures', bodies) : []),
    ...block('Pattern "patterns"', statements),
    '',
  ].join('\n');
}

function runsOf({ steps, patterns }: TesterProgram): Run[] {
  const boundaries = new Set(patterns.flatMap(({ firstStep, ownStep }) => [firstStep, ownStep]));
  const runs: Run[] = [];
  steps.forEach((step, index) => {
    const continues = index > 0 && step.role !== 'capture' && steps[index - 1].role !== 'capture';
    if (continues && !boundaries.has(index)) runs[runs.length - 1].steps.push(step);
    else runs.push({ first: index, steps: [step] });
  });
  return runs;
}

const structureOf = (steps: readonly Step[]): string =>
  steps.map(({ role, table, cycles }) => `${role} ${table} ${cycles}`).join();

function proceduresFor(calls: readonly Run[], scanPins: ReadonlySet<number>): Map<string, Procedure> {
  const procedures = new Map<string, Procedure>();
  for (const { steps } of calls) {
    const procedure = procedures.get(structureOf(steps)) ?? {
      name: procedures.size === 0 ? 'load_unload' : `load_unload_${procedures.size + 1}`,
      steps: steps.map((step) => ({ ...step, characters: Uint8Array.from(step.characters), streams: [] })),
    };
    procedures.set(structureOf(steps), procedure);
    steps.forEach(({ role, characters, streams }, index) => {
      const shared = procedure.steps[index].characters;
      characters.forEach((character, signal) => {
        if (character !== shared[signal] || (role === 'shift' && character !== 0 && scanPins.has(signal)))
          shared[signal] = PASSED;
      });
      for (const { signal } of streams) shared[signal] = PASSED;
    });
  }
  return procedures;
}

function charactersOf({ characters, streams, cycles }: Step, signal: number): string {
  const stream = streams.find((candidate) => candidate.signal === signal);
  return stream
    ? text(stream.characters)
    : String.fromCharCode(characters[signal] || code('X')).repeat(cycles);
}

function eventsOf({ drives, strobe }: Waveform): string {
  const events = drives.map(({ timeNs, level }) => ({ timeNs, kind: DRIVES[level] }));
  if (strobe || drives.length === 0) events.push({ timeNs: 0, kind: 'X' });
  if (strobe) events.push({ timeNs: strobe.timeNs, kind: STROBES[strobe.level] });
  return events
    .sort((a, b) => a.timeNs - b.timeNs)
    .map(({ timeNs, kind }) => `'${Number(timeNs.toFixed(6))}ns' ${kind};`)
    .join(' ');
}

class StilWriter {
  readonly scanPins: ReadonlySet<number>;
  private readonly names: readonly string[];
  private readonly groups: readonly { readonly name: string; readonly members: readonly number[] }[];

  constructor(private readonly program: TesterProgram) {
    const { signals, chains } = program;
    this.scanPins = new Set(chains.flatMap(({ scanIn, scanOut }) => [scanIn, scanOut]));
    this.names = signals.map(({ name }) => inQuotes(name));
    this.groups = Object.keys(DIRECTIONS)
      .map((direction) => ({
        name: `"_all_${direction}s_"`,
        members: signals.flatMap((signal, index) => (signal.direction === direction ? [index] : [])),
      }))
      .filter(({ members }) => members.length > 0);
  }

  signals(): string[] {
    const { signals, chains } = this.program;
    return signals.map(({ direction }, signal) => {
      const end = chains.some(({ scanIn }) => scanIn === signal) ? 'ScanIn' : 'ScanOut';
      return `${this.names[signal]} ${DIRECTIONS[direction]}${this.scanPins.has(signal) ? ` { ${end}; }` : ';'}`;
    });
  }

  signalGroups(): string[] {
    return this.groups.map(({ name, members }) => `${name} = ${this.listOf(members)};`);
  }

  table({ name, periodNs, waveforms }: WaveformTable): string[] {
    const users = new Map<string, number[]>();
    waveforms.forEach((defined, signal) => {
      defined.forEach((waveform, character) => {
        if (!waveform) return;
        const definition = `${String.fromCharCode(character)} { ${eventsOf(waveform)} }`;
        if (!users.has(definition)) users.set(definition, []);
        users.get(definition)?.push(signal);
      });
    });
    const lines = [...users].map(([definition, signals]) => {
      const group = this.groups.find(({ members }) => `${members}` === `${signals}`);
      return `${group?.name ?? this.listOf(signals)} { ${definition} }`;
    });
    return block(`WaveformTable ${inQuotes(name)}`, [
      `Period '${periodNs}ns';`,
      ...block('Waveforms', lines),
    ]);
  }

  chain({ name, length, scanIn, scanOut, cells }: DeclaredChain): string[] {
    return block(`ScanChain ${inQuotes(name)}`, [
      `ScanLength ${length};`,
      ...(scanIn === NONE ? [] : [`ScanIn ${this.names[scanIn]};`]),
      ...(scanOut === NONE ? [] : [`ScanOut ${this.names[scanOut]};`]),
      ...(cells.length === 0 ? [] : [`ScanCells ${cells.toReversed().map(inQuotes).join(' ')};`]),
    ]);
  }

  useTable({ table }: Step): string {
    return `W ${inQuotes(this.program.tables[table].name)};`;
  }

  /** A Shift block takes all of the data that is left, so a procedure that shifts twice uses counted loops. */
  procedure({ name, steps }: Procedure): string[] {
    const shiftsOnce = steps.filter(({ role }) => role === 'shift').length === 1;
    const lines = steps.flatMap((step, index) => [
      ...(step.table === steps[index - 1]?.table ? [] : [this.useTable(step)]),
      this.repeated(step, step.role === 'shift' && shiftsOnce ? 'Shift' : 'Loop'),
    ]);
    return block(inQuotes(name), lines);
  }

  call(procedure: Procedure, steps: readonly Step[]): string[] {
    const data = this.names.flatMap((name, signal) => {
      const passing = steps.filter((_, index) => procedure.steps[index].characters[signal] === PASSED);
      return passing.length === 0
        ? []
        : [`${name}=${passing.map((step) => charactersOf(step, signal)).join('')};`];
    });
    return block(`Call ${inQuotes(procedure.name)}`, data);
  }

  repeated({ characters, cycles, role }: Step, keyword: 'Shift' | 'Loop'): string {
    const vector = `V { ${this.assignments(characters).join(' ')} }`;
    if (keyword === 'Shift') return `Shift { ${vector} }`;
    return cycles > 1 || role === 'shift' ? `Loop ${cycles} { ${vector} }` : vector;
  }

  private assignments(characters: Uint8Array): string[] {
    return this.groups.flatMap(({ name, members }) => {
      const given = members.filter((signal) => characters[signal] !== 0);
      if (given.length === members.length && !characters.includes(PASSED))
        return [`${name}=${text(Uint8Array.from(members, (signal) => characters[signal]))};`];
      return given.map((signal) => `${this.names[signal]}=${String.fromCharCode(characters[signal])};`);
    });
  }

  private listOf(signals: readonly number[]): string {
    return signals.length === 1
      ? this.names[signals[0]]
      : `'${signals.map((signal) => this.names[signal]).join(' + ')}'`;
  }
}
