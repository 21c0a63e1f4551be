/** Reads the groups of a Liberty file that say what cells do. Timing, power and noise groups are skipped unread. */
import type { Location } from '../../protocol/problem.ts';
import { Includes } from '../includes.ts';
import { LIMITS } from '../limits.ts';
import type { ProblemList } from '../problems.ts';
import { byteClass, code, END, Scanner } from '../scanner.ts';
import type { OpenInclude, SourceFile } from '../source.ts';

export interface LibertyGroup extends Location {
  readonly type: string;
  readonly names: readonly string[];
  /** A complex attribute's values are joined by commas. */
  readonly attributes: ReadonlyMap<string, Location & { readonly value: string }>;
  readonly groups: readonly LibertyGroup[];
}

const WANTED = new Set([
  'library',
  'cell',
  'pin',
  'pg_pin',
  'bus',
  'bundle',
  'type',
  'ff',
  'ff_bank',
  'latch',
  'latch_bank',
  'statetable',
  'memory',
]);
const [OPEN, CLOSE, OPEN_BRACE, CLOSE_BRACE, COLON, SEMICOLON, COMMA, QUOTE, BACKSLASH] = [
  ...'(){}:;,"\\',
].map(code);
const NAME = byteClass(/[\w.]/);
const ARGUMENT = byteClass(/[^,()"\n\\]/);
const VALUE = byteClass(/[^;{}"\n\\/]/);
const PLAIN = byteClass(/[^{}"\n/]/);

const NO_INCLUDES: OpenInclude = () => ({ failure: 'no other file is open to this reader' });

export function parseLiberty(
  source: SourceFile,
  problems: ProblemList,
  openInclude = NO_INCLUDES,
): readonly LibertyGroup[] {
  return (
    problems.attempt(() => parseBody(new Scanner(source), new Includes(openInclude), 0, END).groups) ?? []
  );
}

/** A backslash continues the line. */
function peek(scanner: Scanner): number {
  while (scanner.peek() === BACKSLASH) scanner.at++;
  return scanner.peek();
}

const unfolded = (text: string): string => text.replace(/\\[ \t]*\r?\n/g, '');

function parseBody(
  scanner: Scanner,
  includes: Includes,
  depth: number,
  closer: number,
): Pick<LibertyGroup, 'attributes' | 'groups'> {
  if (depth > LIMITS.nesting) scanner.fail(`These groups nest over ${LIMITS.nesting} deep.`);
  const attributes = new Map<string, Location & { value: string }>();
  const groups: LibertyGroup[] = [];
  for (let byte = peek(scanner); byte !== closer; byte = peek(scanner)) {
    if (byte === END) scanner.fail('The file ends inside a group. It may be cut off.');
    if (scanner.accept(SEMICOLON)) continue;
    const { location } = scanner;
    const type = scanner.since(scanner.span(NAME));
    const separator = peek(scanner);
    if (type === '' || (separator !== COLON && separator !== OPEN))
      scanner.fail('Expected "name : value" or "group (name) { ... }".');
    scanner.at++;
    if (separator === COLON) {
      attributes.set(type, { ...location, value: parseValue(scanner) });
      continue;
    }
    const names = parseArguments(scanner);
    if (type === 'include_file') {
      const included = includes.follow(names[0] ?? '', location, (source) =>
        parseBody(new Scanner(source), includes, depth + 1, END),
      );
      for (const [name, attribute] of included.attributes) attributes.set(name, attribute);
      for (const group of included.groups) groups.push(group);
    } else if (peek(scanner) !== OPEN_BRACE) attributes.set(type, { ...location, value: names.join(',') });
    else if (!WANTED.has(type)) skipGroup(scanner);
    else {
      scanner.at++;
      groups.push({ ...location, type, names, ...parseBody(scanner, includes, depth + 1, CLOSE_BRACE) });
    }
  }
  scanner.at++;
  return { attributes, groups };
}

/** Without quotes, a value ends at a semicolon or, where that is missing, with its line. */
function parseValue(scanner: Scanner): string {
  if (peek(scanner) === QUOTE) return unfolded(scanner.quotedText());
  let value = scanner.since(scanner.span(VALUE));
  while (scanner.bytes[scanner.at] === BACKSLASH) {
    peek(scanner);
    value += ` ${scanner.since(scanner.span(VALUE))}`;
  }
  const from = scanner.at;
  if (scanner.bytes[from] === code('/') && scanner.peek() !== END && scanner.at === from) scanner.skipLine();
  return value.trim();
}

function parseArguments(scanner: Scanner): string[] {
  const values: string[] = [];
  for (let byte = peek(scanner); byte !== CLOSE; byte = peek(scanner)) {
    if (byte === END || byte === OPEN) scanner.fail('Expected ")".');
    if (byte === COMMA) scanner.at++;
    else
      values.push(
        byte === QUOTE ? unfolded(scanner.quotedText()) : scanner.since(scanner.span(ARGUMENT)).trim(),
      );
  }
  scanner.at++;
  return values;
}

function skipGroup(scanner: Scanner): void {
  let depth = 0;
  do {
    scanner.span(PLAIN);
    const byte = scanner.peek();
    if (byte === END) scanner.fail('The file ends inside a group. It may be cut off.');
    if (byte === QUOTE) scanner.skipPast('"', 1);
    else scanner.at++;
    if (byte === OPEN_BRACE) depth++;
    else if (byte === CLOSE_BRACE) depth--;
  } while (depth > 0);
}
