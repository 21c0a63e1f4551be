/** Reads netlists and libraries, each by what it holds, into the modules and cells that a design may use. */
import { parseAtpgLibrary } from '../formats/atpg/parser.ts';
import { parseBench, parseCkt } from '../formats/gateLists.ts';
import { groupBy } from '../formats/grouping.ts';
import { type LibertyGroup, parseLiberty } from '../formats/liberty/parser.ts';
import { Interner } from '../formats/names.ts';
import type { Module } from '../formats/netlist.ts';
import { type ProblemList, quoted } from '../formats/problems.ts';
import { formOf, recognise } from '../formats/recognise.ts';
import type { OpenInclude, SourceFile } from '../formats/source.ts';
import type { Preprocessor } from '../formats/verilog/lexer.ts';
import { parseVerilog } from '../formats/verilog/parser.ts';
import { CellLibrary, isPrimitive, type LibraryOptions } from './elaborate/cellLibrary.ts';

export interface DesignSources extends LibraryOptions {
  /** At least one. */
  readonly netlists: readonly SourceFile[];
  readonly libraries: readonly SourceFile[];
  readonly top?: string;
  /** NAME or NAME=TEXT. */
  readonly defines?: readonly string[];
  readonly openInclude: OpenInclude;
}

export interface Contents {
  readonly modules: readonly Module[];
  readonly liberty: readonly LibertyGroup[];
}

/** Vendor models choose their plain logic, without timing checks or delays, by these macros. */
const DEFAULT_DEFINES = ['FUNCTIONAL', 'UNIT_DELAY'];

export function preprocessorFor(openInclude: OpenInclude, defines: readonly string[] = []): Preprocessor {
  const pairs = [...DEFAULT_DEFINES, ...defines].map((define) => define.split(/=(.*)/s));
  return { macros: new Map(pairs.map(([name, text = '']) => [name, { text }])), openInclude };
}

export function readContents(
  source: SourceFile,
  names: Interner,
  preprocessor: Preprocessor,
  problems: ProblemList,
): Contents {
  const { openInclude } = preprocessor;
  const kind = recognise(source) ?? 'verilog';
  if (kind === 'liberty') return { modules: [], liberty: parseLiberty(source, problems, openInclude) };
  let modules: Module[] = [];
  if (kind === 'bench') modules = [parseBench(source, names, problems)];
  else if (kind === 'ckt') modules = [parseCkt(source, names, problems)];
  else if (kind === 'atpg') modules = parseAtpgLibrary(source, names, openInclude, problems);
  else if (kind === 'verilog') modules = parseVerilog(source, names, preprocessor, problems);
  else {
    const { role, title, nextStep } = formOf(kind);
    const message =
      role === 'design'
        ? `This is ${title}, which is not read. ${nextStep}`
        : `This is ${title}, not a netlist or a library. Move it to its own key in the project file.`;
    problems.report('error', { file: source.path, line: 1 }, message);
  }
  return { modules, liberty: [] };
}

export function readSources(sources: DesignSources, problems: ProblemList): CellLibrary {
  const names = new Interner();
  const library = new CellLibrary(names, problems, sources);
  const preprocessor = preprocessorFor(sources.openInclude, sources.defines);
  for (const source of [...sources.libraries, ...sources.netlists]) {
    const { modules, liberty } = readContents(source, names, preprocessor, problems);
    for (const group of liberty) library.addLiberty(group);
    if (source.bytes.length === 0 && sources.libraries.includes(source)) {
      const message = 'This library is empty. Copy it again from its source.';
      problems.report('error', { file: source.path, line: 1 }, message);
    }
    const known = sources.netlists.includes(source) ? library.designModules : library.models;
    for (const module of modules) {
      const earlier = known.get(module.name);
      if (!earlier || (earlier.isEmpty && earlier.unread.length === 0)) known.set(module.name, module);
      else if (known === library.designModules && !module.isEmpty) {
        const message = `Module ${quoted(names.text(module.name))} is defined twice. The first definition, on line ${earlier.location.line} of ${earlier.location.file}, is used.`;
        problems.report('warning', module.location, message, 'redefined');
      }
    }
  }
  bindOtherCase(library, problems);
  return library;
}

/** A name that nothing defines is bound to the one definition that differs from it only in letter case. */
function bindOtherCase(library: CellLibrary, problems: ProblemList): void {
  const { names } = library;
  const defined = library.definedNames();
  const byLowerCase = groupBy(defined, (name) => names.text(name).toLowerCase());
  for (const { name, instances, location } of library.designModules.values()) {
    const types = instances.type.data.subarray(0, instances.type.length);
    for (const type of new Set(types)) {
      const written = names.text(type);
      if (defined.has(type) || library.isOpaque(type) || isPrimitive(written)) continue;
      const [match, rival] = (byLowerCase.get(written.toLowerCase()) ?? []).filter((other) => other !== name);
      if (match === undefined || rival !== undefined) continue;
      const message = `Cell ${quoted(written)} is taken to be ${quoted(names.text(match))}, which differs only in letter case.`;
      const line = instances.line.data[types.indexOf(type)];
      problems.report('warning', { file: location.file, line }, message, 'cell case');
      types.set(types.map((other) => (other === type ? match : other)));
    }
  }
}

/** The module, and every module of the netlist that it uses at any depth. */
export function modulesUnder(top: Module, library: CellLibrary): Set<Module> {
  const reached = new Set([top]);
  for (const module of reached) {
    for (const type of module.usedTypes()) {
      const child = library.designModules.get(type);
      if (child && !library.isOpaque(type)) reached.add(child);
    }
  }
  return reached;
}
