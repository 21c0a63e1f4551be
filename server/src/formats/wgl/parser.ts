/**
 * Reads WGL as ATPG tools write it: signals, scan cells, chains and states, timeplates, patterns and subroutines,
 * with binary data. Any other block is refused by name.
 */
import type { Location } from '../../protocol/problem.ts';
import { LIMITS } from '../limits.ts';
import type { PortDirection } from '../netlist.ts';
import { InputError, plural, quoted } from '../problems.ts';
import type { SourceFile } from '../source.ts';
import { WglReader } from './reader.ts';
import {
  WglFile,
  type WglPattern,
  type WglRow,
  type WglScanRun,
  type WglState,
  type WglStatement,
  type WglTrack,
} from './syntax.ts';

const DIRECTIONS = new Map<string, PortDirection>([
  ['input', 'input'],
  ['output', 'output'],
  ['bidir', 'inout'],
]);

/** Throws InputError. */
export function parseWgl(source: SourceFile): WglFile {
  return new WglParser(source).read();
}

class WglParser {
  private readonly reader: WglReader;
  private readonly wgl = new WglFile();
  /** The bits of each bus and group, and the cells of each register and group. */
  private readonly signalGroups = new Map<string, readonly string[]>();
  private readonly cellGroups = new Map<string, readonly string[]>();
  private readonly allCells: string[] = [];

  constructor(source: SourceFile) {
    this.reader = new WglReader(source);
  }

