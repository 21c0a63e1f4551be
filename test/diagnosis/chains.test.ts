import { expect, test } from 'vitest';
import { iscasScan } from '../../bench/designs.ts';
import { randomFailures } from '../../bench/randomFailures.ts';
import { randomScanTest } from '../../bench/scan/program.ts';
import { loadOrFail, writeProject } from '../../bench/support.ts';
import { CHAIN_BEHAVIOURS } from '../../server/src/defects/chain/fault.ts';
import { cellsBehind, predictFailures } from '../../server/src/defects/replay.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { Random } from '../../server/src/formats/random.ts';
import { buildTestModel } from '../../server/src/patterns/buildModel.ts';
import { inTesterOrder } from '../../server/src/patterns/die.ts';
import { throughCompactor } from '../../server/src/patterns/outerCompactor.ts';
import { SimulatedTest } from '../../server/src/simulation/blocks/simulatedTest.ts';
import { verify } from '../../server/src/simulation/goodCircuit/verify.ts';
import { balanceMasks } from '../../server/src/testgen/masks/balanceMasks.ts';
import { encode, isObserved } from '../../server/src/testgen/masks/maskDecoder.ts';
import { describeShared } from '../support/shared.ts';
import {
  candidatesOf,
  circuitOf,
  defectsOf,
  dieOf,
  listedNets,
  loadExample,
  netsOf,
  reportOn,
  reportOnInjected,
  resultOf,
} from '../support/subjects.ts';

const datapath = loadExample('datapath');
const compressed = loadExample('compressed');

const cellsOf = (report, chain) =>
  candidatesOf(report)
    .flatMap(({ sites }) => sites)
    .filter((site) => site.chain === chain)
    .map(({ cell }) => cell);

/** Four chains of six cells. Chains 0 and 1 share a scan-enable buffer. */
function fourChains(flushes) {
  const cells = [0, 1, 2, 3].flatMap((chain) =>
    [0, 1, 2, 3, 4, 5].map((cell) => {
      const previous = cell === 5 ? `si${chain}` : `q${chain}_${cell + 1}`;
      const data = `q${(chain + 1) % 4}_${cell} ^ (q${(chain + 2) % 4}_${(cell + 1) % 6} & a)`;
      return `assign d${chain}_${cell} = ${data}; scan r${chain}_${cell} (q${chain}_${cell}, d${chain}_${cell}, ${previous}, se${chain >> 1}, ck);`;
    }),
  );
  const circuit = circuitOf(
    `module scan (output reg Q, input D, SI, SE, CK); always @(posedge CK) Q <= SE ? SI : D; endmodule
    module top (input ck, se, a, si0, si1, si2, si3, output so0, so1, so2, so3);
      buf left (se0, se), right (se1, se);
      assign {so0, so1, so2, so3} = {q0_0, q1_0, q2_0, q3_0};
      ${cells.join('\n')}
    endmodule`,
    'top.v',
  );
  const pins = {
    clock: 'ck',
    enable: 'se',
    scanIns: ['si0', 'si1', 'si2', 'si3'],
    scanOuts: ['so0', 'so1', 'so2', 'so3'],
    shifts: 6,
  };
  return { circuit, tests: [randomScanTest(circuit, pins, 60, flushes)] };
}

test.each(CHAIN_BEHAVIOURS)('a %s chain is one defect, at its cell', (behaviour) => {
  const report = reportOnInjected(datapath, [`chain:chain1,20,${behaviour}`]);
  expect(report.defects).toHaveLength(1);
  expect(candidatesOf(report)[0]).toMatchObject({ kind: 'chain', match: 'exact' });
  expect(candidatesOf(report)[0].sites[0].behaviour).toContain(behaviour.replaceAll('-', ' '));
  expect(cellsOf(report, 'chain1')).toContain(20);
  expect(report.defects[0].chainLikelihood.byCell.reduce((sum, chance) => sum + chance)).toBeGreaterThan(
    0.98,
  );
});

test('an intermittent chain comes with how often it acts', () => {
  const report = reportOnInjected(datapath, ['chain:chain1,20,stuck-at-1,0.5']);
  expect(candidatesOf(report)[0].activity).toBeGreaterThan(0.2);
  expect(candidatesOf(report)[0].activity).toBeLessThan(0.8);
  expect(cellsOf(report, 'chain1')).toContain(20);
});

