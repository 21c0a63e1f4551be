/** The cone with its toolbar, keys and legend. */
import type { JSX } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import type { Cone } from '../../../server/src/protocol/cone.ts';
import { legendOf } from '../../../server/src/views/drawing/legend.tsx';
import { arrowActions, handleKey, IconButton, useSize } from '../controls.tsx';
import { copy, isInEditor, useSaved } from '../host.ts';
import { ConeCanvas } from './ConeCanvas.tsx';
import { searchCone } from './coneSearch.ts';
import { Overview } from './Overview.tsx';
import { PatternStepper } from './PatternStepper.tsx';
import { type ConeActions, useConeActions } from './useConeActions.ts';
import type { ShownDie } from './useDie.ts';
import { useLayout } from './useLayout.ts';

interface Props {
  readonly die: ShownDie;
  readonly tabBar: JSX.Element;
}

const KEYS =
  'Cone. Arrows move between gates, Shift and arrows pan, Enter opens, [ and ] grow, N and P change pattern, + and - zoom, F fits, C copies the path, / searches.';

export function ConePanel({ die, tabBar }: Props): JSX.Element {
  const { cone, evidence, stepper } = die;
  const [stage, view] = useSize();
  const { layout, failure } = useLayout(cone.answered?.answer, view);
  const actions = useConeActions(layout, view, die.unfolding, die.setUnfolding);
  const { current, description, path, goTo } = actions;
  const [query, setQuery] = useSaved('query', '');
  const searchBox = useRef<HTMLInputElement>(null);
  const matches = useMemo(() => (layout ? searchCone(layout, query) : []), [layout, query]);

  // The page's keys are the cone's, unless the user has put the keyboard somewhere else.
  useEffect(() => {
    const takeKeyboard = (): void => {
      if (document.hasFocus() && document.activeElement === document.body) stage.current?.focus();
    };
    takeKeyboard();
    window.addEventListener('focus', takeKeyboard);
    return () => window.removeEventListener('focus', takeKeyboard);
  }, []);

  const onKeyDown = (event: KeyboardEvent): void =>
    handleKey(event, {
      ...arrowActions(event.shiftKey ? actions.pan : actions.walk),
      Enter: () => current && actions.open(current.node),
      '[': actions.grow.fanIn,
      ']': actions.grow.fanOut,
      '+': () => actions.zoom(1),
      '=': () => actions.zoom(1),
      '-': () => actions.zoom(-1),
      f: actions.fit,
      c: path === undefined ? undefined : () => copy(path),
      '/': () => searchBox.current?.select(),
    });
  const matchIndex = current ? matches.indexOf(current) : -1;
  const onSearchKey = (event: KeyboardEvent): void =>
    handleKey(event, {
      Enter: () =>
        goTo(matches.at((event.shiftKey ? Math.max(matchIndex, 0) - 1 : matchIndex + 1) % matches.length)),
      Escape: () => {
        setQuery('');
        stage.current?.focus();
      },
    });

  const message = evidence.refusal ?? cone.refusal ?? failure;
  const isBusy = !message && (cone.isPending || !layout || layout.cone !== cone.answered?.answer);
  return (
    <section class="panel cone" aria-label="Cone" aria-busy={isBusy}>
      <div class="toolbar">
        {tabBar}
        <PatternStepper {...stepper} />
        <span class="grow" />
        <span class="group">
          <input
            type="search"
            ref={searchBox}
            placeholder="Find"
            aria-label="Find gate or net"
            value={query}
            onInput={(event) => setQuery(event.currentTarget.value)}
            onKeyDown={onSearchKey}
          />
          <span class="muted" role="status">
            {query && `${matchIndex < 0 ? '' : `${matchIndex + 1} of `}${matches.length} found`}
          </span>
        </span>
        <ConeButtons {...actions} />
      </div>
      <p class="caption" title={layout && `${layout.cone.title}: ${layout.cone.summary}`}>
        <strong>{layout && `${layout.cone.title}:`}</strong> <span class="muted">{layout?.cone.summary}</span>
      </p>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: an application region takes the keyboard */}
      <div class="stage" ref={stage} role="application" tabIndex={0} aria-label={KEYS} onKeyDown={onKeyDown}>
        {message && <p class="empty">{message}</p>}
        {layout && view.width > 0 && <ConeCanvas {...{ layout, actions, matches }} />}
        {layout && <Overview layout={layout} view={view} camera={actions.camera} move={actions.move} />}
        <p class="pointed" role="status" hidden={!description}>
          {description?.join(' · ')}
        </p>
      </div>
      {layout && <Legend cone={layout.cone} />}
    </section>
  );
}

function ConeButtons({ grow, unfold, foldBack, zoom, fit }: ConeActions): JSX.Element {
  return (
    <>
      {isInEditor && (
        <span class="group">
          <IconButton
            icon="arrow-circle-left"
            label="Grow the selected gate's fan-in"
            shortcut="["
            onClick={grow.fanIn}
          />
          <IconButton
            icon="arrow-circle-right"
            label="Grow the selected gate's fan-out"
            shortcut="]"
            onClick={grow.fanOut}
          />
          <IconButton icon="unfold" label="Unfold more of the error path" onClick={unfold} />
          <IconButton icon="fold" label="Fold back" onClick={foldBack} />
        </span>
      )}
      <span class="group">
        <IconButton icon="zoom-out" label="Zoom out" shortcut="-" onClick={() => zoom(-1)} />
        <IconButton icon="zoom-in" label="Zoom in" shortcut="+" onClick={() => zoom(1)} />
        <IconButton icon="screen-full" label="Fit" shortcut="F" onClick={fit} />
      </span>
    </>
  );
}

function Legend({ cone }: { readonly cone: Cone }): JSX.Element {
  return (
    <ul class="legend" aria-label="Legend">
      {legendOf(cone).map(({ label, width, sign }) => (
        <li key={label}>
          <svg width={width} height={20} viewBox={`0 -10 ${width} 20`} aria-hidden="true">
            {sign}
          </svg>
          {label}
        </li>
      ))}
    </ul>
  );
}
