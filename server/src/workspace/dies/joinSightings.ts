/**
 * Decides which logged dies are one die. A full identity settles it, retests included. A lesser clue (a position, an
 * id, a file name) joins different tests only when nothing else could be meant; otherwise the dies stay apart, and say so.
 */
import { groupBy } from '../../formats/grouping.ts';
import type { Problem } from '../../protocol/problem.ts';
import type { DieIdentity } from '../../protocol/report.ts';
import { contradict, isPlaced, merged, normalised, positionOf, sureKeyOf } from './identity.ts';
import type { LogAddress } from './logAddress.ts';

/** One die as one log has it. */
export interface Sighting {
  readonly address: LogAddress;
  readonly line: number;
  readonly identity?: DieIdentity;
  /** Those that it may hold. */
  readonly tests: readonly number[];
}

export interface JoinedDie<T> {
  /** In the order given, as the dies are by their first. */
  readonly members: readonly T[];
  readonly identity?: DieIdentity;
  readonly problems: readonly Problem[];
}

/** The sightings that are known to be one die. */
interface Cluster {
  /** Places in the list of sightings, ascending. */
  readonly places: readonly number[];
  readonly members: readonly Sighting[];
  readonly identity: DieIdentity;
  readonly tests: readonly number[];
}

interface Clue {
  /** Completes "has the same ...". */
  readonly name: string;
  /** It also raises a doubt between two dies of one test. A name does not: every wafer's folder may hold a die7.log. */
  readonly suggestsRetest: boolean;
  /** Dies that share one may be the same. */
  labelOf(sighting: Sighting, identity: DieIdentity): string | undefined;
  /** Whether it is enough for logs that lie at different addresses. */
  reaches(cluster: Cluster): boolean;
}

function cluesFor(sightings: readonly Sighting[]): Clue[] {
  const lacksWafer = ({ identity }: Sighting): boolean =>
    identity?.wafer === undefined && positionOf(identity ?? {}) !== undefined;
  const maps = new Map(sightings.filter(lacksWafer).map(({ address, tests }) => [address, tests]));
  const mapTests = [...maps.values()].flat();
  const isOneWafer = new Set(mapTests).size === mapTests.length;
  const counterOf = ({ identity }: Sighting): string | undefined => {
    const { id = '', wafer } = normalised(identity);
    return wafer === undefined && /^\d{1,5}$/.test(id) ? id : undefined;
  };
  const counters = sightings
    .filter(counterOf)
    .flatMap((one) => one.tests.map((test) => `${test} ${counterOf(one)}`));
  const doCountersRestart = new Set(counters).size < counters.length;
  return [
    {
      name: 'position',
      suggestsRetest: true,
      labelOf: (_, identity) => positionOf(identity),
      // With several wafer files under a test, only their names say which wafer is which.
      reaches: ({ members }) => isOneWafer || !members.some((one) => lacksWafer(one) && one.address.dies > 1),
    },
    {
      name: 'id',
      suggestsRetest: true,
      labelOf: (_, { id }) => id,
      // Once part 1 has come twice under one test, such a number counts only within its own file.
      reaches: ({ members }) => !doCountersRestart || !members.some(counterOf),
    },
    {
      name: 'file name',
      suggestsRetest: false,
      labelOf({ address: { stem, folder, dies } }, identity) {
        if (folder === undefined || (dies > 1 && isPlaced(identity))) return undefined;
        return dies > 1 && identity.site !== undefined ? `${stem}/${identity.site}` : stem;
      },
      reaches: () => true,
    },
  ];
}

export function joinSightings<T extends Sighting>(sightings: readonly T[]): JoinedDie<T>[] {
  const identities = sightings.map(({ identity }) => normalised(identity));
  const clusterOf = (unsorted: readonly number[]): Cluster => {
    const places = unsorted.toSorted((a, b) => a - b);
    const members = places.map((place) => sightings[place]);
    const tests = [...new Set(members.flatMap((member) => member.tests))].sort((a, b) => a - b);
    return { places, members, identity: merged(places.map((place) => identities[place])) ?? {}, tests };
  };
  const sure = groupBy(sightings.keys(), (at) => sureKeyOf(identities[at], sightings[at].address.path) ?? at);
  const partOf = (at: number): string => `${identities[at].id} ${identities[at].site}`;
  // One log that has two parts or sites at a position, under one test, may mean a retest or may not mean the position.
  const hasTwoParts = (places: readonly number[]): boolean =>
    [...groupBy(places, (at) => `${sightings[at].address.path} ${sightings[at].tests}`).values()].some(
      (own) => new Set(own.map(partOf)).size > 1,
    );
  const clusters = new Set<Cluster>();
  const doubts = new Map<Cluster, Problem>();
  for (const places of sure.values()) {
    const isSplit = places.length > 1 && hasTwoParts(places);
    const own = (isSplit ? [...groupBy(places, partOf).values()] : [places]).map(clusterOf);
    for (const [at, cluster] of own.entries()) {
      clusters.add(cluster);
      if (!isSplit) continue;
      const cause = 'has the same place on the wafer but another id or site, so the two are diagnosed apart';
      doubts.set(cluster, doubtOf(cluster, own[at === 0 ? 1 : 0], 'warning', cause));
    }
  }

  /** The clusters that share each label, and with `isByAddress` each file name and folder too. */
  const groupsOf = (clue: Clue, isByAddress: boolean): Cluster[][] => {
    const groups = new Map<string, Set<Cluster>>();
    for (const cluster of clusters) {
      for (const place of cluster.places) {
        const label = clue.labelOf(sightings[place], identities[place]);
        const { stem, folder, path } = sightings[place].address;
        if (label === undefined) continue;
        const key = isByAddress ? JSON.stringify([label, stem, folder ?? [path]]) : label;
        groups.set(key, (groups.get(key) ?? new Set()).add(cluster));
      }
    }
    return [...groups.values()].filter(({ size }) => size > 1).map((group) => [...group]);
  };

  const clues = cluesFor(sightings);
  for (const clue of clues) {
    for (const isByAddress of [true, false]) {
      for (const group of groupsOf(clue, isByAddress)) {
        for (const whole of undisputed(group.filter((cluster) => clusters.has(cluster)))) {
          if (!isByAddress && !(whole.every(clue.reaches) && shareFolder(whole))) continue;
          for (const cluster of whole) clusters.delete(cluster);
          clusters.add(clusterOf(whole.flatMap(({ places }) => places)));
        }
      }
    }
  }

  for (const clue of clues) for (const group of groupsOf(clue, false)) noteDoubts(group, clue, doubts);
  return [...clusters]
    .sort((a, b) => a.places[0] - b.places[0])
    .map((cluster) => {
      const members = cluster.members as readonly T[];
      const doubt = doubts.get(cluster);
      return {
        members,
        identity: merged(members.map(({ identity }) => identity)),
        problems: doubt ? [doubt] : [],
      };
    });
}

