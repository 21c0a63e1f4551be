/** What test generation needs of a project. It stands alone so that grading does not load the kinds of defect. */
import type { Design } from '../../testgen/protocol/protocol.ts';
import type { LoadedProject } from '../project/loadProject.ts';

export const designOf = ({ circuit, tests, transistors, project }: LoadedProject): Design => ({
  circuit,
  tests,
  transistors,
  compactor: project.settings.compactor,
});
