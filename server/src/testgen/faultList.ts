/**
 * The stuck-at or transition faults of a circuit, structurally collapsed. A place is a stem, a branch of a net that
 * has several, or a bit of a memory. A fault is a place and the value at which it sticks; slow to rise is 0.
 */
import { type CellType, type Circuit, NONE } from '../design/circuit.ts';
import { findClocks } from '../design/clocks.ts';
import { nodeOf, X } from '../design/logic.ts';
import { reportedInstance, reportedSite } from '../diagnosis/evidence/reportedSite.ts';
import { IntList } from '../formats/intList.ts';
import type { TestModel } from '../patterns/model.ts';
import type { ReportedSite } from '../protocol/report.ts';
import type { Site } from '../simulation/defect.ts';

export type FaultModel = 'stuck-at' | 'transition';
export type ShiftPath = Pick<TestModel, 'shiftNets' | 'shiftPins'>;

export interface FaultList {
  readonly model: FaultModel;
  readonly count: number;
  /** Before collapsing. */
  readonly uncollapsed: number;
  /** Faults on clocks and the scan path, which are left out: they break the chain test. */
  readonly onScanPath: number;
  /** By fault, for one member: its Point in the circuit, the node of its net, and its value. */
  readonly node: Int32Array;
  readonly slots: Uint8Array;
  readonly stem: Int32Array;
  readonly value: Uint8Array;
  /** Fault f stands for members[memberStart[f]] up to members[memberStart[f + 1]], each 2 × place + value. */
  readonly memberStart: Int32Array;
  readonly members: Int32Array;
  readonly places: Places;
}

/** By place. The net is NONE for a memory bit, and then `branch` is its state. */
interface Places {
  readonly net: Int32Array;
  /** A pin; or the number of pins plus a port; or NONE for the stem. */
  readonly branch: Int32Array;
}

export function listFaults(circuit: Circuit, model: FaultModel, shiftPath?: ShiftPath): FaultList {
  const { nets, pins, ports, states } = circuit;
  const { places, placeOfNet, placeOfPin, skipped } = findPlaces(circuit, model, shiftPath);
  const parent = collapse(circuit, model, places.net.length, placeOfNet, placeOfPin);

  const faultOf = new Int32Array(parent.length);
  const roots = new IntList();
  for (let member = 0; member < parent.length; member++) {
    if (parent[member] === member) faultOf[member] = roots.push(member);
  }
  const count = roots.length;
  const memberStart = new Int32Array(count + 1);
  for (let member = 0; member < parent.length; member++) {
    faultOf[member] = faultOf[rootOf(parent, member)];
    memberStart[faultOf[member]]++;
  }
  for (let fault = 1; fault <= count; fault++) memberStart[fault] += memberStart[fault - 1];
  const members = new Int32Array(parent.length);
  for (let member = parent.length - 1; member >= 0; member--)
    members[--memberStart[faultOf[member]]] = member;

  const [node, stem] = [new Int32Array(count), new Int32Array(count)];
  const [slots, value] = [new Uint8Array(count), new Uint8Array(count)];
  for (let fault = 0; fault < count; fault++) {
    const net = places.net[roots.data[fault] >> 1];
    const branch = places.branch[roots.data[fault] >> 1];
    value[fault] = roots.data[fault] & 1;
    stem[fault] = net === NONE ? nodeOf(states.data[branch]) : nets.node[net];
    if (net === NONE || branch === NONE) node[fault] = stem[fault];
    else if (branch >= pins.count) node[fault] = ports[branch - pins.count].readNode;
    else {
      node[fault] = pins.node[branch];
      slots[fault] = pins.slots[branch];
    }
  }
  return {
    model,
    count,
    uncollapsed: parent.length,
    onScanPath: 2 * skipped,
    node,
    slots,
    stem,
    value,
    memberStart,
    members,
    places,
  };
}

function findPlaces(
  circuit: Circuit,
  model: FaultModel,
  shiftPath: ShiftPath | undefined,
): { places: Places; placeOfNet: Int32Array; placeOfPin: Int32Array; skipped: number } {
  const { nets, pins, ports } = circuit;
  const isClock = findClocks(circuit).isOnPath;
  const [net, branch] = [new IntList(), new IntList()];
  let skipped = 0;
  const add = (onNet: number, onBranch: number, isSkipped: boolean): number => {
    if (isSkipped) skipped++;
    else net.push(onNet);
    return isSkipped ? NONE : branch.push(onBranch);
  };
  const fanOut = new Int32Array(nets.count);
  for (const port of ports) if (port.readNode !== NONE) fanOut[port.net]++;
  const placeOfNet = new Int32Array(nets.count).fill(NONE);
  const placeOfPin = new Int32Array(pins.count).fill(NONE);
  for (let at = 0; at < nets.count; at++) {
    fanOut[at] += nets.readerStart[at + 1] - nets.readerStart[at];
    if (fanOut[at] === 0) continue;
    placeOfNet[at] = add(at, NONE, shiftPath?.shiftNets[at] === 1 || isClock[nets.node[at]] === 1);
    for (let edge = nets.readerStart[at]; edge < nets.readerStart[at + 1]; edge++) {
      const pin = nets.readers[edge];
      if (fanOut[at] === 1) placeOfPin[pin] = placeOfNet[at];
      else if (pins.node[pin] !== NONE)
        placeOfPin[pin] = add(at, pin, shiftPath?.shiftPins[pin] === 1 || isClock[pins.node[pin]] === 1);
    }
  }
  ports.forEach((port, index) => {
    if (port.readNode !== NONE && fanOut[port.net] > 1) add(port.net, pins.count + index, false);
  });
  for (const state of model === 'stuck-at' ? memoryBits(circuit) : []) add(NONE, state, false);
  return { places: { net: net.toArray(), branch: branch.toArray() }, placeOfNet, placeOfPin, skipped };
}

