/** A die's report as text for a terminal. */
import { plural } from '../formats/problems.ts';
import type { Candidate, DieReport, ReportedSite } from '../protocol/report.ts';
import { formatLocation, formatTable, shortPath } from './terminal.ts';

const SITES_SHOWN = 8;

function verdictText({ verdict, defects, unexplainedBits }: DieReport): string {
  if (verdict === 'explained') return `explained by ${plural(defects.length, 'defect')}`;
  if (verdict === 'partly-explained') return `partly explained by ${plural(defects.length, 'defect')}, with ${plural(unexplainedBits, 'bit')} left over`;
  return 'no good explanation';
}

function siteName({ net, pin, instance, chain, cell, cellType }: ReportedSite): string {
  if (chain !== undefined) return `chain ${chain}, cell ${cell}: ${instance}`;
  if (instance !== undefined) return `${instance} (${cellType})`;
  return pin === undefined ? `${net}` : `${net} at ${pin}`;
}

function candidateRows(candidate: Candidate, rank: number): string[][] {
  const { sites, kind, probability, explained, unexplained, mispredicted, match, sizeNs } = candidate;
  const shown = sites.length > SITES_SHOWN ? [...sites.slice(0, SITES_SHOWN - 2), undefined, sites[sites.length - 1]] : sites;
  const lead = [`${rank}`, `${(100 * probability).toFixed(probability > 0.99 ? 1 : 0)}%`, sizeNs === undefined ? kind : `${kind} ${sizeNs} ns`, `${explained}/${unexplained}/${mispredicted}`, match];
  return shown.map((site, index) => {
    const source = site?.file === undefined ? '' : formatLocation({ file: site.file, line: site.line ?? 1 });
    const place = site ? [siteName(site), site.behaviour ?? '', source] : [`and ${sites.length - SITES_SHOWN + 1} more, up to`, '', ''];
    return [...(index === 0 ? lead : lead.map(() => '')), ...place];
  });
}

export function reportText(report: DieReport): string {
  const identity = Object.entries(report.die ?? {}).map(([key, value]) => `${key} ${value}`);
  const title = shortPath(report.log) + (identity.length > 0 ? ` (${identity.join(', ')})` : '');
  if (report.verdict === 'passed' || report.verdict === 'not-diagnosed') return `${title}: ${report.verdict.replace('-', ' ')}\n`;
  const failures = `${plural(report.failingBits, 'failing bit')} in ${plural(report.failingPatterns, 'pattern')}${report.truncated ? ' (log truncated)' : ''}`;
  const header = ['#', 'chance', 'kind', 'bits*', 'match', 'site', 'behaviour', 'source'];
  const defects = report.defects.map(({ candidates }, index) => {
    const rows = candidates.flatMap((candidate, rank) => candidateRows(candidate, rank + 1));
    return `  Defect ${index + 1}: ${candidates[0].reason}\n${formatTable([header, ...rows], '    ')}\n`;
  });
  const key = defects.length > 0 ? ['  * explained / unexplained / wrongly predicted\n'] : [];
  return [`${title}: ${failures}, ${verdictText(report)}\n`, ...defects, ...key].join('\n');
}
