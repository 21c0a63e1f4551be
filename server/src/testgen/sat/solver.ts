/**
 * An incremental CDCL solver, made for very many small problems: everything lives in typed arrays that `reset`
 * reuses, and watch lists are linked through the clauses, so a new problem allocates nothing.
 * A literal is 2 × variable, plus 1 when negated.
 */
import { atOnce, type Steps } from '../control.ts';
import { VariableOrder, widened } from './variableOrder.ts';

export type Answer = 'satisfiable' | 'unsatisfiable' | 'gave-up';

/** A clause's words: its size, its glue (0 unless learnt), the next clause on each of its two watches, its literals. */
const SIZE = 0;
const GLUE = 1;
const NEXT = 2;
const LITERALS = 4;
const NO_CLAUSE = 0;
const FIRST_CLAUSE = 1;

const UNASSIGNED = 0;
const HOLDS = 1;
const FAILS = 2;

const FIRST_RESTART = 64;
const CONFLICTS_A_STEP = 64;
const FIRST_LEARNT_LIMIT = 2000;
/** Learnt clauses over this few decision levels are never forgotten. */
const LASTING_GLUE = 3;

export class Solver {
  variables = 0;
  private clauses = new Int32Array(1024);
  private clausesEnd = FIRST_CLAUSE;
  /** By literal. */
  private values = new Uint8Array(0);
  private watches = new Int32Array(0);
  /** By variable. The phase is the sign last given, and so after a satisfiable call it is the model. */
  private phase = new Uint8Array(0);
  private level = new Int32Array(0);
  private reason = new Int32Array(0);
  private seen = new Uint8Array(0);
  private trail = new Int32Array(0);
  private assigned = 0;
  private propagated = 0;
  /** Where on the trail each decision level starts. */
  private readonly levelStart: number[] = [];
  private readonly order = new VariableOrder();
  private learnt = 0;
  private learntLimit = FIRST_LEARNT_LIMIT;
  private isContradictory = false;

  /** Forgets every variable and clause. */
  reset(): void {
    this.variables = this.assigned = this.propagated = this.learnt = 0;
    this.clausesEnd = FIRST_CLAUSE;
    this.learntLimit = FIRST_LEARNT_LIMIT;
    this.isContradictory = false;
    this.order.clear();
  }

  /** Returns its positive literal. The search tries `preferred` first. */
  addVariable(preferred = false): number {
    const variable = this.variables++;
    if (variable === this.phase.length) this.reserve(2 * variable + 256);
    const literal = 2 * variable;
    this.values[literal] = this.values[literal + 1] = UNASSIGNED;
    this.watches[literal] = this.watches[literal + 1] = NO_CLAUSE;
    this.phase[variable] = preferred ? 0 : 1;
    this.order.add(variable);
    return literal;
  }

  addClause(literals: readonly number[]): void {
    const clause = this.openClause(literals.length);
    const { clauses, values } = this;
    const first = clause + LITERALS;
    let end = first;
    for (const literal of literals) {
      if (values[literal] === HOLDS) return;
      if (values[literal] === FAILS) continue;
      let at = first;
      while (at < end && clauses[at] !== literal) at++;
      if (at === end) clauses[end++] = literal;
    }
    if (end === first) this.isContradictory = true;
    else if (end === first + 1) this.assign(clauses[first], NO_CLAUSE);
    else this.closeClause(clause, end - first, 0);
  }

  /** The assumptions hold for this call only. Clauses may be added between calls. */
  solve(assumptions: readonly number[] = [], conflictBudget = Number.POSITIVE_INFINITY): Answer {
    return atOnce(this.solving(assumptions, conflictBudget));
  }

  *solving(assumptions: readonly number[], conflictBudget = Number.POSITIVE_INFINITY): Steps<Answer> {
    let interval = FIRST_RESTART;
    let untilRestart = interval;
    try {
      for (let left = conflictBudget; !this.isContradictory; yield) {
        const conflicts = Math.min(untilRestart, left, CONFLICTS_A_STEP);
        const answer = this.search(assumptions, conflicts);
        left -= conflicts;
        untilRestart -= conflicts;
        if (answer !== 'gave-up' || left <= 0) return answer;
        if (untilRestart > 0) continue;
        this.backtrack(0);
        if (this.learnt > this.learntLimit) this.forgetClauses();
        interval = Math.ceil(1.2 * interval);
        untilRestart = interval;
      }
      return 'unsatisfiable';
    } finally {
      this.backtrack(0);
    }
  }

