/** Suspect wires among their neighbours: drag to pan, and wheel to zoom. */
import type { JSX } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import type { Surroundings } from '../../../server/src/protocol/physical.ts';
import type { WireSegment } from '../../../server/src/protocol/report.ts';
import { clamp, type Size, seriesColour } from '../controls.tsx';

export type Corner = readonly [number, number];

/** The point of the die in the middle of the map, and the micrometres across its shorter side. */
export interface View {
  readonly centre: Corner;
  readonly span: number;
}

const SPANS = { least: 1, most: 50_000 };
const WHEEL_PIXELS_PER_DOUBLING = 400;
const DASHES = ['none', '7 3', '2 3', '9 3 2 3'];
/** Below these many pixels to the micrometre, they would be clutter. */
const SHOWN_FROM = { names: 22, vias: 8 };

export const isVia = ({ from, to }: WireSegment): boolean => from[0] === to[0] && from[1] === to[1];

export const layerStyle = (layer: number): { stroke: string; 'stroke-dasharray': string } => ({
  stroke: seriesColour(layer),
  'stroke-dasharray': DASHES[Math.floor(layer / 2) % DASHES.length],
});

export function viewAround(points: readonly Corner[], { width, height }: Size): View {
  const [[left, right], [bottom, top]] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((pick) =>
      points.reduce((most, point) => pick(most, point[axis]), points[0][axis]),
    ),
  );
  const pixelsPerMicron = Math.min(width / Math.max(6, right - left), height / Math.max(6, top - bottom));
  return {
    centre: [(left + right) / 2, (bottom + top) / 2],
    span: (1.3 * Math.min(width, height)) / pixelsPerMicron || 1,
  };
}

export function zoomed({ centre, span }: View, factor: number, about = centre): View {
  const next = clamp(span / factor, SPANS.least, SPANS.most);
  const toward = (axis: number): number => about[axis] + ((centre[axis] - about[axis]) * next) / span;
  return { centre: [toward(0), toward(1)], span: next };
}

interface Props {
  readonly suspects: readonly WireSegment[];
  readonly layers: readonly string[];
  readonly around?: Surroundings;
  readonly outline?: readonly Corner[];
  readonly size: Size;
  readonly view: View;
  onMove(view: View): void;
}

export function LayoutMap({ suspects, layers, around, outline, size, view, onMove }: Props): JSX.Element {
  const scale = Math.min(size.width, size.height) / view.span || 1;
  const [x, y] = view.centre;
  const press = useRef<{ x: number; y: number; centre: Corner } | undefined>(undefined);
  // The same elements each time, so that panning redraws nothing.
  const neighbours = useMemo(() => around && <Neighbours around={around} />, [around]);

  const drag = ({ buttons, clientX, clientY }: PointerEvent): void => {
    if (!press.current || buttons === 0) return;
    const { centre, ...start } = press.current;
    onMove({
      ...view,
      centre: [centre[0] - (clientX - start.x) / scale, centre[1] + (clientY - start.y) / scale],
    });
  };
  const wheel = (event: WheelEvent): void => {
    event.preventDefault();
    const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
    const across = (event.clientX - left - size.width / 2) / scale;
    const down = (event.clientY - top - size.height / 2) / scale;
    onMove(zoomed(view, 2 ** (-event.deltaY / WHEEL_PIXELS_PER_DOUBLING), [x + across, y - down]));
  };
  const ruler = 10 ** Math.floor(Math.log10(120 / scale));
  const hidden = Object.entries(SHOWN_FROM).flatMap(([what, least]) =>
    scale < least ? `without-${what}` : [],
  );

  return (
    <svg
      class={`schematic map ${hidden.join(' ')}`}
      role="img"
      aria-label="Suspect wires on the die outline"
      onPointerDown={(event) => {
        press.current = { x: event.clientX, y: event.clientY, centre: view.centre };
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={drag}
      onWheel={wheel}
    >
      <g
        class="camera"
        transform={`translate(${size.width / 2} ${size.height / 2}) scale(${scale} ${-scale}) translate(${-x} ${-y})`}
      >
        {outline && <polygon class="die-outline" points={outline.join(' ')} />}
        {neighbours}
        <g class="suspect-wires">
          {suspects.map((wire, index) =>
            wire.layer === 'cell' ? (
              <Box key={index} shape={wire} kind="suspect-cell" />
            ) : (
              <g key={index}>
                <path class="halo" d={`M${wire.from}L${wire.to}`} />
                <Wire wire={wire} layers={layers} />
              </g>
            ),
          )}
        </g>
      </g>
      <g class="ruler" transform={`translate(12 ${size.height - 8})`}>
        <path d={`M0 -4V0H${ruler * scale}V-4`} />
        <text x={ruler * scale + 5}>{ruler} µm</text>
      </g>
    </svg>
  );
}

function Neighbours({
  around: { cells, pins, wires, layers },
}: {
  readonly around: Surroundings;
}): JSX.Element {
  return (
    <g class="neighbours">
      {cells.map((cell) => (
        <g key={cell.instance}>
          <Box shape={cell} kind="outline" />
          <svg
            x={cell.from[0]}
            y={cell.from[1]}
            width={cell.to[0] - cell.from[0]}
            height={cell.to[1] - cell.from[1]}
            aria-hidden="true"
          >
            <text transform="scale(0.03 -0.03)" x={3} y={-4}>
              {cell.instance?.split('/').at(-1)}
            </text>
          </svg>
        </g>
      ))}
      {pins.map((pin, index) => (
        <Box key={index} shape={pin} kind="pin" />
      ))}
      {wires.map((wire, index) => (
        <Wire key={index} wire={wire} layers={layers} />
      ))}
    </g>
  );
}

function Box({
  shape: { from, to, instance, net },
  kind,
}: {
  shape: WireSegment;
  kind: string;
}): JSX.Element {
  return (
    <rect class={kind} x={from[0]} y={from[1]} width={to[0] - from[0]} height={to[1] - from[1]}>
      <title>{instance ?? net}</title>
    </rect>
  );
}

function Wire({ wire, layers }: { wire: WireSegment; layers: readonly string[] }): JSX.Element {
  const style = isVia(wire) ? { class: 'via' } : { class: 'wire', ...layerStyle(layers.indexOf(wire.layer)) };
  return (
    <path {...style} d={`M${wire.from}L${wire.to}`}>
      <title>{`${wire.net} on ${wire.layer}`}</title>
    </path>
  );
}
