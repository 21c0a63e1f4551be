/** The words for a report's parts, so that pages, exports and the terminal agree. */
import { plural } from '../../formats/problems.ts';
import type { DieCounts } from '../../protocol/lot.ts';
import type { Location } from '../../protocol/problem.ts';
import type { Candidate, DieIdentity, DieReport, Provenance, ReportedSite } from '../../protocol/report.ts';

export { plural };

/** Never 100%, which no simulation can vouch for. */
export const percent = (probability: number): string =>
  `${Math.min(99.9, 100 * probability).toFixed(probability > 0.99 ? 1 : 0)}%`;

export const fileName = (path: string): string => path.replace(/^.*[\\/]/s, '');

export const sourceName = ({ file, line }: Partial<Location>): string =>
  file === undefined ? '' : `${fileName(file)}:${line ?? 1}`;

/** Stands for the sites of a candidate that has none, such as a leak in every pattern. */
export const NO_SITE = 'not located';

export function siteName({ net, pin, instance, chain, cell, cellType }: ReportedSite): string {
  if (chain !== undefined) return `chain ${chain}, cell ${cell}: ${instance}`;
  if (instance !== undefined) return `${instance} (${cellType})`;
  return pin === undefined ? `${net}` : `${net} at ${pin}`;
}

export function candidateName({ kind, sites }: Candidate): string {
  if (kind === 'bridge')
    return `bridge of ${sites.map(siteName).join(' and ')}${sites.length < 2 ? ' and an unknown net' : ''}`;
  return sites.length === 0 ? kind : `${siteName(sites[0])} ${sites[0].behaviour ?? kind}`;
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

export function verdictText({ verdict, defects, unexplainedBits }: DieReport): string {
  if (verdict === 'explained') return `explained by ${plural(defects.length, 'defect')}`;
  if (verdict !== 'partly-explained') return verdict.replaceAll('-', ' ');
  return `partly explained by ${plural(defects.length, 'defect')}, with ${plural(unexplainedBits, 'bit')} left over`;
}
