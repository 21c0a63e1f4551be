/**
 * Reads Tessent's cell libraries (`.atpg`, `.mdt`) as modules: ports, arrays, primitives, instances and functions.
 * Other attributes describe a cell to the ATPG tool, and are skipped.
 */
import type { Location } from '../../protocol/problem.ts';
import { Includes } from '../includes.ts';
import { LIMITS } from '../limits.ts';
import type { Interner } from '../names.ts';
import { type Expression, Module, POSITIONAL, type PortDirection } from '../netlist.ts';
import { type ProblemList, quoted } from '../problems.ts';
import type { OpenInclude, SourceFile } from '../source.ts';
import { Tokens } from './tokens.ts';

type Net = Expression | undefined;

const DECLARATION = /^(input|output|inout|intern)$/;
const LOW: Expression = { kind: 'constant', bits: '0', isSized: true };
/** These have their pins in the order of TetraMAX's primitives of the same name. */
const SAME_AS_TETRAMAX = /^_(tie[01xz]|buf|inv|n?and|n?or|xn?or)$/;
/** From loosest to tightest: each operator, and how it may be written. */
const OPERATORS = [['|', '+'], ['^'], ['&', '*']];

export function parseAtpgLibrary(
  source: SourceFile,
  names: Interner,
  openInclude: OpenInclude,
  problems: ProblemList,
): Module[] {
  const modules: Module[] = [];
  const includes = new Includes(openInclude);
  const parseFile = (file: SourceFile): void => {
    for (const tokens = new Tokens(file); !tokens.isAtEnd; ) {
      const { location } = tokens;
      if (tokens.accept(';', '#')) continue;
      const keyword = tokens.word('"model"').toLowerCase();
      if (keyword === 'include') includes.follow(tokens.word('a file name'), location, parseFile);
      else if (keyword !== 'model' && keyword !== 'macro') tokens.skipStatement();
      else modules.push(new ModelParser(tokens, names, location).parse());
    }
  };
  problems.attempt(() => parseFile(source));
  return modules;
}

class ModelParser {
  private readonly module: Module;
  private madeUpNets = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly names: Interner,
    location: Location,
  ) {
    this.module = new Module(names.id(tokens.word('a model name')), location);
    this.module.isCell = true;
  }

  parse(): Module {
    for (const name of this.nameList()) this.module.ports.push({ name, inner: name });
    this.parseBlock([], 0);
    return this.module;
  }

  private nameList(): number[] {
    const { tokens } = this;
    return tokens.list(() => this.names.id(tokens.word('a pin'))).filter((name) => name !== undefined);
  }

  /** A statement may stand in any bracket; `owners` are the pins whose bracket this is. */
  private parseBlock(owners: readonly number[], depth: number): void {
    const { tokens, module } = this;
    if (depth > LIMITS.nesting) tokens.unexpected('fewer brackets');
    tokens.expect('(');
    while (!tokens.accept(')')) {
      const { location } = tokens;
      if (tokens.accept(';')) continue;
      if (tokens.text === '(') {
        this.parseBlock([], depth + 1);
        continue;
      }
      const keyword = tokens.word('a statement or ")"').toLowerCase();
      if (DECLARATION.test(keyword) && tokens.text === '(') {
        const pins = this.nameList();
        for (const pin of keyword === 'intern' ? [] : pins)
          module.directions.set(pin, { direction: keyword as PortDirection, line: location.line });
        this.parseBlock(pins, depth + 1);
      } else if (!tokens.accept('=')) tokens.skipStatement();
      else if (keyword === 'primitive' || keyword === 'instance') this.parseInstance(keyword, location);
      else if (keyword === 'function') {
        const value = this.parseFunction(0, 0);
        for (const target of owners) module.assigns.push({ target, value, line: location.line });
      } else if (keyword === 'array') {
        const range = this.parseRange();
        for (const owner of owners) module.ranges.set(owner, range);
      } else tokens.skipStatement();
    }
  }

  private parseRange(): [number, number] {
    const { tokens } = this;
    const index = (): number =>
      Number(tokens.text) < LIMITS.busWidth ? Number(tokens.word('an index')) : tokens.unexpected('an index');
    const left = index();
    return [left, tokens.accept(':') ? index() : left];
  }

  private parseNet(): Expression {
    const { tokens } = this;
    const word = tokens.word('a net');
    const bits = /^(?:1'b|(?=[01]$))([01xz])$/i.exec(word)?.[1].toLowerCase();
    if (bits) return { kind: 'constant', bits, isSized: true };
    const name = this.names.id(word);
    if (!tokens.accept('[', '<')) return name;
    const [left, right] = this.parseRange();
    if (!tokens.accept(']', '>')) tokens.unexpected('"]"');
    return { kind: 'select', name, left, right };
  }

  private parseFunction(level: number, depth: number): Expression {
    const { tokens } = this;
    if (depth > LIMITS.nesting) tokens.unexpected('a shorter function');
    if (level < OPERATORS.length) {
      let left = this.parseFunction(level + 1, depth);
      for (let terms = 1; tokens.accept(...OPERATORS[level]); terms++) {
        const operands = [left, this.parseFunction(level + 1, depth + terms)];
        left = { kind: 'operation', operator: OPERATORS[level][0], operands };
      }
      return left;
    }
    if (tokens.accept('!', '~'))
      return { kind: 'operation', operator: '~', operands: [this.parseFunction(level, depth + 1)] };
    if (!tokens.accept('(')) return this.parseNet();
    const inner = this.parseFunction(0, depth + 1);
    tokens.expect(')');
    return inner;
  }

  private parseInstance(keyword: string, location: Location): void {
    const { tokens, names, module } = this;
    const type = tokens.word('a primitive or a model');
    const name = tokens.isWord ? names.id(tokens.take()) : -1;
    const connections = tokens.list(() => {
      if (!tokens.accept('.')) return { port: POSITIONAL, net: this.parseNet() };
      return { port: names.id(tokens.word('a pin')), net: tokens.list(() => this.parseNet())[0] };
    });
    if (keyword === 'instance') {
      module.addInstance(names.id(type), name, location.line);
      for (const connection of connections) module.connect(connection?.port ?? POSITIONAL, connection?.net);
      return;
    }
    const nets = connections.map((connection) => connection?.net);
    const gates = this.gatesFor(type.toLowerCase(), nets);
    if (!gates) {
      const message = `The primitive ${quoted(type)} with ${nets.length} pins is not supported.`;
      module.unread.push({ location, message, isInPorts: false });
    }
    for (const [gate, ...pins] of gates ?? []) {
      module.addInstance(names.id(gate), -1, location.line);
      for (const pin of pins) module.connect(POSITIONAL, pin);
    }
  }

  private gatesFor(type: string, nets: readonly Net[]): [type: string, ...pins: Net[]][] | undefined {
    if (SAME_AS_TETRAMAX.test(type)) return [[type, ...nets]];
    if (type === '_mux' && nets.length === 4) return [[type, nets[2], nets[0], nets[1], nets[3]]];
    if (/^_ts[lh]$/.test(type) && nets.length === 3)
      return [[type === '_tsl' ? 'bufif0' : 'bufif1', nets[2], nets[0], nets[1]]];
    if (!/^_d(ff|lat)$/.test(type) || nets.length < 6 || nets.length % 2 === 1) return undefined;
    const stored = nets.at(-2) ?? this.names.id(`$stored${++this.madeUpNets}`);
    const inputs = nets.slice(0, -2).map((net) => net ?? LOW);
    return [
      [type, ...inputs, stored],
      ['_inv', stored, nets.at(-1)],
    ];
  }
}
