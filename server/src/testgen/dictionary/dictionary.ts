/**
 * Fault dictionaries. Each pattern lists some responses, and each fault has a code for it: the place of its own
 * response in the list, or one past the end. A full dictionary lists every response that occurs, a pass/fail one only
 * the passing response, and a same/different one only a baseline.
 */
import { createHash } from 'node:crypto';
import type { Die } from '../../patterns/die.ts';
import { LANES_PER_CHUNK } from '../../patterns/model.ts';
import type { ReportedSite } from '../../protocol/report.ts';
import type { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { type Control, mayContinue } from '../control.ts';
import { type FaultList, type FaultModel, sitesOfFault } from '../faultList.ts';
import { FaultSimulator } from '../faultSimulator.ts';
import { faultsOf } from '../grade.ts';
import type { Design } from '../protocol/protocol.ts';
import { type Column, chooseBaselines, PASSING, tiedPairs } from './baselines.ts';

export const DICTIONARY_KINDS = ['full', 'pass-fail', 'same-different'] as const;
export type DictionaryKind = (typeof DICTIONARY_KINDS)[number];

export interface DictionaryEntry {
  readonly listed: Int32Array;
  /** A code for each fault, `codeWidth` bits wide. */
  readonly codes: Uint8Array;
}

export interface DictionaryHeader {
  readonly kind: DictionaryKind;
  readonly model: FaultModel;
  readonly faults: number;
  /** Pairs of faults with equal rows, and how many a full dictionary would leave. */
  readonly unresolvedPairs: number;
  readonly unresolvedPairsIfFull: number;
  /** Hashes of what it was built from. */
  readonly design: string;
  readonly patternSet: string;
}

export interface Dictionary extends DictionaryHeader {
  /** By test, block and lane. */
  readonly entries: readonly DictionaryEntry[];
}

export interface DictionaryMatch {
  /** Patterns in which the log contradicts these faults' rows. */
  readonly mismatches: number;
  /** Each collapsed fault, as all of the sites that it stands for. */
  readonly faults: readonly (readonly ReportedSite[])[];
}

export const codeWidth = (listed: number): number => 32 - Math.clz32(listed);

function hashOf(arrays: readonly (Int32Array | Uint8Array)[]): string {
  return arrays
    .reduce((hash, array) => hash.update(`${array.length} `).update(array), createHash('sha256'))
    .digest('hex');
}

/** These depend on what the files mean, not on their comments, line endings or compression. */
export function fingerprints(
  { circuit, tests }: Design,
  { node, slots, value }: FaultList,
): Pick<DictionaryHeader, 'design' | 'patternSet'> {
  const blocks = tests.flatMap(({ model }) => model.blocks);
  return {
    design: hashOf([circuit.logic, circuit.nets.names.bytes]),
    patternSet: hashOf([
      node,
      slots,
      value,
      ...blocks.flatMap(({ logic, pattern, stimulus, compares }) => [
        logic,
        pattern,
        stimulus.values,
        compares.values,
      ]),
    ]),
  };
}

/** Undefined when cancelled before every fault was simulated. */
export async function buildDictionary(
  design: Design,
  kind: DictionaryKind,
  model: FaultModel,
  control: Control = {},
): Promise<Dictionary | undefined> {
  const faults = faultsOf(design, model);
  const columns = await simulateColumns(design.tests, faults, control);
  if (!columns) return undefined;
  let baselines: number[] | undefined;
  if (kind === 'pass-fail') baselines = columns.map(() => PASSING);
  if (kind === 'same-different')
    baselines = await chooseBaselines(columns, faults.count, () =>
      mayContinue(control, 'Choosing baselines', 0, 1),
    );
  return {
    kind,
    model,
    faults: faults.count,
    unresolvedPairs: tiedPairs(columns, faults.count, baselines),
    unresolvedPairsIfFull: tiedPairs(columns, faults.count),
    ...fingerprints(design, faults),
    entries: columns.map((column, pattern) =>
      entryOf(column, baselines ? [baselines[pattern]] : [PASSING, ...column.keys()], faults.count),
    ),
  };
}

async function simulateColumns(
  tests: readonly SimulatedTest[],
  faults: FaultList,
  control: Control,
): Promise<Column[] | undefined> {
  const blocks = tests.flatMap((test) => test.evidence);
  const total = blocks.reduce((sum, { simulator }) => sum + simulator.block.lanes, 0);
  const columns: Map<number, number[]>[] = [];
  for (const evidence of blocks) {
    evidence.reset();
    const simulator = new FaultSimulator(evidence.simulator, faults);
    const { chunks, lanes } = evidence.simulator.block;
    for (let chunk = 0; chunk < chunks; chunk++) {
      if (!(await mayContinue(control, 'Simulating faults', columns.length, total))) return undefined;
      const own = Array.from(
        { length: Math.min(LANES_PER_CHUNK, lanes - chunk * LANES_PER_CHUNK) },
        () => new Map<number, number[]>(),
      );
      simulator.run(chunk, (fault, rows, count) => {
        for (let row = 0; row < count; row++) {
          const alike = own[rows[2 * row]].get(rows[2 * row + 1]);
          if (alike) alike.push(fault);
          else own[rows[2 * row]].set(rows[2 * row + 1], [fault]);
        }
      });
      columns.push(...own);
    }
  }
  return columns;
}

function codeOf(listed: Int32Array, response: number): number {
  const index = listed.indexOf(response);
  return index < 0 ? listed.length : index;
}

function entryOf(column: Column, responses: readonly number[], faults: number): DictionaryEntry {
  const listed = Int32Array.from(responses);
  const byFault = new Int32Array(faults).fill(codeOf(listed, PASSING));
  for (const [response, alike] of column) {
    const code = codeOf(listed, response);
    for (const fault of alike) byFault[fault] = code;
  }
  const width = codeWidth(listed.length);
  const codes = new Uint8Array(Math.ceil((faults * width) / 8));
  for (let fault = 0, at = 0; fault < faults; fault++) {
    for (let bit = 0; bit < width; bit++, at++) codes[at >> 3] |= ((byFault[fault] >> bit) & 1) << (at & 7);
  }
  return { listed, codes };
}

/** By test, block and lane: the die's response, or undefined where the log does not hold all of it. */
function responsesOf(tests: readonly SimulatedTest[], die: Die): (number | undefined)[] {
  return tests.flatMap((test) => {
    const results = die.results.filter((result) => result.test === test.index);
    const unrecorded = results.flatMap((result) => result.unrecorded);
    test.observe(results);
    return test.evidence.flatMap((evidence) => {
      const { block, kernel } = evidence.simulator;
      const responses = new Int32Array(block.lanes);
      evidence.forEachPicked(
        (failed) => failed,
        (compare, lane) => {
          responses[lane] ^= kernel.run.compareKey(compare);
        },
      );
      const { cycle } = block.compares;
      return Array.from(block.firstCycle, (start, lane) => {
        const isCut = unrecorded.some(
          ({ firstCycle, endCycle }) =>
            firstCycle <= start + cycle[cycle.length - 1] && endCycle > start + cycle[0],
        );
        return results.length === 0 || isCut ? undefined : responses[lane];
      });
    });
  });
}

export interface LookUp {
  /** Patterns that the log holds in full, and those of them that fail. */
  readonly comparedPatterns: number;
  readonly failingPatterns: number;
  /** The nearest rows, best first. None for a die that passes. */
  readonly matches: readonly DictionaryMatch[];
}

/** Lists the faults at the least distances, until there are at least `wanted` or an exact match. */
export function lookUp(
  design: Design,
  faults: FaultList,
  { entries }: Dictionary,
  die: Die,
  wanted: number,
): LookUp {
  const responses = responsesOf(design.tests, die);
  const mismatches = new Int32Array(faults.count);
  const explainsAny = new Uint8Array(faults.count);
  responses.forEach((response, pattern) => {
    if (response === undefined) return;
    const { listed, codes } = entries[pattern];
    const [width, seen] = [codeWidth(listed.length), codeOf(listed, response)];
    for (let fault = 0, at = 0; fault < faults.count; fault++) {
      let code = 0;
      for (let bit = 0; bit < width; bit++, at++) code |= ((codes[at >> 3] >> (at & 7)) & 1) << bit;
      if (code !== seen) mismatches[fault]++;
      else if (response !== PASSING) explainsAny[fault] = 1;
    }
  });
  const ranked = [...mismatches.keys()]
    .filter((fault) => explainsAny[fault])
    .sort((a, b) => mismatches[a] - mismatches[b]);
  const furthest = mismatches[ranked[0]] === 0 ? 0 : mismatches[ranked[Math.min(wanted, ranked.length) - 1]];
  const distances = new Set(
    ranked.map((fault) => mismatches[fault]).filter((distance) => distance <= furthest),
  );
  return {
    comparedPatterns: responses.filter((response) => response !== undefined).length,
    failingPatterns: responses.filter(Boolean).length,
    matches: [...distances].map((distance) => ({
      mismatches: distance,
      faults: ranked
        .filter((fault) => mismatches[fault] === distance)
        .map((fault) => sitesOfFault(design.circuit, faults, fault)),
    })),
  };
}
