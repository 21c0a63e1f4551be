/** `faultline paths` on dies whose extra delay is spread along one path, or over every cell of one type. */
import { NONE } from '../server/src/design/circuit.ts';
import type { TimingGraph } from '../server/src/design/delays/timingGraph.ts';
import { driverOf, netName } from '../server/src/design/lookup.ts';
import {
  findSlowPaths,
  type PathNode,
  type SlowPathReport,
} from '../server/src/diagnosis/slowPaths/slowPaths.ts';
import { Random } from '../server/src/formats/random.ts';
import { EDGES, RISE, toNs } from '../server/src/formats/sdf/entries.ts';
import type { SmallDelay } from '../server/src/simulation/defect.ts';
import type { Subject } from '../server/src/simulation/subject.ts';
import type { Timing } from '../server/src/simulation/timing/timing.ts';
import {
  FINAL,
  HAS_EDGES,
  INITIAL,
  type SettleTimes,
  settleTime,
} from '../server/src/simulation/timing/waveKernel.ts';
import { dieWith } from './figures.ts';
import { mean, median, printTable } from './support.ts';
import { atSpeedBlocks, variedFailures } from './variedDies.ts';

/** The subject, with one at-speed test, is what `paths` is told; the die has other delays than its SDF. */
export interface PathBench {
  readonly name: string;
  readonly subject: Subject;
  drawDie(random: Random): Timing;
}

/** As the command does by default. */
const TRACED_FAILURES = 10;
const LEAST_STAGES = 4;
/** A slow path ends this share of the period late. */
const OVERSHOOT = 0.15;
/** A cell type's extra delay doubles from this share of the period until the die fails. */
const FIRST_SLOWNESS = 1 / 256;

const edgeName = (edge: number): SmallDelay['edge'] => (edge === RISE ? 'rise' : 'fall');

/** The slots, from the launch on, of the path that gave a gate its last edge: those whose times fit their delays. */
function causesOf(die: Timing, frame: SettleTimes, gate: number): number[] {
  const { graph, wire, arc } = die.design;
  if (gate < graph.firstLogic) return [];
  const misfitOf = (slot: number): number => {
    const input = frame[graph.slotSource[slot]];
    const delay = wire[2 * slot + (input & FINAL)] + arc[2 * slot + (frame[gate] & FINAL)];
    return input & HAS_EDGES
      ? Math.abs(settleTime(input) + delay - settleTime(frame[gate]))
      : Number.POSITIVE_INFINITY;
  };
  let cause = graph.slotStart[gate];
  for (let slot = cause + 1; slot < graph.slotStart[gate + 1]; slot++)
    if (misfitOf(slot) < misfitOf(cause)) cause = slot;
  return [...causesOf(die, frame, graph.slotSource[cause]), cause];
}

/** Whether this input's final value decides its gate's. If not, another input hides its lateness. */
function decides(
  { slotGate, slotStart, slotSource, table }: TimingGraph,
  frame: SettleTimes,
  slot: number,
): boolean {
  const gate = slotGate[slot];
  const inputs = slotSource.subarray(slotStart[gate], slotStart[gate + 1]);
  const row = inputs.reduce((bits, source, input) => bits | ((frame[source] & FINAL) << input), 0);
  return table[gate][row] !== table[gate][row ^ (1 << (slot - slotStart[gate]))];
}

/** The path of the last edge at any endpoint in any pattern, with equal extra delay at each of its gates. */
function drawSlowPath(die: Timing, random: Random): SmallDelay[] {
  const { graph } = die.design;
  for (;;) {
    const block = random.pick(atSpeedBlocks(die, 0));
    const lane = random.below(block.simulator.block.lanes);
    const endpoint = random.pick([...block.values.linksOfEndpoint.keys()]);
    const frame = block.goodFrame(lane);
    if (
      !block.isObserved(endpoint, lane) ||
      Boolean(frame[endpoint] & INITIAL) === Boolean(frame[endpoint] & FINAL)
    )
      continue;
    const slots = causesOf(die, frame, graph.slotSource[graph.slotStart[endpoint]]);
    if (slots.length < LEAST_STAGES || !slots.every((slot) => decides(graph, frame, slot))) continue;
    const extra = (1 + OVERSHOOT) * block.period - settleTime(frame[endpoint]);
    return slots.map((slot) => ({
      kind: 'small-delay',
      site: { net: graph.net[graph.slotSource[slot]], pin: graph.slotPin[slot] },
      edge: edgeName(frame[graph.slotSource[slot]] & FINAL),
      sizeNs: toNs(Math.round(extra / slots.length)),
    }));
  }
}

