/** A cell with its transistors, where it stands in the circuit: who drives its inputs, and who reads its nets. */
import { NONE } from '../../../design/circuit.ts';
import { cellOf, driverOf, pinsOf } from '../../../design/lookup.ts';
import { inverterStrength } from '../../../design/transistors/process.ts';
import type { SolvedCell } from '../../../design/transistors/solvedCell.ts';
import type { Volts } from '../../../design/transistors/solver.ts';
import { siteIndexOf } from '../../../diagnosis/evidence/siteIndex.ts';
import { groupBy } from '../../../formats/grouping.ts';
import type { CellDefect, Site, Upset } from '../../../simulation/defect.ts';
import type { Subject } from '../../../simulation/subject.ts';
import {
  type Behaviours,
  chargesOf,
  gateBehaviours,
  type Reading,
  strengthStep,
  type Variant,
} from './behaviours.ts';
import { FlipFlopBehaviours, flipFlopBehaviours } from './flipFlops.ts';

/** A net that the defect can make wrong. */
export interface Signal {
  readonly net: number;
  /** What is inverted when every reader is wrong; none when nothing else reads the net. */
  readonly whole: readonly Site[];
  readonly branches: readonly Site[];
}

/** How hard an input is driven, in these rows of its driver; without them, always. */
interface Drive {
  readonly rows?: readonly number[];
  strength(variant: Variant): number;
}

/** A row, with the drive of each input that a short touches. */
export interface Situation {
  readonly row: number;
  readonly drives: readonly Drive[];
}

/** Of an input of the design, or a cell without transistors: from the smallest buffer to a tester's channel. */
const OUTSIDE_SIZES = [1, 4, 64];
const outsideDrive = (level: number): Drive => ({
  strength: ({ process, outside = OUTSIDE_SIZES[1] }) => outside * inverterStrength(level, process),
});

export class PlacedCell {
  /** A gate's first output that is used, or a flip-flop's data net. */
  readonly net: number;
  readonly inputNets: readonly number[];

  private constructor(
    private readonly subject: Subject,
    readonly instance: number,
    readonly cell: SolvedCell,
    readonly behaviours: Behaviours,
    /** In the order of a reading's chances. A flip-flop's one output is what it takes from its data pin. */
    readonly outputs: readonly Signal[],
  ) {
    const { circuit } = subject;
    this.net = outputs.find(({ net }) => net !== NONE)?.net ?? NONE;
    this.inputNets = pinsOf(circuit, instance, 'input').map((pin) => circuit.pins.net[pin]);
  }

  /** Undefined for a cell without transistors, or with a pin left open that it needs. */
  static of(subject: Subject, test: number, instance: number): PlacedCell | undefined {
    const { circuit } = subject;
    const cell = subject.transistors?.cellOfInstance(instance);
    const inputs = cell ? pinsOf(circuit, instance, 'input') : [];
    if (!cell || inputs.some((pin) => circuit.pins.net[pin] === NONE)) return undefined;
    if (cell.flipFlop) {
      const behaviours = flipFlopBehaviours(circuit, subject.tests[test].model, instance, cell);
      if (!behaviours) return undefined;
      const pin = inputs[behaviours.data];
      const net = circuit.pins.net[pin];
      return new PlacedCell(subject, instance, cell, behaviours, [
        { net, whole: [{ net, pin }], branches: [] },
      ]);
    }
    const outputs = pinsOf(circuit, instance, 'output').map((pin): Signal => {
      const net = circuit.pins.net[pin];
      return net === NONE
        ? { net, whole: [], branches: [] }
        : { net, whole: [{ net }], branches: siteIndexOf(circuit).branchesOf(net) };
    });
    const placed = new PlacedCell(subject, instance, cell, gateBehaviours(cell), outputs);
    return placed.net === NONE ? undefined : placed;
  }

  /** In the order of the chances in the reading of a short to these inputs. */
  signals(inputs: readonly number[]): Signal[] {
    const { circuit } = this.subject;
    const sites = siteIndexOf(circuit);
    const others = inputs.map((input): Signal => {
      const net = this.inputNets[input];
      const all = sites.fanOut(net) < 2 ? [] : sites.branchesOf(net);
      const branches = all.filter(
        ({ pin }) => pin === undefined || circuit.pins.instance[pin] !== this.instance,
      );
      return { net, whole: branches, branches };
    });
    return [...this.outputs, ...others];
  }

