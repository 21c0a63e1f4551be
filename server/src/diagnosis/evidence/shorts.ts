/** Finds the shorts that explain supply currents. Nets of equal values are one class, and classes are matched by hash. */
import { groupBy } from '../../formats/grouping.ts';
import { Random } from '../../formats/random.ts';
import { forEachBit } from '../../simulation/blocks/lanes.ts';
import { forceThroughout } from '../../simulation/blocks/sites.ts';
import { type Currents, countOf, type PatternBits, SUPPLY } from './currents.ts';

/** Stands for every pair of one net from each side. */
export interface SetPair {
  readonly sides: readonly [readonly number[], readonly number[]];
  readonly active: PatternBits;
}

interface NetClass {
  readonly nets: number[];
  readonly values: PatternBits;
  readonly hash: number;
}

const MAX_PARTIAL_PAIRS = 200_000;
const MAX_COVERS = 2000;

const isEmpty = (bits: PatternBits): boolean => bits.every((word) => word === 0);
const minus = (first: PatternBits, second: PatternBits): PatternBits =>
  first.map((word, at) => word & ~second[at]);

/** The pairs of activations that together give every failing pattern, as indexes. At most `limit` are found. */
export function coveringPairs(
  activations: readonly PatternBits[],
  failing: PatternBits,
  limit = MAX_COVERS,
): [number, number][] {
  const sizes = activations.map((active) => countOf(active.map((word, at) => word & failing[at])));
  const order = sizes.map((_, index) => index).sort((a, b) => sizes[b] - sizes[a]);
  const needed = countOf(failing);
  const covers: [number, number][] = [];
  for (const [rank, first] of order.entries()) {
    if (2 * sizes[first] < needed || covers.length >= limit) break;
    const rest = minus(failing, activations[first]);
    for (let next = rank + 1; next < order.length && sizes[first] + sizes[order[next]] >= needed; next++) {
      const second = activations[order[next]];
      if (rest.every((word, at) => (word & ~second[at]) === 0)) covers.push([first, order[next]]);
    }
  }
  return covers;
}

export class ShortFinder {
  private readonly classes: NetClass[];
  private readonly byHash: Map<number, NetClass[]>;
  /** The hash is linear: that of an XOR of two vectors is the XOR of their hashes. */
  private readonly keys: Int32Array;

  constructor(private readonly currents: Currents) {
    const random = new Random(1);
    this.keys = new Int32Array(32 * currents.failing.length).map(() => random.word() >> 1);
    const measured = countOf(currents.failing) + countOf(currents.passing);
    const nets = Array.from(
      { length: currents.subject.circuit.nets.count - SUPPLY },
      (_, index) => index + SUPPLY,
    );
    const known = nets.filter((net) => countOf(currents.knownOf(net)) === measured);
    this.classes = [...groupBy(known, (net) => currents.valuesOf(net).join()).values()].map((members) => {
      const values = currents.valuesOf(members[0]);
      return { nets: members, values, hash: this.hashOf(values) };
    });
    this.byHash = groupBy(this.classes, ({ hash }) => hash);
  }

  /** The shorts that are active in exactly the failing patterns, or in all but `misread` (0 or 1) of the measurements. */
  single(misread: 0 | 1): SetPair[] {
    const { failing, passing } = this.currents;
    const offsets = misread === 0 ? [0] : [];
    for (let word = 0; misread === 1 && word < failing.length; word++)
      forEachBit(failing[word] | passing[word], 32 * word, (bit) => offsets.push(this.keys[bit]));
    const target = this.hashOf(failing);
    const pairs: SetPair[] = [];
    for (const first of this.classes) {
      for (const offset of offsets) {
        for (const second of this.byHash.get(first.hash ^ target ^ offset) ?? []) {
          if (first.nets[0] >= second.nets[0] || second.nets.every((net) => net < 0)) continue;
          const pair = this.pairOf(first, second);
          if (countOf(pair.active.map((word, at) => word ^ failing[at])) === misread) pairs.push(pair);
        }
      }
    }
    return pairs;
  }

  /** Two shorts at once. Each must be quiet in every passing pattern, so its nets agree on those. */
  double(): [SetPair, SetPair][] {
    const { failing, passing } = this.currents;
    const partial: SetPair[] = [];
    const groups = [
      ...groupBy(this.classes, ({ values }) => values.map((word, at) => word & passing[at]).join()).values(),
    ];
    for (const group of groups.sort((a, b) => a.length - b.length)) {
      for (let first = 0; first < group.length && partial.length < MAX_PARTIAL_PAIRS; first++) {
        for (const second of group.slice(first + 1)) partial.push(this.pairOf(group[first], second));
      }
    }
    return coveringPairs(
      partial.map(({ active }) => active),
      failing,
    ).map(([first, second]) => [partial[first], partial[second]]);
  }

  /**
   * Feedback shorts that are active in every failing pattern, and in some passing ones. Where the upstream net
   * controls the other, the loop may draw no steady current, so those passes do not clear it.
   */
  sensitised(): SetPair[] {
    const { currents } = this;
    const { failing, passing, simulators, subject } = currents;
    const onFailing = (values: PatternBits, flip: number): string =>
      values.map((word, at) => (word ^ flip) & failing[at]).join();
    const groups = groupBy(this.classes, ({ values }) => onFailing(values, 0));
    const [flipped, known] = [failing.slice(), failing.slice()];
    const pairs: SetPair[] = [];
    for (const upstream of this.classes.flatMap(({ nets }) => nets).filter((net) => net >= 0)) {
      const partners = (groups.get(onFailing(currents.valuesOf(upstream), -1)) ?? []).flatMap(
        ({ nets }) => nets,
      );
      if (partners.length === 0) continue;
      const point = { node: subject.circuit.nets.node[upstream], slots: 0 };
      for (const simulator of simulators)
        simulator.setForces(forceThroughout(simulator.block, point, 'invert', simulator.allLanes));
      for (const downstream of partners.filter((net) => net >= 0)) {
        const active = currents.activation(upstream, downstream);
        const quiet = active.map((word, at) => word & passing[at]);
        currents.read(downstream, flipped, known);
        const controlled = flipped.map((word, at) => word ^ currents.valuesOf(downstream)[at]);
        if (!isEmpty(quiet) && isEmpty(minus(quiet, controlled)))
          pairs.push({ sides: [[upstream], [downstream]], active });
      }
    }
    for (const simulator of simulators) simulator.setForces([]);
    return pairs;
  }

  private pairOf(first: NetClass, second: NetClass): SetPair {
    return {
      sides: [first.nets, second.nets],
      active: first.values.map((word, at) => word ^ second.values[at]),
    };
  }

  private hashOf(bits: PatternBits): number {
    let hash = 0;
    bits.forEach((word, at) => {
      forEachBit(word, 32 * at, (bit) => {
        hash ^= this.keys[bit];
      });
    });
    return hash;
  }
}

const shortedNets = new WeakMap<Currents, Set<number>>();

/** The nets of every short that explains the currents by itself. */
export function netsOfSingleShorts(currents: Currents): Set<number> {
  const nets =
    shortedNets.get(currents) ??
    new Set(new ShortFinder(currents).single(0).flatMap(({ sides }) => sides.flat()));
  shortedNets.set(currents, nets);
  return nets;
}
