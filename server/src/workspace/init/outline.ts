/** What each netlist and library defines and uses, as the real readers find it. Names are compared in lower case. */
import { INFERRED } from '../../design/cells/fromLiberty.ts';
import { isPrimitive } from '../../design/elaborate/cellLibrary.ts';
import { preprocessorFor, readContents } from '../../design/readSources.ts';
import { Interner } from '../../formats/names.ts';
import type { Module, Unread } from '../../formats/netlist.ts';
import { ProblemList } from '../../formats/problems.ts';
import type { OpenInclude } from '../../formats/source.ts';
import type { Problem } from '../../protocol/problem.ts';
import { openInclude, readSource } from '../io/files.ts';

export interface ModuleOutline {
  /** As written. */
  readonly name: string;
  readonly key: string;
  readonly file: FileOutline;
  /** Whether it comes from a file that this one includes. */
  readonly isIncluded: boolean;
  readonly ports: ReadonlySet<string>;
  /** Without primitives. */
  readonly uses: ReadonlySet<string>;
  readonly instances: number;
  readonly kind: 'structure' | 'behaviour' | 'cell' | 'table' | 'stub';
  readonly unread?: Unread;
}

export interface FileOutline {
  readonly path: string;
  readonly modules: Map<string, ModuleOutline>;
  /** The cells of a Liberty file. */
  readonly cells: ReadonlySet<string>;
  readonly isInferred: boolean;
  readonly includes: ReadonlySet<string>;
  readonly macros: readonly string[];
  /** Files of macros that must be read before it. */
  readonly headers: readonly string[];
  readonly error?: Problem;
}

/** Without a bus index, so that ports and signals compare. */
export const baseName = (name: string): string => name.replace(/^\\|\[.*/g, '');

export function recordingIncludes(includes: Set<string>): OpenInclude {
  return (name, from) => {
    const opened = openInclude(name, from);
    if ('path' in opened) includes.add(opened.path);
    return opened;
  };
}

export function outlineFiles(paths: readonly string[]): FileOutline[] {
  const outlines = paths.map((path) => outlineOf(path, []));
  const headers = outlines.filter(
    ({ modules, macros, error }) => modules.size === 0 && macros.length > 0 && !error,
  );
  return outlines.map((first) => {
    for (let outline = first; ; ) {
      const { path, error, headers: used } = outline;
      const header = headers.find(
        (other) =>
          !used.includes(other.path) && other.macros.some((name) => error?.message.includes(`\`${name} `)),
      );
      if (!header) return outline;
      outline = outlineOf(path, [...used, header.path]);
    }
  });
}

function outlineOf(path: string, headers: readonly string[]): FileOutline {
  const includes = new Set<string>();
  const problems = new ProblemList();
  const names = new Interner();
  const preprocessor = preprocessorFor(recordingIncludes(includes));
  const contents = [...headers, path].flatMap((file) => {
    const { value: source, problems: unread } = readSource(file);
    problems.add(unread);
    return source ? readContents(source, names, preprocessor, problems) : [];
  });
  const cells = contents
    .flatMap(({ liberty }) => liberty)
    .flatMap(({ groups }) => groups.filter(({ type }) => type === 'cell'));
  const file: FileOutline = {
    path,
    modules: new Map(),
    cells: new Set(cells.map(({ names: [name = ''] }) => name.toLowerCase())),
    isInferred: cells.some(({ attributes }) => attributes.has(INFERRED)),
    includes,
    macros: [...preprocessor.macros.keys()],
    headers,
    error: problems.list().find(({ severity }) => severity === 'error'),
  };
  for (const module of contents.flatMap(({ modules }) => modules)) {
    const outline = outlineModule(module, file, names);
    if ((file.modules.get(outline.key)?.kind ?? 'stub') === 'stub') file.modules.set(outline.key, outline);
  }
  return file;
}

function outlineModule(module: Module, file: FileOutline, names: Interner): ModuleOutline {
  const name = names.text(module.name);
  const uses = [...module.usedTypes()].map((type) => names.text(type)).filter((type) => !isPrimitive(type));
  return {
    name,
    key: name.toLowerCase(),
    file,
    isIncluded: module.location.file !== file.path,
    ports: new Set(module.ports.flatMap((port) => (port.name < 0 ? [] : baseName(names.text(port.name))))),
    uses: new Set(uses.map((type) => type.toLowerCase())),
    instances: module.instances.type.length,
    kind: kindOf(module),
    unread: module.unread[0],
  };
}

function kindOf(module: Module): ModuleOutline['kind'] {
  if (module.table) return 'table';
  if (module.isCell) return 'cell';
  if (module.processes.length > 0) return 'behaviour';
  if (module.isEmpty) return module.unread.length > 0 ? 'behaviour' : 'stub';
  return 'structure';
}
