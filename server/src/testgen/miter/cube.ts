/** A pattern in the making: the inputs chosen so far, and every good value that follows from them. */
import {
  evaluateLevels,
  FIRST_FREE_NODE,
  HIGH,
  type Level,
  LOW,
  levelOf,
  SELECT,
  X,
} from '../../design/logic.ts';
import type { Topology } from './graph.ts';

export class Cube {
  /** By node; X while it is open. */
  readonly levels: Uint8Array;
  isEmpty = true;
  private readonly constants: Uint8Array;

  constructor(private readonly topology: Topology) {
    this.constants = new Uint8Array(topology.nodes).fill(X, FIRST_FREE_NODE);
    evaluateLevels(topology.graph.logic, this.constants);
    this.levels = this.constants.slice();
  }

  /** By input. */
  get inputs(): Uint8Array {
    return this.levels.subarray(FIRST_FREE_NODE, FIRST_FREE_NODE + this.topology.graph.inputs);
  }

  clear(): void {
    if (!this.isEmpty) this.levels.set(this.constants);
    this.isEmpty = true;
  }

  /** The input must be open. */
  choose(input: number, value: Level): void {
    const { levels } = this;
    const { graph, readerStart, readers } = this.topology;
    this.isEmpty = false;
    levels[input] = value;
    const settled = [input];
    for (let node = settled.pop(); node !== undefined; node = settled.pop()) {
      for (let edge = readerStart[node]; edge < readerStart[node + 1]; edge++) {
        const reader = readers[edge];
        if (levels[reader] !== X) continue;
        const select = levelOf(levels, graph.logic[3 * reader + SELECT]);
        const low = levelOf(levels, graph.logic[3 * reader + LOW]);
        const high = levelOf(levels, graph.logic[3 * reader + HIGH]);
        levels[reader] = select === 1 ? high : select === 0 || low === high ? low : X;
        if (levels[reader] !== X) settled.push(reader);
      }
    }
  }
}
