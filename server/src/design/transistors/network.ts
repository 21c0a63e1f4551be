/** A library cell's transistors, over numbered nodes, with its pins and rails found. */

import { InputError, quoted } from '../../formats/problems.ts';
import { type FlatCell, flattenSubcircuit } from '../../formats/spice/flatten.ts';
import type { Spice, Subcircuit } from '../../formats/spice/parser.ts';
import type { Location } from '../../protocol/problem.ts';
import { powerLevelOf } from '../cells/definition.ts';
import type { CellType } from '../circuit.ts';

/** Every ground of a cell is node 0, and every supply node 1, so a rail's number is its level. */
const GROUND_NODE = 0;
const SUPPLY_NODE = 1;
export const RAILS = 2;

export interface Transistor extends Location {
  readonly name: string;
  readonly isP: boolean;
  readonly drain: number;
  readonly gate: number;
  readonly source: number;
  /** Its bulk, where that is a node apart from the rail that it is tied to. */
  readonly well?: string;
  /** Width over length. */
  readonly size: number;
  /** 1 for a high threshold and -1 for a low one, by the model's name. */
  readonly thresholdStep: number;
}

export interface Network extends Location {
  readonly nodeNames: readonly string[];
  readonly transistors: readonly Transistor[];
  /** Nodes, in the order of the cell's input pins, and of its output pins. */
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

/** The solver's matrices are dense. No standard cell comes near this. */
const MOST_NODES = 120;

/** Gives each name the first-met name of all that wires join it to. Ports are met first. */
function joinedNames(ports: readonly string[], { wires }: FlatCell): (name: string) => string {
  const known = new Map<string, { name: string; order: number; parent?: string }>();
  const rootOf = (name: string): { name: string; order: number; parent?: string } => {
    const entry = known.get(name.toLowerCase()) ?? { name, order: known.size };
    known.set(name.toLowerCase(), entry);
    let root = entry;
    while (root.parent !== undefined) root = known.get(root.parent) ?? root;
    return root;
  };
  for (const port of ports) rootOf(port);
  for (const wire of wires) {
    const [first, second] = wire.map(rootOf).sort((a, b) => a.order - b.order);
    if (first !== second) second.parent = first.name.toLowerCase();
  }
  return (name) => rootOf(name).name;
}

const levelByName = (name: string): 0 | 1 | undefined =>
  name === '0' ? 0 : powerLevelOf(name.replace(/!$/, ''));

/** Throws an InputError, whose message ends a sentence about the cell. */
export function networkOf(spice: Spice, subcircuit: Subcircuit, { pins }: CellType): Network {
  const flat = flattenSubcircuit(spice, subcircuit);
  const { file, line, ports } = subcircuit;
  const joined = joinedNames(ports, flat);
  const pinNames = pins.map(({ name }) => {
    const port = ports.find((own) => own.toLowerCase().replace(/<(\d+)>/, '[$1]') === name.toLowerCase());
    if (port === undefined) throw new InputError(subcircuit, `its subcircuit has no pin ${quoted(name)}`);
    return joined(port);
  });

  const numbers = new Map<string, number>();
  for (const { nodes, channel } of flat.transistors) {
    // Whatever it is called, a well is tied to a rail.
    if (channel && nodes[3] !== undefined && !pinNames.includes(joined(nodes[3])))
      numbers.set(joined(nodes[3]), channel === 'p' ? SUPPLY_NODE : GROUND_NODE);
  }
  const signals = new Set(pins.map(({ name }) => name.toLowerCase()));
  for (const name of [...ports, ...flat.wires.flat(), ...flat.transistors.flatMap(({ nodes }) => nodes)]) {
    const level = signals.has(name.toLowerCase()) ? undefined : levelByName(name);
    if (level !== undefined) numbers.set(joined(name), level);
  }
  const channelEnds = flat.transistors.flatMap(({ nodes }) => [joined(nodes[0]), joined(nodes[2])]);
  const nodeNames = ['ground', 'supply'].map(
    (fallback, rail) => channelEnds.find((name) => numbers.get(name) === rail) ?? fallback,
  );
  const numberOf = (name: string): number => {
    if (!numbers.has(name)) numbers.set(name, nodeNames.push(name) - 1);
    return numbers.get(name) as number;
  };

  const pinNodes = pinNames.map(numberOf);
  const transistors = flat.transistors.map((device): Transistor => {
    const { name, model, nodes, size, channel } = device;
    const [drain, gate, source] = nodes.slice(0, 3).map((node) => numberOf(joined(node)));
    const well = nodes[3] === undefined ? undefined : numbers.get(joined(nodes[3]));
    if (!channel && (well === undefined || well >= RAILS))
      throw new InputError(
        device,
        `nothing tells whether ${quoted(model)} is NMOS or PMOS; add its .model line`,
      );
    const isP = channel ? channel === 'p' : well === SUPPLY_NODE;
    const thresholdStep = /hvt|vth/i.test(model) ? 1 : /lvt|vtl/i.test(model) ? -1 : 0;
    const isApart = well !== undefined && well < RAILS && joined(nodes[3]) !== nodeNames[well];
    return {
      file: device.file,
      line: device.line,
      name,
      isP,
      drain,
      gate,
      source,
      size,
      thresholdStep,
      ...(isApart && { well: joined(nodes[3]) }),
    };
  });
  if (nodeNames.length > MOST_NODES) throw new InputError(subcircuit, `it has over ${MOST_NODES} nodes`);
  return {
    file,
    line,
    nodeNames,
    transistors,
    inputs: pinNodes.filter((_, pin) => pins[pin].direction === 'input'),
    outputs: pinNodes.filter((_, pin) => pins[pin].direction !== 'input'),
  };
}
