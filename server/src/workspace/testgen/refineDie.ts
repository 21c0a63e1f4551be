/** Writes the test that tells a die's suspects apart, and adds it to the project. */
import { existsSync, mkdirSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { escapePath } from 'tinyglobby';
import type { Diagnosis } from '../../diagnosis/diagnose.ts';
import type { Die } from '../../patterns/die.ts';
import { writeStil } from '../../patterns/writeStil.ts';
import type { Design } from '../../testgen/protocol/protocol.ts';
import { type RefinedDefect, type RefineOptions, refine } from '../../testgen/refine/refine.ts';
import { refuseInputs, UserError, writeOutput } from '../io/files.ts';
import type { LoadedProject } from '../project/loadProject.ts';
import { editProject, inputsOf, type Project, testsOfLog } from '../project/project.ts';

export interface RefineDieOptions extends RefineOptions {
  /** By default a new file in the project's `refine` folder. */
  readonly out?: string;
  /** False leaves the project file as it is. */
  readonly joinsProject?: boolean;
}

export interface RefinedDie {
  readonly patterns: number;
  /** Absent when no pattern would help. */
  readonly file?: string;
  /** Where the die's log of the new test belongs, once the test is in the project. */
  readonly nextLog?: string;
  readonly defects: readonly RefinedDefect[];
  readonly cancelled: boolean;
}

export const designOf = ({ circuit, tests, project }: LoadedProject): Design => ({
  circuit,
  tests,
  compactor: project.settings.compactor,
});

const stemOf = (path: string): string => path.replace(/(\.[^./\\]*)?(\.gz)?$/, '');

function freePath({ folder }: Project, die: Die): string {
  for (let round = 1; ; round++) {
    const path = join(folder, 'refine', `${stemOf(basename(die.log))}-${round}.stil`);
    if (!existsSync(path)) return path;
  }
}

/** Throws a UserError, or an UnsupportedError, when it cannot be done. Once cancelled, it keeps what it has found. */
export async function refineDie(
  loaded: LoadedProject,
  die: Die,
  diagnosis: Diagnosis,
  options: RefineDieOptions = {},
): Promise<RefinedDie> {
  const { project } = loaded;
  if (diagnosis.tied.length === 0 || die.results.every(({ failures }) => failures.length === 0)) {
    throw new UserError(`${die.log} has no suspects from a logic test, so there is nothing to tell apart.`);
  }
  const file = resolve(options.out ?? freePath(project, die));
  const inputs = [...inputsOf(project), ...die.results.map(({ log }) => log)];
  refuseInputs(file, inputs);
  const { program, test, defects } = await refine(designOf(loaded), die, diagnosis, file, options);
  const summary = { patterns: program.patterns.length, defects, cancelled: options.isCancelled?.() ?? false };
  if (summary.patterns > 0)
    writeOutput(file, writeStil(program, `Tells apart the suspects of ${basename(die.log)}`), inputs);
  if (options.joinsProject !== false) recordEquivalents(project, defects);
  if (summary.patterns === 0) return summary;
  return {
    ...summary,
    file,
    ...(options.joinsProject === false ? {} : { nextLog: addTest(project, die, test, file) }),
  };
}

function recordEquivalents({ file, settings }: Project, defects: readonly RefinedDefect[]): void {
  const known = settings.equivalentSuspects ?? [];
  const proved = defects
    .flatMap(({ equivalent }) => equivalent)
    .filter((set) => !known.some((other) => set.every((name) => other.includes(name))));
  if (proved.length > 0) editProject(file, ['equivalentSuspects'], [...known, ...proved]);
}

/** Returns the path for the new log. A die's logs are joined only if their tests name them, so the old ones are named too. */
function addTest(project: Project, die: Die, like: number, file: string): string {
  const inProject = (path: string): string => relative(project.folder, path).replaceAll('\\', '/');
  for (const { log, test } of die.results) {
    if (testsOfLog(project, log).includes(test)) continue;
    editProject(project.file, ['tests', test, 'logs'], [...project.tests[test].logGlobs, inProject(log)]);
  }
  const folder = `${stemOf(file)}-logs`;
  mkdirSync(folder, { recursive: true });
  const { capturePeriodNs } = project.tests[like];
  editProject(project.file, ['tests', -1], {
    name: stemOf(basename(file)),
    patterns: inProject(file),
    capturePeriodNs,
    logs: `${escapePath(inProject(folder))}/*`,
  });
  return join(folder, basename(die.log).replace(/\.gz$/, ''));
}
