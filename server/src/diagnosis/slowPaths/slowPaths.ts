/** A die's slow paths, for delay that is spread along a path or over a cell type and has no one site to blame. */

import { isFailing, type TimedPattern, timedPatternsOf } from '../../defects/common/timing/patterns.ts';
import { injectInto } from '../../defects/inject.ts';
import { type Circuit, NONE } from '../../design/circuit.ts';
import { uniformDelays } from '../../design/delays/delays.ts';
import type { TimedDesign } from '../../design/delays/timedDesign.ts';
import { endpointName, endpointOf } from '../../design/delays/timingGraph.ts';
import { driverOf, netName } from '../../design/lookup.ts';
import { toNs } from '../../formats/sdf/entries.ts';
import type { Die } from '../../patterns/die.ts';
import { Timing } from '../../simulation/timing/timing.ts';
import { DieEvidence } from '../evidence/dieEvidence.ts';
import { Symptoms } from '../evidence/symptoms.ts';
import type { DiagnosisSubject } from '../subject.ts';
import { likeliestTerm, nodesOf, type PathSet, pathsOf, soleCauses, type Term, termAt } from './pathSets.ts';
import { type Activity, suspectPaths } from './suspectPaths.ts';

export interface SlowPath {
  readonly launch: 'rise' | 'fall';
  readonly nets: readonly string[];
  /** By the SDF, from the clock edge. */
  readonly delayNs?: number;
}

/** A sum of products, as a graph: the net is late if all the members of any one option are. */
export interface PathNode {
  readonly net: string;
  readonly edge: 'rise' | 'fall';
  /** Indexes of earlier nodes. Empty where a path is launched. */
  readonly options: readonly (readonly number[])[];
}

export interface SuspectEndpoint {
  readonly endpoint: string;
  /** In decimal, since the counts can pass 2^53: before and after the passing patterns are used. */
  readonly termsTraced: string;
  readonly terms: string;
  /** The likeliest term, and the others too if they are few. The paths of a term explain the failure if all are slow. */
  readonly listed: readonly (readonly SlowPath[])[];
  /** The last node is the endpoint's net. */
  readonly graph: readonly PathNode[];
}

export interface PathFailure {
  readonly test: number;
  /** As the log numbers it. */
  readonly pattern: number;
  /** More than one under compaction; none when no slow path can explain the bit. */
  readonly suspects: readonly SuspectEndpoint[];
}

export interface SlowPathReport {
  readonly log: string;
  readonly failingBits: number;
  /** Of an even sample of the failing bits. */
  readonly failures: readonly PathFailure[];
  /** Those that could, by being slow, explain every one of `failures` alone. */
  readonly commonNets: readonly string[];
  readonly commonCellTypes: readonly string[];
}

/** Bounds the memory for the activity of passing patterns. Using fewer clears fewer paths. */
const ACTIVITY_BYTES = 2 ** 28;
const FEW_TERMS = 5n;

export function findSlowPaths(subject: DiagnosisSubject, die: Die, maxFailures: number): SlowPathReport {
  const { circuit } = subject;
  // Which signals may move does not depend on the delays, and with none there are no glitches to simulate.
  const timing = new Timing(subject, uniformDelays(circuit, 0), { isAlwaysAtSpeed: true });
  const lanes = timedPatternsOf(new Symptoms(new DieEvidence(subject, die, injectInto)), timing);
  const bits = lanes
    .filter(isFailing)
    .flatMap((lane) => [...lane.unexplained].map((compare) => ({ lane, compare })));
  const stride = Math.max(1, bits.length / maxFailures);
  const sample = Array.from(
    { length: Math.min(bits.length, maxFailures) },
    (_, index) => bits[Math.floor(index * stride)],
  );
  const witnesses = witnessesAmong(
    subject,
    timing,
    lanes,
    sample.map(({ lane }) => lane),
  );

  const traced = sample.map(({ lane, compare }) => ({
    lane,
    found: traceBit(timing, lane, compare, witnesses),
  }));
  const common = (labelOf: (set: PathSet) => number): number[] => {
    const causes = traced.map(
      ({ found }) => new Set(found.flatMap(({ set }) => [...soleCauses(set, labelOf)])),
    );
    return [...(causes[0] ?? [])].filter(
      (label) => label !== NONE && causes.every((other) => other.has(label)),
    );
  };
  const cellTypeOf = ({ net }: PathSet): number => circuit.instances.cell[driverOf(circuit, net)] ?? NONE;
  return {
    log: die.log,
    failingBits: bits.length,
    failures: traced.map(({ lane: { block, lane }, found }) => ({
      test: block.simulator.test,
      pattern:
        subject.tests[block.simulator.test].program.patterns[block.simulator.block.pattern[lane]].number,
      suspects: found.map((entry) => describe(circuit, subject.timing?.design, entry)),
    })),
    commonNets: common(({ net }) => net).map((net) => netName(circuit, net)),
    commonCellTypes: common(cellTypeOf).map((cell) => circuit.cells[cell].name),
  };
}

interface Witness {
  readonly lane: TimedPattern;
  readonly activity: Activity;
}

