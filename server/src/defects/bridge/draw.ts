/** Shorts at random. They keep off the shift path. */

import { type Circuit, NONE } from '../../design/circuit.ts';
import { nodeOf, X } from '../../design/logic.ts';
import { cellPinOf, driverOf } from '../../design/lookup.ts';
import { netsByDistance } from '../../diagnosis/evidence/neighbours.ts';
import { siteIndexOf } from '../../diagnosis/evidence/siteIndex.ts';
import type { Random } from '../../formats/random.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { inputLiterals, rowIn } from '../../simulation/blocks/cellInputs.ts';
import { settledLiteral } from '../../simulation/blocks/sites.ts';
import type { Bridge } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';
import type { Draw } from '../common/draw.ts';
import { levelsOf } from './fights.ts';
import { FIXED_RULES } from './rules.ts';

const NEAR_GATES = 2;
/** Resistances are spread evenly on a log scale, as multiples of that of one conducting transistor. */
const LEAST_RESISTANCE = 0.02;
const MOST_RESISTANCE = 2;
/** As shares of the supply. */
const LOWEST_THRESHOLD = 0.4;
const HIGHEST_THRESHOLD = 0.55;

function pairOf({ subject, test, net }: Draw, partner: number | undefined): Bridge['nets'] | undefined {
  const { shiftNets } = subject.tests[test].model;
  return partner === undefined || partner === net || shiftNets[net] || shiftNets[partner]
    ? undefined
    : [net, partner];
}

export const farPair = (draw: Draw): Bridge['nets'] | undefined =>
  pairOf(draw, draw.random.below(draw.subject.circuit.nets.count));

export const nearPair = (draw: Draw): Bridge['nets'] | undefined =>
  pairOf(draw, draw.random.pick(netsByDistance(draw.subject.circuit, draw.net, NEAR_GATES).flat()));

export const withAnyRule = ({ random }: Draw, nets: Bridge['nets'] | undefined): Bridge | undefined =>
  nets && { kind: 'bridge', nets, rule: random.pick(FIXED_RULES) };

/** How hard a net is driven in each lane: by a random strength for each value, and more for each further path that conducts. */
function conductanceOf(
  circuit: Circuit,
  net: number,
  random: Random,
): (simulator: BlockSimulator) => (lane: number, value: number) => number {
  const byValue = [0.6 + random.fraction(), 0.3 + random.fraction()];
  const instance = driverOf(circuit, net);
  const table = instance === NONE ? undefined : cellPinOf(circuit, circuit.nets.driver[net]).truthTable;
  return (simulator) => {
    const output = nodeOf(settledLiteral(simulator.block, circuit.nets.node[net]));
    const literals = table ? inputLiterals(circuit, simulator.block, instance, output) : [];
    return (lane, value) => {
      const row = rowIn(simulator, literals, lane);
      const hasOnePath =
        row === NONE ||
        literals.length === 0 ||
        literals.some((_, bit) => table?.[row ^ (1 << bit)] !== value);
      return byValue[value] * (hasOnePath ? 1 : 2);
    };
  };
}

/** A divider of the two drivers and the short, which each pin reads by its own threshold. It has no feedback. */
export function resistiveShort({ circuit, tests }: Subject, nets: Bridge['nets'], random: Random): Bridge {
  const resistance = LEAST_RESISTANCE * (MOST_RESISTANCE / LEAST_RESISTANCE) ** random.fraction();
  const drivers = nets.map((net) => conductanceOf(circuit, net, random));
  const readers = nets.map((net) =>
    siteIndexOf(circuit)
      .branchesOf(net)
      .map((site) => ({
        site,
        threshold: LOWEST_THRESHOLD + (HIGHEST_THRESHOLD - LOWEST_THRESHOLD) * random.fraction(),
        wrong: tests.map((): number[] => []),
      })),
  );
  for (const simulator of tests.flatMap(({ simulators }) => simulators)) {
    const conductances = drivers.map((driver) => driver(simulator));
    for (const [lane, pattern] of simulator.block.pattern.entries()) {
      const values = nets.map((net) => levelsOf(circuit, net)({ simulator, lane }));
      if (values[0] === values[1] || values.includes(X)) continue;
      const own = values.map((value, side) => 1 / conductances[side](lane, value));
      for (const [side, value] of values.entries()) {
        const drop = own[side] / (own[0] + resistance + own[1]);
        const voltage = value === 1 ? 1 - drop : drop;
        for (const { threshold, wrong } of readers[side]) {
          if (Number(voltage > threshold) !== value) wrong[simulator.test].push(pattern);
        }
      }
    }
  }
  const misreads = readers.flat().map(({ site, wrong }) => ({ site, wrong }));
  return { kind: 'bridge', nets, rule: 'resistive', misreads };
}
