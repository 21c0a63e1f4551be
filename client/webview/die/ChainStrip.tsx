/** A broken scan chain: all of it in miniature, and beneath that the cells round the cursor. Data flows left to right. */
import type { JSX } from 'preact';
import type { ChainCell } from '../../../server/src/protocol/pages.ts';
import type { ChainLikelihood } from '../../../server/src/protocol/report.ts';
import { shorten } from '../../../server/src/views/drawing/geometry.ts';
import { percent, plural } from '../../../server/src/views/drawing/wording.ts';
import { arrowActions, clamp, handleKey, SourceLink, useSize, WholeName } from '../controls.tsx';
import { copy, reveal, useSaved } from '../host.ts';

interface Props {
  readonly tabBar: JSX.Element;
  readonly likelihood: ChainLikelihood;
  readonly cells: readonly ChainCell[];
}

const CELL_WIDTH = 46;
const OVERVIEW_HEIGHT = 36;
/** Below this a cell is drawn as cleared. */
const NEGLIGIBLE = 0.005;

export function ChainStrip({ tabBar, likelihood: { chain, byCell }, cells }: Props): JSX.Element {
  const [strip, { width }] = useSize();
  const chanceOf = (cell: number): number => byCell[cell] ?? 0;
  const peak = byCell.reduce((most, chance) => Math.max(most, chance), Number.MIN_VALUE);
  const likeliest = Math.max(0, byCell.indexOf(peak));
  const last = cells.length - 1;
  const [view, setView] = useSaved(`chain ${chain}`, { cursor: likeliest, centre: likeliest });
  const cursor = clamp(view.cursor, 0, last);
  const count = clamp(Math.floor(width / CELL_WIDTH), 1, cells.length);
  const lowest = clamp(view.centre - (count >> 1), 0, cells.length - count);
  const shown = Array.from({ length: count }, (_, offset) => lowest + count - 1 - offset);

  const goTo = (wanted: number): void => {
    const cell = clamp(wanted, 0, last);
    setView({ cursor: cell, centre: shown.includes(cell) ? view.centre : cell });
  };
  const open = (cell: number): void => {
    goTo(cell);
    reveal(cells[cell]);
  };
  const keys = {
    ...arrowActions((dx) => goTo(cursor - dx)),
    Home: () => goTo(last),
    End: () => goTo(0),
    Enter: () => open(cursor),
    c: () => copy(cells[cursor].instance),
  };
  const pixels = width / cells.length;
  const bars = [...cells.keys()]
    .filter((cell) => chanceOf(cell) > 0)
    .map((cell) => {
      const height = (OVERVIEW_HEIGHT - 4) * (chanceOf(cell) / peak);
      return `M${(last - cell) * pixels} ${OVERVIEW_HEIGHT}v${-height}h${Math.max(2, pixels)}v${height}Z`;
    });

  return (
    <section class="panel chain" aria-label="Scan chain">
      <div class="toolbar">
        {tabBar}
        <code>{chain}</code>
        <span class="muted">
          {plural(cells.length, 'cell')}; each bar is the chance that the defect is there
        </span>
      </div>
      <div class="ends muted">
        <span>scan-in → cell {last}</span>
        <span>cell 0 → scan-out</span>
      </div>
      <div
        class="strip"
        ref={strip}
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: an application region takes the keyboard
        tabIndex={0}
        aria-label="Chain. Arrows move, and Enter opens the flip-flop."
        onKeyDown={(event) => handleKey(event, keys)}
      >
        <svg
          class="overview"
          width={width}
          height={OVERVIEW_HEIGHT}
          aria-hidden="true"
          onClick={(event) => goTo(last - Math.floor(event.offsetX / pixels))}
        >
          <rect
            class="window"
            x={(last - shown[0]) * pixels}
            y={1}
            width={Math.max(4, count * pixels)}
            height={OVERVIEW_HEIGHT - 2}
            rx={2}
          />
          <path d={bars.join('')} />
        </svg>
        <div class="cells">
          {shown.map((cell) => (
            <button
              type="button"
              key={cell}
              tabIndex={-1}
              data-cell={cell}
              data-path={cells[cell].instance}
              class={chanceOf(cell) < NEGLIGIBLE ? 'cell' : 'cell suspected'}
              aria-pressed={cell === cursor}
              title={cells[cell].instance}
              onClick={() => open(cell)}
            >
              <span class="column">
                {chanceOf(cell) >= NEGLIGIBLE && percent(chanceOf(cell))}
                <span class="bar" style={{ height: `${(75 * chanceOf(cell)) / peak}%` }} />
              </span>
              <span class="flop">
                <span>{cell}</span>
              </span>
              <span class="name">{shorten(cells[cell].instance, 18)}</span>
            </button>
          ))}
        </div>
      </div>
      <p class="status" role="status">
        <WholeName name={cells[cursor].instance} />, cell {cursor}: {percent(chanceOf(cursor))}{' '}
        <SourceLink at={cells[cursor]} />
      </p>
    </section>
  );
}
