import { describe, expect, test } from 'vitest';
import { iscasScan } from '../../bench/designs.ts';
import { loadOrFail, writeProject } from '../../bench/support.ts';
import { randomDefect } from '../../server/src/defects/random.ts';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { predictCurrents } from '../../server/src/defects/supplyCurrent.ts';
import { netName } from '../../server/src/design/lookup.ts';
import { Cancelled, diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { Random } from '../../server/src/formats/random.ts';
import { testerBit } from '../../server/src/simulation/blocks/simulatedTest.ts';
import { describeShared } from '../support/shared.ts';
import {
  allVectors,
  candidatesOf,
  combinational,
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
const AT_SPEED = 1;

const netsIn = (subject, defect) =>
  (defect.nets ?? [defect.net ?? defect.site.net]).map((net) => netName(subject.circuit, net));

/** Seeded defects that fail enough patterns to say what they are. */
function telling(subject, kind, count, test = 0) {
  const random = new Random(5);
  const defects = [];
  while (defects.length < count) {
    const defect = randomDefect(subject, test, kind, random);
    if (predictFailures(subject, [defect], test).length >= 25) defects.push(defect);
  }
  return defects;
}

describe.each([
  ['plain scan', datapath],
  ['compressed scan', compressed],
])('under %s', (_, subject) => {
  test.each(['stuck-at', 'intermittent', 'bridge', 'open', 'cell'])(
    'a %s defect is named at its place',
    (kind) => {
      for (const defect of telling(subject, kind, 4)) {
        const report = reportOn(subject, predictFailures(subject, [defect], 0));
        expect(report).toMatchObject({ verdict: 'explained', unexplainedBits: 0 });
        expect(listedNets(report)).toEqual(expect.arrayContaining(netsIn(subject, defect)));
        // A short also counts towards the other candidates on its nets.
        for (const { candidates } of report.defects) {
          const exclusive = candidates.filter((one, rank) => rank === 0 || one.kind !== 'bridge');
          expect(exclusive.reduce((sum, { probability }) => sum + probability, 0)).toBeLessThan(1.1);
        }
      }
    },
  );
});

test('a transition defect is named with its edge', () => {
  for (const defect of telling(datapath, 'transition', 3, AT_SPEED)) {
    const [best] = candidatesOf(reportOn(datapath, predictFailures(datapath, [defect], AT_SPEED), AT_SPEED));
    expect(best).toMatchObject({ kind: 'transition', match: 'exact' });
    expect(best.sites).toContainEqual(
      expect.objectContaining({ net: netsIn(datapath, defect)[0], behaviour: `slow to ${defect.edge}` }),
    );
  }
});

test('a stuck-at defect is found when it acts in both cycles of a launch-on-capture test', () => {
  for (const defect of telling(datapath, 'stuck-at', 3, AT_SPEED)) {
    const [best] = candidatesOf(reportOn(datapath, predictFailures(datapath, [defect], AT_SPEED), AT_SPEED));
    expect(best).toMatchObject({ kind: 'stuck-at', match: 'exact' });
    expect(netsOf(best)).toContain(netsIn(datapath, defect)[0]);
  }
});

test('twelve defects at once are nearly all found, and explain the whole log', () => {
  const defects = telling(datapath, 'stuck-at', 12);
  const report = reportOn(datapath, predictFailures(datapath, defects, 0));
  const found = defects.filter((defect) => listedNets(report).includes(netsIn(datapath, defect)[0]));
  expect(report.verdict).toBe('explained');
  expect(found.length).toBeGreaterThanOrEqual(11);
  expect(candidatesOf(report).every(({ explained }) => explained > 0)).toBe(true);
});

test.each([12, 400])('%i random failures get no explanation', (count) => {
  const random = new Random(count);
  const block = datapath.tests[0].model.blocks.reduce((a, b) => (b.lanes > a.lanes ? b : a));
  const scanLanes = [...block.pattern.keys()].filter((lane) => block.pattern[lane] > 3);
  const failures = Array.from({ length: count }, () =>
    testerBit(block, random.below(block.compares.count), random.pick(scanLanes)),
  );
  expect(reportOn(datapath, failures)).toMatchObject({ verdict: 'no-good-explanation', defects: [] });
});

test('bits past a truncation are not taken to have passed', () => {
  const [defect] = telling(datapath, 'stuck-at', 1);
  const failures = predictFailures(datapath, [defect], 0);
  const unrecorded = [{ firstCycle: failures[10].cycle, endCycle: datapath.tests[0].program.cycles }];
  const { report } = diagnoseDie(datapath, dieOf(resultOf(failures.slice(0, 10), 0, unrecorded)));
  expect(report).toMatchObject({ verdict: 'explained', truncated: true });
  expect(candidatesOf(report)[0]).toMatchObject({ kind: 'stuck-at', mispredicted: 0, match: 'exact' });
  expect(candidatesOf(report)[0].activity).toBeUndefined();
});

test("one die's logs of two tests are diagnosed together", () => {
  const [defect] = telling(datapath, 'stuck-at', 1, AT_SPEED);
  const results = [0, 1].map((test) => resultOf(predictFailures(datapath, [defect], test), test));
  const { report } = diagnoseDie(datapath, dieOf(...results));
  expect(report.defects).toHaveLength(1);
  expect(candidatesOf(report)[0].explained).toBe(results[0].failures.length + results[1].failures.length);
});

test('a cancelled diagnosis leaves the good circuit behind', () => {
  const failures = predictFailures(datapath, telling(datapath, 'bridge', 2), 0);
  let polls = 0;
  expect(() => diagnoseDie(datapath, dieOf(resultOf(failures)), { isCancelled: () => ++polls > 40 })).toThrow(
    Cancelled,
  );
  expect(datapath.tests[0].simulators.every(({ forces }) => forces.length === 0)).toBe(true);
});

describe('on a small circuit under every input', () => {
  const gates = [
    'p = NAND(a, b, c)',
    'q = NOR(d, e)',
    'r = XOR(f, g)',
    's = XOR(q, h)',
    'y = XOR(p, d)',
    'z = XOR(r, a)',
  ];
  const subject = combinational('a b c d e f g h', 'y z s', gates, allVectors(8));
  const best = (texts, on = subject) => candidatesOf(reportOnInjected(on, texts))[0];

  test('a cell defect comes with the inputs that fail', () => {
    expect(best(['cell:p,000,101'])).toMatchObject({
      kind: 'cell',
      failingInputs: ['A1=0 A2=0 A3=0', 'A1=1 A2=0 A3=1'],
      sites: [{ instance: 'p', net: 'p' }],
    });
  });

  test('an intermittent defect comes with how often it acts', () => {
    expect(best(['stuck-at-0:p,0.3']).activity).toBeCloseTo(0.3, 1);
  });

  test.each(['wired-and:p,r', 'wired-or:q,r', 'dominant:q,r', 'pattern-dependent:q,r', 'wired-or:e,s'])(
    '%s is named with both nets',
    (text) => {
      const bridges = candidatesOf(reportOnInjected(subject, [text])).filter(({ kind }) => kind === 'bridge');
      expect(bridges.map(netsOf)).toContainEqual(text.split(':')[1].split(',').sort());
    },
  );

  test('with drive strengths, the stronger driver wins a bridge', () => {
    const driveStrengths = {
      nand3: { up: 0.36, down: 0.46, rows: { '000': 1.08, '001': 0.72, '010': 0.72, 100: 0.72 } },
      xor2: { up: 0.4, down: 0.6 },
    };
    expect(best(['voting:p,r'], { ...subject, driveStrengths })).toMatchObject({
      kind: 'bridge',
      match: 'exact',
      reason: expect.stringContaining('stronger driver'),
    });
  });

  test('a site that is simply inverted follows no model, and is still reported', () => {
    const wrong = [[...Array(256).keys()].filter((pattern) => pattern % 11 === 0)];
    const [{ site }] = defectsOf(subject, ['stuck-at-0:z']);
    const [first] = candidatesOf(
      reportOn(subject, predictFailures(subject, [{ kind: 'unknown', site, wrong }], 0)),
    );
    expect(first).toMatchObject({ kind: 'unknown', match: 'stand-in', explained: 24 });
    expect(netsOf(first)).toContain('z');
  });

  test('supply currents alone locate two bridges', () => {
    const failing = predictCurrents(subject, defectsOf(subject, ['wired-and:p,q', 'wired-or:g,h']), 0);
    const passing = [...Array(256).keys()].filter((pattern) => !failing.includes(pattern));
    const { report } = diagnoseDie(subject, {
      ...dieOf(),
      currents: [{ test: 0, log: 'die', failing, passing }],
    });
    expect(report.defects.map(({ candidates }) => netsOf(candidates[0]))).toEqual([
      ['p', 'q'],
      ['g', 'h'],
    ]);
  });
});

test('supply currents name the partner that a thin logic log leaves open', () => {
  const [bridge] = telling(datapath, 'bridge', 1);
  const failures = predictFailures(datapath, [bridge], 0);
  const thin = resultOf(failures.slice(0, 1), 0, [
    { firstCycle: failures[0].cycle, endCycle: datapath.tests[0].program.cycles },
  ]);
  const failing = predictCurrents(datapath, [bridge], 0);
  const passing = [...datapath.tests[0].program.patterns.keys()].filter(
    (pattern) => !failing.includes(pattern),
  );
  const pairs = (currents) =>
    candidatesOf(diagnoseDie(datapath, { ...dieOf(thin), currents }).report)
      .filter(({ kind }) => kind === 'bridge')
      .map(netsOf);
  expect(pairs([])).not.toContainEqual(netsIn(datapath, bridge).sort());
  expect(pairs([{ test: 0, log: 'die', failing, passing }])).toContainEqual(netsIn(datapath, bridge).sort());
});

test('a site leads to the line of its gate', () => {
  const [defect] = telling(datapath, 'cell', 1);
  const sites = candidatesOf(reportOn(datapath, predictFailures(datapath, [defect], 0))).flatMap(
    (candidate) => candidate.sites,
  );
  expect(sites.find(({ net }) => net === netsIn(datapath, defect)[0])).toMatchObject({
    line: datapath.circuit.instances.line[defect.instance],
  });
});

describeShared('several defects in a public design', () => {
  test('a stuck stem is one defect, and not one on each of its branches', () => {
    const report = reportOnInjected(loadOrFail(writeProject(iscasScan('s38584'))), [
      'stuck-at-1:U_g16185/A1',
      'stuck-at-1:U_g14614/A1',
      'stuck-at-1:g18735',
      'stuck-at-0:g29299',
    ]);
    expect(report.defects).toHaveLength(4);
    expect(listedNets(report)).toContain('g29299');
  });
});
