/**
 * Finds where along its chain a fault lies. Simulating a whole range at once, with X wherever its positions
 * disagree, gives a floor on the mismatches of each of them; ranges are halved, best first, until none can compete.
 */

import { wrongBits } from '../../diagnosis/posterior.ts';
import type { Counts } from '../../simulation/blocks/blockEvidence.ts';
import type { ChainFault } from './fault.ts';
import type { ChainTrial } from './trial.ts';

export interface Placement {
  readonly counts: Counts;
  readonly wrong: number;
  /** At one position. */
  readonly fault: ChainFault;
}

/** Positions with this many more mismatches than the best are still weighed. */
export const SLACK = 1;
/** Bounds the work on a chain of thousands of cells whose log fits nothing well. */
const MAX_SIMULATIONS = 2500;

/** Best first; empty when no position has at most `limit` mismatches. */
export function locate(
  trial: ChainTrial,
  fault: ChainFault,
  others: readonly ChainFault[],
  limit: number,
): Placement[] {
  const ranges: Placement[] = [{ fault, wrong: 0, counts: trial.symptoms.counts }];
  const placed: Placement[] = [];
  let allowed = limit;
  for (let simulations = 0; ranges.length > 0 && (simulations < MAX_SIMULATIONS || placed.length === 0); ) {
    const range = ranges.pop() as Placement;
    if (range.wrong > allowed) break;
    const { lowest, highest } = range.fault;
    if (lowest === highest && range.fault !== fault) {
      placed.push(range);
      allowed = Math.min(allowed, range.wrong + SLACK);
      continue;
    }
    const middle = (lowest + highest) >> 1;
    for (const [from, to] of [
      [lowest, middle],
      [middle + 1, highest],
    ].filter(([a, b]) => a <= b)) {
      const half = { ...fault, lowest: from, highest: to };
      const counts = trial.fit([...others, half]);
      ranges.push({ fault: half, counts, wrong: wrongBits(counts) });
      simulations++;
    }
    const width = ({ fault: { lowest: from, highest: to } }: Placement): number => to - from;
    ranges.sort((a, b) => b.wrong - a.wrong || width(b) - width(a));
  }
  return placed.filter(({ wrong }) => wrong <= allowed).sort((a, b) => a.wrong - b.wrong);
}

/** Also tries a stuck or garbled value inside the cell, where the logic sees it too. */
export function locateEitherWay(
  trial: ChainTrial,
  fault: ChainFault,
  others: readonly ChainFault[],
  limit: number,
): Placement[] {
  const onLink = locate(trial, { ...fault, inCell: false }, others, limit);
  const canBeInCell = fault.behaviour.startsWith('stuck') || fault.behaviour === 'garbled';
  if (!canBeInCell || fault.intermittent) return onLink;
  // Inside a cell, a fault loads the chain as one on the next link up would.
  const positions = onLink.map((placement) => placement.fault.lowest);
  const isPlaced = onLink[0]?.wrong === 0;
  const lowest = isPlaced ? Math.max(fault.lowest, Math.min(...positions) - 1) : fault.lowest;
  const highest = Math.min(isPlaced ? Math.max(...positions) : fault.highest, fault.chain.cells.length - 1);
  const allowed = onLink.length > 0 ? onLink[0].wrong + SLACK : limit;
  const inCell =
    lowest <= highest ? locate(trial, { ...fault, lowest, highest, inCell: true }, others, allowed) : [];
  const all = [...onLink, ...inCell].sort((a, b) => a.wrong - b.wrong);
  return all.filter(({ wrong }) => wrong <= all[0].wrong + SLACK);
}

const MAX_ROUNDS = 3;

/** Each fault's placements. Every range is first narrowed with the other chains at X; then each is placed among the others' best. */
export function locateAll(trial: ChainTrial, faults: readonly ChainFault[]): Placement[][] {
  if (faults.length === 1) return [locateEitherWay(trial, faults[0], [], Number.POSITIVE_INFINITY)];
  const current = [...faults];
  const placements: Placement[][] = [];
  const place = (index: number, within: ChainFault): Placement[] => {
    placements[index] = locateEitherWay(trial, within, current.toSpliced(index, 1), Number.POSITIVE_INFINITY);
    return placements[index];
  };
  for (let round = 0; round < 2; round++) {
    current.forEach((fault, index) => {
      const positions = place(index, fault).map((placement) => placement.fault.lowest);
      current[index] = { ...fault, lowest: Math.min(...positions), highest: Math.max(...positions) };
    });
  }
  const bounds = [...current];
  bounds.forEach((_, index) => {
    current[index] = placements[index][placements[index].length >> 1].fault;
  });
  for (let round = 0, isMoving = true; round < MAX_ROUNDS && isMoving; round++) {
    isMoving = false;
    for (const [index, bound] of bounds.entries()) {
      const found = place(index, bound);
      if (
        found.some(({ fault, wrong }) => wrong === found[0].wrong && fault.lowest === current[index].lowest)
      )
        continue;
      current[index] = found[0].fault;
      isMoving = true;
    }
  }
  return placements;
}
