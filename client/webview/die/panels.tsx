/** The panels of the die page. A new one is one entry here, and gets its tab, splitters and fill button from that. */
import type { JSX } from 'preact';
import { ChainStrip } from './ChainStrip.tsx';
import { ConePanel } from './ConePanel.tsx';
import { EvidencePanel } from './EvidencePanel.tsx';
import { LayoutPanel } from './LayoutPanel.tsx';
import { Suspects } from './Suspects.tsx';
import { TimingPanel } from './TimingPanel.tsx';
import { TransistorPanel } from './TransistorPanel.tsx';
import { TreePanel } from './TreePanel.tsx';
import type { ShownDie } from './useDie.ts';

/** `stage` is the top of the page; `list` and `detail` are beneath it, on the left and on the right. */
export type Area = 'stage' | 'list' | 'detail';

export interface DiePanel {
  /** Its tab. */
  readonly name: string;
  readonly area: Area;
  /**
   * A `section.panel` whose first child is a `.toolbar` that starts with `tabBar`, or nothing where the panel does
   * not suit the selection. It is called for hidden tabs too, so hooks belong in the component that it returns.
   */
  draw(die: ShownDie, tabBar: JSX.Element): JSX.Element | false | undefined;
  /** Whether it goes before the earlier panels of its area, until the user chooses a tab. */
  leads?(die: ShownDie): boolean;
}

export const PANELS: readonly DiePanel[] = [
  {
    name: 'Tree',
    area: 'stage',
    draw({ page, selection }, tabBar) {
      const trees = page.trees?.[selection.defect]?.[selection.candidate] ?? [];
      return trees.length > 0 && <TreePanel tabBar={tabBar} trees={trees} />;
    },
  },
  {
    name: 'Cone',
    area: 'stage',
    draw: (die, tabBar) => die.hasFailures && !die.chain && <ConePanel die={die} tabBar={tabBar} />,
  },
  {
    name: 'Chain',
    area: 'stage',
    draw: ({ chain, defect, selection }, tabBar) =>
      chain &&
      defect?.chainLikelihood && (
        <ChainStrip
          key={selection.defect}
          tabBar={tabBar}
          likelihood={defect.chainLikelihood}
          cells={chain.cells}
        />
      ),
  },
  {
    name: 'Transistors',
    area: 'stage',
    draw: (die, tabBar) =>
      die.candidate?.sites.some(({ inside }) => inside) && <TransistorPanel die={die} tabBar={tabBar} />,
  },
  {
    name: 'Layout',
    area: 'stage',
    draw(die, tabBar) {
      const { defect, candidate } = die.selection;
      const wires = die.candidate?.wires;
      return wires && <LayoutPanel key={`${defect} ${candidate}`} die={die} tabBar={tabBar} wires={wires} />;
    },
  },
  { name: 'Suspects', area: 'list', draw: (die, tabBar) => <Suspects die={die} tabBar={tabBar} /> },
  {
    name: 'Evidence',
    area: 'detail',
    draw: (die, tabBar) =>
      die.hasFailures && <EvidencePanel key={die.selection.defect} die={die} tabBar={tabBar} />,
  },
  {
    name: 'Timing',
    area: 'detail',
    draw({ candidate, cone }, tabBar) {
      const timing = cone.answered?.answer.timing;
      if (!candidate || !(timing || candidate.sizeCurve || candidate.paths)) return undefined;
      return <TimingPanel tabBar={tabBar} candidate={candidate} timing={timing} />;
    },
    leads: ({ candidate }) => candidate?.sizeCurve !== undefined,
  },
];
