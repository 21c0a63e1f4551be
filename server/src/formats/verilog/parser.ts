/**
 * Reads structural Verilog and cell models: modules, primitives, declarations, assigns and instances. Parameters,
 * delays and strengths are skipped. After an error it resumes at the next statement.
 */
import type { Interner } from '../names.ts';
import { Module, POSITIONAL, type PortDirection } from '../netlist.ts';
import { InputError, type ProblemList } from '../problems.ts';
import { END } from '../scanner.ts';
import type { SourceFile } from '../source.ts';
import { parseAlways, parseSpecify, parseStatement, parseTable } from './cellBodies.ts';
import {
  CLOSE,
  COMMA,
  DOT,
  EQUALS,
  OPEN,
  OPEN_BRACKET,
  parseExpression,
  parseOperand,
  parseRange,
  SEMICOLON,
  skipDelay,
  skipParentheses,
} from './expressions.ts';
import { type Preprocessor, VerilogLexer, WORD } from './lexer.ts';

const KEYWORDS = {
  module: ['module', 'macromodule', 'primitive'],
  end: ['endmodule', 'endprimitive'],
  direction: ['input', 'output', 'inout'],
  net: [
    'wire',
    'tri',
    'reg',
    'logic',
    'uwire',
    'trireg',
    'signed',
    'scalared',
    'vectored',
    'supply0',
    'supply1',
  ],
  assign: ['assign'],
  always: ['always'],
  initial: ['initial'],
  specify: ['specify'],
  table: ['table'],
  skipped: [
    'parameter',
    'localparam',
    'defparam',
    'specparam',
    'integer',
    'real',
    'time',
    'timeunit',
    'timeprecision',
  ],
  unsupported: ['generate', 'genvar', 'function', 'task', 'wand', 'wor', 'tri0', 'tri1'],
} as const;

type Keyword = keyof typeof KEYWORDS;

const STRENGTH = /^\s*(supply|strong|pull|weak|highz)[01]\b/;

export function parseVerilog(
  source: SourceFile,
  names: Interner,
  preprocessor: Preprocessor,
  problems: ProblemList,
): Module[] {
  const parser = new Parser(new VerilogLexer(source, names, preprocessor), problems);
  problems.attempt(() => parser.parseFile());
  return parser.modules;
}

class Parser {
  readonly modules: Module[] = [];
  private readonly keywords = new Map<number, Keyword>();

  constructor(
    private readonly lexer: VerilogLexer,
    private readonly problems: ProblemList,
  ) {
    for (const [keyword, words] of Object.entries(KEYWORDS)) {
      for (const word of words) this.keywords.set(lexer.names.id(word), keyword as Keyword);
    }
  }

  private get keyword(): Keyword | undefined {
    return this.lexer.kind === WORD ? this.keywords.get(this.lexer.name) : undefined;
  }

  parseFile(): void {
    const { lexer } = this;
    lexer.advance();
    while (lexer.kind !== END) {
      if (this.keyword !== 'module') lexer.unexpected('"module"');
      const { location } = lexer;
      lexer.advance();
      const module = new Module(lexer.takeName('a module name'), location);
      module.isCell = lexer.isInCellDefine;
      this.modules.push(module);
      this.recovering(() => this.parseHeader(module));
      const parseItem = (): void => this.parseItem(module);
      while ((this.keyword as Keyword | undefined) !== 'end') this.recovering(parseItem);
      lexer.advance();
    }
  }

  private recovering(parse: () => void): void {
    const { lexer } = this;
    try {
      parse();
    } catch (error) {
      if (!(error instanceof InputError) || error.isFatal) throw error;
      this.problems.report('error', error.location, error.message, error.message.split(',')[0]);
      while (lexer.kind !== END && this.keyword !== 'end' && !lexer.accept(SEMICOLON)) lexer.advance();
    }
  }

  private parseHeader(module: Module): void {
    const { lexer } = this;
    skipDelay(lexer);
    if (lexer.accept(OPEN) && !lexer.accept(CLOSE)) {
      if (this.keyword === 'direction') this.parseDeclaration(module, true);
      else {
        do this.parsePort(module);
        while (lexer.accept(COMMA));
      }
      lexer.expect(CLOSE);
    }
    lexer.expect(SEMICOLON);
  }

  private parsePort(module: Module): void {
    const { lexer } = this;
    if (lexer.accept(DOT)) {
      const name = lexer.takeName('a port name');
      lexer.expect(OPEN);
      module.ports.push({ name, inner: lexer.kind === CLOSE ? undefined : parseOperand(lexer) });
      lexer.expect(CLOSE);
      return;
    }
    const inner = lexer.kind === COMMA || lexer.kind === CLOSE ? undefined : parseOperand(lexer);
    module.ports.push({ name: typeof inner === 'number' ? inner : POSITIONAL, inner });
  }

