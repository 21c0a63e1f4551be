/** A pattern in the making: the inputs chosen so far, and every good value that follows from them. */
import { FIRST_FREE_NODE, type Level, literalOf } from '../../design/logic.ts';
import type { Topology } from './graph.ts';
import { loadSearchKernel, type SearchKernel } from './searchKernel.ts';

export class Cube {
  isEmpty = true;
  /** It holds the cube, so that a structural search starts with all of it implied. */
  readonly kernel: SearchKernel;

  constructor(private readonly topology: Topology) {
    this.kernel = loadSearchKernel(topology);
  }

  /** By node; X while it is open. But for the inputs, it is as of the last `imply`. */
  get levels(): Uint8Array {
    return this.kernel.levels;
  }

  /** By input. */
  get inputs(): Uint8Array {
    return this.kernel.levels.subarray(FIRST_FREE_NODE, FIRST_FREE_NODE + this.topology.graph.inputs);
  }

  /** Works out what follows from the latest choices. */
  imply(): void {
    this.kernel.run.implyCube();
  }

  clear(): void {
    this.kernel.run.clearCube();
    this.isEmpty = true;
  }

  /** The input must be open. */
  choose(input: number, value: Level): void {
    this.kernel.run.choose(literalOf(input) ^ value ^ 1);
    this.isEmpty = false;
  }
}
