/** The small controls that the pages share. */
import { Fragment, type JSX, type RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Location } from '../../server/src/protocol/problem.ts';
import { percent, sourceName } from '../../server/src/views/drawing/wording.ts';
import { copy, isInEditor, reveal } from './host.ts';

export const Icon = ({ name }: { readonly name: string }): JSX.Element => (
  <span class={`codicon codicon-${name}`} aria-hidden="true" />
);

interface IconButtonProps {
  readonly icon: string;
  readonly label: string;
  /** The key that does the same. */
  readonly shortcut?: string;
  /** Without it the button is disabled. */
  readonly onClick?: () => void;
}

export function IconButton({ icon, label, shortcut, onClick }: IconButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class="icon"
      aria-label={label}
      title={shortcut ? `${label} (${shortcut})` : label}
      disabled={!onClick}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}

/** `file:line`: a link in the editor, and plain text in a report. */
export function SourceLink({ at }: { readonly at: Partial<Location> }): JSX.Element {
  if (!isInEditor || at.file === undefined) return <span class="source muted">{sourceName(at)}</span>;
  return (
    <button type="button" class="source link" onClick={() => reveal(at)}>
      {sourceName(at)}
    </button>
  );
}

/** A hierarchical name, cut off at its start when there is no room, since it differs at its end. */
export function PathName({
  name,
  path = name,
}: {
  readonly name: string;
  readonly path?: string;
}): JSX.Element {
  return (
    <code class="clip path" title={name} data-path={path}>
      <bdi dir="ltr">{name}</bdi>
    </code>
  );
}

/** The same in full, broken between its levels where it must be. */
export function WholeName({
  name,
  path = name,
}: {
  readonly name: string;
  readonly path?: string;
}): JSX.Element {
  return (
    <code class="whole" data-path={path}>
      {name.split(/(?<=\/)/).map((level, index) => (
        <Fragment key={index}>
          {level}
          <wbr />
        </Fragment>
      ))}
    </code>
  );
}

export const CopyButton = ({ path }: { readonly path: string }): JSX.Element => (
  <IconButton icon="copy" label={`Copy ${path}`} onClick={() => copy(path)} />
);

export function Chance({ probability }: { readonly probability: number }): JSX.Element {
  return (
    <span class="chance">
      <span class="chance-bar">
        <span style={{ width: `${100 * probability}%` }} />
      </span>
      {percent(probability)}
    </span>
  );
}

const SERIES_COLOURS = 6;

export const seriesColour = (index: number): string => `var(--series-${index % SERIES_COLOURS})`;

export function DefectBadge({ defect }: { readonly defect: number }): JSX.Element {
  return (
    <span class="badge" style={{ background: seriesColour(defect) }}>
      {defect + 1}
    </span>
  );
}

interface TabsProps<Name extends string> {
  readonly names: readonly Name[];
  readonly current: Name;
  readonly onChange: (name: Name) => void;
}

export function Tabs<Name extends string>({ names, current, onChange }: TabsProps<Name>): JSX.Element {
  return (
    <div class="tabs">
      {names.map((name) => (
        <button type="button" key={name} aria-pressed={name === current} onClick={() => onChange(name)}>
          {name}
        </button>
      ))}
    </div>
  );
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export function useSize<Target extends HTMLElement = HTMLDivElement>(): [RefObject<Target | null>, Size] {
  const ref = useRef<Target>(null);
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const element = ref.current as Target;
    const observer = new ResizeObserver(() =>
      setSize({ width: element.clientWidth, height: element.clientHeight }),
    );
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [ref, size];
}

export const clamp = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(most, value));

const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Runs the action for the key, if it has one. Keys with Ctrl, Alt or Cmd are the editor's. */
export function handleKey(
  event: KeyboardEvent,
  actions: Readonly<Record<string, (() => void) | undefined>>,
): void {
  const action =
    event.ctrlKey || event.metaKey || event.altKey
      ? undefined
      : (actions[event.key] ?? actions[event.key.toLowerCase()]);
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}

/** Keys that work wherever the focus is in the page, but in a field. */
export function usePageKeys(actions: Parameters<typeof handleKey>[1]): void {
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      if (!(event.target as Element).matches('input, textarea, select')) handleKey(event, actions);
    };
    document.addEventListener('keydown', onKeyDown);
    return () => document.removeEventListener('keydown', onKeyDown);
  });
}

export function arrowActions(move: (dx: number, dy: number) => void): Record<string, () => void> {
  return Object.fromEntries(Object.entries(ARROWS).map(([key, [dx, dy]]) => [key, () => move(dx, dy)]));
}
