/** A die's report as text for a terminal. */
import type { Candidate, DieReport, ReportedSite } from '../protocol/report.ts';
import { insideText } from '../views/drawing/inside.ts';
import {
  failuresText,
  identityText,
  NO_SITE,
  percent,
  siteName,
  verdictText,
} from '../views/drawing/wording.ts';
import { formatLocation, formatTable, shortPath } from './terminal.ts';

const SITES_SHOWN = 8;
const INSIDE_SHOWN = 4;

function insideLines({ inside = [] }: ReportedSite = {}): string[] {
  const more = inside.length - INSIDE_SHOWN;
  const lines = inside.slice(0, more > 1 ? INSIDE_SHOWN : undefined).map(insideText);
  return [...lines, ...(more > 1 ? [`and ${more} more places`] : [])].map((line) => `  ${line}`);
}

function candidateRows(candidate: Candidate, rank: number): string[][] {
  const { sites, kind, probability, explained, unexplained, mispredicted, match, sizeNs } = candidate;
  const shown =
    sites.length > SITES_SHOWN
      ? [...sites.slice(0, SITES_SHOWN - 2), undefined, sites[sites.length - 1]]
      : sites;
  const lead = [
    `${rank}`,
    percent(probability),
    sizeNs === undefined ? kind : `${kind} ${sizeNs} ns`,
    `${explained}/${unexplained}/${mispredicted}`,
    match,
  ];
  if (sites.length === 0) return [[...lead, NO_SITE]];
  return shown.flatMap((site, index) => {
    const source = site?.file === undefined ? '' : formatLocation({ file: site.file, line: site.line ?? 1 });
    const place = site
      ? [siteName(site), site.behaviour ?? '', source]
      : [`and ${sites.length - SITES_SHOWN + 1} more, up to`, '', ''];
    const blank = lead.map(() => '');
    return [
      [...(index === 0 ? lead : blank), ...place],
      ...insideLines(site).map((line) => [...blank, line]),
    ];
  });
}

export function reportText(report: DieReport): string {
  const identity = identityText(report.die);
  const title = shortPath(report.log) + (identity ? ` (${identity})` : '');
  if (report.verdict === 'passed' || report.verdict === 'not-diagnosed')
    return `${title}: ${verdictText(report)}\n`;
  const header = ['#', 'chance', 'kind', 'bits*', 'match', 'site', 'behaviour', 'source'];
  const defects = report.defects.map(({ candidates }, index) => {
    const rows = candidates.flatMap((candidate, rank) => candidateRows(candidate, rank + 1));
    return `  Defect ${index + 1}: ${candidates[0].reason}\n${formatTable([header, ...rows], '    ')}\n`;
  });
  const key = defects.length > 0 ? ['  * explained / unexplained / wrongly predicted\n'] : [];
  return [`${title}: ${failuresText(report)}, ${verdictText(report)}\n`, ...defects, ...key].join('\n');
}
