/** The transistors of the cell types that a circuit uses. */
import { InputError, listed, type ProblemList, plural } from '../../formats/problems.ts';
import type { Spice } from '../../formats/spice/parser.ts';
import type { Location, Problem } from '../../protocol/problem.ts';
import { type CellType, type Circuit, NONE } from '../circuit.ts';
import { flipFlopFunctionOf } from './flipFlop.ts';
import { type Network, networkOf } from './network.ts';
import { SolvedCell } from './solvedCell.ts';

/** Each input doubles the rows to solve. */
const MOST_INPUTS = 8;

export const isSolvable = ({ kind, pins, location }: CellType): boolean =>
  location !== undefined &&
  (kind === 'flip-flop' || kind === 'combinational') &&
  pins.filter(({ direction }) => direction === 'input').length <= MOST_INPUTS;

interface Entry {
  readonly network: Network;
  /** The instance with the fewest pins left open. */
  readonly sample: number;
  solved?: { readonly cell?: SolvedCell; readonly disagreement?: string };
}

export class TransistorLibrary {
  /** By index into the circuit's cells. */
  private readonly entries = new Map<number, Entry>();
  /** Over the instances that have transistors. */
  readonly meanTransistors: number;

  /** `key` is where the project names the files. */
  constructor(
    private readonly circuit: Circuit,
    spice: Spice,
    key: Location,
    problems: ProblemList,
  ) {
    const missing: string[] = [];
    let [instances, transistors] = [0, 0];
    for (const [index, { sample, count }] of usesOf(circuit)) {
      const type = circuit.cells[index];
      if (!isSolvable(type)) continue;
      const subcircuit = spice.subcircuits.get(type.name.toLowerCase());
      if (!subcircuit) {
        missing.push(type.name);
        continue;
      }
      try {
        const network = networkOf(spice, subcircuit, type);
        this.entries.set(index, { network, sample });
        instances += count;
        transistors += count * network.transistors.length;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const message = `No place inside ${type.name} can be named: ${error.message}.`;
        problems.report('warning', error.location, message);
      }
    }
    this.meanTransistors = transistors / Math.max(1, instances);
    if (missing.length > 0) {
      const message = `"spice" has no subcircuit for ${plural(missing.length, 'cell type')} of the design, so no place inside is named for: ${listed(missing)}.`;
      problems.report('warning', key, message);
    }
  }

  /** Undefined for a type without transistors, or whose transistors do not give its function. */
  cell(type: number): SolvedCell | undefined {
    const { cell, disagreement } = this.solved(type) ?? {};
    return disagreement === undefined ? cell : undefined;
  }

  /** As read, whatever it does. */
  network(type: number): Network | undefined {
    return this.entries.get(type)?.network;
  }

  cellOfInstance(instance: number): SolvedCell | undefined {
    return instance === NONE ? undefined : this.cell(this.circuit.instances.cell[instance]);
  }

  /** Solves every type, and compares it with the library. */
  check(): Problem[] {
    const problems: Problem[] = [];
    const agreeing: Network[] = [];
    for (const [type, { network }] of this.entries) {
      const { disagreement } = this.solved(type) ?? {};
      if (disagreement === undefined) {
        agreeing.push(network);
        continue;
      }
      const message = `The transistors of ${this.circuit.cells[type].name} are not used: ${disagreement}.`;
      problems.push({ file: network.file, line: network.line, severity: 'warning', message });
    }
    if (agreeing.length === 0) return problems;
    const message = `The transistors of ${plural(agreeing.length, 'cell type')} give the library's function.`;
    return [...problems, { file: agreeing[0].file, line: 1, severity: 'info', message }];
  }

  private solved(index: number): Entry['solved'] {
    const entry = this.entries.get(index);
    if (!entry || entry.solved) return entry?.solved;
    const type = this.circuit.cells[index];
    const flipFlop = type.kind === 'flip-flop' ? flipFlopFunctionOf(this.circuit, entry.sample) : undefined;
    if (type.kind === 'flip-flop' && !flipFlop) {
      entry.solved = { disagreement: 'only a flip-flop of one bit and one clock pin can be solved' };
    } else {
      const cell = new SolvedCell(type, entry.network, flipFlop);
      entry.solved = { cell, disagreement: cell.disagreement() };
    }
    return entry.solved;
  }
}

/** By cell type: how many instances it has, and one with the fewest pins left open. */
function usesOf({ instances, pins }: Circuit): Map<number, { sample: number; open: number; count: number }> {
  const uses = new Map<number, { sample: number; open: number; count: number }>();
  for (let instance = 0; instance < instances.count; instance++) {
    const use = uses.get(instances.cell[instance]) ?? {
      sample: instance,
      open: Number.POSITIVE_INFINITY,
      count: 0,
    };
    if (use.count++ === 0) uses.set(instances.cell[instance], use);
    if (use.open === 0) continue;
    const nets = pins.net.subarray(instances.pinStart[instance], instances.pinStart[instance + 1]);
    const open = nets.filter((net) => net === NONE).length;
    if (open < use.open) Object.assign(use, { sample: instance, open });
  }
  return uses;
}
