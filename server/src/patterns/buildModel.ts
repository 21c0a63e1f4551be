/** Unrolls a tester program over a circuit. */
import type { Circuit } from '../design/circuit.ts';
import { GraphTooLarge, LogicBuilder, nodeCount, TRUE, UNKNOWN } from '../design/logic.ts';
import type { Outcome, Problem } from '../protocol/problem.ts';
import type { Block, TestModel } from './model.ts';
import type { TesterProgram } from './program.ts';
import {
  type Carried,
  carryThrough,
  Handover,
  sampleUnknowns,
  statesToCarry,
} from './unroll/carriedStates.ts';
import { finishBlock } from './unroll/finishBlock.ts';
import { groupLanes, hasScan, type LaneGroup } from './unroll/laneGroups.ts';
import { LaneRun } from './unroll/runLanes.ts';
import { stagesOf } from './unroll/shiftPasses.ts';
import { findShiftPath } from './unroll/shiftPath.ts';
import type { ShiftRule } from './unroll/shiftRule.ts';
import { splitBlock } from './unroll/splitBlock.ts';
import { type GroupPlan, lastCaptureOf, planGroup, type TestSetting } from './unroll/stepPlan.ts';
import { SymbolicCircuit } from './unroll/symbolicCircuit.ts';
import { checkDeclaredChains, type TracedChains, traceChains } from './unroll/traceChains.ts';
import { type Compactor, wireSignals } from './unroll/wiring.ts';

/** Gates times capture cycles in one pattern; at 32 bytes each, the most that a block's memory can hold. */
const MAX_UNROLLED_GATES = 60_000_000;

/** With the kernel's other tables, a block of more nodes does not fit in 4 GB. */
const MAX_BLOCK_NODES = 22_000_000;

type Setting = TestSetting & { readonly maxNodes: number };

interface Unrolled {
  readonly blocks: Block[];
  readonly shiftRule?: ShiftRule;
}

export interface ModelOptions {
  readonly compactor?: Compactor;
  /** For patterns that stand for others in any order: no state is carried from one to the next. */
  readonly isolatesPatterns?: boolean;
  /** A graph that outgrows this, by up to twice, is given up with an error. */
  readonly maxNodes?: number;
}

interface GroupRun {
  readonly group: LaneGroup;
  readonly plan: GroupPlan;
  readonly run: LaneRun;
  readonly handover?: Handover;
}

const NO_CHAINS: TracedChains = { chains: [], compressed: false };

export function buildTestModel(
  circuit: Circuit,
  program: TesterProgram,
  options: ModelOptions = {},
): Outcome<TestModel> {
  const wired = wireSignals(circuit, program, options.compactor ?? {});
  const groups = groupLanes(circuit, program);
  const problems = [...wired.problems, ...groups.flatMap((group) => checkSize(circuit, program, group))];
  const setting = { circuit, program, wiring: wired.value, maxNodes: options.maxNodes ?? MAX_UNROLLED_GATES };
  const isRefused = problems.some((problem) => problem.severity === 'error');
  const unrolled = isRefused ? undefined : unrollWithinLimits(setting, groups, options, problems);
  const { shiftRule, ...traced } = unrolled ?? { blocks: [], ...NO_CHAINS };
  if (shiftRule) problems.push(...checkDeclaredChains(circuit, program, traced));
  const { portOfSignal, ...wiring } = wired.value;
  const blocks = traced.blocks.flatMap((block) => splitBlock(block));
  return {
    value: { ...traced, blocks, portOfSignal, wiring, ...findShiftPath(circuit, shiftRule) },
    problems,
  };
}

function unrollWithinLimits(
  setting: Setting,
  groups: readonly LaneGroup[],
  options: ModelOptions,
  problems: Problem[],
): ReturnType<typeof unrollGroups> | undefined {
  try {
    const unrolled = unrollGroups(setting, groups, options);
    if (unrolled.blocks.every(({ logic }) => nodeCount(logic) <= MAX_BLOCK_NODES)) return unrolled;
  } catch (error) {
    if (!(error instanceof GraphTooLarge)) throw error;
  }
  const message =
    "This test is too large to simulate. The usual cause is chains that do not shift, so that every shift runs the whole logic: check the scan-enable's polarity in the library and in the patterns.";
  problems.push({ file: setting.program.file, line: 1, severity: 'error', message });
  return undefined;
}

function checkSize(circuit: Circuit, program: TesterProgram, { lanes: [lane] }: LaneGroup): Problem[] {
  const cycles = lane.steps.reduce((sum, step) => sum + (step.role === 'capture' ? step.cycles : 0), 0);
  const allowed = Math.floor(MAX_UNROLLED_GATES / nodeCount(circuit.logic));
  if (cycles <= allowed) return [];
  const { file, line } = program.patterns[lane.pattern];
  const message = `This pattern runs for ${cycles} cycles between scan loads; on a design of this size the limit is ${allowed}. Use a shorter sequence.`;
  return [{ file, line, severity: 'error', message }];
}

