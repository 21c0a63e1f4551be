/**
 * Patterns that tell one die's suspects apart. A pair is separated by a bit at which one surely fails and the other
 * surely passes. Such a bit is first sought with every suspect of the die's other defects as X, which makes it a
 * single observation that none of them can spoil; failing that, with the likeliest of each taken to be real.
 */

import { equivalenceKey } from '../../defects/control/equivalence.ts';
import { kindOf } from '../../defects/registry.ts';
import type { Circuit } from '../../design/circuit.ts';
import { FIRST_FREE_NODE, UNKNOWN, X } from '../../design/logic.ts';
import { Random } from '../../formats/random.ts';
import type { Effect } from '../../simulation/blocks/effects.ts';
import type { Defect } from '../../simulation/defect.ts';
import { type Control, mayContinue, type Steps, unlessCancelled } from '../control.ts';
import type { Response } from '../miter/miter.ts';
import { benchesOf, type Protocol, shapesFor } from '../protocol/protocol.ts';
import { repeated } from '../protocol/shape.ts';
import type { TestBench, TestPattern } from '../protocol/testBench.ts';
import { DEFAULT_CONFLICTS, JOINING_CONFLICTS } from '../prover.ts';
import { isOnShiftPath, Player } from './player.ts';
import type { Caution, Suspect, SuspectPair } from './suspects.ts';

/** A defect that does not always act gets this many chances to. */
const ERRATIC_PATTERNS = 4;
const MOST_CHAIN_CAPTURES = 4;
/** A chain pair has many attempts and needs no proof, so each gets a share of the effort. */
const CHAIN_EFFORT_DIVISOR = 40;
const PATIENCE = 30;
/** A broken chain changes most of the circuit, which makes its pairs dear; and a random fill separates most of them. */
const MOST_CHAIN_PAIRS = 6;

const isErratic = (defect: Defect): boolean =>
  ['intermittent', 'erratic'].includes(kindOf(defect).fidelity(defect));

const isFullyModelled = (defect: Defect): boolean =>
  ['exact', 'intermittent'].includes(kindOf(defect).fidelity(defect));

const remembers = (defect: Defect | undefined): boolean =>
  (defect && kindOf(defect).remembers?.(defect)) ?? false;

const effectsOf = (circuit: Circuit, bench: TestBench, defect: Defect): Effect[] =>
  kindOf(defect).effects(circuit, bench, defect);

/** The effects of a defect that may or may not be there. */
const perhaps = (effects: readonly Effect[]): Effect[] =>
  effects.map((effect) => ({ ...effect, when: [...effect.when, UNKNOWN] }));

export function pairOf(first: Suspect, second: Suspect): SuspectPair {
  const wanted = [first, second].some(({ defect }) => defect && isErratic(defect)) ? ERRATIC_PATTERNS : 1;
  return { suspects: [first, second], wanted, isSeparated: false, caution: 'others-unknown' };
}

const isOnChain = ({ suspects }: SuspectPair): boolean =>
  suspects.some(({ defect }) => defect?.kind === 'chain');

const differ = (first: Response, second: Response): boolean =>
  first.fails.some((word, at) => ((word & second.passes[at]) | (first.passes[at] & second.fails[at])) !== 0);

export class Refiner {
  private readonly random = new Random(1);
  /** By the number of captures, less 1. */
  private readonly benches: TestBench[][];
  private launching: TestBench[] | undefined;
  private player: Player | undefined;

  /** `suspects` is by reported defect, likeliest first. */
  constructor(
    private readonly protocol: Protocol,
    private readonly suspects: readonly (readonly Suspect[])[],
    private readonly conflicts = DEFAULT_CONFLICTS,
  ) {
    this.benches = [benchesOf(protocol, shapesFor(protocol))];
  }

  /** Whether no pattern of the protocol can make the two fail differently. */
  *areEquivalent(first: Defect, second: Defect): Steps<boolean> {
    if (first.kind === 'control' && second.kind === 'control')
      return equivalenceKey(this.protocol.circuit, first) === equivalenceKey(this.protocol.circuit, second);
    if (remembers(first) && remembers(second)) {
      // Opens in one stack float alike, which their effects show without a proof.
      const textOf = (bench: TestBench, defect: Defect): string =>
        JSON.stringify(effectsOf(this.protocol.circuit, bench, defect));
      return this.twoCycles().every((bench) => textOf(bench, first) === textOf(bench, second));
    }
    if (this.protocol.hasMemory || !isFullyModelled(first) || !isFullyModelled(second)) return false;
    for (const bench of this.benches[0]) {
      const [a, b] = [first, second].map((defect) => effectsOf(this.protocol.circuit, bench, defect));
      bench.miter.cube.clear();
      if ((yield* bench.miter.separating(a, b, 'failure', this.conflicts)) !== 'unsatisfiable') return false;
    }
    return true;
  }