  /** The literal's value in the model. Valid from a satisfiable call until the next clause or call. */
  holds(literal: number): boolean {
    return this.phase[literal >> 1] === (literal & 1);
  }

  private reserve(variables: number): void {
    this.values = widened(this.values, 2 * variables);
    this.watches = widened(this.watches, 2 * variables);
    this.phase = widened(this.phase, variables);
    this.level = widened(this.level, variables);
    this.reason = widened(this.reason, variables);
    this.seen = widened(this.seen, variables);
    this.trail = widened(this.trail, variables);
    this.order.reserve(variables);
  }

  private openClause(size: number): number {
    const end = this.clausesEnd + LITERALS + size;
    if (end > this.clauses.length) this.clauses = widened(this.clauses, end);
    return this.clausesEnd;
  }

  private closeClause(clause: number, size: number, glue: number): void {
    const { clauses, watches } = this;
    clauses[clause + SIZE] = size;
    clauses[clause + GLUE] = glue;
    for (let side = 0; side < 2; side++) {
      const literal = clauses[clause + LITERALS + side];
      clauses[clause + NEXT + side] = watches[literal];
      watches[literal] = clause;
    }
    this.clausesEnd = clause + LITERALS + size;
    if (glue > LASTING_GLUE) this.learnt++;
  }

  private assign(literal: number, reason: number): void {
    const variable = literal >> 1;
    this.values[literal] = HOLDS;
    this.values[literal ^ 1] = FAILS;
    this.phase[variable] = literal & 1;
    this.level[variable] = this.levelStart.length;
    this.reason[variable] = reason;
    this.trail[this.assigned++] = literal;
  }

  private search(assumptions: readonly number[], conflictBudget: number): Answer {
    for (let conflicts = 0; ; ) {
      const conflict = this.propagate();
      if (conflict !== NO_CLAUSE) {
        this.isContradictory = this.levelStart.length === 0;
        if (this.isContradictory) return 'unsatisfiable';
        this.learn(this.analyse(conflict));
        if (++conflicts >= conflictBudget) return 'gave-up';
        continue;
      }
      const depth = this.levelStart.length;
      if (depth >= assumptions.length && this.assigned === this.variables) return 'satisfiable';
      const literal = depth < assumptions.length ? assumptions[depth] : this.decide();
      if (this.values[literal] === FAILS) return 'unsatisfiable';
      this.levelStart.push(this.assigned);
      if (this.values[literal] === UNASSIGNED) this.assign(literal, NO_CLAUSE);
    }
  }

  private decide(): number {
    for (;;) {
      const variable = this.order.take();
      if (this.values[2 * variable] === UNASSIGNED) return 2 * variable + this.phase[variable];
    }
  }

  /** Returns a clause that has become false, if any. */
  private propagate(): number {
    const { clauses, values, watches, trail } = this;
    while (this.propagated < this.assigned) {
      const falsified = trail[this.propagated++] ^ 1;
      let link = NO_CLAUSE;
      for (let clause = watches[falsified], next = 0; clause !== NO_CLAUSE; clause = next) {
        const first = clause + LITERALS;
        const side = clauses[first] === falsified ? 0 : 1;
        const other = clauses[first + 1 - side];
        next = clauses[clause + NEXT + side];
        if (values[other] !== HOLDS) {
          const end = first + clauses[clause + SIZE];
          let spare = first + 2;
          while (spare < end && values[clauses[spare]] === FAILS) spare++;
          if (spare < end) {
            const literal = clauses[spare];
            clauses[spare] = falsified;
            clauses[first + side] = literal;
            clauses[clause + NEXT + side] = watches[literal];
            watches[literal] = clause;
            if (link === NO_CLAUSE) watches[falsified] = next;
            else clauses[link] = next;
            continue;
          }
          if (values[other] === FAILS) return clause;
          this.assign(other, clause);
        }
        link = clause + NEXT + side;
      }
    }
    return NO_CLAUSE;
  }

