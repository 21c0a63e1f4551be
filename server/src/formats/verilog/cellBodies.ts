/** The parts of Verilog that only cell models use: UDP tables, specify blocks and simple always blocks. */
import { LIMITS } from '../limits.ts';
import type { Expression, Module, Process, Statement, TableRow } from '../netlist.ts';
import { code, END } from '../scanner.ts';
import { parseExpression, parseOperand, skipDelay } from './expressions.ts';
import { type VerilogLexer, WORD } from './lexer.ts';
import { CLOSE, CLOSE_BRACKET, COLON, COMMA, EQUALS, OPEN, OPEN_BRACKET, SEMICOLON } from './marks.ts';

const LEVELS: Readonly<Record<string, string>> = { 0: '0', 1: '1', x: 'x', b: '01', '?': '01x' };
/** Among a timing check's arguments: its two signals, and their delayed copies. */
const SIGNAL_PLACES = [0, 1, 7, 8];
const MAX_ROW_LENGTH = 200;
const EDGES: Readonly<Record<string, string>> = {
  r: '0>1',
  f: '1>0',
  p: '0x>1x',
  n: '1x>0x',
  '*': '01x>01x',
};

/** The lexer stands on `table`; rows are read as bytes, since `01` there is two inputs. */
export function parseTable(lexer: VerilogLexer, inputs: number): TableRow[] {
  const { scanner } = lexer;
  const rows: TableRow[] = [];
  let text = '';
  while (text !== 'endtable') {
    const byte = scanner.peek();
    if (byte === END || text.length > MAX_ROW_LENGTH)
      scanner.fail('This table has no "endtable". The file may be cut off.');
    scanner.at++;
    if (byte !== SEMICOLON) {
      text += String.fromCharCode(byte).toLowerCase();
      continue;
    }
    const fields = /^((?:[01xb?rfpn*]|\([01xb?]{2}\))+)(?::([01xb?]))?:([01x-])$/.exec(text);
    const entries = fields?.[1].match(/\(..\)|./g) ?? [];
    if (!fields || entries.length !== inputs)
      return scanner.fail(`Expected a table row of ${inputs} inputs and an output.`);
    rows.push({
      inputs: entries.map(
        (entry) => LEVELS[entry] ?? EDGES[entry] ?? `${LEVELS[entry[1]]}>${LEVELS[entry[2]]}`,
      ),
      state: LEVELS[fields[2]],
      output: fields[3],
    });
    text = '';
  }
  lexer.advance();
  return rows;
}

/** Delays come from SDF. All that matters here is that a timing check drives its last two arguments. */
export function parseSpecify(lexer: VerilogLexer, module: Module): void {
  const { names } = lexer;
  const checks = ['$setuphold', '$recrem'].map((name) => names.id(name));
  const edges = ['posedge', 'negedge', 'edge'].map((name) => names.id(name));
  const end = names.id('endspecify');
  while (!lexer.acceptWord(end)) {
    if (lexer.isAtModuleEnd) lexer.unexpected('"endspecify"');
    const isCheck = lexer.kind === WORD && checks.includes(lexer.name);
    const { line } = lexer.location;
    const nets: (Expression | undefined)[] = [undefined];
    for (let depth = 0; isCheck && lexer.kind !== SEMICOLON && !lexer.isAtModuleEnd; ) {
      const isNet = SIGNAL_PLACES.includes(nets.length - 1) && lexer.isName && !edges.includes(lexer.name);
      if (isNet && depth > 0 && nets.at(-1) === undefined) {
        nets[nets.length - 1] = parseOperand(lexer);
        continue;
      }
      if (lexer.kind === OPEN || lexer.kind === OPEN_BRACKET) depth++;
      else if (lexer.kind === CLOSE || lexer.kind === CLOSE_BRACKET) depth--;
      else if (lexer.kind === COMMA && depth === 1) nets.push(undefined);
      lexer.advance();
    }
    for (const side of [0, 1]) {
      const [value, target] = [nets[side], nets[7 + side]];
      if (value !== undefined && target !== undefined) module.assigns.push({ target, value, line });
    }
    lexer.advance();
  }
}

export function parseAlways(lexer: VerilogLexer): Process {
  const { names } = lexer;
  const { line } = lexer.location;
  const edges: Process['edges'][number][] = [];
  lexer.expect(code('@'));
  if (!lexer.accept(code('*'))) {
    lexer.expect(OPEN);
    let hasLevels = false;
    do {
      const isRising = lexer.acceptWord(names.id('posedge'));
      if (isRising || lexer.acceptWord(names.id('negedge')))
        edges.push({ signal: parseOperand(lexer), isRising });
      else {
        hasLevels = true;
        if (!lexer.accept(code('*'))) parseExpression(lexer);
      }
    } while (lexer.accept(COMMA) || lexer.acceptWord(names.id('or')));
    if (hasLevels && edges.length > 0)
      lexer.scanner.fail('An always block that waits for both edges and levels is not supported.');
    lexer.expect(CLOSE);
  }
  return { line, edges, body: parseStatement(lexer) };
}

export function parseStatement(lexer: VerilogLexer, depth = 0): Statement[] {
  const { names } = lexer;
  if (depth > LIMITS.nesting) lexer.scanner.fail(`These statements nest over ${LIMITS.nesting} deep.`);
  skipDelay(lexer);
  if (lexer.accept(SEMICOLON)) return [];
  if (lexer.acceptWord(names.id('begin'))) {
    if (lexer.accept(COLON)) lexer.takeName('a label');
    const statements: Statement[][] = [];
    while (!lexer.acceptWord(names.id('end'))) statements.push(parseStatement(lexer, depth + 1));
    return statements.flat();
  }
  if (lexer.acceptWord(names.id('if'))) {
    const condition = parseOperand(lexer);
    const whenTrue = parseStatement(lexer, depth + 1);
    const whenFalse = lexer.acceptWord(names.id('else')) ? parseStatement(lexer, depth + 1) : [];
    return [{ kind: 'if', condition, whenTrue, whenFalse }];
  }
  const target = parseOperand(lexer);
  const isBlocking = !lexer.accept(code('<'));
  if (!lexer.accept(EQUALS))
    lexer.unexpected('an assignment (this looks like RTL; give the netlist after synthesis)');
  skipDelay(lexer);
  const value = parseExpression(lexer);
  lexer.expect(SEMICOLON);
  return [{ kind: 'assign', target, value, isBlocking }];
}