/** Whether some term holds a path that starts with these nets. */
function holdsPath(graph: readonly PathNode[], nets: readonly string[]): boolean {
  // By node: how many of the nets a path to it can have followed. Members come before the nodes that use them.
  const followed: number[] = [];
  for (const { net, options } of graph) {
    const before = options.length === 0 ? [0] : options.flat().map((member) => followed[member]);
    const steps = before.map((count) =>
      count === nets.length ? count : nets[count] === net ? count + 1 : NONE,
    );
    followed.push(Math.max(...steps));
  }
  return followed.at(-1) === nets.length;
}

function reportOn(
  { subject }: PathBench,
  die: Timing,
  defects: readonly SmallDelay[],
): SlowPathReport | undefined {
  const failures = variedFailures(die, defects, 0);
  return failures.length > 0 ? findSlowPaths(subject, dieWith(failures), TRACED_FAILURES) : undefined;
}

const share = (flags: readonly boolean[]): number => mean(flags.map(Number));

function slowPathFigures(bench: PathBench, dies: number) {
  const random = new Random(3);
  const trials: { nets: string[]; report: SlowPathReport }[] = [];
  while (trials.length < dies) {
    const die = bench.drawDie(random);
    const defects = drawSlowPath(die, random);
    const report = reportOn(bench, die, defects);
    if (report)
      trials.push({ nets: defects.map(({ site }) => netName(bench.subject.circuit, site.net)), report });
  }
  const suspectsOf = ({ failures }: SlowPathReport) => failures.flatMap(({ suspects }) => suspects);
  const suspects = trials.flatMap(({ report }) => suspectsOf(report));
  const overlaps = trials.map(({ nets, report }) =>
    suspectsOf(report).map(({ listed: [likeliest] }) =>
      share(nets.map((net) => likeliest.some((path) => path.nets.includes(net)))),
    ),
  );
  return {
    kept: share(
      trials.map(({ nets, report }) => suspectsOf(report).some(({ graph }) => holdsPath(graph, nets))),
    ),
    likeliest: share(overlaps.map((shares) => shares.includes(1))),
    overlap: mean(overlaps.map((shares) => mean(shares) || 0)),
    termsTraced: median(suspects.map(({ termsTraced }) => Number(termsTraced))),
    terms: median(suspects.map(({ terms }) => Number(terms))),
    untraced: share(
      trials.flatMap(({ report }) => report.failures.map((failure) => failure.suspects.length === 0)),
    ),
  };
}

function slowTypeFigures(bench: PathBench, dies: number) {
  const { circuit } = bench.subject;
  const random = new Random(4);
  const typeOf = (net: number): string => circuit.cells[circuit.instances.cell[driverOf(circuit, net)]].name;
  const trials: { type: string; listed: readonly string[] }[] = [];
  let types: string[] = [];
  while (trials.length < dies) {
    const die = bench.drawDie(random);
    const { graph } = die.design;
    const nets = [...graph.net.subarray(graph.firstLogic, graph.firstEndpoint)];
    types = [...new Set(nets.map(typeOf))];
    const type = random.pick(types);
    const [{ period }] = atSpeedBlocks(die, 0);
    const slowBy = (ticks: number): SmallDelay[] =>
      nets
        .filter((net) => typeOf(net) === type)
        .flatMap((net) =>
          EDGES.map((edge) => ({
            kind: 'small-delay',
            site: { net },
            edge: edgeName(edge),
            sizeNs: toNs(Math.round(ticks)),
          })),
        );
    let report: SlowPathReport | undefined;
    for (let slowness = FIRST_SLOWNESS; !report && slowness < 1; slowness *= 2)
      report = reportOn(bench, die, slowBy(slowness * period));
    if (report) trials.push({ type, listed: report.commonCellTypes });
  }
  return {
    found: share(trials.map(({ type, listed }) => listed.includes(type))),
    listed: median(trials.map(({ listed }) => listed.length)),
    types: types.length,
  };
}

export function printSlowPaths(benches: readonly PathBench[], dies: number): void {
  printTable(
    [
      'one slow path',
      'kept',
      'a likeliest term',
      'overlap',
      'terms traced',
      'terms left',
      'bits with no term',
    ],
    benches.map((bench) => [bench.name, ...Object.values(slowPathFigures(bench, dies))]),
  );
}

export function printSlowTypes(bench: PathBench, dies: number): void {
  printTable(
    ['one slow cell type', 'found', 'types listed', 'of'],
    [[bench.name, ...Object.values(slowTypeFigures(bench, dies))]],
  );
}
