/** Where the flip-flops of a design get their clocks, as far as the netlist alone shows it. */
import { type Circuit, NONE } from './circuit.ts';
import { HIGH, isConstant, isSource, LOW, nodeCount, nodeOf, SELECT } from './logic.ts';
import { cellOf } from './lookup.ts';

export interface Clocks {
  /** The input ports that reach a flip-flop's clock through nothing but buffers and inverters. */
  readonly ports: readonly number[];
  /** By state: its port among those, or NONE. */
  readonly portOfState: Int32Array;
  /** By node: 1 on those paths. */
  readonly isOnPath: Uint8Array;
}

export const isMemoryBit = (circuit: Circuit, state: number): boolean =>
  cellOf(circuit, circuit.states.instance[state]).kind === 'memory';

export function findClocks({ logic, states, ports }: Circuit): Clocks {
  const portOfNode = new Map(ports.map(({ driveNode }, port) => [driveNode, port]));
  const isOnPath = new Uint8Array(nodeCount(logic));
  const isBuffer = (node: number): boolean =>
    !isSource(logic, node) && isConstant(logic[3 * node + LOW]) && isConstant(logic[3 * node + HIGH]);
  const portOfState = states.clock.map((clock, state) => {
    if (states.isLatch[state]) return NONE;
    let node = nodeOf(clock);
    for (; isBuffer(node); node = nodeOf(logic[3 * node + SELECT])) isOnPath[node] = 1;
    const port = portOfNode.get(node) ?? NONE;
    if (port !== NONE) isOnPath[node] = 1;
    return port;
  });
  return { ports: [...new Set(portOfState)].filter((port) => port !== NONE), portOfState, isOnPath };
}
