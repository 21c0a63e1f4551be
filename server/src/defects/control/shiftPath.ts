/** The sites at which a defect acts while the chains shift, and the scan cells behind each. */

import { throughBuffers } from '../../design/buffers.ts';
import { type Circuit, NONE } from '../../design/circuit.ts';
import { literalOf, nodeOf } from '../../design/logic.ts';
import { driverOf, pinsOf, readersOf } from '../../design/lookup.ts';
import { siteIndexOf } from '../../diagnosis/evidence/siteIndex.ts';
import { groupBy } from '../../formats/grouping.ts';
import type { ScanChain, TestModel } from '../../patterns/model.ts';
import type { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { copiesOf, pointOf } from '../../simulation/blocks/sites.ts';
import { CARRIES_DATA, shiftSignalsOf } from '../../simulation/cycles/shiftSignals.ts';
import type { Site } from '../../simulation/defect.ts';
import type { ScanCell } from '../common/scanCells.ts';

/** The cells of one chain, lowest first. */
export interface FedCells {
  readonly chain: ScanChain;
  readonly cells: readonly number[];
}

/** A stem or branch of a tree, or of the codec. */
export interface ShiftSite {
  readonly site: Site;
  /** The scan-outs that it can upset, each as the bit of its signal, modulo 32. */
  readonly reach: number;
}

const scanCells = new WeakMap<TestModel, Map<number, ScanCell[]>>();

/** By instance. */
export function scanCellsOf({ states }: Circuit, model: TestModel): Map<number, ScanCell[]> {
  const all = (): ScanCell[] =>
    model.chains.flatMap((chain) => Array.from(chain.cells, (_, cell) => ({ chain, cell })));
  const cells =
    scanCells.get(model) ?? groupBy(all(), ({ chain, cell }) => states.instance[chain.cells[cell]]);
  scanCells.set(model, cells);
  return cells;
}

const latches = new WeakMap<Circuit, Map<number, number>>();

/** The cell after such a latch is not on that clock. */
function isLockUpClockedBy(circuit: Circuit, instance: number, net: number): boolean {
  const { states, nets, pins } = circuit;
  if (!latches.has(circuit)) {
    const all = [...states.instance.keys()].filter((state) => states.isLatch[state]);
    latches.set(circuit, new Map(all.map((state) => [states.instance[state], state])));
  }
  const state = latches.get(circuit)?.get(instance);
  const sourceOf = (literal: number): number => nodeOf(throughBuffers(circuit, literal));
  if (state === undefined || sourceOf(states.clock[state]) !== sourceOf(literalOf(nets.node[net])))
    return false;
  // A clock gate has a latch too, but its output is more than the latch's.
  const outputs = pinsOf(circuit, instance, 'output')
    .map((pin) => pins.net[pin])
    .filter((driven) => driven !== NONE);
  return outputs.every((driven) => sourceOf(literalOf(nets.node[driven])) === states.node[state]);
}

/** One step along the shift path: the scan cells that a site feeds, and the nets of the other cells that it feeds. */
export function fedDirectlyBy(
  circuit: Circuit,
  model: TestModel,
  { net, pin, port }: Site,
): { cells: ScanCell[]; nets: number[] } {
  const cellsAt = scanCellsOf(circuit, model);
  const readers =
    port === undefined ? [...readersOf(circuit, net)].filter((reader) => model.shiftPins[reader]) : [];
  const instances = [
    ...new Set((pin === undefined ? readers : [pin]).map((reader) => circuit.pins.instance[reader])),
  ];
  const outputs = instances
    .filter((instance) => !cellsAt.has(instance) && !isLockUpClockedBy(circuit, instance, net))
    .flatMap((instance) => pinsOf(circuit, instance, 'output'));
  return {
    cells: instances.flatMap((instance) => cellsAt.get(instance) ?? []),
    nets: outputs.map((output) => circuit.pins.net[output]).filter((driven) => driven !== NONE),
  };
}

export function byChain({ chains }: TestModel, scanCells: readonly ScanCell[]): FedCells[] {
  const groups = groupBy([...new Set(scanCells)], ({ chain }) => chain);
  return chains.flatMap((chain) => {
    const cells = groups.get(chain)?.map(({ cell }) => cell);
    return cells ? [{ chain, cells: cells.sort((a, b) => a - b) }] : [];
  });
}

/** All that a site reaches along the shift path, without passing through a scan cell. */
export function* fedBy(
  circuit: Circuit,
  model: TestModel,
  site: Site,
): Generator<ReturnType<typeof fedDirectlyBy>> {
  const first = fedDirectlyBy(circuit, model, site);
  yield first;
  const reached = new Set(first.nets);
  for (const net of reached) {
    const next = fedDirectlyBy(circuit, model, { net });
    yield next;
    for (const driven of next.nets) reached.add(driven);
  }
}

export const cellsFedBy = (circuit: Circuit, model: TestModel, site: Site): FedCells[] =>
  byChain(
    model,
    [...fedBy(circuit, model, site)].flatMap(({ cells }) => cells),
  );

export function feedsOnly(circuit: Circuit, model: TestModel, site: Site, chain: string): boolean {
  for (const { cells } of fedBy(circuit, model, site))
    if (cells.some((cell) => cell.chain.name !== chain)) return false;
  return true;
}

export const hasCopies = (circuit: Circuit, { model }: SimulatedTest, site: Site): boolean =>
  model.blocks.some((block) => copiesOf(block, pointOf(circuit, site).node).length > 0);

const reaches = new WeakMap<TestModel, { nets: Int32Array; pins: Set<number> }>();

/**
 * By net, as for a `ShiftSite`, and the pins on the way. This is the shift path, and what sets the registers on it
 * that do not shift, such as masks.
 */
export function reachOf(
  circuit: Circuit,
  test: SimulatedTest,
): { nets: Int32Array; pins: ReadonlySet<number> } {
  const { model } = test;
  const reach = reaches.get(model) ?? { nets: new Int32Array(circuit.nets.count), pins: new Set<number>() };
  if (reaches.has(model)) return reach;
  reaches.set(model, reach);
  const cellsAt = scanCellsOf(circuit, model);
  const matters = (pin: number): boolean => {
    const instance = circuit.pins.instance[pin];
    if (model.shiftPins[pin] || cellsAt.has(instance)) return model.shiftPins[pin] === 1;
    return !hasCopies(circuit, test, { net: circuit.pins.net[pin], pin });
  };
  const netOfRead = new Map(circuit.ports.map(({ readNode, net }) => [readNode, net]));
  for (const signal of new Set(model.chains.flatMap(({ scanOuts }) => scanOuts))) {
    const pending = (model.wiring?.readNodes[signal] ?? []).map((node) => netOfRead.get(node) ?? NONE);
    for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
      if (net === NONE || reach.nets[net] & (1 << signal)) continue;
      reach.nets[net] |= 1 << signal;
      const driver = driverOf(circuit, net);
      for (const pin of driver === NONE ? [] : pinsOf(circuit, driver, 'input')) {
        if (circuit.pins.net[pin] === NONE || !matters(pin)) continue;
        reach.pins.add(pin);
        pending.push(circuit.pins.net[pin]);
      }
    }
  }
  return reach;
}

