/** Arranges evidence as a sparse grid: a row for each failing cell, and a column for each pattern. */
import {
  type Evidence,
  type EvidencePattern,
  type EvidencePoint,
  UNEXPLAINED,
} from '../../../server/src/protocol/pages.ts';

/** What a failing bit is called that no defect accounts for. */
type Leftover = 'stray' | 'unexplained';

export type Glyph =
  | { readonly kind: 'explained'; readonly defect: number }
  | { readonly kind: Leftover | 'mispredicted' }
  /** One of two candidates has this bit right. `side` is 0 for the selected one. */
  | { readonly kind: 'favours'; readonly side: 0 | 1; readonly candidate: number; readonly failed: boolean };

interface Entry {
  readonly pattern: EvidencePattern;
  readonly point: EvidencePoint;
  readonly glyph: Glyph;
}

export interface Matrix {
  readonly columns: readonly EvidencePattern[];
  readonly rows: readonly EvidencePoint[];
  readonly glyphs: readonly Glyph[];
  at(row: number, column: number): Glyph | undefined;
}

const patternKey = ({ test, pattern }: EvidencePattern): string => `${test} ${pattern}`;

function entriesOf(evidence: Evidence, leftover: Leftover = 'unexplained'): Entry[] {
  return evidence.verdict.map((verdict, bit) => ({
    pattern: evidence.patterns[evidence.pattern[bit]],
    point: evidence.points[evidence.point[bit]],
    glyph:
      verdict >= 0
        ? { kind: 'explained', defect: verdict }
        : { kind: verdict === UNEXPLAINED ? leftover : 'mispredicted' },
  }));
}

export const matrixOf = (evidence: Evidence, leftover: Leftover): Matrix =>
  arrange(entriesOf(evidence, leftover));

/** Only the bits on which two candidates disagree: those that just one of them gets wrong. */
export function comparisonOf(
  sides: readonly [Evidence, Evidence],
  candidates: readonly [number, number],
): Matrix {
  const wrong = sides.map((evidence) => {
    const entries = entriesOf(evidence).filter(({ glyph }) => glyph.kind !== 'explained');
    return new Map(entries.map((entry) => [`${patternKey(entry.pattern)} ${entry.point.label}`, entry]));
  });
  const favouring = (side: 0 | 1): Entry[] =>
    [...wrong[1 - side]]
      .filter(([key]) => !wrong[side].has(key))
      .map(([, entry]) => ({
        ...entry,
        glyph: {
          kind: 'favours',
          side,
          candidate: candidates[side],
          failed: entry.glyph.kind === 'unexplained',
        },
      }));
  return arrange([...favouring(0), ...favouring(1)]);
}

/** Rows are grouped by the first defect that fails them, so that each defect forms a band. */
function arrange(entries: readonly Entry[]): Matrix {
  const patterns = new Map(entries.map(({ pattern }) => [patternKey(pattern), pattern]));
  const columns = [...patterns.values()].sort((a, b) => a.test - b.test || a.pattern - b.pattern);
  const points = new Map<string, { point: EvidencePoint; band: number }>();
  for (const { point, glyph } of entries) {
    const band = points.get(point.label)?.band ?? Number.MAX_SAFE_INTEGER;
    points.set(point.label, {
      point,
      band: glyph.kind === 'explained' ? Math.min(band, glyph.defect) : band,
    });
  }
  const { compare } = new Intl.Collator('en', { numeric: true });
  const rows = [...points.values()]
    .sort((a, b) => a.band - b.band || compare(a.point.label, b.point.label))
    .map(({ point }) => point);
  const rowOf = new Map(rows.map(({ label }, row) => [label, row]));
  const columnOf = new Map(columns.map((pattern, column) => [patternKey(pattern), column]));
  const place = (row = 0, column = 0): number => row * columns.length + column;
  const grid = new Map(
    entries.map(({ pattern, point, glyph }) => [
      place(rowOf.get(point.label), columnOf.get(patternKey(pattern))),
      glyph,
    ]),
  );
  return {
    columns,
    rows,
    glyphs: entries.map(({ glyph }) => glyph),
    at: (row, column) => grid.get(place(row, column)),
  };
}

export function describeGlyph(glyph: Glyph | undefined): string {
  switch (glyph?.kind) {
    case 'explained':
      return `explained by defect ${glyph.defect + 1}`;
    case 'unexplained':
      return 'unexplained';
    case 'stray':
      return 'stray, likely noise';
    case 'mispredicted':
      return 'passed, but predicted to fail';
    case 'favours':
      return `${glyph.failed ? 'failed' : 'passed'}, as only #${glyph.candidate + 1} predicts`;
    default:
      return 'nothing to show';
  }
}
