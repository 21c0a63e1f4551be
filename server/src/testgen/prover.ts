/** Searches for patterns that separate faults, and keeps what is proved along the way. */
import { NONE } from '../design/circuit.ts';
import { Random } from '../formats/random.ts';
import type { Block } from '../patterns/model.ts';
import { type Effect, stuckAtEffects, transitionEffects } from '../simulation/blocks/effects.ts';
import { atOnce, type Steps } from './control.ts';
import type { FaultList } from './faultList.ts';
import { effectsInFrame, type Frame, frameOf, GOOD } from './frame.ts';
import { Miter } from './miter/miter.ts';
import type { Protocol } from './protocol/protocol.ts';
import type { TestBench } from './protocol/testBench.ts';
import type { Answer } from './sat/solver.ts';
import { SequenceSearch } from './sequential/sequenceSearch.ts';

export type Pair = readonly [number, number];
type Found = TestBench | Exclude<Answer, 'satisfiable'>;

export const DEFAULT_CONFLICTS = 20_000;
/** A pair that does not join a pattern almost at once is left for a later one. */
export const JOINING_CONFLICTS = 30;
/** A cube is taken to be full once this many pairs have been refused, at this cost in gates visited. */
const PATIENCE = 150;
const JOINING_WORK = 200_000;
const WORK_OF_A_CALL = 40;
const WORK_WORTH_A_PAUSE = 1000;
/** Through a memory, each attempt spans several cycles and costs far more, so only this many may fail in a row. */
const MEMORY_PATIENCE = 12;

export class Prover {
  /** By fault: GOOD if it is proved redundant, another fault if proved equivalent to that, or else itself. */
  readonly sameAs: Int32Array;
  /** Of a full search. It is slower, but finds other tests, and a pool of both kinds has a smaller cover. */
  prefersSat = false;
  /** By fault: the later ones from which the search gave up separating it. */
  private readonly abandoned = new Map<number, Set<number>>();
  /** By fault: 1 when the search for a test gave up. */
  private readonly isAborted: Uint8Array;
  private frame: Frame | undefined;
  private frameMiter: Miter | undefined;

  constructor(
    readonly protocol: Protocol,
    readonly benches: readonly TestBench[],
    readonly faults: FaultList,
    private readonly conflicts = DEFAULT_CONFLICTS,
  ) {
    this.sameAs = new Int32Array(faults.count).map((_, fault) => fault);
    this.isAborted = new Uint8Array(faults.count);
  }

  /** Whether no proof has merged the fault into another. */
  stands(fault: number): boolean {
    return this.sameAs[fault] === fault;
  }

  /** Whether the fault is neither proved redundant nor given up. */
  isOpen(fault: number): boolean {
    return this.stands(fault) && !this.isAborted[fault];
  }

  representativeOf(fault: number): number {
    const other = this.sameAs[fault];
    return other === fault || other === GOOD ? fault : this.representativeOf(other);
  }

  hasGivenUp(first: number, second: number): boolean {
    if (first === GOOD) return this.isAborted[second] === 1;
    return this.abandoned.get(Math.min(first, second))?.has(Math.max(first, second)) ?? false;
  }

  giveUp(first: number, second: number): void {
    const [lower, higher] = [Math.min(first, second), Math.max(first, second)];
    if (first === GOOD) this.isAborted[second] = 1;
    else this.abandoned.set(lower, (this.abandoned.get(lower) ?? new Set<number>()).add(higher));
  }

  pairsGivenUpAmong(faults: readonly number[]): number {
    const members = new Set(faults);
    return faults.flatMap((fault) =>
      [...(this.abandoned.get(fault) ?? [])].filter((other) => members.has(other)),
    ).length;
  }

  /** Returns the bench whose cube now separates the two. Otherwise notes the proof, or that there is none. */
  search(first: number, second: number): TestBench | undefined {
    return atOnce(this.searching(first, second));
  }

  *searching(first: number, second: number): Steps<TestBench | undefined> {
    const outcome = this.protocol.hasMemory
      ? yield* this.searchThroughMemory(first, second)
      : yield* this.searchBenches(first, second);
    if (outcome === 'unsatisfiable') this.sameAs[second] = first;
    else if (outcome === 'gave-up') this.giveUp(first, second);
    else return outcome;
    return undefined;
  }

