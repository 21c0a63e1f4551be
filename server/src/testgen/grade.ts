/** How well patterns detect faults and tell them apart. */
import type { Circuit } from '../design/circuit.ts';
import type { ReportedSite } from '../protocol/report.ts';
import type { SimulatedTest } from '../simulation/blocks/simulatedTest.ts';
import type { Control } from './control.ts';
import { Detection } from './detection.ts';
import { type FaultList, type FaultModel, listFaults, type ShiftPath, sitesOfFault } from './faultList.ts';
import { GOOD } from './frame.ts';
import { PatternMaker } from './patternMaker.ts';
import { PatternPool } from './patternPool.ts';
import { benchesOf, type Design, type Protocol, protocolOf, shapesFor } from './protocol/protocol.ts';
import type { Launch } from './protocol/shape.ts';
import { Prover } from './prover.ts';
import { Syndromes, syndromesSoFar, syndromesUnder } from './syndromes.ts';

export interface TiedGroup {
  /** `separable` when some pattern could split the group; `unproved` when the search gave up or was not made. */
  readonly status: 'equivalent' | 'separable' | 'unproved';
  /** Each collapsed fault, as all of the sites that it stands for. */
  readonly faults: readonly (readonly ReportedSite[])[];
}

export interface Grade {
  readonly model: FaultModel;
  readonly patterns: number;
  /** Structurally collapsed. */
  readonly faults: number;
  /** Not collapsed, and not among `faults`. */
  readonly scanPathFaults: number;
  readonly detected: number;
  readonly redundant: number;
  /** Undetected faults on which the search gave up. */
  readonly abortedFaults: number;
  /** Groups of detected faults that fail alike. */
  readonly classes: number;
  /** Detected faults that are proved equivalent to an earlier one. */
  readonly equivalentFaults: number;
  readonly abortedPairs: number;
  /** detected / faults */
  readonly faultCoverage: number;
  /** detected / (faults − redundant) */
  readonly testCoverage: number;
  /** classes / (faults − redundant − equivalentFaults) */
  readonly diagnosticCoverage: number;
  /** detected / classes: the mean size of a class. */
  readonly resolution: number;
  readonly largestGroups: readonly TiedGroup[];
  /** The run was cancelled, so some proofs or patterns are missing. */
  readonly cancelled: boolean;
}

export interface SearchOptions extends Control {
  readonly model?: FaultModel;
  /** For transition faults. */
  readonly launch?: Launch;
  /** The test whose protocol new patterns follow. */
  readonly test?: number;
  /** For each search. */
  readonly conflicts?: number;
  /** How many tied groups to list. */
  readonly groups?: number;
}

const GROUPS_LISTED = 5;

const ratio = (part: number, whole: number): number => (whole === 0 ? 1 : part / whole);

export const patternCount = ({ tests }: Design): number =>
  tests.reduce((sum, { program }) => sum + program.patterns.length, 0);

const shiftPathOf = ({ tests }: Design): ShiftPath | undefined =>
  tests.find(({ model }) => model.chains.length > 0)?.model;

export const faultsOf = (design: Design, model: FaultModel = 'stuck-at'): FaultList =>
  listFaults(design.circuit, model, shiftPathOf(design));

const launchesOnCapture = ({ model }: SimulatedTest): boolean =>
  model.blocks.some(({ launch, loads }) => launch === 'capture' && loads > 0);

/** New transition tests follow an existing one where they can, since that has the right timing. */
export function protocolFor(design: Design, { model, launch, test }: SearchOptions): Protocol {
  const atSpeed =
    model === 'transition' && launch !== 'shift' ? design.tests.find(launchesOnCapture) : undefined;
  return protocolOf(design, test ?? atSpeed?.index);
}

export function proverFor(
  design: Design,
  protocol: Protocol,
  { model = 'stuck-at', launch = 'capture', conflicts }: SearchOptions,
): Prover {
  const benches = benchesOf(protocol, shapesFor(protocol, model === 'transition' ? launch : undefined));
  return new Prover(protocol, benches, faultsOf(design, model), conflicts);
}

