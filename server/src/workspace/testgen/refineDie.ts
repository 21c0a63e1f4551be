/** Writes the test that tells a die's suspects apart, and adds it to the project. */
import { existsSync, mkdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { JSONPath } from 'jsonc-parser';
import { escapePath } from 'tinyglobby';
import type { Diagnosis } from '../../diagnosis/diagnose.ts';
import type { Die } from '../../patterns/die.ts';
import { writeStil } from '../../patterns/writeStil.ts';
import { type RefinedDefect, type RefineOptions, refine } from '../../testgen/refine/refine.ts';
import { lotFolderOf, stemOf } from '../dies/logAddress.ts';
import { refuseInputs, UserError, writeOutput } from '../io/files.ts';
import { absolute } from '../io/paths.ts';
import type { LoadedProject } from '../project/loadProject.ts';
import { editProject, inputsOf, type Project, projectPath, testsOfLog } from '../project/project.ts';
import { netlistFingerprint } from '../project/provenance.ts';
import { designOf } from './designOf.ts';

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

interface ProjectEdit {
  /** As `editProject` takes them. */
  readonly keys: JSONPath;
  readonly value: unknown;
}

/** All that refining would write, as plain data, so that a user can be shown it first. */
export interface RefinementPlan {
  readonly refined: RefinedDie;
  /** The text of `refined.file`. */
  readonly stil?: string;
  readonly inputs: readonly string[];
  readonly projectFile: string;
  readonly edits: readonly ProjectEdit[];
}

function freePath({ folder }: Project, die: Die): string {
  for (let round = 1; ; round++) {
    const path = join(folder, 'refine', `${stemOf(basename(die.log))}-${round}.stil`);
    if (!existsSync(path)) return path;
  }
}

export async function refineDie(
  loaded: LoadedProject,
  die: Die,
  diagnosis: Diagnosis,
  options: RefineDieOptions = {},
): Promise<RefinedDie> {
  return carryOut(await planRefinement(loaded, die, diagnosis, options), options.joinsProject);
}

export function carryOut(
  { refined, stil, inputs, projectFile, edits }: RefinementPlan,
  joinsProject = true,
): RefinedDie {
  const { nextLog, ...unjoined } = refined;
  if (refined.file && stil) writeOutput(refined.file, stil, inputs);
  if (!joinsProject) return unjoined;
  if (nextLog) mkdirSync(dirname(nextLog), { recursive: true });
  for (const { keys, value } of edits) editProject(projectFile, keys, value);
  return refined;
}

/** Throws a UserError, or an UnsupportedError, when it cannot be done. Once cancelled, it keeps what it has found. */
export async function planRefinement(
  loaded: LoadedProject,
  die: Die,
  diagnosis: Diagnosis,
  options: RefineDieOptions = {},
): Promise<RefinementPlan> {
  const { project } = loaded;
  if (diagnosis.tied.length === 0 || die.results.every(({ failures }) => failures.length === 0)) {
    throw new UserError(`${die.log} has no suspects from a logic test, so there is nothing to tell apart.`);
  }
  const file = resolve(options.out ?? freePath(project, die));
  const inputs = [...inputsOf(project), ...die.results.map(({ log }) => log)];
  refuseInputs(file, inputs);
  const { program, test, defects } = await refine(designOf(loaded), die, diagnosis, file, options);
  const summary = { patterns: program.patterns.length, defects, cancelled: options.isCancelled?.() ?? false };
  const proofs = editsForProofs(loaded, defects);
  const plan = { refined: summary, inputs, projectFile: project.file, edits: proofs };
  if (summary.patterns === 0) return plan;
  const { edits, nextLog } = editsForTest(project, die, test, file);
  return {
    ...plan,
    refined: { ...summary, file, nextLog },
    stil: writeStil(program, `Tells apart the suspects of ${basename(die.log)}`),
    edits: [...proofs, ...edits],
  };
}

/** Those proved on another netlist were not loaded, and go. */
function editsForProofs(loaded: LoadedProject, defects: readonly RefinedDefect[]): ProjectEdit[] {
  const { project, includes, equivalentSuspects: known = [] } = loaded;
  const proved = defects
    .flatMap(({ equivalent }) => equivalent)
    .filter((set) => !known.some((other) => set.every((name) => other.includes(name))));
  if (proved.length === 0) return [];
  return [
    { keys: ['equivalentSuspects'], value: [...known, ...proved] },
    { keys: ['equivalentSuspectsNetlist'], value: netlistFingerprint(project, includes.design) },
  ];
}

/** A die's logs are joined only if their tests name them, so the old ones are named too. */
function editsForTest(
  project: Project,
  die: Die,
  like: number,
  file: string,
): { edits: ProjectEdit[]; nextLog: string } {
  const inProject = (path: string): string => projectPath(project.folder, path);
  const edits: ProjectEdit[] = [];
  // A log without identity is known by its name and its folder, such as w1/die7, so the new one has both.
  let lotFolder = '';
  for (const { log, test } of die.results) {
    const isNamed = testsOfLog(project, log).includes(test);
    const globs = [...project.tests[test].logGlobs, ...(isNamed ? [] : [inProject(log)])];
    if (!isNamed) edits.push({ keys: ['tests', test, 'logs'], value: globs });
    if (log === absolute(die.log)) lotFolder = lotFolderOf(project.folder, globs, log);
  }
  const folder = `${stemOf(file)}-logs`;
  const added = {
    name: stemOf(basename(file)),
    patterns: inProject(file),
    capturePeriodNs: project.tests[like].capturePeriodNs,
    logs: `${escapePath(inProject(folder))}/${lotFolder ? '**' : '*'}`,
  };
  return {
    edits: [...edits, { keys: ['tests', -1], value: added }],
    nextLog: join(folder, lotFolder, basename(die.log).replace(/\.gz$/, '')),
  };
}