  /** The first-UIP clause, with the asserting literal first. */
  private analyse(conflict: number): number[] {
    const { clauses, seen, level, trail } = this;
    const literals = [0];
    let pivot = -1;
    let open = 0;
    let index = this.assigned;
    for (let clause = conflict; pivot < 0 || open > 0; clause = this.reason[pivot]) {
      for (let at = clause + LITERALS, end = at + clauses[clause + SIZE]; at < end; at++) {
        const variable = clauses[at] >> 1;
        if (variable === pivot || seen[variable] || level[variable] === 0) continue;
        seen[variable] = 1;
        this.order.bump(variable);
        if (level[variable] === this.levelStart.length) open++;
        else literals.push(clauses[at]);
      }
      do pivot = trail[--index] >> 1;
      while (!seen[pivot]);
      seen[pivot] = 0;
      open--;
    }
    literals[0] = trail[index] ^ 1;
    const needed = literals.filter((literal, at) => at === 0 || !this.isImpliedBySeen(literal >> 1));
    for (const literal of literals) seen[literal >> 1] = 0;
    return needed;
  }

  private isImpliedBySeen(variable: number): boolean {
    const { clauses } = this;
    const clause = this.reason[variable];
    if (clause === NO_CLAUSE) return false;
    for (let at = clause + LITERALS, end = at + clauses[clause + SIZE]; at < end; at++) {
      if (!this.seen[clauses[at] >> 1] && this.level[clauses[at] >> 1] > 0) return false;
    }
    return true;
  }

  private learn(literals: number[]): void {
    const { level } = this;
    literals.sort((a, b) => level[b >> 1] - level[a >> 1]);
    let glue = 1;
    for (let at = 1; at < literals.length; at++) {
      if (level[literals[at] >> 1] !== level[literals[at - 1] >> 1]) glue++;
    }
    this.backtrack(literals.length === 1 ? 0 : level[literals[1] >> 1]);
    let clause = NO_CLAUSE;
    if (literals.length > 1) {
      clause = this.openClause(literals.length);
      this.clauses.set(literals, clause + LITERALS);
      this.closeClause(clause, literals.length, glue);
    }
    this.assign(literals[0], clause);
    this.order.decay();
  }

  private backtrack(depth: number): void {
    if (this.levelStart.length <= depth) return;
    const { values, trail } = this;
    for (const start = this.levelStart[depth]; this.assigned > start; ) {
      const literal = trail[--this.assigned];
      values[literal] = values[literal ^ 1] = UNASSIGNED;
      this.order.restore(literal >> 1);
    }
    this.propagated = this.assigned;
    this.levelStart.length = depth;
  }

  /** Drops about half of the learnt clauses, those of most glue. Called with no decision made, so none is a reason. */
  private forgetClauses(): void {
    const { clauses } = this;
    const starts: number[] = [];
    for (let clause = FIRST_CLAUSE; clause < this.clausesEnd; clause += LITERALS + clauses[clause + SIZE]) {
      starts.push(clause);
    }
    const loose = starts.filter((clause) => clauses[clause + GLUE] > LASTING_GLUE);
    loose.sort((a, b) => clauses[b + GLUE] - clauses[a + GLUE]);
    const dropped = new Set(loose.slice(0, loose.length >> 1));
    this.watches.fill(NO_CLAUSE, 0, 2 * this.variables);
    this.clausesEnd = FIRST_CLAUSE;
    this.learnt = 0;
    for (const clause of starts) {
      if (dropped.has(clause)) continue;
      const moved = this.clausesEnd;
      clauses.copyWithin(moved, clause, clause + LITERALS + clauses[clause + SIZE]);
      this.closeClause(moved, clauses[moved + SIZE], clauses[moved + GLUE]);
    }
    this.learntLimit *= 1.1;
  }
}
