/** The voting model of a bridge: where two nets disagree, the stronger driver sets both. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import type { BlockSimulator } from './blockSimulator.ts';
import { inputLiterals, rowIn } from './cellInputs.ts';

export interface DriveStrength {
  readonly up: number;
  readonly down: number;
  /** By input combination, first pin first. */
  readonly rows?: Readonly<Record<string, number>>;
}

/** By cell type. */
export type DriveStrengths = Readonly<Record<string, DriveStrength>>;

/** Strengths closer than this ratio leave the net near the threshold, where process decides. */
const TOO_CLOSE_TO_CALL = 1.05;

/** Which value wins when a pull-up and a pull-down of these strengths fight; undefined when neither clearly does. */
export function vote(up: number, down: number): 0 | 1 | undefined {
  if (up > down * TOO_CLOSE_TO_CALL) return 1;
  return down > up * TOO_CLOSE_TO_CALL ? 0 : undefined;
}

/** How hard one copy of a net is driven to a value in a lane. The tester is stronger than any cell; an unlisted cell has 1. */
export function strengthOf(
  circuit: Circuit,
  strengths: DriveStrengths,
  simulator: BlockSimulator,
  { net, copy }: { readonly net: number; readonly copy: number },
): (lane: number, value: 0 | 1) => number {
  const driver = circuit.nets.driver[net];
  if (driver === NONE) return () => Number.POSITIVE_INFINITY;
  const instance = circuit.pins.instance[driver];
  const { name, kind } = circuit.cells[circuit.instances.cell[instance]];
  if (!Object.hasOwn(strengths, name)) return () => 1;
  const { up, down, rows = {} } = strengths[name];
  const literals = kind === 'combinational' ? inputLiterals(circuit, simulator.block, instance, copy) : [];
  const byRow = new Map(
    Object.entries(rows).map(([bits, strength]) => [
      Number.parseInt([...bits].reverse().join(''), 2),
      strength,
    ]),
  );
  return (lane, value) => byRow.get(rowIn(simulator, literals, lane)) ?? (value === 1 ? up : down);
}
