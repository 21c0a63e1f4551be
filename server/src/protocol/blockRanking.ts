import type { Location } from './problem.ts';

export interface RankedBlock {
  /** The instance path, such as `core/alu`. The logic of the top module itself goes by that module's name. */
  readonly block: string;
  readonly module?: string;
  /** A Dempster-Shafer mass, not a calibrated probability. */
  readonly belief: number;
  /** Where its module is defined; in a flattened netlist, its first cell. */
  readonly location: Location;
}

/** What `faultline functional rank --json` prints. */
export interface BlockRanking {
  readonly version: 1;
  /** How many levels of the hierarchy make a block. */
  readonly depth: number;
  /** Highest belief first. */
  readonly blocks: readonly RankedBlock[];
  /** The belief that is given to no one block. */
  readonly uncommitted: number;
}
