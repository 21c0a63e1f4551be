import type { JSX } from 'preact';
import type { HitRate } from '../../../server/src/protocol/lab.ts';
import { hitRateRow } from '../../../server/src/views/drawing/wording.ts';

/** How often the lab confirmed a candidate, beside what its stated probability promised. */
export function HitRates({ rates }: { readonly rates?: readonly HitRate[] }): JSX.Element {
  if (!rates)
    return (
      <p class="empty">
        No lab result is recorded for these dies. Mark a suspect as confirmed or refuted on its die's page, to
        learn how well the stated probabilities hold.
      </p>
    );
  return (
    <div class="scroll hit-rates">
      <table>
        <thead>
          <tr>
            <th>Stated</th>
            <th>Promised</th>
            <th>Confirmed</th>
          </tr>
        </thead>
        <tbody>
          {rates.map(hitRateRow).map(([band, examined, confirmed, promised, rate, range]) => (
            <tr key={band}>
              <td>{band}</td>
              <td>{promised}</td>
              <td>
                <strong>{rate}</strong>, {confirmed} of {examined} <span class="source muted">({range})</span>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <p class="about muted">
        In brackets is where the true hit rate lies, with 95% confidence. Distrust a promise outside that
        range.
      </p>
    </div>
  );
}
