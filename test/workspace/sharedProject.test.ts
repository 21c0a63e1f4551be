import { join } from 'node:path';
import { expect, test } from 'vitest';
import { diagnoseInProject } from '../../server/src/workspace/dies/diagnose.ts';
import { readDies } from '../../server/src/workspace/dies/readDies.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { attachProject, shareProject } from '../../server/src/workspace/project/sharedProject.ts';
import { exampleFolder } from '../support/subjects.ts';

test.each([
  ['datapath', 'logs/at-speed/small-delay.log'],
  ['microscope', 'logs/short-inside.log'],
])('a project in shared memory gives the report of the one that was loaded: %s, %s', (example, log) => {
  const folder = exampleFolder(example);
  const reportIn = (project) => diagnoseInProject(project, readDies(project, [join(folder, log)])[0]).report;
  const loaded = loadProject(folder).value;
  const attached = attachProject(structuredClone(shareProject(loaded)));
  const expected = reportIn(loaded);
  expect(expected.verdict).toBe('explained');
  expect(attached.circuit.logic.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(reportIn(attached)).toEqual(expected);
  for (const evidence of attached.tests.flatMap((test) => test.evidence)) {
    evidence.simulator.dropCopies();
    evidence.reload();
  }
  expect(reportIn(attached)).toEqual(expected);
});
