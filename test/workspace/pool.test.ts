import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { indexDies } from '../../server/src/workspace/dies/dieIndex.ts';
import { diagnoseBatch } from '../../server/src/workspace/dies/pool.ts';
import { readProject } from '../../server/src/workspace/project/project.ts';
import { smallLot } from '../volume/lot.ts';

function batchOf(count) {
  const folder = smallLot(count);
  const project = readProject(folder).value;
  return { folder, projectFile: project.file, dies: indexDies(project, project.tests[0].logs), jobs: 1 };
}

async function outcomesOf(batch) {
  const outcomes = [];
  for await (const outcome of diagnoseBatch(batch)) outcomes.push(outcome);
  return outcomes;
}

test('a dead worker and a changed log each fail one die, and the new worker loads nothing', async () => {
  let isKilled = false;
  const onDispatch = (worker, index) => {
    if (index === 3 && !isKilled) worker.terminate();
    isKilled ||= index === 3;
  };
  const batch = batchOf(20);
  copyFileSync(join(batch.folder, 'logs/1.log'), join(batch.folder, 'logs/0.log'));
  const onLoaded = () => writeFileSync(batch.projectFile, 'no longer a project');
  const outcomes = await outcomesOf({ ...batch, onDispatch, onLoaded });
  expect(outcomes.map(({ index }) => index)).toEqual([...Array(20).keys()]);
  expect(outcomes.filter(({ report }) => report.verdict !== 'explained')).toMatchObject([
    {
      index: 0,
      report: { problems: [{ message: expect.stringContaining('changed while it was being read') }] },
    },
    { isWorthRetrying: true, report: { verdict: 'not-diagnosed', die: { lot: 'L1' } } },
  ]);
});

test.each(['a signal', 'leaving the loop'])('%s ends the workers', async (way) => {
  const controller = new AbortController();
  const workers = new Set();
  const batch = { ...batchOf(20), signal: controller.signal, onDispatch: (worker) => workers.add(worker) };
  let seen = 0;
  const loop = async () => {
    for await (const _ of diagnoseBatch(batch)) {
      seen++;
      if (way !== 'a signal') break;
      controller.abort(new Error('enough'));
    }
  };
  expect(await loop().catch(({ message }) => message)).toBe(way === 'a signal' ? 'enough' : undefined);
  expect([seen, [...workers].map(({ threadId }) => threadId)]).toEqual([1, [-1]]);
});