/**
 * Patterns are simulated side by side, so none may rely on what the one before left behind. Each starts from X,
 * except for the bits that set-up stored and that no pattern changes, such as a test-mode register, and those
 * that are carried.
 */
function unrollGroups(
  setting: Setting,
  groups: readonly LaneGroup[],
  { isolatesPatterns }: ModelOptions,
): Unrolled & TracedChains & Pick<TestModel, 'carriedStates'> {
  const afterSetUp = statesAfterSetUp(setting);
  const initial = afterSetUp.slice();
  const unroll = (carried?: Carried): Unrolled => {
    for (;;) {
      const unrolled = unrollFrom(setting, groups, initial, carried);
      if (unrolled) return unrolled;
    }
  };
  const { blocks, shiftRule } = unroll();
  if (!shiftRule) return { blocks, ...NO_CHAINS };
  const traced = traceChains(setting.circuit, setting.program, shiftRule, blocks);
  const states = isolatesPatterns ? [] : statesToCarry(shiftRule, traced.chains, initial);
  // They are carried only where expected values need it, since it ties each pattern to its place.
  const unknowns = states.length > 0 ? sampleUnknowns(blocks) : 0;
  const cells = traced.chains.flatMap((chain) => [...chain.cells]);
  const carrying = unknowns > 0 ? unroll({ states, cells, afterSetUp }) : undefined;
  if (!carrying || sampleUnknowns(carrying.blocks) >= unknowns) return { blocks, shiftRule, ...traced };
  return { ...carrying, ...traced, carriedStates: states };
}

function statesAfterSetUp(setting: TestSetting): Int32Array {
  const { circuit, program } = setting;
  const unknown = new Int32Array(circuit.states.count).fill(UNKNOWN);
  const steps = hasScan(program) ? program.steps.slice(0, program.patterns[0]?.firstStep ?? 0) : [];
  if (steps.length === 0) return unknown;
  const graph = new LogicBuilder();
  const group = { lanes: [{ pattern: 0, firstCycle: 0, steps }], startCycle: 0, ownStep: steps.length };
  const plan = planGroup(setting, group, graph, { foldsStreams: true });
  const run = new LaneRun(new SymbolicCircuit(circuit, graph), plan, unknown);
  for (const stage of stagesOf(plan.steps)) run.run(stage.plan, false);
  return run.states.map((literal) => (literal <= TRUE ? literal : UNKNOWN));
}

/** Gives up, after setting them to X, as soon as a pattern changes bits that were taken to be fixed. */
function unrollFrom(
  setting: Setting,
  groups: readonly LaneGroup[],
  initial: Int32Array,
  carried: Carried | undefined,
): Unrolled | undefined {
  const blocks: Block[] = [];
  const waiting: GroupRun[] = [];
  let shiftRule: ShiftRule | undefined;
  for (const group of groups) {
    const done = runGroup(setting, group, initial, carried);
    if (!done) return undefined;
    shiftRule ??= done.run.shiftRule;
    // A graph is dropped as soon as it can be, which with carried states is only once all have run.
    if (carried) waiting.push(done);
    else blocks.push(finishBlock(group, done.plan, done.run));
  }
  if (!carried) return { blocks, shiftRule };
  const compiled = waiting.map(({ group, run, handover }) => {
    return { group, advance: (handover as Handover).compile(run.machine.graph.view(), run.loaded) };
  });
  carryThrough(carried, compiled);
  return { blocks: waiting.map(({ group, plan, run }) => finishBlock(group, plan, run)), shiftRule };
}

function runGroup(
  setting: Setting,
  group: LaneGroup,
  initial: Int32Array,
  carried: Carried | undefined,
): GroupRun | undefined {
  const graph = new LogicBuilder(setting.maxNodes);
  const plan = planGroup(setting, group, graph, { foldsStreams: false });
  const start = initial.slice();
  const handover = carried && new Handover(setting.program, group, carried, plan.stimulus, graph, start);
  const run = new LaneRun(new SymbolicCircuit(setting.circuit, graph), plan, start);
  const isScan = plan.steps[0].role !== 'capture';
  const unloadStep = Math.max(group.ownStep, lastCaptureOf(plan) + 1);
  for (const stage of stagesOf(plan.steps)) {
    const { step } = stage;
    if (isScan && (step === group.ownStep || step === unloadStep)) {
      if (forgetChanged(initial, run.states)) return undefined;
      if (step === group.ownStep) run.markLoad();
      if (step === unloadStep) run.markUnload();
    }
    handover?.note(step, () => run.states);
    run.run(stage.plan, stage.plan.role === 'capture');
  }
  return { group, plan, run, handover };
}

function forgetChanged(initial: Int32Array, now: Int32Array): boolean {
  let anyChanged = false;
  for (let state = 0; state < initial.length; state++) {
    if (initial[state] === UNKNOWN || initial[state] === now[state]) continue;
    initial[state] = UNKNOWN;
    anyChanged = true;
  }
  return anyChanged;
}
