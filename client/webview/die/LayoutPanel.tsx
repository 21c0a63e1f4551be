/** The suspect wires on the outline of the die, close up, and as coordinates. */
import { dot, line, link, type Markish, type PlotOptions, rect } from '@observablehq/plot';
import type { JSX } from 'preact';
import { useCallback } from 'preact/hooks';
import type { DiePage } from '../../../server/src/protocol/pages.ts';
import type { WireSegment } from '../../../server/src/protocol/report.ts';
import { Chart } from '../Chart.tsx';
import { seriesColour } from '../controls.tsx';
import { isInEditor } from '../host.ts';

interface Props {
  readonly tabBar: JSX.Element;
  readonly wires: readonly WireSegment[];
  readonly outline: DiePage['outline'];
  readonly onExport: () => void;
}

type Corner = readonly [number, number];

const DASHES = ['none', '7 3', '2 3', '9 3 2 3'];
const LARGEST_PLOT = 190;
const ROWS_LISTED = 200;

const isVia = ({ from, to }: WireSegment): boolean => from[0] === to[0] && from[1] === to[1];
const styleOf = (layer: number): { stroke: string; strokeDasharray: string } => ({
  stroke: seriesColour(layer),
  strokeDasharray: DASHES[layer % DASHES.length],
});
const layersOf = (wires: readonly WireSegment[]): string[] =>
  [...new Set(wires.filter((wire) => !isVia(wire)).map(({ layer }) => layer))].sort();

export function LayoutPanel({ tabBar, wires, outline, onExport }: Props): JSX.Element {
  const whole = useCallback((width: number) => wirePlot(wires, width, outline), [wires, outline]);
  const close = useCallback((width: number) => wirePlot(wires, width), [wires]);
  const corner = (point: Corner): string => point.map((value) => value.toFixed(2)).join(', ');
  return (
    <section class="panel layout" aria-label="Layout">
      <div class="toolbar">
        {tabBar}
        <span class="grow" />
        {isInEditor && (
          <button type="button" onClick={onExport}>
            Export coordinates
          </button>
        )}
      </div>
      <ul class="legend" aria-label="Layers">
        {layersOf(wires).map((layer, index) => (
          <li key={layer}>
            <svg width={26} height={10} aria-hidden="true">
              <path
                d="M0 5H26"
                stroke-width={3}
                stroke={styleOf(index).stroke}
                stroke-dasharray={styleOf(index).strokeDasharray}
              />
            </svg>
            {layer}
          </li>
        ))}
        {wires.some(isVia) && <li>□ via</li>}
      </ul>
      <div class="scroll figures">
        {outline && (
          <figure>
            <figcaption>On the die, in µm</figcaption>
            <Chart label="Suspect wires on the die outline" options={whole} />
          </figure>
        )}
        <figure>
          <figcaption>Close up</figcaption>
          <Chart label="Suspect wires, close up" options={close} />
        </figure>
        <table>
          <thead>
            <tr>
              <th>Net</th>
              <th>Layer</th>
              <th>From</th>
              <th>To</th>
            </tr>
          </thead>
          <tbody>
            {wires.slice(0, ROWS_LISTED).map((wire, index) => (
              <tr key={index}>
                <td>
                  <code>{wire.net}</code>
                </td>
                <td>{wire.layer}</td>
                <td>{corner(wire.from)}</td>
                <td>{isVia(wire) ? 'via' : corner(wire.to)}</td>
              </tr>
            ))}
            {wires.length > ROWS_LISTED && (
              <tr>
                <td colSpan={4}>and {wires.length - ROWS_LISTED} more</td>
              </tr>
            )}
          </tbody>
        </table>
      </div>
    </section>
  );
}

/** A square round the points, with a margin, as the ranges of x and y. */
function squareAround(points: readonly Corner[], margin: number): Corner[] {
  const ranges = [0, 1].map((axis) =>
    [Math.min, Math.max].map((pick) =>
      points.reduce((most, point) => pick(most, point[axis]), points[0][axis]),
    ),
  );
  const half = (0.5 + margin) * Math.max(2, ...ranges.map(([low, high]) => high - low));
  return ranges.map(([low, high]) => [(low + high) / 2 - half, (low + high) / 2 + half]);
}

function wirePlot(wires: readonly WireSegment[], width: number, outline?: readonly Corner[]): PlotOptions {
  const near = squareAround(
    wires.flatMap(({ from, to }) => [from, to]),
    0.15,
  );
  const [x, y] = outline ? squareAround(outline, 0.03) : near;
  const ends = {
    x1: ({ from }: WireSegment) => from[0],
    y1: ({ from }: WireSegment) => from[1],
    x2: ({ to }: WireSegment) => to[0],
    y2: ({ to }: WireSegment) => to[1],
  };
  const title = ({ net, layer }: WireSegment): string => `${net} on ${layer}`;
  const layers = layersOf(wires).map((layer, index): Markish => {
    const own = wires.filter((wire) => wire.layer === layer && !isVia(wire));
    const options = { ...ends, ...styleOf(index), strokeWidth: outline ? 1.5 : 3, title };
    return layer === 'cell' ? rect(own, options) : link(own, options);
  });
  const side = Math.min(LARGEST_PLOT, width - 50);
  return {
    width: side + 50,
    height: side + 30,
    marginLeft: 40,
    marginRight: 10,
    marginTop: 6,
    marginBottom: 24,
    x: { domain: x, label: null, ticks: 4, grid: !outline },
    y: { domain: y, label: null, ticks: 4, grid: !outline },
    marks: [
      outline && line(outline, { curve: 'linear-closed', stroke: 'var(--muted)', fill: 'var(--panel)' }),
      outline &&
        rect([near], {
          x1: near[0][0],
          x2: near[0][1],
          y1: near[1][0],
          y2: near[1][1],
          inset: -4,
          stroke: 'var(--suspect)',
          strokeWidth: 1.5,
        }),
      layers,
      dot(outline ? [] : wires.filter(isVia), { x: ends.x1, y: ends.y1, symbol: 'square', r: 4, title }),
    ],
  };
}