  /**
   * The bench's cube separates the first of `count` pairs. Tries to make it separate each of the others too, until it
   * seems full. Those for which `pairAt` gives nothing are passed over. Returns whether it came to the last.
   */
  *joining(
    bench: TestBench,
    count: number,
    pairAt: (index: number) => Pair | undefined,
    onRefusal?: (index: number, work: number) => void,
  ): Steps<boolean> {
    const { miter } = bench;
    miter.cube.imply();
    miter.takeWork();
    let [refusals, inARow, lost] = [0, 0, 0];
    for (let index = 1; index < count; index++) {
      const isFull = this.protocol.hasMemory
        ? inARow === MEMORY_PATIENCE
        : refusals >= PATIENCE && lost > JOINING_WORK;
      if (isFull) return false;
      const pair = pairAt(index);
      if (!pair) continue;
      const hasJoined = atOnce(this.separate(bench, pair[0], pair[1], JOINING_CONFLICTS)) === 'satisfiable';
      if (hasJoined) miter.cube.imply();
      const work = miter.takeWork();
      inARow = hasJoined ? 0 : inARow + 1;
      if (!hasJoined) {
        refusals++;
        lost += work + WORK_OF_A_CALL;
        onRefusal?.(index, work);
      }
      if (work > WORK_WORTH_A_PAUSE) yield;
    }
    return true;
  }

  /** Whether the cube keeps the fault from acting at all, which is the commonest refusal, and quick to see. */
  isHeldAtItsValue({ block, miter }: TestBench, fault: number): boolean {
    const { copyStart, copies } = block;
    const stem = this.faults.stem[fault];
    const hasOneCopy = copyStart[stem + 1] === copyStart[stem] + 1;
    return hasOneCopy && miter.cube.levels[copies[copyStart[stem]]] === this.faults.value[fault];
  }

  private *searchBenches(first: number, second: number): Steps<Found> {
    let outcome: Found = 'unsatisfiable';
    for (const bench of this.benches) {
      bench.miter.cube.clear();
      const answer = yield* this.separate(bench, first, second, this.conflicts, this.prefersSat);
      if (answer === 'satisfiable') return bench;
      if (answer === 'gave-up') outcome = answer;
    }
    return outcome;
  }

  /** The benches prove nothing here, since a longer test than theirs might succeed. */
  private *searchThroughMemory(first: number, second: number): Steps<Found> {
    // The frame holds every word, so it is slow to satisfy: it gets its full budget only once no test is found.
    const quick = yield* this.compareInAnyTest(first, second, JOINING_CONFLICTS);
    if (quick === 'unsatisfiable') return quick;
    const outcome = yield* this.searchBenches(first, second);
    if (typeof outcome !== 'string') return outcome;
    if (
      quick === 'gave-up' &&
      (yield* this.compareInAnyTest(first, second, this.conflicts)) === 'unsatisfiable'
    )
      return 'unsatisfiable';
    return first === GOOD && (yield* this.staysUnknown(second)) ? 'unsatisfiable' : 'gave-up';
  }

  private separate(
    { block, miter }: TestBench,
    first: number,
    second: number,
    conflicts: number,
    prefersSat = false,
  ): Steps<Answer> {
    // A memory that has not been written reads X anyway. Leaving that out may lose a test, but no proof rests on it.
    const matters = ({ node }: Effect): boolean => !miter.topology.isAlwaysUnknown[node];
    const effectsOf = (fault: number): Effect[] =>
      this.protocol.hasMemory ? this.effectsOf(block, fault).filter(matters) : this.effectsOf(block, fault);
    return miter.separating(effectsOf(first), effectsOf(second), 'failure', conflicts, prefersSat);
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
  private *compareInAnyTest(first: number, second: number, conflicts: number): Steps<Answer> {
    if (this.faults.model === 'transition' && first !== GOOD) return 'gave-up';
    this.frame ??= frameOf(this.protocol.circuit, true);
    this.frameMiter ??= new Miter(this.frame, new Random(1));
    const [a, b] = [first, second].map((fault) => effectsInFrame(this.frame as Frame, this.faults, fault));
    this.frameMiter.cube.clear();
    return yield* this.frameMiter.separating(a, b, 'any', conflicts);
  }

  /** Without scan: whether the fault keeps every stored bit at X, so that no output is ever known to be wrong. */
  private *staysUnknown(fault: number): Steps<boolean> {
    if (this.faults.model !== 'stuck-at') return false;
    const frame = frameOf(this.protocol.circuit, false);
    if (frame.oddState !== NONE || this.protocol.shapes.some(({ load }) => load.length > 0)) return false;
    return yield* new SequenceSearch(frame).staysUnknown(effectsInFrame(frame, this.faults, fault));
  }
}
