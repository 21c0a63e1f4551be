/** Accuracy on seeded dies of the example designs. The seeds are not those that the parameters are fitted on. */
import { expect, test } from 'vitest';
import { figuresOf, runTrial } from '../../bench/figures.ts';
import { drawDie, loadOwnDesign } from '../../bench/ownDies.ts';
import { Random } from '../../server/src/formats/random.ts';

const AT_SPEED = 1;
const LOGIC = ['stuck-at', 'intermittent', 'bridge', 'near-bridge', 'resistive-bridge', 'open', 'cell'];
const SHIFT_PATH = ['chain', 'control'];

const timed = loadOwnDesign('datapath');
const plain = { circuit: timed.circuit, tests: timed.tests };
const compressed = loadOwnDesign('compressed');

const recipes = (kinds, dies, rest = {}) =>
  kinds.flatMap((kind) => Array.from({ length: dies }, () => ({ kind, ...rest })));

test.each([
  ['logic defects', plain, recipes(LOGIC, 4), 0.94, 0.04],
  ['logic defects behind a compactor', compressed, recipes(LOGIC, 3), 0.9, 0.05],
  ['faint defects', plain, recipes(LOGIC, 3, { isFaint: true }), 0.7, 0.1],
  ['logs of a noisy tester', plain, recipes(LOGIC, 3, { isNoisy: true }), 0.85, 0.05],
  ['defects on the shift path', plain, recipes(SHIFT_PATH, 4), 1, 0],
  [
    'timing defects',
    timed,
    [...recipes(['transition', 'small-delay'], 3, { test: AT_SPEED }), ...recipes(['hold'], 3)],
    1,
    0,
  ],
])('%s are found, and 90%% is seldom wrong', (_, subject, lot, found, confidentlyWrong) => {
  const random = new Random(2);
  const trials = lot.map((recipe) => {
    const { defect, die } = drawDie(subject, recipe, random);
    return runTrial(subject, [defect], die);
  });
  const figures = figuresOf(subject, trials);
  console.log(_, JSON.stringify(figures));
  expect(figures.found).toBeGreaterThanOrEqual(found);
  expect(figures.confidentlyWrong).toBeLessThanOrEqual(confidentlyWrong);
});
