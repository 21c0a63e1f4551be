/** Loads a project's SPICE and CDL files. */
import type { Circuit } from '../../design/circuit.ts';
import { TransistorLibrary } from '../../design/transistors/library.ts';
import { ProblemList } from '../../formats/problems.ts';
import { formOf, recognise } from '../../formats/recognise.ts';
import { headOf } from '../../formats/source.ts';
import { parseSpice, Spice } from '../../formats/spice/parser.ts';
import type { Location, Outcome } from '../../protocol/problem.ts';
import { openInclude, readSource } from '../io/files.ts';

export function readSpice(paths: readonly string[], problems: ProblemList): Spice {
  const spice = new Spice();
  for (const path of paths) {
    const { value: source, problems: unread } = readSource(path);
    problems.add(unread);
    // Other forms have signs of one line, which a SPICE comment may hold by chance.
    const kind = source && !/^\s*\.(subckt|inc)/im.test(headOf(source)) && recognise(source);
    if (kind) {
      const message = `This is ${formOf(kind).title}, not a SPICE netlist. Correct "spice" in the project file.`;
      problems.report('error', { file: path, line: 1 }, message);
    } else if (source) parseSpice(source, spice, openInclude, problems);
  }
  return spice;
}

/** The value is undefined when there are no paths, or a file has an error. `key` is where the project names them. */
export function loadTransistors(
  paths: readonly string[],
  key: Location,
  circuit: Circuit,
): Outcome<TransistorLibrary | undefined> {
  const problems = new ProblemList();
  const spice = readSpice(paths, problems);
  const isUsable = paths.length > 0 && !problems.hasError;
  return {
    value: isUsable ? new TransistorLibrary(circuit, spice, key, problems) : undefined,
    problems: problems.list(),
  };
}
