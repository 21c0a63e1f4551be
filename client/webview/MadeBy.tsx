import type { JSX } from 'preact';
import type { Provenance } from '../../server/src/protocol/report.ts';
import { fileName, maskingText, provenanceText } from '../../server/src/views/drawing/wording.ts';
import { reportDate } from './host.ts';

/** A report is read far from its project, so it says what it is of. The fingerprints are its tooltip. */
export function MadeBy({ madeBy }: { readonly madeBy?: Provenance }): JSX.Element | null {
  const masking = madeBy?.maskedValues && maskingText(madeBy.maskedValues);
  if (!reportDate) return masking ? <span class="muted">{masking}</span> : null;
  const facts = [
    madeBy && `Design ${madeBy.design.top}`,
    madeBy && `patterns ${madeBy.patterns.map(({ file }) => fileName(file)).join(', ')}`,
    madeBy && `Faultline ${madeBy.version}`,
    `written on ${reportDate}`,
    masking,
  ];
  return (
    <span class="made-by muted" title={madeBy && provenanceText(madeBy)}>
      {facts.filter(Boolean).join(' · ')}
    </span>
  );
}
