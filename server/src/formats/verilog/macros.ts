/** The text of `define macros, with and without arguments. */
import { InputError } from '../problems.ts';
import { code, type Scanner } from '../scanner.ts';

export interface Macro {
  readonly parameters?: readonly string[];
  readonly text: string;
}

/** `definition` is what follows the macro's name. Only a bracket that touches the name opens parameters. */
export function defineMacro(definition: string): Macro {
  const [, parameters, text] = /^\(([^()]*)\)(.*)$/s.exec(definition) ?? [];
  if (parameters === undefined) return { text: definition };
  return { parameters: parameters.split(',').map((name) => name.trim()), text };
}

/** Takes the macro's arguments, if it has any, from the scanner. */
export function expandMacro(name: string, { parameters, text }: Macro, scanner: Scanner): string {
  if (!parameters) return text;
  const values = scanner.accept(code('(')) ? takeArguments(scanner) : [];
  if (values.length !== parameters.length) {
    throw new InputError(
      scanner.location,
      `Macro \`${name} takes ${parameters.length} arguments in brackets.`,
      true,
    );
  }
  const words = text.split(/([\w$]+)/).map((word) => values[parameters.indexOf(word)] ?? word);
  if (words.reduce((length, word) => length + word.length, 0) > scanner.bytes.length + 2 ** 16) {
    throw new InputError(scanner.location, `Macro \`${name} expands without end.`, true);
  }
  return words.join('');
}

/** Empty when the brackets are never closed. */
function takeArguments(scanner: Scanner): string[] {
  const values: string[] = [];
  let from = scanner.at;
  for (let depth = 0, byte = scanner.peek(); byte >= 0; byte = scanner.peek()) {
    const character = String.fromCharCode(byte);
    scanner.at++;
    if (depth === 0 && ',)'.includes(character)) {
      values.push(scanner.since(from, 1));
      from = scanner.at;
      if (character === ')') return values;
    } else if ('([{'.includes(character)) depth++;
    else if (')]}'.includes(character)) depth--;
  }
  return [];
}
