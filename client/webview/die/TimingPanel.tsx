/** Waveforms against the clock edge, and how likely each size of the defect is. */
import {
  areaY,
  line,
  lineY,
  type Markish,
  type PlotOptions,
  rectX,
  ruleX,
  ruleY,
  text,
} from '@observablehq/plot';
import type { JSX } from 'preact';
import { useCallback } from 'preact/hooks';
import type { ConeTiming, Trace } from '../../../server/src/protocol/cone.ts';
import type { Candidate } from '../../../server/src/protocol/report.ts';
import { nanoseconds } from '../../../server/src/views/drawing/describe.ts';
import { shorten, textWidth } from '../../../server/src/views/drawing/geometry.ts';
import { Chart } from '../Chart.tsx';

interface Props {
  readonly tabBar: JSX.Element;
  readonly candidate: Candidate;
  readonly timing?: ConeTiming;
}

const ROW_HEIGHT = 22;
const SWING = 0.55;

export function TimingPanel({ tabBar, candidate, timing }: Props): JSX.Element {
  const { sizeCurve, paths } = candidate;
  const waveforms = useCallback((width: number) => (timing ? waveformPlot(timing, width) : {}), [timing]);
  const sizes = useCallback(() => sizePlot(candidate), [candidate]);
  return (
    <section class="panel timing" aria-label="Timing">
      <div class="toolbar">
        {tabBar}
        <span class="grow" />
        <span>{sizeText(candidate)}</span>
      </div>
      <div class="scroll figures">
        {timing && (
          <figure class="wide">
            <figcaption>
              {timing.check === 'setup' ? 'Late path:' : 'Racing path:'} <span class="trace same" /> unchanged{' '}
              <span class="trace good" /> good <span class="trace faulty" /> faulty
            </figcaption>
            <Chart label="Good and faulty waveforms against the clock edge" options={waveforms} />
          </figure>
        )}
        {sizeCurve && (
          <figure>
            <figcaption>Likelihood against {candidate.kind === 'hold' ? 'skew' : 'size'}</figcaption>
            <Chart label="Likelihood against size" options={sizes} />
          </figure>
        )}
        {candidate.confidenceClass && <p class="wide muted">{boundsText(candidate)}</p>}
        {paths && !timing && (
          <figure class="wide">
            <figcaption>Suspect paths</figcaption>
            <ol>
              {paths.map((path) => (
                <li key={path.join()}>
                  <code>{path.join(' → ')}</code>
                </li>
              ))}
            </ol>
          </figure>
        )}
      </div>
    </section>
  );
}

function sizeText({ sizeNs, sizeRangeNs }: Candidate): string {
  if (sizeNs === undefined) return '';
  return (
    nanoseconds(sizeNs) + (sizeRangeNs ? ` (${sizeRangeNs.map((end) => end.toFixed(2)).join(' to ')})` : '')
  );
}

const CLASS_MEANINGS: Record<NonNullable<Candidate['confidenceClass']>, string> = {
  I: 'Every pattern that a larger delay would fail has failed, so the log sets no upper limit on the size.',
  II: 'Some patterns pass that a larger delay would fail, so the log limits the size from both sides.',
  III: 'This delay leaves some failures unexplained.',
};

function boundsText({ confidenceClass = 'III', sigmaNs }: Candidate): string {
  const spread =
    sigmaNs === undefined ? '' : ` Arrival times are taken to differ from the SDF by about ${sigmaNs} ns.`;
  return CLASS_MEANINGS[confidenceClass] + spread;
}

function stepsOf(
  { initial, edgesNs }: Trace,
  row: number,
  [start, end]: readonly number[],
): [number, number][] {
  const heightAfter = (edges: number): number =>
    row + SWING * (initial === 'X' ? 0 : 0.5 - ((Number(initial) + edges) % 2));
  const steps = [start, ...edgesNs].map((time, edges): [number, number] => [time, heightAfter(edges)]);
  return [...steps, [end, heightAfter(edgesNs.length)]];
}

/** The end of the path is on top, since that is where the clock edge decides. */
function waveformPlot({ check, captureNs, waveforms }: ConeTiming, width: number): PlotOptions {
  const rows = waveforms.toReversed();
  const times = [captureNs, ...rows.flatMap(({ good, faulty }) => [...good.edgesNs, ...faulty.edgesNs])];
  const [earliest, latest] = [Math.min(...times), Math.max(...times)];
  const margin = 0.08 * (latest - earliest) || 0.1;
  const domain = [earliest - margin, latest + margin];
  const names = rows.map(({ net }) => shorten(net, width < 420 ? 14 : 24));
  return {
    height: ROW_HEIGHT * rows.length + 44,
    marginLeft: 12 + Math.max(...names.map((name) => textWidth(name))),
    marginTop: 36,
    marginBottom: 8,
    x: { domain, label: null, axis: 'top', grid: true, tickFormat: (time) => `${time} ns`, tickSpacing: 70 },
    y: {
      domain: [rows.length - 0.5, -0.5],
      ticks: [...rows.keys()],
      tickFormat: (row) => names[row],
      tickSize: 0,
      label: null,
    },
    marks: [
      ...rows.flatMap(({ good, faulty }, row) => {
        const draw = (trace: Trace, style: object): Markish =>
          line(stepsOf(trace, row, domain), { curve: 'step-after', strokeWidth: 1.2, ...style });
        if (good.edgesNs.join() === faulty.edgesNs.join()) return [draw(good, {})];
        return [
          draw(good, { strokeDasharray: '3 2' }),
          draw(faulty, { stroke: 'var(--error)', strokeWidth: 2.4 }),
        ];
      }),
      ruleX([captureNs], { stroke: 'var(--suspect)', strokeWidth: 2 }),
      text([captureNs], {
        x: (time) => time,
        text: () =>
          `${check === 'setup' ? 'clock edge less set-up' : 'clock edge plus hold'}, ${nanoseconds(captureNs)}`,
        frameAnchor: 'top',
        textAnchor: captureNs > (earliest + latest) / 2 ? 'end' : 'start',
        dy: -33,
        fill: 'var(--suspect)',
        fontWeight: 700,
      }),
    ],
  };
}

function sizePlot({ sizeCurve = [], sizeNs, sizeRangeNs }: Candidate): PlotOptions {
  const curve = { x: '0', y: '1' };
  return {
    height: 170,
    marginLeft: 32,
    marginBottom: 34,
    x: { label: 'ns', tickSpacing: 50 },
    y: { domain: [0, 1], label: null, ticks: 2, grid: true },
    marks: [
      rectX(sizeRangeNs ? [sizeRangeNs] : [], { x1: '0', x2: '1', fill: 'var(--ink)', fillOpacity: 0.08 }),
      areaY(sizeCurve, { ...curve, fill: 'var(--suspect)', fillOpacity: 0.2 }),
      lineY(sizeCurve, { ...curve, stroke: 'var(--suspect)', strokeWidth: 2 }),
      ruleY([0]),
      ruleX(sizeNs === undefined ? [] : [sizeNs], { strokeDasharray: '3 2' }),
    ],
  };
}
