/** Reads LEF: the routing layers, from the bottom up, the vias, and each cell's outline and pins. Rules are passed over. */
import type { ProblemList } from '../problems.ts';
import type { SourceFile } from '../source.ts';
import type { Point } from './def.ts';
import { Words } from './words.ts';

export interface LefLayer {
  readonly name: string;
  /** Between neighbouring wires, in micrometres. */
  readonly pitch?: number;
}

/** A rectangle, or the box round a polygon. */
export interface LefShape {
  readonly layer: string;
  readonly from: Point;
  readonly to: Point;
}

/** In micrometres from its lower left corner. */
export interface LefMacro {
  readonly size: Point;
  readonly pins: ReadonlyMap<string, readonly LefShape[]>;
}

/** What several files state, in the order read. */
export class Lef {
  readonly routingLayers: LefLayer[] = [];
  /** By via: its layers, the cut layer among them. */
  readonly viaLayers = new Map<string, string[]>();
  readonly macros = new Map<string, LefMacro>();
}

/** Blocks that close with END and their own name, and those that close with END and their keyword. */
const NAMED_BLOCKS = new Set(['SITE', 'VIARULE', 'NONDEFAULTRULE', 'ARRAY']);
const KEYWORD_BLOCKS = new Set([
  'UNITS',
  'PROPERTYDEFINITIONS',
  'SPACING',
  'NOISETABLE',
  'CORRECTIONTABLE',
  'IRDROP',
]);

/** Adds the file's statements to `lef`. */
export function parseLef(source: SourceFile, lef: Lef, problems: ProblemList): void {
  problems.attempt(() => new LefReader(source, lef).read());
}

class LefReader {
  private readonly words: Words;

  constructor(
    source: SourceFile,
    private readonly lef: Lef,
  ) {
    this.words = new Words(source, 'LEF');
  }

  read(): void {
    const { words } = this;
    while (words.next !== undefined) {
      const keyword = this.keyword();
      // Files that were joined have an END LIBRARY each.
      if (keyword === 'END') words.take();
      else if (keyword === 'LAYER') this.layer(words.take());
      else if (keyword === 'VIA') this.via(words.take());
      else if (keyword === 'MACRO') this.macro(words.take());
      else if (keyword === 'BEGINEXT') words.skipPast('ENDEXT');
      else if (NAMED_BLOCKS.has(keyword)) this.skipBlock(words.take());
      else if (KEYWORD_BLOCKS.has(keyword)) this.skipBlock(keyword);
      else if (keyword !== ';') words.skipPast(';');
    }
  }

  private skipBlock(name: string): void {
    const { words } = this;
    while (words.take() !== 'END' || !words.accept(name));
  }

  private macro(name: string): void {
    const { words } = this;
    const pins = new Map<string, LefShape[]>();
    let size: Point | undefined;
    let origin: Point = [0, 0];
    for (let keyword = this.keyword(); keyword !== 'END'; keyword = this.keyword()) {
      if (keyword === 'PIN') {
        const pin = words.take();
        pins.set(pin.replaceAll('\\', '').replace(/<(\d+)>$/, '[$1]'), this.pin(pin));
      } else if (keyword === 'OBS' || keyword === 'DENSITY') this.shapes();
      else if (keyword === 'TIMING') this.skipBlock(keyword);
      else if (keyword !== ';') {
        if (keyword === 'ORIGIN') origin = this.points()[0] ?? origin;
        if (keyword === 'SIZE') {
          const width = words.number();
          words.take();
          size = [width, words.number()];
        }
        words.skipPast(';');
      }
    }
    words.expect(name);
    const shifted = ([x, y]: Point): Point => [x + origin[0], y + origin[1]];
    for (const [pin, shapes] of pins)
      pins.set(
        pin,
        shapes.map(({ layer, from, to }) => ({ layer, from: shifted(from), to: shifted(to) })),
      );
    if (size && !this.lef.macros.has(name)) this.lef.macros.set(name, { size, pins });
  }

  private pin(name: string): LefShape[] {
    const shapes: LefShape[][] = [];
    for (let keyword = this.keyword(); keyword !== 'END'; keyword = this.keyword()) {
      if (keyword === 'PORT') shapes.push(this.shapes());
      else if (keyword !== ';') this.words.skipPast(';');
    }
    this.words.expect(name);
    return shapes.flat();
  }

  /** Up to a bare END. */
  private shapes(): LefShape[] {
    const { words } = this;
    const shapes: LefShape[] = [];
    let layer = '';
    for (let keyword = this.keyword(); keyword !== 'END'; keyword = this.keyword()) {
      if (keyword === 'LAYER') layer = words.take();
      else if (keyword === 'RECT' || keyword === 'POLYGON') {
        if (words.accept('MASK')) words.take();
        words.accept('ITERATE');
        const points = this.points();
        if (points.length < 2) words.fail(`This ${keyword} lacks a corner. Correct this line.`);
        const corner = (pick: (a: number, b: number) => number): Point =>
          points.reduce((most, point) => [pick(most[0], point[0]), pick(most[1], point[1])]);
        shapes.push({ layer, from: corner(Math.min), to: corner(Math.max) });
      }
      if (keyword !== ';') words.skipPast(';');
    }
    return shapes;
  }

  /** With or without brackets round each. */
  private points(): Point[] {
    const { words } = this;
    const points: Point[] = [];
    while (words.next !== ';' && words.next !== 'DO') {
      const isBracketed = words.accept('(');
      points.push([words.number(), words.number()]);
      if (isBracketed) words.expect(')');
    }
    return points;
  }

  private keyword(): string {
    return this.words.take().toUpperCase();
  }

  /** Each statement of a block, as its words in the order written. */
  private statements(name: string): string[][] {
    const { words } = this;
    const statements: string[][] = [];
    while (!words.accept('END')) {
      const statement: string[] = [];
      while (!words.accept(';')) statement.push(words.take());
      statements.push(statement);
    }
    words.expect(name);
    return statements;
  }

  private layer(name: string): void {
    const statements = this.statements(name);
    const valuesOf = (keyword: string): string[] =>
      statements.find(([first]) => first?.toUpperCase() === keyword)?.slice(1) ?? [];
    const { routingLayers } = this.lef;
    if (!/^routing$/i.test(valuesOf('TYPE')[0]) || routingLayers.some((layer) => layer.name === name)) return;
    const [alongX, alongY = alongX] = valuesOf('PITCH').map(Number);
    const pitch = /^horizontal$/i.test(valuesOf('DIRECTION')[0]) ? alongY : alongX;
    routingLayers.push(pitch > 0 ? { name, pitch } : { name });
  }

  private via(name: string): void {
    const { words } = this;
    while (/^(DEFAULT|GENERATED|TOPOFSTACKONLY)$/i.test(words.next ?? '')) words.take();
    const layers = this.statements(name).flatMap(([keyword, ...values]) =>
      /^LAYERS?$/i.test(keyword) ? values : [],
    );
    this.lef.viaLayers.set(name, layers);
  }
}
