/**
 * Reads SDF 2.1 to 4.0: IOPATH with COND and CONDELSE, INTERCONNECT, PORT, NETDELAY and DEVICE, absolute or as
 * increments, and the SETUP, HOLD and SETUPHOLD checks. Other checks, pulse limits and TIMINGENV are passed over.
 */
import type { Outcome } from '../../protocol/problem.ts';
import { InputError, ProblemList, quoted } from '../problems.ts';
import { code, END } from '../scanner.ts';
import type { SourceFile } from '../source.ts';
import { parseCondition } from './condition.ts';
import {
  type Corner,
  EITHER_EDGE,
  ENTRY_KINDS,
  type EntryKind,
  FALL,
  OTHERWISE,
  RISE,
  SdfEntries,
  TICKS_PER_NS,
  UNNAMED,
} from './entries.ts';
import { CLOSE, OPEN, QUOTE, SdfLexer } from './lexer.ts';

const NS_PER_UNIT: Record<string, number> = { s: 1e9, ms: 1e6, us: 1e3, ns: 1, ps: 1e-3, fs: 1e-6 };
const EDGE_WORDS = new Map([
  ...['POSEDGE', '01', '0Z', 'Z1'].map((word) => [word, RISE] as const),
  ...['NEGEDGE', '10', '1Z', 'Z0'].map((word) => [word, FALL] as const),
]);
/** The header's notes, pulse limits, constraints, and the checks that no scan capture depends on. */
const WITHOUT_EFFECT = new Set(
  `SDFVERSION DESIGN DATE VENDOR PROGRAM VERSION VOLTAGE PROCESS TEMPERATURE CORRELATION TIMINGENV PATHPULSE
  PATHPULSEPERCENT GLOBALPATHPULSE RECOVERY REMOVAL RECREM SKEW BIDIRECTSKEW TIMESKEW FULLSKEW WIDTH PERIOD NOCHANGE
  PATHCONSTRAINT SUM DIFF SKEWCONSTRAINT`.split(/\s+/),
);

/** A bad entry becomes an error, and reading resumes at the next one. */
export function parseSdf(source: SourceFile, corner: Corner = 'max'): Outcome<SdfEntries> {
  const parser = new SdfParser(source, corner);
  parser.problems.attempt(() => parser.file());
  return { value: parser.entries, problems: parser.problems.list() };
}

class SdfParser {
  readonly entries: SdfEntries;
  readonly problems = new ProblemList();
  private readonly lexer: SdfLexer;
  private readonly knownConditions = new Map<string, number>();
  private isIncrement = false;
  /** The columns of the entry being read. */
  private readonly row = {
    line: 0,
    below: 0,
    from: UNNAMED,
    to: UNNAMED,
    edge: EITHER_EDGE,
    condition: UNNAMED,
  };

  constructor(source: SourceFile, corner: Corner) {
    this.entries = new SdfEntries(source.path);
    this.lexer = new SdfLexer(source, this.entries.names, corner);
    // The empty name takes id 0, which `below` starts from.
    this.entries.names.id('');
  }

  file(): void {
    const { lexer } = this;
    if (lexer.nextKeyword() !== 'DELAYFILE') {
      lexer.fail(
        'This is not an SDF file: it does not begin with "(DELAYFILE". Check "sdf" in the project file.',
      );
    }
    while (lexer.nextKeyword() === 'DELAYFILE') {
      lexer.expect(OPEN);
      lexer.keyword();
      this.list((keyword) => this.topEntry(keyword));
    }
    if (lexer.peek() !== END)
      lexer.fail('There is more after the end of the DELAYFILE. Look for a stray ")" above.');
  }

  /** Reads entries up to the list's ")". `read` takes the rest of one entry, with its ")". */
  private list(read: (keyword: string) => void): void {
    const { lexer } = this;
    while (lexer.accept(OPEN)) {
      const { at, line } = lexer;
      try {
        read(lexer.keyword());
      } catch (error) {
        if (!(error instanceof InputError) || error.isFatal) throw error;
        this.problems.report('error', error.location, error.message, error.message.slice(0, 12));
        lexer.at = at;
        lexer.line = line;
        lexer.skipRest();
      }
    }
    lexer.expect(CLOSE);
  }

