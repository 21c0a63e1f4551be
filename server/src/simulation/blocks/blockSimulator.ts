/** One block in the SIMD kernel. It holds the good circuit until forces are set, and again once they are cleared. */
import { type Level, nodeCount, nodeOf, X } from '../../design/logic.ts';
import { type Block, WORDS_PER_RAIL, WORDS_PER_SIGNAL } from '../../patterns/model.ts';
import { NODES_PER_PAGE, wordsPerChunk } from './blockMemory.ts';
import { Kernel, WORDS_PER_CHANGE } from './kernel.ts';
import { addLane, type Lanes, type Rails } from './lanes.ts';
import type { SharedValues } from './sharedValues.ts';

const ACTIONS = ['zero', 'one', 'unknown', 'invert'] as const;

/** Overrides a node's output, or what some of its slots read. Forces on one node act in the order given. */
export interface Force {
  readonly node: number;
  /** A bit for each slot; 0 for the output. */
  readonly slots: number;
  readonly action: (typeof ACTIONS)[number];
  readonly lanes: Lanes;
}

/** What a trial does in one lane. The counts are differences, against the evidence as last recounted. */
export interface LaneChange {
  lane: number;
  gain: number;
  unexplained: number;
  mispredicted: number;
  unsureFailed: number;
  unsurePassed: number;
  unsureCost: number;
  /** The lane's bits that are wrong afterwards. */
  left: number;
}

const FORCE_HEADER_WORDS = 4;

export class BlockSimulator {
  /** `dropCopies` replaces it. */
  kernel: Kernel;
  readonly allLanes: Lanes;
  private readonly wordsPerChunk: number;
  /** By auxiliary node: 1 until it is simulated. They can be half of a block, and a diagnosis reads few of them. */
  private readonly isPending: Uint8Array;
  private readonly change: LaneChange = {
    lane: 0,
    gain: 0,
    unexplained: 0,
    mispredicted: 0,
    unsureFailed: 0,
    unsurePassed: 0,
    unsureCost: 0,
    left: 0,
  };
  private untakenWork = 0;
  private limit:
    | { readonly first: number; readonly end: number; readonly forces: readonly Force[] }
    | undefined;
  /** As last set. They alone decide the values, so setting them again restores a state. */
  forces: readonly Force[] = [];

  constructor(
    readonly block: Block,
    /** An index into the subject's tests. */
    readonly test: number,
    /** Without them, it simulates the good circuit for itself. */
    readonly shared?: SharedValues,
  ) {
    this.kernel = new Kernel(block, shared);
    this.isPending = new Uint8Array(block.firstCompare - block.firstAuxiliary).fill(1);
    this.wordsPerChunk = wordsPerChunk(block);
    this.allLanes = this.lanesWhere(() => true);
    if (shared) this.completeMixedPages();
    else {
      this.kernel.run.simulateNodes(0, block.firstAuxiliary);
      this.kernel.run.simulateNodes(block.firstCompare, nodeCount(block.logic));
    }
  }

  /** A page that also has observed nodes may be copied, and would then miss what is simulated later. */
  private completeMixedPages(): void {
    const { firstAuxiliary, firstCompare } = this.block;
    for (let offset = 0; offset < NODES_PER_PAGE; offset++) {
      for (const node of [firstAuxiliary + offset, firstCompare - 1 - offset])
        if (this.isMissing(node)) this.simulateCone(node);
    }
  }

  /** Gives back the memory of the shared values that it has copied, and loses its evidence. No force may be set. */
  dropCopies(): void {
    this.kernel = new Kernel(this.block, this.shared);
  }

  noLanes(): Lanes {
    return new Int32Array(this.block.chunks * WORDS_PER_RAIL);
  }

  lanesWhere(isWanted: (lane: number) => boolean): Lanes {
    const lanes = this.noLanes();
    for (let lane = 0; lane < this.block.lanes; lane++) {
      if (isWanted(lane)) addLane(lanes, lane);
    }
    return lanes;
  }

  /** For those who read auxiliary nodes from the kernel. `level` and `rails` need no such call. */
  simulateAuxiliary(): void {
    if (this.shared) {
      this.shared.run.simulateNodes(this.block.firstAuxiliary, this.block.firstCompare);
      this.isPending.fill(0);
      return;
    }
    const { forces, block, limit } = this;
    const workBefore = this.takeWork();
    this.liftLimit();
    this.setForces([]);
    this.kernel.run.simulateNodes(block.firstAuxiliary, block.firstCompare);
    this.isPending.fill(0);
    if (limit) {
      this.setForces(limit.forces);
      this.limitToChunks(limit.first, limit.end);
    }
    this.setForces(forces);
    // This falls on whichever die first needs it, so counting it would make results depend on their order.
    this.takeWork();
    this.untakenWork = workBefore;
  }

