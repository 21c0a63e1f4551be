/**
 * Reads the subcircuits of SPICE and CDL files, with their `.param`, `.model` and `.include` lines. Names keep their
 * spelling, and are looked up in lower case. Analyses and whatever lies outside a subcircuit are passed over.
 */
import type { Location } from '../../protocol/problem.ts';
import { Includes } from '../includes.ts';
import { InputError, type ProblemList, quoted } from '../problems.ts';
import { forEachLine, type OpenInclude, type SourceFile } from '../source.ts';

/** With its continuation lines joined. */
export interface Statement extends Location {
  readonly text: string;
}

/** By lower-case name: the expression as written. */
export type Parameters = ReadonlyMap<string, string>;

export interface Subcircuit extends Location {
  readonly name: string;
  readonly ports: readonly string[];
  readonly parameters: Map<string, string>;
  /** Split into words only for the cells that a design uses. */
  readonly elements: Statement[];
}

/** What several files state. Of two subcircuits with one name, the first stands. */
export class Spice {
  readonly subcircuits = new Map<string, Subcircuit>();
  /** By model: its type, such as `nmos`. */
  readonly modelTypes = new Map<string, string>();
  readonly parameters = new Map<string, string>();
  readonly globals = new Set<string>();
}

const WORD = /(?:'[^']*'|"[^"]*"|\{[^}]*\}|\S)+/g;
const TRAILING_COMMENT = /\s(\$(\s|$)|;|\/\/).*/;

export function wordsOf(text: string): { words: string[]; parameters: Map<string, string> } {
  const words: string[] = [];
  const parameters = new Map<string, string>();
  for (const word of text.replace(/\s*=\s*/g, '=').match(WORD) ?? []) {
    const equals = word.indexOf('=');
    if (equals > 0) parameters.set(word.slice(0, equals).toLowerCase(), word.slice(equals + 1));
    else if (!/^(\/$|params?:$|\$)/i.test(word)) words.push(word);
  }
  return { words, parameters };
}

function statementsOf(source: SourceFile): Statement[] {
  const statements: { file: string; line: number; text: string }[] = [];
  forEachLine(source, (written, line) => {
    const text = written.replace(TRAILING_COMMENT, '').trim();
    if (text === '' || '*$;'.includes(text[0])) return;
    const last = statements.at(-1);
    if (last && text[0] === '+') last.text += ` ${text.slice(1)}`;
    else if (last?.text.endsWith('\\')) last.text = `${last.text.slice(0, -1)} ${text}`;
    else statements.push({ file: source.path, line, text });
  });
  return statements;
}

/** Adds the file's subcircuits to `spice`. */
export function parseSpice(source: SourceFile, spice: Spice, open: OpenInclude, problems: ProblemList): void {
  const includes = new Includes(open);
  const underway: Subcircuit[] = [];

  const readFile = (file: SourceFile): void => {
    const depth = underway.length;
    for (const statement of statementsOf(file)) {
      if (statement.text[0] === '.') readCommand(statement);
      else underway.at(-1)?.elements.push(statement);
    }
    const unclosed = underway[depth];
    if (unclosed) {
      const message = `Subcircuit ${quoted(unclosed.name)} has no .ends. If the file is cut off, copy it again.`;
      throw new InputError(unclosed, message);
    }
  };

  const readCommand = (statement: Statement): void => {
    const { file, line } = statement;
    const { words, parameters } = wordsOf(statement.text);
    const [command = '', name, ...rest] = words;
    const keyword = command.toLowerCase();
    if (keyword === '.subckt') {
      if (name === undefined)
        throw new InputError(statement, 'This subcircuit has no name. Correct this line.');
      underway.push({ file, line, name, ports: rest, parameters, elements: [] });
    } else if (keyword === '.ends') {
      const closed = underway.pop();
      if (!closed) throw new InputError(statement, 'This .ends has no .subckt before it. Correct the file.');
      const key = closed.name.toLowerCase();
      if (!spice.subcircuits.has(key)) spice.subcircuits.set(key, closed);
    } else if (keyword === '.param') {
      for (const [key, value] of parameters) (underway.at(-1) ?? spice).parameters.set(key, value);
    } else if (keyword === '.global') {
      for (const node of words.slice(1)) spice.globals.add(node.toLowerCase());
    } else if (keyword === '.model' && rest.length > 0) {
      // The bins of one model are numbered after a dot.
      spice.modelTypes.set(name.toLowerCase().replace(/\.\d+$/, ''), rest[0].toLowerCase());
    } else if (/^\.inc(lude)?$/.test(keyword) && name !== undefined) include(name, statement);
  };

  /** A library often includes the foundry's device models, which are not needed. */
  const include = (written: string, at: Location): void => {
    const name = written.replace(/^["']|["']$/g, '');
    let isOpened = false;
    try {
      includes.follow(name, at, (included) => {
        isOpened = true;
        readFile(included);
      });
    } catch (error) {
      if (isOpened || !(error instanceof InputError)) throw error;
      problems.report('warning', at, `${error.message} Any cells in it are left out.`);
    }
  };

  problems.attempt(() => readFile(source));
}
