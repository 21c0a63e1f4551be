/**
 * Reads DEF 5.x: the die area, rows, tracks, via layers, placed components and pins, and the routes of signal nets.
 * Special routing, blockages, fills and wire widths are skipped. Coordinates stay in the file's own units.
 */
import type { Location } from '../../protocol/problem.ts';
import { IntList } from '../intList.ts';
import { Interner } from '../names.ts';
import { type ProblemList, quoted } from '../problems.ts';
import type { SourceFile } from '../source.ts';
import { type NameStyle, plainName, Words } from './words.ts';

export type Point = readonly [x: number, y: number];

/** In `wires.via`, for a plain wire. */
export const NO_VIA = -1;
/** In `wires.layer`: the path has gone on through a via, to a layer that only the via's definition names. */
export const BEYOND_VIA = -1;
/** In `connections.component`, for a pin of the design itself. */
export const TOP_PIN = -1;

/** Quarter turns against the clock, and then the same mirrored left to right. */
export const ORIENTATIONS = ['N', 'W', 'S', 'E', 'FN', 'FW', 'FS', 'FE'];

export class Def {
  unitsPerMicron = 100;
  outline: Point[] = [];
  readonly rowY = new Set<number>();
  /** Holds the names of layers, vias, cells and pins. */
  readonly words = new Interner();
  /** By layer. */
  readonly trackPitch = new Map<number, number>();
  /** By via, where the file defines it: its layers, the cut layer among them. */
  readonly viaLayers = new Map<number, number[]>();
  /** The lower and the upper layer of each via that is made by a rule. */
  readonly viaStacks: [number, number][] = [];
  /** Special nets that are not marked as supplies. Their routes are not read. */
  readonly specialNets: (Location & { readonly name: string })[] = [];
  readonly componentNames = new Interner();
  /** By component name, with the lower left corner of each that is placed. */
  readonly placed = {
    component: new IntList(),
    cell: new IntList(),
    x: new IntList(),
    y: new IntList(),
    orientation: new IntList(),
  };
  readonly pinPlaces = new Map<string, Point>();
  /** A net's connections and wires run from its own first to the next net's. */
  readonly nets = {
    name: [] as string[],
    line: new IntList(),
    firstConnection: new IntList(),
    firstWire: new IntList(),
  };
  readonly connections = { component: new IntList(), pin: new IntList() };
  readonly wires = {
    layer: new IntList(),
    via: new IntList(),
    x1: new IntList(),
    y1: new IntList(),
    x2: new IntList(),
    y2: new IntList(),
  };

  constructor(readonly file: string) {}
}

const SKIPPED_SECTIONS = new Set(
  `PROPERTYDEFINITIONS STYLES NONDEFAULTRULES REGIONS PINPROPERTIES BLOCKAGES SLOTS FILLS SCANCHAINS
  GROUPS`.split(/\s+/),
);
/** They say nothing of where a cell or a wire lies. */
const WITHOUT_EFFECT = new Set(
  'VERSION DESIGN TECHNOLOGY HISTORY NAMESCASESENSITIVE GCELLGRID COMPONENTMASKSHIFT'.split(' '),
);
const PLACEMENTS = new Set(['PLACED', 'FIXED', 'COVER']);
const WIRINGS = new Set(['ROUTED', 'FIXED', 'COVER', 'NOSHIELD']);
const ORIENTATION = /^F?[NSEW]$/;

export function parseDef(source: SourceFile, problems: ProblemList): Def | undefined {
  return problems.attempt(() => new DefReader(source, problems).read());
}

class DefReader {
  private readonly words: Words;
  private readonly def: Def;
  private readonly style: NameStyle = { divider: '/', brackets: '[]' };
  private readonly ids = new Map<string, number>();

  private hasUnits = false;

  constructor(
    source: SourceFile,
    private readonly problems: ProblemList,
  ) {
    this.words = new Words(source, 'DEF');
    this.def = new Def(source.path);
  }

  read(): Def {
    const { words } = this;
    for (let keyword = words.take(); keyword !== 'END'; keyword = words.take()) {
      if (keyword === 'VIAS') this.section(keyword, () => this.via());
      else if (keyword === 'COMPONENTS') this.section(keyword, () => this.component());
      else if (keyword === 'PINS') this.section(keyword, () => this.pin());
      else if (keyword === 'NETS') this.section(keyword, () => this.net());
      else if (keyword === 'SPECIALNETS') this.section(keyword, () => this.specialNet());
      else if (keyword === 'BEGINEXT') words.skipPast('ENDEXT');
      else if (SKIPPED_SECTIONS.has(keyword)) this.skipSection(keyword);
      else this.statement(keyword);
    }
    words.expect('DESIGN');
    if (!this.hasUnits) {
      const message = `This file has no UNITS, so a micron is taken to be ${this.def.unitsPerMicron} of its units.`;
      this.problems.report('warning', { file: this.def.file, line: 1 }, message);
    }
    return this.def;
  }

  private statement(keyword: string): void {
    const { words, def, style } = this;
    if (keyword === 'DIVIDERCHAR') style.divider = words.take().replaceAll('"', '');
    else if (keyword === 'BUSBITCHARS') style.brackets = words.take().replaceAll('"', '');
    else if (keyword === 'UNITS') {
      this.hasUnits = true;
      words.skipPast('MICRONS');
      def.unitsPerMicron = words.number();
      if (def.unitsPerMicron <= 0) words.fail('The units per micron must be positive. Correct this line.');
    } else if (keyword === 'DIEAREA') {
      while (words.next === '(') def.outline.push(this.point());
    } else if (keyword === 'ROW') {
      words.take();
      words.take();
      words.number();
      def.rowY.add(words.number());
    } else if (keyword === 'TRACKS') this.tracks();
    else if (keyword === ';') return;
    else if (!WITHOUT_EFFECT.has(keyword))
      this.problems.report('warning', words.location, `The statement ${quoted(keyword)} is ignored.`);
    words.skipPast(';');
  }

