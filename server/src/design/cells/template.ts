/** Compiles a cell into the nodes that each instance copies, so that every pin is a place for a defect. */
import { type CellPin, type CellType, NONE } from '../circuit.ts';
import {
  type Driver,
  evaluateLevels,
  FALSE,
  FIRST_FREE_NODE,
  invert,
  isSource,
  type Logic,
  LogicBuilder,
  levelOf,
  literalOf,
  nodeCount,
  nodeOf,
  TRUE,
} from '../logic.ts';
import type { CellDefinition, DefinedState } from './definition.ts';
import { synthesise } from './synthesise.ts';

/** Nodes are the constants, a source per pin, a source per state, then gates in evaluation order. */
export interface CellTemplate {
  readonly type: CellType;
  readonly ports: CellDefinition['ports'];
  readonly logic: Logic;
  /** By pin. An output's node is its own, and nothing in the cell reads it. */
  readonly outputNode: readonly number[];
  readonly enable: readonly number[];
  readonly weak: readonly (Driver | undefined)[];
  readonly passes: readonly number[];
  readonly readerNode: readonly number[];
  readonly readerSlots: readonly number[];
  readonly states: readonly Readonly<DefinedState>[];
}

const MAX_TABLE_INPUTS = 12;
const MAX_SYNTHESIS_LEAVES = 8;
const CONTROLS = ['clock', 'data', 'clear', 'preset'] as const;

export function tableOf(logic: Logic, leaves: readonly number[], root: number): Uint8Array {
  const levels = new Uint8Array(nodeCount(logic));
  return new Uint8Array(1 << leaves.length).map((_, row) => {
    for (const [bit, leaf] of leaves.entries()) levels[nodeOf(leaf)] = (row >> bit) & 1;
    evaluateLevels(logic, levels);
    return levelOf(levels, root);
  });
}

/** The nodes that the literals depend on, in order. */
export function coneOf(logic: Logic, roots: readonly number[]): number[] {
  const cone = new Set(roots.map(nodeOf));
  for (const node of cone) {
    for (let slot = 0; slot < 3; slot++) cone.add(nodeOf(logic[3 * node + slot]));
  }
  return [...cone].filter((node) => node >= FIRST_FREE_NODE).sort((a, b) => a - b);
}

/** Rebuilds each of the cell's functions from its truth table, in the cell's own graph, where that is small enough. */
function minimiser({ graph }: CellDefinition): (root: number) => number {
  const logic = graph.view().slice();
  const known = new Map<string, Map<string, number>>();
  return (root) => {
    if (nodeCount(logic) > 1000) return root;
    const leaves = coneOf(logic, [root])
      .filter((node) => isSource(logic, node))
      .map(literalOf);
    if (leaves.length > MAX_SYNTHESIS_LEAVES) return root;
    const shared = known.get(`${leaves}`) ?? new Map<string, number>();
    known.set(`${leaves}`, shared);
    return synthesise(graph, leaves, tableOf(logic, leaves, root), shared);
  };
}

