import { join } from 'node:path';
import { expect, test } from 'vitest';
import { diagnoseBatch } from '../../server/src/workspace/dies/pool.ts';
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

test('the logs that a dead worker had not reached go to its replacement', async () => {
  const folder = exampleFolder('compressed');
  const results = [];
  let isKilled = false;
  await diagnoseBatch({
    projectFile: join(folder, 'faultline.json'),
    logs: Array(20).fill([join(folder, 'logs', 'stuck-at.log')]),
    jobs: 1,
    onLoaded: () => {},
    onDispatch: (worker, index) => {
      if (index === 3 && !isKilled) worker.terminate();
      isKilled ||= index === 3;
    },
    onReports: ([{ verdict }], index) => results.push({ index, verdict }),
  });
  expect(results.map(({ index }) => index)).toEqual([...Array(20).keys()]);
  expect(results.filter(({ verdict }) => verdict !== 'explained')).toHaveLength(1);
});
