/** One gate of a cell: its transistors, the levels of its nodes, and the suspected places. */
import type { JSX } from 'preact';
import type { DrawnTransistor, NodeLevels, SuspectCell } from '../../../server/src/protocol/physical.ts';
import type { InsidePlace } from '../../../server/src/protocol/report.ts';
import type { Figure, PlacedTransistor } from '../../../server/src/views/drawing/transistorLayout.ts';
import { isInEditor, reveal } from '../host.ts';

interface Props {
  readonly cell: SuspectCell;
  readonly figure: Figure;
  readonly chosen: SuspectCell['suspects'][number];
}

const CHARACTER = 6.2;
const ROW = 44;
const MARGIN = 12;
const RAILS = 2;
/** Against the likeliest place. Such an open is marked faintly. */
const UNLIKELY = 0.1;

/** `½` is anywhere between the levels. */
const levelText = (level: number): string => (level < 0.3 ? '0' : level > 0.7 ? '1' : '½');

const isShortAt = (place: InsidePlace, name: string): boolean =>
  place.type === 'short' && place.nodes.includes(name);

export function TransistorFigure({ cell, figure, chosen }: Props): JSX.Element {
  const { nodes, transistors, levels: good } = cell;
  const actual = chosen.levels ?? good;
  /** A node between two transistors that are off has no level worth telling. */
  const hasLevel = (node: number): boolean =>
    node >= RAILS && (cell.pins.includes(node) || transistors.some(({ gate }) => gate === node));
  const readings = (node: number): string[] => [
    ...new Set([good, actual].flatMap((own) => (own && hasLevel(node) ? levelText(own[node]) : []))),
  ];
  const label = (node: number): string =>
    readings(node).length > 0 ? `${nodes[node]}=${readings(node).join('→')}` : nodes[node];
  const classOf = (node: number): string =>
    `node ${readings(node).length > 1 ? 'wrong' : ''} ${isShortAt(chosen, nodes[node]) ? 'shorted' : ''}`;

  // Room for `=0→1` on every label, so that nothing moves from one pattern to the next.
  const widest = (list: readonly number[]): number =>
    CHARACTER * Math.max(...list.map((node) => nodes[node].length + (hasLevel(node) ? 4 : 0)));
  const gateRoom = 26 + widest(figure.transistors.map(({ transistor }) => transistors[transistor].gate));
  const nameRoom =
    8 +
    CHARACTER * Math.max(...figure.transistors.map(({ transistor }) => transistors[transistor].name.length));
  const column = gateRoom + nameRoom;
  const at = (x: number, y: number): [number, number] => [gateRoom + (x - 0.5) * column, MARGIN + y * ROW];
  const width = Math.max(
    figure.width * column,
    ...figure.labels.map(({ node, x }) => at(x, 0)[0] + 8 + widest([node])),
  );

  return (
    <svg
      class="gate"
      width={width}
      height={figure.height * ROW + 2 * MARGIN}
      role="img"
      aria-label={`Transistors on ${figure.labels.map(({ node }) => nodes[node]).join(', ')}`}
    >
      {figure.wires.map(({ node, from, to }, index) => (
        <path key={index} class={classOf(node)} d={`M${at(...from)}L${at(...to)}`} />
      ))}
      {figure.transistors.map((placed) => (
        <g key={placed.transistor} transform={`translate(${at(placed.x, placed.y)})`}>
          <Mosfet {...{ cell, placed, chosen, actual, classOf, label }} />
        </g>
      ))}
      {figure.labels.map(({ node, x, y }, index) => (
        <g key={index} class={classOf(node)} transform={`translate(${at(x, y)})`}>
          <circle r={2.5} />
          <text x={6}>{label(node)}</text>
        </g>
      ))}
    </svg>
  );
}

interface MosfetProps extends Omit<Props, 'figure'> {
  readonly placed: PlacedTransistor;
  readonly actual?: NodeLevels;
  classOf(node: number): string;
  label(node: number): string;
}

const isOn = ({ gate, isP }: DrawnTransistor, levels?: NodeLevels): boolean =>
  levels !== undefined && levelText(levels[gate]) !== (isP ? '1' : '0');

function Mosfet({
  cell,
  placed: { transistor, isDrainUp },
  chosen,
  actual,
  classOf,
  label,
}: MosfetProps): JSX.Element {
  const own = cell.transistors[transistor];
  const { name, isP, drain, gate, source } = own;
  const [upper, lower] = isDrainUp ? [drain, source] : [source, drain];
  const cuts: Record<string, string> = {
    drain: isDrainUp ? '0 8' : '0 36',
    source: isDrainUp ? '0 36' : '0 8',
    gate: '-19 22',
  };
  return (
    <>
      <path class={classOf(upper)} d="M0 0V14H-7" />
      <path class={classOf(lower)} d={`M0 ${ROW}V30H-7`} />
      <path class={`channel ${isOn(own, actual) ? 'on' : ''}`} d="M-7 13V31" />
      <g class={classOf(gate)}>
        <path d={`M-11 15V29M${isP ? -16 : -11} 22H-22`} />
        {isP && <circle class="bubble" cx={-13.5} cy={22} r={2.5} />}
        <text x={-25} y={22} text-anchor="end">
          {label(gate)}
        </text>
      </g>
      {cell.suspects.map(
        (suspect, index) =>
          suspect.type === 'open' &&
          suspect.transistor === name && (
            <path
              key={index}
              class={`cut ${suspect === chosen ? 'chosen' : suspect.probability < UNLIKELY * cell.suspects[0].probability ? 'unlikely' : ''}`}
              transform={`translate(${cuts[suspect.terminals[0]]})`}
              d="M-4 -4L4 4M-4 4L4 -4"
            />
          ),
      )}
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the list of places leads to the same lines by keyboard */}
      <g class={`transistor ${isInEditor ? 'link' : ''}`} data-transistor={name} onClick={() => reveal(own)}>
        <title>{`${name}, ${isP ? 'PMOS' : 'NMOS'}, line ${own.line}`}</title>
        <rect x={-16} y={10} width={20 + CHARACTER * name.length} height={24} />
        <text x={2} y={22}>
          {name}
        </text>
      </g>
    </>
  );
}
