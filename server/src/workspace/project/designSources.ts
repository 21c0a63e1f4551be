/** Opens a project's netlists and libraries. */
import type { DesignSources } from '../../design/readSources.ts';
import { hasError } from '../../formats/problems.ts';
import type { OpenInclude, SourceFile } from '../../formats/source.ts';
import type { Outcome } from '../../protocol/problem.ts';
import { readSource } from '../io/files.ts';
import type { ProjectSettings } from './projectSchema.ts';

export interface DesignFiles {
  readonly netlist: readonly string[];
  readonly libraries: readonly string[];
  readonly settings: Pick<ProjectSettings, 'top' | 'defines' | 'blackBoxes' | 'memories'>;
}

export function openDesign(files: DesignFiles, openInclude: OpenInclude): Outcome<DesignSources | undefined> {
  const outcomes = [files.netlist, files.libraries].map((paths) => paths.map(readSource));
  const problems = outcomes.flat().flatMap((outcome) => outcome.problems);
  if (hasError(problems)) return { value: undefined, problems };
  const [netlists, libraries] = outcomes.map((list) => list.map(({ value }) => value as SourceFile));
  const { top, defines, blackBoxes, memories } = files.settings;
  return { value: { netlists, libraries, top, defines, blackBoxes, memories, openInclude }, problems };
}
