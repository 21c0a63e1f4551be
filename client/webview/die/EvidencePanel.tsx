/** Patterns against failing cells, or the bits that separate two candidates. */
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { EvidencePattern } from '../../../server/src/protocol/pages.ts';
import { candidateName } from '../../../server/src/views/drawing/suspectWording.ts';
import { leftoverWord } from '../../../server/src/views/drawing/wording.ts';
import { useAnswer, useSaved } from '../host.ts';
import { MatrixGrid } from './MatrixGrid.tsx';
import { CELL, GlyphMark } from './MatrixPicture.tsx';
import { comparisonOf, describeGlyph, type Glyph, matrixOf } from './matrix.ts';
import type { ShownDie } from './useDie.ts';

interface Props {
  readonly tabBar: JSX.Element;
  readonly die: ShownDie;
}

const NO_RIVAL = -1;
const DEFECTS_IN_KEY = 4;

export function EvidencePanel({ tabBar, die }: Props): JSX.Element {
  const { evidence, selection, select } = die;
  const candidates = die.defect?.candidates ?? [];
  const { defect, candidate } = selection;
  const [wanted, setRival] = useSaved(`rival of ${defect}`, NO_RIVAL);
  const rival = wanted !== candidate && wanted < candidates.length ? wanted : NO_RIVAL;
  const other = useAnswer(rival === NO_RIVAL ? undefined : { kind: 'evidence', defect, candidate: rival });
  const [ours, theirs] = [evidence.answered, other.answered];
  const matrix = useMemo(() => {
    if (!ours || !theirs) return ours && matrixOf(ours.answer, leftoverWord(die.page.report));
    return comparisonOf([ours.answer, theirs.answer], [ours.request.candidate, theirs.request.candidate]);
  }, [ours, theirs]);
  const key = useMemo(() => keyOf(matrix?.glyphs ?? []), [matrix]);

  const pick = ({ test, pattern }: EvidencePattern, glyph?: Glyph): void => {
    const choice =
      glyph?.kind === 'explained' && glyph.defect !== defect
        ? { defect: glyph.defect, candidate: 0 }
        : { defect, candidate };
    select({ ...choice, test, pattern });
  };
  const refusal = evidence.refusal ?? other.refusal;
  return (
    <section class="panel evidence" aria-label="Evidence" aria-busy={evidence.isPending || other.isPending}>
      <div class="toolbar">
        {tabBar}
        <span class="grow" />
        {candidates.length > 1 && (
          <select
            aria-label="Compare with"
            value={rival}
            onChange={(event) => setRival(Number(event.currentTarget.value))}
          >
            <option value={NO_RIVAL}>
              {rival === NO_RIVAL ? `Compare #${candidate + 1} with…` : 'Stop comparing'}
            </option>
            {candidates.map(
              (each, rank) =>
                rank !== candidate && (
                  <option
                    key={rank}
                    value={rank}
                  >{`#${candidate + 1} against #${rank + 1}: ${candidateName(each)}`}</option>
                ),
            )}
          </select>
        )}
      </div>
      {refusal && <p class="empty">{refusal}</p>}
      {!refusal && theirs && matrix?.glyphs.length === 0 && (
        <p class="empty">
          No bit of this log separates #{candidate + 1} from #{rival + 1}: both predict the same failures.
          Only further patterns could tell them apart.
        </p>
      )}
      {!refusal && matrix && matrix.glyphs.length > 0 && (
        <>
          <ul class="legend" aria-label="Key">
            {key.map(({ glyph, label, bits }) => (
              <li key={label}>
                <svg width={CELL} height={CELL} aria-hidden="true">
                  <GlyphMark glyph={glyph} x={0} y={0} />
                </svg>
                {bits.toLocaleString('en-US')} {label}
              </li>
            ))}
          </ul>
          <MatrixGrid key={theirs?.request.candidate} matrix={matrix} selection={selection} onPick={pick} />
        </>
      )}
    </section>
  );
}

/** Each kind of glyph with its count. Many defects share one entry. */
function keyOf(glyphs: readonly Glyph[]): { glyph: Glyph; label: string; bits: number }[] {
  const hasMany = glyphs.some((glyph) => glyph.kind === 'explained' && glyph.defect >= DEFECTS_IN_KEY);
  const entries = new Map<string, { glyph: Glyph; label: string; bits: number }>();
  for (const glyph of glyphs) {
    const isShared = hasMany && glyph.kind === 'explained';
    const label = isShared
      ? 'explained by the defect of that number'
      : describeGlyph(glyph).replace('explained by defect', 'by defect');
    const entry = entries.get(label) ?? { glyph: isShared ? { ...glyph, defect: 0 } : glyph, label, bits: 0 };
    entry.bits++;
    entries.set(label, entry);
  }
  return [...entries.values()].sort(
    (a, b) =>
      Number(b.glyph.kind === 'explained') - Number(a.glyph.kind === 'explained') ||
      a.label.localeCompare(b.label),
  );
}