  private isMissing(node: number): boolean {
    const { firstAuxiliary, firstCompare } = this.block;
    return node >= firstAuxiliary && node < firstCompare && this.isPending[node - firstAuxiliary] === 1;
  }

  /** Auxiliary nodes hold the good circuit's values. Taking forces off is slow, so it is done only once. */
  private simulateCone(root: number): void {
    if (!this.shared && (this.forces.length > 0 || this.limit?.forces.length)) {
      this.simulateAuxiliary();
      return;
    }
    const { logic, firstAuxiliary } = this.block;
    const cone = [root];
    this.isPending[root - firstAuxiliary] = 0;
    for (const node of cone) {
      for (let slot = 0; slot < 3; slot++) {
        const input = nodeOf(logic[3 * node + slot]);
        if (!this.isMissing(input)) continue;
        this.isPending[input - firstAuxiliary] = 0;
        cone.push(input);
      }
    }
    const { run } = this.shared ?? this.kernel;
    for (const node of Int32Array.from(cone).sort()) run.simulateNodes(node, node + 1);
  }

  /**
   * Literal l's "may be 1" word for lanes 32w and up is at this index + 4l. With shared values, only `kernel.valueAt`
   * is sure to have it; without, `kernel.words` does too.
   */
  wordBase(word: number): number {
    return this.kernel.at.values + (word >> 2) * this.wordsPerChunk + (word & 3);
  }

  /** A literal's "may be 1" rail in lanes 32 × `word` and up. An auxiliary node must have been simulated. */
  word(literal: number, word: number): number {
    return this.kernel.valueAt(this.wordBase(word) + WORDS_PER_RAIL * literal);
  }

  level(literal: number, lane: number): Level {
    if (this.isMissing(nodeOf(literal))) this.simulateCone(nodeOf(literal));
    const mayBeOne = (this.word(literal, lane >> 5) >> lane) & 1;
    const mayBeZero = (this.word(literal ^ 1, lane >> 5) >> lane) & 1;
    return mayBeOne & mayBeZero ? X : (mayBeOne as Level);
  }

  rails(literal: number): Rails {
    if (this.isMissing(nodeOf(literal))) this.simulateCone(nodeOf(literal));
    const [mayBeOne, mayBeZero] = [this.noLanes(), this.noLanes()];
    for (let word = 0; word < mayBeOne.length; word++) {
      mayBeOne[word] = this.word(literal, word);
      mayBeZero[word] = this.word(literal ^ 1, word);
    }
    return { mayBeOne, mayBeZero };
  }

  /** What the node's own gate drives, whatever is forced on its output. */
  driven(node: number): Rails {
    const rails = { mayBeOne: this.noLanes(), mayBeZero: this.noLanes() };
    this.readDriven(node, rails, 0);
    return rails;
  }

  /** The same, written from word `start` on. */
  readDriven(node: number, { mayBeOne, mayBeZero }: Rails, start: number): void {
    const { kernel } = this;
    kernel.run.readDriven(node, kernel.address('results'));
    const { words } = kernel;
    for (let word = 0; word < this.allLanes.length; word++) {
      const at = kernel.at.results + (word >> 2) * WORDS_PER_SIGNAL + (word & 3);
      mayBeOne[start + word] = words[at];
      mayBeZero[start + word] = words[at + WORDS_PER_RAIL];
    }
  }

  /** The lanes in which inverting one node inverts a later one. */
  following(from: number, to: number): Lanes {
    const { kernel } = this;
    kernel.run.readFollowing(from, to, kernel.address('results'));
    return kernel.words.slice(kernel.at.results, kernel.at.results + this.allLanes.length);
  }

  /**
   * The literals that have the demanded value in all but `allowed` of the lanes that demand one, and that miss at
   * most `near` more than any before them. Returns an index and its misses for each, valid until the next call.
   */
  match(literals: Int32Array, demands: Rails, allowed: number, near: number): Int32Array {
    const { kernel } = this;
    const list = kernel.at.forces + this.forces.length * (FORCE_HEADER_WORDS + this.allLanes.length);
    const out = list + literals.length;
    kernel.reserve(out + 2 * literals.length);
    kernel.words.set(literals, list);
    this.allLanes.forEach((_, word) => {
      const at = kernel.at.results + (word >> 2) * WORDS_PER_SIGNAL + (word & 3);
      kernel.words[at] = demands.mayBeOne[word];
      kernel.words[at + WORDS_PER_RAIL] = demands.mayBeZero[word];
    });
    const count = kernel.run.match(
      4 * list,
      literals.length,
      kernel.address('results'),
      allowed,
      near,
      4 * out,
    );
    return kernel.words.subarray(out, out + 2 * count);
  }