/** A pass clears a path only if it was at least as fast as the failures, and no X or compactor can have hidden a miss. */
function witnessesAmong(
  subject: DiagnosisSubject,
  timing: Timing,
  lanes: readonly TimedPattern[],
  failing: readonly TimedPattern[],
): Witness[] {
  const periodOf = ({ block }: TimedPattern): number =>
    (subject.timing ?? timing).blockOf(block.simulator).period;
  const fastestFailure = Math.min(...failing.map(periodOf));
  const launches = new Set(failing.map(({ block }) => block.simulator.block.launch));
  return lanes
    .filter(
      (lane) =>
        launches.has(lane.block.simulator.block.launch) &&
        periodOf(lane) <= fastestFailure &&
        lane.block.isFullySpecified(lane.lane),
    )
    .slice(0, ACTIVITY_BYTES / timing.design.graph.count)
    .map((lane) => ({ lane, activity: new Uint8Array(lane.block.goodFrame(lane.lane)) }));
}

interface Found {
  readonly endpoint: string;
  readonly set: PathSet;
  readonly termsTraced: bigint;
}

function traceBit(
  timing: Timing,
  { block, lane }: TimedPattern,
  compare: number,
  witnesses: readonly Witness[],
): Found[] {
  const { graph, circuit } = timing.design;
  const failing = new Uint8Array(block.goodFrame(lane));
  return block.endpointsBehind(compare, lane).flatMap((endpoint) => {
    const all = suspectPaths(graph, endpoint, failing, []);
    const passing = all ? witnesses.filter((witness) => isSeenRight(witness.lane, endpoint)) : [];
    const set =
      all &&
      suspectPaths(
        graph,
        endpoint,
        failing,
        passing.map(({ activity }) => activity),
      );
    return all && set
      ? [{ endpoint: endpointName(circuit, endpointOf(graph, endpoint)), set, termsTraced: all.terms }]
      : [];
  });
}

/** A compacted bit that passes may hide two errors, so only a bit that observes the endpoint alone counts. */
function isSeenRight({ block, evidence, lane }: TimedPattern, endpoint: number): boolean {
  return (block.values.linksOfEndpoint.get(endpoint) ?? []).some(({ compare }) => {
    const behind = block.endpointsBehind(compare, lane);
    const cells = new Set(
      behind.map(
        (gate) =>
          block.timing.design.circuit.pins.instance[endpointOf(block.timing.design.graph, gate).pin ?? NONE],
      ),
    );
    return evidence.outcome(compare, lane) === 'passed' && behind.includes(endpoint) && cells.size === 1;
  });
}

const edgeName = ({ rises }: Pick<Term, 'rises'>): 'rise' | 'fall' => (rises ? 'rise' : 'fall');

function describe(
  circuit: Circuit,
  design: TimedDesign | undefined,
  { endpoint, set, termsTraced }: Found,
): SuspectEndpoint {
  const nodes = nodesOf(set);
  const indexes = new Map(nodes.map((node, index) => [node, index]));
  const likeliest = likeliestTerm(set, (from, to) => (design ? stageDelay(design, from, to) : 1));
  const all = Array.from({ length: set.terms <= FEW_TERMS ? Number(set.terms) : 0 }, (_, index) =>
    termAt(set, BigInt(index)),
  );
  const distinct = new Map([likeliest, ...all].map((term) => [JSON.stringify(term), term]));
  return {
    endpoint,
    termsTraced: `${termsTraced}`,
    terms: `${set.terms}`,
    listed: [...distinct.values()].map((term) =>
      pathsOf(term).map((path) => slowPath(circuit, design, path)),
    ),
    graph: nodes.map((node) => ({
      net: netName(circuit, node.net),
      edge: edgeName(node),
      options: node.options.map((option) => option.map((member) => indexes.get(member) ?? NONE)),
    })),
  };
}

function slowPath(circuit: Circuit, design: TimedDesign | undefined, path: readonly Term[]): SlowPath {
  return {
    launch: edgeName(path[0]),
    nets: path.map(({ net }) => netName(circuit, net)),
    ...(design ? { delayNs: toNs(pathDelay(design, path)) } : {}),
  };
}

type Stage = Pick<Term, 'net' | 'rises'>;

/** From one net to the next; for the first net of a path, from the clock edge. */
function stageDelay({ graph, wire, arc, launch }: TimedDesign, from: Stage, to: Stage): number {
  const [source, gate] = [graph.gateOfNet[from.net], graph.gateOfNet[to.net]];
  const slot = graph.slotSource.indexOf(source, graph.slotStart[gate]);
  const start = source < graph.firstLogic ? launch[2 * source + Number(from.rises)] : 0;
  return start + wire[2 * slot + Number(from.rises)] + arc[2 * slot + Number(to.rises)];
}

function pathDelay(design: TimedDesign, path: readonly Stage[]): number {
  if (path.length === 1)
    return design.launch[2 * design.graph.gateOfNet[path[0].net] + Number(path[0].rises)];
  return path.slice(1).reduce((sum, stage, index) => sum + stageDelay(design, path[index], stage), 0);
}
