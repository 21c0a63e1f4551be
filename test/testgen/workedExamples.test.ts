/** The small examples that accompany the published methods. */

import { expect, test } from 'vitest';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { withAssumedScan } from '../../server/src/design/assumedScan.ts';
import { findNet } from '../../server/src/design/lookup.ts';
import { wiringFaults } from '../../server/src/simulation/goodCircuit/wiringFaults.ts';
import { chooseBaselines, tiedPairs } from '../../server/src/testgen/dictionary/baselines.ts';
import { generate } from '../../server/src/testgen/generate.ts';
import { grade } from '../../server/src/testgen/grade.ts';
import { minimumCover, separationRequirements } from '../../server/src/testgen/minimise.ts';
import { protocolOf } from '../../server/src/testgen/protocol/protocol.ts';
import { programOf } from '../../server/src/testgen/protocol/testBench.ts';
import { pairOf, Refiner } from '../../server/src/testgen/refine/refiner.ts';
import { Syndromes } from '../../server/src/testgen/syndromes.ts';
import { benchText, C17, designOf, netlistOf, range, S27, withTest } from './support.ts';

/** A row for each fault, and a digit for its response to each pattern; 0 passes. */
const table = (text) => text.split(' ').map((row) => Int32Array.from(row, Number));

function classesAfter(rows, patterns) {
  const syndromes = new Syndromes(rows.length);
  rows.forEach((row, fault) => {
    for (const pattern of patterns) if (row[pattern] !== 0) syndromes.record(fault, pattern, row[pattern]);
  });
  return { detected: syndromes.detections.filter(Boolean).length, ...syndromes.classes() };
}

test('diagnostic fault simulation splits faults a to h pattern by pattern', () => {
  const rows = table('1010 0300 0030 0300 1000 0032 2000 0010');
  const [a, b, c, d, e, f] = range(6);
  expect(classesAfter(rows, [0])).toEqual({ detected: 3, count: 2, tied: [[a, e]] });
  expect(classesAfter(rows, [0, 1])).toEqual({
    detected: 5,
    count: 3,
    tied: [
      [b, d],
      [a, e],
    ],
  });
  expect(classesAfter(rows, [0, 1, 2])).toEqual({
    detected: 8,
    count: 6,
    tied: [
      [b, d],
      [c, f],
    ],
  });
  expect(classesAfter(rows, [0, 1, 2, 3])).toEqual({ detected: 8, count: 7, tied: [[b, d]] });
});

test('a fault that is never detected is not a class', () => {
  expect(classesAfter(table('0110 0011 0000 1001 1001'), range(4))).toEqual({
    detected: 4,
    count: 3,
    tied: [[3, 4]],
  });
});

test('same/different baselines separate the pair that pass/fail confuses', async () => {
  const columns = [
    new Map([
      [1, [1]],
      [2, [2, 3]],
    ]),
    new Map([
      [1, [0, 2]],
      [2, [3]],
    ]),
  ];
  expect(tiedPairs(columns, 4, [0, 0])).toBe(1);
  const baselines = await chooseBaselines(columns, 4, async () => true);
  expect(baselines).toEqual([2, 1]);
  expect(tiedPairs(columns, 4, baselines)).toBe(0);
});

test('two-phase minimisation finds a least detection set, then the only least diagnostic one', async () => {
  const rows = table('11110 22120 22100 33030 00201 00200 00202 01110');
  const detection = rows.flatMap((row) => separationRequirements([new Int32Array(5), row]));
  const detecting = await minimumCover(detection, 5, 5);
  expect(['0,2', '1,2', '2,3']).toContain(`${detecting}`);
  const left = classesAfter(rows, detecting).tied.flatMap((group) =>
    separationRequirements(group.map((fault) => rows[fault])),
  );
  expect(classesAfter(rows, [...detecting, ...(await minimumCover(left, 5, 5))]).count).toBe(8);
  expect(await minimumCover([...detection, ...separationRequirements(rows)], 5, 5)).toEqual([0, 2, 3, 4]);
});