  /** Replaces all forces. Only the logic that this changes is simulated. */
  setForces(forces: readonly Force[]): void {
    const previous = this.forces;
    if (isSameForces(forces, previous)) return;
    for (const { node } of previous) this.kernel.words[this.kernel.at.firstForce + node] = 0;
    for (const [index, force] of forces.entries()) this.link(force, index);
    this.forces = forces;
    this.kernel.run.settle(this.kernel.address('list'), this.list([...previous, ...forces]));
    // Under a limit, the other chunks still hold the forces that were set before it.
    if (forces.length === 0 && !this.limit?.forces.length) this.kernel.clear('changedCompares');
  }

  /**
   * Tries more forces on top of those set, and takes them off again. Visits each lane in which a compare with a
   * known outcome changes. Each visit is given the same object, rewritten.
   */
  probe(forces: readonly Force[], visit: (change: Readonly<LaneChange>) => void): void {
    const { kernel } = this;
    const links = forces.map((force, index) => this.link(force, this.forces.length + index));
    const count = kernel.run.probe(kernel.address('list'), this.list(forces), kernel.address('results'));
    const { words, floats } = kernel;
    for (const link of links) words[link] = 0;
    const { change } = this;
    for (let index = 0, row = kernel.at.results; index < count; index++, row += WORDS_PER_CHANGE) {
      change.unexplained = words[row];
      change.mispredicted = words[row + 1];
      change.unsureFailed = words[row + 2];
      change.unsurePassed = words[row + 3];
      change.lane = words[row + 4];
      change.left = words[row + 5];
      change.unsureCost = floats[row + 6];
      change.gain = floats[row + 7];
      visit(change);
    }
  }

  /** Runs `read` with more forces on top of those set. */
  under<T>(forces: readonly Force[], read: () => T): T {
    const before = this.forces;
    this.setForces([...before, ...forces]);
    const result = read();
    this.setForces(before);
    return result;
  }

  /** Until `liftLimit`, changes are simulated only in these chunks. */
  limitToChunks(first: number, end: number): void {
    this.limit = { first, end, forces: this.forces };
    this.kernel.run.setChunks(first, end);
  }

  /** Puts back the forces that the other chunks still hold. */
  liftLimit(): void {
    if (!this.limit) return;
    this.setForces(this.limit.forces);
    this.limit = undefined;
    this.kernel.run.setChunks(0, this.block.chunks);
  }

  /** The gate evaluations since this was last called. */
  takeWork(): number {
    const work = this.untakenWork + this.kernel.run.takeWork();
    this.untakenWork = 0;
    return work;
  }

  /** Writes the force as record `index` and appends it to its node's list. Returns the word that points to it. */
  private link({ node, slots, action, lanes }: Force, index: number): number {
    const size = FORCE_HEADER_WORDS + lanes.length;
    const record = this.kernel.at.forces + index * size;
    this.kernel.reserve(record + size);
    const { words } = this.kernel;
    words[record] = 0;
    words[record + 1] = slots;
    words[record + 2] = ACTIONS.indexOf(action);
    words.set(lanes, record + FORCE_HEADER_WORDS);
    let link = this.kernel.at.firstForce + node;
    while (words[link] !== 0) link = words[link] >>> 2;
    words[link] = 4 * record;
    return link;
  }

  private list(forces: readonly Force[]): number {
    let count = 0;
    for (const node of new Set(forces.map((force) => force.node))) {
      this.kernel.words[this.kernel.at.list + count++] = node;
    }
    return count;
  }
}

export const isSameForces = (first: readonly Force[], second: readonly Force[]): boolean =>
  first.length === second.length && first.every((force, index) => isSame(force, second[index]));

function isSame(first: Force, second: Force): boolean {
  if (first === second) return true;
  if (first.node !== second.node || first.slots !== second.slots || first.action !== second.action)
    return false;
  for (let word = 0; word < first.lanes.length; word++)
    if (first.lanes[word] !== second.lanes[word]) return false;
  return true;
}
