/** From netlist and library files to the flattened circuit. */
import { parseBench, parseCkt } from '../formats/gateLists.ts';
import { parseLiberty } from '../formats/liberty/parser.ts';
import { Interner } from '../formats/names.ts';
import type { Module } from '../formats/netlist.ts';
import { InputError, ProblemList, quoted } from '../formats/problems.ts';
import { formOf, recognise } from '../formats/recognise.ts';
import type { OpenInclude, SourceFile } from '../formats/source.ts';
import { didYouMean } from '../formats/suggest.ts';
import { parseVerilog } from '../formats/verilog/parser.ts';
import type { Outcome } from '../protocol/problem.ts';
import type { Circuit } from './circuit.ts';
import { assemble } from './elaborate/assemble.ts';
import { CellLibrary, type LibraryOptions } from './elaborate/cellLibrary.ts';
import { flatten } from './elaborate/flatten.ts';
import { cutLoops } from './elaborate/loops.ts';

export interface DesignSources extends LibraryOptions {
  /** At least one. */
  readonly netlists: readonly SourceFile[];
  readonly libraries: readonly SourceFile[];
  readonly top?: string;
  /** NAME or NAME=TEXT. */
  readonly defines?: readonly string[];
  readonly openInclude: OpenInclude;
}

/** Vendor models choose their plain logic, without timing checks or delays, by these macros. */
const DEFAULT_DEFINES = ['FUNCTIONAL', 'UNIT_DELAY'];

export function buildCircuit(sources: DesignSources): Outcome<Circuit | undefined> {
  const problems = new ProblemList();
  const library = readSources(sources, problems);
  const circuit = problems.hasError
    ? undefined
    : problems.attempt(() => {
        const flat = flatten(chooseTop(library, sources), library, problems, false);
        if (problems.hasError) return undefined;
        const { circuit: assembled } = assemble(flat);
        cutLoops(assembled, problems);
        return assembled;
      });
  return { value: circuit, problems: problems.list() };
}

function readSources(sources: DesignSources, problems: ProblemList): CellLibrary {
  const names = new Interner();
  const library = new CellLibrary(names, problems, sources);
  const defines = [...DEFAULT_DEFINES, ...(sources.defines ?? [])].map((define) => define.split(/=(.*)/s));
  const preprocessor = {
    macros: new Map(defines.map(([name, text = '']) => [name, { text }])),
    openInclude: sources.openInclude,
  };
  for (const source of [...sources.libraries, ...sources.netlists]) {
    const kind = recognise(source) ?? 'verilog';
    let modules: Module[] = [];
    if (kind === 'liberty') {
      for (const group of parseLiberty(source, problems)) library.addLiberty(group);
    } else if (kind === 'bench') modules = [parseBench(source, names, problems)];
    else if (kind === 'ckt') modules = [parseCkt(source, names, problems)];
    else if (kind === 'verilog') modules = parseVerilog(source, names, preprocessor, problems);
    else {
      const { role, title, nextStep } = formOf(kind);
      const message =
        role === 'design'
          ? `This is ${title}, which is not read. ${nextStep}`
          : `This is ${title}, not a netlist or a library. Move it to its own key in the project file.`;
      problems.report('error', { file: source.path, line: 1 }, message);
    }
    if (source.bytes.length === 0 && sources.libraries.includes(source))
      problems.report(
        'error',
        { file: source.path, line: 1 },
        'This library is empty. Copy it again from its source.',
      );
    const known = sources.netlists.includes(source) ? library.designModules : library.models;
    for (const module of modules) {
      // A library may hold cells beyond this reader, so its faults wait until the cell is used.
      if (known === library.designModules && !library.isOpaque(module.name)) {
        for (const { location, message } of module.unread)
          problems.report('error', location, message, message.split(',')[0]);
      }
      const earlier = known.get(module.name);
      if (!earlier || earlier.isEmpty) known.set(module.name, module);
      else if (known === library.designModules && !module.isEmpty) {
        const message = `Module ${quoted(names.text(module.name))} is defined twice. The first definition, on line ${earlier.location.line} of ${earlier.location.file}, is used.`;
        problems.report('warning', module.location, message, 'redefined');
      }
    }
  }
  return library;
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
  const used = new Set<number>();
  for (const { instances } of modules)
    for (let index = 0; index < instances.type.length; index++) used.add(instances.type.data[index]);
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