  private parseItem(module: Module): void {
    const { lexer, keyword } = this;
    if (keyword === undefined) {
      if (!lexer.accept(SEMICOLON)) this.parseInstances(module);
    } else if (keyword === 'direction' || keyword === 'net') {
      this.parseDeclaration(module, false);
      lexer.expect(SEMICOLON);
    } else if (keyword === 'table') module.table = parseTable(lexer, module.ports.length - 1);
    else if (keyword === 'module')
      throw new InputError(lexer.location, 'The module before this one has no "endmodule".', true);
    else if (keyword === 'unsupported') {
      lexer.scanner.fail(
        `"${lexer.names.text(lexer.name)}" is not supported. Give a gate-level netlist, and a Liberty file for such cells.`,
      );
    } else {
      lexer.advance();
      if (keyword === 'assign') this.parseAssigns(module);
      else if (keyword === 'always') module.processes.push(parseAlways(lexer));
      else if (keyword === 'initial') parseStatement(lexer);
      else if (keyword === 'specify') {
        module.isCell = true;
        parseSpecify(lexer, module);
      } else while (lexer.kind !== END && !lexer.accept(SEMICOLON)) lexer.advance();
    }
  }

  /** In a header, a name inherits the direction and range of the one before it. */
  private parseDeclaration(module: Module, isHeader: boolean): void {
    const { lexer } = this;
    let direction: PortDirection | undefined;
    let range: [number, number] | undefined;
    let supply: string | undefined;
    do {
      for (let { keyword } = this; keyword === 'direction' || keyword === 'net'; keyword = this.keyword) {
        const word = lexer.names.text(lexer.name);
        if (keyword === 'direction') [direction, range] = [word as PortDirection, undefined];
        if (word.startsWith('supply')) supply = word.slice(-1);
        lexer.advance();
      }
      if (lexer.kind === OPEN_BRACKET) range = parseRange(lexer);
      skipDelay(lexer);
      const { line } = lexer.scanner;
      const name = lexer.takeName('a net name');
      if (range) module.ranges.set(name, range);
      if (direction) module.directions.set(name, { direction, line });
      if (isHeader) module.ports.push({ name, inner: name });
      if (supply)
        module.assigns.push({ target: name, value: { kind: 'constant', bits: supply, isSized: true }, line });
      if (lexer.accept(EQUALS)) module.assigns.push({ target: name, value: parseExpression(lexer), line });
    } while (lexer.accept(COMMA));
  }

  private skipStrengthAndDelay(): void {
    const { lexer } = this;
    const { bytes, at } = lexer.scanner;
    if (lexer.kind === OPEN && STRENGTH.test(bytes.toString('latin1', at, at + 16))) skipParentheses(lexer);
    skipDelay(lexer);
  }

  private parseAssigns(module: Module): void {
    const { lexer } = this;
    this.skipStrengthAndDelay();
    do {
      const { line } = lexer.scanner;
      const target = parseOperand(lexer);
      lexer.expect(EQUALS);
      module.assigns.push({ target, value: parseExpression(lexer), line });
    } while (lexer.accept(COMMA));
    lexer.expect(SEMICOLON);
  }

  private parseInstances(module: Module): void {
    const { lexer } = this;
    let { line } = lexer.scanner;
    const type = lexer.takeName('a declaration, an instance or "endmodule"');
    if (!lexer.isName) this.skipStrengthAndDelay();
    do {
      module.addInstance(type, lexer.isName ? lexer.takeName('an instance name') : -1, line);
      if (lexer.kind === OPEN_BRACKET)
        lexer.scanner.fail('Arrays of instances are not supported. Write the netlist with them expanded.');
      lexer.expect(OPEN);
      if (lexer.kind !== CLOSE) {
        do this.parseConnection(module);
        while (lexer.accept(COMMA));
      }
      lexer.expect(CLOSE);
      line = lexer.scanner.line;
    } while (lexer.accept(COMMA));
    lexer.expect(SEMICOLON);
  }

  private parseConnection(module: Module): void {
    const { lexer } = this;
    const isNamed = lexer.accept(DOT);
    const port = isNamed ? lexer.takeName('a port name') : POSITIONAL;
    if (isNamed) lexer.expect(OPEN);
    module.connect(port, lexer.kind === CLOSE || lexer.kind === COMMA ? undefined : parseExpression(lexer));
    if (isNamed) lexer.expect(CLOSE);
  }
}