/** By simulation alone, so nothing is known to be redundant or equivalent. */
export function gradeBySimulation(design: Design, options: SearchOptions = {}): Grade {
  const faults = faultsOf(design, options.model);
  return summarise(
    design.circuit,
    faults,
    syndromesUnder(design.tests, faults),
    patternCount(design),
    options,
  );
}

/** Also searches for a test of each undetected fault and each tied pair, to prove that there is none. */
export async function grade(design: Design, options: SearchOptions = {}): Promise<Grade> {
  const isLaunchedByShift = design.tests.length > 0 && !design.tests.some(launchesOnCapture);
  const launch = options.launch ?? (isLaunchedByShift ? 'shift' : 'capture');
  const prover = proverFor(design, protocolFor(design, { ...options, launch }), { ...options, launch });
  const { faults } = prover;
  const { syndromes, unsimulated } = await syndromesSoFar(design.tests, faults, options);
  const maker = new PatternMaker(prover, options);
  const undetected = syndromes.undetected();
  const hits = await maker.randomHits(undetected);
  // Its patterns are thrown away: they only spare the search for each fault that they detect.
  const pool = new PatternPool(maker.responses, new Syndromes(faults.count));
  await new Detection(prover, maker.responses, pool, options).addPatterns(
    Int32Array.from(undetected.filter((fault) => hits[fault] === 0)),
    new Int32Array(faults.count).fill(1),
  );
  await maker.settleTies(syndromes);
  return summarise(design.circuit, faults, syndromes, patternCount(design) - unsimulated, options, prover);
}

export function summarise(
  circuit: Circuit,
  faults: FaultList,
  syndromes: Syndromes,
  patterns: number,
  options: SearchOptions,
  prover?: Prover,
): Grade {
  let [detected, redundant, abortedFaults] = [0, 0, 0];
  for (let fault = 0; fault < faults.count; fault++) {
    if (syndromes.detections[fault] > 0) detected++;
    else if (prover?.sameAs[fault] === GOOD) redundant++;
    else if (prover?.hasGivenUp(GOOD, fault)) abortedFaults++;
  }
  const cancelled = options.isCancelled?.() ?? false;
  const { count: classes, tied } = syndromes.classes();
  const groups = tied.map((members) => ({ members, ...proofsIn(members, prover) }));
  const equivalentFaults = groups.reduce((sum, { members, distinct }) => sum + members.length - distinct, 0);
  const largestGroups = groups
    .sort((a, b) => b.members.length - a.members.length)
    .slice(0, options.groups ?? GROUPS_LISTED)
    .map(({ members, distinct, aborted }): TiedGroup => {
      const isSeparable = prover && !cancelled && aborted < (distinct * (distinct - 1)) / 2;
      const status = distinct === 1 ? 'equivalent' : isSeparable ? 'separable' : 'unproved';
      return { status, faults: members.map((fault) => sitesOfFault(circuit, faults, fault)) };
    });
  return {
    model: faults.model,
    patterns,
    faults: faults.count,
    scanPathFaults: faults.onScanPath,
    detected,
    redundant,
    abortedFaults,
    classes,
    equivalentFaults,
    abortedPairs: groups.reduce((sum, { aborted }) => sum + aborted, 0),
    faultCoverage: ratio(detected, faults.count),
    testCoverage: ratio(detected, faults.count - redundant),
    diagnosticCoverage: ratio(classes, faults.count - redundant - equivalentFaults),
    resolution: ratio(detected, classes),
    largestGroups,
    cancelled,
  };
}

/** How many of a group's members are not proved equivalent, and on how many pairs of those the search gave up. */
function proofsIn(
  members: readonly number[],
  prover: Prover | undefined,
): { distinct: number; aborted: number } {
  if (!prover) return { distinct: members.length, aborted: 0 };
  const distinct = [...new Set(members.map((fault) => prover.representativeOf(fault)))];
  return { distinct: distinct.length, aborted: prover.pairsGivenUpAmong(distinct) };
}
