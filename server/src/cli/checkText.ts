import type { CheckReport } from '../protocol/library.ts';
import { formatTable, shortPath } from './terminal.ts';

const VERDICTS: Readonly<Record<CheckReport['soundness'], string>> = {
  sound: 'The project is sound.',
  unproved: 'The files load, but nothing was compared: no pattern file gives expected values.',
  unsound: 'These files do not belong together.',
};

/** The design, a row for each test, and the verdict. Empty when the project did not load. */
export function checkText({ design, tests, soundness }: CheckReport): string[] {
  if (!design) return [];
  const rows = tests.map(({ name, file, patterns, chains, compared, mismatches }) => [
    name ?? shortPath(file),
    patterns,
    chains,
    compared,
    mismatches,
  ]);
  return [
    `${design.top}: ${design.cells} cells, ${design.storedBits} stored bits`,
    ...(rows.length > 0
      ? [formatTable([['test', 'patterns', 'chains', 'compared', 'mismatches'], ...rows])]
      : []),
    soundness === 'sound' && tests.some(({ masked }) => masked > 0)
      ? 'The project can be used, with its mismatches masked.'
      : VERDICTS[soundness],
  ];
}
