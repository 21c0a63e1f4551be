/** Looks further into a loaded project than a diagnosis needs to: for the causes of what is wrong, and what is unproved. */
import { hasError, listed, plural } from '../../formats/problems.ts';
import type { Outcome, Problem } from '../../protocol/problem.ts';
import { wiringFaults } from '../../simulation/goodCircuit/wiringFaults.ts';
import { checkTiming } from './checkTiming.ts';
import { inferredCellsOf } from './inferredCells.ts';
import type { LoadedProject } from './loadProject.ts';
import { NO_PATTERNS } from './project.ts';
import { traceMismatch } from './traceMismatch.ts';

/** `unproved`: nothing is wrong, but there was no expected value to compare with. */
export type Soundness = 'sound' | 'unproved' | 'unsound';

export interface CheckedProject extends Outcome<LoadedProject | undefined> {
  readonly soundness: Soundness;
}

export function checkProject({
  value: loaded,
  problems: found,
}: Outcome<LoadedProject | undefined>): CheckedProject {
  if (!loaded) return { value: undefined, problems: found, soundness: 'unsound' };
  const isProved = loaded.provingTests.some((test) => loaded.checks[test].compared > 0);
  const problems = [
    ...found,
    ...(loaded.blamesCell ? [] : loaded.provingTests.flatMap((test) => traceMismatch(loaded, test) ?? [])),
    ...wiringFaults(loaded.circuit),
    ...describeInferred(loaded),
    ...(loaded.transistors?.check() ?? []),
    ...checkTiming(loaded),
    ...whatIsNotCompared(loaded),
  ];
  return {
    value: loaded,
    problems,
    soundness: hasError(problems) ? 'unsound' : isProved ? 'sound' : 'unproved',
  };
}

function whatIsNotCompared({ project, provingTests, checks }: LoadedProject): Problem[] {
  if (project.tests.length === 0) {
    const remedy = { kind: 'pick-file', role: 'patterns' } as const;
    return [{ ...project.keyLocations.tests, severity: 'warning', message: NO_PATTERNS, remedy }];
  }
  const logicTests = provingTests.filter((test) => project.tests[test].measures !== 'iddq');
  const empty = logicTests.filter((test) => checks[test].compared === 0);
  return empty.map((test) => ({
    file: project.tests[test].patterns,
    line: 1,
    severity: empty.length === logicTests.length ? 'error' : 'warning',
    message:
      'These patterns expect no value of any output, so nothing was compared, and no log of theirs can fail. Have the ATPG tool write them with their expected values.',
  }));
}

function describeInferred(loaded: LoadedProject): Problem[] {
  const cells = inferredCellsOf(loaded);
  return [true, false].flatMap((isConfirmed): Problem[] => {
    const types = cells.filter((cell) => cell.isConfirmed === isConfirmed).map(({ type }) => type);
    if (types.length === 0) return [];
    const names = listed(
      types.map(({ name }) => name),
      types.length,
    );
    const count = `${types.length} of the ${plural(cells.length, 'cell')} inferred from their names`;
    const message = isConfirmed
      ? `The patterns confirm ${count}: ${names}.`
      : `The patterns do not confirm ${count}: ${names}. Check them against the real library; a diagnosis that rests on one says so.`;
    const location = types[0].location ?? loaded.project.keyLocations.libraries;
    return [{ ...location, severity: isConfirmed ? 'info' : 'warning', message }];
  });
}
