/** The lot's dies, a row each, to sort and filter. */
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { LotDie } from '../../../server/src/protocol/lot.ts';
import { fileName, percent } from '../../../server/src/views/drawing/wording.ts';
import { handleKey, Icon, IconButton, PathName } from '../controls.tsx';
import { useSaved } from '../host.ts';
import { binOf, dieName } from './bins.ts';
import { COLUMNS, type Order, type ShownDies, sortedDies, verdictOf } from './dieRows.ts';
import { BinBadge } from './WaferPanel.tsx';

interface Props extends ShownDies {
  readonly filter: string;
  readonly setFilter: (filter: string) => void;
  readonly causeFilter: ComponentChildren;
}

/** A lot may have tens of thousands of dies, so rows are drawn a page at a time. */
const PAGE = 200;

export function DieTable({
  dies,
  shown,
  selected,
  onOpen,
  filter,
  setFilter,
  causeFilter,
}: Props): JSX.Element {
  const [order, setOrder] = useSaved<Order>('order', { column: 'Die', direction: 1 });
  const rows = useMemo(() => sortedDies(dies, shown, order), [dies, shown, order]);
  const hasWafers = useMemo(() => new Set(dies.flatMap(({ wafer }) => wafer ?? [])).size > 1, [dies]);
  const place = rows.indexOf(selected);
  const [first, setFirst] = useState(0);
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => setFirst(0), [rows]);
  useEffect(() => {
    if (place >= 0) setFirst(place - (place % PAGE));
  }, [selected]);
  useEffect(() => {
    const row = box.current?.querySelector('[aria-selected=true]');
    if (row) row.scrollIntoView({ block: 'nearest' });
    else box.current?.scrollTo(0, 0);
  }, [selected, first]);

  const step = (by: number) => (): void => {
    if (rows[place + by] !== undefined) onOpen(rows[place + by]);
  };
  const sortBy = (column: Order['column']): void =>
    setOrder({ column, direction: column === order.column && order.direction > 0 ? -1 : 1 });
  const sorting = order.direction > 0 ? 'ascending' : 'descending';
  const end = Math.min(rows.length, first + PAGE);
  return (
    <section class="panel dies" aria-label="Dies">
      <div class="toolbar">
        <h2>Dies</h2>
        <input
          type="search"
          placeholder="Filter"
          aria-label="Filter the dies"
          title="By die, log, site, kind, verdict or lab result"
          value={filter}
          onInput={(event) => setFilter(event.currentTarget.value)}
        />
        <span class="muted" role="status">
          {rows.length < dies.length && `${rows.length} of ${dies.length}`}
        </span>
        {causeFilter}
      </div>
      <div
        class="scroll"
        ref={box}
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: an application region takes the keyboard
        tabIndex={0}
        aria-label="Table of dies. The up and down arrows move."
        onKeyDown={(event) => handleKey(event, { ArrowDown: step(1), ArrowUp: step(-1) })}
      >
        <table>
          <thead>
            <tr>
              {(Object.keys(COLUMNS) as Order['column'][]).map((column) => (
                <th
                  key={column}
                  class={column.toLowerCase()}
                  aria-sort={column === order.column ? sorting : undefined}
                >
                  <button type="button" onClick={() => sortBy(column)}>
                    {column}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(first, end).map((index) => (
              <tr key={index} aria-selected={index === selected} onClick={() => onOpen(index)}>
                <DieCells die={dies[index]} hasWafers={hasWafers} />
              </tr>
            ))}
          </tbody>
        </table>
        {rows.length === 0 && <p class="empty">No die matches.</p>}
      </div>
      {rows.length > PAGE && (
        <p class="status group">
          <IconButton
            icon="chevron-left"
            label="Earlier dies"
            onClick={first > 0 ? () => setFirst(first - PAGE) : undefined}
          />
          {first + 1} to {end} of {rows.length}
          <IconButton
            icon="chevron-right"
            label="Later dies"
            onClick={end < rows.length ? () => setFirst(end) : undefined}
          />
        </p>
      )}
    </section>
  );
}

function briefName({ wafer, x, y, id, log }: LotDie, hasWafers: boolean): string {
  const place = x === undefined ? (id ?? fileName(log).replace(/\..*/, '')) : `${x}, ${y}`;
  return hasWafers && wafer !== undefined ? `${wafer}: ${place}` : place;
}

function DieCells({ die, hasWafers }: { readonly die: LotDie; readonly hasWafers: boolean }): JSX.Element {
  const [defect, ...others] = die.defects;
  const bin = binOf(die);
  return (
    <>
      <td class="die" title={`${dieName(die)}\n${fileName(die.log)}`}>
        <span class="clip">{briefName(die, hasWafers)}</span>
      </td>
      <td class="suspect">
        <span class="finding">
          {defect ? <PathName name={defect.site} /> : <span class="clip muted">{verdictOf(die)}</span>}
          {others.length > 0 && (
            <span class="muted" title="Further defects">
              +{others.length}
            </span>
          )}
          {die.verdict === 'partly-explained' && (
            <span class="verdict" title="Partly explained">
              <Icon name="warning" />
            </span>
          )}
        </span>
      </td>
      <td title={bin}>
        <span class="finding">
          <BinBadge bin={bin} /> <span class="bin-name">{bin}</span>
        </span>
      </td>
      <td class="count">{defect && percent(defect.probability)}</td>
      <td class="count">{die.failingBits.toLocaleString('en-US')}</td>
      <td title={die.lab}>
        {die.lab && <Icon name={die.lab === 'confirmed' ? 'verified-filled' : 'circle-slash'} />}
      </td>
    </>
  );
}
