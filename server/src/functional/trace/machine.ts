/** The sequential circuit in three values, driven by events: only what a change reaches is evaluated. */
import type { Circuit } from '../../design/circuit.ts';
import {
  FALSE,
  HIGH,
  isConstant,
  isSource,
  type Level,
  LOW,
  type Logic,
  levelOf,
  nodeCount,
  nodeOf,
  SELECT,
  X,
} from '../../design/logic.ts';
import { addLane } from '../../simulation/blocks/lanes.ts';

/** Enough for ripple counters and chains of latches; a loop through open latches may never settle. */
const MAX_ROUNDS = 200;

export interface Readers {
  /** Node n is read by nodes[start[n]] up to, not including, nodes[start[n + 1]]. */
  readonly start: Int32Array;
  readonly nodes: Int32Array;
}

export function readersOfNodes(logic: Logic): Readers {
  const count = nodeCount(logic);
  const forEachEdge = (visit: (input: number, node: number) => void): void => {
    for (let slot = 0; slot < logic.length; slot++) {
      const node = Math.floor(slot / 3);
      if (!isConstant(logic[slot]) && !isSource(logic, node)) visit(nodeOf(logic[slot]), node);
    }
  };
  const start = new Int32Array(count + 1);
  forEachEdge((input) => start[input + 1]++);
  for (let node = 0; node < count; node++) start[node + 1] += start[node];
  const nodes = new Int32Array(start[count]);
  const cursor = start.slice();
  forEachEdge((input, node) => {
    nodes[cursor[input]++] = node;
  });
  return { start, nodes };
}

export function evaluationOrder({ start, nodes }: Readers): Int32Array {
  const waiting = new Uint8Array(start.length - 1);
  for (const node of nodes) waiting[node]++;
  const order = new Int32Array(waiting.length);
  let end = 0;
  for (let node = 0; node < waiting.length; node++) if (waiting[node] === 0) order[end++] = node;
  for (let at = 0; at < end; at++) {
    for (let edge = start[order[at]]; edge < start[order[at] + 1]; edge++) {
      if (--waiting[nodes[edge]] === 0) order[end++] = nodes[edge];
    }
  }
  return order;
}

function choose(select: number, low: number, high: number): number {
  if (select === X) return low === high ? low : X;
  return select === 1 ? high : low;
}

export class Machine {
  /** By node. */
  readonly levels: Uint8Array;
  private readonly readers: Readers;
  private readonly order: Int32Array;
  private readonly place: Int32Array;
  /** A bit for each place in `order` whose node must be evaluated again. */
  private readonly stale: Int32Array;
  /** By state: its clock when last looked at, and its data when the circuit last settled. */
  private readonly lastClock: Uint8Array;
  private readonly lastData: Uint8Array;

  /** Every input and stored bit starts as X. */
  constructor(readonly circuit: Circuit) {
    const count = nodeCount(circuit.logic);
    this.levels = new Uint8Array(count).fill(X);
    this.levels[nodeOf(FALSE)] = 0;
    this.readers = readersOfNodes(circuit.logic);
    this.order = evaluationOrder(this.readers);
    this.place = new Int32Array(count);
    this.stale = new Int32Array((count + 31) >> 5);
    for (let place = 0; place < count; place++) {
      this.place[this.order[place]] = place;
      if (!isSource(circuit.logic, this.order[place])) addLane(this.stale, place);
    }
    this.lastClock = new Uint8Array(circuit.states.count).fill(X);
    this.lastData = new Uint8Array(circuit.states.count).fill(X);
    this.settle();
  }

  level(literal: number): Level {
    return levelOf(this.levels, literal);
  }

  /** For an input, a stored bit or the output of a black box. Returns whether it changed; if so, call `settle`. */
  set(node: number, level: number): boolean {
    if (this.levels[node] === level) return false;
    this.levels[node] = level;
    const { start, nodes } = this.readers;
    for (let edge = start[node]; edge < start[node + 1]; edge++) addLane(this.stale, this.place[nodes[edge]]);
    return true;
  }

  /** A flip-flop that is clocked takes the data from before the changes, as if its hold time were met. */
  settle(): void {
    const { states } = this.circuit;
    this.propagate();
    for (let round = 0; round < MAX_ROUNDS && this.updateStates(); round++) this.propagate();
    for (let state = 0; state < states.count; state++) this.lastData[state] = this.level(states.data[state]);
  }

  private propagate(): void {
    const { stale, levels, order } = this;
    const { logic } = this.circuit;
    for (let word = 0; word < stale.length; word++) {
      while (stale[word] !== 0) {
        const lowest = stale[word] & -stale[word];
        stale[word] ^= lowest;
        const node = order[32 * word + 31 - Math.clz32(lowest)];
        const select = levelOf(levels, logic[3 * node + SELECT]);
        const low = levelOf(levels, logic[3 * node + LOW]);
        this.set(node, choose(select, low, levelOf(levels, logic[3 * node + HIGH])));
      }
    }
  }

  private updateStates(): boolean {
    const { states } = this.circuit;
    let anyChanged = false;
    for (let state = 0; state < states.count; state++) {
      const clock = this.level(states.clock[state]);
      const before = this.lastClock[state];
      this.lastClock[state] = clock;
      let value: number = this.levels[states.node[state]];
      if (states.isLatch[state]) value = choose(clock, value, this.level(states.data[state]));
      else if (clock !== before) value = choose(choose(before, clock, 0), value, this.lastData[state]);
      value = choose(this.level(states.clear[state]), choose(this.level(states.preset[state]), value, 1), 0);
      anyChanged = this.set(states.node[state], value) || anyChanged;
    }
    return anyChanged;
  }
}