test.each(CHAIN_BEHAVIOURS)('a chain that is seldom %s is placed by the whole log', (behaviour) => {
  const { name } = compressed.tests[0].model.chains[1];
  const report = reportOnInjected(compressed, [`chain:${name},9,${behaviour},0.1`]);
  expect(report.defects).toHaveLength(1);
  expect(cellsOf(report, name)).toContain(9);
});

test.each(['stuck-at-0', 'hold'])(
  'without a chain test, a chain that is seldom %s is not taken for many logic defects',
  (behaviour) => {
    const report = reportOnInjected(fourChains(0), [`chain:c2,4,${behaviour},0.2`]);
    expect(report.defects).toHaveLength(1);
    expect(cellsOf(report, 'c2')).toContain(4);
  },
);

test('several logic defects along one chain are not taken for an intermittent chain', () => {
  const report = reportOnInjected(fourChains(0), ['stuck-at-0:d1_0', 'stuck-at-1:d1_2', 'stuck-at-0:d1_5']);
  expect(report.defects.map(({ candidates }) => candidates[0].kind)).toEqual(new Array(3).fill('stuck-at'));
});

test.each([
  ['matches a permanent fault', Number.POSITIVE_INFINITY],
  ['barely fails', 10],
])('a cell that is overridden by other data is one defect, though its chain test %s', (_, bits) => {
  const { program } = datapath.tests[0];
  const startOf = ({ firstStep }) => program.steps[firstStep].firstCycle;
  const patternAt = (cycle) => program.patterns.findLastIndex((pattern) => startOf(pattern) <= cycle);
  const failuresOf = (behaviour, isWanted) =>
    predictFailures(datapath, defectsOf(datapath, [`chain:chain1,20,${behaviour}`]), 0).filter(({ cycle }) =>
      isWanted(patternAt(cycle)),
    );
  // A chain test is unloaded as the next pattern loads.
  const flushes = program.patterns.findIndex(({ section }) => section === 'scan');
  const failures = [
    ...failuresOf('slow', (pattern) => pattern <= flushes).slice(0, bits),
    ...[0, 1].flatMap((value) =>
      failuresOf(`stuck-at-${value}`, (pattern) => pattern > flushes && pattern % 2 === value),
    ),
  ];
  const report = reportOn(datapath, failures.sort(inTesterOrder));
  expect(report.defects).toHaveLength(1);
  expect(candidatesOf(report)[0].sites[0].behaviour).toContain('overridden');
  expect(cellsOf(report, 'chain1')).toContain(20);
});

test('a log that ends in the chain test names the whole chain', () => {
  const { program, model } = datapath.tests[0];
  const cut = program.steps[program.patterns[0].endStep].firstCycle;
  const failures = predictFailures(datapath, defectsOf(datapath, ['chain:chain1,20,stuck-at-0']), 0).filter(
    ({ cycle }) => cycle < cut,
  );
  const { report } = diagnoseDie(
    datapath,
    dieOf(resultOf(failures, 0, [{ firstCycle: cut, endCycle: program.cycles }])),
  );
  expect(cellsOf(report, 'chain1')).toHaveLength(
    model.chains.find(({ name }) => name === 'chain1').cells.length,
  );
});

test.each(['stuck-at-1', 'hold'])(
  'without a chain test, scan patterns alone show a %s chain',
  (behaviour) => {
    const report = reportOnInjected(fourChains(0), [`chain:c2,3,${behaviour}`]);
    expect(candidatesOf(report).map(({ kind }) => kind)).toEqual(['chain']);
    expect(cellsOf(report, 'c2')).toEqual([3]);
  },
);

test('a logic defect that fails every pattern is not taken for a chain', () => {
  const report = reportOnInjected(fourChains(0), ['stuck-at-1:a']);
  expect(candidatesOf(report)[0].kind).toBe('stuck-at');
  expect(netsOf(candidatesOf(report)[0])).toEqual(['a']);
});

