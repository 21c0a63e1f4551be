/** A suspect cell as a transistor schematic, beside its likely places. */
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { SuspectCell } from '../../../server/src/protocol/physical.ts';
import type { InsidePlace } from '../../../server/src/protocol/report.ts';
import { placeText, smallPercent } from '../../../server/src/views/drawing/inside.ts';
import { figuresOf } from '../../../server/src/views/drawing/transistorLayout.ts';
import { SourceLink } from '../controls.tsx';
import { useAnswer } from '../host.ts';
import { PatternStepper } from './PatternStepper.tsx';
import { TransistorFigure } from './TransistorFigure.tsx';
import type { ShownDie } from './useDie.ts';

export function TransistorPanel({
  die,
  tabBar,
}: {
  readonly die: ShownDie;
  readonly tabBar: JSX.Element;
}): JSX.Element {
  const { defect, candidate, test = 0, pattern } = die.selection;
  const { answered, refusal, isPending } = useAnswer(
    pattern === undefined ? undefined : { kind: 'cells', defect, candidate, test, pattern },
  );
  const [instance, setInstance] = useState<string | undefined>(undefined);
  const cells = answered?.answer ?? [];
  const cell = cells.find((one) => one.instance === instance) ?? cells.at(0);
  const totalOf = ({ suspects }: SuspectCell): string =>
    smallPercent(suspects.reduce((sum, { probability }) => sum + probability, 0));
  return (
    <section class="panel transistors" aria-label="Transistors" aria-busy={isPending}>
      <div class="toolbar">
        {tabBar}
        {cell && (
          <select
            aria-label="Suspect cell"
            value={cell.instance}
            onChange={(event) => setInstance(event.currentTarget.value)}
          >
            {cells.map((one) => (
              <option
                key={one.instance}
                value={one.instance}
              >{`${one.instance} (${one.cellType}), ${totalOf(one)}`}</option>
            ))}
          </select>
        )}
        <span class="grow" />
        {!die.chain && <PatternStepper {...die.stepper} />}
      </div>
      {refusal && <p class="empty">{refusal}</p>}
      {cell && <Cell key={cell.instance} cell={cell} />}
      <ul class="legend" aria-label="Key">
        <li>thick channel: on</li>
        <li class="wrong">1→0: changed by the chosen place</li>
        <li class="suspected">✕ open</li>
        <li class="suspected">▬ the two nodes of a short</li>
      </ul>
    </section>
  );
}

function Cell({ cell }: { readonly cell: SuspectCell }): JSX.Element {
  const figures = useMemo(() => figuresOf(cell), [cell.cellType]);
  const [index, choose] = useState(0);
  const chosen = cell.suspects[index] ?? cell.suspects[0];
  /** For a short, the first transistor on one of its nodes; on both, if there is one. */
  const lineOf = (place: InsidePlace): Partial<SuspectCell> => {
    if (place.type === 'open') return cell.transistors.find(({ name }) => name === place.transistor) ?? cell;
    const on = (count: number) =>
      cell.transistors.find(({ drain, gate, source }) =>
        place.nodes.slice(0, count).every((name) => [drain, gate, source].includes(cell.nodes.indexOf(name))),
      );
    return on(2) ?? on(1) ?? cell;
  };
  return (
    <div class="beside">
      <div class="scroll gates">
        {figures.map((figure, at) => (
          <TransistorFigure key={at} {...{ cell, figure, chosen }} />
        ))}
      </div>
      <ul class="scroll places" aria-label="Places inside">
        {cell.suspects.map((suspect, at) => (
          <li key={placeText(suspect)} class={`candidate ${suspect === chosen ? 'selected' : ''}`}>
            <button type="button" class="row" aria-pressed={suspect === chosen} onClick={() => choose(at)}>
              <span class="muted">{smallPercent(suspect.probability)}</span>
              {placeText(suspect)}
            </button>
            <SourceLink at={lineOf(suspect)} />
          </li>
        ))}
      </ul>
    </div>
  );
}
