/**
 * Diagnostic test generation in two phases: the fewest patterns that detect every fault, then the fewest more that
 * separate every pair. Each phase fills a pool several times over, and integer programming chooses from it.
 */
import type { TesterProgram } from '../patterns/program.ts';
import { addLane } from '../simulation/blocks/lanes.ts';
import { mayContinue } from './control.ts';
import { type Grade, patternCount, protocolFor, proverFor, type SearchOptions, summarise } from './grade.ts';
import { minimumCover, noPatterns, separationRequirements } from './minimise.ts';
import { PatternMaker } from './patternMaker.ts';
import type { Design } from './protocol/protocol.ts';
import { programOf, type TestPattern } from './protocol/testBench.ts';
import { type Syndromes, syndromesUnder } from './syndromes.ts';

export interface GenerateOptions extends SearchOptions {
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
  const syndromes = syndromesUnder(counted.tests, faults);
  const passes = protocol.hasMemory
    ? 1
    : Math.max(1, Math.min(MOST_PASSES, Math.floor(FAULT_BUDGET / faults.count)));
  const everyFault = [...faults.node.keys()];
  const apply = (patterns: readonly TestPattern[]): void => {
    const first = syndromes.newPatterns(patterns.length);
    maker.forEachResponse(patterns, everyFault, (fault, pattern, response) =>
      syndromes.record(fault, first + pattern, response),
    );
  };

  const { chosen: detecting, pool } = await detectionPhase(maker, syndromes, passes, options);
  apply(detecting);
  const spare = pool.filter((pattern) => !detecting.includes(pattern));
  const separating = options.detectOnly
    ? []
    : await separationPhase(maker, syndromes, spare, passes, options);
  apply(separating);
  if (options.detectOnly) await maker.settleTies(syndromes);

  const patterns = [...detecting, ...separating];
  return {
    program: programOf(protocol.preamble, patterns, file),
    detecting: detecting.length,
    assumesScan: protocol.circuit !== design.circuit,
    grade: summarise(
      design.circuit,
      faults,
      syndromes,
      patternCount(counted) + patterns.length,
      options,
      maker.prover,
    ),
  };
}

async function solverSeconds(options: GenerateOptions): Promise<number> {
  return (await mayContinue(options, 'Minimising', 0, 1)) ? (options.seconds ?? DEFAULT_SECONDS) : 0;
}

async function detectionPhase(
  maker: PatternMaker,
  syndromes: Syndromes,
  passes: number,
  options: GenerateOptions,
): Promise<{ chosen: TestPattern[]; pool: TestPattern[] }> {
  const needs = syndromes.detections.map((detections) => (options.detections ?? 1) - detections);
  const targets = [...needs.keys()].filter((fault) => needs[fault] > 0);
  const randomHits = maker.randomHits(targets);
  // Memory bits are listed last, and go first: their many patterns detect most other faults by chance.
  targets.sort((a, b) => randomHits[a] - randomHits[b] || b - a);
  // This keeps redundant faults from trying to join every pattern. Random patterns miss all of a memory, though.
  if (!maker.prover.protocol.hasMemory)
    await maker.proveRedundant(targets.filter((fault) => randomHits[fault] === 0));
  const pool: TestPattern[] = [];
  const hits = new Int32Array(needs.length);
  for (let pass = 0; pass < passes; pass++) {
    // Faults that few patterns of the pool detect decide its size, so they get the first choice in the next pass.
    const patterns = await maker.detect(
      targets.toSorted((a, b) => hits[a] - hits[b]),
      needs,
    );
    maker.forEachResponse(patterns, targets, (fault) => hits[fault]++);
    pool.push(...patterns);
  }
  const detectors = new Map(targets.map((fault) => [fault, noPatterns(pool.length)]));
  maker.forEachResponse(pool, targets, (fault, pattern) =>
    addLane(detectors.get(fault) as Int32Array, pattern),
  );
  const requirements = [...detectors].map(([fault, patterns]) => ({ patterns, need: needs[fault] }));
  const chosen = await minimumCover(requirements, pool.length, await solverSeconds(options));
  return { chosen: chosen.map((index) => pool[index]), pool };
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
  for (let pass = 1; pass < passes; pass++) pool.push(...(await maker.separate(syndromes)));
  const groups = maker.tiedGroups(syndromes);
  const responses = new Map(groups.flat().map((fault) => [fault, new Int32Array(pool.length)]));
  maker.forEachResponse(pool, groups.flat(), (fault, pattern, response) => {
    (responses.get(fault) as Int32Array)[pattern] = response;
  });
  const requirements = groups.flatMap((group) =>
    separationRequirements(group.map((fault) => responses.get(fault) as Int32Array)),
  );
  const chosen = await minimumCover(requirements, pool.length, await solverSeconds(options));
  return chosen.map((index) => pool[index]);
}
