/** What the analyses of a trace need to know of the netlist's structure. */

import { throughBuffers } from '../../design/buffers.ts';
import { type Circuit, NONE, type Port } from '../../design/circuit.ts';
import { FALSE, isConstant, isSource, literalOf, nodeOf } from '../../design/logic.ts';
import { findNet, pinsOf } from '../../design/lookup.ts';

export const inputPorts = ({ ports }: Circuit): Port[] => ports.filter((port) => port.driveNode !== NONE);

/** The nets that show a stored bit, each with 1 if it shows it inverted. */
export function netsOfState(circuit: Circuit, state: number): { net: number; inverted: number }[] {
  const { states, pins, nets } = circuit;
  return pinsOf(circuit, states.instance[state], 'output').flatMap((pin) => {
    const net = pins.net[pin];
    const source = net === NONE ? FALSE : throughBuffers(circuit, literalOf(nets.node[net]));
    return nodeOf(source) === states.node[state] ? [{ net, inverted: source & 1 }] : [];
  });
}

/** The input that reaches the clocks of the most flip-flops. Its name sets it apart from a clock gate's enable. */
export function guessClock(circuit: Circuit): Port | undefined {
  const { logic, states } = circuit;
  const loads = new Map<number, number>();
  for (const clock of states.clock) {
    const root = nodeOf(throughBuffers(circuit, clock));
    loads.set(root, (loads.get(root) ?? 0) + 1);
  }
  const reach = new Map<number, number>();
  for (const [root, count] of loads) {
    const cone = new Set([root]);
    for (const node of cone) {
      if (isSource(logic, node)) reach.set(node, (reach.get(node) ?? 0) + count);
      for (const input of logic.subarray(3 * node, 3 * node + 3))
        if (!isConstant(input)) cone.add(nodeOf(input));
    }
  }
  const merit = (port: Port): number =>
    (reach.get(port.driveNode) ?? 0) + (/cl?o?c?k/i.test(port.name) ? 0.5 : 0);
  return inputPorts(circuit)
    .filter((port) => reach.has(port.driveNode))
    .sort((a, b) => merit(b) - merit(a))[0];
}

const SCAN_OUT = /^(scan_?out|test_so|so)[\d_[\]]*$/i;

/** The nets of the outputs, but for those that are named as scan-outs. */
export const functionalOutputs = ({ ports }: Circuit): number[] =>
  ports.filter(({ name, readNode }) => readNode !== NONE && !SCAN_OUT.test(name)).map(({ net }) => net);

/** A bus is looked for from every index below this one. */
const LOWEST_INDEXES = 64;

/** A net, or all the bits of a bus. Levels of the hierarchy may be divided by `/` or `.`. */
export function netsNamed(circuit: Circuit, name: string): number[] {
  for (const path of [name, name.replaceAll('.', '/')]) {
    const nets = [findNet(circuit, path)];
    for (let bit = 0; bit < LOWEST_INDEXES || nets.at(-1) !== NONE; bit++)
      nets.push(findNet(circuit, `${path}[${bit}]`));
    if (nets.some((net) => net !== NONE)) return nets.filter((net) => net !== NONE);
  }
  return [];
}
