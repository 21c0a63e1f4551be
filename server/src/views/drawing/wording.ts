/** The words for a report's parts, so that pages, exports and the terminal agree. */
import { plural } from '../../formats/problems.ts';
import type { HitRate } from '../../protocol/lab.ts';
import type { DieCounts, LotReport } from '../../protocol/lot.ts';
import type { Location } from '../../protocol/problem.ts';
import type { DieIdentity, DieReport, Provenance, ReportedSite } from '../../protocol/report.ts';

export { plural };

/** Never 100%, which no simulation can vouch for, and never 0% for what is possible. */
export function percent(probability: number): string {
  if (probability > 0 && probability < 0.005) return '<1%';
  return `${Math.min(99.9, 100 * probability).toFixed(probability > 0.99 ? 1 : 0)}%`;
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** As YYYY-MM-DD, which Swedish writes, in the user's time zone. */
export const today = (): string => new Date().toLocaleDateString('sv');

export const fileName = (path: string): string => path.replace(/^.*[\\/]/s, '');

export const sourceName = ({ file, line }: Partial<Location>): string =>
  file === undefined ? '' : `${fileName(file)}:${line ?? 1}`;

/** Stands for the sites of a candidate that has none, such as a leak in every pattern. */
export const NO_SITE = 'not located';

export const chainName = (chain: string): string => (/^chain/i.test(chain) ? chain : `chain ${chain}`);

export function siteName({ net, pin, instance, chain, cell, cellType }: ReportedSite): string {
  if (chain !== undefined) return `${instance} (${chainName(chain)}, cell ${cell})`;
  if (instance !== undefined) return `${instance} (${cellType})`;
  return pin === undefined ? `${net}` : `${net} at ${pin}`;
}

export function identityText({ id, lot, wafer, x, y, site }: DieIdentity = {}): string {
  const parts = [
    lot && `lot ${lot}`,
    wafer && `wafer ${wafer}`,
    x !== undefined && `die (${x}, ${y})`,
    id && `part ${id}`,
    site && `site ${site}`,
  ];
  return parts.filter(Boolean).join(', ');
}

export function countsText({ read, diagnosed, passed, failed }: DieCounts): string {
  const number = (count: number): string => count.toLocaleString('en-US');
  return `${plural(read, 'die')} read: ${number(diagnosed)} diagnosed, ${number(passed)} passed, ${number(failed)} failed to be diagnosed.`;
}

const SHOWN_DIGITS = 12;

export function provenanceText({
  version,
  formatVersion,
  design,
  patterns,
  maskedValues,
}: Provenance): string {
  const files = patterns.map(({ file, sha256 }) => `${fileName(file)} (${sha256.slice(0, SHOWN_DIGITS)})`);
  return `Faultline ${version}, report format ${formatVersion}; design ${design.top} (${design.fingerprint.slice(0, SHOWN_DIGITS)}); patterns ${files.join(', ')}${maskedValues ? `; ${maskingText(maskedValues)}` : ''}`;
}

export const maskingText = (values: number): string =>
  `${plural(values, 'mismatching expected value')} masked`;

export function failuresText({ failingBits, failingPatterns, truncated }: DieReport): string {
  return `${plural(failingBits, 'failing bit')} in ${plural(failingPatterns, 'pattern')}${truncated ? ' (log truncated)' : ''}`;
}

/** What to call a failing bit that no defect accounts for. Bits are not told apart, so `stray` needs all to be. */
export const leftoverWord = ({ strayBits, unexplainedBits }: DieReport): 'stray' | 'unexplained' =>
  strayBits === unexplainedBits ? 'stray' : 'unexplained';

/** Why the defects are not the whole story. */
function reservationsOf({ defects, unexplainedBits, strayBits = 0, outOfBudget }: DieReport): string[] {
  const likeliest = defects.map(({ candidates }) => candidates[0]);
  const mispredicted = Math.max(0, ...likeliest.map((candidate) => candidate.mispredicted));
  const unexplained = unexplainedBits - strayBits;
  const isClean = unexplainedBits + mispredicted === 0;
  return [
    unexplained > 0 && defects.length > 0 && `${plural(unexplained, 'bit')} unexplained`,
    strayBits > 0 && `${plural(strayBits, 'stray bit')}, likelier noise than a defect`,
    mispredicted > 0 && `${plural(mispredicted, 'passing bit')} predicted to fail`,
    isClean && likeliest.some(({ match }) => match === 'stand-in') && 'the fit is only approximate',
    outOfBudget && 'the search stopped at its work budget',
  ].filter((text) => typeof text === 'string');
}

export function shortVerdictText({ verdict, defects }: DieReport): string {
  const words = verdict.replaceAll('-', ' ');
  return defects.length > 0 ? `${words} by ${plural(defects.length, 'defect')}` : words;
}

export const reservationsText = (report: DieReport): string => reservationsOf(report).join('; ');

export const verdictText = (report: DieReport): string =>
  [shortVerdictText(report), reservationsText(report)].filter(Boolean).join(': ');

/** A judgement: in a smaller lot, only a cause behind a large share of the dies can reach significance. */
const FEWEST_TO_JUDGE = 50;

/** Finding no cause is never proof that there is none. */
export function lotVerdictText({ dies, causes }: LotReport): string {
  const systematic = causes.filter((cause) => cause.systematic).length;
  if (systematic > 0) return plural(systematic, 'systematic cause');
  const located = dies.filter(({ defects }) => defects.length > 0).length;
  return located < FEWEST_TO_JUDGE
    ? `too few dies with a suspect (${located}) to rule out a systematic cause`
    : `no systematic cause stands out in ${plural(located, 'die')}`;
}

export const HIT_RATE_HEADER = ['Stated', 'Examined', 'Confirmed', 'Promised', 'Hit rate', '95% range'];

export function hitRateRow({ band, examined, confirmed, stated, range }: HitRate): string[] {
  const share = (value: number): string => `${Math.round(100 * value)}%`;
  return [
    band,
    `${examined}`,
    `${confirmed}`,
    percent(stated),
    share(confirmed / examined),
    range.map(share).join(' to '),
  ];
}
