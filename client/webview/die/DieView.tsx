/** The die page: the cone or the chain on top, with the suspects and the evidence beneath. */
import type { JSX } from 'preact';
import {
  type DiePage,
  type ExportFormat,
  FOLDED,
  type Selection,
  type Unfolding,
} from '../../../server/src/protocol/pages.ts';
import { patternToShow } from '../../../server/src/views/drawing/patterns.ts';
import { Tabs } from '../controls.tsx';
import { send, useAnswer, useSaved } from '../host.ts';
import { ChainStrip } from './ChainStrip.tsx';
import { ConePanel } from './ConePanel.tsx';
import { EvidencePanel } from './EvidencePanel.tsx';
import { Header } from './Header.tsx';
import { LayoutPanel } from './LayoutPanel.tsx';
import { Suspects } from './Suspects.tsx';
import { TimingPanel } from './TimingPanel.tsx';
import { useSelection } from './useSelection.ts';

type Tab = 'Evidence' | 'Timing' | 'Layout';

/** What the user has opened up lasts while they step through patterns, but not to another candidate. */
function useUnfolding({ defect, candidate }: Selection): [Unfolding, (unfolding: Unfolding) => void] {
  const owner = `${defect} ${candidate}`;
  const [kept, keep] = useSaved('unfolding', { owner, unfolding: FOLDED });
  return [kept.owner === owner ? kept.unfolding : FOLDED, (unfolding) => keep({ owner, unfolding })];
}

export function DieView({ page }: { readonly page: DiePage }): JSX.Element {
  const { report } = page;
  const [chosen, select] = useSelection(report);
  const [unfolding, setUnfolding] = useUnfolding(chosen);
  const [isMaximised, setMaximised] = useSaved('maximised', false);
  const [wantedTab, setTab] = useSaved<Tab>(
    'tab',
    report.defects[0]?.candidates[0].sizeCurve ? 'Timing' : 'Evidence',
  );
  const choice = { defect: chosen.defect, candidate: chosen.candidate };
  const defect = report.defects.at(choice.defect);
  const candidate = defect?.candidates[choice.candidate];
  const chain = page.chains.find(({ name }) => name === defect?.chainLikelihood?.chain);

  const hasFailures = report.failingBits > 0 && report.verdict !== 'not-diagnosed';
  const evidence = useAnswer(hasFailures ? { kind: 'evidence', ...choice } : undefined);
  const pattern = evidence.answered && patternToShow(evidence.answered.answer, chosen);
  const selection = { ...choice, ...pattern };
  const cone = useAnswer(pattern && !chain ? { kind: 'cone', ...choice, ...pattern, unfolding } : undefined);
  const timing = cone.answered?.answer.timing;

  const tabs: Tab[] = ['Evidence'];
  if (timing || candidate?.sizeCurve || candidate?.paths) tabs.push('Timing');
  if (candidate?.wires) tabs.push('Layout');
  const tab = tabs.includes(wantedTab) ? wantedTab : 'Evidence';
  const tabBar = <Tabs names={tabs} current={tab} onChange={setTab} />;
  const exportAs = (format: ExportFormat): void => send({ kind: 'export', format, selection, unfolding });

  return (
    <main class={`die ${isMaximised && !chain ? 'maximised' : ''} ${hasFailures ? '' : 'plain'}`}>
      <Header report={report} hasCone={cone.answered !== undefined} onExport={exportAs} />
      {chain && defect?.chainLikelihood && (
        <ChainStrip key={choice.defect} likelihood={defect.chainLikelihood} cells={chain.cells} />
      )}
      {hasFailures && !chain && (
        <ConePanel
          {...{ cone, selection, select, unfolding, setUnfolding, isMaximised, setMaximised }}
          evidence={evidence.answered?.answer}
          refusal={evidence.refusal ?? cone.refusal}
        />
      )}
      <Suspects report={report} selection={selection} select={select} />
      {hasFailures && tab === 'Evidence' && (
        <EvidencePanel
          key={choice.defect}
          {...{ tabBar, selection, select }}
          evidence={evidence}
          candidates={defect?.candidates ?? []}
        />
      )}
      {candidate && tab === 'Timing' && <TimingPanel tabBar={tabBar} candidate={candidate} timing={timing} />}
      {candidate?.wires && tab === 'Layout' && (
        <LayoutPanel
          tabBar={tabBar}
          wires={candidate.wires}
          outline={page.outline}
          onExport={() => exportAs('coordinates')}
        />
      )}
    </main>
  );
}
