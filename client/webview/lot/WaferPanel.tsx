/** The lot's wafer maps, with their key. */
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { LotDie } from '../../../server/src/protocol/lot.ts';
import { IconButton } from '../controls.tsx';
import { usePreference, useSaved } from '../host.ts';
import { BINS, type Bin, binOf } from './bins.ts';
import type { ShownDies } from './dieRows.ts';
import { WaferMap } from './WaferMap.tsx';
import { wafersOf } from './wafers.ts';

const ALL = -1;

export function WaferPanel({ dies, shown, selected, onOpen }: ShownDies): JSX.Element {
  const wafers = useMemo(() => wafersOf(dies), [dies]);
  const picked = useMemo(() => new Set(shown), [shown]);
  const [chosen, choose] = useSaved('wafer', ALL);
  const [notchTurns, setNotchTurns] = usePreference('notch', 0);
  return (
    <section class="panel maps" aria-label="Wafer maps">
      <div class="toolbar">
        <h2 class="grow">Map</h2>
        {wafers.length > 1 && (
          <select
            aria-label="Wafer"
            value={chosen}
            onChange={(event) => choose(Number(event.currentTarget.value))}
          >
            <option value={ALL}>All wafers</option>
            {wafers.map(({ name }, index) => (
              <option key={name} value={index}>
                {name}
              </option>
            ))}
          </select>
        )}
        {wafers.some(({ isPlaced }) => isPlaced) && (
          <IconButton
            icon="redo"
            label="Move the notch a quarter turn. Logs do not say where it is."
            onClick={() => setNotchTurns((notchTurns + 1) % 4)}
          />
        )}
      </div>
      <div class="scroll wafers">
        {(wafers[chosen] ? [wafers[chosen]] : wafers).map((wafer) => (
          <WaferMap key={wafer.name} {...{ wafer, dies, picked, selected, notchTurns, onOpen }} />
        ))}
      </div>
      <BinKey dies={dies} />
    </section>
  );
}

export const BinBadge = ({ bin }: { readonly bin: Bin }): JSX.Element => (
  <span class="badge" style={{ background: BINS[bin].colour }}>
    {BINS[bin].letter || '\u00a0'}
  </span>
);

function BinKey({ dies }: { readonly dies: readonly LotDie[] }): JSX.Element {
  const counts = new Map<Bin, number>();
  for (const bin of dies.map(binOf)) counts.set(bin, (counts.get(bin) ?? 0) + 1);
  return (
    <ul class="legend" aria-label="Kinds of defect">
      {[...counts]
        .sort(([, a], [, b]) => b - a)
        .map(([bin, count]) => (
          <li key={bin}>
            <BinBadge bin={bin} />
            {count.toLocaleString('en-US')} {bin}
          </li>
        ))}
    </ul>
  );
}
