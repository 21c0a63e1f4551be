/**
 * Reads structural Verilog and cell models: modules, primitives, declarations, assigns and instances. Delays
 * are skipped. A statement that cannot be read is noted in its module, and reading resumes at the next.
 */

import { LIMITS } from '../limits.ts';
import type { Interner } from '../names.ts';
import { Module, POSITIONAL, type PortDirection } from '../netlist.ts';
import { InputError, type ProblemList } from '../problems.ts';
import { END } from '../scanner.ts';
import type { SourceFile } from '../source.ts';
import { parseAlways, parseSpecify, parseStatement, parseTable } from './cellBodies.ts';
import { parseRange } from './constants.ts';
import { parseExpression, parseOperand, skipDelay } from './expressions.ts';
import { MODULE_END, type Preprocessor, VerilogLexer, WORD } from './lexer.ts';
import { CLOSE, COLON, COMMA, DOT, EQUALS, HASH, OPEN, OPEN_BRACKET, SEMICOLON } from './marks.ts';
import { parseParameters } from './parameters.ts';

const KEYWORDS = {
  module: ['module', 'macromodule', 'primitive'],
  direction: ['input', 'output', 'inout'],
  net: 'wire tri reg logic uwire trireg signed scalared vectored supply0 supply1 tri0 tri1'.split(' '),
  assign: ['assign'],
  always: ['always'],
  initial: ['initial'],
  specify: ['specify'],
  table: ['table'],
  integer: ['integer'],
  parameter: ['parameter', 'localparam'],
  skipped: ['specparam', 'real', 'realtime', 'time', 'event', 'genvar', 'timeunit', 'timeprecision'],
  subroutine: ['function', 'task'],
  unsupported: ['generate', 'defparam', 'wand', 'wor', 'triand', 'trior'],
} as const;

type Keyword = keyof typeof KEYWORDS;

const PULLS: Readonly<Record<string, string>> = { tri0: 'pulldown', tri1: 'pullup' };
const MAX_UNREAD = 1000;
const STRENGTH = /^\s*(supply|strong|pull|weak|highz)[01]\b/;

export function parseVerilog(
  source: SourceFile,
  names: Interner,
  preprocessor: Preprocessor,
  problems: ProblemList,
): Module[] {
  const parser = new Parser(new VerilogLexer(source, names, preprocessor));
  problems.attempt(() => parser.parseFile());
  return parser.modules;
}

class Parser {
  private readonly words = new Map<number, string>();
  readonly modules: Module[] = [];
  private readonly keywords = new Map<number, Keyword>();

