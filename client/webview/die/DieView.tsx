/** The die page: it shares its room out among the panels that suit the selection. */
import type { JSX } from 'preact';
import type { DiePage } from '../../../server/src/protocol/pages.ts';
import { placesOf } from '../../../server/src/views/drawing/suspectWording.ts';
import { Tabs, usePageKeys, useSize } from '../controls.tsx';
import { copy, useSaved } from '../host.ts';
import { Pane, Split, useFilling } from '../Split.tsx';
import { Header } from './Header.tsx';
import { type Area, PANELS } from './panels.tsx';
import { stepSuspect } from './Suspects.tsx';
import { useDie } from './useDie.ts';

/** In a narrower page, the two lower areas share one pane. */
const SIDE_BY_SIDE = 560;

export function DieView({ page }: { readonly page: DiePage }): JSX.Element {
  const die = useDie(page);
  const [main, { width }] = useSize<HTMLElement>();
  const filling = useFilling();
  const [tabs, setTabs] = useSaved<Partial<Record<Area, string>>>('tabs', {});
  usePageKeys({
    n: () => die.stepper.step(1),
    p: () => die.stepper.step(-1),
    j: () => stepSuspect(die, 1),
    k: () => stepSuspect(die, -1),
    c: () => die.candidate?.sites.length && copy(placesOf(die.candidate)[0].path),
  });

  function paneOf(...areas: Area[]): JSX.Element | undefined {
    const [id] = areas;
    const panels = PANELS.filter(({ area, draw }) => areas.includes(area) && draw(die, <span />));
    const panel =
      panels.find(({ name }) => name === tabs[id]) ??
      panels.find(({ leads }) => leads?.(die)) ??
      panels.at(0);
    if (!panel) return undefined;
    const tabBar = (
      <Tabs
        names={panels.map(({ name }) => name)}
        current={panel.name}
        onChange={(name) => setTabs({ ...tabs, [id]: name })}
      />
    );
    return (
      <Pane key={id} id={id} name={panel.name} filling={filling}>
        {panel.draw(die, tabBar)}
      </Pane>
    );
  }

  const isNarrow = width > 0 && width < SIDE_BY_SIDE;
  const lower = isNarrow
    ? paneOf('detail', 'list')
    : shared('Width of the suspects', 'row', 0.46, paneOf('list'), paneOf('detail'));
  return (
    <main class="die" ref={main}>
      <Header die={die} />
      <div class="panes">{shared('Height of the schematic', 'column', 0.62, paneOf('stage'), lower)}</div>
    </main>
  );
}

function shared(
  label: string,
  direction: 'row' | 'column',
  share: number,
  first?: JSX.Element,
  second?: JSX.Element,
): JSX.Element | undefined {
  if (!first || !second) return first ?? second;
  return (
    <Split key={label} {...{ label, direction, share }}>
      {first}
      {second}
    </Split>
  );
}
