/** From a stretch of a functional run to scan patterns that come as near to it as they can. */
import type { Circuit, Port } from '../../design/circuit.ts';
import { X } from '../../design/logic.ts';
import { Random } from '../../formats/random.ts';
import { dataflowOf, registersOf } from '../grade/registers.ts';
import { Machine } from '../trace/machine.ts';
import type { OpenSlots } from '../trace/sensitisation.ts';
import { type Constraint, constrainedInputs, extractConstraints } from './constraints.ts';
import { stateGroups } from './groups.ts';
import { chooseStarts, InjectionTargets } from './initialStates.ts';
import { emptyRecording, type Recording, recordCycle } from './recording.ts';
import type { FunctionalPattern } from './scanTest.ts';
import { coverageOf } from './similarity.ts';

export interface FunctionalRun extends Recording {
  readonly circuit: Circuit;
  readonly clock: Port;
  /** The inputs that were recorded. */
  readonly ports: readonly Port[];
  readonly open: OpenSlots;
}

export interface ReproduceOptions {
  /** Capture cycles in each pattern. */
  readonly cycles: number;
  /** How many initial states are chosen from the state graph, and how many more are injected where coverage is worst. */
  readonly states: number;
  readonly inject: number;
  /** Whether the run's own inputs are played too. */
  readonly replay: boolean;
  readonly seed: number;
}

export interface PlannedPattern extends FunctionalPattern {
  /** The cycle of the run whose state it loads. */
  readonly start: number;
  readonly kind: 'replayed' | 'selected' | 'injected';
}

export interface Coverage {
  readonly alpha: number;
  readonly states: number;
  readonly transitions: number;
  readonly sequences: number;
}

export interface Substitute {
  readonly constraints: readonly Constraint[];
  readonly patterns: readonly PlannedPattern[];
  readonly groups: number;
  readonly coverage: readonly Coverage[];
}

export const SEQUENCE_DEPTH = 3;
const ALPHAS = [0.8, 0.9, 1];

/** `scanned` are the states that a load can set. The run must have at least SEQUENCE_DEPTH cycles. */
export function planSubstitute(
  run: FunctionalRun,
  scanned: readonly number[],
  options: ReproduceOptions,
): Substitute {
  const { circuit, states, inputs } = run;
  const { cycles } = options;
  const constraints = extractConstraints(inputs);
  const fixed = [run.clock, ...run.ports.filter((_, input) => constraints[input].kind === 'constant')];
  const flow = dataflowOf(circuit, run.open, []);
  const groups = stateGroups(
    circuit,
    registersOf(circuit),
    flow,
    new Set(fixed.map(({ driveNode }) => driveNode)),
  );

  const random = new Random(options.seed);
  const targets = new InjectionTargets(groups, states, SEQUENCE_DEPTH);
  const patterns: PlannedPattern[] = [];
  const visited: Uint8Array[][] = [];
  const add = (kind: PlannedPattern['kind'], start: number): void => {
    const stimulus =
      kind === 'replayed'
        ? inputs.slice(start, start + cycles)
        : constrainedInputs(constraints, inputs, { start, cycles }, random);
    const pattern = { kind, start, state: states[start], inputs: stimulus };
    const reached = statesReached(run, scanned, pattern);
    patterns.push(pattern);
    visited.push(reached);
    if (options.inject > 0) targets.add(reached);
  };
  for (let start = 0; options.replay && start < inputs.length; start += cycles) add('replayed', start);
  for (const start of chooseStarts(groups, states, options.states)) add('selected', start);
  for (let count = 0; count < options.inject; count++) {
    const start = targets.leastCovered(patterns.map((pattern) => pattern.start));
    if (start !== undefined) add('injected', start);
  }

  const coverageAt = (depth: number): number[] => coverageOf(groups, states, visited, depth, ALPHAS);
  const [ofStates, ofTransitions, ofSequences] = [1, 2, SEQUENCE_DEPTH].map(coverageAt);
  const coverage = ALPHAS.map((alpha, index) => ({
    alpha,
    states: ofStates[index],
    transitions: ofTransitions[index],
    sequences: ofSequences[index],
  }));
  return { constraints, patterns, groups: groups.length, coverage };
}

/** The state before each cycle of the pattern, and after the last. */
function statesReached(
  { circuit, clock, ports }: FunctionalRun,
  scanned: readonly number[],
  { state, inputs }: FunctionalPattern,
): Uint8Array[] {
  const machine = new Machine(circuit);
  const drive = (levels: Uint8Array): void => {
    machine.set(clock.driveNode, 0);
    for (const [input, { driveNode }] of ports.entries())
      if (driveNode !== clock.driveNode) machine.set(driveNode, levels[input]);
    machine.settle();
  };
  drive(inputs[0]);
  for (const node of circuit.states.node) machine.set(node, X);
  for (const loaded of scanned) machine.set(circuit.states.node[loaded], state[loaded]);
  const reached = emptyRecording();
  for (const levels of inputs) {
    drive(levels);
    recordCycle(reached, circuit, [], machine.levels);
    machine.set(clock.driveNode, 1);
    machine.settle();
  }
  recordCycle(reached, circuit, [], machine.levels);
  return reached.states;
}
