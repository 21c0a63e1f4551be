/** The examples of Fang's thesis (Duke University, 2011), chapters 3 to 5, and some derived from its formulas. */
import { expect, test } from 'vitest';
import {
  deviationOf,
  relativeWeights,
  saturationThreshold,
} from '../../server/src/functional/grade/deviation.ts';
import { depthsOf } from '../../server/src/functional/grade/registers.ts';
import { characteristicNets } from '../../server/src/functional/rank/activity.ts';
import { combine, stageBelief } from '../../server/src/functional/rank/belief.ts';
import { groupByConditions } from '../../server/src/functional/reproduce/groups.ts';
import { rareStates } from '../../server/src/functional/reproduce/initialStates.ts';
import { coverageOf, groupRun, similarity } from '../../server/src/functional/reproduce/similarity.ts';

const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));
const listed = ({ mass, uncommitted }) => [...mass, uncommitted];
const run = (...states) => states.map((state) => Uint8Array.from(state, Number));

const weights = [0.5, 1, 0.2, 0.3, 0.4, 0.7];
const first = stageBelief(
  [
    [0, 1],
    [2, 3, 4],
    [5, 0],
  ],
  weights,
);
const second = stageBelief([[1], [4], [2, 0]], weights);

test('a failing stage shares its belief among the active blocks', () => {
  expect(listed(first)).toEqual(near([1 / 4, 2 / 9, 2 / 27, 1 / 9, 4 / 27, 7 / 36, 0]));
  expect(listed(second)).toEqual(near([10 / 63, 2 / 9, 4 / 63, 0, 2 / 9, 0, 1 / 3]));
  expect(stageBelief([[1], [], [4], [2, 0]], weights)).toEqual(second);
});

test("stages combine by Dempster's rule, in either order", () => {
  const expected = near([0.2674, 0.2684, 0.0639, 0.0805, 0.1789, 0.1409, 0], 4);
  expect(listed(combine(first, second))).toEqual(expected);
  expect(listed(combine(second, first))).toEqual(expected);
  expect(combine({ mass: [0.9], uncommitted: 0.1 }, { mass: [0.8], uncommitted: 0.2 }).mass).toEqual(
    near([0.98]),
  );
});

test('beliefs in total conflict are averaged', () => {
  expect(combine({ mass: [1, 0], uncommitted: 0 }, { mass: [0, 1], uncommitted: 0 }).mass).toEqual([
    0.5, 0.5,
  ]);
});

test('the busy nets characterise a block', () => {
  expect(characteristicNets([0, 1, 2, 3, 4], [2, 90, 1, 100, 3])).toEqual([1, 3]);
  expect(characteristicNets([0, 1], [5, 5])).toEqual([0, 1]);
});

test("the Parwan processor's accumulator and instruction register", () => {
  expect(relativeWeights([248 + 1460 + 464, 338])).toEqual(near([1, 0.156], 3));
  expect([...depthsOf({ feeders: [[1], [], []], outputFeeders: [0] })].map((depth) => 1 / depth)).toEqual([
    1, 0.5, 0,
  ]);
});

test('deviation caps each count at the threshold', () => {
  expect(
    deviationOf(
      [
        [20, 5, 5, 0],
        [10, 10, 10, 10],
      ],
      [1, 0.25],
      10,
    ),
  ).toBe(0.375);
});

test('the threshold is the mean count per register when 98% of new transitions have been made', () => {
  const totals = Array.from({ length: 100 }, (_, index) => 10 * (index + 1));
  expect(saturationThreshold([totals, [20]], 5)).toBe((980 + 20) / 2 / 5);
});

test('similarity is the share of equal bits', () => {
  const states = groupRun(run('1101', '1100'), [0, 1, 2, 3]);
  expect(similarity(4, 1, states, 0, states, 1)).toBe(3 / 4);
});

test('coverage counts distinct sequences', () => {
  const [functional, substitute] = [run('0000', '1111', '0000', '0011'), run('0000', '1110')];
  expect(coverageOf([[0, 1, 2, 3]], functional, [substitute], 1, [0.75, 1])).toEqual([2 / 3, 1 / 3]);
  expect(coverageOf([[0, 1, 2, 3]], functional, [substitute], 2, [0.8, 1])).toEqual([1 / 3, 0]);
});

test('registers are grouped by their conditions', () => {
  const names = ['nextstage', 'load', 'ack', 'load', 'port1_en'];
  const [plain, guarded, selected] = [
    ['valid', 'ready'],
    ['valid', 'ready', 'valid=1'],
    ['ready', 'select'],
  ];
  const groups = groupByConditions([plain, guarded, guarded, selected, selected]);
  expect(groups.map((group) => group.map((register) => names[register]))).toEqual([
    ['nextstage', 'load', 'ack'],
    ['load', 'port1_en'],
  ]);
});

test('initial states come from each component in turn, least visited first', () => {
  const last = [7, 8, 9, 10, 11];
  const walk = [1, 2, 4, 5, 5, 5, 5, 2, 4, 2, 6, 3, 6, ...last, 12, ...last];
  expect(rareStates(walk, 5)).toEqual([1, 5, 3, 12, 4]);
});
