/** From netlist and library files to the flattened circuit. */
import type { Module } from '../formats/netlist.ts';
import { InputError, listed, ProblemList, plural, quoted, withCount } from '../formats/problems.ts';
import { didYouMean } from '../formats/suggest.ts';
import type { Outcome, Problem } from '../protocol/problem.ts';
import type { Circuit } from './circuit.ts';
import { assemble } from './elaborate/assemble.ts';
import type { CellLibrary } from './elaborate/cellLibrary.ts';
import type { FlatNetlist } from './elaborate/flatNetlist.ts';
import { flatten } from './elaborate/flatten.ts';
import { cutLoops } from './elaborate/loops.ts';
import { type DesignSources, modulesUnder, readSources } from './readSources.ts';

export type { DesignSources };

export function buildCircuit(sources: DesignSources): Outcome<Circuit | undefined> {
  const problems = new ProblemList();
  const flat = flattenDesign(sources, problems);
  return { value: flat && circuitOf(flat, problems), problems: problems.list() };
}

/** Undefined after an error. `complete` may add cells to the library first. */
export function flattenDesign(
  sources: DesignSources,
  problems: ProblemList,
  complete?: (library: CellLibrary, top: Module) => void,
): FlatNetlist | undefined {
  const library = readSources(sources, problems);
  reportUnread(library, sources, problems);
  if (problems.hasError) return undefined;
  const flat = problems.attempt(() => {
    const top = chooseTop(library, sources);
    complete?.(library, top);
    return flatten(top, library, problems, false);
  });
  if (library.misfits.size > 0) problems.add([describeMisfits(library)]);
  return problems.hasError ? undefined : flat;
}

export function circuitOf(flat: FlatNetlist, problems: ProblemList): Circuit {
  const { circuit } = assemble(flat);
  cutLoops(circuit, problems);
  return circuit;
}

/** A library may hold cells beyond the reader, and so may a netlist outside its named top: those wait until used. */
function reportUnread(library: CellLibrary, { top }: DesignSources, problems: ProblemList): void {
  const named = top === undefined ? undefined : library.designModules.get(library.names.id(top));
  for (const module of named ? modulesUnder(named, library) : library.designModules.values()) {
    for (const { location, message } of library.isOpaque(module.name) ? [] : module.unread)
      problems.report('error', location, message, message.split(',')[0]);
  }
}

/** One cell may be a slip in the netlist. Several mean that the library is missing or wrong, which is one error. */
function describeMisfits({ misfits }: CellLibrary): Problem {
  const [{ location, describe, count }] = misfits.values();
  if (misfits.size === 1) return { ...location, severity: 'error', message: withCount(describe(), count) };
  const [first] = describe().split(/(?<=\.) /);
  return {
    ...location,
    severity: 'error',
    message: `The libraries do not fit ${plural(misfits.size, 'cell type')} of the netlist: ${listed([...misfits.keys()])}. ${first} Give the library that the netlist was made for, or have the cells inferred from their names with "faultline init --infer".`,
    remedy: { kind: 'pick-file', role: 'libraries' },
  };
}

function chooseTop(library: CellLibrary, { top, netlists }: DesignSources): Module {
  const { designModules, names } = library;
  const start = { file: netlists[0].path, line: 1 };
  const modules = [...designModules.values()];
  const namesOf = (list: readonly Module[]): string[] => list.map((module) => names.text(module.name));
  if (top !== undefined) {
    const module = designModules.get(names.id(top));
    if (!module)
      throw new InputError(
        start,
        `The netlist has no module ${quoted(top)}.${didYouMean(top, namesOf(modules))} Correct "top" in the project file.`,
      );
    return module;
  }
  if (modules.length === 0)
    throw new InputError(
      start,
      'This file holds no module. Give a structural Verilog, .bench or .ckt netlist.',
    );
  const used = new Set(modules.flatMap((module) => [...module.usedTypes()]));
  const unused = modules.filter(
    (module) => !used.has(module.name) && !module.table && !library.isOpaque(module.name),
  );
  const structural = unused.filter((module) => module.instances.type.length > 0 && !module.isCell);
  const tops = structural.length > 0 ? structural : unused;
  if (tops.length > 1) {
    throw new InputError(
      tops[0].location,
      `Any of ${namesOf(tops).slice(0, 8).join(', ')} could be the top module. Name it as "top" in the project file.`,
    );
  }
  // With none unused, some module contains itself; flattening says which.
  return tops[0] ?? modules[0];
}