  private topEntry(keyword: string): void {
    const { lexer } = this;
    if (keyword === 'CELL') this.cell();
    else if (keyword === 'DIVIDER') lexer.divider = code(this.restAsText());
    else if (keyword === 'TIMESCALE') this.timescale(this.restAsText());
    else this.skip(keyword);
  }

  private skip(keyword: string): void {
    if (!WITHOUT_EFFECT.has(keyword)) {
      const message = `This ${quoted(keyword)} entry is ignored, so any delay that it sets is not used.`;
      this.problems.report('warning', this.lexer.location, message);
    }
    this.lexer.skipRest();
  }

  private restAsText(): string {
    const from = this.lexer.at;
    this.lexer.skipRest();
    return this.lexer.since(from, 1).trim();
  }

  private timescale(text: string): void {
    const [, amount, unit] = /^(\d+(?:\.\d*)?)\s*([munpf]?s)$/.exec(text.toLowerCase()) ?? [];
    if (!unit) this.lexer.fail(`Cannot read the TIMESCALE ${quoted(text)}. Write it like "1ns" or "100 ps".`);
    this.lexer.ticksPerUnit = Number(amount) * NS_PER_UNIT[unit] * TICKS_PER_NS;
  }

  private cell(): void {
    const { lexer, entries } = this;
    const { line } = lexer;
    this.open('CELLTYPE');
    const type = lexer.peek() === QUOTE ? entries.names.id(lexer.quotedText()) : lexer.wholePath();
    lexer.expect(CLOSE);
    let instance = this.instance();
    // SDF 2.1 may give one INSTANCE for each level.
    while (lexer.nextKeyword() === 'INSTANCE') {
      instance = entries.names.id(`${entries.names.text(instance)}/${entries.names.text(this.instance())}`);
    }
    entries.cells.push({ type, instance, line, firstRow: entries.kind.length });
    this.list(this.section);
  }

  private instance(): number {
    this.open('INSTANCE');
    const name = this.lexer.wholePath();
    this.lexer.expect(CLOSE);
    return name;
  }

  private open(keyword: string): void {
    this.lexer.expect(OPEN);
    if (this.lexer.keyword() !== keyword)
      this.lexer.fail(`Expected ${keyword} here. Mend or rewrite the SDF file.`);
  }

  private readonly section = (keyword: string): void => {
    if (keyword === 'DELAY') this.list(this.delayGroup);
    else if (keyword === 'TIMINGCHECK') this.list(this.check);
    else this.skip(keyword);
  };

  private readonly delayGroup = (keyword: string): void => {
    this.isIncrement = keyword === 'INCREMENT';
    if (this.isIncrement || keyword === 'ABSOLUTE') this.list(this.delay);
    else this.skip(keyword);
    this.isIncrement = false;
  };

  private readonly delay = (keyword: string): void => {
    const { lexer, row } = this;
    this.startRow();
    switch (keyword) {
      case 'COND':
      case 'CONDELSE':
        row.condition = keyword === 'COND' ? this.condition() : OTHERWISE;
        this.open('IOPATH');
        this.ioPath();
        lexer.expect(CLOSE);
        break;
      case 'IOPATH':
        this.ioPath();
        break;
      case 'INTERCONNECT':
      case 'PORT':
      case 'NETDELAY':
        if (keyword === 'INTERCONNECT') lexer.requiredName();
        this.target();
        this.delayValues(keyword === 'NETDELAY' ? 'net' : 'wire');
        break;
      case 'DEVICE':
        if (lexer.peek() !== OPEN) this.target();
        this.delayValues('device');
        break;
      default:
        lexer.fail(`Unknown kind of delay ${quoted(keyword)}. Mend or rewrite the SDF file.`);
    }
  };

