/** The statements of STIL procedures, macros and Pattern blocks. */
import { LIMITS } from '../limits.ts';
import { InputError, quoted } from '../problems.ts';
import {
  CLOSE_BRACE,
  COLON,
  EQUALS,
  OPEN_BRACE,
  SEMICOLON,
  type StilReader,
  signalExpression,
} from './reader.ts';
import type { Assignment, Statement } from './syntax.ts';

const ASSIGNING = new Map<string, 'vector' | 'condition' | 'fixed'>([
  ['v', 'vector'],
  ['vector', 'vector'],
  ['c', 'condition'],
  ['condition', 'condition'],
  ['f', 'fixed'],
  ['fixed', 'fixed'],
]);
const IGNORED = new Set(['scanchain', 'iddqtestpoint', 'timeunit', 'x', 'activescanchains', 'breakpoint']);

export function parseCount(reader: StilReader, what: string): number {
  const { location } = reader;
  const text = reader.text().trim();
  if (/^\d+$/.test(text) && Number(text) <= LIMITS.loopCount) return Number(text);
  const limit = LIMITS.loopCount.toLocaleString('en-US');
  throw new InputError(location, `A ${what} must be a whole number up to ${limit}, not ${quoted(text)}.`);
}

function parseAssignments(reader: StilReader): Assignment[] {
  const assignments: Assignment[] = [];
  if (reader.accept(SEMICOLON)) return assignments;
  reader.block((_, target, location) => {
    reader.expect(EQUALS);
    const { file, line } = location;
    assignments.push({ file, line, target: signalExpression(target, location), data: reader.data() });
  });
  return assignments;
}

export function parseStatements(reader: StilReader, depth: number): Statement[] {
  if (depth > LIMITS.nesting) reader.scanner.fail(`These blocks nest over ${LIMITS.nesting} deep.`);
  const statements: Statement[] = [];
  reader.block((keyword, written, location) => {
    const assigning = ASSIGNING.get(keyword);
    if (reader.accept(COLON)) statements.push({ ...location, kind: 'label', name: written });
    else if (assigning)
      statements.push({ ...location, kind: assigning, assignments: parseAssignments(reader) });
    else if (keyword === 'w' || keyword === 'waveformtable')
      statements.push({ ...location, kind: 'table', name: reader.name() });
    else if (keyword === 'call' || keyword === 'macro') {
      statements.push({
        ...location,
        kind: keyword,
        name: reader.name(),
        assignments: parseAssignments(reader),
      });
    } else if (keyword === 'shift')
      statements.push({ ...location, kind: 'shift', body: parseStatements(reader, depth + 1) });
    else if (keyword === 'loop') {
      const count = parseCount(reader, 'Loop count');
      statements.push({ ...location, kind: 'loop', count, body: parseStatements(reader, depth + 1) });
    } else if (keyword === 'stop') statements.push({ ...location, kind: 'stop' });
    else if (keyword === 'breakpoint' && reader.peek() === OPEN_BRACE)
      statements.push(...parseStatements(reader, depth + 1));
    else if (IGNORED.has(keyword) && reader.peek() !== CLOSE_BRACE) reader.skip();
    else if (keyword === 'equivalent' || keyword === 'e' || reader.isUserKeyword(keyword))
      reader.skipUnknown(keyword);
    else if (keyword === 'matchloop' || keyword === 'goto') {
      throw new InputError(
        location,
        `${written} makes the cycle count depend on the die, so a fail log cannot be aligned. Write the patterns without it.`,
      );
    } else throw new InputError(location, `${quoted(written)} is not a STIL pattern statement.`);
  });
  return statements;
}
