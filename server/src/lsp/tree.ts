/** The rows of the Faultline view: projects, logs and dies. */
import { existsSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import type { Verdict } from '../protocol/report.ts';
import type { TreeNode, TreeRef } from '../protocol/requests.ts';
import { capitalised, failuresText, plural, verdictText } from '../views/drawing/wording.ts';
import { isInside } from '../workspace/io/paths.ts';
import type { ProjectLog, ProjectSession } from '../workspace/session/projectSession.ts';
import { type Context, inBackground } from './context.ts';
import { diagnosed } from './focus.ts';
import { idOf, noteNode, suspectRows, suspectTrail } from './suspectRows.ts';
import { ABSENCE_ICONS, absenceOf, briefText, dieName, resultText } from './wording.ts';

const VERDICT_ICONS: Record<Verdict, string> = {
  explained: 'chip',
  'partly-explained': 'warning',
  'no-good-explanation': 'question',
  passed: 'pass',
  'not-diagnosed': 'error',
};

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

/** Those that the project lists, and any other that the user has had diagnosed, for as long as it exists. */
export const logsOf = ({ listedLogs, logs }: ProjectSession): string[] => [
  ...listedLogs,
  ...[...logs.keys()].filter((path) => !listedLogs.has(path) && existsSync(path)),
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

function dieNode(context: Context, log: ProjectLog, die: number): TreeNode {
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
    description: resultText(report, briefText),
    tooltip: `${resultText(report)}\n${log.path}\n${failuresText(report)}, ${verdictText(report)}`,
    icon: VERDICT_ICONS[report.verdict],
    children: report.defects.length > 0 ? 'collapsed' : undefined,
  };
}

/** Unfolding a die asks for its diagnosis. */
function dieChildren(context: Context, log: ProjectLog, die: number): TreeNode[] {
  const result = diagnosed(context.projects, log, die);
  const address = { log: log.path, die };
  if (result) return suspectRows(context, result, {});
  if (!context.isPaused && absenceOf(context, log, die).state === 'idle') inBackground(log.diagnose(die));
  const { state, text } = absenceOf(context, log, die);
  return [noteNode(address, capitalised(text), ABSENCE_ICONS[state])];
}

function blockNodes(context: Context, session: ProjectSession): TreeNode[] {
  if (!session.design && !context.isPaused) inBackground(session.load());
  if (session.isLoading) return [noteNode(session.file, 'Loading the design…', ABSENCE_ICONS.working)];
  return (session.design?.blocks ?? []).map(({ block, module, belief, location }) => ({
    id: idOf(session.file, 'block', block),
    ref: { kind: 'block' },
    path: block,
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
  const die = diagnosed(projects, log, target.die);
  return die ? suspectRows(context, die, target) : [];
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
  return die && candidate ? [...trail, ...suspectTrail(context, die, { ...selection, site })] : trail;
}
