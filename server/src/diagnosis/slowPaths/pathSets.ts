/**
 * Sets of suspect paths as a sum of products, stored as a graph no larger than the logic behind it. A term is a group
 * of paths that explains a failure if all of them are slow.
 */

export interface PathSet {
  readonly net: number;
  /** Whether the net ends at 1. */
  readonly rises: boolean;
  /** Alternatives, in each of which every member must be late. Empty where the paths start. */
  readonly options: readonly (readonly PathSet[])[];
  readonly terms: bigint;
}

/** One term: a tree of paths that meet at its root. */
export interface Term {
  readonly net: number;
  readonly rises: boolean;
  readonly inputs: readonly Term[];
}

const termsOf = (option: readonly PathSet[]): bigint =>
  option.reduce((product, { terms }) => product * terms, 1n);

export function pathSet(net: number, rises: boolean, options: PathSet['options']): PathSet {
  const terms = options.length === 0 ? 1n : options.reduce((sum, option) => sum + termsOf(option), 0n);
  return { net, rises, options, terms };
}

/** Terms are numbered from 0 through the options in turn. In a product, the first member varies slowest. */
export function termAt({ net, rises, options }: PathSet, index: bigint): Term {
  let rest = index;
  for (const option of options) {
    let stride = termsOf(option);
    if (rest >= stride) {
      rest -= stride;
      continue;
    }
    const inputs = option.map((member) => {
      stride /= member.terms;
      return termAt(member, (rest / stride) % member.terms);
    });
    return { net, rises, inputs };
  }
  return { net, rises, inputs: [] };
}

/** Each from its launch to the root. */
export function pathsOf(term: Term): Term[][] {
  return term.inputs.length === 0 ? [[term]] : term.inputs.flatMap(pathsOf).map((path) => [...path, term]);
}

function memoised<T>(compute: (set: PathSet, of: (member: PathSet) => T) => T): (set: PathSet) => T {
  const known = new Map<PathSet, T>();
  const of = (set: PathSet): T => {
    if (!known.has(set)) known.set(set, compute(set, of));
    return known.get(set) as T;
  };
  return of;
}

/** The term with the fewest paths, which needs the least to be slow, and of those the one with the longest. */
export function likeliestTerm(set: PathSet, delayOf: (from: PathSet, to: PathSet) => number): Term {
  const best = memoised<{ term: Term; paths: number; length: number }>((node, of) => {
    const { net, rises } = node;
    const rated = node.options.map((option) => ({
      term: { net, rises, inputs: option.map((member) => of(member).term) },
      paths: option.reduce((sum, member) => sum + of(member).paths, 0),
      length: Math.min(...option.map((member) => of(member).length + delayOf(member, node))),
    }));
    rated.sort((a, b) => a.paths - b.paths || b.length - a.length);
    return rated[0] ?? { term: { net, rises, inputs: [] }, paths: 1, length: 0 };
  });
  return best(set).term;
}

/** The labels, such as nets or cell types, that lie on every path of some term, and so could make it slow alone. */
export function soleCauses(set: PathSet, labelOf: (set: PathSet) => number): Set<number> {
  const bits = new Map<number, bigint>();
  const causes = memoised<bigint>((node, of) => {
    const own = bits.get(labelOf(node)) ?? 1n << BigInt(bits.size);
    bits.set(labelOf(node), own);
    return node.options.reduce(
      (any, option) => any | option.reduce((all, member) => all & of(member), -1n),
      own,
    );
  })(set);
  return new Set([...bits].filter(([, bit]) => (causes & bit) !== 0n).map(([label]) => label));
}

/** Every node once, members before the nodes that use them. */
export function nodesOf(set: PathSet): PathSet[] {
  const nodes: PathSet[] = [];
  memoised<void>((node, of) => {
    for (const member of node.options.flat()) of(member);
    nodes.push(node);
  })(set);
  return nodes;
}