/** The nets that only carry one scan cell's data to the next. A defect there is a broken chain. */
function linksOf(circuit: Circuit, test: SimulatedTest): Set<number> {
  const cellsAt = scanCellsOf(circuit, test.model);
  const signals = shiftSignalsOf(circuit, test);
  const dataInto = (instance: number): number[] =>
    pinsOf(circuit, instance, 'input')
      .filter((pin) => test.model.shiftPins[pin] && signals[circuit.pins.net[pin]] === CARRIES_DATA)
      .map((pin) => circuit.pins.net[pin]);
  const links = new Set<number>();
  for (const instance of cellsAt.keys()) {
    for (const pin of pinsOf(circuit, instance, 'output')) links.add(circuit.pins.net[pin]);
    const path: number[] = [];
    for (let inputs = dataInto(instance); inputs.length === 1 && !path.includes(inputs[0]); ) {
      path.push(inputs[0]);
      const driver = driverOf(circuit, inputs[0]);
      if (driver !== NONE && !cellsAt.has(driver)) {
        inputs = dataInto(driver);
        continue;
      }
      // A scan-in that is broadcast to several chains is no link of one.
      if (driver !== NONE || readersOf(circuit, inputs[0]).length === 1)
        for (const net of path) links.add(net);
      break;
    }
  }
  return links;
}

const sharedSites = new WeakMap<TestModel, ShiftSite[]>();

/** All but the chains' links and the scan cells' own pins, which are far more, and are placed as broken chains first. */
export function sharedSitesOf(circuit: Circuit, test: SimulatedTest): readonly ShiftSite[] {
  const known = sharedSites.get(test.model);
  if (known) return known;
  const { nets, pins } = reachOf(circuit, test);
  const [links, cellsAt, index] = [
    linksOf(circuit, test),
    scanCellsOf(circuit, test.model),
    siteIndexOf(circuit),
  ];
  const reachThrough = (instance: number): number =>
    pinsOf(circuit, instance, 'output').reduce((reach, pin) => reach | (nets[circuit.pins.net[pin]] ?? 0), 0);
  const sites: ShiftSite[] = [];
  nets.forEach((reach, net) => {
    if (reach !== 0 && !links.has(net)) sites.push({ site: { net }, reach });
  });
  for (const pin of pins) {
    const [net, instance] = [circuit.pins.net[pin], circuit.pins.instance[pin]];
    if (index.fanOut(net) > 1 && !links.has(net) && !cellsAt.has(instance))
      sites.push({ site: { net, pin }, reach: reachThrough(instance) });
  }
  sharedSites.set(test.model, sites);
  return sites;
}
