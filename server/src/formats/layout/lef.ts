/** Reads the technology of a LEF file: its routing layers, from the bottom up, and its vias. Cells are passed over. */
import type { ProblemList } from '../problems.ts';
import type { SourceFile } from '../source.ts';
import { Words } from './words.ts';

export interface LefLayer {
  readonly name: string;
  /** Between neighbouring wires, in micrometres. */
  readonly pitch?: number;
}

/** What several files state, in the order read. */
export class Lef {
  readonly routingLayers: LefLayer[] = [];
  /** By via: its layers, the cut layer among them. */
  readonly viaLayers = new Map<string, string[]>();
}

/** Blocks that close with END and their own name, and those that close with END and their keyword. */
const NAMED_BLOCKS = new Set(['MACRO', 'SITE', 'VIARULE', 'NONDEFAULTRULE', 'ARRAY']);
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
      const keyword = words.take().toUpperCase();
      // Files that were joined have an END LIBRARY each.
      if (keyword === 'END') words.take();
      else if (keyword === 'LAYER') this.layer(words.take());
      else if (keyword === 'VIA') this.via(words.take());
      else if (keyword === 'BEGINEXT') words.skipPast('ENDEXT');
      else if (NAMED_BLOCKS.has(keyword)) this.skipBlock(words.take());
      else if (KEYWORD_BLOCKS.has(keyword)) this.skipBlock(keyword);
      else if (keyword !== ';') words.skipPast(';');
    }
  }

  /** A pin may be named like its cell, but a cell's END is followed by no more of its parts. */
  private skipBlock(name: string): void {
    const { words } = this;
    for (let pins = 0; ; ) {
      const word = words.take();
      if (word === 'PIN' && words.accept(name)) pins++;
      else if (word === 'END' && words.accept(name) && pins-- === 0) return;
    }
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
