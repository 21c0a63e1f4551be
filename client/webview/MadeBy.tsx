import type { JSX } from 'preact';
import type { Provenance } from '../../server/src/protocol/report.ts';
import { maskingText, provenanceText } from '../../server/src/views/drawing/wording.ts';

/** The product and design, with the fingerprints as a tooltip. */
export function MadeBy({ madeBy }: { readonly madeBy?: Provenance }): JSX.Element | null {
  if (!madeBy) return null;
  return (
    <span class="muted" title={provenanceText(madeBy)}>
      {`${madeBy.design.top} · Faultline ${madeBy.version}`}
      {madeBy.maskedValues && ` · ${maskingText(madeBy.maskedValues)}`}
    </span>
  );
}
