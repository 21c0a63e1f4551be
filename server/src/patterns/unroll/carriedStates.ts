/**
 * Stored bits that one pattern leaves for the next, as in a decompressor that is never reset. They follow from the
 * tester's inputs alone, so they are worked out once, pattern after pattern, and each lane is given its own as
 * stimulus. Whatever depends on a scan cell could differ in a faulty die, and stays X.
 */
import { NONE } from '../../design/circuit.ts';
import {
  evaluateLevels,
  FALSE,
  FIRST_FREE_NODE,
  isSource,
  type Level,
  type Logic,
  LogicBuilder,
  levelOf,
  literalOf,
  nodeCount,
  nodeOf,
  TRUE,
  UNKNOWN,
  X,
} from '../../design/logic.ts';
import type { Block, ScanChain } from '../model.ts';
import type { TesterProgram } from '../program.ts';
import { type BitTable, levelIn } from './bitTable.ts';
import { statesWithFeedback } from './feedback.ts';
import type { LaneGroup } from './laneGroups.ts';
import { type ShiftRule, supportOf } from './shiftRule.ts';

export interface Carried {
  readonly states: readonly number[];
  /** The cells of the chains. */
  readonly cells: readonly number[];
  /** By state: its literal after set-up, a constant. */
  readonly afterSetUp: Int32Array;
}

/** Spread over each block. */
const SAMPLED_LANES = 4;

/** How many expected values of a few lanes the blocks leave at X. */
export function sampleUnknowns(blocks: readonly Block[]): number {
  let unknowns = 0;
  for (const { logic, lanes, stimulus, compares, firstCompare } of blocks) {
    const levels = new Uint8Array(nodeCount(logic));
    for (let lane = lanes - 1; lane >= 0; lane -= Math.ceil(lanes / SAMPLED_LANES)) {
      for (let bit = 0; bit < stimulus.count; bit++)
        levels[FIRST_FREE_NODE + bit] = levelIn(stimulus, bit, lane);
      evaluateLevels(logic, levels);
      for (let bit = 0; bit < compares.count; bit++)
        if (levels[firstCompare + bit] === X && levelIn(compares, bit, lane) !== X) unknowns++;
    }
  }
  return unknowns;
}

/** The states that could be carried: those with feedback, and what feeds them, that set-up does not fix. */
export function statesToCarry(rule: ShiftRule, chains: readonly ScanChain[], initial: Int32Array): number[] {
  const cells = new Set(chains.flatMap((chain) => [...chain.cells]));
  const hasFeedback = statesWithFeedback(rule);
  const loops = [...hasFeedback.keys()].filter((state) => hasFeedback[state] && initial[state] === UNKNOWN);
  if (loops.length === 0) return [];
  const support = supportOf(
    rule,
    loops.map((state) => literalOf(FIRST_FREE_NODE + state)),
  );
  return [...initial.keys()].filter(
    (state) => support[FIRST_FREE_NODE + state] && !cells.has(state) && initial[state] === UNKNOWN,
  );
}

/** One group's part in the sequence of patterns. */
export class Handover {
  /** The stimulus bit of each carried state. */
  private readonly bits: readonly number[];
  /** By the step of a lane at which the next pattern starts: the carried states' literals there. */
  private readonly literalsAt = new Map<number, number[]>();
  private readonly steps: ReadonlySet<number>;

  /** Makes the carried states of `initial` into stimulus. */
  constructor(
    private readonly program: TesterProgram,
    readonly group: LaneGroup,
    private readonly carried: Carried,
    private readonly stimulus: BitTable,
    graph: LogicBuilder,
    initial: Int32Array,
  ) {
    this.bits = carried.states.map((state) => {
      const bit = stimulus.append(new Int32Array(stimulus.wordsPerBit).fill(-1), -1, NONE);
      initial[state] = stimulus.literal[bit] = graph.addSource();
      return bit;
    });
    this.steps = new Set(group.lanes.map((_, lane) => this.stepOf(lane)));
  }

