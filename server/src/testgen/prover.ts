/** Searches for patterns that separate faults, and keeps what is proved along the way. */
import { NONE } from '../design/circuit.ts';
import { Random } from '../formats/random.ts';
import type { Block } from '../patterns/model.ts';
import { type Effect, stuckAtEffects, transitionEffects } from '../simulation/blocks/effects.ts';
import type { FaultList } from './faultList.ts';
import { effectsInFrame, type Frame, frameOf, GOOD } from './frame.ts';
import { Miter } from './miter/miter.ts';
import type { Protocol } from './protocol/protocol.ts';
import type { TestBench } from './protocol/testBench.ts';
import type { Answer } from './sat/solver.ts';
import { SequenceSearch } from './sequential/sequenceSearch.ts';

type Found = TestBench | Exclude<Answer, 'satisfiable'>;

export const DEFAULT_CONFLICTS = 20_000;
/** A pair that does not join a pattern almost at once is left for a later one. */
export const JOINING_CONFLICTS = 30;

export class Prover {
  /** By fault: GOOD if it is proved redundant, another fault if proved equivalent to that, or else itself. */
  readonly sameAs: Int32Array;
  private readonly abandoned = new Set<number>();
  private frame: Frame | undefined;
  private frameMiter: Miter | undefined;

  constructor(
    readonly protocol: Protocol,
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
    const outcome = this.protocol.hasMemory
      ? this.searchThroughMemory(first, second)
      : this.searchBenches(first, second);
    if (outcome === 'unsatisfiable') this.sameAs[second] = first;
    else if (outcome === 'gave-up') this.giveUp(first, second);
    else return outcome;
    return undefined;
  }

  /** Tries to make the bench's cube separate this pair too. */
  join(bench: TestBench, first: number, second: number): boolean {
    return this.separate(bench, first, second, JOINING_CONFLICTS) === 'satisfiable';
  }

  private searchBenches(first: number, second: number): Found {
    let outcome: Found = 'unsatisfiable';
    for (const bench of this.benches) {
      bench.miter.cube.clear();
      const answer = this.separate(bench, first, second, this.conflicts);
      if (answer === 'satisfiable') return bench;
      if (answer === 'gave-up') outcome = answer;
    }
    return outcome;
  }

  /** The benches prove nothing here, since a longer test than theirs might succeed. */
  private searchThroughMemory(first: number, second: number): Found {
    // The frame holds every word, so it is slow to satisfy: it gets its full budget only once no test is found.
    const quick = this.compareInAnyTest(first, second, JOINING_CONFLICTS);
    if (quick === 'unsatisfiable') return quick;
    const outcome = this.searchBenches(first, second);
    if (typeof outcome !== 'string') return outcome;
    if (quick === 'gave-up' && this.compareInAnyTest(first, second, this.conflicts) === 'unsatisfiable')
      return 'unsatisfiable';
    return first === GOOD && this.staysUnknown(second) ? 'unsatisfiable' : 'gave-up';
  }

  private separate({ block, miter }: TestBench, first: number, second: number, conflicts: number): Answer {
    // A memory that has not been written reads X anyway. Leaving that out may lose a test, but no proof rests on it.
    const matters = ({ node }: Effect): boolean =>
      !this.protocol.hasMemory || !miter.topology.isAlwaysUnknown[node];
    const [a, b] = [first, second].map((fault) => this.effectsOf(block, fault).filter(matters));
    return miter.separate(a, b, 'failure', conflicts);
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
  private compareInAnyTest(first: number, second: number, conflicts: number): Answer {
    if (this.faults.model === 'transition' && first !== GOOD) return 'gave-up';
    this.frame ??= frameOf(this.protocol.circuit, true);
    this.frameMiter ??= new Miter(this.frame, new Random(1));
    const [a, b] = [first, second].map((fault) => effectsInFrame(this.frame as Frame, this.faults, fault));
    this.frameMiter.cube.clear();
    return this.frameMiter.separate(a, b, 'any', conflicts);
  }

  /** Without scan: whether the fault keeps every stored bit at X, so that no output is ever known to be wrong. */
  private staysUnknown(fault: number): boolean {
    if (this.faults.model !== 'stuck-at') return false;
    const frame = frameOf(this.protocol.circuit, false);
    if (frame.oddState !== NONE || this.protocol.shapes.some(({ load }) => load.length > 0)) return false;
    return new SequenceSearch(frame).staysUnknown(effectsInFrame(frame, this.faults, fault));
  }

  private keyOf(first: number, second: number): number {
    return (Math.min(first, second) + 1) * this.faults.count + Math.max(first, second);
  }
}
