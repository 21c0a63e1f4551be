/** Says what each netlist, library and pattern file is that the project does not use. */
import type { FileOutline } from './outline.ts';
import type { PatternFile } from './patternFiles.ts';
import type { LeftOut } from './survey.ts';
import type { Attempt } from './tryPlan.ts';

export function unusedDesignFiles(outlines: readonly FileOutline[], attempt: Attempt | undefined): LeftOut[] {
  const listed = new Set([...(attempt?.plan.netlist ?? []), ...(attempt?.plan.libraries ?? [])]);
  const included = new Set(outlines.flatMap(({ path, includes }) => (listed.has(path) ? [...includes] : [])));
  return outlines
    .filter(({ path }) => !listed.has(path) && !included.has(path))
    .flatMap((outline) => {
      const { path, error } = outline;
      if (error) return { file: error.file, line: error.line, reason: error.message };
      const reason = whatItIs(outline, attempt);
      return reason ? { file: path, line: 1, reason } : [];
    });
}

function whatItIs({ modules: byKey, cells }: FileOutline, attempt: Attempt | undefined): string | undefined {
  const modules = [...byKey.values()].filter(({ isIncluded }) => !isIncluded);
  if (cells.size === 0 && modules.length === 0) return undefined;
  if (modules.some(({ ports, instances }) => ports.size === 0 && instances > 0)) return 'It is a testbench.';
  const top = attempt?.plan.top;
  const isOfTop = modules.some(
    ({ key, ports }) => key === top?.key && [...ports].every((port) => top.ports.has(port)),
  );
  if (cells.size > 0 || (!isOfTop && modules.some(({ kind }) => kind === 'cell' || kind === 'table'))) {
    return attempt?.library
      ? 'It is a cell library, but it lacks the cells that were inferred, or the patterns do not verify with it.'
      : 'It is a cell library that the design does not need.';
  }
  if (modules.some(({ kind, unread }) => kind === 'behaviour' || unread))
    return 'It is RTL or a behavioural model, not a netlist after synthesis.';
  return isOfTop
    ? 'It is another netlist of the same design. Patterns cannot tell equivalent netlists apart: if this is the one on the chip, give it as "netlist".'
    : 'It seems to be of another design.';
}

export function boxedModules(attempt: Attempt | undefined): LeftOut[] {
  return (attempt?.plan.boxed ?? []).map(({ name, file, unread }) => ({
    ...(unread?.location ?? { file: file.path, line: 1 }),
    reason: `Module ${name} cannot be read, so it is listed under "blackBoxes" and its outputs are X. ${unread?.message}`,
  }));
}

export function unusedPatterns(
  patterns: readonly PatternFile[],
  tests: readonly PatternFile[],
  attempt: Attempt | undefined,
): LeftOut[] {
  return patterns
    .filter((file) => !tests.includes(file))
    .map((file) => ({
      file: file.path,
      line: 1,
      reason:
        attempt?.patterns.get(file)?.message ??
        `Its signals are not the ports of ${attempt?.plan.top.name}, so it seems to be of another design.`,
    }));
}
