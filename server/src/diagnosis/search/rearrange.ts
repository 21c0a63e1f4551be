/** Takes some defects out of an explanation and covers their failures another way: one by several, or several by one. */

import { except } from '../../formats/grouping.ts';
import { changeBetween } from '../evidence/change.ts';
import { MOST_CLUSTERED } from '../parameters.ts';
import { logPriorOfAnother, wrongBits } from '../posterior.ts';
import { type Explainer, type Explanation, type Member, mayBeMasked, memberOf } from './explainer.ts';
import { isPlain, RIVAL_MARGIN } from './proposer.ts';

/** Bounds the moves that each cost a few rounds of proposals. */
const MAX_REBUILDS = 24;
/** Among more defects than this, only those that share outputs are tried as one. */
const MAX_DEFECTS_TO_PAIR = 12;
const MAX_DEFECTS_AS_ONE = 4;
const MAX_NETS_EACH = 8;
const MAX_CLUSTER = MOST_CLUSTERED + 1;

export interface Move {
  readonly removed: Explanation;
  /** The other explanation, given the defects that stay and the value that is worth knowing of. */
  make(kept: Explanation, needed: number): Explanation;
}

export class Rearranger {
  private rebuilds = 0;

  constructor(private readonly explainer: Explainer) {}

  /** Cheapest first. */
  movesOn(explanation: Explanation): Move[] {
    const { proposer } = this.explainer;
    const { priors } = proposer.evidence;
    const isExact = wrongBits(proposer.countsOf(explanation)) === 0;
    // Plain defects that leave nothing wrong cannot be bettered by as many others.
    const isOpen = (members: Explanation): boolean =>
      !isExact || members.some((member) => !isPlain(priors, member));
    const isFew = explanation.length <= MAX_DEFECTS_TO_PAIR;
    const overlapping = this.overlappingPairs(explanation);
    const clusters = clustersOf(overlapping).filter(({ length }) => length > 2);
    const dear = explanation.filter(({ logPrior }) => logPrior < 2 * priors.bestSite + RIVAL_MARGIN);
    const isFlexibleShort = (member: Member): boolean =>
      member.partner !== undefined && !isPlain(priors, member);
    const mayStandIn = (member: Member): boolean => member.partner !== undefined || !isPlain(priors, member);
    const standIns = [
      ...clusters,
      ...[...overlapping, ...explanation.map((member) => [member])].filter((members) =>
        members.some(mayStandIn),
      ),
    ];
    return [
      ...(explanation.length > 1 && explanation.length <= MAX_DEFECTS_AS_ONE
        ? [this.asOneDefect(explanation)]
        : []),
      ...(isFew ? pairsOf(explanation) : overlapping).map((pair) => this.unite(explanation, pair)),
      ...explanation.filter(isFlexibleShort).map((member) => this.part(member)),
      ...dear.map((member) => this.split(member)),
      ...(explanation.length <= MAX_CLUSTER ? standIns : []).map((members) => this.asCluster(members)),
      ...[...overlapping, ...clusters].filter(isOpen).map((members) => this.rebuild(members)),
    ];
  }

  private asOneDefect(explanation: Explanation): Move {
    const ranked = this.explainer.proposer.ask([], 'rivals');
    return { removed: explanation, make: (kept) => (ranked.length > 0 ? [memberOf(ranked)] : kept) };
  }

  /** Two defects may be one on their nets: the branches of a stem, or the two ends of a short. */
  private unite(explanation: Explanation, pair: Explanation): Move {
    const { proposer } = this.explainer;
    const netsOf = ({ rivals }: Member): number[] => {
      const nets = rivals
        .flatMap(({ place, partner }) => [place, partner ?? place])
        .filter((place) => place >= 0);
      return [...new Set(nets)].slice(0, MAX_NETS_EACH);
    };
    return {
      removed: pair,
      make: (kept) => {
        const { gain } = changeBetween(proposer.countsOf(kept), proposer.countsOf(explanation));
        const guide = pair.reduce((sum, { logPrior }) => sum + logPrior, gain);
        const score =
          this.explainer.valueOf([...kept, ...pair]) -
          this.explainer.valueOf(kept) -
          logPriorOfAnother(kept.length);
        // What mends no more than the stronger of the two is only a rival of that one.
        const leastGain = gain - Math.min(...pair.map(({ change }) => change.gain)) / 2;
        const ranked = proposer.askOn(kept, new Set(pair.flatMap(netsOf)), { score, guide }, { leastGain });
        return ranked.length > 0 ? [...kept, memberOf(ranked)] : kept;
      },
    };
  }