  constructor(private readonly lexer: VerilogLexer) {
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
      lexer.parameters.clear();
      lexer.hasUsedParameter = false;
      this.recovering(module, true);
      while (lexer.kind !== MODULE_END) this.recovering(module, false);
      module.usesParameters = lexer.hasUsedParameter;
      lexer.advance();
      if (lexer.accept(COLON)) lexer.advance();
    }
  }

  private recovering(module: Module, isHeader: boolean): void {
    const { keyword } = this;
    try {
      if (isHeader) this.parseHeader(module);
      else this.parseItem(module, keyword);
    } catch (error) {
      if (!(error instanceof InputError) || error.isFatal) throw error;
      const { location, message } = error;
      if (
        module.unread.push({ location, message, isInPorts: isHeader || keyword === 'direction' }) > MAX_UNREAD
      )
        throw new InputError(module.unread[0].location, module.unread[0].message, true);
      this.skipStatement();
    }
  }

  private skipStatement(): void {
    const { lexer } = this;
    while (!lexer.isAtModuleEnd && !lexer.accept(SEMICOLON)) lexer.advance();
  }

  private parseHeader(module: Module): void {
    const { lexer } = this;
    if (lexer.accept(HASH)) {
      lexer.expect(OPEN);
      if (lexer.kind !== CLOSE) parseParameters(lexer);
      lexer.expect(CLOSE);
    }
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

  private parseItem(module: Module, keyword: Keyword | undefined): void {
    const { lexer } = this;
    if (keyword === undefined) {
      if (!lexer.accept(SEMICOLON)) this.parseInstances(module);
    } else if (keyword === 'direction' || keyword === 'net') {
      this.parseDeclaration(module, false);
      lexer.expect(SEMICOLON);
    } else if (keyword === 'parameter') {
      parseParameters(lexer);
      lexer.expect(SEMICOLON);
    } else if (keyword === 'subroutine') {
      // Only a call needs the body, and a call is refused where it stands.
      const end = lexer.names.id(`end${lexer.names.text(lexer.name)}`);
      while (!lexer.isAtModuleEnd && !lexer.acceptWord(end)) lexer.advance();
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
      else if (keyword === 'integer') this.parseIntegers(module);
      else if (keyword === 'always') module.processes.push(parseAlways(lexer));
      else if (keyword === 'initial') parseStatement(lexer);
      else if (keyword === 'specify') {
        module.isCell = true;
        parseSpecify(lexer, module);
      } else this.skipStatement();
    }
  }

  /** In a header, a name inherits the direction and range of the one before it. */
  /** Of a keyword. A netlist may say `wire` for every net, and decoding it each time is slow. */
  private wordOf(name: number): string {
    const word = this.words.get(name) ?? this.lexer.names.text(name);
    this.words.set(name, word);
    return word;
  }

  private parseDeclaration(module: Module, isHeader: boolean): void {
    const { lexer } = this;
    let direction: PortDirection | undefined;
    let range: [number, number] | undefined;
    let type = 'wire';
    let isSigned = false;
    do {
      for (let { keyword } = this; keyword === 'direction' || keyword === 'net'; keyword = this.keyword) {
        const word = this.wordOf(lexer.name);
        if (keyword === 'direction')
          [direction, range, type, isSigned] = [word as PortDirection, undefined, 'wire', false];
        else if (word === 'signed') isSigned = true;
        else if (word !== 'scalared' && word !== 'vectored') type = word;
        lexer.advance();
      }
      if (lexer.kind === OPEN_BRACKET) range = parseRange(lexer);
      skipDelay(lexer);
      const line = lexer.lineIn(module.location.file);
      const name = lexer.takeName('a net name');
      if (range) module.ranges.set(name, range);
      if (isSigned) module.signed.add(name);
      if (direction) module.directions.set(name, { direction, line });
      if (isHeader) module.ports.push({ name, inner: name });
      if (lexer.kind === OPEN_BRACKET)
        lexer.scanner.fail('A memory array is not supported in a netlist or a cell model.');
      if (type !== 'wire') this.driveByType(module, name, type, line);
      const value = lexer.accept(EQUALS) ? parseExpression(lexer) : undefined;
      // A register's initial value is not a driver, and silicon does not have it.
      if (value !== undefined && type !== 'reg') module.assigns.push({ target: name, value, line });
    } while (lexer.accept(COMMA));
  }

  /** Only their width matters: a use that needs more, such as an array's, is refused where it stands. */
  private parseIntegers(module: Module): void {
    const { lexer } = this;
    do {
      const name = lexer.takeName('a variable');
      module.ranges.set(name, [31, 0]);
      module.signed.add(name);
    } while (lexer.accept(COMMA));
    this.skipStatement();
  }

  private driveByType(module: Module, name: number, type: string, line: number): void {
    const range = module.ranges.get(name);
    const width = range ? Math.abs(range[0] - range[1]) + 1 : 1;
    if (type.startsWith('supply')) {
      const bits = type.slice(-1).repeat(width);
      module.assigns.push({ target: name, value: { kind: 'constant', bits, isSized: true }, line });
    } else if (PULLS[type]) {
      if (range) module.arrays.set(module.instances.type.length, range);
      module.addInstance(this.lexer.names.id(PULLS[type]), -1, line);
      module.connect(POSITIONAL, name);
    }
  }

  /** Supply counts as strong, and pull as weak. Undefined when both levels are strong. */
  private parseStrengths(): string | undefined {
    const { lexer } = this;
    const { bytes, at } = lexer.scanner;
    if (lexer.kind !== OPEN || !STRENGTH.test(bytes.toString('latin1', at, at + 16))) return undefined;
    const byLevel = ['strong', 'strong'];
    lexer.advance();
    do {
      const word = lexer.names.text(lexer.takeName('a strength'));
      byLevel[Number(word.endsWith('1'))] = word
        .slice(0, -1)
        .replace('supply', 'strong')
        .replace('pull', 'weak');
    } while (lexer.accept(COMMA));
    lexer.expect(CLOSE);
    const type = `$${byLevel[0]}0_${byLevel[1]}1`;
    if (!/^\$((strong|weak|highz)[01]_?){2}$/.test(type)) lexer.scanner.fail('This is not a drive strength.');
    return type === '$strong0_strong1' ? undefined : type;
  }

  private parseAssigns(module: Module): void {
    const { lexer } = this;
    const strengths = this.parseStrengths();
    skipDelay(lexer);
    do {
      const line = lexer.lineIn(module.location.file);
      const target = parseOperand(lexer);
      lexer.expect(EQUALS);
      module.assigns.push({ target, value: parseExpression(lexer), line, strengths });
    } while (lexer.accept(COMMA));
    lexer.expect(SEMICOLON);
  }

  private parseInstances(module: Module): void {
    const { lexer } = this;
    let line = lexer.lineIn(module.location.file);
    const type = lexer.takeName('a declaration, an instance or "endmodule"');
    const strengths = this.parseStrengths();
    const isOverridden = skipDelay(lexer);
    do {
      const instance = module.instances.type.length;
      module.addInstance(type, lexer.isName ? lexer.takeName('an instance name') : -1, line);
      if (strengths) module.strengths.set(instance, strengths);
      if (isOverridden) module.overridden.add(instance);
      if (lexer.kind === OPEN_BRACKET) {
        const [left, right] = parseRange(lexer);
        if (Math.abs(left - right) >= LIMITS.gateWidth)
          lexer.scanner.fail(`An array may have at most ${LIMITS.gateWidth} instances.`);
        module.arrays.set(instance, [left, right]);
      }
      lexer.expect(OPEN);
      if (lexer.kind !== CLOSE) {
        do this.parseConnection(module);
        while (lexer.accept(COMMA));
      }
      lexer.expect(CLOSE);
      line = lexer.lineIn(module.location.file);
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
