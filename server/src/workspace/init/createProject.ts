/** Writes faultline.json from the files in a folder, which are read and tried against each other. */
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Role } from '../../formats/recognise.ts';
import type { Problem } from '../../protocol/problem.ts';
import { PROJECT_FILE } from '../../protocol/requests.ts';
import { UserError, writeOutput } from '../io/files.ts';
import { PATTERNS_TO_COME, projectPath } from '../project/project.ts';
import type { ProjectSettings } from '../project/projectSchema.ts';
import { groupLogs, type LogGroup, testsOf } from './assignLogs.ts';
import { chooseCellLef, chooseSpice } from './cellFiles.ts';
import { chooseDesign } from './chooseDesign.ts';
import { chooseCompanion, chooseTechnology } from './companions.ts';
import type { InferredLibrary } from './inferLibrary.ts';
import { boxedModules, unusedDesignFiles, unusedPatterns } from './leftOut.ts';
import { outlineFiles } from './outline.ts';
import { type PatternFile, readPatternFiles } from './patternFiles.ts';
import { type LeftOut, surveyFolder } from './survey.ts';
import { type Attempt, passingIn } from './tryPlan.ts';

export interface Proposal {
  readonly file: string;
  readonly text: string;
  /** To be written along with it. */
  readonly library?: InferredLibrary;
  /** What a diagnosis needs and the folder lacks. */
  readonly missing: readonly ('netlist' | 'pattern file')[];
  readonly leftOut: readonly LeftOut[];
  /** Why even the best choice does not verify. */
  readonly errors: readonly Problem[];
}

/** If none verifies, all that fit the ports stay, so that `check` can look for the cause. */
function testsIn(attempt: Attempt): PatternFile[] {
  const passing = passingIn(attempt);
  return passing.length > 0 ? passing : [...attempt.patterns.keys()];
}

export function proposeProject(folder: string): Proposal {
  const { files, unread } = surveyFolder(folder);
  const patterns = readPatternFiles(files.patterns);
  const outlines = outlineFiles(
    [...files.design, ...files.library].filter((path) => !patterns.included.has(path)),
  );
  const groups = groupLogs(folder, files.log, patterns.usable);
  const hasLogs = (file: PatternFile): boolean => groups.some(({ agreement }) => agreement.get(file));
  const attempt = chooseDesign(folder, outlines, patterns.usable, hasLogs);
  const tests = attempt ? testsIn(attempt) : patterns.usable;

  const lacks: Partial<Record<Role, boolean>> = {
    design: !attempt,
    library: attempt?.library !== undefined,
    patterns: tests.length === 0,
    log: true,
  };
  const leftOut: LeftOut[] = [
    ...unread.filter(({ role }) => role === undefined || lacks[role]),
    ...unusedDesignFiles(outlines, attempt),
    ...boxedModules(attempt),
    ...patterns.leftOut,
    ...unusedPatterns(patterns.usable, tests, attempt),
    ...groups
      .filter((group) => tests.length > 0 && testsOf(group, tests).length === 0)
      .map(({ paths: [file] }) => ({
        file,
        line: 1,
        reason: 'These fail logs belong to none of the tests.',
      })),
  ];
  const written = (path: string): string => projectPath(folder, path);
  const listOf = (paths: readonly string[]): string[] | undefined =>
    paths.length > 0 ? paths.map(written) : undefined;
  const logsOf = (own: readonly LogGroup[]): string[] | undefined =>
    listOf(own.flatMap(({ paths }) => paths));
  const { plan, library, circuit } = attempt ?? {};
  const [sdf, def, spef] = (['sdf', 'def', 'spef'] as const).map(
    (key) => circuit && chooseCompanion(key, files[key], circuit, leftOut),
  );
  const technology = def && circuit && chooseTechnology(files.other, def, circuit);
  const lef = technology ? [...new Set([technology, ...chooseCellLef(files.other, circuit)])] : [];
  const spice = circuit ? chooseSpice(files.other, circuit, leftOut) : [];
  const settings: ProjectSettings = {
    netlist: listOf(plan?.netlist ?? []) ?? [],
    libraries: listOf([...(plan?.libraries ?? []), ...(library ? [library.file] : [])]),
    spice: listOf(spice),
    top: plan?.settings.top,
    blackBoxes: plan?.settings.blackBoxes,
    sdf: sdf && written(sdf),
    def: def && written(def),
    lef: lef.length === 1 ? written(lef[0]) : listOf(lef),
    spef: spef && written(spef),
    tests:
      tests.length === 0 && groups.length > 0
        ? [{ patterns: PATTERNS_TO_COME, logs: logsOf(groups) }]
        : tests.map((test) => ({
            patterns: written(test.path),
            logs: logsOf(groups.filter((group) => testsOf(group, tests).includes(test))),
          })),
  };
  return {
    file: join(folder, PROJECT_FILE),
    text: `${JSON.stringify(settings, null, 2).replace(/\[\s+(".*")\s+\]/g, '[$1]')}\n`,
    library,
    missing: [
      ...(lacks.design ? (['netlist'] as const) : []),
      ...(lacks.patterns ? (['pattern file'] as const) : []),
    ],
    leftOut,
    errors: [...(attempt?.errors ?? []), ...tests.flatMap((test) => attempt?.patterns.get(test) ?? [])],
  };
}

/** From a log's own folder up to `root`: the first that holds all that is needed, or else the most. */
export function proposeNear(log: string, root: string): Proposal {
  // A real library further up is better than an inferred one.
  const lackOf = ({ missing, library }: Proposal): number => 2 * missing.length + (library ? 1 : 0);
  let best = proposeProject(dirname(log));
  for (let folder = dirname(log); lackOf(best) > 0 && folder.length > root.length; ) {
    folder = dirname(folder);
    const wider = proposeProject(folder);
    if (lackOf(wider) < lackOf(best)) best = wider;
  }
  return best;
}

export function writeProposal({ file, text, library }: Proposal): void {
  if (existsSync(file)) throw new UserError(`${file} already exists. Edit it, or delete it to start again.`);
  if (library) writeOutput(library.file, library.text);
  writeOutput(file, text);
}
