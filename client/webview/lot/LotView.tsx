/** The lot page: wafer maps on the left; causes and the dies behind them on the right. */
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { LotDie, LotReport } from '../../../server/src/protocol/lot.ts';
import { countsText, fileName, plural } from '../../../server/src/views/drawing/wording.ts';
import { Chance, DefectBadge, Icon, PathName } from '../controls.tsx';
import { isInEditor, send, useSaved } from '../host.ts';
import { MadeBy } from '../MadeBy.tsx';
import { BINS, type Bin, binOf, dieName } from './bins.ts';
import { LabList } from './LabList.tsx';
import { Pareto } from './Pareto.tsx';
import { WaferMap } from './WaferMap.tsx';
import { wafersOf } from './wafers.ts';

const NOTHING = -1;

export function LotView({ lot }: { readonly lot: LotReport }): JSX.Element {
  const { title, dies, causes } = lot;
  const systematic = causes.filter((cause) => cause.systematic);
  const [causeIndex, setCause] = useSaved('cause', causes.indexOf(systematic[0]));
  const [showsCause, setShowsCause] = useSaved('showsCause', false);
  const [selected, select] = useSaved('selected', NOTHING);
  const [waferIndex, setWafer] = useSaved('wafer', NOTHING);
  const wafers = useMemo(() => wafersOf(dies), [dies]);
  const cause = causeIndex === NOTHING ? undefined : causes.at(causeIndex);
  const picked = useMemo(() => (cause && showsCause ? new Set(cause.dies) : undefined), [cause, showsCause]);
  const open = (index: number): void => {
    select(index);
    send({ kind: 'openDie', log: dies[index].log, die: dies[index].die });
  };
  return (
    <main class="lot">
      <header>
        <h1>{title}</h1>
        <span class={systematic.length > 0 ? 'verdict alarm' : 'verdict passed'}>
          <Icon name={systematic.length > 0 ? 'flame' : 'pass'} />
          {systematic.length > 0 ? plural(systematic.length, 'systematic cause') : 'no systematic cause'}
        </span>
        <span class="muted grow">{lot.counts ? countsText(lot.counts) : plural(dies.length, 'die')}</span>
        <MadeBy madeBy={lot.madeBy} />
        {isInEditor && (
          <button type="button" onClick={() => send({ kind: 'export', format: 'html' })}>
            Export HTML
          </button>
        )}
      </header>
      <section class="panel maps" aria-label="Wafer maps">
        <div class="toolbar">
          <h2 class="grow">Wafer map</h2>
          {cause && (
            <label class="group">
              <input type="checkbox" checked={showsCause} onChange={() => setShowsCause(!showsCause)} /> Only
              this cause
            </label>
          )}
          {wafers.length > 1 && (
            <select
              aria-label="Wafer"
              value={waferIndex}
              onChange={(event) => setWafer(Number(event.currentTarget.value))}
            >
              <option value={NOTHING}>All wafers</option>
              {wafers.map(({ name }, index) => (
                <option key={name} value={index}>
                  {name}
                </option>
              ))}
            </select>
          )}
        </div>
        <BinKey dies={dies} />
        <div class="scroll wafers">
          {(wafers[waferIndex] ? [wafers[waferIndex]] : wafers).map((wafer) => (
            <WaferMap
              key={wafer.name}
              {...{ wafer, dies, picked, selected }}
              onSelect={select}
              onOpen={open}
            />
          ))}
        </div>
        <DieCard die={dies[selected]} />
      </section>
      <Pareto
        causes={causes}
        selected={cause}
        onSelect={(chosen) => {
          setCause(causes.indexOf(chosen));
          setShowsCause(true);
        }}
      />
      <LabList {...{ cause, dies, selected }} onOpen={open} />
    </main>
  );
}

function BinKey({ dies }: { readonly dies: readonly LotDie[] }): JSX.Element {
  const counts = new Map<Bin, number>();
  for (const bin of dies.map(binOf)) counts.set(bin, (counts.get(bin) ?? 0) + 1);
  return (
    <ul class="legend" aria-label="Kinds of defect">
      {[...counts]
        .sort(([, a], [, b]) => b - a)
        .map(([bin, count]) => (
          <li key={bin}>
            <span class="badge" style={{ background: BINS[bin].colour }}>
              {BINS[bin].letter || '\u00a0'}
            </span>
            {count.toLocaleString('en-US')} {bin}
          </li>
        ))}
    </ul>
  );
}

function DieCard({ die }: { readonly die?: LotDie }): JSX.Element {
  return (
    <div class="card" role="status">
      {!die && <p class="muted">A click on a die shows its diagnosis.</p>}
      {die && (
        <p>
          <strong>{dieName(die)}</strong>{' '}
          <span class="muted">
            {[
              fileName(die.log),
              plural(die.failingBits, 'failing bit'),
              die.verdict.replaceAll('-', ' '),
            ].join(' · ')}
          </span>
        </p>
      )}
      {die?.defects.map(({ kind, probability, site, places }, defect) => (
        <p class="finding" key={defect}>
          <DefectBadge defect={defect} /> <Chance probability={probability} />{' '}
          <span class="kind">{kind}</span>
          <PathName name={site} /> <span class="muted source">{plural(places, 'place')}</span>
        </p>
      ))}
    </div>
  );
}
