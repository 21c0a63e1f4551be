/** Fits a cell's shorts and opens to the log. Each is solved first where the log says most, and dropped once it cannot win. */
import { byChance, type Change, sumOf } from '../../../diagnosis/evidence/change.ts';
import { type Flip, helpfulGain } from '../../../diagnosis/evidence/flips.ts';
import type { CellDefect, Upset } from '../../../simulation/defect.ts';
import { type ChargeFit, fitCharges } from '../charge.ts';
import { UNSURE_ROW } from '../rows.ts';
import { chargesOf, type Variant } from './behaviours.ts';
import type { Situation } from './placedCell.ts';
import type { CellEvidence } from './tallies.ts';
import { Ways } from './ways.ts';

export interface Fit {
  readonly variant: Variant;
  readonly defect: CellDefect;
  readonly change: Change;
  /** Otherwise the change is an estimate, as the cell has several rows in a pattern. */
  readonly isExact: boolean;
  readonly acted: readonly Flip[];
  /** Of the variant, and of its free choices, given its place. */
  readonly logShare: number;
}

export const behaviourOf = ({ upsets, charges }: CellDefect): string => JSON.stringify([upsets, charges]);

/** The first output's bit, in a set of signals. */
const OUTPUT = 1;

/** For one family of variants. */
export class Fitter {
  private readonly situations: readonly Situation[];
  private readonly ways: Ways;
  /** By situation: the most that it could gain. */
  private readonly potentials: readonly number[];
  private order: readonly number[] | undefined;
  private readonly chargeFits = new Map<string, ChargeFit>();
  /** The most that any of the variants could gain. */
  readonly ceiling: number;

  /** `ceilings` bound what the readers of each of the family's signals could gain. */
  constructor(
    private readonly evidence: CellEvidence,
    { inputs, flaw }: Variant,
    ceilings: readonly number[],
  ) {
    const { placed, actsOnce, symptoms } = evidence;
    const suspected = ceilings.reduce((mask, ceiling, signal) => mask | (Number(ceiling > 0) << signal), 0);
    this.situations = placed.situations(inputs);
    const ways = new Ways(placed.signals(inputs), suspected, evidence.tallier(inputs, this.situations));
    this.ways = ways;
    // A charge differs from one pattern to the next.
    const byPattern = (situation: number): number =>
      flaw.place.type === 'open' && actsOnce
        ? ways.signals.reduce(
            (sum, _, signal) => sum + helpfulGain(ways.whole(1 << signal).flips[situation]),
            0,
          )
        : 0;
    this.potentials = this.situations.map((_, situation) =>
      Math.max(ways.potential(situation), byPattern(situation)),
    );
    const total = this.potentials.reduce(
      (sum, potential) => sum + potential,
      helpfulGain(ways.whole(OUTPUT).unsure),
    );
    const screened = Math.min(
      symptoms.cost,
      ceilings.reduce((sum, ceiling) => sum + ceiling),
    );
    this.ceiling = actsOnce ? total : Math.max(total, screened);
  }

  /** Undefined when its gain and log share cannot reach `least`. */
  fit(variant: Variant, least: number): Fit | undefined {
    const { situations, ways, potentials } = this;
    const { placed, actsOnce } = this.evidence;
    const output = ways.whole(OUTPUT);
    this.order ??= [...situations.keys()].sort(
      (a, b) => potentials[b] - potentials[a] || output.flips[b].length - output.flips[a].length,
    );
    const upsets: Upset[] = [];
    const acted: (readonly Flip[])[] = [];
    let floating: number | undefined;
    let logShare = Math.log(variant.share);
    let most = this.ceiling;
    for (const index of this.order) {
      const situation = situations[index];
      const reading = placed.read(variant, situation);
      if (reading?.stale) {
        const { node, holding, outputs } = reading.stale;
        upsets.push({
          row: situation.row,
          sites: outputs.flatMap((own) => ways.signals[own].whole),
          holding,
        });
        floating ??= node;
      } else if (reading) {
        const { tally, logChance } = ways.likeliest(index, reading.chances);
        upsets.push(placed.upsetIn(variant, situation, tally.sites));
        acted.push(tally.flips[index]);
        logShare += logChance;
        most += tally.gains[index] - potentials[index];
      } else most -= potentials[index];
      if (most + logShare < least) return undefined;
    }
    if (floating !== undefined)
      return this.withCharges(
        variant,
        placed.defectOf(variant, upsets, chargesOf(placed.cell, variant, floating)),
        logShare,
      );
    const flips = acted.flat();
    if (!flips.some(({ gain }) => gain > 0) || !placed.behaviours.isViable(variant)) return undefined;
    const change = sumOf([...flips, ...output.unsure.map((flip) => byChance(flip, UNSURE_ROW))]);
    return {
      variant,
      defect: placed.defectOf(variant, upsets),
      change,
      acted: flips,
      logShare,
      isExact: actsOnce,
    };
  }

  private withCharges(variant: Variant, plain: CellDefect, logShare: number): Fit {
    const key = behaviourOf(plain);
    const fitted = this.chargeFits.get(key) ?? fitCharges(this.evidence.symptoms, plain);
    this.chargeFits.set(key, fitted);
    const { acted, logChance } = fitted;
    const defect = { ...plain, wronglyCharged: fitted.defect.wronglyCharged };
    return { variant, defect, change: sumOf(acted), acted, logShare: logShare + logChance, isExact: true };
  }
}
