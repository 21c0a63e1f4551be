/** How each short and open of a flip-flop spoils its capture, or its shifting. Solved as needed, and kept for each type. */
import type { Circuit } from '../../../design/circuit.ts';
import { pinsOf } from '../../../design/lookup.ts';
import { applyRows, cycleOf, type FlipFlopFunction } from '../../../design/transistors/flipFlop.ts';
import { type Flaw, type Place, shortedInputs } from '../../../design/transistors/places.ts';
import { switchingPoint, TYPICAL } from '../../../design/transistors/process.ts';
import type { SolvedCell } from '../../../design/transistors/solvedCell.ts';
import type { Volts } from '../../../design/transistors/solver.ts';
import type { TestModel } from '../../../patterns/model.ts';
import {
  allVariants,
  type Behaviours,
  chanceOfMisreading,
  type Reading,
  type Variant,
  variantOf,
} from './behaviours.ts';

/** A flip-flop has hundreds of places, so each gets fewer strengths than a gate's, in one process. */
function flawsAt(place: Place): Flaw[] {
  if (place.type === 'short') return [100, 3000].map((ohms) => ({ place, ohms }));
  return place.terminal === 'gate' ? [0, 1].map((trapped) => ({ place, trapped })) : [{ place }];
}

/** The strengths that its inputs are taken to be driven with. Clocks and enables have strong buffers. */
const DRIVER = { data: 1, shared: 4 };

/** Its rows have a bit for each pin that the next state depends on, and last of all the stored bit. */
export class FlipFlopBehaviours implements Behaviours {
  /** Those that capture the data pin. */
  readonly rows: readonly number[];
  readonly families: readonly (readonly Variant[])[];
  private readonly shiftRows: readonly number[];
  /** The levels of the clock and the resets. */
  private readonly rest: number;
  private readonly storedBit: number;

  constructor(
    private readonly cell: SolvedCell,
    private readonly flipFlop: FlipFlopFunction,
    /** Which input is the data pin. */
    readonly data: number,
    isScanned: boolean,
  ) {
    this.rest = flipFlop.rows.reduce((common, row) => common & row);
    this.storedBit = cell.rows;
    const all = flipFlop.rows.flatMap((row) => [0, cell.rows].map((stored) => (row ^ this.rest) | stored));
    const captures = (row: number): boolean => this.next(row) !== this.next(row ^ (1 << data));
    this.rows = all.filter(captures);
    this.shiftRows = isScanned ? all.filter((row) => !captures(row)) : [];
    const variants = allVariants(cell, (place) =>
      flawsAt(place).map((flaw, _, { length }) => variantOf(cell, flaw, TYPICAL, 1 / length)),
    );
    this.families = [variants];
  }

  read(variant: Variant, row: number): Reading | undefined {
    if (!variant.readings.has(row)) {
      const chance = this.chanceOfError(variant.flaw, row);
      variant.readings.set(row, chance > 0 ? { chances: [chance] } : undefined);
    }
    return variant.readings.get(row);
  }

  /** Whether the chain still shifts. */
  isViable(variant: Variant): boolean {
    return this.shiftRows.every((row) => !this.isWrong(variant, row));
  }

  /** Whether shifting always leaves it at `state`. `inCapture` asks that capturing does too, or else that it works. */
  isStuck(variant: Variant, state: number, inCapture: boolean): boolean {
    const leaves = (row: number): boolean => (this.next(row) ^ Number(this.isWrong(variant, row))) !== state;
    // Once there it stays, so it does not matter whether it could have kept the other state.
    const staysIn = (rows: readonly number[]): boolean =>
      !rows.some((row) => this.storedIn(row) === state && this.next(row) !== state && leaves(row));
    if (this.shiftRows.length === 0 || !staysIn(this.shiftRows)) return false;
    if (this.shiftRows.some((row) => this.next(row) === state && leaves(row))) return false;
    return inCapture ? staysIn(this.rows) : this.rows.every((row) => !this.isWrong(variant, row));
  }

  private isWrong(variant: Variant, row: number): boolean {
    return (this.read(variant, row)?.chances[0] ?? 0) > 0.5;
  }

  private storedIn(row: number): number {
    return Number(row >= this.storedBit);
  }

  private pinsIn(row: number): number {
    return (row % this.storedBit) | this.rest;
  }

  private next(row: number): number {
    return this.flipFlop.next(this.pinsIn(row), this.storedIn(row));
  }

  /** After one clock. A capture follows a shift, whose values a floating node still holds. */
  voltsAfter(row: number, flaw?: Flaw): Volts {
    const { cell, flipFlop } = this;
    const isOnePinAway = (other: number): boolean => Number.isInteger(Math.log2(other ^ row));
    const shift = this.rows.includes(row) ? this.shiftRows.filter(isOnePinAway).slice(0, 1) : [];
    const strengths = shortedInputs(cell.network, flaw?.place).map((input) =>
      input === this.data ? DRIVER.data : DRIVER.shared,
    );
    return applyRows(
      flaw ? cell.solverAt(flaw.place) : cell.solver,
      [...this.holding(this.storedIn(row))],
      [...shift.map((own) => this.pinsIn(own)), ...cycleOf(flipFlop, this.pinsIn(row))],
      (pins) => (flaw ? cell.conditionsOf(flaw, TYPICAL, pins, strengths) : { process: TYPICAL }),
    );
  }

  /** The library would have been found to disagree, if either state could not be loaded. */
  private holding(state: number): Volts {
    return this.cell.holding(state) as Volts;
  }

  /** At the first output. */
  private chanceOfError(flaw: Flaw, row: number): number {
    const [output] = this.cell.network.outputs;
    const good = Math.round(this.holding(this.next(row) & 1)[output]);
    return chanceOfMisreading(this.voltsAfter(row, flaw)[output], good, switchingPoint(TYPICAL));
  }
}

const known = new WeakMap<SolvedCell, Map<string, FlipFlopBehaviours>>();

/** Undefined when every pin that the next state depends on is used for shifting. */
export function flipFlopBehaviours(
  circuit: Circuit,
  { shiftPins }: TestModel,
  instance: number,
  cell: SolvedCell,
): FlipFlopBehaviours | undefined {
  const { flipFlop } = cell;
  if (!flipFlop) return undefined;
  const pins = pinsOf(circuit, instance, 'input');
  const decides = (bit: number): boolean =>
    flipFlop.rows.some((row) => flipFlop.next(row, 0) !== flipFlop.next(row ^ (1 << bit), 0));
  const data = pins.findIndex((pin, bit) => decides(bit) && !shiftPins[pin]);
  if (data < 0) return undefined;
  const isScanned = pins.some((pin, bit) => decides(bit) && shiftPins[pin]);
  const byUse = known.get(cell) ?? new Map<string, FlipFlopBehaviours>();
  known.set(cell, byUse);
  const key = `${data} ${isScanned}`;
  if (!byUse.has(key)) byUse.set(key, new FlipFlopBehaviours(cell, flipFlop, data, isScanned));
  return byUse.get(key);
}