/** The states of all memories, with the bits of each word together, so that one read can serve them all. */
function memoryBits({ cells, instances, states }: Circuit): number[] {
  return [...new Set(states.instance)].flatMap((instance) => {
    const { memory } = cells[instances.cell[instance]];
    if (!memory) return [];
    const first = states.instance.indexOf(instance);
    const rows = 2 ** memory.writeAddress.length + Number(memory.isReadRegistered);
    return Array.from({ length: rows }, (_, row) =>
      memory.writeData.map((_, column) => first + column * rows + row),
    ).flat();
  });
}

function rootOf(parent: Int32Array, member: number): number {
  let root = member;
  while (parent[root] !== root) {
    parent[root] = parent[parent[root]];
    root = parent[root];
  }
  return root;
}

/** An input held at `value` holds the cell's one output at `result`. Pins count within the cell. */
interface Implication {
  readonly input: number;
  readonly value: number;
  readonly output: number;
  readonly result: number;
}

/** A late edge is the same before and after a gate only if it has a single input. */
function implicationsOf({ pins }: CellType, model: FaultModel): Implication[] {
  const inputs = [...pins.keys()].filter((pin) => pins[pin].direction === 'input');
  const output = pins.findIndex(({ truthTable }) => truthTable);
  const table = pins[output]?.truthTable;
  if (!table || inputs.length !== pins.length - 1 || (model === 'transition' && inputs.length > 1)) return [];
  return inputs.flatMap((input, bit) =>
    [0, 1].flatMap((value) => {
      const results = new Set(table.filter((_, row) => ((row >> bit) & 1) === value));
      return results.size === 1 && !results.has(X) ? [{ input, value, output, result: [...results][0] }] : [];
    }),
  );
}

/** Returns a forest over 2 × place + value, whose roots are furthest downstream. */
function collapse(
  { cells, instances, pins, nets }: Circuit,
  model: FaultModel,
  places: number,
  placeOfNet: Int32Array,
  placeOfPin: Int32Array,
): Int32Array {
  const parent = new Int32Array(2 * places);
  for (let member = 0; member < parent.length; member++) parent[member] = member;
  const implications = cells.map((cell) => implicationsOf(cell, model));
  const drivers = new Int32Array(nets.count);
  for (let pin = 0; pin < pins.count; pin++) if (pins.net[pin] !== NONE) drivers[pins.net[pin]]++;
  for (let instance = 0; instance < instances.count; instance++) {
    const first = instances.pinStart[instance];
    for (const { input, value, output, result } of implications[instances.cell[instance]]) {
      const net = pins.net[first + output];
      if (net === NONE || placeOfPin[first + input] === NONE || placeOfNet[net] === NONE) continue;
      const isBus = drivers[net] > 1 + nets.readerStart[net + 1] - nets.readerStart[net];
      if (!isBus)
        parent[rootOf(parent, 2 * placeOfPin[first + input] + value)] = rootOf(
          parent,
          2 * placeOfNet[net] + result,
        );
    }
  }
  return parent;
}

/** Every site that the fault stands for, in the user's names. */
export function sitesOfFault(circuit: Circuit, faults: FaultList, fault: number): ReportedSite[] {
  const members = faults.members.subarray(faults.memberStart[fault], faults.memberStart[fault + 1]);
  return Array.from(members, (member) => {
    const net = faults.places.net[member >> 1];
    const branch = faults.places.branch[member >> 1];
    const value = (member ^ (net === NONE ? circuit.states.data[branch] : 0)) & 1;
    const behaviour =
      faults.model === 'stuck-at' ? `stuck at ${value}` : `slow to ${value ? 'fall' : 'rise'}`;
    if (net !== NONE) return reportedSite(circuit, siteOf(circuit, net, branch), behaviour);
    const instance = circuit.states.instance[branch];
    return reportedInstance(
      circuit,
      instance,
      `bit ${branch - circuit.states.instance.indexOf(instance)} ${behaviour}`,
    );
  });
}

function siteOf({ pins }: Circuit, net: number, branch: number): Site {
  if (branch === NONE) return { net };
  return branch < pins.count ? { net, pin: branch } : { net, port: branch - pins.count };
}
