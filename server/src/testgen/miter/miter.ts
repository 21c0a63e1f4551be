/**
 * Finds inputs on which two defective copies of a graph respond differently, or proves that there are none. Each
 * success fixes only the inputs that it needs, and later searches keep them, so one pattern serves many pairs.
 */
import { FALSE, invert, literalOf, nodeOf, TRUE, X } from '../../design/logic.ts';
import type { Random } from '../../formats/random.ts';
import type { Effect } from '../../simulation/blocks/effects.ts';
import { addLane } from '../../simulation/blocks/lanes.ts';
import type { Steps } from '../control.ts';
import { Formula } from '../sat/formula.ts';
import type { Answer } from '../sat/solver.ts';
import { Cube } from './cube.ts';
import { type Graph, Topology } from './graph.ts';
import {
  FaultyMachine,
  GoodMachine,
  isTwoValued,
  opposed,
  type Rails,
  railsOf,
  unequal,
} from './machines.ts';
import { searchStructure, suitsStructuralSearch } from './structuralSearch.ts';

/**
 * What counts as a difference at a compare: that just one copy fails it, that one fails it and the other surely
 * passes, or any difference of the three values.
 */
export type Difference = 'failure' | 'certain' | 'any';

/** A bit for each compare. One that is in neither set is X, or is not compared. */
export interface Response {
  readonly fails: Int32Array;
  readonly passes: Int32Array;
}

/** The conflicts allowed for showing that two copies agree at a dominator. */
const LOCAL_BUDGET = 100;
const WORK_OF_A_FORMULA_GATE = 10;
/** The structural search forgets no clause, so a harder problem goes to SAT. */
const STRUCTURAL_BUDGET = 2000;

export class Miter {
  readonly cube: Cube;
  readonly topology: Topology;
  private readonly formula = new Formula();
  private readonly good: GoodMachine;
  private readonly copies: readonly [FaultyMachine, FaultyMachine];
  /** By node of the formula: the graph's input. */
  private readonly inputOf = new Map<number, number>();
  private work = 0;

  constructor(
    readonly graph: Graph,
    random: Random,
  ) {
    const { formula } = this;
    const topology = new Topology(graph);
    this.topology = topology;
    this.cube = new Cube(topology);
    this.good = new GoodMachine(formula, topology, this.cube.levels, (node): Rails => {
      const literal = formula.input(random.word() < 0);
      this.inputOf.set(nodeOf(literal), node);
      return [literal, invert(literal)];
    });
    this.copies = [
      new FaultyMachine(formula, topology, this.good),
      new FaultyMachine(formula, topology, this.good),
    ];
  }

  /**
   * Extends the cube so that the two differ. With an empty cube, `unsatisfiable` proves that they never do. The
   * structural search is tried first, where it suits, unless SAT is preferred.
   */
  *separating(
    first: readonly Effect[],
    second: readonly Effect[],
    difference: Difference,
    budget: number,
    prefersSat = false,
  ): Steps<Answer> {
    const { cube, topology } = this;
    cube.imply();
    const isStructural = suitsStructuralSearch(topology, first) && suitsStructuralSearch(topology, second);
    if (isStructural && !prefersSat) {
      const isPair = first.length > 0 && second.length > 0;
      const dominator = isPair && cube.isEmpty ? this.lastDominator([...first, ...second]) : undefined;
      if (dominator !== undefined) {
        const local = yield* searchStructure(cube, [first, second], true, LOCAL_BUDGET, dominator);
        if (local === 'unsatisfiable') return local;
      }
      const conflicts = Math.min(budget, STRUCTURAL_BUDGET);
      const answer = yield* searchStructure(cube, [first, second], difference === 'any', conflicts);
      if (answer !== 'unsuited' && (answer !== 'gave-up' || conflicts === budget)) return answer;
    }
    return yield* this.solveFormula(first, second, difference, budget);
  }

