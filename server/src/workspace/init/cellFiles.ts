/** Picks the files that tell more of a design's cells: their transistors, and their outlines. */
import type { Circuit } from '../../design/circuit.ts';
import { isSolvable } from '../../design/transistors/library.ts';
import { Lef, parseLef } from '../../formats/layout/lef.ts';
import { ProblemList } from '../../formats/problems.ts';
import { type FileKind, recognise } from '../../formats/recognise.ts';
import { openSource, readSource } from '../io/files.ts';
import { loadTransistors, readSpice } from '../project/transistors.ts';
import type { LeftOut } from './survey.ts';

const HEAD_BYTES = 65_536;

const ofKind = (paths: readonly string[], kind: FileKind): string[] =>
  paths.filter((path) => {
    const head = openSource(path, HEAD_BYTES);
    return !('failure' in head) && recognise(head) === kind;
  });

/** Each adds a cell that those before it lack. `files` come best first. */
function covering(files: readonly { path: string; cells: readonly string[] }[]): string[] {
  const covered = new Set<string>();
  return files.flatMap(({ path, cells }) => {
    const before = covered.size;
    for (const cell of cells) covered.add(cell);
    return covered.size > before ? path : [];
  });
}

/** A library often comes as both CDL and extracted SPICE, or as one file for each cell. */
export function chooseSpice(paths: readonly string[], circuit: Circuit, leftOut: LeftOut[]): string[] {
  const wanted = [...circuit.cells.entries()].filter(([, type]) => isSolvable(type));
  const files = ofKind(paths, 'spice').flatMap((path) => {
    const problems = new ProblemList();
    const { subcircuits } = readSpice([path], problems);
    const error = problems.list().find(({ severity }) => severity === 'error');
    if (error) leftOut.push({ file: error.file, line: error.line, reason: error.message });
    const own = error ? [] : wanted.filter(([, { name }]) => subcircuits.has(name.toLowerCase()));
    if (own.length === 0) return [];
    const library = loadTransistors([path], { file: path, line: 1 }, circuit).value;
    const working = own.filter(([type]) => library?.cell(type)).length;
    return { path, cells: own.map(([, { name }]) => name), working };
  });
  const chosen = covering(files.toSorted((a, b) => b.working - a.working));
  const reason =
    'Another file gives the transistors of its cells. To use this one, put it first under "spice".';
  for (const { path } of files) if (!chosen.includes(path)) leftOut.push({ file: path, line: 1, reason });
  return chosen;
}

export function chooseCellLef(paths: readonly string[], circuit: Circuit): string[] {
  const files = ofKind(paths, 'lef').map((path) => {
    const [lef, problems, source] = [new Lef(), new ProblemList(), readSource(path).value];
    if (source) parseLef(source, lef, problems);
    const names = problems.hasError ? [] : circuit.cells.map(({ name }) => name);
    return { path, cells: names.filter((name) => lef.macros.has(name)) };
  });
  return covering(files.sort((a, b) => b.cells.length - a.cells.length));
}
