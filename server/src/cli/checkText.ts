import type { CheckedProject, Soundness } from '../workspace/project/checkProject.ts';
import { maskedValuesOf } from '../workspace/project/provenance.ts';
import { formatTable, shortPath } from './terminal.ts';

const VERDICTS: Readonly<Record<Soundness, string>> = {
  sound: 'The project is sound.',
  unproved: 'The files load, but nothing was compared: no pattern file gives expected values.',
  unsound: 'These files do not belong together.',
};

/** The design, a row for each test, and the verdict. Empty when the project did not load. */
export function checkText({ value: loaded, soundness }: CheckedProject): string[] {
  if (!loaded) return [];
  const { project, circuit, checks, tests } = loaded;
  const rows = checks.map(({ patterns, compared, mismatches }, test) => {
    const { name, patterns: file } = project.tests[test];
    return [name ?? shortPath(file), patterns, tests[test].model.chains.length, compared, mismatches];
  });
  const masks = maskedValuesOf(loaded).some((count) => count > 0);
  return [
    `${circuit.scopes[0].module}: ${circuit.instances.count} cells, ${circuit.states.count} stored bits`,
    ...(rows.length > 0
      ? [formatTable([['test', 'patterns', 'chains', 'compared', 'mismatches'], ...rows])]
      : []),
    masks && soundness === 'sound'
      ? 'The project can be used, with its mismatches masked.'
      : VERDICTS[soundness],
  ];
}
