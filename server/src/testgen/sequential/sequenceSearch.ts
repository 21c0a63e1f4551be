/** Finds an input sequence that separates two machines which start unknown, or proves that none does. */
import { FALSE, FIRST_FREE_NODE, invert, literalOf } from '../../design/logic.ts';
import type { Effect } from '../../simulation/blocks/effects.ts';
import type { Steps } from '../control.ts';
import type { Frame } from '../frame.ts';
import { Cube } from '../miter/cube.ts';
import { Topology } from '../miter/graph.ts';
import { FaultyMachine, GoodMachine, opposed, type Rails, railsOf, unequal } from '../miter/machines.ts';
import { Formula } from '../sat/formula.ts';

export type SequenceAnswer = Uint8Array[] | 'never' | 'gave-up';

/** One cycle of two machines. A machine's state is two literals for each flip-flop: "is 1", then "is 0". */
interface Cycle {
  readonly inputs: readonly number[];
  /** Of the first machine, then of the second. */
  readonly now: readonly number[];
  readonly next: readonly number[];
  /** By machine. */
  readonly outputs: readonly (readonly Rails[])[];
  /** Holds where some output is 0 in one and 1 in the other. */
  readonly differs: number;
}

interface Reached {
  /** Parallel to `Cycle.now`. */
  readonly state: readonly boolean[];
  readonly from?: Reached;
  readonly vector?: Uint8Array;
}

const CONFLICTS = 5000;
const MOST_STATES = 400;
const MOST_SETTING_ROUNDS = 200;

export class SequenceSearch {
  private readonly formula = new Formula();
  private readonly machines: readonly { readonly good: GoodMachine; readonly faulty: FaultyMachine }[];
  private sources: readonly (readonly Rails[])[] = [];

  constructor(private readonly frame: Frame) {
    const topology = new Topology(frame);
    const { levels } = new Cube(topology);
    this.machines = [0, 1].map((side) => {
      const good = new GoodMachine(
        this.formula,
        topology,
        levels,
        (node) => this.sources[side][node - FIRST_FREE_NODE],
      );
      return { good, faulty: new FaultyMachine(this.formula, topology, good) };
    });
  }

  /** The values that no sequence can give a machine's flip-flops, as indexes into its state. */
  *unsettable(effects: readonly Effect[]): Steps<number[]> {
    const { now, next } = this.build(effects, []);
    let candidates = Array.from({ length: 2 * this.frame.states }, (_, index) => index);
    for (let round = 0; round < MOST_SETTING_ROUNDS && candidates.length > 0; round++) {
      const isSet = this.formula.any(candidates.map((index) => next[index]));
      this.formula.watch(candidates.map((index) => next[index]));
      const answer = yield* this.formula.solving(
        [...candidates.map((index) => invert(now[index])), isSet],
        CONFLICTS,
      );
      if (answer !== 'satisfiable') return answer === 'unsatisfiable' ? candidates : [];
      candidates = candidates.filter((index) => !this.formula.holds(next[index]));
      yield;
    }
    return [];
  }

  /** Whether the outputs cannot differ in any state that avoids each machine's unsettable values. */
  *areAlwaysAlike(
    effects: readonly (readonly Effect[])[],
    unsettable: readonly (readonly number[])[],
  ): Steps<boolean> {
    const { now, differs } = this.build(effects[0], effects[1]);
    const avoided = unsettable.flatMap((indexes, side) =>
      indexes.map((index) => invert(now[2 * this.frame.states * side + index])),
    );
    return (yield* this.formula.solving([...avoided, differs], CONFLICTS)) === 'unsatisfiable';
  }

  /**
   * Whether the machine never learns any of its state, and meanwhile shows just what a good one in that state would.
   * A good machine that knows more cannot contradict that.
   */
  *staysUnknown(effects: readonly Effect[]): Steps<boolean> {
    const { formula } = this;
    const { next, outputs } = this.build(effects, [], () => FALSE);
    const departures = outputs[0].map((rails, output) => unequal(formula, rails, outputs[1][output]));
    const escapes = formula.any([...next.slice(0, 2 * this.frame.states), ...departures]);
    return (yield* formula.solving([escapes], CONFLICTS)) === 'unsatisfiable';
  }

  /**
   * Searches the pairs of states breadth first. Knowing more never hides a difference, so a pair that knows no more
   * than one already reached is skipped.
   */
  *separate(first: readonly Effect[], second: readonly Effect[]): Steps<SequenceAnswer> {
    const { formula } = this;
    const { inputs, now, next, differs } = this.build(first, second);
    const isExploring = formula.input();
    formula.watch([...inputs, ...next, differs]);
    const vectorFound = (): Uint8Array =>
      Uint8Array.from(inputs, (literal) => Number(formula.holds(literal)));
    const reached: Reached[] = [];
    const reach = (entry: Reached): void => {
      reached.push(entry);
      formula.require([invert(isExploring), ...next.filter((_, index) => !entry.state[index])]);
    };
    reach({ state: now.map(() => false) });
    for (const from of reached) {
      const here = now.map((literal, index) => (from.state[index] ? literal : invert(literal)));
      let answer = yield* formula.solving([...here, differs], CONFLICTS);
      if (answer === 'satisfiable') return [...pathTo(from), vectorFound()];
      while (answer !== 'gave-up') {
        yield;
        answer =
          reached.length < MOST_STATES
            ? yield* formula.solving([...here, isExploring], CONFLICTS)
            : 'gave-up';
        if (answer !== 'satisfiable') break;
        reach({ state: next.map((literal) => formula.holds(literal)), from, vector: vectorFound() });
      }
      if (answer === 'gave-up') return answer;
    }
    return 'never';
  }

  private build(
    first: readonly Effect[],
    second: readonly Effect[],
    stateRail = (): number => this.formula.input(),
  ): Cycle {
    const { formula, frame, machines } = this;
    formula.reset();
    const inputs = frame.driven.map((_, input) => (frame.clocks.includes(input) ? FALSE : formula.input()));
    const states = machines.map(() =>
      Array.from({ length: frame.states }, (): Rails => [stateRail(), stateRail()]),
    );
    for (const rails of states.flat()) formula.require(rails.map(invert));
    this.sources = states.map((own) => [
      ...inputs.map((literal): Rails => [literal, invert(literal)]),
      ...own,
    ]);
    const compares = machines.map(({ good, faulty }, side) => {
      good.reset();
      faulty.inject(side === 0 ? first : second);
      return Array.from({ length: frame.read.length + frame.states }, (_, compare) =>
        railsOf(faulty, literalOf(frame.firstCompare + compare)),
      );
    });
    const differs = formula.any(
      frame.read.map((_, output) => opposed(formula, compares[0][output], compares[1][output])),
    );
    return {
      inputs,
      now: states.flat(2),
      next: compares.flatMap((own) => own.slice(frame.read.length).flat()),
      outputs: compares.map((own) => own.slice(0, frame.read.length)),
      differs,
    };
  }
}

function pathTo({ from, vector }: Reached): Uint8Array[] {
  return from && vector ? [...pathTo(from), vector] : [];
}
