/** The small signs of a schematic. Each differs in shape or text as well as in colour. */
import type { ComponentChildren, JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { ConeNet, Observation, Suspicion, Value } from '../../protocol/cone.ts';
import { FONT_SIZE, PILL_WIDTH } from './geometry.ts';
import { type Palette, PaletteContext } from './palette.ts';

interface At {
  readonly x: number;
  readonly y: number;
}

export const isWrong = ({ good, faulty }: Pick<ConeNet, 'good' | 'faulty'>): boolean => good !== faulty;

interface LabelProps extends At {
  readonly colour?: keyof Palette;
  readonly anchor?: 'start' | 'middle' | 'end';
  readonly size?: number;
  readonly bold?: boolean;
  readonly children: ComponentChildren;
}

/** `y` is the middle of the line. */
export function Label({
  x,
  y,
  colour = 'ink',
  anchor = 'middle',
  size = FONT_SIZE,
  bold,
  children,
}: LabelProps): JSX.Element {
  const palette = useContext(PaletteContext);
  return (
    <text
      x={x}
      y={y + 0.35 * size}
      fill={palette[colour]}
      text-anchor={anchor}
      font-size={size}
      font-weight={bold ? 700 : undefined}
    >
      {children}
    </text>
  );
}

interface WireProps {
  readonly d: string;
  readonly wrong: boolean;
  readonly critical?: boolean;
}

export function Wire({ d, wrong, critical }: WireProps): JSX.Element {
  const palette = useContext(PaletteContext);
  return (
    <>
      {critical && (
        <path
          d={d}
          fill="none"
          stroke={palette.critical}
          stroke-width={7}
          shape-rendering="crispEdges"
          stroke-linejoin="round"
        />
      )}
      <path class="reach" d={d} fill="none" stroke={palette.ink} stroke-opacity={0} stroke-width={8} />
      <path
        d={d}
        fill="none"
        stroke={wrong ? palette.error : palette.muted}
        stroke-width={wrong ? 2.4 : 1}
        stroke-linecap="round"
        stroke-linejoin="round"
      />
    </>
  );
}

/** Centred on a wire: good/faulty in a pill where they differ, else the one value above the wire. */
export function ValueTag({
  x,
  y,
  good,
  faulty,
}: At & { readonly good: Value; readonly faulty: Value }): JSX.Element {
  const palette = useContext(PaletteContext);
  if (good === faulty) {
    return (
      <Label x={x} y={y - 8} colour="muted">
        {good}
      </Label>
    );
  }
  return (
    <>
      <rect x={x - PILL_WIDTH / 2} y={y - 7} width={PILL_WIDTH} height={14} rx={7} fill={palette.error} />
      <Label x={x} y={y} colour="paper" bold>{`${good}/${faulty}`}</Label>
    </>
  );
}

/** A diamond: solid with a bolt where the defect is simulated, hollow on a place that ties with it. */
export function SuspectMark({ x, y, suspect }: At & { readonly suspect: Suspicion }): JSX.Element {
  const palette = useContext(PaletteContext);
  const isSimulated = suspect.role === 'simulated';
  const radius = isSimulated ? 8 : 5;
  return (
    <g>
      <title>{`${isSimulated ? 'Suspect' : 'Tied suspect'}: ${suspect.behaviour}`}</title>
      <path
        d={`M${x - radius} ${y}L${x} ${y - radius}L${x + radius} ${y}L${x} ${y + radius}Z`}
        fill={isSimulated ? palette.suspect : palette.paper}
        stroke={palette.suspect}
        stroke-width={1.5}
        stroke-linejoin="round"
      />
      {isSimulated && <path d={`M${x + 1.5} ${y - 5}l-4.5 6h3l-1.5 4l4.5 -6h-3Z`} fill={palette.paper} />}
    </g>
  );
}

export const OUTCOME_COLOURS = { failed: 'error', passed: 'pass', unknown: 'muted' } as const;

const OUTCOME_STROKES = {
  failed: 'm-3 -3l6 6m0 -6l-6 6',
  passed: 'm-3.5 0l2.5 3l4.5 -6',
  unknown: 'm-3 0h6',
};

/** A cross, a tick or a dash in a disc. */
export function OutcomeMark({ x, y, outcome }: At & Pick<Observation, 'outcome'>): JSX.Element {
  const palette = useContext(PaletteContext);
  return (
    <>
      <circle cx={x} cy={y} r={7} fill={palette[OUTCOME_COLOURS[outcome]]} />
      <path
        d={`M${x} ${y}${OUTCOME_STROKES[outcome]}`}
        fill="none"
        stroke={palette.paper}
        stroke-width={1.8}
        stroke-linecap="round"
      />
    </>
  );
}
