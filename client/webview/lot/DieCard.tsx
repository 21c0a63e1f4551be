import type { JSX } from 'preact';
import type { LotDie } from '../../../server/src/protocol/lot.ts';
import { kindName } from '../../../server/src/views/drawing/suspectWording.ts';
import { fileName, percent, plural } from '../../../server/src/views/drawing/wording.ts';
import { DefectBadge, WholeName } from '../controls.tsx';
import { isInEditor, send } from '../host.ts';
import { dieName } from './bins.ts';
import { verdictOf } from './dieRows.ts';

/** The chosen die, with the likeliest candidate of each defect. */
export function DieCard({ die }: { readonly die?: LotDie }): JSX.Element {
  if (!die) return <p class="empty">Click a die, on the map or in the table.</p>;
  const facts = [fileName(die.log), plural(die.failingBits, 'failing bit'), verdictOf(die)];
  return (
    <div class="scroll card" role="status">
      <p>
        <strong>{dieName(die)}</strong> {die.lab && <span class={`outcome ${die.lab}`}>{die.lab}</span>}{' '}
        {isInEditor && (
          <button
            type="button"
            class="link"
            onClick={() => send({ kind: 'showCone', log: die.log, die: die.die })}
          >
            Show cone
          </button>
        )}
      </p>
      <p class="muted">{facts.join(' · ')}</p>
      {die.defects.map(({ kind, probability, site, places }, defect) => (
        <p class="finding" key={defect}>
          <DefectBadge defect={defect} />
          <span>
            <WholeName name={site} /> {kindName(kind)} · {percent(probability)}{' '}
            {places > 1 && <span class="muted">· {places} places</span>}
          </span>
        </p>
      ))}
    </div>
  );
}
