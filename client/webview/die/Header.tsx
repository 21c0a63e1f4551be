import type { JSX } from 'preact';
import type { ExportFormat } from '../../../server/src/protocol/pages.ts';
import type { Verdict } from '../../../server/src/protocol/report.ts';
import {
  capitalised,
  failuresText,
  fileName,
  identityText,
  reservationsText,
  shortVerdictText,
} from '../../../server/src/views/drawing/wording.ts';
import { Icon } from '../controls.tsx';
import { isInEditor } from '../host.ts';
import { MadeBy } from '../MadeBy.tsx';
import type { ShownDie } from './useDie.ts';

const VERDICT_ICONS: Record<Verdict, string> = {
  explained: 'pass',
  passed: 'pass',
  'partly-explained': 'warning',
  'no-good-explanation': 'question',
  'not-diagnosed': 'error',
};

const EXPORTS: readonly (readonly [ExportFormat, string])[] = [
  ['html', 'The whole report, as one file for a browser'],
  ['svg', 'The cone as it is shown'],
  ['csv', 'The suspects, for a spreadsheet'],
  ['json', 'The report, for a script'],
];

export function Header({ die }: { readonly die: ShownDie }): JSX.Element {
  const { report } = die.page;
  const reservations = reservationsText(report);
  return (
    <header>
      <h1>{fileName(report.log)}</h1>
      <span class={`verdict ${report.verdict}`}>
        <Icon name={VERDICT_ICONS[report.verdict]} />
        {shortVerdictText(report)}
      </span>
      <span class="muted grow">
        {[failuresText(report), identityText(report.die)].filter(Boolean).join(' · ')}
      </span>
      <MadeBy madeBy={report.madeBy} />
      {reservations && <p class="reservations">{capitalised(reservations)}.</p>}
      {isInEditor && (
        <span class="exports">
          <span class="muted">Export</span>
          {EXPORTS.map(([format, title]) => (
            <button
              type="button"
              key={format}
              title={title}
              aria-label={`Export ${format.toUpperCase()}`}
              disabled={format === 'svg' && !die.cone.answered}
              onClick={() => die.exportAs(format)}
            >
              {format.toUpperCase()}
            </button>
          ))}
        </span>
      )}
    </header>
  );
}