const shareTest = (first: Cluster, second: Cluster): boolean =>
  first.tests.some((test) => second.tests.includes(test));

/** Folders such as w1 and w2 are of different dies, unless the logs name their lot and wafer. */
function shareFolder(clusters: readonly Cluster[]): boolean {
  if (clusters.every(({ identity }) => identity.lot && identity.wafer && isPlaced(identity))) return true;
  const foldersOf = ({ members }: Cluster): string[] =>
    members.flatMap(({ address }) => address.folder || []);
  const named = clusters.map(foldersOf).filter((folders) => folders.length > 0);
  return named.every((folders) => folders.some((folder) => named[0].includes(folder)));
}

/** For one cluster of a group, up to `most` others that could be the same die, among those that `admits`. */
function rivalFinder(
  group: readonly Cluster[],
  admits: (cluster: Cluster, other: Cluster) => boolean,
): (cluster: Cluster, most: number) => Cluster[] {
  // Two that are known in full would be one already. Sorting by kind keeps a large lot from comparing all its pairs.
  const isFull = ({ identity }: Cluster): boolean =>
    identity.lot !== undefined && identity.wafer !== undefined && positionOf(identity) !== undefined;
  const kinds = [...groupBy(group, (cluster) => `${isFull(cluster)} ${cluster.tests}`).values()];
  return (cluster, most) => {
    const rivals: Cluster[] = [];
    for (const kind of kinds) {
      if ((isFull(cluster) && isFull(kind[0])) || !admits(cluster, kind[0])) continue;
      for (const other of kind) {
        if (rivals.length === most) return rivals;
        if (other !== cluster && !areDistinct(cluster, other)) rivals.push(other);
      }
    }
    return rivals;
  };
}

/** A log that parts two dies, with nothing to say that they are one, is believed. */
function areDistinct(first: Cluster, second: Cluster): boolean {
  if (contradict(first.identity, second.identity)) return true;
  const isInOneLog = first.members.some((one) =>
    second.members.some(({ address }) => address === one.address),
  );
  return isInOneLog && !(isPlaced(first.identity) && isPlaced(second.identity));
}

const inOtherTests = (cluster: Cluster, other: Cluster): boolean => !shareTest(cluster, other);

/** The sets in which each could be the same die as all the others, under another test, and as nothing else. */
function undisputed(group: readonly Cluster[]): Cluster[][] {
  const find = rivalFinder(group, inOtherTests);
  // One die has at most a cluster for each test, so more rivals than that need not be listed.
  const most = new Set(group.flatMap(({ tests }) => tests)).size + 1;
  const rivals = new Map(group.map((cluster) => [cluster, find(cluster, most)]));
  const taken = new Set<Cluster>();
  return group.flatMap((cluster) => {
    const whole = [cluster, ...(rivals.get(cluster) ?? [])];
    const isClosed = (member: Cluster): boolean => {
      const own = rivals.get(member) ?? [];
      return own.length === whole.length - 1 && own.every((other) => whole.includes(other));
    };
    if (whole.length < 2 || taken.has(cluster) || !whole.every(isClosed)) return [];
    for (const member of whole) taken.add(member);
    return [whole];
  });
}

function noteDoubts(group: readonly Cluster[], clue: Clue, doubts: Map<Cluster, Problem>): void {
  const [findPartner, findRetest] = [rivalFinder(group, inOtherTests), rivalFinder(group, shareTest)];
  for (const cluster of group.filter((one) => !doubts.has(one))) {
    const [partner] = findPartner(cluster, 1);
    const other = partner ?? (clue.suggestsRetest ? findRetest(cluster, 1)[0] : undefined);
    if (!other) continue;
    const cause = `has the same ${clue.name}, but that is not sure, so the two are diagnosed apart. To join them, give both their lot, wafer and position`;
    doubts.set(cluster, doubtOf(cluster, other, partner ? 'warning' : 'info', cause));
  }
}

function doubtOf(cluster: Cluster, other: Cluster, severity: Problem['severity'], cause: string): Problem {
  const [own, { address, line }] = [cluster.members[0], other.members[0]];
  const where = address.dies > 1 ? `${address.inProject}:${line}` : address.inProject;
  return {
    file: own.address.path,
    line: own.line,
    severity,
    message: `This may be the die of ${where}, which ${cause}.`,
  };
}
