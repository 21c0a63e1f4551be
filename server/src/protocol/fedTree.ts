/** What lies between a suspect on a clock, scan-enable or reset tree and the chains that it breaks. */
import type { Location } from './problem.ts';

/** Scan cells of one chain, in which 0 is next to scan-out. The location is that of the lowest. */
export interface FedChain extends Location {
  readonly chain: string;
  readonly length: number;
  readonly count: number;
  readonly lowest: number;
  readonly highest: number;
}

/** A net, located at the gate that drives it, or a pin. */
export interface FedTree extends Partial<Location> {
  readonly name: string;
  readonly cellType?: string;
  readonly isSuspect: boolean;
  readonly branches: readonly FedTree[];
  /** Those that it feeds itself or, where the tree is cut off, through further gates. */
  readonly chains: readonly FedChain[];
}