  /** A family's variants, each with every size of a driver that is not known. */
  variantsOf(family: readonly Variant[]): readonly Variant[] {
    const { circuit, transistors } = this.subject;
    if (
      family[0].inputs.every((input) => transistors?.cellOfInstance(driverOf(circuit, this.inputNets[input])))
    )
      return family;
    return family.flatMap((variant) =>
      OUTSIDE_SIZES.map((outside) => ({ ...variant, outside, share: variant.share / OUTSIDE_SIZES.length })),
    );
  }

  situations(inputs: readonly number[]): Situation[] {
    const drives = inputs.map((input) => [0, 1].map((level) => this.drivesOf(input, level)));
    return this.behaviours.rows.flatMap((row) =>
      inputs.reduce<Situation[]>(
        (situations, input, index) =>
          situations.flatMap((earlier) =>
            drives[index][(row >> input) & 1].map((drive) => ({ row, drives: [...earlier.drives, drive] })),
          ),
        [{ row, drives: [] }],
      ),
    );
  }

  read(variant: Variant, { row, drives }: Situation): Reading | undefined {
    return this.behaviours.read(
      variant,
      row,
      drives.map((drive) => drive.strength(variant)),
    );
  }

  upsetIn({ inputs }: Variant, { row, drives }: Situation, sites: readonly Site[]): Upset {
    const drivers = drives.flatMap(({ rows }, index) => (rows ? { input: inputs[index], rows } : []));
    return drivers.length > 0 ? { row, sites, drivers } : { row, sites };
  }

  defectOf({ flaw, process }: Variant, upsets: readonly Upset[], charges?: readonly number[]): CellDefect {
    const { instance, net } = this;
    const acting = upsets.filter(({ sites }) => sites.length > 0).sort((a, b) => a.row - b.row);
    return {
      kind: 'cell',
      instance,
      net,
      rows: [],
      upsets: acting,
      ...(charges && { charges }),
      flaw,
      process,
    };
  }

  /** With each voltage read the likelier way. */
  likeliestDefect(variant: Variant): CellDefect {
    const signals = this.signals(variant.inputs);
    let charges: number[] | undefined;
    const upsets = this.situations(variant.inputs).map((situation): Upset => {
      const { chances = [], stale } = this.read(variant, situation) ?? {};
      if (!stale)
        return this.upsetIn(
          variant,
          situation,
          signals.flatMap(({ whole }, index) => (chances[index] > 0.5 ? whole : [])),
        );
      charges ??= chargesOf(this.cell, variant, stale.node);
      return {
        row: situation.row,
        sites: stale.outputs.flatMap((output) => signals[output].whole),
        holding: stale.holding,
      };
    });
    return this.defectOf(variant, upsets, charges);
  }

  /** For a drawing: the good cell's, or a variant's. A flip-flop's are those after its clock. */
  voltsIn(row: number, variant?: Variant, isStale = false): Volts {
    const { cell, behaviours } = this;
    if (behaviours instanceof FlipFlopBehaviours) return behaviours.voltsAfter(row, variant?.flaw);
    if (!variant) return cell.goodVolts(row);
    const drives = this.situations(variant.inputs).find((situation) => situation.row === row)?.drives ?? [];
    const strengths = drives.map((drive) => drive.strength(variant));
    const response = cell.respond(variant.flaw, variant.process, row, strengths);
    return (isStale ? response?.floating?.stale : undefined) ?? response?.volts ?? cell.goodVolts(row);
  }

  private drivesOf(input: number, level: number): Drive[] {
    const { circuit, transistors } = this.subject;
    const net = this.inputNets[input];
    const instance = driverOf(circuit, net);
    const driver = transistors?.cellOfInstance(instance);
    if (!driver) return [outsideDrive(level)];
    const output = pinsOf(circuit, instance, 'output').indexOf(circuit.nets.driver[net]);
    if (driver.flipFlop)
      return [{ strength: ({ process }) => driver.strengthOfStored(output, level, process) }];
    const { truthTable = [] } = cellOf(circuit, instance).pins.filter(
      ({ direction }) => direction !== 'input',
    )[output];
    const rows = [...truthTable.keys()].filter((row) => truthTable[row] === level);
    const alike = [...groupBy(rows, (row) => strengthStep(driver.strengthOf(output, row))).values()];
    return alike.map((own) => ({
      rows: alike.length > 1 ? own : undefined,
      strength: ({ process }) => driver.strengthOf(output, own[0], process),
    }));
  }
}
