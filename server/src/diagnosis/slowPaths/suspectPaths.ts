/**
 * Flip-cause tracing of one failing capture: every group of paths whose slowness could explain it, less those that a
 * passing pattern tests robustly. It needs no delay values.
 */
import type { TimingGraph } from '../../design/delays/timingGraph.ts';
import { FINAL, INITIAL, UNSTEADY } from '../../simulation/timing/waveKernel.ts';
import { type PathSet, pathSet } from './pathSets.ts';

/** A pattern: the flags of a Frame, by gate. */
export type Activity = ArrayLike<number>;

/** A bit for each passing pattern. */
type Patterns = bigint;

/** A gate's terms, grouped by the passing patterns that would have carried their lateness this far for certain. */
type Classes = ReadonlyMap<Patterns, PathSet>;

/** Past either limit, fewer terms are cleared, and none wrongly. */
const MAX_CLASSES = 64;
const MAX_VISITS = 20_000;

/** `passing` holds the patterns in which the endpoint was seen to be right. Undefined when no path is left. */
export function suspectPaths(
  graph: TimingGraph,
  endpoint: number,
  failing: Activity,
  passing: readonly Activity[],
): PathSet | undefined {
  const tracer = new Tracer(graph, failing, passing);
  const gate = graph.slotSource[graph.slotStart[endpoint]];
  return tracer.classesAt(gate, (1n << BigInt(passing.length)) - 1n).get(0n);
}

class Tracer {
  private readonly known = new Map<number, Map<Patterns, Classes>>();
  private readonly robust = new Map<string, Patterns>();
  private visits = 0;

  constructor(
    private readonly graph: TimingGraph,
    private readonly failing: Activity,
    private readonly passing: readonly Activity[],
  ) {}

  /** Only the patterns in `wanted` carry lateness from here on to the endpoint, so only they can clear anything. */
  classesAt(gate: number, wanted: Patterns): Classes {
    const byPatterns = this.known.get(gate) ?? new Map<Patterns, Classes>();
    this.known.set(gate, byPatterns);
    const patterns = byPatterns.has(wanted) || this.visits++ < MAX_VISITS ? wanted : 0n;
    const classes = byPatterns.get(patterns) ?? this.trace(gate, patterns);
    byPatterns.set(patterns, classes);
    return classes;
  }

  private trace(gate: number, wanted: Patterns): Classes {
    const { graph, failing } = this;
    const rises = (failing[gate] & FINAL) === 1;
    if ((failing[gate] & UNSTEADY) === 0) return new Map();
    if (gate < graph.firstLogic) {
      const edge = failing[gate] & (INITIAL | FINAL);
      const launching = this.where(
        `${gate}`,
        wanted,
        (pattern) => (pattern[gate] & (INITIAL | FINAL)) === edge,
      );
      return new Map([[launching, pathSet(graph.net[gate], rises, [])]]);
    }
    const options = new Map<Patterns, PathSet[][]>();
    for (const late of this.lateGroups(gate)) {
      for (const [carried, members] of this.products(gate, late, wanted)) {
        const key = options.has(carried) || options.size < MAX_CLASSES ? carried : 0n;
        const alike = options.get(key) ?? [];
        alike.push(members);
        options.set(key, alike);
      }
    }
    return new Map(
      [...options].map(([patterns, alike]) => [patterns, pathSet(graph.net[gate], rises, alike)]),
    );
  }

  /**
   * The least groups of inputs whose lateness leaves the output wrong, a bit for each input. For an AND they are each
   * rising input alone, or all the falling inputs together.
   */
  private lateGroups(gate: number): number[] {
    const { row, unsteady } = this.inputsOf(gate, this.failing);
    const table = this.graph.table[gate];
    const groups: number[] = [];
    for (const late of subsetsOf(unsteady).reverse()) {
      if (table[row ^ late] !== table[row] && !groups.some((group) => (group & late) === group))
        groups.push(late);
    }
    return groups;
  }

  /** One class from each late input, in every way, with the patterns that carry any part of that product. */
  private products(gate: number, late: number, wanted: Patterns): [Patterns, PathSet[]][] {
    const parts = subsetsOf(late).map((part) => ({
      part,
      patterns: this.where(`${gate} ${part}`, wanted, (pattern) => this.isRobust(gate, part, pattern)),
    }));
    const inputs = Array.from({ length: 32 - Math.clz32(late) }, (_, input) => input).filter(
      (input) => (late >> input) & 1,
    );
    let picks: (readonly [Patterns, PathSet])[][] = [[]];
    for (const input of inputs) {
      const useful = parts.reduce(
        (any, { part, patterns }) => ((part >> input) & 1 ? any | patterns : any),
        0n,
      );
      const source = this.graph.slotSource[this.graph.slotStart[gate] + input];
      const classes = [...this.classesAt(source, picks.length > MAX_CLASSES ? 0n : useful)];
      picks = picks.flatMap((pick) => classes.map((entry) => [...pick, entry]));
    }
    return picks.map((pick) => {
      const carriedBy = ({ part, patterns }: (typeof parts)[number]): Patterns =>
        inputs.reduce((all, input, at) => ((part >> input) & 1 ? all & pick[at][0] : all), patterns);
      return [parts.reduce((any, part) => any | carriedBy(part), 0n), pick.map(([, member]) => member)];
    });
  }

  /** Whether the output stays wrong while these inputs are late, whatever the others do, and ends as in the failure. */
  private isRobust(gate: number, late: number, pattern: Activity): boolean {
    const final = this.failing[gate] & FINAL;
    if ((pattern[gate] & (UNSTEADY | FINAL)) !== (UNSTEADY | final)) return false;
    const { row, unsteady } = this.inputsOf(gate, pattern);
    const table = this.graph.table[gate];
    return (
      (unsteady & late) === late &&
      [0, ...subsetsOf(unsteady & ~late)].every((others) => table[row ^ late ^ others] === 1 - final)
    );
  }

  private inputsOf(gate: number, pattern: Activity): { row: number; unsteady: number } {
    const { slotStart, slotSource } = this.graph;
    let row = 0;
    let unsteady = 0;
    for (let slot = slotStart[gate + 1] - 1; slot >= slotStart[gate]; slot--) {
      row = (row << 1) | (pattern[slotSource[slot]] & FINAL);
      unsteady = (unsteady << 1) | (pattern[slotSource[slot]] & UNSTEADY ? 1 : 0);
    }
    return { row, unsteady };
  }

  /** Those of the wanted patterns that meet a condition, which is worked out once for each key. */
  private where(key: string, wanted: Patterns, holds: (pattern: Activity) => boolean): Patterns {
    if (wanted === 0n) return 0n;
    const all =
      this.robust.get(key) ??
      BigInt(
        `0b${this.passing
          .map((pattern) => (holds(pattern) ? 1 : 0))
          .reverse()
          .join('')}`,
      );
    this.robust.set(key, all);
    return all & wanted;
  }
}

/** Those that are not empty, largest first. */
function subsetsOf(bits: number): number[] {
  const subsets: number[] = [];
  for (let subset = bits; subset !== 0; subset = (subset - 1) & bits) subsets.push(subset);
  return subsets;
}