  /** To be called before each step of the run. */
  note(step: number, states: () => Int32Array): void {
    if (!this.steps.has(step)) return;
    const now = states();
    this.literalsAt.set(
      step,
      this.carried.states.map((state) => now[state]),
    );
  }

  /**
   * Once the run is over. The result gives a lane the levels that it starts from, and returns those that it leaves.
   * `loaded` has the buffers of `Block.loadNode`, as literals.
   */
  compile(graph: Logic, loaded: Int32Array): (lane: number, levels: readonly Level[]) => Level[] {
    const { stimulus, carried } = this;
    const cut = new Set(carried.cells.map((cell) => nodeOf(loaded[cell])));
    const { logic, moved, sources } = coneOf(graph, [...this.literalsAt.values()].flat(), cut);
    const inputs = [...stimulus.literal.keys()].filter((bit) => sources.has(nodeOf(stimulus.literal[bit])));
    const values = new Uint8Array(nodeCount(logic));
    return (lane, levels) => {
      for (const [index, bit] of this.bits.entries()) stimulus.setLevel(bit, lane, levels[index]);
      for (const bit of inputs) values[nodeOf(moved(stimulus.literal[bit]))] = stimulus.level(bit, lane);
      evaluateLevels(logic, values);
      const literals = this.literalsAt.get(this.stepOf(lane));
      return levels.map((_, index) => (literals ? levelOf(values, moved(literals[index])) : X));
    };
  }

  private stepOf(lane: number): number {
    const { pattern } = this.group.lanes[lane];
    const { patterns } = this.program;
    return (patterns[pattern + 1]?.firstStep ?? Number.POSITIVE_INFINITY) - patterns[pattern].firstStep;
  }
}

/** The part of the graph that the roots depend on, with the `cut` nodes at X. */
function coneOf(
  graph: Logic,
  roots: readonly number[],
  cut: ReadonlySet<number>,
): { logic: Logic; moved: (literal: number) => number; sources: Set<number> } {
  const isNeeded = new Uint8Array(nodeCount(graph));
  for (const root of roots) isNeeded[nodeOf(root)] = 1;
  for (let node = isNeeded.length - 1; node >= FIRST_FREE_NODE; node--) {
    if (!isNeeded[node] || cut.has(node)) continue;
    for (const input of graph.subarray(3 * node, 3 * node + 3)) isNeeded[nodeOf(input)] = 1;
  }
  const cone = new LogicBuilder();
  const literals = new Int32Array(isNeeded.length).fill(UNKNOWN);
  literals[nodeOf(FALSE)] = FALSE;
  const moved = (literal: number): number => literals[nodeOf(literal)] ^ (literal & 1);
  const sources = new Set<number>();
  for (let node = FIRST_FREE_NODE; node < isNeeded.length; node++) {
    if (!isNeeded[node] || cut.has(node)) continue;
    const [select, low, high] = graph.subarray(3 * node, 3 * node + 3);
    if (isSource(graph, node)) sources.add(node);
    literals[node] = sources.has(node) ? cone.addSource() : cone.add(moved(select), moved(low), moved(high));
  }
  return { logic: cone.view(), moved, sources };
}

/** Fills in every lane's carried stimulus, in tester order. */
export function carryThrough(
  { states, afterSetUp }: Carried,
  groups: readonly { readonly group: LaneGroup; readonly advance: ReturnType<Handover['compile']> }[],
): void {
  const lanes = groups.flatMap(({ group, advance }) =>
    group.lanes.map(({ pattern }, lane) => ({ pattern, lane, advance })),
  );
  let levels = states.map((state) => (afterSetUp[state] <= TRUE ? afterSetUp[state] : X) as Level);
  for (const { lane, advance } of lanes.sort((a, b) => a.pattern - b.pattern)) levels = advance(lane, levels);
}
