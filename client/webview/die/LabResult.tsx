/** What the lab found at one candidate. Each change is saved at once. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { LAB_OUTCOMES, type LabFinding } from '../../../server/src/protocol/lab.ts';
import type { Choice } from '../../../server/src/protocol/pages.ts';
import { capitalised } from '../../../server/src/views/drawing/wording.ts';
import { send } from '../host.ts';

export function LabResult({
  choice,
  finding,
}: {
  readonly choice: Choice;
  readonly finding: LabFinding;
}): JSX.Element {
  const [note, setNote] = useState(finding.note ?? '');
  useEffect(() => setNote(finding.note ?? ''), [finding.note]);
  const record = (outcome: LabFinding['outcome']): void =>
    send({ kind: 'recordLab', ...choice, finding: { outcome, note } });
  return (
    <div class="lab-result">
      <span class="muted">Lab</span>
      {LAB_OUTCOMES.map((outcome) => (
        <button
          type="button"
          key={outcome}
          aria-pressed={outcome === finding.outcome}
          onClick={() => record(outcome === finding.outcome ? undefined : outcome)}
        >
          {capitalised(outcome)}
        </button>
      ))}
      <input
        placeholder="Note"
        aria-label="Lab note"
        value={note}
        onInput={(event) => setNote(event.currentTarget.value)}
        onChange={() => record(finding.outcome)}
      />
    </div>
  );
}
