/** Writes inferred cells as a Liberty file for the user to read and correct, and compiles them from that same text. */
import { type LibertyGroup, parseLiberty } from '../../formats/liberty/parser.ts';
import { ProblemList } from '../../formats/problems.ts';
import { sourceFromText } from '../../formats/source.ts';
import { cellFromLiberty, INFERRED } from '../cells/fromLiberty.ts';
import { type CellTemplate, compileCell } from '../cells/template.ts';
import type { Attributes, Behaviour, UnknownCell } from './reading.ts';

export interface WrittenCell {
  readonly cell: UnknownCell;
  readonly behaviour: Behaviour;
  readonly comment?: string;
  readonly isAgainstName?: boolean;
}

const HEADER = `/*
 * Written by "faultline init". These functions were inferred from the cells' names and pins, not read from a library.
 * "faultline check" says which of them the patterns confirm. Correct any that is wrong; once you know a cell to be
 * right, delete its "${INFERRED}" line. A cell whose outputs have no function is a black box.
 */`;

const attributesOf = (attributes: Attributes): string =>
  Object.entries(attributes)
    .flatMap(([name, value]) => (value === undefined ? [] : `${name} : "${value}";`))
    .join(' ');

function linesOf({ cell, behaviour: { outputs, storage = [] }, comment }: WrittenCell): string[] {
  const pins = cell.pins.map(({ name, width, direction }) => {
    const body = attributesOf({ direction, ...(Object.hasOwn(outputs, name) ? outputs[name] : {}) });
    return width > 1 ? `bus ("${name}") { bus_type : bus${width}; ${body} }` : `pin ("${name}") { ${body} }`;
  });
  const stored = storage.map(
    ({ type, attributes }, bit) => `${type} (IQ${bit}, IQN${bit}) { ${attributesOf(attributes)} }`,
  );
  return [
    '',
    ...(comment ? [`/* ${comment} */`] : []),
    `cell ("${cell.name}") {`,
    ...[`${INFERRED} : true;`, ...stored, ...pins].map((line) => `  ${line}`),
    '}',
  ];
}

export function writeLiberty(cells: readonly WrittenCell[]): string {
  const widths = new Set(cells.flatMap(({ cell }) => cell.pins.map(({ width }) => width)));
  const types = [...widths]
    .filter((width) => width > 1)
    .map(
      (width) =>
        `type (bus${width}) { base_type : array; data_type : bit; bit_width : ${width}; bit_from : ${width - 1}; bit_to : 0; }`,
    );
  const body = [`define (${INFERRED}, cell, boolean);`, ...types, ...cells.flatMap(linesOf)];
  return `${HEADER}\nlibrary (inferred_cells) {\n${body.map((line) => line && `  ${line}`).join('\n')}\n}\n`;
}

export function libraryOf(cells: readonly WrittenCell[]): LibertyGroup {
  return parseLiberty(sourceFromText('inferred cells', writeLiberty(cells)), new ProblemList())[0];
}

export function templateOf(cell: UnknownCell, behaviour: Behaviour): CellTemplate {
  const library = libraryOf([{ cell, behaviour }]);
  return compileCell(cellFromLiberty(library.groups.at(-1) as LibertyGroup, library));
}