  private startRow(): void {
    const { row } = this;
    row.line = this.lexer.line;
    row.below = 0;
    row.from = row.to = row.condition = UNNAMED;
    row.edge = EITHER_EDGE;
  }

  private ioPath(): void {
    const { lexer } = this;
    this.pinWithEdge();
    this.row.from = lexer.leaf;
    this.target();
    while (lexer.nextKeyword() === 'RETAIN') {
      lexer.expect(OPEN);
      lexer.skipRest();
    }
    this.delayValues('path');
  }

  private pinWithEdge(): void {
    const { lexer } = this;
    const hasEdge = lexer.accept(OPEN);
    if (hasEdge)
      this.row.edge = EDGE_WORDS.get(lexer.keyword()) ?? lexer.fail('Expected posedge or negedge here.');
    this.target();
    if (hasEdge) lexer.expect(CLOSE);
  }

  private target(): void {
    this.lexer.path();
    this.row.below = this.lexer.scope;
    this.row.to = this.lexer.leaf;
  }

  /** A lone value covers both edges. Those after the second are for Z and X. */
  private delayValues(kind: EntryKind): void {
    const { lexer } = this;
    const rise = lexer.value();
    const fall = lexer.peek() === OPEN ? lexer.value() : rise;
    while (lexer.peek() === OPEN) lexer.value();
    lexer.expect(CLOSE);
    this.add(kind, rise, fall);
  }

  private condition(): number {
    const { lexer, entries } = this;
    if (lexer.peek() === QUOTE) lexer.quotedText();
    const from = lexer.at;
    while (lexer.nextKeyword() !== 'IOPATH') {
      if (lexer.peek() === END) lexer.cutOff();
      if (lexer.peek() === CLOSE)
        lexer.fail('Expected an IOPATH in this COND. Mend or rewrite the SDF file.');
      if (lexer.accept(OPEN)) lexer.skipRest();
      else lexer.at++;
    }
    const text = lexer.since(from);
    const known = this.knownConditions.get(text);
    if (known !== undefined) return known;
    entries.conditions.push(parseCondition(text, (message) => lexer.fail(message)));
    this.knownConditions.set(text, entries.conditions.length - 1);
    return entries.conditions.length - 1;
  }

  private readonly check = (keyword: string): void => {
    const { lexer } = this;
    if (keyword === 'SETUP' || keyword === 'HOLD' || keyword === 'SETUPHOLD') {
      this.startRow();
      this.checkedPin();
      if (lexer.accept(OPEN)) lexer.skipRest();
      else lexer.requiredName();
      if (keyword !== 'HOLD') this.checkValue('setup');
      if (keyword !== 'SETUP') this.checkValue('hold');
      lexer.skipRest();
    } else this.skip(keyword);
  };

  /** The condition of a check is dropped: the pin is the last thing in its COND. */
  private checkedPin(): void {
    const { lexer } = this;
    if (lexer.nextKeyword() !== 'COND') {
      this.pinWithEdge();
      return;
    }
    this.open('COND');
    let last = { at: lexer.at, line: lexer.line };
    while (lexer.peek() !== CLOSE) {
      last = { at: lexer.at, line: lexer.line };
      if (lexer.accept(OPEN)) lexer.skipRest();
      else lexer.requiredName();
    }
    Object.assign(lexer, last);
    this.pinWithEdge();
    lexer.expect(CLOSE);
  }

  private checkValue(kind: EntryKind): void {
    const ticks = this.lexer.value();
    this.add(kind, ticks, ticks);
  }

  private add(kind: EntryKind, rise: number, fall: number): void {
    const { entries, row } = this;
    entries.kind.push(ENTRY_KINDS.indexOf(kind));
    entries.line.push(row.line);
    entries.below.push(row.below);
    entries.from.push(row.from);
    entries.to.push(row.to);
    entries.edge.push(row.edge);
    entries.condition.push(row.condition);
    entries.isIncrement.push(this.isIncrement ? 1 : 0);
    entries.rise.push(rise);
    entries.fall.push(fall);
  }
}
