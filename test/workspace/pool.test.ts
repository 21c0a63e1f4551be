import { join } from 'node:path';
import { expect, test } from 'vitest';
import { diagnoseBatch } from '../../server/src/workspace/pool.ts';
import { exampleFolder } from '../support/subjects.ts';

test('a worker that dies is replaced, and only the die that it held fails', async () => {
  const folder = exampleFolder('compressed');
  const verdicts = [];
  await diagnoseBatch({
    projectFile: join(folder, 'faultline.json'),
    logs: ['stuck-at', 'bridge', 'stuck-at'].map((name) => [join(folder, 'logs', `${name}.log`)]),
    jobs: 1,
    onLoaded: () => {},
    onDispatch: (worker, index) => index === 1 && worker.terminate(),
    onReports: (reports) => verdicts.push(...reports.map(({ verdict }) => verdict)),
  });
  expect(verdicts).toEqual(['explained', 'not-diagnosed', 'explained']);
});