  private tracks(): void {
    const { words, def } = this;
    words.skipPast('STEP');
    const pitch = words.number();
    while (words.next !== ';' && words.take() !== 'LAYER');
    while (words.next !== ';') {
      const layer = this.id();
      def.trackPitch.set(layer, Math.max(pitch, def.trackPitch.get(layer) ?? 0));
    }
  }

  private section(name: string, readEntry: () => void): void {
    const { words } = this;
    words.skipPast(';');
    while (!words.accept('END')) {
      words.expect('-');
      readEntry();
      words.expect(';');
    }
    words.expect(name);
  }

  private skipSection(name: string): void {
    do this.words.skipPast('END');
    while (!this.words.accept(name));
  }

  /** Visits each `+ KEYWORD` of an entry; whatever `read` leaves of it is skipped. */
  private options(read: (keyword: string) => void): void {
    const { words } = this;
    while (words.next !== ';') {
      const word = words.take();
      if (word === '+') read(words.take());
      else if (word === '-') words.fail('The entry before this one lacks its closing ";". Add it.');
    }
  }

  private via(): void {
    const layers: number[] = [];
    this.def.viaLayers.set(this.id(), layers);
    this.options((keyword) => {
      if (keyword === 'LAYERS') {
        const [lower, cut, upper] = [this.id(), this.id(), this.id()];
        layers.push(lower, cut, upper);
        this.def.viaStacks.push([lower, upper]);
      } else if (keyword === 'RECT' || keyword === 'POLYGON') layers.push(this.id());
    });
  }

  private component(): void {
    const { placed, componentNames } = this.def;
    const component = componentNames.id(this.name());
    const cell = this.id();
    this.options((keyword) => {
      if (!PLACEMENTS.has(keyword)) return;
      const [x, y] = this.point();
      placed.component.push(component);
      placed.cell.push(cell);
      placed.x.push(x);
      placed.y.push(y);
      placed.orientation.push(Math.max(0, ORIENTATIONS.indexOf(this.words.next ?? '')));
    });
  }

  private pin(): void {
    const name = this.name();
    this.options((keyword) => {
      if (PLACEMENTS.has(keyword)) this.def.pinPlaces.set(name, this.point());
    });
  }

  private specialNet(): void {
    const { words } = this;
    const net = { name: this.name(), ...words.location };
    let isSupply = false;
    let isRouted = false;
    this.options((keyword) => {
      isSupply ||= keyword === 'USE' && /^(POWER|GROUND)$/.test(words.take());
      isRouted ||= WIRINGS.has(keyword);
    });
    if (isRouted && !isSupply) this.def.specialNets.push(net);
  }

  private net(): void {
    const { words } = this;
    const { nets, connections, wires, componentNames } = this.def;
    nets.name.push(this.name());
    nets.line.push(words.line);
    nets.firstConnection.push(connections.pin.length);
    nets.firstWire.push(wires.layer.length);
    while (words.accept('(')) {
      connections.component.push(words.accept('PIN') ? TOP_PIN : componentNames.id(this.name()));
      connections.pin.push(this.id(this.name()));
      words.skipPast(')');
    }
    this.options((keyword) => {
      if (WIRINGS.has(keyword)) this.wiring();
      else if (keyword === 'SUBNET') {
        while (!this.isOptionEnd()) if (WIRINGS.has(words.take())) this.wiring();
      }
    });
  }

  private isOptionEnd(): boolean {
    const { next } = this.words;
    return next === '+' || next === ';' || next === '-';
  }

  private wiring(): void {
    do this.path();
    while (this.words.accept('NEW'));
  }

  private path(): void {
    const { words } = this;
    let layer = this.id();
    while (words.next !== '(' && !this.isOptionEnd()) words.take();
    let at = this.point();
    while (words.next !== 'NEW' && !this.isOptionEnd() && !WIRINGS.has(words.next ?? '')) {
      if (words.next === '(') {
        const to = this.point(at);
        if (to[0] !== at[0] || to[1] !== at[1]) this.addWire(layer, NO_VIA, at, to);
        at = to;
      } else if (words.accept('MASK')) words.take();
      else if (words.accept('RECT')) words.skipPast(')');
      else if (words.accept('VIRTUAL')) at = this.point(at);
      else {
        this.addWire(layer, this.id(), at, at);
        if (ORIENTATION.test(words.next ?? '')) words.take();
        layer = BEYOND_VIA;
      }
    }
  }

  private addWire(layer: number, via: number, from: Point, to: Point): void {
    const { wires } = this.def;
    wires.layer.push(layer);
    wires.via.push(via);
    wires.x1.push(from[0]);
    wires.y1.push(from[1]);
    wires.x2.push(to[0]);
    wires.y2.push(to[1]);
  }

  /** A `*` repeats the coordinate of the point before. A third number, the wire's extension, is dropped. */
  private point(before?: Point): Point {
    const { words } = this;
    words.expect('(');
    const x = before && words.accept('*') ? before[0] : words.number();
    const y = before && words.accept('*') ? before[1] : words.number();
    if (words.next !== ')') words.number();
    words.expect(')');
    return [x, y];
  }

  private name(): string {
    return plainName(this.words.take(), this.style);
  }

  private id(word = this.words.take()): number {
    const id = this.ids.get(word) ?? this.def.words.id(word);
    this.ids.set(word, id);
    return id;
  }
}
