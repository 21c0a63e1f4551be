/** Runs a group's plan on the symbolic circuit, and notes the moments that diagnosis needs to find again. */
import { throughBuffers } from '../../design/buffers.ts';
import { NONE } from '../../design/circuit.ts';
import { FALSE, TRUE } from '../../design/logic.ts';
import type { Block } from '../model.ts';
import { type CycleResult, runCycle } from './cycle.ts';
import { isEdgeTriggered, latchPairsOf } from './latchPairs.ts';
import { deriveShiftRule, replayShift, type ShiftRule } from './shiftRule.ts';
import type { GroupPlan, PlannedStrobe, StepPlan } from './stepPlan.ts';
import type { Snapshot, SymbolicCircuit } from './symbolicCircuit.ts';

interface SteppedCycle extends CycleResult {
  readonly role: StepPlan['role'];
  /** Of the clock edge, from the start of the lane. */
  readonly timeNs: number;
}

export class LaneRun {
  /** By state: the buffers of `Block.loadNode` and `Block.unloadNode`, as literals, or NONE. */
  readonly loaded: Int32Array;
  readonly unloaded: Int32Array;
  capture: SteppedCycle | undefined;
  launch: SteppedCycle | undefined;
  /** The rule of the longest shift. */
  shiftRule: ShiftRule | undefined;
  private longestShift = 0;
  private now: Snapshot;
  private timeNs = 0;
  private latest: SteppedCycle | undefined;
  private latestDifferent: SteppedCycle | undefined;

  constructor(
    readonly machine: SymbolicCircuit,
    private readonly plan: GroupPlan,
    initialStates: Int32Array,
  ) {
    this.loaded = new Int32Array(initialStates.length).fill(NONE);
    this.unloaded = new Int32Array(initialStates.length).fill(NONE);
    // Starting from the first levels, rather than from X, keeps the first drive from looking like a clock edge.
    const firstDrives = plan.steps[0]?.moments[0]?.drives ?? [];
    const inputs = new Map(firstDrives.map(({ node, literals }) => [node, literals[0]]));
    for (const node of plan.neverDriven) inputs.set(node, FALSE);
    this.now = machine.start(initialStates, inputs, false);
  }

  get states(): Int32Array {
    return this.machine.statesOf(this.now);
  }

  get launchKind(): Block['launch'] {
    if (!this.launch) return 'none';
    if (!this.launch.clocked) return 'inputs';
    return this.launch.role === 'capture' ? 'capture' : 'shift';
  }

  run(step: StepPlan, keepsSites: boolean): void {
    const before = this.now;
    this.runOneCycle(step, 0, keepsSites);
    if (keepsSites) {
      for (let cycle = 1; cycle < step.cycles; cycle++) this.runOneCycle(step, cycle, true);
      return;
    }
    if (step.cycles === 1 && step.role !== 'shift') return;

    const rule = deriveShiftRule(this.machine, step, before, this.now);
    if (step.role === 'shift' && step.cycles > this.longestShift) {
      this.longestShift = step.cycles;
      this.shiftRule = rule;
    }
    if (step.cycles === 1) return;
    // The last cycle runs in full, since it may launch a transition.
    const last = step.cycles - 1;
    const states = replayShift(rule, this.machine.graph, this.states, [1, last], (strobe, cycle, literal) =>
      this.read(strobe, cycle, literal),
    );
    const inputs = new Map(this.now.inputs);
    for (const { node, literals } of step.moments.flatMap((moment) => moment.drives)) {
      if (literals.length > 1) inputs.set(node, literals[last - 1]);
    }
    this.now = this.machine.start(states, inputs, false);
    this.timeNs += (last - 1) * step.periodNs;
    this.runOneCycle(step, last, false);
  }

  markLoad(): void {
    this.bufferStates(this.loaded, (_, literal) => literal > TRUE);
  }

  markUnload(): void {
    this.bufferStates(this.unloaded, (state, literal) => literal > TRUE || this.loaded[state] !== NONE);
  }

  /** Gives flip-flops nodes of their own, where a chain defect can change them. Mode registers stay constants. */
  private bufferStates(buffers: Int32Array, isWanted: (state: number, literal: number) => boolean): void {
    const { machine } = this;
    const { masterOf } = latchPairsOf(machine.circuit);
    const before = this.states;
    const states = before.slice();
    const settled = machine.start(before, this.now.inputs, false);
    const { clock, data } = machine.circuit.states;
    before.forEach((literal, state) => {
      if (!isEdgeTriggered(machine.circuit, state) || !isWanted(state, literal)) return;
      states[state] = buffers[state] = machine.graph.addBuffer(literal);
      // An open slave would take its master's bit again, so the master holds the buffer too.
      if (masterOf[state] !== NONE && machine.evaluate(settled, clock[state]) === TRUE)
        states[masterOf[state]] = buffers[state] ^ (throughBuffers(machine.circuit, data[state]) & 1);
    });
    this.now = machine.start(states, this.now.inputs, false);
  }

  private read({ firstBit, bits }: PlannedStrobe, cycle: number, literal: number): void {
    const bit = bits?.[cycle] ?? (firstBit === NONE ? NONE : firstBit + cycle);
    if (bit !== NONE) this.plan.compares.literal[bit] = literal;
  }

  private runOneCycle(step: StepPlan, cycle: number, keepsSites: boolean): void {
    const result = runCycle(this.machine, this.now, step.moments, keepsSites, {
      driven: ({ literals }) => literals[literals.length > 1 ? cycle : 0],
      read: (strobe, literal) => this.read(strobe, cycle, literal),
    });
    const frame: SteppedCycle = {
      ...result,
      role: step.role,
      timeNs: this.timeNs + (result.clocked?.timeNs ?? 0),
    };
    this.now = result.end;
    this.timeNs += step.periodNs;

    if (this.latest?.sample !== frame.sample) this.latestDifferent = this.latest;
    this.latest = frame;
    const isStrobed = step.moments.some((moment) => moment.strobes.length > 0);
    if (keepsSites && (frame.clocked || (isStrobed && !this.capture?.clocked))) {
      this.capture = frame;
      this.launch = this.latestDifferent;
    }
  }
}
