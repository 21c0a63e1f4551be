/** Loads a project's DEF, LEF and SPEF. */
import type { Circuit } from '../../design/circuit.ts';
import { bindDef, bindSpef } from '../../design/layout/bind.ts';
import { LayoutKnowledge } from '../../diagnosis/evidence/layoutKnowledge.ts';
import { parseDef } from '../../formats/layout/def.ts';
import { Lef, parseLef } from '../../formats/layout/lef.ts';
import { parseSpef } from '../../formats/layout/spef.ts';
import { ProblemList } from '../../formats/problems.ts';
import { formOf, recognise } from '../../formats/recognise.ts';
import type { SourceFile } from '../../formats/source.ts';
import type { Outcome } from '../../protocol/problem.ts';
import { readSource } from '../io/files.ts';

/** The value is undefined when the project names neither file, or one of them has an error. */
export function loadLayout(
  paths: { readonly def?: string; readonly spef?: string; readonly lef?: readonly string[] },
  circuit: Circuit,
): Outcome<LayoutKnowledge | undefined> {
  const problems = new ProblemList();
  const defSource = open(paths.def, 'def', problems);
  const def = defSource && parseDef(defSource, problems);
  const lef = def && loadLef(paths.lef ?? [], problems);
  const geometry = def && problems.attempt(() => bindDef(def, circuit, problems, lef));
  const spefSource = open(paths.spef, 'spef', problems);
  const spef = spefSource && parseSpef(spefSource, problems);
  const coupling = spef && bindSpef(spef, circuit, problems);
  const isUsable = !problems.hasError && (geometry !== undefined || coupling !== undefined);
  return {
    value: isUsable ? new LayoutKnowledge(circuit, geometry, coupling) : undefined,
    problems: problems.list(),
  };
}

function loadLef(paths: readonly string[], problems: ProblemList): Lef {
  const lef = new Lef();
  for (const path of paths) {
    const source = open(path, 'lef', problems);
    if (source) parseLef(source, lef, problems);
  }
  if (lef.routingLayers.length === 0 && paths.length > 0 && !problems.hasError) {
    const message = 'No LEF file of the project has routing layers. Add the technology LEF to "lef".';
    problems.report('warning', { file: paths[0], line: 1 }, message);
  }
  return lef;
}

function open(
  path: string | undefined,
  key: 'def' | 'spef' | 'lef',
  problems: ProblemList,
): SourceFile | undefined {
  if (path === undefined) return undefined;
  const { value: source, problems: unread } = readSource(path);
  problems.add(unread);
  if (!source) return undefined;
  const kind = recognise(source);
  // A LEF file's first layer may lie beyond the head by which files are recognised.
  if (kind === key || (key === 'lef' && !kind)) return source;
  const message = `This is ${kind ? `${formOf(kind).title}, ` : ''}not a ${key.toUpperCase()} file. Correct "${key}" in the project file.`;
  problems.report('error', { file: path, line: 1 }, message);
  return undefined;
}
