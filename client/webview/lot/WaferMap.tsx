import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { LotDie } from '../../../server/src/protocol/lot.ts';
import { plural } from '../../../server/src/views/drawing/wording.ts';
import { arrowActions, handleKey } from '../controls.tsx';
import { BINS, binOf, dieName } from './bins.ts';
import type { Spot, Wafer } from './wafers.ts';

interface Props {
  readonly wafer: Wafer;
  readonly dies: readonly LotDie[];
  /** The other dies are drawn as empty outlines. */
  readonly picked: ReadonlySet<number>;
  readonly selected: number;
  /** Quarter turns clockwise from the bottom. */
  readonly notchTurns: number;
  readonly onOpen: (die: number) => void;
}

const PITCH = 16;
const SMALLEST_RADIUS = 5;

export function WaferMap({ wafer, dies, picked, selected, notchTurns, onOpen }: Props): JSX.Element {
  const { name, columns, rows, spots, isPlaced } = wafer;
  const squares = useMemo(
    () => (
      <g>
        {spots.map((spot) => (
          <DieSquare key={spot.die} spot={spot} die={dies[spot.die]} isDimmed={!picked.has(spot.die)} />
        ))}
      </g>
    ),
    [wafer, picked],
  );
  const current = spots.find(({ die }) => die === selected);
  const walk = (dx: number, dy: number): void => {
    const distance = ({ x, y }: Spot): number =>
      (1 + 3 * Math.abs(dy)) * Math.abs(x - (current?.x ?? 0)) +
      (1 + 3 * Math.abs(dx)) * Math.abs(y - (current?.y ?? 0));
    const ahead = spots.filter(({ x, y }) => !current || dx * (x - current.x) + dy * (y - current.y) > 0);
    const next = ahead.sort((a, b) => distance(a) - distance(b)).at(0);
    if (next) onOpen(next.die);
  };
  const click = ({ target }: MouseEvent): void => {
    const die = (target as Element).closest<SVGElement>('[data-die]')?.dataset.die;
    if (die !== undefined) onOpen(Number(die));
  };

  // Logs do not give the wafer's size, so its edge is drawn just outside the outermost die.
  const [cx, cy] = [columns / 2, rows / 2];
  const reach = spots.reduce(
    (most, { x, y }) => Math.max(most, Math.hypot(x + 0.5 - cx, y + 0.5 - cy)),
    Math.max(cx, cy),
  );
  const radius = PITCH * Math.max(SMALLEST_RADIUS, reach + 0.9);
  // The map is scaled to its pane, so what must stay legible is sized by the wafer.
  const unit = radius / 8.5;
  const [left, top] = [PITCH * cx - radius, PITCH * cy - radius];
  const frame = isPlaced
    ? [left - 2.4 * unit, top - 1.9 * unit, 2 * radius + 2.6 * unit, 2 * radius + 2.1 * unit]
    : [-2, -2, PITCH * columns + 4, PITCH * rows + 4];
  return (
    <figure class="wafer">
      <div
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: an application region takes the keyboard
        tabIndex={0}
        aria-label={`${name}. Arrows move between dies.`}
        onClick={click}
        onKeyDown={(event) => handleKey(event, arrowActions(walk))}
      >
        <svg viewBox={frame.join(' ')} aria-hidden="true">
          {isPlaced && (
            <>
              <path
                class="edge"
                d={outlineOf(radius, 0.6 * unit)}
                transform={`translate(${PITCH * cx} ${PITCH * cy}) rotate(${90 * notchTurns})`}
              />
              <Axes {...{ wafer, left, top, unit }} />
            </>
          )}
          {squares}
          {current && (
            <rect
              class="cursor"
              x={PITCH * current.x - 1}
              y={PITCH * current.y - 1}
              width={PITCH + 2}
              height={PITCH + 2}
              rx={3}
            />
          )}
        </svg>
      </div>
      <figcaption>
        {name} <span class="muted">· {plural(spots.length, 'die')}</span>
      </figcaption>
    </figure>
  );
}

/** A circle about the origin, with a notch at the bottom. */
function outlineOf(radius: number, notch: number): string {
  const y = Math.sqrt(radius ** 2 - notch ** 2);
  return `M${-notch} ${y}A${radius} ${radius} 0 1 1 ${notch} ${y}L0 ${y - notch}Z`;
}

const MOST_TICKS = 6;
const TICK_STEPS = [1, 2, 5, 10, 20, 50, 100];

/** The round coordinates among `count` from `first` on, each with the middle of its row or column. */
function ticksOf(first: number, count: number): { value: number; at: number }[] {
  const step = TICK_STEPS.find((size) => count <= MOST_TICKS * size) ?? Math.ceil(count / MOST_TICKS);
  const start = Math.ceil(first / step) * step;
  return Array.from({ length: Math.ceil((first + count - start) / step) }, (_, index) => {
    const value = start + index * step;
    return { value, at: PITCH * (value - first + 0.5) };
  });
}

interface AxesProps {
  readonly wafer: Wafer;
  /** Of the wafer's edge. */
  readonly left: number;
  readonly top: number;
  /** The height of the labels. */
  readonly unit: number;
}

function Axes({ wafer, left, top, unit }: AxesProps): JSX.Element {
  const [xs, ys] = [ticksOf(wafer.left, wafer.columns), ticksOf(wafer.top, wafer.rows)];
  const [labelX, labelY] = [left - 0.5 * unit, top - unit];
  const lines = [
    ...xs.map(({ at }) => `M${at} ${top - 0.3 * unit}V${PITCH * wafer.rows}`),
    ...ys.map(({ at }) => `M${left - 0.3 * unit} ${at}H${PITCH * wafer.columns}`),
  ];
  return (
    <g class="axes" font-size={unit}>
      <path d={lines.join('')} />
      <g class="x" text-anchor="middle">
        <text x={left + unit} y={labelY}>
          x
        </text>
        {xs.map(({ value, at }) => (
          <text key={value} x={at} y={labelY}>
            {value}
          </text>
        ))}
      </g>
      <g class="y" text-anchor="end">
        <text x={labelX} y={top + 0.5 * unit}>
          y
        </text>
        {ys.map(({ value, at }) => (
          <text key={value} x={labelX} y={at}>
            {value}
          </text>
        ))}
      </g>
    </g>
  );
}

function DieSquare({
  spot,
  die,
  isDimmed,
}: {
  readonly spot: Spot;
  readonly die: LotDie;
  readonly isDimmed: boolean;
}): JSX.Element {
  const bin = binOf(die);
  return (
    <g
      class={isDimmed ? 'square dimmed' : 'square'}
      data-die={spot.die}
      transform={`translate(${PITCH * spot.x} ${PITCH * spot.y})`}
    >
      <title>{`${dieName(die)}: ${bin} ${die.defects.at(0)?.site ?? ''}`}</title>
      <rect x={1} y={1} width={PITCH - 2} height={PITCH - 2} rx={2} fill={BINS[bin].colour} />
      <text x={PITCH / 2} y={PITCH / 2}>
        {BINS[bin].letter}
      </text>
    </g>
  );
}
