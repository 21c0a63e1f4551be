/** What a die looks like on the wafer map: a letter and a colour for the kind of its strongest defect. */
import type { LotDie } from '../../../server/src/protocol/lot.ts';
import type { DefectKind } from '../../../server/src/protocol/report.ts';
import { fileName, identityText } from '../../../server/src/views/drawing/wording.ts';
import { seriesColour } from '../controls.tsx';

export type Bin = DefectKind | 'unexplained' | 'not diagnosed' | 'passed';

export const BINS: Readonly<Record<Bin, { readonly letter: string; readonly colour: string }>> = {
  'stuck-at': { letter: 'S', colour: seriesColour(0) },
  bridge: { letter: 'B', colour: seriesColour(1) },
  open: { letter: 'O', colour: seriesColour(2) },
  cell: { letter: 'C', colour: seriesColour(3) },
  transition: { letter: 'T', colour: seriesColour(4) },
  'small-delay': { letter: 'D', colour: seriesColour(5) },
  hold: { letter: 'H', colour: 'var(--warning)' },
  chain: { letter: 'K', colour: 'var(--error)' },
  unknown: { letter: 'U', colour: 'var(--muted)' },
  unexplained: { letter: '?', colour: 'var(--muted)' },
  'not diagnosed': { letter: '!', colour: 'var(--ink)' },
  passed: { letter: '', colour: 'var(--hover)' },
};

export function binOf({ defects, verdict }: LotDie): Bin {
  if (defects.length > 0) return defects[0].kind;
  if (verdict === 'passed') return 'passed';
  return verdict === 'not-diagnosed' ? 'not diagnosed' : 'unexplained';
}

export const dieName = (die: LotDie): string => identityText({ ...die, lot: undefined }) || fileName(die.log);
