/** Makes the Liberty file of the cells that a design's libraries lack. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findUnknownCells } from '../../design/infer/unknownCells.ts';
import { writeLiberty } from '../../design/infer/writeLiberty.ts';
import type { DesignSources } from '../../design/readSources.ts';
import { throughCompactor } from '../../patterns/outerCompactor.ts';
import type { Outcome } from '../../protocol/problem.ts';
import type { Simulations } from '../../simulation/goodCircuit/cellTrials.ts';
import { chooseReadings } from '../../simulation/goodCircuit/chooseReadings.ts';
import { openInclude, writeOutput } from '../io/files.ts';
import { openDesign } from '../project/designSources.ts';
import { simulationsOf } from '../project/patternSamples.ts';
import { editProject, type Project, projectPath } from '../project/project.ts';
import { readPatternFiles } from './patternFiles.ts';

export interface InferredLibrary {
  readonly file: string;
  readonly text: string;
  /** The cells whose function comes from the patterns alone. A slip in the netlist could look the same. */
  readonly againstName: readonly string[];
}

/** The user may have corrected an earlier one, so the name is always new. */
function freeName(folder: string): string {
  for (let count = 1; ; count++) {
    const file = join(folder, `inferred-cells${count > 1 ? `-${count}` : ''}.lib`);
    if (!existsSync(file)) return file;
  }
}

/** No value and no problem means that no cell is lacking. */
export function inferLibrary(
  folder: string,
  sources: DesignSources,
  simulations: Simulations,
): Outcome<InferredLibrary | undefined> {
  const { value: design, problems } = findUnknownCells(sources);
  if (!design || design.cells.length === 0) return { value: undefined, problems };
  const cells = chooseReadings(design, simulations);
  const againstName = cells.filter(({ isAgainstName }) => isAgainstName).map(({ cell }) => cell.name);
  return { value: { file: freeName(folder), text: writeLiberty(cells), againstName }, problems };
}

export function inferForProject(project: Project): Outcome<InferredLibrary | undefined> {
  const { value: sources, problems } = openDesign(project, openInclude);
  if (!sources) return { value: undefined, problems };
  const { compactor = {} } = project.settings;
  const { usable } = readPatternFiles(project.tests.map(({ patterns }) => patterns));
  const programs = usable.flatMap(({ program }) => (program ? throughCompactor(program, compactor) : []));
  return inferLibrary(project.folder, sources, simulationsOf(programs, compactor));
}

export function addLibrary({ file, folder, settings }: Project, library: InferredLibrary): void {
  writeOutput(library.file, library.text);
  editProject(file, ['libraries'], [...[settings.libraries ?? []].flat(), projectPath(folder, library.file)]);
}
