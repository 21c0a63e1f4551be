/** Unrolls a tester program over a circuit. */
import type { Circuit } from '../design/circuit.ts';
import { LogicBuilder, nodeCount, TRUE, UNKNOWN } from '../design/logic.ts';
import type { Outcome, Problem } from '../protocol/problem.ts';
import type { Block, TestModel } from './model.ts';
import type { TesterProgram } from './program.ts';
import { finishBlock } from './unroll/finishBlock.ts';
import { groupLanes, hasScan, type LaneGroup } from './unroll/laneGroups.ts';
import { LaneRun } from './unroll/runLanes.ts';
import { findShiftPath } from './unroll/shiftPath.ts';
import type { ShiftRule } from './unroll/shiftRule.ts';
import { planGroup, type TestSetting } from './unroll/stepPlan.ts';
import { SymbolicCircuit } from './unroll/symbolicCircuit.ts';
import { checkDeclaredChains, traceChains } from './unroll/traceChains.ts';
import { type Compactor, wireSignals } from './unroll/wiring.ts';

/** Gates times capture cycles in one pattern; at 32 bytes each, the most that a block's memory can hold. */
const MAX_UNROLLED_GATES = 60_000_000;

interface Unrolled {
  readonly blocks: Block[];
  readonly shiftRule?: ShiftRule;
}

export function buildTestModel(
  circuit: Circuit,
  program: TesterProgram,
  options: { readonly compactor?: Compactor } = {},
): Outcome<TestModel> {
  const wired = wireSignals(circuit, program, options.compactor ?? {});
  const groups = groupLanes(circuit, program);
  const problems = [...wired.problems, ...groups.flatMap((group) => checkSize(circuit, program, group))];
  const setting = { circuit, program, wiring: wired.value };
  const isRefused = problems.some((problem) => problem.severity === 'error');
  const { blocks, shiftRule }: Unrolled = isRefused ? { blocks: [] } : unrollGroups(setting, groups);

  const traced = shiftRule
    ? traceChains(circuit, program, shiftRule, blocks)
    : { chains: [], compressed: false };
  if (shiftRule) problems.push(...checkDeclaredChains(circuit, program, traced));
  const { portOfSignal } = wired.value;
  return { value: { blocks, ...traced, portOfSignal, ...findShiftPath(circuit, shiftRule) }, problems };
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
 * except for the bits that set-up stored and that no pattern changes, such as a test-mode register.
 */
function unrollGroups(setting: TestSetting, groups: readonly LaneGroup[]): Unrolled {
  const initial = statesAfterSetUp(setting);
  for (;;) {
    const unrolled = unrollFrom(setting, groups, initial);
    if (unrolled) return unrolled;
  }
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
  for (const step of plan.steps) run.run(step, false);
  return run.states.map((literal) => (literal <= TRUE ? literal : UNKNOWN));
}

/** Gives up, after setting them to X, as soon as a pattern changes bits that were taken to be fixed. */
function unrollFrom(
  setting: TestSetting,
  groups: readonly LaneGroup[],
  initial: Int32Array,
): Unrolled | undefined {
  const blocks: Block[] = [];
  let shiftRule: ShiftRule | undefined;
  for (const group of groups) {
    const graph = new LogicBuilder();
    const plan = planGroup(setting, group, graph, { foldsStreams: false });
    const run = new LaneRun(new SymbolicCircuit(setting.circuit, graph), plan, initial);
    const isScan = plan.steps[0].role !== 'capture';
    const lastCapture = plan.steps.findLastIndex((step) => step.role === 'capture');
    const unloadStep = Math.max(group.ownStep, lastCapture + 1);
    for (const [index, step] of plan.steps.entries()) {
      if (isScan && (index === group.ownStep || index === unloadStep)) {
        if (forgetChanged(initial, run.states)) return undefined;
        if (index === group.ownStep) run.markLoad();
        if (index === unloadStep) run.markUnload();
      }
      run.run(step, step.role === 'capture');
    }
    blocks.push(finishBlock(group, plan, run));
    shiftRule ??= run.shiftRule;
  }
  return { blocks, shiftRule };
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
