/** The rows of the Faultline view beneath a die: its defects, their candidates, and those candidates' sites. */
import type { LabOutcome } from '../protocol/lab.ts';
import type { Annotations } from '../protocol/pages.ts';
import type { Target, TreeNode } from '../protocol/requests.ts';
import {
  APPROXIMATE,
  behaviourText,
  equivalentsText,
  leafName,
  pathOf,
  placesOf,
  shortBehaviour,
  shortPlace,
  suspectText,
} from '../views/drawing/suspectWording.ts';
import {
  capitalised,
  leftoverWord,
  percent,
  plural,
  siteName,
  sourceName,
  verdictText,
} from '../views/drawing/wording.ts';
import { annotationsOf } from './annotations.ts';
import type { Context } from './context.ts';
import type { Diagnosed } from './focus.ts';
import { siteLocation } from './suspects.ts';

type Within = Pick<Target, 'defect' | 'candidate' | 'site'>;

const LAB_ICONS: Record<LabOutcome, string> = { confirmed: 'verified-filled', refuted: 'circle-slash' };

export const idOf = (...parts: unknown[]): string => JSON.stringify(parts);

export const noteNode = (parent: unknown, label: string, icon: string): TreeNode => ({
  id: idOf(parent, label),
  ref: { kind: 'note' },
  label,
  icon,
});

/** The label holds what must be seen in a narrow view: the place, without its hierarchy, and its probability. */
function candidateNode(die: Diagnosed, { lab }: Annotations, defect: number, rank: number): TreeNode {
  const candidate = die.diagnosis.report.defects[defect].candidates[rank];
  const { probability, sites, reason, match } = candidate;
  const { outcome, note } = lab[defect][rank];
  const { path, name } = placesOf(candidate).at(0) ?? {};
  const behaviour = [shortBehaviour(candidate), equivalentsText(candidate)].filter(Boolean).join(', ');
  const finding = [outcome, note].filter(Boolean).join(': ');
  return {
    id: idOf(die.address.log, die.address.die, defect, rank),
    ref: { kind: 'candidate', target: { ...die.address, defect, candidate: rank } },
    label: `${shortPlace(candidate)} · ${percent(probability)}`,
    description: [outcome, behaviour, name].filter(Boolean).join(' · '),
    tooltip: [
      suspectText(candidate),
      reason,
      match === 'stand-in' && APPROXIMATE,
      finding && `Lab: ${finding}`,
    ]
      .filter(Boolean)
      .join('\n'),
    icon: outcome ? LAB_ICONS[outcome] : 'target',
    children: sites.length > 1 ? 'collapsed' : undefined,
    path,
    location: siteLocation(sites[0]),
  };
}

/** It stands for its likeliest candidate. With no other, that candidate's sites come straight beneath it. */
function defectNode(die: Diagnosed, annotations: Annotations, defect: number): TreeNode {
  const { defects } = die.diagnosis.report;
  const best = candidateNode(die, annotations, defect, 0);
  return {
    ...best,
    id: idOf(die.address.log, die.address.die, defect),
    ref: { kind: 'defect', target: { ...die.address, defect } },
    label: defects.length > 1 ? `${defect + 1}: ${best.label}` : best.label,
    icon: annotations.lab[defect][0].outcome ? best.icon : 'bug',
    children: hasRivals(die, defect) ? 'collapsed' : best.children,
    isSeparable: annotations.separable.includes(defect),
  };
}

const hasRivals = ({ diagnosis }: Diagnosed, defect: number): boolean =>
  diagnosis.report.defects[defect].candidates.length > 1;

function siteNodes({ address, diagnosis }: Diagnosed, defect: number, candidate: number): TreeNode[] {
  const { sites = [] } = diagnosis.report.defects[defect].candidates[candidate] ?? {};
  return sites.map((site, index) => ({
    id: idOf(address.log, address.die, defect, candidate, index),
    ref: { kind: 'site', target: { ...address, defect, candidate, site: index } },
    label: leafName(site),
    description: [behaviourText(site), siteName(site), sourceName(site)].filter(Boolean).join(' · '),
    icon: 'location',
    path: pathOf(site),
    location: siteLocation(site),
  }));
}

function reservationNodes({ address, diagnosis: { report } }: Diagnosed): TreeNode[] {
  const labels = [
    report.unexplainedBits > 0 && plural(report.unexplainedBits, `${leftoverWord(report)} bit`),
    report.outOfBudget && 'Stopped at the work budget',
  ];
  const tooltip = capitalised(verdictText(report));
  return labels.flatMap((label) => (label ? [{ ...noteNode(address, label, 'info'), tooltip }] : []));
}

/** The children of the die, or of one of its defects or candidates. */
export function suspectRows(context: Context, die: Diagnosed, { defect, candidate }: Within): TreeNode[] {
  const { defects } = die.diagnosis.report;
  const annotations = annotationsOf(context, die);
  if (defect === undefined)
    return [...defects.map((_, index) => defectNode(die, annotations, index)), ...reservationNodes(die)];
  if (!defects[defect]) return [];
  if (candidate !== undefined || !hasRivals(die, defect)) return siteNodes(die, defect, candidate ?? 0);
  const rows = annotations.listed[defect].map((rank) => candidateNode(die, annotations, defect, rank));
  const hidden = defects[defect].candidates.length - rows.length;
  const note = `${hidden} more under ${context.settings.lowestProbability}%`;
  return hidden > 0 ? [...rows, noteNode([die.address, defect], note, 'filter')] : rows;
}

/** From the defect's row down to the first that stands for the selection. */
export function suspectTrail(
  context: Context,
  die: Diagnosed,
  { defect = 0, candidate = 0, site }: Within,
): TreeNode[] {
  const annotations = annotationsOf(context, die);
  const trail = [defectNode(die, annotations, defect)];
  const sites = siteNodes(die, defect, candidate);
  const siteRow = sites.length > 1 && site !== undefined ? sites.slice(site, site + 1) : [];
  if (!annotations.listed[defect].includes(candidate)) return trail;
  if (hasRivals(die, defect) && (candidate > 0 || siteRow.length > 0))
    trail.push(candidateNode(die, annotations, defect, candidate));
  return [...trail, ...siteRow];
}
