/** What can be known of STIL statements without running them: their data, their `#`s and how long they run. */
import { LIMITS } from '../../formats/limits.ts';
import { InputError, plural, quoted } from '../../formats/problems.ts';
import { code } from '../../formats/scanner.ts';
import { decodeData, type VectorData } from '../../formats/stil/data.ts';
import type { Assignment, Statement, StilFile } from '../../formats/stil/syntax.ts';
import { didYouMean } from '../../formats/suggest.ts';
import type { Location } from '../../protocol/problem.ts';
import { IGNORED_SIGNAL, type SignalTable } from './signals.ts';

export const TAKE = code('#');
export const PEEK = code('%');

export const isPlaceholder = (character: number): boolean => character === TAKE || character === PEEK;

export type Vector = Statement & { kind: 'vector' | 'condition' | 'fixed' };
export type CallStatement = Statement & { kind: 'call' | 'macro' };

export interface BoundAssignment extends VectorData {
  readonly signals: readonly number[];
  /** The name assigned to, which tells a bidirectional pin's drive data from its compare data. */
  readonly group: string;
}

/** A `#` or `%` in a body, and how many characters it consumes. */
export interface Use {
  readonly signal: number;
  readonly group: string;
  readonly takes: number;
}

export interface Routine {
  readonly body: readonly Statement[];
  /** Those outside Shift blocks. */
  readonly uses: readonly Use[];
  /** For one pass of each Shift block. */
  readonly shifts: ReadonlyMap<Statement, readonly Use[]>;
  /** Loops that do the work of a Shift block. */
  readonly scanLoops: ReadonlySet<Statement>;
  /** Empty unless the routine scans. */
  readonly shifted: ReadonlySet<number>;
  readonly groups: ReadonlySet<string>;
  /** Where a routine that scans goes on to apply a capture. */
  readonly captureStart?: Statement;
}

/** Against a vector, what any other statement counts towards the limit on running time. */
const STATEMENT_COST = 0.1;

/** The vector of a block that holds only one, and so becomes one step however often it repeats. */
export function onlyVector(body: readonly Statement[]): Vector | undefined {
  const acting = body.filter(({ kind }) => kind !== 'table' && kind !== 'label');
  return acting.length === 1 && acting[0].kind === 'vector' ? (acting[0] as Vector) : undefined;
}

export class Routines {
  private readonly bound = new Map<Assignment, BoundAssignment>();
  private readonly analysed = new Map<readonly Statement[], Routine>();
  /** NaN while a routine is being measured. */
  private readonly costs = new Map<readonly Statement[], number>();

  constructor(
    private readonly stil: StilFile,
    private readonly signals: SignalTable,
  ) {}

  /** Assignments that run many times are `kept`, so that they are decoded once. */
  bind(assignment: Assignment, kept = true): BoundAssignment {
    const known = this.bound.get(assignment);
    if (known) return known;
    const signals = this.signals.resolve(assignment.target, assignment);
    const data = decodeData(assignment, this.signals.numberFormat(assignment.target, signals));
    const isOneForAll = data.characters.length === 1 && isPlaceholder(data.characters[0]);
    const characters = isOneForAll ? Buffer.alloc(signals.length, data.characters[0]) : data.characters;
    const bound = { signals, characters, mapping: data.mapping, group: assignment.target[0]?.name ?? '' };
    if (kept) this.bound.set(assignment, bound);
    return bound;
  }

  called(statement: CallStatement): Routine {
    const body = this.bodyOf(statement);
    const routine = this.analysed.get(body) ?? this.analyse(body);
    this.analysed.set(body, routine);
    return routine;
  }

  /** Refuses recursion, and patterns that would run too long, before any time is spent on them. */
  checkCost(blocks: readonly (readonly Statement[])[]): void {
    let total = 0;
    for (const block of blocks) {
      for (const statement of block) {
        total += this.cost(statement, 0);
        if (total > LIMITS.steps) throw tooLong(statement);
      }
    }
  }

  private bodyOf(statement: CallStatement): readonly Statement[] {
    const [what, known] =
      statement.kind === 'call' ? ['procedure', this.stil.procedures] : ['macro', this.stil.macros];
    const body = known.get(statement.name);
    if (!body) throw missing(what, statement, known.keys());
    return body;
  }

  private cost(statement: Statement, depth: number): number {
    const sum = (body: readonly Statement[]): number => {
      if (depth === LIMITS.nesting)
        throw new InputError(statement, `These calls and loops nest over ${LIMITS.nesting} deep.`);
      return body.reduce((total, inner) => total + this.cost(inner, depth + 1), STATEMENT_COST);
    };
    if (statement.kind === 'vector') return 1;
    if (statement.kind === 'shift') return sum(statement.body);
    if (statement.kind === 'loop')
      return onlyVector(statement.body) ? 1 : statement.count * Math.min(sum(statement.body), 2 ** 53);
    if (statement.kind !== 'call' && statement.kind !== 'macro') return STATEMENT_COST;

    const body = this.bodyOf(statement);
    if (Number.isNaN(this.costs.get(body)))
      throw new InputError(statement, `${quoted(statement.name)} calls itself, directly or through others.`);
    if (!this.costs.has(body)) {
      this.costs.set(body, Number.NaN);
      this.costs.set(body, sum(body));
    }
    return this.costs.get(body) as number;
  }

  private analyse(body: readonly Statement[]): Routine {
    const shifts = new Map<Statement, readonly Use[]>();
    const scanLoops = new Set<Statement>();
    const shifted = new Set<number>();
    const collect = (statement: Statement, times: number): Use[] => {
      if ('assignments' in statement)
        return statement.assignments.flatMap((assignment) => this.usesIn(assignment, times));
      if (statement.kind !== 'shift' && statement.kind !== 'loop') return [];
      const passes = statement.kind === 'loop' ? times * statement.count : 1;
      const uses = statement.body.flatMap((inner) => collect(inner, passes));
      const taken = uses.filter(({ takes }) => takes > 0);
      if (statement.kind === 'shift') shifts.set(statement, uses);
      else if (taken.some(({ signal }) => this.signals.attributes[signal].scan)) scanLoops.add(statement);
      else return uses;
      for (const { signal } of taken) shifted.add(signal);
      return statement.kind === 'shift' ? [] : uses;
    };
    const byStatement = body.map((statement) => collect(statement, 1));
    const uses = byStatement.flat();
    const lastScan = body.findLastIndex((statement) => shifts.has(statement) || scanLoops.has(statement));
    const captureStart = body.find(
      (_, index) =>
        lastScan >= 0 && index > lastScan && byStatement[index].some(({ signal }) => !shifted.has(signal)),
    );
    const groups = new Set([...uses, ...[...shifts.values()].flat()].map(({ group }) => group));
    return { body, uses, shifts, scanLoops, shifted, groups, captureStart };
  }

  private usesIn(assignment: Assignment, times: number): Use[] {
    const { signals, characters, group } = this.bind(assignment);
    return signals.flatMap((signal, index) =>
      signal !== IGNORED_SIGNAL && isPlaceholder(characters[index])
        ? [{ signal, group, takes: characters[index] === TAKE ? times : 0 }]
        : [],
    );
  }
}

export function missing(what: string, at: Location & { name: string }, known: Iterable<string>): InputError {
  return new InputError(at, `There is no ${what} ${quoted(at.name)}.${didYouMean(at.name, known)}`);
}

export function tooLong(location: Location): InputError {
  const limit = plural(LIMITS.steps, 'vector');
  return new InputError(location, `These patterns run for over ${limit}, not counting shifts. Split them.`);
}
