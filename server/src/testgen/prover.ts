/** Searches for patterns that separate faults, and keeps what is proved along the way. */
import { NONE } from '../design/circuit.ts';
import type { Block } from '../patterns/model.ts';
import { Random } from '../simulation/random.ts';
import { copiesOf, type Point } from '../simulation/sites.ts';
import type { FaultList } from './faultList.ts';
import { effectsInFrame, type Frame, frameOf, GOOD } from './frame.ts';
import type { Effect } from './miter/graph.ts';
import { Miter } from './miter/miter.ts';
import type { Protocol } from './protocol/protocol.ts';
import type { TestBench } from './protocol/testBench.ts';
import { SequenceSearch } from './sequential/sequenceSearch.ts';

export const DEFAULT_CONFLICTS = 20_000;
/** A pair that does not join a pattern almost at once is left for a later one. */
export const JOINING_CONFLICTS = 30;

export function stuckAtEffects(block: Block, { node, slots }: Point, value: number): Effect[] {
  return Array.from(copiesOf(block, node), (copy) => ({ node: copy, slots, to: value, when: [] }));
}

/** At the last capture, the point keeps the value `from` if its net, the node `stem`, had it before the launch. */
export function transitionEffects(
  block: Block,
  { node, slots }: Point,
  stem: number,
  from: number,
): Effect[] {
  const copy = node === NONE || block.launch === 'none' ? NONE : block.captureNode[node];
  return copy === NONE ? [] : [{ node: copy, slots, to: from, when: [block.launchLiteral[stem] ^ from ^ 1] }];
}

export class Prover {
  /** By fault: GOOD if it is proved redundant, another fault if proved equivalent to that, or else itself. */
  readonly sameAs: Int32Array;
  private readonly abandoned = new Set<number>();
  private frame: Frame | undefined;
  private frameMiter: Miter | undefined;

  constructor(
    private readonly protocol: Protocol,
    readonly benches: readonly TestBench[],
    readonly faults: FaultList,
    private readonly conflicts = DEFAULT_CONFLICTS,
  ) {
    this.sameAs = new Int32Array(faults.count).map((_, fault) => fault);
  }

  /** Whether no proof has merged the fault into another. */
  stands(fault: number): boolean {
    return this.sameAs[fault] === fault;
  }

  representativeOf(fault: number): number {
    const other = this.sameAs[fault];
    return other === fault || other === GOOD ? fault : this.representativeOf(other);
  }

  hasGivenUp(first: number, second: number): boolean {
    return this.abandoned.has(this.keyOf(first, second));
  }

  giveUp(first: number, second: number): void {
    this.abandoned.add(this.keyOf(first, second));
  }

  /** Returns the bench whose cube now separates the two. Otherwise notes the proof, or that there is none. */
  search(first: number, second: number): TestBench | undefined {
    let isProved = this.protocol.hasMemory && this.areAlikeInAnyTest(first, second);
    if (!isProved) {
      // With a memory, a longer test than the benches' might still succeed.
      isProved = !this.protocol.hasMemory && this.benches.length > 0;
      for (const bench of this.benches) {
        bench.miter.cube.clear();
        const answer = this.separate(bench, first, second, this.conflicts);
        if (answer === 'satisfiable') return bench;
        if (answer === 'gave-up') isProved = false;
      }
    }
    isProved ||=
      this.protocol.hasMemory &&
      first === GOOD &&
      this.faults.model === 'stuck-at' &&
      this.staysUnknown(second);
    if (isProved) this.sameAs[second] = first;
    else this.giveUp(first, second);
    return undefined;
  }

  /** Tries to make the bench's cube separate this pair too. */
  join(bench: TestBench, first: number, second: number): boolean {
    return this.separate(bench, first, second, JOINING_CONFLICTS) === 'satisfiable';
  }

  private separate(
    { block, miter }: TestBench,
    first: number,
    second: number,
    conflicts: number,
  ): ReturnType<Miter['separate']> {
    return miter.separate(this.effectsOf(block, first), this.effectsOf(block, second), 'failure', conflicts);
  }

  private effectsOf(block: Block, fault: number): Effect[] {
    if (fault === GOOD) return [];
    const { model, node, slots, stem, value } = this.faults;
    const point = { node: node[fault], slots: slots[fault] };
    return model === 'stuck-at'
      ? stuckAtEffects(block, point, value[fault])
      : transitionEffects(block, point, stem[fault], value[fault]);
  }

  /** A late edge can never show where a stuck value cannot. */
  private areAlikeInAnyTest(first: number, second: number): boolean {
    if (this.faults.model === 'transition' && first !== GOOD) return false;
    this.frame ??= frameOf(this.protocol.circuit, true);
    this.frameMiter ??= new Miter(this.frame, new Random(1));
    const [a, b] = [first, second].map((fault) => effectsInFrame(this.frame as Frame, this.faults, fault));
    this.frameMiter.cube.clear();
    return this.frameMiter.separate(a, b, 'any', this.conflicts) === 'unsatisfiable';
  }

  /** Without scan: whether the fault keeps so much of the state at X that no output is ever known to be wrong. */
  private staysUnknown(fault: number): boolean {
    const frame = frameOf(this.protocol.circuit, false);
    if (frame.oddState !== NONE || this.protocol.shapes.some(({ load }) => load.length > 0)) return false;
    const search = new SequenceSearch(frame);
    const effects = effectsInFrame(frame, this.faults, fault);
    return search.areAlwaysAlike([[], effects], [[], search.unsettable(effects)]);
  }

  private keyOf(first: number, second: number): number {
    return (Math.min(first, second) + 1) * this.faults.count + Math.max(first, second);
  }
}
