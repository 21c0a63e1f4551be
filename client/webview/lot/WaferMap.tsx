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
  /** When given, the other dies are drawn as empty outlines. */
  readonly picked?: ReadonlySet<number>;
  readonly selected: number;
  readonly onSelect: (die: number) => void;
  readonly onOpen: (die: number) => void;
}

const PITCH = 16;
const SMALLEST_RADIUS = 5;

export function WaferMap({ wafer, dies, picked, selected, onSelect, onOpen }: Props): JSX.Element {
  const { name, columns, rows, spots, isPlaced } = wafer;
  const squares = useMemo(
    () => (
      <g>
        {spots.map((spot) => (
          <DieSquare
            key={spot.die}
            spot={spot}
            die={dies[spot.die]}
            isDimmed={picked?.has(spot.die) === false}
          />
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
    if (next) onSelect(next.die);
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
  const frame = isPlaced
    ? [PITCH * cx - radius - 2, PITCH * cy - radius - 2, 2 * radius + 4, 2 * radius + 4]
    : [-2, -2, PITCH * columns + 4, PITCH * rows + 4];
  return (
    <figure class="wafer">
      <div
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: an application region takes the keyboard
        tabIndex={0}
        aria-label={`${name}. Arrows move between dies, and Enter opens one.`}
        onClick={click}
        onKeyDown={(event) =>
          handleKey(event, { ...arrowActions(walk), Enter: () => current && onOpen(current.die) })
        }
      >
        <svg viewBox={frame.join(' ')} aria-hidden="true">
          {isPlaced && <circle cx={PITCH * cx} cy={PITCH * cy} r={radius} />}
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
