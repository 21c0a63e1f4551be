import { expect, test } from 'vitest';
import { Random } from '../../server/src/formats/random.ts';
import { judge, logBinomialTail } from '../../server/src/volume/enrichment.ts';

const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
const count = (name, dies, expected, tests = 200) => ({
  margin: 1,
  tests,
  name,
  expected,
  shares: new Map(dies.map((die) => [die, 1])),
});
const verdicts = (judged) =>
  judged.map(({ count, systematic, explainedBy }) => [count.name, explainedBy?.name ?? systematic]);

test('the binomial tail agrees with its closed forms', () => {
  expect(Math.exp(logBinomialTail(8, 10, 0.5))).toBeCloseTo(56 / 1024, 12);
  expect(Math.exp(logBinomialTail(1, 100, 0.01))).toBeCloseTo(1 - 0.99 ** 100, 12);
  expect(logBinomialTail(2000, 2000, 0.001)).toBeCloseTo(2000 * Math.log(0.001), 6);
  expect(logBinomialTail(1, 100_000, 0.5)).toBe(0);
});

test('the commonest cause is not systematic when its exposure is as large', () => {
  const judged = judge([count('large', range(0, 500), 480), count('small', range(500, 540), 5)], 1000);
  expect(verdicts(judged)).toEqual([
    ['small', true],
    ['large', false],
  ]);
});

test('a count that is striking alone is not, among a million nets', () => {
  expect(
    [1, 1e6].map((tested) => judge([count('net', range(0, 7), 0.5, tested)], 1000)[0].systematic),
  ).toEqual([true, false]);
});

test('an echo of a stronger cause is marked, and a second cause is kept', () => {
  const counts = [
    count('net', range(0, 100), 1),
    count('its cell', range(0, 140), 40),
    count('other', range(200, 260), 10),
  ];
  expect(verdicts(judge(counts, 2000))).toEqual([
    ['net', true],
    ['its cell', 'net'],
    ['other', true],
  ]);
});

test('causes with the same dies are all systematic', () => {
  const counts = [count('input', range(0, 100), 1), count('output', range(0, 101), 3)];
  expect(judge(counts, 2000).map(({ systematic }) => systematic)).toEqual([true, true]);
});

test('of 300 lots of random defects, about 1% at most raise an alarm', () => {
  const random = new Random(1);
  const alarms = range(0, 300).filter(() => {
    const counts = range(0, 200).map((net) => count(net, [], 2.5));
    for (const die of range(0, 500)) random.pick(counts).shares.set(die, 1);
    return judge(counts, 500).some(({ systematic }) => systematic);
  });
  expect(alarms.length).toBeLessThanOrEqual(3);
});
