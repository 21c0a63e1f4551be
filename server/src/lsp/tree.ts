/** The rows of the Faultline view: projects, dies, defects, candidates and sites. */
import { dirname, relative } from 'node:path';
import type { DieAddress } from '../protocol/pages.ts';
import type { Candidate, DieReport, ReportedDefect, Verdict } from '../protocol/report.ts';
import type { Target, TreeNode, TreeRef } from '../protocol/requests.ts';
import {
  failuresText,
  NO_SITE,
  percent,
  plural,
  siteName,
  sourceName,
  verdictText,
} from '../views/drawing/wording.ts';
import { isInside } from '../workspace/io/paths.ts';
import type { LogSession } from '../workspace/session/logSession.ts';
import type { ProjectSession } from '../workspace/session/projectSession.ts';
import { type Context, inBackground } from './context.ts';
import { diagnosed } from './focus.ts';
import { isTied } from './log/lenses.ts';
import { siteLocation } from './suspects.ts';
import { ABSENCE_ICONS, absenceOf, capitalised, dieName, resultText } from './wording.ts';

/** With more defects than this, each starts folded. */
const DEFECTS_UNFOLDED = 4;

const VERDICT_ICONS: Record<Verdict, string> = {
  explained: 'chip',
  'partly-explained': 'warning',
  'no-good-explanation': 'question',
  passed: 'pass',
  'not-diagnosed': 'error',
};

const idOf = (...parts: unknown[]): string => JSON.stringify(parts);

const noteNode = (parent: unknown, label: string, icon: string): TreeNode => ({
  id: idOf(parent, label),
  ref: { kind: 'note' },
  label,
  icon,
});

function projectNode({ projects }: Context, session: ProjectSession): TreeNode {
  const root = projects.roots.find((folder) => isInside(folder, session.file));
  const parent = dirname(dirname(session.file));
  return {
    id: idOf(session.file),
    ref: { kind: 'project', project: session.file },
    label: session.name,
    description: [
      root && parent.length > root.length && relative(root, parent),
      plural(session.listedLogs.size, 'log'),
    ]
      .filter(Boolean)
      .join(' · '),
    tooltip: session.file,
    icon: 'project',
    children: 'collapsed',
  };
}

export const logsOf = (session: ProjectSession): string[] => [
  ...new Set([...session.listedLogs, ...session.logs.keys()]),
];

function projectChildren(context: Context, session: ProjectSession): TreeNode[] {
  const errors = session.problems.filter(({ severity }) => severity === 'error');
  const rows = errors.slice(0, 5).map((error, index): TreeNode => {
    return {
      ...noteNode([session.file, index], error.message, 'error'),
      location: { file: error.file, line: error.line },
    };
  });
  if (session.project?.blockRanking) {
    const ref = { kind: 'blocks', project: session.file } as const;
    rows.push({
      id: idOf(ref),
      ref,
      label: 'Ranked blocks',
      description: 'from functional tests',
      icon: 'list-ordered',
      children: 'collapsed',
    });
  }
  const logs = logsOf(session).map((path) => logNode(context, session, path));
  if (logs.length + errors.length > 0) return [...rows, ...logs];
  return [
    ...rows,
    {
      ...noteNode(session.file, 'No fail logs. List them as "logs" in a test.', 'info'),
      location: { file: session.file, line: 1 },
    },
  ];
}

function logNode(context: Context, session: ProjectSession, path: string): TreeNode {
  const log = session.logs.get(path);
  const label = relative(dirname(session.file), path).replace(/^logs[\\/]/, '');
  const common = { id: idOf(session.file, path), label, location: { file: path, line: 1 } };
  const count = log?.dies?.length ?? 1;
  if (log && count === 1) return { ...dieNode(context, log, 0), ...common };
  const description = log && `${plural(count, 'die')}, ${log.results.size} diagnosed`;
  return {
    ...common,
    ref: { kind: 'log', log: path },
    description,
    icon: log ? 'layers' : ABSENCE_ICONS.idle,
    children: 'collapsed',
  };
}

function dieNode(context: Context, log: LogSession, die: number): TreeNode {
  const report = diagnosed(context.projects, log, die)?.diagnosis.report;
  const common = {
    id: idOf(log.path, die),
    ref: { kind: 'die', target: { log: log.path, die } },
    label: dieName(log, die),
    location: { file: log.path, line: log.dies?.[die]?.line ?? 1 },
  } as const;
  if (!report) {
    const { state, text } = absenceOf(context, log, die);
    return {
      ...common,
      description: state === 'idle' ? undefined : text,
      icon: ABSENCE_ICONS[state],
      children: 'collapsed',
    };
  }
  return {
    ...common,
    description: resultText(report),
    tooltip: `${log.path}\n${failuresText(report)}, ${verdictText(report)}`,
    icon: VERDICT_ICONS[report.verdict],
    children: report.defects.length > 0 ? 'collapsed' : undefined,
  };
}

