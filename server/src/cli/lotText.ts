/** A lot's findings, for the terminal. */
import { plural } from '../formats/problems.ts';
import type { HitRate } from '../protocol/lab.ts';
import type { LotCause, LotDie, LotReport } from '../protocol/lot.ts';
import {
  capitalised,
  HIT_RATE_HEADER,
  hitRateRow,
  lotVerdictText,
  provenanceText,
} from '../views/drawing/wording.ts';
import { addTo } from '../volume/blame.ts';
import { CATEGORIES } from '../volume/causes.ts';
import { labDiesOf } from '../workspace/volume/merge.ts';
import { formatTable, shortPath } from './terminal.ts';

const PARETO_ROWS = 5;

const inWords = (key: string): string => key.replaceAll('-', ' ');

function countsOf(keys: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const key of keys) addTo(counts, key, 1);
  const commonestFirst = [...counts].sort((a, b) => b[1] - a[1]);
  return commonestFirst.map(([key, count]) => `${count.toLocaleString('en-US')} ${key}`).join(', ');
}

export function lotText(lot: LotReport): string {
  const { hitRates, madeBy } = lot;
  return [findingsText(lot), hitRates && hitRateText(hitRates), madeBy && provenanceText(madeBy)]
    .filter(Boolean)
    .join('\n\n');
}

export const hitRateText = (rates: readonly HitRate[]): string =>
  `Lab results against the stated probability:\n${formatTable([HIT_RATE_HEADER, ...rates.map(hitRateRow)], '  ')}`;

function findingsText(lot: LotReport): string {
  const { dies, causes } = lot;
  const kinds = dies.flatMap(({ defects }) => defects.map(({ kind }) => kind));
  const verdicts = `${plural(dies.length, 'die')}: ${countsOf(dies.map(({ verdict }) => inWords(verdict)))}.`;
  if (kinds.length === 0) return verdicts;
  const systematic = causes
    .filter((cause) => cause.systematic)
    .filter(({ name }, rank, all) => !all.slice(0, rank).some(({ tiedWith }) => tiedWith?.includes(name)));
  const findings =
    systematic.length > 0
      ? systematic.map((cause) => causeText(cause, dies))
      : [`${capitalised(lotVerdictText(lot))}.`];
  return [
    `${verdicts}\n${plural(kinds.length, 'defect')}: ${countsOf(kinds)}.`,
    ...findings,
    paretoText(causes),
  ].join('\n\n');
}

const pText = (pValue: number): string => (pValue === 0 ? '<1e-300' : pValue.toPrecision(2));

function causeText(cause: LotCause, dies: readonly LotDie[]): string {
  const { category, name, observed, expected, pValue, tiedWith } = cause;
  const rows = labDiesOf(cause).map((index) => {
    const { log, wafer, x, y, id, defects } = dies[index];
    const place = [wafer && `wafer ${wafer}`, x === undefined ? id : `(${x}, ${y})`]
      .filter(Boolean)
      .join(' ');
    return [defects[0].site, defects[0].kind, plural(defects[0].places, 'place'), place, shortPath(log)];
  });
  const counts = `${observed.toFixed(1)} dies, where chance gives ${expected.toFixed(1)} (p ${pText(pValue)})`;
  const ties = tiedWith ? `\nIts dies also point to ${tiedWith.join(', ')}.` : '';
  return `Systematic: ${inWords(category)} ${name}, in ${counts}.${ties}\nBest dies for the lab:\n${formatTable(rows, '  ')}`;
}

function paretoText(causes: readonly LotCause[]): string {
  const rows = CATEGORIES.flatMap((wanted) =>
    causes
      .filter(({ category }) => category === wanted)
      .sort((a, b) => b.observed - a.observed)
      .slice(0, PARETO_ROWS)
      .map(({ category, name, observed, expected, pValue, systematic, explainedBy }) => {
        const note = systematic ? 'systematic' : explainedBy && `same dies as ${explainedBy}`;
        return [inWords(category), name, observed.toFixed(1), expected.toFixed(1), pText(pValue), note ?? ''];
      }),
  );
  return formatTable([['Commonest', '', 'dies', 'by chance', 'p', ''], ...rows]);
}
