/** The design's registers and the flow of data between them, along the paths that a run opened. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { isSource, nodeOf } from '../../design/logic.ts';
import { instanceName, netName } from '../../design/lookup.ts';
import { forEachOpenInput, type OpenSlots, stateOfNodes } from '../trace/sensitisation.ts';
import { netsOfState } from '../trace/structure.ts';

export interface Register {
  readonly name: string;
  readonly states: readonly number[];
}

/** How synthesis tools name bit 3 of register `acc`: acc_reg[3], acc_reg_3_, acc_reg_3 and acc3_reg. */
const REGISTER_BIT = /^(.*?)(?:_reg(?:\[\d+\]|_\d+_?)?|\d+_reg)$/;

/** The net that shows the bit, or else its flip-flop. */
export function stateName(circuit: Circuit, state: number): string {
  const [shown] = netsOfState(circuit, state).sort((a, b) => a.inverted - b.inverted);
  return shown ? netName(circuit, shown.net) : instanceName(circuit, circuit.states.instance[state]);
}

/** Flip-flops are gathered by their instance names where those tell, and otherwise by the bus that they drive. */
export function registersOf(circuit: Circuit): Register[] {
  const registers = new Map<string, number[]>();
  for (const [state, instance] of circuit.states.instance.entries()) {
    const name =
      REGISTER_BIT.exec(instanceName(circuit, instance))?.[1] ??
      stateName(circuit, state).replace(/\[\d+\]$/, '');
    const states = registers.get(name) ?? [];
    states.push(state);
    registers.set(name, states);
  }
  return [...registers].map(([name, states]) => ({ name, states }));
}

export interface Cone {
  /** The nodes of the inputs and stored bits at which it starts. */
  readonly sources: number[];
  readonly gates: number;
}

export interface StateGraph {
  /** By state: the states that feed it. */
  readonly feeders: readonly (readonly number[])[];
  /** The states that feed an output. */
  readonly outputFeeders: readonly number[];
}

export interface Dataflow extends StateGraph {
  /** By state: the logic in front of it. */
  readonly cones: readonly Cone[];
  /** By state: its share of the gates that it feeds, in other states' cones and the outputs'. */
  readonly gatesFed: Float64Array;
}

/** `outputs` are nets. */
export function dataflowOf(circuit: Circuit, open: OpenSlots, outputs: readonly number[]): Dataflow {
  const { states, nets, logic } = circuit;
  const visitedBy = new Int32Array(open.length);
  let visitor = 0;
  const coneOf = (roots: number[]): Cone => {
    const sources: number[] = [];
    let gates = 0;
    visitor++;
    for (let node = roots.pop(); node !== undefined; node = roots.pop()) {
      if (visitedBy[node] === visitor) continue;
      visitedBy[node] = visitor;
      if (isSource(logic, node)) sources.push(node);
      else gates++;
      forEachOpenInput(circuit, open, node, (input) => roots.push(input));
    }
    return { sources, gates };
  };
  const stateOf = stateOfNodes(circuit);
  const statesIn = ({ sources }: Cone): number[] =>
    sources.map((node) => stateOf[node]).filter((state) => state !== NONE);
  const cones = Array.from(states.data, (data, state) => coneOf([nodeOf(data), nodeOf(states.clock[state])]));
  const outputCones = outputs.map((net) => coneOf([nets.node[net]]));
  const gatesFed = new Float64Array(states.count);
  for (const cone of [...cones, ...outputCones]) {
    for (const state of statesIn(cone)) gatesFed[state] += cone.gates / cone.sources.length;
  }
  return { cones, feeders: cones.map(statesIn), outputFeeders: outputCones.flatMap(statesIn), gatesFed };
}

/** By state: how many registers lie between it and an output, itself included; infinite when none is reached. */
export function depthsOf({ feeders, outputFeeders }: StateGraph): Float64Array {
  const depths = new Float64Array(feeders.length).fill(Number.POSITIVE_INFINITY);
  const reached = new Map(outputFeeders.map((state) => [state, 1]));
  for (const [state, depth] of reached) {
    depths[state] = depth;
    for (const feeder of feeders[state]) if (!reached.has(feeder)) reached.set(feeder, depth + 1);
  }
  return depths;
}
