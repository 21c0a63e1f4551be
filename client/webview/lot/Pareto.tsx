/** Causes by how many dies point to them, each against the number that chance would give. */
import type { JSX } from 'preact';
import type { CauseCategory, LotCause } from '../../../server/src/protocol/lot.ts';
import { Icon, PathName } from '../controls.tsx';
import { useSaved } from '../host.ts';

const CATEGORY_NAMES: Readonly<Record<CauseCategory, string>> = {
  'cell-type': 'Cell types',
  transistor: 'Transistors',
  module: 'Modules',
  net: 'Nets',
  layer: 'Metal layers',
};

const SYSTEMATIC = 'Systematic';
const ROWS = 30;

interface Props {
  readonly causes: readonly LotCause[];
  readonly selected?: LotCause;
  readonly onSelect: (cause: LotCause) => void;
}

export function Pareto({ causes, selected, onSelect }: Props): JSX.Element {
  const tabsOf = (cause: LotCause): string[] => [
    ...(cause.systematic ? [SYSTEMATIC] : []),
    CATEGORY_NAMES[cause.category],
  ];
  const used = new Set(causes.flatMap(tabsOf));
  const names = [...Object.values(CATEGORY_NAMES), SYSTEMATIC].filter((name) => used.has(name));
  const [wanted, setTab] = useSaved('category', causes.length > 0 ? CATEGORY_NAMES[causes[0].category] : '');
  const tab = names.includes(wanted) ? wanted : names[0];
  const rows = causes
    .filter((cause) => tabsOf(cause).includes(tab))
    .sort((a, b) => b.observed - a.observed)
    .filter(({ systematic }, rank) => systematic || rank < ROWS);
  const most = Math.max(...rows.flatMap(({ observed, expected }) => [observed, expected]));
  const share = (dies: number): string => `${(100 * dies) / most}%`;
  return (
    <section class="panel pareto" aria-label="Pareto">
      <div class="toolbar">
        <h2 class="grow">Causes</h2>
        <select
          aria-label="Kind of cause"
          value={tab}
          hidden={names.length === 0}
          onChange={(event) => setTab(event.currentTarget.value)}
        >
          {names.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </div>
      <ul class="legend">
        <li>
          <span class="swatch" /> dies that point to it
        </li>
        <li>
          <span class="swatch expected" /> by chance
        </li>
      </ul>
      <div class="scroll">
        {rows.length === 0 && <p class="empty">No die has a suspect, so there is nothing to count.</p>}
        {rows.map((cause) => (
          <button
            type="button"
            key={`${cause.category} ${cause.name}`}
            class={cause.systematic ? 'cause systematic' : 'cause'}
            aria-pressed={cause === selected}
            title={cause.name}
            onClick={() => onSelect(cause)}
          >
            <PathName name={cause.name} />
            <span class="bars">
              <span class="observed" style={{ width: share(cause.observed) }} />
              <span class="expected" style={{ left: share(cause.expected) }} />
            </span>
            <span class="count">{cause.observed.toFixed(1)}</span>
            <span class="tag clip">
              {cause.systematic && (
                <>
                  <Icon name="flame" /> <span class="tag-text">systematic</span>
                </>
              )}
              {!cause.systematic && cause.explainedBy && <span class="tag-text muted">same dies</span>}
            </span>
          </button>
        ))}
      </div>
    </section>
  );
}