  /** A defect that pays about as much for its freedom as a second one would cost may stand in for several. */
  private split(member: Member): Move {
    const { explainer } = this;
    return this.limited([member], (kept, needed) => {
      const plain = explainer.cover(kept, 'plain', needed);
      const isEnough = plain.length === kept.length || isPlain(explainer.proposer.evidence.priors, member);
      return isEnough ? plain : explainer.cover(plain, 'modelled', needed);
    });
  }

  /** A flexible short may join two unrelated defects, one at each end, or hide a fixed short to another net. */
  private part(member: Member): Move {
    const { explainer } = this;
    const { proposer } = explainer;
    return this.limited([member], (kept, needed) => {
      const [alone] = [member.place, member.partner as number]
        .map((net) => proposer.askAloneOn(kept, net))
        .filter(({ length }) => length > 0)
        .sort((a, b) => b[0].score - a[0].score);
      const made = [proposer.ask(kept, 'fixed'), alone ?? []]
        .filter(({ length }) => length > 0)
        .map((ranked) => explainer.cover([...kept, memberOf(ranked)], 'modelled', needed));
      return this.likeliestOf([kept, ...made]);
    });
  }

  /** A short or a flexible defect may stand in for a cluster of plain ones, of which one lies on its own nets. */
  private asCluster(members: Explanation): Move {
    const { explainer } = this;
    const nets = members.flatMap(({ place, partner }) => [place, partner ?? place]).filter((net) => net >= 0);
    return this.limited(members, (kept, needed) => {
      const starts = [...new Set(nets)].flatMap((net) => {
        const ranked = explainer.proposer.askPlainOn(kept, net);
        return ranked.length > 0 && mayBeMasked(ranked[0]) ? [[...kept, memberOf(ranked)]] : [];
      });
      const made = [...starts, kept].map((start) => explainer.coverPlainly(start, MAX_CLUSTER, needed));
      return this.likeliestOf(made);
    });
  }

  /** Defects that reach the same outputs may be fewer, or others, or one cause that no model has. */
  private rebuild(members: Explanation): Move {
    return this.limited(members, (kept, needed) => this.explainer.cover(kept, 'next', needed));
  }

  private likeliestOf(explanations: readonly Explanation[]): Explanation {
    const { explainer } = this;
    return explanations.reduce((a, b) => (explainer.valueOf(b) > explainer.valueOf(a) ? b : a));
  }

  private limited(removed: Explanation, make: Move['make']): Move {
    return { removed, make: (kept, needed) => (this.rebuilds++ < MAX_REBUILDS ? make(kept, needed) : kept) };
  }

  /** Pairs that change the same compared outputs or lie on one net, those that share most first. */
  private overlappingPairs(explanation: Explanation): Explanation[] {
    if (explanation.length < 2) return [];
    const outputs = new Map(explanation.map((member) => [member, this.outputsOf(explanation, member)]));
    const overlapOf = ([first, second]: Explanation): number => {
      if (first.place === second.place) return 1;
      const [own, theirs] = [outputs.get(first), outputs.get(second)] as Set<number>[];
      const shared = [...own].filter((output) => theirs.has(output)).length;
      return shared / Math.max(1, Math.min(own.size, theirs.size));
    };
    return pairsOf(explanation)
      .map((pair) => ({ pair, overlap: overlapOf(pair) }))
      .filter(({ overlap }) => overlap > 0 || explanation.length <= 3)
      .sort((a, b) => b.overlap - a.overlap)
      .map(({ pair }) => pair);
  }

  /** The compares that are wrong without this member. */
  private outputsOf(explanation: Explanation, member: Member): Set<number> {
    const { blocks } = this.explainer.proposer.symptomsOf(except(explanation, [member]));
    const outputs = new Set<number>();
    for (const [index, block] of blocks.entries()) {
      block.forEachPicked(
        (_failed, wrong) => wrong,
        (compare) => outputs.add(compare * blocks.length + index),
      );
    }
    return outputs;
  }
}

const pairsOf = (explanation: Explanation): Explanation[] =>
  explanation.flatMap((first, index) => explanation.slice(0, index).map((second) => [first, second]));

/** The sets of members that pairs join. */
function clustersOf(pairs: readonly Explanation[]): Explanation[] {
  let clusters: Explanation[] = [];
  for (const pair of pairs) {
    const touched = clusters.filter((cluster) => pair.some((member) => cluster.includes(member)));
    clusters = [...except(clusters, touched), [...new Set([...touched.flat(), ...pair])]];
  }
  return clusters;
}
