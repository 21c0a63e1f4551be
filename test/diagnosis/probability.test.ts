import { describe, expect, test } from 'vitest';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { FITTED } from '../../server/src/diagnosis/parameters.ts';
import { logPriorOfAnother, Posterior } from '../../server/src/diagnosis/posterior.ts';
import { logChoose } from '../../server/src/formats/logMath.ts';
import { Random } from '../../server/src/formats/random.ts';
import { withTesterNoise } from '../../server/src/simulation/testerNoise.ts';
import { faultline, folderWith } from '../support/cli.ts';
import {
  allVectors,
  candidatesOf,
  combinational,
  defectsOf,
  dieOf,
  exampleFolder,
  listedNets,
  loadExample,
  netsOf,
  reportOn,
  reportOnInjected,
  resultOf,
} from '../support/subjects.ts';

const datapath = loadExample('datapath');
const NET = 'alu/adder/sum3_n1';
const failuresOf = (...texts) => predictFailures(datapath, defectsOf(datapath, texts), 0);

describe('the posterior', () => {
  test('the likelihoods of all logs that a defect could leave add up to one', () => {
    const [known, predicted] = [20_000, 12];
    let total = 0;
    for (let missed = 0; missed <= predicted; missed++) {
      for (let stray = 0; stray <= 200; stray++) {
        const posterior = new Posterior(FITTED, predicted - missed + stray, known);
        const each = posterior.logLikelihood({ unexplained: stray, mispredicted: missed, unsureCost: 0 });
        total += Math.exp(each + logChoose(predicted, missed) + logChoose(known - predicted, stray));
      }
    }
    expect(total).toBeCloseTo(1, 2);
  });

  test("a defect's rivals and its absence share its probability by their weights", () => {
    const posterior = new Posterior({ ...FITTED, mimicry: 0 }, 10, 1000);
    const rivals = [6, 3].map((odds) => ({ score: Math.log(odds) - logPriorOfAnother(0) }));
    const [{ own, most }] = posterior.weigh([rivals], []);
    expect(own.map(({ probability }) => probability)).toEqual([expect.closeTo(0.6), expect.closeTo(0.3)]);
    expect(most).toBeCloseTo(0.9);
  });
});

describe('a noisy tester', () => {
  const clean = failuresOf(`stuck-at-0:${NET}`);
  const noisy = (noise) => withTesterNoise(datapath.tests[0], clean, noise, new Random(1));

  test('adds each stray bit once, on a bit that passed', () => {
    const keys = noisy({ missed: 0, stray: 1e6 }).map(({ cycle, signal }) => `${cycle} ${signal}`);
    const compared = datapath.tests[0].evidence.reduce((sum, block) => sum + block.compared, 0);
    expect([keys.length, new Set(keys).size]).toEqual([compared, compared]);
  });

  test('leaves one defect, with the stray bits counted as such', () => {
    const report = reportOn(datapath, noisy({ missed: 0.1, stray: 5 }));
    expect(report).toMatchObject({ verdict: 'partly-explained', strayBits: 5, defects: [expect.anything()] });
    expect(netsOf(report.defects[0].candidates[0])).toContain(NET);
  });

  test('is an option of inject', () => {
    const bitsOf = (...options) =>
      faultline(['inject', exampleFolder('datapath'), `stuck-at-0:${NET}`, ...options]).stdout.match(
        /^\d+ \S+/gm,
      );
    expect(bitsOf('--stray', '3')).toHaveLength(clean.length + 3);
    expect(bitsOf('--missed', '1', '--stray', '2')).toHaveLength(2);
  });
});

test('two defects on the nets of one short are that short', () => {
  const report = reportOnInjected(datapath, ['random:resistive-bridge']);
  expect(report.defects).toHaveLength(1);
  expect(report.defects[0].candidates[0].kind).toBe('bridge');
});

test('tied sites that are stuck at different values get no single value in their headline', () => {
  const subject = combinational('a b', 'z', ['n = AND(a, b)', 'z = NOT(n)'], allVectors(2));
  const [first] = candidatesOf(reportOnInjected(subject, ['stuck-at-0:n']));
  expect(new Set(first.sites.map(({ behaviour }) => behaviour))).toEqual(
    new Set(['stuck at 0', 'stuck at 1']),
  );
  expect(first.reason).not.toMatch(/stuck at [01]/i);
});

test('a short that fails just like a stuck pin is listed, if only as a long shot', () => {
  const gates = ['p = XOR(a, b)', 'q = XOR(b, c)', 'z = NAND(p, q)'];
  const subject = combinational('a b c', 'z', gates, allVectors(3));
  const [{ candidates, longShots = [] }] = reportOnInjected(subject, ['dominant:p,q']).defects;
  expect(candidates[0].kind).toBe('stuck-at');
  expect([...candidates, ...longShots].map(netsOf)).toContainEqual(['p', 'q']);
  expect(longShots.map(({ match }) => match)).toContain('exact');
});

test('a stuck net stays with its equivalents where shorts to it are likelier', () => {
  const subject = combinational(
    'a b c',
    'y z',
    ['n = AND(a, b)', 'y = OR(n, c)', 'z = NOT(a)'],
    ['000', '001'],
  );
  expect(netsOf(candidatesOf(reportOnInjected(subject, ['stuck-at-0:z']))[0])).toEqual(['a', 'z']);
});

describe('the work budget', () => {
  const die = dieOf(resultOf(failuresOf(...Array(12).fill('random:stuck-at'))));

  test('ends a search with what it has found, a warning, and the same result each time', () => {
    const [first, second] = [0, 1].map(() => diagnoseDie(datapath, die, { workBudget: 2 }).report);
    expect(first).toMatchObject({ outOfBudget: true, problems: [{ severity: 'warning' }] });
    expect(first.unexplainedBits).toBeGreaterThan(0);
    expect(second).toEqual(first);
    const whole = diagnoseDie(datapath, die).report;
    expect(whole.outOfBudget).toBeUndefined();
    expect(listedNets(whole).length).toBeGreaterThan(listedNets(first).length);
  });

  test('is an option of diagnose', () => {
    const example = exampleFolder('datapath');
    const log = faultline(['inject', example, ...Array(12).fill('random:stuck-at')]).stdout;
    const cwd = folderWith({ 'die.log': log });
    const { stdout } = faultline(['diagnose', example, 'die.log', '--json', '--work-budget', '1'], { cwd });
    expect(JSON.parse(stdout).outOfBudget).toBe(true);
  });
});
