/**
 * Diagnostic test generation in two phases: the fewest patterns that detect every fault, then the fewest more that
 * separate every pair. Each phase fills a pool several times over, and integer programming chooses from it.
 */

import { Random } from '../formats/random.ts';
import type { TesterProgram } from '../patterns/program.ts';
import { mayContinue } from './control.ts';
import { Detection } from './detection.ts';
import { type Grade, patternCount, protocolFor, proverFor, type SearchOptions, summarise } from './grade.ts';
import { type CoverControl, minimumCover, separationRequirements } from './minimise.ts';
import { PatternMaker } from './patternMaker.ts';
import { PatternPool } from './patternPool.ts';
import type { Design } from './protocol/protocol.ts';
import { programOf, type TestPattern } from './protocol/testBench.ts';
import { type Syndromes, syndromesSoFar } from './syndromes.ts';

export interface GenerateOptions extends SearchOptions, CoverControl {
  /** Follow the design's protocol, but count none of its patterns. */
  readonly fresh?: boolean;
  /** How many patterns must detect each fault. */
  readonly detections?: number;
  /** Leave out the second phase. */
  readonly detectOnly?: boolean;
  /** For each of the two integer programs. */
  readonly seconds?: number;
}

export interface Generated {
  /** The new patterns: those that detect, then those that only separate. */
  readonly program: TesterProgram;
  readonly detecting: number;
  /** Whether the patterns shift through a chain that the netlist does not have. */
  readonly assumesScan: boolean;
  /** Of the old and new patterns together. */
  readonly grade: Grade;
}

export const DEFAULT_SECONDS = 5;
/** Each pool is filled as many times as keeps faults × passes under this, and at most MOST_PASSES. */
const FAULT_BUDGET = 16_000;
const MOST_PASSES = 10;

export async function generate(
  design: Design,
  file: string,
  options: GenerateOptions = {},
): Promise<Generated> {
  const protocol = protocolFor(design, options);
  const maker = new PatternMaker(proverFor(design, protocol, options), options);
  const { faults } = maker.prover;
  const counted = options.fresh ? { ...design, tests: [] } : design;
  const { syndromes, unsimulated } = await syndromesSoFar(counted.tests, faults, options);
  const passes = protocol.hasMemory
    ? 1
    : Math.max(1, Math.min(MOST_PASSES, Math.floor(FAULT_BUDGET / faults.count)));

  const pool = await detectionPhase(maker, syndromes, passes, options);
  const detecting = pool.patterns;
  if (options.detectOnly) await maker.settleTies(syndromes);
  const separating = options.detectOnly
    ? []
    : await separationPhase(maker, syndromes, pool.spare, passes, options);
  record(maker, separating, syndromes);

  const patterns = [...detecting, ...separating];
  return {
    program: programOf(protocol.preamble, patterns, file),
    detecting: detecting.length,
    assumesScan: protocol.circuit !== design.circuit,
    grade: summarise(
      design.circuit,
      faults,
      syndromes,
      patternCount(counted) - unsimulated + patterns.length,
      options,
      maker.prover,
    ),
  };
}

/** Faults that are detected and told apart stay so, and are left out. */
function record({ responses }: PatternMaker, patterns: readonly TestPattern[], syndromes: Syndromes): void {
  if (patterns.length === 0) return;
  const first = syndromes.newPatterns(patterns.length);
  responses.forEach(
    patterns,
    [...syndromes.undetected(), ...syndromes.classes().tied.flat()],
    (fault, pattern, response) => syndromes.record(fault, first + pattern, response),
  );
}

async function detectionPhase(
  maker: PatternMaker,
  syndromes: Syndromes,
  passes: number,
  options: GenerateOptions,
): Promise<PatternPool> {
  const { detections } = syndromes;
  const needs = detections.map((count) => (options.detections ?? 1) - count);
  const targets = [...needs.keys()].filter((fault) => needs[fault] > 0);
  const randomHits = await maker.randomHits(targets);
  // Memory bits are listed last, and go first: their many patterns detect most other faults by chance. Other faults
  // are shuffled, as neighbours seldom share a pattern.
  const order = maker.prover.protocol.hasMemory ? targets.toReversed() : new Random(1).shuffled(targets);
  order.sort((a, b) => randomHits[a] - randomHits[b]);
  const pool = new PatternPool(maker.responses, syndromes);
  const detection = new Detection(maker.prover, maker.responses, pool, options);
  for (let pass = 0; pass < passes; pass++) {
    // Faults that few patterns of the pool detect decide its size, so they get the first choice in the next pass.
    const hardestFirst =
      pass === 0 ? order : order.toSorted((a, b) => needs[a] + detections[a] - needs[b] - detections[b]);
    maker.prover.prefersSat = pass % 2 === 1;
    await detection.addPatterns(Int32Array.from(hardestFirst), needs);
  }
  maker.prover.prefersSat = false;
  // A single pass has few patterns to spare, and is made only of a design on which dropping them takes time.
  const control = passes > 1 ? {} : options;
  if (!(await mayContinue(control, 'Minimising', 0, 1))) return pool;
  const chosen = await minimumCover(
    pool.requirements(targets, needs),
    pool.patterns.length,
    options.seconds ?? DEFAULT_SECONDS,
    options,
  );
  await pool.keepOnly(chosen, control);
  return pool;
}

async function separationPhase(
  maker: PatternMaker,
  syndromes: Syndromes,
  spare: readonly TestPattern[],
  passes: number,
  options: GenerateOptions,
): Promise<TestPattern[]> {
  const exclusive = await maker.separate(syndromes);
  // Cut short, the groups may still be too large to list their pairs.
  if (options.isCancelled?.()) return exclusive;
  const pool = [...spare, ...exclusive];
  for (let pass = 1; pass < passes; pass++) {
    maker.prover.prefersSat = pass % 2 === 1;
    pool.push(...(await maker.separate(syndromes)));
  }
  const groups = maker.tiedGroups(syndromes);
  const responses = new Map(groups.flat().map((fault) => [fault, new Int32Array(pool.length)]));
  maker.responses.forEach(pool, groups.flat(), (fault, pattern, response) => {
    (responses.get(fault) as Int32Array)[pattern] = response;
  });
  const requirements = groups.flatMap((group) =>
    separationRequirements(group.map((fault) => responses.get(fault) as Int32Array)),
  );
  const chosen = await minimumCover(requirements, pool.length, options.seconds ?? DEFAULT_SECONDS, options);
  return chosen.map((index) => pool[index]);
}
