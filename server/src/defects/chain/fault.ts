/**
 * A broken scan chain. A defect at cell N lies on that cell's output: the cells below N are loaded through it, and those
 * from N up are unloaded through it. Position L, one past the last cell, is the link from scan-in.
 */
import type { ScanChain } from '../../patterns/model.ts';
import type { ChainBehaviour, ChainDefect } from '../../simulation/defect.ts';

/** A chain defect whose position is known only to lie from `lowest` to `highest`. What that leaves open is X. */
export interface ChainFault {
  readonly chain: ScanChain;
  /** With values as they are at cell 0, whatever inversions lie between. */
  readonly behaviour: ChainBehaviour;
  readonly lowest: number;
  readonly highest: number;
  /** The cell's own output is stuck, so the logic that it feeds sees the value too. */
  readonly inCell?: boolean;
  readonly isCellUnsure?: boolean;
  readonly intermittent?: ChainDefect['intermittent'];
}

export const CHAIN_BEHAVIOURS: readonly ChainBehaviour[] = [
  'stuck-at-0',
  'stuck-at-1',
  'slow-to-rise',
  'slow-to-fall',
  'slow',
  'fast-to-rise',
  'fast-to-fall',
  'hold',
];

const INVERSES: Partial<Record<ChainBehaviour, ChainBehaviour>> = {
  'stuck-at-0': 'stuck-at-1',
  'stuck-at-1': 'stuck-at-0',
  'slow-to-rise': 'slow-to-fall',
  'slow-to-fall': 'slow-to-rise',
  'fast-to-rise': 'fast-to-fall',
  'fast-to-fall': 'fast-to-rise',
};

/** The same behaviour, seen through an inverter. */
export const inverseOf = (behaviour: ChainBehaviour): ChainBehaviour => INVERSES[behaviour] ?? behaviour;

/** Converts between a behaviour at the cell and how it looks from cell 0; the same in both directions. */
export function acrossInversions(chain: ScanChain, cell: number, behaviour: ChainBehaviour): ChainBehaviour {
  return chain.inverted[Math.min(cell, chain.cells.length - 1)] ? inverseOf(behaviour) : behaviour;
}

export function defectOf({
  chain,
  behaviour,
  lowest,
  highest,
  inCell,
  isCellUnsure,
  intermittent,
}: ChainFault): ChainDefect {
  return {
    kind: 'chain',
    chain: chain.name,
    cell: lowest,
    ...(highest > lowest ? { lastCell: highest } : {}),
    behaviour: acrossInversions(chain, lowest, behaviour),
    ...(inCell ? { inCell } : {}),
    ...(isCellUnsure ? { isCellUnsure } : {}),
    ...(intermittent ? { intermittent } : {}),
  };
}

export function faultOf(
  chain: ScanChain,
  { cell, lastCell = cell, behaviour, inCell, isCellUnsure, intermittent }: ChainDefect,
): ChainFault {
  return {
    chain,
    behaviour: acrossInversions(chain, cell, behaviour),
    lowest: cell,
    highest: lastCell,
    inCell,
    isCellUnsure,
    intermittent,
  };
}
