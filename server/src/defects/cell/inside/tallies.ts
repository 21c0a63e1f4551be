/** What the log says of each situation of a cell: what making some of its nets' readers wrong there would change. */
import { NONE } from '../../../design/circuit.ts';
import type { Flip } from '../../../diagnosis/evidence/flips.ts';
import type { Symptoms } from '../../../diagnosis/evidence/symptoms.ts';
import type { BlockSimulator } from '../../../simulation/blocks/blockSimulator.ts';
import { forceThroughout, pointOf } from '../../../simulation/blocks/sites.ts';
import type { Site } from '../../../simulation/defect.ts';
import { driverLiterals, History, rowsIn } from '../cycles.ts';
import type { PlacedCell, Situation } from './placedCell.ts';

/** For one set of sites. */
export interface Tally {
  readonly sites: readonly Site[];
  /** By situation. */
  readonly flips: readonly (readonly Flip[])[];
  /** By situation, over the patterns in which the cell is in one row throughout, where the flips are exact. */
  readonly gains: readonly number[];
  /** In the patterns with X on an input. */
  readonly unsure: readonly Flip[];
}

/** One cell under one set of symptoms. */
export class CellEvidence {
  /** Whether the cell has one row in each pattern. */
  readonly actsOnce: boolean;
  private readonly histories: ReadonlyMap<BlockSimulator, History>;
  private readonly driverRows = new Map<BlockSimulator, Int32Array[]>();
  private readonly joint = new Map<string, readonly Flip[]>();

  constructor(
    readonly symptoms: Symptoms,
    readonly placed: PlacedCell,
  ) {
    const { subject, simulators } = symptoms;
    this.histories = new Map(
      simulators.map((simulator) => [simulator, new History(subject, simulator, placed)]),
    );
    this.actsOnce = [...this.histories.values()].every(({ cycles }) => cycles.length < 2);
  }

  /** Gives the tally of any sites, over the situations of a short to these inputs. */
  tallier(inputs: readonly number[], situations: readonly Situation[]): (sites: readonly Site[]) => Tally {
    const firstOfRow: number[] = [];
    for (const [index, { row }] of situations.entries()) firstOfRow[row] ??= index;
    const situationOf = ({ simulator, lane }: Flip, row: number): number => {
      for (let index = firstOfRow[row]; situations[index]?.row === row; index++) {
        const isDrivenSo = situations[index].drives.every(
          ({ rows }, at) => !rows || rows.includes(this.rowsOfDriver(simulator, inputs[at])[lane]),
        );
        if (isDrivenSo) return index;
      }
      return NONE;
    };
    return (sites) => {
      const flips = situations.map((): Flip[] => []);
      const gains = situations.map(() => 0);
      const unsure: Flip[] = [];
      for (const flip of this.flips(sites)) {
        const { rows } = this.histories.get(flip.simulator) as History;
        const row = rows[rows.length - 1]?.[flip.lane] ?? NONE;
        const situation = row === NONE ? NONE : situationOf(flip, row);
        (situation === NONE ? unsure : flips[situation]).push(flip);
        const isSteady = this.actsOnce || rows.every((earlier) => earlier[flip.lane] === row);
        if (situation !== NONE && isSteady) gains[situation] += flip.gain;
      }
      return { sites, flips, gains, unsure };
    };
  }

  /** With the sites inverted together, in every cycle. */
  flips(sites: readonly Site[]): readonly Flip[] {
    const { symptoms } = this;
    if (sites.length < 2) return sites.length === 0 ? [] : symptoms.flips.inverted(sites[0]);
    const key = sites.map((site) => symptoms.sites.idOf(site)).join();
    const found =
      this.joint.get(key) ??
      symptoms.flips.probe(this.placed.net, ({ block, allLanes }) =>
        sites.flatMap((site) => forceThroughout(block, pointOf(symptoms.circuit, site), 'invert', allLanes)),
      );
    this.joint.set(key, found);
    return found;
  }

  private rowsOfDriver(simulator: BlockSimulator, input: number): Int32Array {
    if (!this.driverRows.has(simulator)) this.driverRows.set(simulator, []);
    const byInput = this.driverRows.get(simulator) as Int32Array[];
    const { cycles } = this.histories.get(simulator) as History;
    byInput[input] ??= rowsIn(
      simulator,
      driverLiterals(
        this.symptoms.circuit,
        simulator.block,
        this.placed.instance,
        cycles[cycles.length - 1],
        input,
      ),
    );
    return byInput[input];
  }
}