  read(): WglFile {
    const { reader } = this;
    reader.skipBanner(/^[ \t]*(waveform\s|[{#])/im);
    reader.expect('waveform');
    reader.name();
    if (reader.takes('(')) reader.list(')', () => [reader.name()]);
    while (!reader.takes('end')) this.block();
    return this.wgl;
  }

  private block(): void {
    const { reader, wgl } = this;
    const location = reader.next;
    const written = reader.name('a block or "end"');
    const keyword = written.toLowerCase();
    if (/^signals?$/.test(keyword)) this.entries(() => this.signal());
    else if (/^scancells?$/.test(keyword)) this.entries(() => this.scanCell());
    else if (/^scanchains?$/.test(keyword)) this.entries(() => this.scanChain());
    else if (/^scanstates?$/.test(keyword)) this.entries(() => this.scanState());
    else if (keyword === 'timeplate') this.timeplate();
    else if (keyword === 'pattern') wgl.patterns.push(this.pattern(location));
    else if (keyword === 'subroutine') wgl.subroutines.set(this.routineName(), this.statements(0));
    else if (keyword === 'pmode') reader.skipPast(';', 0);
    else {
      const message = `The WGL block ${quoted(written)} is not read. Write the patterns without it, or as STIL.`;
      throw new InputError(location, message);
    }
  }

  private entries(read: () => void): void {
    while (!this.reader.takes('end')) {
      read();
      this.reader.expect(';');
    }
  }

  private members(groups: ReadonlyMap<string, readonly string[]>): readonly string[] {
    const name = this.reader.name();
    return this.reader.bitsOf(name) ?? groups.get(name) ?? [name];
  }

  /** A name, a bus or a group. Returns the bits that are new. */
  private declaration(groups: Map<string, readonly string[]>): readonly string[] {
    const { reader } = this;
    const name = reader.name();
    const bits = reader.bitsOf(name);
    if (bits) groups.set(name, [...(groups.get(name) ?? []), ...bits]);
    if (bits || !reader.takes('[')) return bits ?? [name];
    groups.set(
      name,
      reader.list(']', () => this.members(groups)),
    );
    return [];
  }

  private signal(): void {
    const { reader } = this;
    const location = reader.next;
    const names = this.declaration(this.signalGroups);
    const attributes = this.attributes();
    const direction = [...attributes.keys()].map((word) => DIRECTIONS.get(word)).find(Boolean);
    if (!direction && names.length > 0)
      throw new InputError(location, `Signal ${quoted(names[0])} needs a direction: input, output or bidir.`);
    const initial = attributes.get('initialp')?.toUpperCase();
    if (direction) for (const name of names) this.wgl.signals.push({ ...location, name, direction, initial });
  }

  /** Each word after the colon, with what it has in brackets. */
  private attributes(): Map<string, string> {
    const { reader } = this;
    const attributes = new Map<string, string>();
    if (!reader.takes(':')) return attributes;
    while (reader.keyword() !== '') {
      const word = reader.name().toLowerCase();
      if (word === 'mux' || (word === 'radix' && !reader.takes('binary')))
        reader.fail(
          'Multiplexed signals and data that is not binary are not read. Write the patterns without them.',
        );
      const from = reader.takes('[') ? reader.at : undefined;
      if (from !== undefined) reader.skipPast(']', 0);
      attributes.set(word, from === undefined ? '' : reader.since(from, 1).trim());
    }
    return attributes;
  }

  private scanCell(): void {
    for (const cell of this.declaration(this.cellGroups)) this.allCells.push(cell);
    this.attributes();
  }

  private scanChain(): void {
    const { reader } = this;
    const location = reader.next;
    const name = reader.name();
    reader.expect('[');
    const members = reader.list(']', () => (reader.takes('!') ? ['!'] : this.members(this.cellGroups)));
    this.attributes();
    this.wgl.chains.set(name, { ...location, name, members });
  }

  private scanState(): void {
    const { reader } = this;
    const name = reader.name();
    reader.expect(':=');
    const parts: WglState[number][] = [];
    do {
      const cells = reader.takes('all') ? this.allCells : this.members(this.cellGroups);
      reader.expect('(');
      const bits = reader.values(')');
      if (bits.length !== cells.length)
        reader.fail(
          `State ${quoted(name)} has ${plural(bits.length, 'value')} for ${plural(cells.length, 'cell')}.`,
        );
      parts.push({ cells, bits });
      reader.takes(',');
    } while (reader.peek() !== ';'.charCodeAt(0));
    this.wgl.states.set(name, parts);
  }

  private timeplate(): void {
    const { reader } = this;
    const name = reader.name();
    reader.expect('period');
    const periodNs = reader.time();
    const tracks: WglTrack[] = [];
    this.entries(() => tracks.push(this.track()));
    this.wgl.timeplates.set(name, { periodNs, tracks });
  }

  private track(): WglTrack {
    const { reader } = this;
    const location = reader.next;
    const signals = reader.list(':=', () => this.columns()).map(({ name }) => name);
    const side = this.side();
    reader.expect('[');
    const events = reader.list(']', () => {
      const timeNs = reader.time();
      reader.expect(':');
      const kind = reader.name('an event').toUpperCase();
      // Whether a strobe is an edge or a window makes no difference to a settled circuit.
      if (reader.takes("'")) reader.name();
      return [{ timeNs, kind }];
    });
    return { ...location, signals, side, events };
  }

  private side(): 'input' | 'output' {
    const { reader } = this;
    if (reader.takes('input')) return 'input';
    return reader.takes('output') ? 'output' : reader.unexpected('"input" or "output"');
  }

  private columns(): WglPattern['columns'] {
    const { reader } = this;
    const names = this.members(this.signalGroups);
    const hasSide = reader.peek() === ':'.charCodeAt(0) && reader.bytes[reader.at + 1] !== '='.charCodeAt(0);
    if (!hasSide) return names.map((name) => ({ name }));
    reader.expect(':');
    const side = reader.takes('i') ? 'input' : 'output';
    if (side === 'output') reader.expect('o');
    return names.map((name) => ({ name, side }));
  }

  private pattern(location: Location): WglPattern {
    const { reader } = this;
    reader.name();
    reader.expect('(');
    const columns = reader.list(')', () => this.columns());
    return { ...location, columns, body: this.statements(0) };
  }

  private routineName(): string {
    const name = this.reader.name();
    if (this.reader.takes('(')) this.reader.expect(')');
    return name;
  }

  private statements(depth: number): WglStatement[] {
    const { reader } = this;
    if (depth > LIMITS.nesting) reader.fail(`These loops nest over ${LIMITS.nesting} deep.`);
    const statements: WglStatement[] = [];
    reader.annotations.length = 0;
    for (;;) {
      const location = reader.next;
      for (const annotation of reader.annotations.splice(0))
        statements.push({ ...annotation, kind: 'annotation' });
      if (reader.takes('end')) return statements;
      if (reader.takes(';')) continue;
      if (reader.takes('call')) statements.push({ ...location, kind: 'call', name: this.routineName() });
      else if (reader.takes('loop')) statements.push(this.loop(location, depth));
      else statements.push(this.row(location));
    }
  }

  /** A loop may have a name, and may repeat it after its end. */
  private loop(location: Location, depth: number): WglStatement {
    const { reader } = this;
    const name = /^\d/.test(reader.keyword()) ? undefined : reader.name().toLowerCase();
    const count = reader.count('a loop count');
    const body = this.statements(depth + 1);
    if (name !== undefined) reader.takes(name);
    return { ...location, kind: 'loop', count, body };
  }

  private row(location: Location): WglRow {
    const { reader } = this;
    const repeats = reader.takes('repeat') ? reader.count('a repeat count') : 1;
    const isScan = reader.takes('scan');
    if (!isScan && !reader.takes('vector')) reader.unexpected('"vector", "scan", "loop", "call" or "end"');
    reader.expect('(');
    // The address, the start time and the timeplate; the first two only restate the order of the rows.
    const address = reader.list(')', () => [reader.takes('+') ? '+' : reader.name()]);
    const timeplate = address.findLast((word) => this.wgl.timeplates.has(word) || !/^[+\d]/.test(word));
    reader.expect(':=');
    reader.expect('[');
    const values = reader.values(']');
    const scans: WglScanRun[] = [];
    while (isScan && reader.takes(',')) {
      const side = this.side();
      reader.expect('[');
      const chain = reader.name('a chain');
      reader.expect(':');
      scans.push({ side, chain, state: reader.name('a state') });
      reader.expect(']');
    }
    if (isScan && scans.length === 0) reader.unexpected('", input[CHAIN:STATE]" or ", output[CHAIN:STATE]"');
    reader.expect(';');
    return { ...location, kind: 'row', timeplate, values, repeats, scans };
  }
}
