/**
 * Full scan for a netlist that has none: one chain through its flip-flops, with the first in the netlist next to
 * scan-in. Only nodes, nets and ports are appended, so every id of the original circuit stays valid.
 */
import { NamesBuilder, nameAt } from '../formats/names.ts';
import { type Circuit, type Nets, NONE, type Port } from './circuit.ts';
import { findClocks, isMemoryBit } from './clocks.ts';
import { invert, LogicBuilder, literalOf, nodeOf } from './logic.ts';

/** A pattern file that names these signals asks for the chain. */
export const ASSUMED_SCAN = {
  enable: 'assumed_scan_enable',
  in: 'assumed_scan_in',
  out: 'assumed_scan_out',
} as const;

/** The states that the chain runs through, from scan-in. */
export function scannableStates(circuit: Circuit): number[] {
  const { states } = circuit;
  return [...states.node.keys()].filter((state) => !states.isLatch[state] && !isMemoryBit(circuit, state));
}

export function withAssumedScan(circuit: Circuit): Circuit {
  const { logic, nets, ports } = circuit;
  const cells = scannableStates(circuit);
  if (cells.length === 0 || ports.some(({ name }) => name === ASSUMED_SCAN.enable)) return circuit;
  const graph = LogicBuilder.from(logic);
  const enable = graph.addSource();
  const scanIn = graph.addSource();
  const clocks = findClocks(circuit);
  const [data, clock, clear, preset] = (['data', 'clock', 'clear', 'preset'] as const).map((column) =>
    circuit.states[column].slice(),
  );
  let previous = scanIn;
  for (const state of cells) {
    data[state] = graph.add(enable, data[state], previous);
    clear[state] = graph.and(invert(enable), clear[state]);
    preset[state] = graph.and(invert(enable), preset[state]);
    if (clocks.portOfState[state] === NONE && clocks.ports.length > 0) {
      clock[state] = graph.add(enable, clock[state], literalOf(ports[clocks.ports[0]].driveNode));
    }
    previous = literalOf(circuit.states.node[state]);
  }
  const scanOut = graph.addBuffer(previous);
  const unused = { driveNode: NONE, enableNode: NONE, readNode: NONE };
  const added: Port[] = [
    { ...unused, name: ASSUMED_SCAN.enable, direction: 'input', net: nets.count, driveNode: nodeOf(enable) },
    { ...unused, name: ASSUMED_SCAN.in, direction: 'input', net: nets.count + 1, driveNode: nodeOf(scanIn) },
    {
      ...unused,
      name: ASSUMED_SCAN.out,
      direction: 'output',
      net: nets.count + 2,
      readNode: nodeOf(graph.addBuffer(scanOut)),
    },
  ];
  return {
    ...circuit,
    logic: graph.view().slice(),
    nets: withNets(nets, added, [enable, scanIn, scanOut].map(nodeOf)),
    ports: [...ports, ...added],
    states: { ...circuit.states, data, clock, clear, preset },
  };
}

function withNets(nets: Nets, ports: readonly Port[], nodes: readonly number[]): Nets {
  const names = new NamesBuilder();
  for (let net = 0; net < nets.count + ports.length; net++) {
    names.appendText(net < nets.count ? nameAt(nets.names, net) : ports[net - nets.count].name);
    names.finish();
  }
  const extended = (column: Int32Array, value: number): Int32Array =>
    Int32Array.from([...column, ...ports.map(() => value)]);
  return {
    count: nets.count + ports.length,
    names: names.build(),
    node: Int32Array.from([...nets.node, ...nodes]),
    driver: extended(nets.driver, NONE),
    readerStart: extended(nets.readerStart, nets.readerStart[nets.count]),
    readers: nets.readers,
    file: extended(nets.file, nets.file[0]),
    line: extended(nets.line, 1),
  };
}
