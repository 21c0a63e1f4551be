/** What a cell defect does, as forces for the simulator and as effects for SAT. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { invert, TRUE, UNKNOWN, X } from '../../design/logic.ts';
import { cellPinOf, pinsOf } from '../../design/lookup.ts';
import { groupBy } from '../../formats/grouping.ts';
import type { Block } from '../../patterns/model.ts';
import type { BlockSimulator, Force } from '../../simulation/blocks/blockSimulator.ts';
import { type Effect, inversionAt } from '../../simulation/blocks/effects.ts';
import { either, hasLane, type Lanes } from '../../simulation/blocks/lanes.ts';
import { copiesOf, pointOf } from '../../simulation/blocks/sites.ts';
import type { CellDefect, Site, Upset } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';
import { lanesIn } from '../common/siteForces.ts';
import { type Cycle, cyclesOf, driverLiterals, History, launchLiterals, rowsIn } from './cycles.ts';

export const upsetsOf = ({ net, rows, upsets = [] }: CellDefect): Upset[] => [
  ...rows.map((row) => ({ row, sites: [{ net }] })),
  ...upsets,
];

const siteKey = ({ net, pin, port }: Site): string => `${net} ${pin} ${port}`;

function bySite(defect: CellDefect): { site: Site; upsets: Upset[] }[] {
  const all = upsetsOf(defect).flatMap((upset) => upset.sites.map((site) => ({ site, upset })));
  return [...groupBy(all, ({ site }) => siteKey(site)).values()].map((same) => ({
    site: same[0].site,
    upsets: same.map(({ upset }) => upset),
  }));
}

/** A site's copies are paired with the cell's cycles from the last back; one that does not change has one for all. */
const cycleOfCopy = (cycles: number, copies: number, index: number): number =>
  Math.max(0, cycles - copies + index);

/** In the `unlucky` lanes, a charge that the patterns do not tell is the wrong one. */
export function cellForces(
  subject: Subject,
  defect: CellDefect,
  simulator: BlockSimulator,
  unlucky = defect.wronglyCharged ? lanesIn(simulator, defect.wronglyCharged) : simulator.noLanes(),
): Force[] {
  const { circuit } = subject;
  const { block } = simulator;
  const history = new History(subject, simulator, defect);
  const { cycles, rows } = history;
  if (cycles.length === 0) return [];
  const held = defect.charges ? history.held(defect.charges) : [];

  const lanesOf = ({ row, drivers = [], holding }: Upset, cycle: number): Lanes => {
    const driverRows = drivers.map(({ input }) =>
      rowsIn(simulator, driverLiterals(circuit, block, defect.instance, cycles[cycle], input)),
    );
    const isStale = (lane: number): boolean =>
      held[cycle][lane] === X ? hasLane(unlucky, lane) : held[cycle][lane] === holding;
    return simulator.lanesWhere(
      (lane) =>
        rows[cycle][lane] === row &&
        (holding === undefined || isStale(lane)) &&
        drivers.every((driver, index) => driver.rows.includes(driverRows[index][lane])),
    );
  };

  return bySite(defect).flatMap(({ site, upsets }) => {
    const { node, slots } = pointOf(circuit, site);
    return Array.from(copiesOf(block, node)).flatMap((copy, index, { length }): Force[] => {
      const cycle = cycleOfCopy(cycles.length, length, index);
      const wrong = upsets.map((upset) => lanesOf(upset, cycle)).reduce(either);
      const unsure = simulator.lanesWhere((lane) => site.net === defect.net && rows[cycle][lane] === NONE);
      return [
        { node: copy, slots, action: 'invert', lanes: wrong },
        { node: copy, slots, action: 'unknown', lanes: unsure },
      ];
    });
  });
}

const isRow = (literals: readonly number[], row: number): number[] =>
  literals
    .map((literal, bit) => ((row >> bit) & 1 ? literal : invert(literal)))
    .filter((literal) => literal !== TRUE);

/** Each is a list of literals that must all be 1. Where a floating node's charge is not known, the site is X. */
function conditionsOf(
  circuit: Circuit,
  block: Block,
  defect: CellDefect,
  upset: Upset,
  cycle: Cycle,
): number[][] {
  const { instance, charges = [] } = defect;
  const { row, drivers = [], holding } = upset;
  let conditions = [isRow(cycle.literals, row)];
  for (const { input, rows } of drivers) {
    const literals = driverLiterals(circuit, block, instance, cycle, input);
    conditions = conditions.flatMap((when) => rows.map((own) => [...when, ...isRow(literals, own)]));
  }
  if (holding === undefined) return conditions;
  if (!cycle.isCapture || block.launch === 'none') return conditions.map((when) => [...when, UNKNOWN]);
  const before = launchLiterals(circuit, block, instance, cycle);
  return charges.flatMap((level, earlier) =>
    level === 1 - holding
      ? []
      : conditions.map((when) => [...when, ...isRow(before, earlier), ...(level === X ? [UNKNOWN] : [])]),
  );
}

export function cellEffects(circuit: Circuit, block: Block, defect: CellDefect): Effect[] {
  const cycles = cyclesOf(circuit, block, defect);
  return (cycles.length === 0 ? [] : bySite(defect)).flatMap(({ site, upsets }) =>
    inversionAt(circuit, block, site).flatMap((inversion, index, { length }) => {
      const cycle = cycles[cycleOfCopy(cycles.length, length, index)];
      return upsets.flatMap((upset) => {
        const level = goodLevelAt(circuit, defect.instance, site, upset.row);
        const to = level === undefined ? inversion.to : invert(level);
        return conditionsOf(circuit, block, defect, upset, cycle).map((when) => ({ ...inversion, to, when }));
      });
    }),
  );
}

/** The row fixes the level of every net on the cell, which saves the formula a loop through the site. */
function goodLevelAt(circuit: Circuit, instance: number, { net }: Site, row: number): number | undefined {
  const driver = circuit.nets.driver[net];
  if (circuit.pins.instance[driver] === instance) return cellPinOf(circuit, driver).truthTable?.[row];
  const bit = pinsOf(circuit, instance, 'input').findIndex((pin) => circuit.pins.net[pin] === net);
  return (row >> bit) & 1;
}
