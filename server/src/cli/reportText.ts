/** A die's report as text for a terminal. */
import { plural } from '../formats/problems.ts';
import { type Candidate, type DieReport, isOnlyInside, type ReportedSite } from '../protocol/report.ts';
import { spanText } from '../views/drawing/fedCells.ts';
import { insideText } from '../views/drawing/inside.ts';
import { APPROXIMATE, behaviourText, suspectText } from '../views/drawing/suspectWording.ts';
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
const HEADER = ['#', 'site', 'behaviour', 'chance', 'kind', 'bits*', 'fit', 'source'];
const KEY = '  * failing bits explained / failing bits left over / passing bits predicted to fail\n';
const CELLS_SHOWN = 3;
const INSIDE_SHOWN = 4;
const LONG_SHOTS_SHOWN = 2;

function insideLines({ inside = [] }: ReportedSite): string[] {
  const more = inside.length - INSIDE_SHOWN;
  const lines = inside.slice(0, more > 1 ? INSIDE_SHOWN : undefined).map(insideText);
  return [...lines, ...(more > 1 ? [`and ${more} more places`] : [])].map((line) => `  ${line}`);
}

function affectedLines({ affects = [] }: Candidate): string[] {
  const more = affects.length - SITES_SHOWN;
  const lines = affects.slice(0, more > 1 ? SITES_SHOWN : undefined).map(({ chain, cells, ends }) => {
    const span = spanText({ count: cells.length, lowest: cells[0], highest: cells[cells.length - 1] });
    return `${chain}: ${span}${ends ? ` (${ends.join(' to ')})` : ''}`;
  });
  return [...lines, ...(more > 1 ? [`and ${more} more chains`] : [])].map((line) => `      ${line}`);
}

function candidateRows(candidate: Candidate, rank: number): string[][] {
  const { kind, probability, explained, unexplained, mispredicted, match } = candidate;
  const sites = candidate.sites.filter((site) => !isOnlyInside(site));
  const cells = candidate.sites.filter(isOnlyInside);
  const shown =
    sites.length > SITES_SHOWN
      ? [...sites.slice(0, SITES_SHOWN - 2), undefined, sites[sites.length - 1]]
      : sites;
  const figures = [
    percent(probability),
    kind,
    `${explained}/${unexplained}/${mispredicted}`,
    match === 'exact' ? 'exact' : 'approximate',
  ];
  if (sites.length === 0) return [[`${rank}`, NO_SITE, '', ...figures]];
  const rows = [...shown, ...cells.slice(0, CELLS_SHOWN)].flatMap((site, index) => {
    if (!site) return [['', `and ${sites.length - SITES_SHOWN + 1} more, up to`]];
    const source = site.file === undefined ? '' : formatLocation({ file: site.file, line: site.line ?? 1 });
    const own = index === 0 ? figures : figures.map(() => '');
    return [
      [index === 0 ? `${rank}` : '', siteName(site), behaviourText(site), ...own, source],
      ...insideLines(site).map((line) => ['', line]),
    ];
  });
  return cells.length > CELLS_SHOWN
    ? [...rows, ['', `and ${plural(cells.length - CELLS_SHOWN, 'more cell')}`]]
    : rows;
}

function longShotLines(longShots: readonly Candidate[]): string[] {
  if (longShots.length === 0) return [];
  const shown = longShots.slice(0, LONG_SHOTS_SHOWN).map((candidate) => suspectText(candidate));
  const more = longShots.length > shown.length ? [`and ${longShots.length - shown.length} more`] : [];
  return [`    Long shots that fit as well: ${[...shown, ...more].join('; ')}`];
}

export function reportText(report: DieReport): string {
  const identity = identityText(report.die);
  const title = shortPath(report.log) + (identity ? ` (${identity})` : '');
  if (report.verdict === 'passed' || report.verdict === 'not-diagnosed')
    return `${title}: ${verdictText(report)}\n`;
  const defects = report.defects.map(({ candidates, longShots = [] }, index) => {
    const [best] = candidates;
    const rows = candidates.flatMap((candidate, rank) => candidateRows(candidate, rank + 1));
    return [
      `  Defect ${index + 1}: ${suspectText(best)}`,
      `    ${best.reason}`,
      ...affectedLines(best),
      ...(best.match === 'stand-in' ? [`    ${APPROXIMATE}`] : []),
      formatTable([HEADER, ...rows], '    '),
      ...longShotLines(longShots),
      '',
    ].join('\n');
  });
  const key = defects.length > 0 ? [KEY] : [];
  return [`${title}: ${failuresText(report)}, ${verdictText(report)}\n`, ...defects, ...key].join('\n');
}
