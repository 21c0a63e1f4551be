/** Writes faultline.json from the files in a folder, which are recognised by content. */
import { existsSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { PROJECT_FILE } from '../../protocol/requests.ts';
import { UserError, writeOutput } from '../io/files.ts';
import { assignLogs } from './assignLogs.ts';
import { chooseDesign, headOfFile } from './chooseDesign.ts';
import { listFiles, surveyFiles } from './survey.ts';

export interface Proposal {
  readonly file: string;
  readonly text: string;
  /** What a diagnosis needs and the folder lacks. */
  readonly missing: readonly ('netlist' | 'cell library' | 'pattern file')[];
  /** Netlists and patterns that seem to be of another design. */
  readonly leftOut: readonly string[];
}

export const projectPath = (folder: string, path: string): string =>
  relative(folder, path).replaceAll('\\', '/');

export function proposeProject(folder: string): Proposal {
  const files = listFiles(folder);
  const survey = surveyFiles(files);
  const { netlist, patterns, modules, needsLibrary, models } = chooseDesign(survey);
  const libraries =
    needsLibrary || netlist.length === 0
      ? survey.liberty.length > 0
        ? survey.liberty
        : [...survey.models, ...models]
      : [];
  const logs = assignLogs(folder, patterns, survey.log, files);

  const written = (path: string): string => projectPath(folder, path);
  const ofDesign = (paths: readonly string[]): string | undefined =>
    paths
      .filter((path) => modules.has(/\bDESIGN\s+"?([\w$]+)/i.exec(headOfFile(path))?.[1] ?? ''))
      .map(written)[0];
  const testOf = (path: string | undefined, test: number): object => ({
    patterns: path ? written(path) : '',
    logs: logs[test]?.length ? logs[test].map(written) : undefined,
  });
  const settings = {
    netlist: netlist.map(written),
    libraries: libraries.length > 0 || needsLibrary ? libraries.map(written) : undefined,
    sdf: ofDesign(survey.sdf),
    def: ofDesign(survey.def),
    spef: ofDesign(survey.spef),
    tests: (patterns.length > 0 ? patterns : [undefined]).map(testOf),
  };
  return {
    file: join(folder, PROJECT_FILE),
    text: `${JSON.stringify(settings, null, 2).replace(/\[\s+(".*")\s+\]/g, '[$1]')}\n`,
    missing: [
      ...(netlist.length === 0 ? (['netlist'] as const) : []),
      ...(needsLibrary && libraries.length === 0 ? (['cell library'] as const) : []),
      ...(patterns.length === 0 ? (['pattern file'] as const) : []),
    ],
    leftOut: [...survey.netlist, ...survey.patterns].filter(
      (path) => ![...netlist, ...models, ...patterns].includes(path),
    ),
  };
}

/** From a log's own folder up to `root`: the first that holds all that is needed, or else the most. */
export function proposeNear(log: string, root: string): Proposal {
  let best = proposeProject(dirname(log));
  for (let folder = dirname(log); best.missing.length > 0 && folder.length > root.length; ) {
    folder = dirname(folder);
    const wider = proposeProject(folder);
    if (wider.missing.length < best.missing.length) best = wider;
  }
  return best;
}

export function writeProposal({ file, text }: Proposal): void {
  if (existsSync(file)) throw new UserError(`${file} already exists. Edit it, or delete it to start again.`);
  writeOutput(file, text);
}