test('chains that fail together name the buffer that only they share', () => {
  const together = reportOnInjected(fourChains(4), ['chain:c0,0,stuck-at-0', 'chain:c1,0,stuck-at-0']);
  expect(together.defects.map(({ candidates }) => candidates[0].sharedDriver.net)).toEqual(['se0', 'se0']);
  const apart = reportOnInjected(fourChains(4), ['chain:c0,0,stuck-at-0', 'chain:c2,0,stuck-at-0']);
  expect(apart.defects.map(({ candidates }) => candidates[0].sharedDriver)).toEqual([undefined, undefined]);
});

test('two broken chains behind one channel are both placed', () => {
  const [first, second] = compressed.tests[0].model.chains
    .filter(({ scanOuts }, _, all) => scanOuts[0] === all[0].scanOuts[0])
    .map(({ name }) => name);
  const report = reportOnInjected(compressed, [
    `chain:${first},5,stuck-at-0`,
    `chain:${second},11,slow-to-rise`,
  ]);
  expect(report.defects).toHaveLength(2);
  expect(cellsOf(report, first)).toContain(5);
  expect(cellsOf(report, second)).toContain(11);
});

test("the project's compactor turns a core's patterns into the tester's", () => {
  const core = fourChains(2);
  const compactor = { left: ['so0', 'so1'], right: ['so2', 'so3'] };
  const program = throughCompactor(core.tests[0].program, compactor);
  const subject = {
    ...core,
    tests: [new SimulatedTest(program, buildTestModel(core.circuit, program, { compactor }).value, 0)],
  };
  expect(verify(subject.tests[0]).check).toEqual({
    patterns: 60,
    compared: 60 * 2 * 6,
    mismatches: 0,
    unknowns: 0,
  });
  expect(listedNets(reportOnInjected(subject, ['stuck-at-0:d1_3']))).toContain('d1_3');
  const defects = defectsOf(subject, ['stuck-at-0:d1_3']);
  const [bit] = predictFailures(subject, defects, 0);
  expect(
    cellsBehind(subject, 0, bit, defects)
      .map(({ isWrong }) => isWrong)
      .sort(),
  ).toEqual([false, true]);
});

test('balanced masks hide every chain in turn, and lose no fault', () => {
  const {
    test: balanced,
    hiddenBefore,
    hiddenAfter,
    detectedBefore,
    detectedAfter,
  } = balanceMasks(compressed, compressed.tests[0], 0.25);
  expect(verify(balanced).check.mismatches).toBe(0);
  expect(Math.min(...hiddenBefore)).toBe(0);
  expect(Math.min(...hiddenAfter)).toBeGreaterThan(0);
  expect(detectedAfter).toBeGreaterThanOrEqual(detectedBefore);
  expect(() => balanceMasks(datapath, datapath.tests[0], 0.25)).toThrow('no mask register');
});

test('a small mask register grants the earlier wishes', () => {
  const decoder = { bits: [0, 1], base: [1, 1, 1], taps: [1n, 2n, 3n] };
  const word = encode(
    decoder,
    [
      { chain: 2, isObserved: false },
      { chain: 0, isObserved: true },
      { chain: 1, isObserved: true },
    ],
    0n,
  );
  expect([0, 1, 2].map((chain) => isObserved(decoder, chain, word))).toEqual([true, false, false]);
});

describeShared('a long chain without a chain test', () => {
  test('thousands of random failures are not put down to it', () => {
    const s38584 = loadOrFail(writeProject(iscasScan('s38584')));
    const failures = randomFailures(s38584, 5000, new Random(7));
    expect(reportOn(s38584, failures)).toMatchObject({ verdict: 'no-good-explanation', defects: [] });
  });

  test('a stuck net that fails scattered cells is not tried at every place of the chain', () => {
    const s38417 = loadOrFail(writeProject(iscasScan('s38417')));
    const failures = predictFailures(s38417, defectsOf(s38417, ['stuck-at-1:g18096']), 0);
    // Placing a fault along this chain takes ten times as much.
    const { report } = diagnoseDie(s38417, dieOf(resultOf(failures)), { workBudget: 300 });
    expect(listedNets(report)).toContain('g18096');
    expect(report.outOfBudget).toBeUndefined();
  });
});
