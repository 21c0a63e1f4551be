/** One cause: why it stands out, and which dies to send to the lab. */
import type { JSX } from 'preact';
import type { LotCause, LotDie } from '../../../server/src/protocol/lot.ts';
import { percent, plural } from '../../../server/src/views/drawing/wording.ts';
import { PathName, SourceLink, WholeName } from '../controls.tsx';
import { dieName } from './bins.ts';

const BEST_DIES = 10;

interface Props {
  readonly cause?: LotCause;
  readonly dies: readonly LotDie[];
  readonly selected: number;
  readonly onOpen: (die: number) => void;
}

function judgement({ observed, expected, pValue, systematic, explainedBy, tiedWith = [] }: LotCause): string {
  const counts = `${observed.toFixed(1)} dies, where chance gives ${expected.toFixed(1)}`;
  const significance =
    pValue < 1e-12 ? 'p < 1e-12' : `p = ${pValue < 0.001 ? pValue.toExponential(0) : pValue.toFixed(3)}`;
  if (explainedBy !== undefined)
    return `${counts}. They are largely the dies of ${explainedBy}, which ranks higher.`;
  const ties = tiedWith.length > 0 ? ` These dies cannot tell it from ${tiedWith.join(', ')}.` : '';
  return `${counts}: ${systematic ? 'systematic' : 'not significant'} (corrected ${significance}).${ties}`;
}

export function LabList({ cause, dies, selected, onOpen }: Props): JSX.Element {
  if (!cause) return <p class="empty">Choose a cause to see its best dies for the lab.</p>;
  return (
    <div class="scroll">
      <p class="about">
        <strong>
          <WholeName name={cause.name} /> ({cause.category.replace('-', ' ')}):
        </strong>{' '}
        {judgement(cause)} <SourceLink at={cause} />
      </p>
      {cause.dies.slice(0, BEST_DIES).map((index) => {
        const { site = '', kind, probability = 0, places = 0 } = dies[index].defects.at(0) ?? {};
        return (
          <button
            type="button"
            key={index}
            class="pick"
            aria-pressed={index === selected}
            onClick={() => onOpen(index)}
          >
            <span class="finding">
              <PathName name={site} /> <span class="kind">{kind}</span> {percent(probability)}
            </span>
            <span class="clip muted">
              {dieName(dies[index])} · {plural(places, 'place')} to open
            </span>
          </button>
        );
      })}
    </div>
  );
}
