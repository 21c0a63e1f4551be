import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { SeparabilityCheck } from '../../server/src/workspace/session/separability.ts';
import { planRefinement } from '../../server/src/workspace/testgen/refineDie.ts';
import { diagnosed } from '../support/page.ts';
import { copyOfExample, writeShortLog } from './support.ts';

const folder = copyOfExample('datapath');
writeShortLog(folder);
const project = loadProject(folder).value;
const dieOf = (log) => diagnosed(project, join(folder, 'logs', log));

test.each([
  ['stuck-at.log', []],
  ['open.log', []],
  ['bridge.log', []],
  ['cell.log', []],
  ['short.log', [0]],
])('Tell These Apart is offered for %s just where it would write patterns', async (log, offered) => {
  const { subject, die, diagnosis } = dieOf(log);
  expect(await new SeparabilityCheck(subject, die, diagnosis).finish({})).toEqual(offered);
  const { refined } = await planRefinement(subject, die, diagnosis);
  expect(refined.patterns > 0).toBe(offered.length > 0);
});

test('an interrupted check gives no answer, and can be taken up again', async () => {
  const { subject, die, diagnosis } = dieOf('short.log');
  const check = new SeparabilityCheck(subject, die, diagnosis);
  await expect(check.finish({ isCancelled: () => true })).rejects.toThrow('Interrupted');
  expect(await check.finish({})).toEqual([0]);
});
