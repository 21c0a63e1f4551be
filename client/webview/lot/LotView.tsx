/** The lot page: the wafer maps beside the table of dies, and beneath them the causes and the chosen die. */
import type { JSX } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { LotReport } from '../../../server/src/protocol/lot.ts';
import { countsText, lotVerdictText, plural } from '../../../server/src/views/drawing/wording.ts';
import { Icon, Tabs } from '../controls.tsx';
import { isInEditor, send, useLatest, useSaved } from '../host.ts';
import { MadeBy } from '../MadeBy.tsx';
import { Pane, Split, useFilling } from '../Split.tsx';
import { DieCard } from './DieCard.tsx';
import { DieTable } from './DieTable.tsx';
import { matchingDies } from './dieRows.ts';
import { HitRates } from './HitRates.tsx';
import { LabList } from './LabList.tsx';
import { Pareto } from './Pareto.tsx';
import { WaferPanel } from './WaferPanel.tsx';

const NOTHING = -1;
const TABS = ['Die', 'For the lab', 'Hit rate'] as const;

export function LotView({ lot }: { readonly lot: LotReport }): JSX.Element {
  const { title, dies, causes } = lot;
  const firstSystematic = causes.findIndex((cause) => cause.systematic);
  const [causeIndex, setCause] = useSaved('cause', firstSystematic);
  const [showsCause, setShowsCause] = useSaved('showsCause', false);
  const [filter, setFilter] = useSaved('filter', '');
  const [tab, setTab] = useSaved<(typeof TABS)[number]>('tab', firstSystematic < 0 ? 'Die' : 'For the lab');
  const [selected, select] = useSaved('selected', NOTHING);
  const filling = useFilling();

  const focus = useLatest('focus');
  useEffect(() => {
    if (focus)
      select(dies.findIndex(({ log, die }) => log === focus.address?.log && die === focus.address.die));
  }, [focus?.address?.log, focus?.address?.die]);

  const cause = causeIndex === NOTHING ? undefined : causes.at(causeIndex);
  const shown = useMemo(
    () => matchingDies(dies, showsCause && cause ? cause.dies : [...dies.keys()], filter),
    [dies, cause, showsCause, filter],
  );
  const open = (index: number): void => {
    select(index);
    send({ kind: 'openDie', log: dies[index].log, die: dies[index].die });
  };
  const openAndDescribe = (index: number): void => {
    open(index);
    setTab('Die');
  };
  const ofDies = { dies, shown, selected, onOpen: openAndDescribe };
  const causeFilter = cause && (
    <label class="group" title={cause.name}>
      <input type="checkbox" checked={showsCause} onChange={() => setShowsCause(!showsCause)} /> Only this
      cause
    </label>
  );

  return (
    <main class="lot">
      <header>
        <h1>{title}</h1>
        <span class={firstSystematic < 0 ? 'verdict neutral' : 'verdict alarm'}>
          <Icon name={firstSystematic < 0 ? 'info' : 'flame'} />
          {lotVerdictText(lot)}
        </span>
        <span class="muted grow">{lot.counts ? countsText(lot.counts) : plural(dies.length, 'die')}</span>
        <MadeBy madeBy={lot.madeBy} />
        {isInEditor && (
          <button type="button" class="export" onClick={() => send({ kind: 'export', format: 'html' })}>
            Export HTML
          </button>
        )}
      </header>
      <div class="panes">
        <Split label="Height of the dies" direction="column" share={0.58}>
          <Split label="Width of the wafer map" direction="row" share={0.38}>
            <Pane id="map" name="the wafer map" filling={filling}>
              <WaferPanel {...ofDies} />
            </Pane>
            <Pane id="dies" name="the dies" filling={filling}>
              <DieTable {...{ ...ofDies, filter, setFilter, causeFilter }} />
            </Pane>
          </Split>
          <Split label="Width of the causes" direction="row" share={0.52}>
            <Pane id="causes" name="the causes" filling={filling}>
              <Pareto
                causes={causes}
                selected={cause}
                onSelect={(chosen) => {
                  setCause(causes.indexOf(chosen));
                  setShowsCause(true);
                  setTab('For the lab');
                }}
              />
            </Pane>
            <Pane id="detail" name={tab} filling={filling}>
              <section class="panel" aria-label={tab}>
                <div class="toolbar">
                  <Tabs names={TABS} current={tab} onChange={setTab} />
                </div>
                {tab === 'Die' && <DieCard die={dies[selected]} />}
                {tab === 'For the lab' && <LabList {...{ cause, dies, selected }} onOpen={open} />}
                {tab === 'Hit rate' && <HitRates rates={lot.hitRates} />}
              </section>
            </Pane>
          </Split>
        </Split>
      </div>
    </main>
  );
}
