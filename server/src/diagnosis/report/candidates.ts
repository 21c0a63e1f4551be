/** Writes up the conclusion of a search. */

import type { Circuit } from '../../design/circuit.ts';
import { except, groupBy } from '../../formats/grouping.ts';
import type { Candidate, ReportedDefect, ReportedSite } from '../../protocol/report.ts';
import type { DieEvidence } from '../evidence/dieEvidence.ts';
import type { Description, Hypothesis } from '../evidence/hypothesis.ts';
import { reportedSite } from '../evidence/reportedSite.ts';
import { Symptoms } from '../evidence/symptoms.ts';
import { type Weighed, wrongBits } from '../posterior.ts';
import type { Conclusion } from '../search/search.ts';
import { type Findings, rounded } from './findings.ts';
import { withInside } from './inside.ts';
import { type Listed, listCandidates } from './listing.ts';
import { wiresOfCandidate } from './wires.ts';

/** A lab starts with the defect whose place is surest. In tenths, so that weight of evidence orders near ties. */
const certaintyOf = ({ candidates }: ReportedDefect): number => Math.round(10 * candidates[0].probability);

export function writeUp(
  evidence: DieEvidence,
  { explanation, rearrangements, misfit }: Conclusion,
): Findings {
  const weighed = evidence.posterior.weigh(
    explanation.map(({ rivals }) => rivals),
    rearrangements,
  );
  const defects = explanation.map((member, index) => {
    const { candidates: listed, longShots } = listCandidates(weighed[index], explanation.length);
    const others = except(explanation, [member]).map(({ defect }) => defect);
    const beside = evidence.subject.layout && new Symptoms(evidence, others);
    const candidates = listed.map((one): Candidate => {
      const wires = beside ? wiresOfCandidate(beside, one, weighed[index].own) : [];
      const candidate = candidateOf(evidence.subject.circuit, one, others.length === 0);
      return {
        ...candidate,
        sites: withInside(evidence.subject, candidate.sites, one, weighed[index].own),
        ...(wires.length > 0 ? { wires } : {}),
      };
    });
    const unlikely = longShots.map((one) => candidateOf(evidence.subject.circuit, one, others.length === 0));
    const reported: ReportedDefect = {
      candidates,
      ...(unlikely.length > 0 ? { longShots: unlikely } : {}),
      ...alongChain(listed[0], weighed[index].own),
    };
    return {
      reported,
      tied: listed.map(({ tied }) => tied.map(({ defect }) => defect)),
      score: member.score,
    };
  });
  defects.sort((a, b) => certaintyOf(b.reported) - certaintyOf(a.reported) || b.score - a.score);
  return { reported: defects.map(({ reported }) => reported), tied: defects.map(({ tied }) => tied), misfit };
}

function alongChain(
  { tied: [{ scanCell }] }: Listed,
  entries: readonly Weighed<Hypothesis>[],
): Partial<ReportedDefect> {
  if (!scanCell) return {};
  const { name, cells } = scanCell.chain;
  const byCell = Array.from(cells, () => 0);
  for (const { item, probability } of entries) {
    if (item.scanCell?.chain.name === name) byCell[item.scanCell.cell] += probability;
  }
  return { chainLikelihood: { chain: name, byCell: byCell.map(rounded) } };
}

function candidateOf(circuit: Circuit, listed: Listed, isAlone: boolean): Candidate {
  const { kind, probability, tied, partners } = listed;
  const [{ change, misfit }] = tied;
  const descriptions = tied.map((hypothesis) => hypothesis.describe());
  const sites = distinct(descriptions.flatMap((description) => description.sites));
  const counts = {
    explained: Math.max(0, -change.unexplained),
    unexplained: misfit.unexplained,
    mispredicted: misfit.mispredicted,
  };
  const summary = partners
    ? `A short to one of ${partners}${kind === 'unknown' ? ' or more' : ''} nets`
    : summaryOf(descriptions, sites);
  return {
    kind,
    probability: rounded(probability),
    sites: partners ? sitesOfOpenShort(circuit, listed, sites) : sites,
    ...counts,
    match: wrongBits(misfit) === 0 && kind !== 'unknown' ? 'exact' : 'stand-in',
    reason: reasonFor(summary, counts, isAlone),
    ...(partners ? {} : detailsOf(descriptions)),
  };
}

/** Tied sites that differ in behaviour get no single one as their headline. */
function summaryOf(descriptions: readonly Description[], sites: readonly ReportedSite[]): string {
  const [first] = descriptions;
  const summaries = new Set(descriptions.map(({ summary }) => summary));
  if (summaries.size === 1) return first.summary;
  return first.summaryOfTie?.(sites) ?? 'A defect at one of these sites, each in its own way,';
}

/** Those of the likeliest site, but for its failing inputs where the others have their own. */
function detailsOf(descriptions: readonly Description[]): Partial<Candidate> {
  const [{ details: own, paths }] = descriptions;
  const { failingInputs, ...rest } = { ...own, ...(paths ? { paths: paths() } : {}) };
  const isShared = descriptions.every(
    ({ details }) => details?.failingInputs?.join() === failingInputs?.join(),
  );
  return failingInputs && isShared ? { ...rest, failingInputs } : rest;
}

/** The nets of which one goes wrong, then, where they are few enough to name, those that it could be shorted to. */
function sitesOfOpenShort(
  circuit: Circuit,
  { kind, tied }: Listed,
  sites: readonly ReportedSite[],
): ReportedSite[] {
  const isNamed = kind !== 'unknown';
  const victims = [...new Set(tied.map(({ place }) => place))].map((net) =>
    reportedSite(circuit, { net }, isNamed ? 'victim' : 'bridged to an unknown net'),
  );
  const partners = isNamed ? sites.filter(({ net }) => victims.every((victim) => victim.net !== net)) : [];
  return [...victims, ...partners.map((site) => ({ ...site, behaviour: 'possible partner' }))];
}

/** One entry for each site, with all the behaviours that tie there. */
function distinct(sites: readonly ReportedSite[]): ReportedSite[] {
  const nameOf = ({ net, pin, instance, chain, cell }: ReportedSite): string =>
    chain === undefined ? `${net} ${pin} ${instance}` : `${chain} ${cell}`;
  return [...groupBy(sites, nameOf).values()].map((same) => {
    const behaviours = [...new Set(same.map(({ behaviour }) => behaviour))];
    return behaviours.length > 1 ? { ...same[0], behaviour: behaviours.join(' or ') } : same[0];
  });
}

const bits = (count: number, which: string): string => `${count} ${which} bit${count === 1 ? '' : 's'}`;

function reasonFor(
  summary: string,
  { explained, unexplained, mispredicted }: Pick<Candidate, 'explained' | 'unexplained' | 'mispredicted'>,
  isAlone: boolean,
): string {
  const whole = explained === 1 ? 'the one failing bit' : `all ${bits(explained, 'failing')}`;
  const share = isAlone && unexplained === 0 ? whole : bits(explained, 'failing');
  const harm =
    mispredicted === 0
      ? 'and contradicts no passing bit'
      : `but would also fail ${bits(mispredicted, 'passing')}`;
  return `${summary} explains ${share}${isAlone ? '' : ' that the other defects do not'}, ${harm}.`;
}