/** Unfolding a die asks for its diagnosis. */
function dieChildren(context: Context, log: LogSession, die: number): TreeNode[] {
  const report = diagnosed(context.projects, log, die)?.diagnosis.report;
  const address = { log: log.path, die };
  if (report) return report.defects.map((defect, index) => defectNode(address, report, defect, index));
  if (!context.isPaused && absenceOf(context, log, die).state === 'idle') inBackground(log.diagnose(die));
  const { state, text } = absenceOf(context, log, die);
  return [noteNode(address, capitalised(text), ABSENCE_ICONS[state])];
}

function defectNode(
  address: DieAddress,
  report: DieReport,
  reported: ReportedDefect,
  defect: number,
): TreeNode {
  const [best] = reported.candidates;
  return {
    id: idOf(address.log, address.die, defect),
    ref: { kind: 'defect', target: { ...address, defect } },
    label: `Defect ${defect + 1}`,
    description: `${best.kind} · explains ${plural(best.explained, 'bit')}`,
    tooltip: best.reason,
    icon: 'bug',
    children: report.defects.length > DEFECTS_UNFOLDED ? 'collapsed' : 'expanded',
    isTied: isTied(reported),
    location: siteLocation(best.sites[0]),
  };
}

function candidateNode(target: Target, candidate: Candidate): TreeNode {
  const { kind, probability, sites, reason, explained, unexplained, mispredicted, match, sizeNs } = candidate;
  const places =
    kind === 'bridge' || sites.length === 0
      ? sites.map(siteName).join(' and ') || NO_SITE
      : siteName(sites[0]) + (sites.length > 1 ? ` and ${sites.length - 1} more` : '');
  return {
    id: idOf(target.log, target.die, target.defect, target.candidate),
    ref: { kind: 'candidate', target },
    label: `${percent(probability)} ${kind}${sizeNs === undefined ? '' : ` ${sizeNs} ns`}`,
    description: places,
    tooltip: `${places}\n${reason}\n${explained} explained, ${unexplained} unexplained, ${mispredicted} wrongly predicted (${match})`,
    icon: 'target',
    children: 'collapsed',
    location: siteLocation(sites[0]),
  };
}

function siteNodes(target: Target, { sites }: Candidate): TreeNode[] {
  return sites.map((site, index) => ({
    id: idOf(target.log, target.die, target.defect, target.candidate, index),
    ref: { kind: 'site', target: { ...target, site: index } },
    label: siteName(site),
    description: [site.behaviour, sourceName(site)].filter(Boolean).join(' · '),
    icon: 'location',
    location: siteLocation(site),
  }));
}

function blockNodes(context: Context, session: ProjectSession): TreeNode[] {
  if (!session.design && !context.isPaused) inBackground(session.load());
  if (session.isLoading) return [noteNode(session.file, 'Loading the design…', ABSENCE_ICONS.working)];
  return (session.design?.blocks ?? []).map(({ block, module, belief, location }) => ({
    id: idOf(session.file, 'block', block),
    ref: { kind: 'block' },
    label: block,
    description: [`belief ${belief.toFixed(2)}`, module].filter(Boolean).join(' · '),
    icon: 'symbol-module',
    location,
  }));
}

export function childrenOf(context: Context, parent: TreeRef | undefined): TreeNode[] {
  const { projects } = context;
  if (!parent)
    return projects.all.length === 1
      ? projectChildren(context, projects.all[0])
      : projects.all.map((session) => projectNode(context, session));
  if ('project' in parent) {
    const session = projects.at(parent.project);
    return parent.kind === 'blocks' ? blockNodes(context, session) : projectChildren(context, session);
  }
  const target = 'target' in parent ? parent.target : undefined;
  const log = parent.kind === 'log' ? projects.logAt(parent.log) : target && projects.logAt(target.log);
  if (!log) return [];
  if (!target)
    return log.dies && log.dies.length > 1
      ? log.dies.map((_, die) => dieNode(context, log, die))
      : dieChildren(context, log, 0);
  if (target.defect === undefined) return dieChildren(context, log, target.die);
  const candidates =
    diagnosed(projects, log, target.die)?.diagnosis.report.defects[target.defect]?.candidates ?? [];
  if (target.candidate === undefined)
    return candidates.map((one, candidate) => candidateNode({ ...target, candidate }, one));
  return candidates[target.candidate] ? siteNodes(target, candidates[target.candidate]) : [];
}

/** The rows from the root to the selection. */
export function trailOf(context: Context): TreeNode[] {
  const { log, address, die, selection, candidate, site } = context.focus;
  if (!log || !address) return [];
  const trail = [
    ...(context.projects.all.length > 1 ? [projectNode(context, log.owner)] : []),
    logNode(context, log.owner, log.path),
    ...(log.dies && log.dies.length > 1 ? [dieNode(context, log, address.die)] : []),
  ];
  if (!die || !candidate) return trail;
  const { report } = die.diagnosis;
  const target = { ...address, defect: selection.defect, candidate: selection.candidate };
  return [
    ...trail,
    defectNode(address, report, report.defects[target.defect], target.defect),
    candidateNode(target, candidate),
    ...(site === undefined ? [] : siteNodes(target, candidate).slice(site, site + 1)),
  ];
}
