/** How often the lab confirmed a candidate, against the probability that was stated for it. */
import type { HitRate, LabOutcome } from '../protocol/lab.ts';
import { sumOf } from './enrichment.ts';

interface Statement {
  readonly probability: number;
  readonly outcome?: LabOutcome;
}

const BANDS = [
  { band: '90% or more', least: 0.9 },
  { band: '50% to 90%', least: 0.5 },
  { band: 'under 50%', least: 0 },
];

const Z_95 = 1.959964;

/** Wilson's score interval, which stays sensible for the few dies that a lab gets to open. */
function rangeOf(hits: number, trials: number): [number, number] {
  const centre = hits + Z_95 ** 2 / 2;
  const spread = Z_95 * Math.sqrt((hits * (trials - hits)) / trials + Z_95 ** 2 / 4);
  const bound = (value: number): number => Number(Math.abs(value / (trials + Z_95 ** 2)).toFixed(4));
  return [bound(centre - spread), bound(centre + spread)];
}

function rateOf(band: string, examined: readonly Statement[]): HitRate {
  const confirmed = examined.filter(({ outcome }) => outcome === 'confirmed').length;
  const stated = sumOf(examined.map(({ probability }) => probability)) / examined.length;
  return {
    band,
    examined: examined.length,
    confirmed,
    stated: Number(stated.toFixed(4)),
    range: rangeOf(confirmed, examined.length),
  };
}

/** The bands that hold any, then all together. A note without an outcome does not count. */
export function hitRatesOf(statements: readonly Statement[]): HitRate[] {
  const examined = statements.filter(({ outcome }) => outcome !== undefined);
  const bandOf = ({ probability }: Statement): unknown =>
    BANDS.find(({ least }) => probability >= least)?.band;
  const groups = [
    ...BANDS.map(({ band }) => ({ band, members: examined.filter((one) => bandOf(one) === band) })),
    { band: 'all', members: examined },
  ];
  return groups.filter(({ members }) => members.length > 0).map(({ band, members }) => rateOf(band, members));
}
