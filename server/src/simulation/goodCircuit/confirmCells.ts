/**
 * The patterns confirm an inferred cell when the design contradicts none of their expected values, and would miss
 * more of them with any rival function in the cell's place.
 */
import type { CellTemplate } from '../../design/cells/template.ts';
import { type Circuit, NONE } from '../../design/circuit.ts';
import type { FlatNetlist } from '../../design/elaborate/flatNetlist.ts';
import { familyOf } from '../../design/infer/readings.ts';
import { rivalsOf, signatureOf, truthTableOf } from '../../design/infer/rivals.ts';
import { literalOf, X } from '../../design/logic.ts';
import { readersOf } from '../../design/lookup.ts';
import { groupBy } from '../../formats/grouping.ts';
import type { BlockSimulator, Force } from '../blocks/blockSimulator.ts';
import type { SimulatedTest } from '../blocks/simulatedTest.ts';
import { CellTrials, missesOf, type Simulations } from './cellTrials.ts';

/** A probe takes few instances first, which is enough for most cells. */
const PROBED_INSTANCES = [16, 1024];

/** The names of the cells that are confirmed. */
export function confirmedCells(flat: FlatNetlist, simulations: Simulations): string[] {
  const trials = new CellTrials(flat, simulations);
  const circuit = trials.circuit();
  const simulated = simulations.map((simulate) => simulate(circuit));
  const misses = simulated.map(missesOf);
  if (misses.some(({ wrong }) => wrong > 0)) return [];
  const tests = simulated.filter((test) => test !== undefined);
  for (const { evidence } of tests) for (const block of evidence) block.recount();

  const { templates } = flat;
  const inferred = [...templates.keys()].filter((cell) => {
    const { isInferred, kind } = templates[cell].type;
    return isInferred && kind !== 'black-box' && kind !== 'physical';
  });
  const families = groupBy(inferred, (cell) => {
    const { name, pins } = templates[cell].type;
    return `${familyOf(name)} ${pins.map((pin) => pin.name)} ${signatureOf(templates[cell])}`;
  });
  const instancesOf = groupBy(circuit.instances.cell.keys(), (instance) => circuit.instances.cell[instance]);

  const isConfirmed = (cells: readonly number[]): boolean => {
    const own = templates[cells[0]];
    const instances = cells.flatMap((cell) => instancesOf.get(cell) ?? []);
    const rivals = rivalsOf(own, (pin) => instances.some((instance) => isUsed(circuit, instance, pin)));
    const isRefuted = (rival: CellTemplate): boolean => {
      if (own.type.kind === 'combinational' && showsInCapture(circuit, tests, instances, own, rival))
        return true;
      if (trials.isSpent) return false;
      const altered = trials.circuit(cells, rival);
      return misses.some((before, test) => {
        const { wrong, unknown } = trials.missesIn(test, altered);
        return wrong > 0 || unknown > before.unknown;
      });
    };
    return rivals.length > 0 && rivals.every(isRefuted);
  };
  return [...families.values()]
    .filter(isConfirmed)
    .flatMap((cells) => cells.map((cell) => templates[cell].type.name));
}

function isUsed(circuit: Circuit, instance: number, pin: number): boolean {
  const net = circuit.pins.net[circuit.instances.pinStart[instance] + pin];
  return (
    net !== NONE && (readersOf(circuit, net).length > 0 || circuit.ports.some((port) => port.net === net))
  );
}

/** A short cut for gates, which needs no unrolling: flips their outputs in the last capture wherever the rival differs. */
function showsInCapture(
  circuit: Circuit,
  tests: readonly SimulatedTest[],
  instances: readonly number[],
  own: CellTemplate,
  rival: CellTemplate,
): boolean {
  const { pins } = own.type;
  const inputs = [...pins.keys()].filter((pin) => pins[pin].direction === 'input');
  const differences = pins.map(({ truthTable }, pin) => {
    const other = truthTable && truthTableOf(rival, pin);
    return other?.map((level, row) => Number(level !== X && level !== truthTable?.[row]));
  });
  const forcesOn = (simulator: BlockSimulator, instance: number): Force[] => {
    const nodeAt = (pin: number): number => {
      const net = circuit.pins.net[circuit.instances.pinStart[instance] + pin];
      return net === NONE ? NONE : simulator.block.captureNode[circuit.nets.node[net]];
    };
    const nodes = inputs.map(nodeAt);
    return differences.flatMap((differs, pin): Force[] => {
      if (!differs || nodeAt(pin) === NONE || nodes.includes(NONE)) return [];
      const lanes = simulator.lanesWhere((lane) => {
        const levels = nodes.map((node) => simulator.level(literalOf(node), lane));
        return (
          !levels.includes(X) &&
          differs[levels.reduce<number>((row, level, bit) => row | (level << bit), 0)] === 1
        );
      });
      return [{ node: nodeAt(pin), slots: 0, action: 'invert', lanes }];
    });
  };
  return PROBED_INSTANCES.some((count) =>
    tests
      .flatMap(({ simulators }) => simulators)
      .some((simulator) => {
        const forces = instances.slice(0, count).flatMap((instance) => forcesOn(simulator, instance));
        let broken = 0;
        simulator.probe(forces, ({ unexplained, mispredicted }) => {
          broken += Math.max(0, unexplained) + Math.max(0, mispredicted);
        });
        return broken > 0;
      }),
  );
}