  /** Marks the pairs that it separates. Those that come first are served first. */
  async separate(pairs: readonly SuspectPair[], control: Control): Promise<TestPattern[]> {
    const played = pairs.filter(isOnShiftPath);
    if (played.length > 0) this.player ??= new Player(this.protocol, this.suspects);
    const patterns = (await this.player?.separate(played, control)) ?? [];
    for (
      let open = pairs.filter((pair) => !isOnShiftPath(pair));
      open.length > 0;
      open = open.filter(({ wanted }) => wanted > 0)
    ) {
      if (!(await mayContinue(control, 'Separating suspects', pairs.length - open.length, pairs.length)))
        break;
      const [target] = open;
      const wanted = target.wanted;
      const pattern = await unlessCancelled(control, this.patternFor(open));
      if (pattern) patterns.push(pattern);
      if (target.wanted === wanted) target.wanted = 0;
    }
    return patterns;
  }

  /** For the first pair, and as many of the others as will join it. */
  private *patternFor(open: readonly SuspectPair[]): Steps<TestPattern | undefined> {
    const bench = yield* this.search(open[0]);
    if (!bench) return undefined;
    const end = Math.min(open.length, isOnChain(open[0]) ? MOST_CHAIN_PAIRS : open.length);
    for (let index = 1, refusals = 0; index < end && refusals < PATIENCE; index++) {
      yield;
      refusals = (yield* this.tryPair(bench, open[index], JOINING_CONFLICTS)) ? 0 : refusals + 1;
    }
    return yield* this.finish(bench, open);
  }

  /** A chain cell that cannot capture the telling value at once may do so after more cycles. */
  private *search(pair: SuspectPair): Steps<TestBench | undefined> {
    const isChain = isOnChain(pair);
    const cautions: Caution[] =
      isChain || this.suspects.length > 1 ? ['others-unknown', 'others-likeliest'] : [pair.caution];
    for (const caution of cautions) {
      pair.caution = caution;
      for (let captures = 1; captures <= (isChain ? MOST_CHAIN_CAPTURES : 1); captures++) {
        this.benches[captures - 1] ??= benchesOf(
          this.protocol,
          this.protocol.shapes.map((shape) => repeated(shape, captures)),
        );
        const needsCharge = captures === 1 && pair.suspects.some(({ defect }) => remembers(defect));
        for (const bench of [...(needsCharge ? this.twoCycles() : []), ...this.benches[captures - 1]]) {
          bench.miter.cube.clear();
          yield;
          if (
            yield* this.tryPair(bench, pair, isChain ? this.conflicts / CHAIN_EFFORT_DIVISOR : this.conflicts)
          )
            return bench;
        }
      }
    }
    return undefined;
  }

  private twoCycles(): TestBench[] {
    this.launching ??= benchesOf(this.protocol, shapesFor(this.protocol, 'capture'));
    return this.launching;
  }

  private *tryPair(bench: TestBench, { suspects, caution }: SuspectPair, conflicts: number): Steps<boolean> {
    const [first, second] = suspects.map((suspect) => this.effectsWith(bench, suspect, caution));
    return (yield* bench.miter.separating(first, second, 'certain', conflicts)) === 'satisfiable';
  }

  /** Fills the cube, and credits every pair that the pattern separates. */
  private *finish(bench: TestBench, open: readonly SuspectPair[]): Steps<TestPattern> {
    const { cube } = bench.miter;
    cube.inputs.forEach((level, input) => {
      if (level === X) cube.choose(FIRST_FREE_NODE + input, this.random.chance(0.5) ? 1 : 0);
    });
    const known = {
      'others-unknown': new Map<Suspect, Response>(),
      'others-likeliest': new Map<Suspect, Response>(),
    };
    const separated: SuspectPair[] = [];
    for (const pair of open) {
      const [first, second] = pair.suspects.map((suspect) => {
        const response =
          known[pair.caution].get(suspect) ??
          bench.miter.responseTo(this.effectsWith(bench, suspect, pair.caution));
        known[pair.caution].set(suspect, response);
        return response;
      });
      if (differ(first, second)) separated.push(pair);
      yield;
    }
    // Only now is the pattern sure to be kept.
    for (const pair of separated) {
      pair.wanted--;
      pair.isSeparated = true;
    }
    return { bench, bits: cube.inputs.slice() };
  }

  private effectsWith(bench: TestBench, { defect, owner }: Suspect, caution: Caution): Effect[] {
    const { circuit } = this.protocol;
    const of = (suspect: Pick<Suspect, 'defect'>): Effect[] =>
      suspect.defect ? effectsOf(circuit, bench, suspect.defect) : [];
    const others = this.suspects.filter((_, index) => index !== owner);
    if (caution === 'others-likeliest')
      return [...of({ defect }), ...others.flatMap((list) => list.slice(0, 1).flatMap(of))];
    return [
      ...of({ defect }),
      ...((defect && kindOf(defect).doubts?.(circuit, bench, defect)) ?? []),
      ...perhaps(others.flat().flatMap(of)),
    ];
  }
}
