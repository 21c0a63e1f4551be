/** The outline of a netlist, and the search for nets and instances by name. */
import { type DocumentSymbol, type SymbolInformation, SymbolKind } from 'vscode-languageserver';
import { cellOf, instanceLocation, instanceName, netLocation } from '../../design/lookup.ts';
import { type Names, nameAt } from '../../formats/names.ts';
import { prefixLength } from '../../formats/sorted.ts';
import { type Context, designOf } from '../context.ts';
import { excerptOf } from '../documents.ts';
import { instancesBetween, modulesIn } from './resolve.ts';

const MOST_IN_OUTLINE = 5000;
const MOST_MATCHES = 100;

export function documentSymbols(context: Context, uri: string): DocumentSymbol[] {
  const { file, firstLine, endLine } = excerptOf(uri);
  const design = designOf(context, file);
  if (!design) return [];
  const { circuit } = design;
  const modules = modulesIn(design, file).map(([firstUse]) => firstUse);
  const documentEnd = Math.min(endLine, firstLine + (context.documents.open.get(uri)?.lineCount ?? 0));
  const rangeOf = (line: number): DocumentSymbol['range'] =>
    context.documents.lineRange({ uri, line: line - firstLine });

  let room = MOST_IN_OUTLINE;
  return modules.flatMap((scope, index): DocumentSymbol[] => {
    const start = Math.max(firstLine, scope.location.line);
    const end = Math.min(
      documentEnd,
      Math.max(scope.location.line + 1, modules[index + 1]?.location.line ?? Infinity),
    );
    if (start >= end) return [];
    const own = instancesBetween(design, file, start, end).filter(
      (instance) => circuit.scopes[circuit.instances.scope[instance]] === scope,
    );
    const children = Array.from(own.subarray(0, room), (instance): DocumentSymbol => {
      const cell = cellOf(circuit, instance);
      const range = rangeOf(circuit.instances.line[instance]);
      const name = instanceName(circuit, instance).slice(scope.path ? scope.path.length + 1 : 0);
      return {
        name,
        detail: cell.name,
        kind: cell.kind === 'combinational' ? SymbolKind.Operator : SymbolKind.Struct,
        range,
        selectionRange: range,
      };
    });
    room -= children.length;
    const range = { start: { line: start - firstLine, character: 0 }, end: rangeOf(end - 1).end };
    const detail = children.length < own.length ? `first ${children.length} of ${own.length} cells` : '';
    return [
      {
        name: scope.module,
        detail,
        kind: SymbolKind.Module,
        range,
        selectionRange: rangeOf(start),
        children,
      },
    ];
  });
}

/** The first names that hold the query as it is typed, in lower case or in upper case. */
function search({ bytes, start }: Names, query: string): number[] {
  const all = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const found = new Set<number>();
  for (const spelling of new Set([query, query.toLowerCase(), query.toUpperCase()])) {
    for (
      let at = all.indexOf(spelling);
      at >= 0 && found.size < MOST_MATCHES;
      at = all.indexOf(spelling, at + 1)
    ) {
      const index = prefixLength(start.length, (name) => start[name] <= at) - 1;
      if (at + Buffer.byteLength(spelling) <= start[index + 1]) found.add(index);
    }
  }
  return [...found];
}

/** Searches the projects that are loaded, and loads none. */
export function workspaceSymbols({ projects, documents }: Context, query: string): SymbolInformation[] {
  return projects.all.flatMap(({ design, name: containerName }) => {
    if (!design || query === '') return [];
    const { circuit } = design;
    const tables = [
      { names: circuit.nets.names, kind: SymbolKind.Variable, locate: netLocation },
      { names: circuit.instances.names, kind: SymbolKind.Operator, locate: instanceLocation },
    ];
    return tables.flatMap(({ names, kind, locate }) =>
      search(names, query).map((id) => ({
        name: nameAt(names, id),
        kind,
        containerName,
        location: documents.editorLocation(locate(circuit, id)),
      })),
    );
  });
}
