/** The cone of one candidate in one pattern. */

import { whereaboutsOf } from '../../defects/registry.ts';
import { NONE } from '../../design/circuit.ts';
import { plural } from '../../formats/problems.ts';
import type { Cone } from '../../protocol/cone.ts';
import { type ConeRequest, MISPREDICTED, UNEXPLAINED, type Unfolding } from '../../protocol/pages.ts';
import { chosenDefects, type DieCase } from '../dieCase.ts';
import { candidateName } from '../drawing/suspectWording.ts';
import { leftoverWord } from '../drawing/wording.ts';
import { patternLabel } from '../evidence.ts';
import { type ErrorPath, traceErrorPath } from './errorPath.ts';
import { foldsOf, scaleOf } from './fold.ts';
import { NodeWriter } from './nodes.ts';
import { isEnd, kindOf, type Part, Parts } from './parts.ts';
import { type PatternReplay, replayPattern } from './patternReplay.ts';
import { type Mark, markSuspects } from './suspects.ts';
import { replayTiming } from './timing.ts';

const NEIGHBOURS_GROWN = 16;
const PASSING_CELLS = 2;
const GATES_TO_A_PASSING_CELL = 2;
const BLOCKING_GATES = 6;

export function buildCone(dieCase: DieCase, request: ConeRequest): Cone {
  const { subject, diagnosis } = dieCase;
  const replay = replayPattern(dieCase, request);
  const parts = new Parts(subject.circuit, subject.tests[request.test].model);
  const defect = chosenDefects(dieCase, request).at(request.defect);
  const candidate = diagnosis.report.defects[request.defect]?.candidates[request.candidate];
  const marks = defect ? markSuspects(parts, whereaboutsOf(subject, defect), candidate) : [];
  const suspects = new Set(marks.map(({ part }) => part));

  const timed = replayTiming(dieCase, request, parts, suspects);
  const path = traceErrorPath(parts, replay, marks, timed);
  const hasFailed = (end: Part): boolean => replay.ends.get(end)?.outcome === 'failed';
  const folds = foldsOf(path, request.unfolding.detail, suspects, hasFailed);
  const folded = new Set(folds.flat());
  const shown = new Set([...suspects, ...[...path.keys()].filter((part) => !folded.has(part))]);
  const added = [
    ...surroundings(parts, replay, path, shown),
    ...driversOfBranches(parts, marks),
    ...grown(parts, request.unfolding),
  ];
  for (const part of added) shown.add(part);

  const writer = new NodeWriter(parts, replay, marks, shown, timed);
  const stillFolded = folds.map((fold) => fold.filter((part) => !shown.has(part)));
  const nodes = [
    ...Array.from(shown, (part) => writer.node(part, path.has(part))),
    ...writer.folds(stillFolded.filter((fold) => fold.length > 0)),
    ...(defect?.kind === 'bridge' ? [writer.bridge(defect)] : []),
  ];
  const subjectOfTitle = candidate
    ? `Defect ${request.defect + 1}, ${candidateName(candidate)}`
    : 'No suspect';
  const cone: Cone = {
    title: `${subjectOfTitle}, in pattern ${patternLabel(dieCase, request)}`,
    summary: summarise(replay, path, request.defect, leftoverWord(diagnosis.report)),
    nodes,
    nets: writer.nets(),
  };
  return timed?.annotate(cone, [...writer.netIndexes.keys()]) ?? cone;
}

function driversOfBranches(parts: Parts, marks: readonly Mark[]): Part[] {
  const branches = marks.filter(({ on, role }) => on === 'input' && role === 'simulated');
  return branches.flatMap(({ net = NONE }) => parts.driver(net) ?? []);
}

/** What makes the path intelligible: cells nearby that pass, or failing an error to show, what stops it. */
function surroundings(
  parts: Parts,
  replay: PatternReplay,
  path: ErrorPath,
  shown: ReadonlySet<Part>,
): Part[] {
  const onPath = [...shown].filter((part) => path.has(part));
  if ([...path.keys()].some((part) => replay.ends.get(part)?.isWrong))
    return routesToPassingCells(parts, replay, path, onPath);
  const blocking = onPath.flatMap((part) => parts.fanOut(part)).filter((part) => !path.has(part));
  const failing = [...replay.ends].filter(([, { outcome, isWrong }]) => outcome === 'failed' && !isWrong);
  return [...blocking.slice(0, BLOCKING_GATES), ...failing.slice(0, BLOCKING_GATES).map(([part]) => part)];
}

function routesToPassingCells(
  parts: Parts,
  { ends }: PatternReplay,
  path: ErrorPath,
  from: readonly Part[],
): Part[] {
  const routes = new Map<Part, Part[]>(from.map((part) => [part, []]));
  const found: Part[][] = [];
  for (const [part, route] of routes) {
    if (route.length > 0 && ends.get(part)?.outcome === 'passed') found.push(route);
    if (found.length === PASSING_CELLS) break;
    if (route.length > GATES_TO_A_PASSING_CELL) continue;
    for (const reader of parts.outputs(part).flatMap(({ net }) => parts.readers(net))) {
      const isNew = !path.has(reader.part) && !routes.has(reader.part) && !parts.isControl(reader);
      if (isNew) routes.set(reader.part, [...route, reader.part]);
    }
  }
  return found.flat();
}

function grown(parts: Parts, { detail, fanIn, fanOut }: Unfolding): Part[] {
  const grow = (ids: readonly string[], neighbours: (part: Part) => Part[]): Part[] => {
    const added = new Set<Part>();
    // An id that is listed again adds the next neighbours.
    for (const part of ids.map(Number).filter((id) => parts.exists(id))) {
      const fresh = neighbours(part).filter((other) => !added.has(other));
      for (const other of [part, ...fresh.slice(0, NEIGHBOURS_GROWN * scaleOf(detail))]) added.add(other);
    }
    return [...added];
  };
  return [...grow(fanIn, (part) => parts.fanIn(part)), ...grow(fanOut, (part) => parts.fanOut(part))];
}

function summarise(
  { bits, isSequence }: PatternReplay,
  path: ErrorPath,
  defect: number,
  leftover: string,
): string {
  const count = (isCounted: (verdict: number) => boolean): number =>
    bits.filter(({ verdict }) => isCounted(verdict)).length;
  const failing = count((verdict) => verdict !== MISPREDICTED);
  const shares = [
    [count((verdict) => verdict === defect), 'explained by this candidate'],
    [count((verdict) => verdict >= 0 && verdict !== defect), 'explained by other defects'],
    [count((verdict) => verdict === UNEXPLAINED), leftover],
  ] as const;
  const listed = shares
    .filter(([share]) => share > 0)
    .map(([share, what]) => (share === failing ? what : `${share} ${what}`));
  const mispredicted = bits.length - failing;
  const gates = [...path.keys()].filter((part) => kindOf(part) === 'gate').length;
  const ends = [...path.keys()].filter(isEnd).length;
  return [
    failing > 0 ? `${plural(failing, 'failing bit')}, ${listed.join(', ')}.` : 'This pattern passed.',
    mispredicted > 0 && `${plural(mispredicted, 'passing bit')} predicted to fail.`,
    ends > 0 && gates > 1 && `The error runs through ${plural(gates, 'gate')}.`,
    ends === 0 && path.size > 0 && 'No error from this candidate reaches the tester.',
    isSequence && 'Without scan, the values shown are those of the last cycle of the test.',
  ]
    .filter(Boolean)
    .join(' ');
}