export function compileCell(cell: CellDefinition): CellTemplate {
  const type = typeOf(cell);
  const minimise = minimiser(cell);
  const outputs = cell.pins.map((pin) =>
    pin.direction === 'input' ? NONE : ownNode(cell.graph, minimise(pin.value)),
  );
  const enables = cell.pins.map((pin) => (pin.enable === undefined ? NONE : minimise(pin.enable)));
  const weak = cell.pins.map((pin) => (pin.weak ? [pin.weak.enable, pin.weak.value].map(minimise) : []));
  const controls = cell.states.map((state) => CONTROLS.map((control) => minimise(state[control])));

  const old = cell.graph.view();
  const direct = new Set(
    [...enables, ...weak.flat(), ...controls.flat()].filter((literal) => literal !== NONE).map(nodeOf),
  );
  const gates = coneOf(old, [
    ...outputs.filter((literal) => literal !== NONE),
    ...[...direct].map(literalOf),
  ]).filter((node) => !isSource(old, node));
  const slotsReading = (gate: number, node: number): number =>
    [0, 1, 2].reduce((slots, slot) => slots | (nodeOf(old[3 * gate + slot]) === node ? 1 << slot : 0), 0);

  const graph = new LogicBuilder();
  const moved = new Int32Array(nodeCount(old)).map((_, node) => literalOf(node));
  const move = (literal: number): number =>
    literal === NONE ? NONE : moved[nodeOf(literal)] ^ (literal & 1);
  for (const { source } of [...cell.pins, ...cell.states]) moved[nodeOf(source)] = graph.addSource();
  const states = cell.states.map(({ source, isLatch }) => ({ source: move(source), isLatch }));
  const readers = cell.pins.map(({ source }) => {
    const reading = gates.filter((gate) => slotsReading(gate, nodeOf(source)) !== 0);
    if (reading.length + (direct.has(nodeOf(source)) ? 2 : 0) > 1) {
      moved[nodeOf(source)] = graph.addBuffer(move(source));
      return { old: nodeOf(source), slots: 1 };
    }
    return reading.length === 0
      ? undefined
      : { old: reading[0], slots: slotsReading(reading[0], nodeOf(source)) };
  });
  for (const gate of gates)
    moved[gate] = graph.add(move(old[3 * gate]), move(old[3 * gate + 1]), move(old[3 * gate + 2]));

  return {
    type,
    ports: cell.ports,
    logic: graph.view().slice(),
    outputNode: outputs.map((literal) => (literal === NONE ? NONE : nodeOf(move(literal)))),
    enable: enables.map(move),
    weak: weak.map(([enable, value]) =>
      enable === undefined ? undefined : { enable: move(enable), value: move(value) },
    ),
    passes: cell.pins.map((pin) => pin.passes ?? NONE),
    readerNode: readers.map((reader) => (reader ? nodeOf(moved[reader.old]) : NONE)),
    readerSlots: readers.map((reader) => reader?.slots ?? 0),
    states: states.map((state, index) => {
      const [clock, data, clear, preset] = controls[index].map(move);
      return { ...state, clock, data, clear, preset };
    }),
  };
}

/** A new, uninverted node for the literal: a twin of its gate, or a buffer of its source. */
function ownNode(graph: LogicBuilder, literal: number): number {
  const logic = graph.view();
  const node = nodeOf(literal);
  const [select, low, high] = isSource(logic, node)
    ? [literalOf(node), FALSE, TRUE]
    : logic.subarray(3 * node, 3 * node + 3);
  return literal & 1 ? graph.add(select, invert(low), invert(high)) : graph.add(select, low, high);
}

export function typeOf(cell: CellDefinition): CellType {
  const kind = cell.kind ?? kindOf(cell);
  const inputs = cell.pins.filter((pin) => pin.direction === 'input').map((pin) => pin.source);
  const pins = cell.pins.map(({ name, direction, value }): CellPin => {
    const isTabulated =
      kind === 'combinational' && direction === 'output' && inputs.length <= MAX_TABLE_INPUTS;
    return isTabulated
      ? { name, direction, truthTable: tableOf(cell.graph.view(), inputs, value) }
      : { name, direction };
  });
  const { name, memory, location, isInferred } = cell;
  return {
    name,
    kind,
    pins,
    ...(isInferred ? { isInferred } : {}),
    ...(memory ? { memory } : {}),
    ...(location ? { location } : {}),
  };
}

function kindOf({ pins, states }: CellDefinition): CellType['kind'] {
  if (pins.every((pin) => pin.direction === 'input')) return 'physical';
  if (states.length > 0) return states.every((state) => state.isLatch) ? 'latch' : 'flip-flop';
  return pins.some((pin) => pin.enable !== undefined) ? 'tri-state' : 'combinational';
}
