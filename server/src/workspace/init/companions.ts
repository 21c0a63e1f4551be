/** Picks the SDF, DEF, LEF and SPEF files of a design, by binding each to its circuit. */

import type { Circuit } from '../../design/circuit.ts';
import { bindSdf } from '../../design/delays/bindSdf.ts';
import { recognise } from '../../formats/recognise.ts';
import { parseSdf } from '../../formats/sdf/parser.ts';
import { headOf } from '../../formats/source.ts';
import type { Problem } from '../../protocol/problem.ts';
import { openSource, readSource } from '../io/files.ts';
import { loadLayout } from '../project/layout.ts';
import { likenessOfNames } from './chooseDesign.ts';
import type { LeftOut } from './survey.ts';

export type Companion = 'sdf' | 'def' | 'spef';

const HEAD_BYTES = 65_536;
const MAX_TRIED = 4;

function designNamedIn(path: string): string | undefined {
  const head = openSource(path, HEAD_BYTES);
  return 'failure' in head ? undefined : /(?:^[ \t]*|[(*]\s*)DESIGN\s+"?([\w$]+)/im.exec(headOf(head))?.[1];
}

function problemsOf(key: Companion, path: string, circuit: Circuit): readonly Problem[] {
  if (key !== 'sdf') return loadLayout({ [key]: path }, circuit).problems;
  const source = readSource(path);
  const parsed = source.value && parseSdf(source.value);
  if (!parsed) return source.problems;
  return [...parsed.problems, ...bindSdf(circuit, parsed.value).problems];
}

/** Of those that name the design, or none, the one that binds with the fewest problems. */
export function chooseCompanion(
  key: Companion,
  paths: readonly string[],
  circuit: Circuit,
  leftOut: LeftOut[],
): string | undefined {
  const { module, location } = circuit.scopes[0];
  const candidates = paths
    .filter((path) => (designNamedIn(path) ?? module) === module)
    .sort((a, b) => likenessOfNames(b, location.file) - likenessOfNames(a, location.file));
  const reasons = new Map(paths.map((path) => [path, `It is not of the design ${module}.`]));
  for (const path of candidates)
    reasons.set(path, `A project has one "${key}"; put this one there if it is the better.`);
  let best: { path: string; problems: number } | undefined;
  for (const path of candidates.slice(0, MAX_TRIED)) {
    const problems = problemsOf(key, path, circuit);
    const error = problems.find(({ severity }) => severity === 'error');
    if (error) reasons.set(path, error.message);
    else if (!best || problems.length < best.problems) best = { path, problems: problems.length };
    if (best?.problems === 0) break;
  }
  for (const [file, reason] of reasons) if (file !== best?.path) leftOut.push({ file, line: 1, reason });
  return best?.path;
}

/** The first LEF file that states routing layers, and that the DEF file binds with. */
export function chooseTechnology(
  paths: readonly string[],
  def: string,
  circuit: Circuit,
): string | undefined {
  return paths.find((path) => {
    const head = openSource(path, HEAD_BYTES);
    if ('failure' in head || recognise(head) !== 'lef' || !/\bTYPE\s+ROUTING\b/.test(headOf(head)))
      return false;
    return loadLayout({ def, lef: [path] }, circuit).value !== undefined;
  });
}
