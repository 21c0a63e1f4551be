/** Finds what the word under the cursor is, in a netlist, a pattern file or an SDF file. */
import type { Position, Range } from 'vscode-languageserver';
import { type Circuit, NONE, type Scope } from '../../design/circuit.ts';
import { findInstance, findNet, pinOf } from '../../design/lookup.ts';
import { prefixLength } from '../../formats/sorted.ts';
import type { Location } from '../../protocol/problem.ts';
import type { DesignView } from '../../workspace/session/designView.ts';
import { type Context, designOf, type OpenDesign } from '../context.ts';
import { locationAt } from '../documents.ts';
import { suspectSites } from '../suspects.ts';

/** `id` is the circuit's id of a net, pin or instance, or an index into its cells or its scopes. */
export interface Entity {
  readonly kind: 'net' | 'pin' | 'instance' | 'cell' | 'scope';
  readonly id: number;
}

export interface Resolved extends Entity {
  readonly design: OpenDesign;
  readonly range: Range;
  /** The use of the module in which the word was looked up, when there are several. */
  readonly use?: { readonly scope: Scope; readonly count: number; readonly isSuspected: boolean };
}

const NETLIST_WORD = /\.?(?:\\\S+|[^\s(),;={}[\].]+)(?:\s*\[\d+\])?/g;
const BENCH_WORD = /[^\s(),;=]+/g;
const PATH_WORD = /"[^"]*"|(?:\\.|[^\s(){};="'+])+/g;

function firstOf(candidates: readonly (readonly [Entity['kind'], number])[]): Entity | undefined {
  const [kind, id] = candidates.find(([, found]) => found !== NONE) ?? [];
  return kind && { kind, id: id as number };
}

/** The instances that stand on these lines of a file, in order. */
export function instancesBetween(
  { circuit, inSourceOrder }: DesignView,
  file: string,
  firstLine: number,
  endLine: number,
): Int32Array {
  const index = circuit.files.indexOf(file);
  const countBefore = (line: number): number =>
    prefixLength(inSourceOrder.length, (at) => {
      const instance = inSourceOrder[at];
      return (circuit.instances.file[instance] - index || circuit.instances.line[instance] - line) < 0;
    });
  return inSourceOrder.subarray(countBefore(firstLine), countBefore(endLine));
}

/** The modules that a file defines, in order, each as its uses. */
export function modulesIn({ modules }: DesignView, file: string): (readonly Scope[])[] {
  return [...modules.values()]
    .filter(([{ location }]) => location.file === file)
    .sort(([a], [b]) => a.location.line - b.location.line);
}

/** Of a module's uses: the one with the selected site, or with any suspect; best with one on this very line. */
function suspectedUse(
  context: Context,
  design: OpenDesign,
  uses: readonly Scope[],
  line: number,
): Scope | undefined {
  const { focus } = context;
  if (uses.length < 2 || focus.log?.owner !== design.session) return undefined;
  const { scopes, instances } = design.circuit;
  const { defect, candidate } = focus.selection;
  const suspects = suspectSites(context).filter(
    ({ instance }) => scopes[instances.scope[instance]]?.module === uses[0].module,
  );
  const weights = suspects.map(({ target, line: at }) => {
    const isSelected = target.defect === defect && target.candidate === candidate;
    return 4 * +(at === line) + 2 * +isSelected + +(isSelected && target.site === focus.site);
  });
  const best = suspects[weights.indexOf(Math.max(...weights))];
  return best && scopes[instances.scope[best.instance]];
}

function inNetlist(
  design: DesignView,
  scope: Scope,
  at: Location,
  word: string,
  after: string,
): Entity | undefined {
  const { circuit } = design;
  const name = word.replace(/^\.?\\?|\s/g, '');
  if (word.startsWith('.')) {
    const earlier = instancesBetween(design, at.file, scope.location.line, at.line + 1);
    const owner = earlier.findLast((instance) => circuit.scopes[circuit.instances.scope[instance]] === scope);
    return owner === undefined ? undefined : firstOf([['pin', pinOf(circuit, owner, name)]]);
  }
  const path = scope.path ? `${scope.path}/${name}` : name;
  const net = ['net', findNet(circuit, path)] as const;
  const others = [
    ['instance', findInstance(circuit, path)],
    ['scope', circuit.scopes.findIndex((other) => other.path === path)],
    ['cell', circuit.cells.findIndex((cell) => cell.name === name)],
    ['scope', circuit.scopes.findIndex(({ module }) => module === name)],
  ] as const;
  // A net may share its name with an instance or a cell, but is never followed by a bracket or another name.
  return firstOf(/^\s*[(\\a-z_]/i.test(after) ? [...others, net] : [net, ...others]);
}

/** Other tools write `top.core.r_reg.SI`, `core/\r_reg[1] /Q` or `r_reg\[1\]`. */
function byPath(circuit: Circuit, word: string): Entity | undefined {
  const plain = word.replace(/["\\\s]/g, '');
  const paths = [plain, plain.replaceAll('.', '/')].flatMap((path) => [
    path,
    path.slice(path.indexOf('/') + 1),
  ]);
  return firstOf([
    ['net', word.startsWith('"') ? findNet(circuit, plain) : NONE],
    ...paths.map((path) => ['instance', findInstance(circuit, path)] as const),
    ...paths.map((path) => ['instance', findInstance(circuit, path.replace(/\/[^/]*$/, ''))] as const),
    ['cell', circuit.cells.findIndex((cell) => cell.name === plain)],
    ['net', findNet(circuit, plain)],
    ['scope', circuit.scopes.findIndex(({ path, module }) => paths.includes(path) || module === plain)],
  ]);
}

export function resolveAt(
  context: Context,
  uri: string,
  { line, character }: Position,
): Resolved | undefined {
  const at = locationAt({ uri, line });
  const design = designOf(context, at.file);
  if (!design) return undefined;
  const uses = modulesIn(design, at.file).findLast(([{ location }]) => location.line <= at.line) ?? [];
  const text = context.documents.lineText({ uri, line });
  const words =
    uses.length === 0 ? PATH_WORD : /\.(bench|ckt)(\.gz)?$/.test(at.file) ? BENCH_WORD : NETLIST_WORD;
  const match = [...text.matchAll(words)].find(
    ({ index, 0: word }) => index <= character && character <= index + word.length,
  );
  if (!match) return undefined;

  const end = match.index + match[0].length;
  const suspected = suspectedUse(context, design, uses, at.line);
  const scope = suspected ?? uses[0];
  const entity = scope
    ? inNetlist(design, scope, at, match[0], text.slice(end))
    : byPath(design.circuit, match[0]);
  const range = { start: { line, character: match.index }, end: { line, character: end } };
  const use =
    uses.length > 1 ? { scope, count: uses.length, isSuspected: suspected !== undefined } : undefined;
  return entity && { ...entity, design, range, use };
}