  private *solveFormula(
    first: readonly Effect[],
    second: readonly Effect[],
    difference: Difference,
    budget: number,
  ): Steps<Answer> {
    const { formula, copies, cube } = this;
    if (cube.isEmpty && this.agreeAtDominator(first, second)) return 'unsatisfiable';
    this.inject(first, second);
    const compares = new Set(
      copies.flatMap(({ changed }) => changed.filter((node) => this.isCompared(node))),
    );
    const differences = new Map([...compares].map((node) => [node, this.differenceAt(node, difference)]));
    const goal = formula.any([...differences.values()]);
    // The guide doubles the formula, which pays only in a full search.
    const path = goal !== FALSE && cube.isEmpty ? this.errorPath(differences, [...first, ...second]) : goal;
    const answer = yield* formula.solving([goal, path], budget);
    this.work += WORK_OF_A_FORMULA_GATE * formula.size;
    if (answer === 'unsatisfiable' && !copies.every((copy) => copy.isSettled)) return 'gave-up';
    if (answer !== 'satisfiable') return answer;
    for (const input of formula.inputsDeciding(goal)) {
      cube.choose(this.inputOf.get(input) as number, formula.holds(literalOf(input)) ? 1 : 0);
    }
    return answer;
  }

  /** Since it was last taken: about how many gates the structural search could have visited in the time. */
  takeWork(): number {
    const taken = this.work + this.cube.kernel.run.takeWork();
    this.work = 0;
    return taken;
  }

  /** Under a cube that leaves no input open. */
  responseTo(effects: readonly Effect[]): Response {
    this.cube.imply();
    this.inject(effects, []);
    const { firstCompare, isCompared } = this.graph;
    const [fails, passes] = [0, 1].map(() => new Int32Array(Math.ceil(isCompared.length / 32)));
    isCompared.forEach((counts, compare) => {
      const expected = this.cube.levels[firstCompare + compare];
      if (!counts || expected === X) return;
      const right = literalOf(firstCompare + compare) ^ expected ^ 1;
      if (this.copies[0].known(right) === TRUE) addLane(passes, compare);
      else if (this.copies[0].known(invert(right)) === TRUE) addLane(fails, compare);
    });
    return { fails, passes };
  }

  private isCompared(node: number): boolean {
    return node >= this.graph.firstCompare && this.graph.isCompared[node - this.graph.firstCompare] === 1;
  }

  private inject(first: readonly Effect[], second: readonly Effect[], last?: number): void {
    this.formula.reset();
    this.good.reset();
    this.inputOf.clear();
    this.copies[0].inject(first, last);
    this.copies[1].inject(second, last);
  }

  private lastDominator(effects: readonly Effect[]): number | undefined {
    return this.topology.dominatorsOf(effects).findLast((node) => node < this.graph.firstCompare);
  }

  /** Most equivalent faults are neighbours, and agree long before the outputs. */
  private agreeAtDominator(first: readonly Effect[], second: readonly Effect[]): boolean {
    const effects = [...first, ...second];
    const readsOtherLogic = effects.some(({ node, to, when }) =>
      [to, ...when].some((literal) => nodeOf(literal) > node && this.topology.isObserved(nodeOf(literal))),
    );
    const dominator = this.lastDominator(effects);
    if (dominator === undefined || readsOtherLogic) return false;
    this.inject(first, second, dominator);
    return this.formula.solve([this.differenceAt(dominator, 'any')], LOCAL_BUDGET) === 'unsatisfiable';
  }

  private differenceAt(node: number, difference: Difference): number {
    const { formula } = this;
    const first = railsOf(this.copies[0], literalOf(node));
    const second = railsOf(this.copies[1], literalOf(node));
    if (difference === 'any') return unequal(formula, first, second);
    const good = railsOf(this.good, literalOf(node));
    if (difference === 'certain' || (isTwoValued(first) && isTwoValued(second))) {
      return formula.and(formula.or(good[0], good[1]), opposed(formula, first, second));
    }
    return formula.xor(opposed(formula, good, first), opposed(formula, good, second));
  }

  /** Holds where a chain of differing nodes leads from an effect to a compare. It is implied, but guides the search. */
  private errorPath(differences: ReadonlyMap<number, number>, effects: readonly Effect[]): number {
    const { formula } = this;
    const { readerStart, readers } = this.topology;
    const leadsOut = new Map(differences);
    const changed = [...new Set(this.copies.flatMap((copy) => copy.changed))];
    for (const node of changed.sort((a, b) => b - a)) {
      if (node >= this.graph.firstCompare) continue;
      let onwards = FALSE;
      for (let edge = readerStart[node]; edge < readerStart[node + 1]; edge++) {
        onwards = formula.or(onwards, leadsOut.get(readers[edge]) ?? FALSE);
      }
      if (onwards !== FALSE) leadsOut.set(node, formula.and(this.differenceAt(node, 'any'), onwards));
    }
    return formula.any(effects.map(({ node }) => leadsOut.get(node) ?? FALSE));
  }
}
