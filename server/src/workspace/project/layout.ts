/** Loads a project's DEF and SPEF. */
import type { Circuit } from '../../design/circuit.ts';
import { bindDef, bindSpef } from '../../design/layout/bind.ts';
import { LayoutKnowledge } from '../../diagnosis/evidence/layoutKnowledge.ts';
import { parseDef } from '../../formats/layout/def.ts';
import { parseSpef } from '../../formats/layout/spef.ts';
import { ProblemList } from '../../formats/problems.ts';
import { recognise } from '../../formats/recognise.ts';
import type { SourceFile } from '../../formats/source.ts';
import type { Outcome } from '../../protocol/problem.ts';
import { readSource } from '../io/files.ts';

/** The value is undefined when the project names neither file, or one of them has an error. */
export function loadLayout(
  paths: { readonly def?: string; readonly spef?: string },
  circuit: Circuit,
): Outcome<LayoutKnowledge | undefined> {
  const problems = new ProblemList();
  const defSource = open(paths.def, 'def', problems);
  const def = defSource && parseDef(defSource, problems);
  const geometry = def && problems.attempt(() => bindDef(def, circuit, problems));
  const spefSource = open(paths.spef, 'spef', problems);
  const spef = spefSource && parseSpef(spefSource, problems);
  const coupling = spef && bindSpef(spef, circuit, problems);
  const isUsable = !problems.hasError && (geometry !== undefined || coupling !== undefined);
  return {
    value: isUsable ? new LayoutKnowledge(circuit, geometry, coupling) : undefined,
    problems: problems.list(),
  };
}

function open(path: string | undefined, key: 'def' | 'spef', problems: ProblemList): SourceFile | undefined {
  if (path === undefined) return undefined;
  const { value: source, problems: unread } = readSource(path);
  problems.add(unread);
  if (!source) return undefined;
  const kind = recognise(source);
  if (kind === key) return source;
  const message = `This is ${kind ? `a ${kind.toUpperCase()} file, ` : ''}not a ${key.toUpperCase()} file. Correct "${key}" in the project file.`;
  problems.report('error', { file: path, line: 1 }, message);
  return undefined;
}
