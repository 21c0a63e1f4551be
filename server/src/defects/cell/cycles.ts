/** What a cell sees in each cycle of a block. Bit k of a row is its k-th input pin; a flip-flop's stored bit comes last. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { FALSE, literalOf, nodeOf, UNKNOWN, X } from '../../design/logic.ts';
import { cellOf, driverOf, pinsOf } from '../../design/lookup.ts';
import type { Block } from '../../patterns/model.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { inputLiterals } from '../../simulation/blocks/cellInputs.ts';
import { hasLane } from '../../simulation/blocks/lanes.ts';
import { copiesOf } from '../../simulation/blocks/sites.ts';
import type { CellDefect } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';

export interface Cycle {
  /** By bit of the row. A pin that makes no difference is FALSE. */
  readonly literals: readonly number[];
  /** Of the last capture. */
  readonly isCapture: boolean;
}

export type CellAt = Pick<CellDefect, 'instance' | 'net'>;

const literalsAt = (circuit: Circuit, block: Block, instance: number, copy: number): number[] =>
  inputLiterals(circuit, block, instance, copy).map((literal) => (literal === UNKNOWN ? FALSE : literal));

/** Earliest first. Cycles in which its inputs are the same are one. */
export function cyclesOf(circuit: Circuit, block: Block, { instance, net }: CellAt): Cycle[] {
  const state =
    cellOf(circuit, instance).kind === 'flip-flop' ? circuit.states.instance.indexOf(instance) : NONE;
  const node = state === NONE ? circuit.nets.node[net] : nodeOf(circuit.states.data[state]);
  return Array.from(copiesOf(block, node)).map((copy, index, copies) => {
    const literals = literalsAt(circuit, block, instance, copy);
    if (state !== NONE && index > 0)
      literals.push(literalOf(copies[index - 1]) ^ (circuit.states.data[state] & 1));
    else if (state !== NONE)
      literals.push(block.loadNode[state] === NONE ? UNKNOWN : literalOf(block.loadNode[state]));
    return { literals, isCapture: copy === block.captureNode[node] };
  });
}

/** The row of the gate that drives an input, in the same cycle. */
export function driverLiterals(
  circuit: Circuit,
  block: Block,
  instance: number,
  cycle: Cycle,
  input: number,
): number[] {
  const driver = driverOf(circuit, circuit.pins.net[pinsOf(circuit, instance, 'input')[input]]);
  return literalsAt(circuit, block, driver, nodeOf(cycle.literals[input]));
}

/** The row before the launch of the last capture. */
export function launchLiterals(
  circuit: Circuit,
  block: Block,
  instance: number,
  { literals }: Cycle,
): number[] {
  return pinsOf(circuit, instance, 'input').map((pin, bit) =>
    literals[bit] === FALSE ? FALSE : block.launchLiteral[circuit.nets.node[circuit.pins.net[pin]]],
  );
}

/** By lane; NONE where a bit is X. */
export function rowsIn(simulator: BlockSimulator, literals: readonly number[]): Int32Array {
  const rows = new Int32Array(simulator.block.lanes);
  literals.forEach((literal, bit) => {
    if (literal === FALSE) return;
    const { mayBeOne, mayBeZero } = simulator.rails(literal);
    for (let lane = 0; lane < rows.length; lane++) {
      if (hasLane(mayBeOne, lane)) rows[lane] |= hasLane(mayBeZero, lane) ? NONE : 1 << bit;
    }
  });
  return rows;
}

/** The rows that a cell goes through in a block. */
export class History {
  readonly cycles: readonly Cycle[];
  /** By cycle, then lane. */
  readonly rows: readonly Int32Array[];
  private launched: Int32Array | undefined;

  constructor(
    private readonly subject: Subject,
    readonly simulator: BlockSimulator,
    private readonly cell: CellAt,
  ) {
    this.cycles = cyclesOf(subject.circuit, simulator.block, cell);
    this.rows = this.cycles.map(({ literals }) => rowsIn(simulator, literals));
  }

  /**
   * By cycle, then lane: the level that a floating node has kept, given what each row leaves on it. It is X when the
   * node was last driven while shifting, or before the test. Without scan, it lasts from one pattern to the next.
   */
  held(charges: readonly number[]): Uint8Array[] {
    const { cycles, rows, simulator, subject } = this;
    const { lanes, pattern } = simulator.block;
    const hasScan = subject.tests[simulator.test].model.chains.length > 0;
    const after = (row: number, level: number): number =>
      row === NONE ? X : charges[row] === X ? level : charges[row];
    const launched = this.launchRows();
    const held = cycles.map(() => new Uint8Array(lanes));
    for (let lane = 0, level: number = X; lane < lanes; lane++) {
      if (hasScan || pattern[lane] !== pattern[lane - 1] + 1) level = X;
      for (let cycle = 0; cycle < cycles.length; cycle++) {
        if (launched && cycles[cycle].isCapture) level = after(launched[lane], level);
        held[cycle][lane] = level;
        level = after(rows[cycle][lane], level);
      }
    }
    return held;
  }

  private launchRows(): Int32Array | undefined {
    const { subject, simulator, cell } = this;
    const capture = this.cycles.find(({ isCapture }) => isCapture);
    if (!capture || simulator.block.launch === 'none') return undefined;
    this.launched ??= rowsIn(
      simulator,
      launchLiterals(subject.circuit, simulator.block, cell.instance, capture),
    );
    return this.launched;
  }
}