test('the integer program beats the greedy choice', async () => {
  // Patterns 0 and 1 each meet half of the requirements; 2, 3 and 4 meet eight, four and two, across both halves.
  const rows = [2, 2, 2, 2, 3, 3, 4].flatMap((across) =>
    [0, 1].map((half) => ({ patterns: Int32Array.of((1 << half) | (1 << across)), need: 1 })),
  );
  expect(await minimumCover(rows, 5, 0)).toEqual([2, 3, 4]);
  expect(await minimumCover(rows, 5, 5)).toEqual([0, 1]);
});

test("an assumed chain's scan-out is not taken for a net that nothing drives", () => {
  expect(wiringFaults(withAssumedScan(designOf(benchText(S27)).circuit))).toEqual([]);
});

test('c17 has 22 stuck-at and 34 transition faults, and all can be told apart', async () => {
  const design = designOf(benchText(C17));
  expect((await generate(design, 'x')).grade).toMatchObject({ faults: 22, classes: 22 });
  expect((await generate(design, 'x', { model: 'transition' })).grade).toMatchObject({
    faults: 34,
    classes: 34,
  });
});

test('s27 keeps one pair of transition faults under launch on capture, which launch on shift may top up', async () => {
  const blank = designOf(benchText(S27));
  const onCapture = await generate(blank, 'x', { model: 'transition' });
  expect(onCapture.grade.classes).toBe(onCapture.grade.faults - 1);
  const design = withTest(blank, onCapture.program);
  const onShift = await generate(design, 'x', { model: 'transition', launch: 'shift' });
  expect(onShift.program.patterns).toHaveLength(1);
  expect((await grade(withTest(design, onShift.program), { model: 'transition' })).classes).toBe(
    onCapture.grade.faults,
  );
});

async function separated(design, suspects, pairs) {
  const protocol = protocolOf(design);
  const patterns = await new Refiner(protocol, suspects).separate(pairs, {});
  expect(pairs.every(({ isSeparated }) => isSeparated)).toBe(true);
  return withTest(design, programOf(protocol.preamble, patterns, 'x'));
}

test('a single observation says whether one suspect is there, whichever of the others are', async () => {
  const design = designOf(benchText(netlistOf('a b c | o1 o2 o3 | o1=XOR(a,c) o2=XOR(a,b) o3=XOR(b,c)')));
  const [a, b, c] = ['a', 'b', 'c'].map((name) => ({
    kind: 'stuck-at',
    site: { net: findNet(design.circuit, name) },
    value: 0,
  }));
  const suspects = [a, b, c].map((defect, owner) => [{ defect, owner }]);
  const subject = await separated(design, suspects, [pairOf({ owner: 2 }, suspects[2][0])]);
  const dies = [[], [a], [b], [a, b]];
  const fails = (defects, output) =>
    predictFailures(subject, defects, 0).some(({ signal }) => signal === output);
  expect(
    [3, 5].some((output) => dies.every((others) => fails([...others, c], output) && !fails(others, output))),
  ).toBe(true);
});

test('a chain cell that one capture cannot isolate is isolated by two', async () => {
  // Cell 1 captures cell 0, which is loaded through the defect; only cell 0's own capture can bring a 1 there.
  const design = designOf(
    benchText(netlistOf('a | z | c3=DFF(a) c2=DFF(a) c1=DFF(c0) c0=DFF(a) z=AND(c3,c2)')),
  );
  const suspects = [2, 1].map((cell) => ({
    defect: { kind: 'chain', chain: 'assumed', cell, behaviour: 'stuck-at-0' },
    owner: 0,
  }));
  const subject = await separated(design, [suspects], [pairOf(suspects[0], suspects[1])]);
  expect(subject.tests[0].program.steps.filter(({ role }) => role === 'capture')).toHaveLength(2);
  const [upper, lower] = suspects.map(({ defect }) => predictFailures(subject, [defect], 0));
  expect(upper).not.toEqual(lower);
});
