/** Accuracy on seeded dies of the example designs. The seeds are not those that the parameters are fitted on. */
import { expect, test } from 'vitest';
import { figuresOf, runTrial } from '../../bench/figures.ts';
import { drawDie, loadOwnDesign } from '../../bench/ownDies.ts';
import { Random } from '../../server/src/formats/random.ts';

const AT_SPEED = 1;
const LOGIC = ['stuck-at', 'intermittent', 'bridge', 'near-bridge', 'resistive-bridge', 'open', 'cell'];

const timed = loadOwnDesign('datapath');
const plain = { circuit: timed.circuit, tests: timed.tests };
const compressed = loadOwnDesign('compressed');

const recipes = (kinds, dies, rest = {}) =>
  kinds.flatMap((kind) => Array.from({ length: dies }, () => ({ kind, ...rest })));

// Each limit is one die short of what was measured.
test.each([
  ['logic defects', plain, recipes(LOGIC, 4), 0.95, 0.05],
  ['logic defects behind a compactor', compressed, recipes(LOGIC, 3), 0.89, 0.1],
  ['faint defects', plain, recipes(LOGIC, 3, { isFaint: true }), 0.79, 0.15],
  ['logs of a noisy tester', plain, recipes(LOGIC, 3, { isNoisy: true }), 0.92, 0.12],
  ['defects on the shift path', plain, [...recipes(['chain'], 4), ...recipes(['control'], 3)], 0.85, 0],
  [
    'timing defects',
    timed,
    [...recipes(['transition', 'small-delay'], 3, { test: AT_SPEED }), ...recipes(['hold'], 3)],
    0.88,
    0.12,
  ],
])('%s are found, and a sure candidate is seldom wrong', (_, subject, lot, found, confidentlyWrong) => {
  const random = new Random(2);
  const trials = lot.map((recipe) => {
    const { defect, die } = drawDie(subject, recipe, random);
    return runTrial(subject, [defect], die);
  });
  const figures = figuresOf(subject, trials);
  expect(figures.found).toBeGreaterThanOrEqual(found);
  expect(figures.confidentlyWrong).toBeLessThanOrEqual(confidentlyWrong);
});
