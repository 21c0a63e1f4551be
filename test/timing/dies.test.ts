/** Timing diagnosis on the example. Its committed logs come from Icarus, which shares no code with the simulator. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { drawVariedDie, variedFailures } from '../../bench/variedDies.ts';
import { TIMING_DIES } from '../../examples/make/timingDies.ts';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { findInstance, findPin, instanceName, netName } from '../../server/src/design/lookup.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { findSlowPaths } from '../../server/src/diagnosis/slowPaths/slowPaths.ts';
import { Random } from '../../server/src/formats/random.ts';
import { readDies } from '../../server/src/workspace/dies/readDies.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { faultline, folderWith } from '../support/cli.ts';
import { dieOf, examplePath } from './support.ts';

const loaded = loadProject(examplePath('faultline.json')).value;
const { circuit, timing } = loaded;
const [delayed, slowCells, skewed] = TIMING_DIES;
const dieIn = ({ log }) => readDies(loaded, [examplePath(log)])[0];
const loggedBits = (die) => dieIn(die).results[0].failures.map(({ cycle, signal }) => ({ cycle, signal }));
const firstCandidates = (die) =>
  diagnoseDie(loaded, die).report.defects.map(({ candidates }) => candidates[0]);
const hold = (name, role, skewNs) => ({ kind: 'hold', instance: findInstance(circuit, name), role, skewNs });

describe('a small delay', () => {
  const { pin, edge, sizeNs } = delayed.defect;
  const net = circuit.pins.net[findPin(circuit, pin)];
  const defect = { kind: 'small-delay', site: { net }, edge, sizeNs };

  test('fails the bits that it fails in Icarus', () => {
    expect(predictFailures(loaded, [defect], 1)).toEqual(loggedBits(delayed));
  });

  test('is found, with its size and a path through it', () => {
    const [found, ...others] = firstCandidates(dieIn(delayed));
    expect(others).toEqual([]);
    expect(found).toMatchObject({
      kind: 'small-delay',
      match: 'exact',
      confidenceClass: 'II',
      sizeNs: expect.closeTo(sizeNs, 1),
    });
    expect(found.sites.map((site) => site.net)).toContain(netName(circuit, net));
    for (const path of found.paths) expect(path).toContain(found.sites[0].net);
    const [peak] = found.sizeCurve.find(([, likelihood]) => likelihood === 1);
    expect(peak).toBeCloseTo(sizeNs, 1);
  });

  test('is found on a die whose every delay varies, with a wider σ', () => {
    const varied = drawVariedDie(timing, new Random(3), { spread: 0.2 });
    const [found] = firstCandidates(dieOf(undefined, variedFailures(varied, [defect], 1)));
    expect(found.sites.map((site) => site.net)).toContain(netName(circuit, net));
    expect(Math.abs(found.sizeNs - sizeNs)).toBeLessThan(0.15);
    expect(found.sigmaNs).toBeGreaterThan(firstCandidates(dieIn(delayed))[0].sigmaNs);
  });
});

test('a small delay is found on a die that filters no pulses', () => {
  const { pin, edge, sizeNs } = delayed.defect;
  const net = circuit.pins.net[findPin(circuit, pin)];
  const die = drawVariedDie(timing, new Random(3), { spread: 0.2, pulseRejection: 0 });
  const [found] = firstCandidates(
    dieOf(undefined, variedFailures(die, [{ kind: 'small-delay', site: { net }, edge, sizeNs }], 1)),
  );
  expect(found.sites.map((site) => site.net)).toContain(netName(circuit, net));
});

describe('hold violations', () => {
  const { instance, skewNs } = skewed.defect;

  test('a late sink fails the bits that it fails in Icarus, and is found', () => {
    expect(predictFailures(loaded, [hold(instance, 'late-sink', skewNs)], 0)).toEqual(loggedBits(skewed));
    const [found] = firstCandidates(dieIn(skewed));
    expect(found).toMatchObject({
      kind: 'hold',
      sites: expect.arrayContaining([expect.objectContaining({ instance })]),
    });
    expect(Math.abs(found.sizeNs - skewNs)).toBeLessThan(0.1);
  });

  test('three at once', () => {
    const defects = [
      hold(instance, 'late-sink', 0.35),
      hold('mac/total9_reg', 'late-sink', 0.5),
      hold('crc/remainder6_reg', 'early-source', 0.6),
    ];
    const found = firstCandidates(dieOf(predictFailures(loaded, defects, 0)));
    expect(found.map(({ kind }) => kind)).toEqual(['hold', 'hold', 'hold']);
    const named = found.flatMap(({ sites }) => sites.map((site) => site.instance));
    expect(named).toEqual(
      expect.arrayContaining(defects.map((defect) => instanceName(circuit, defect.instance))),
    );
  });

  test('many late flip-flops are put down to the clock buffer that they share', () => {
    const buffer = instanceName(
      circuit,
      timing.design.clockTree.parent.get(findInstance(circuit, 'mac/total9_reg')),
    );
    const failures = predictFailures(loaded, [hold(buffer, 'late-sink', 0.5)], 0);
    expect(new Set(failures.map(({ cycle }) => cycle)).size).toBeGreaterThan(50);
    const found = firstCandidates(dieOf(failures));
    expect(found).toMatchObject([{ kind: 'hold', sharedDriver: { instance: buffer } }]);
  });
});

describe('slow paths', () => {
  test.each([
    ['with', loaded],
    ['without', { circuit, tests: loaded.tests }],
  ])('a slow cell type is kept as a cause %s the SDF', (_, subject) => {
    const { failures, commonCellTypes } = findSlowPaths(subject, dieIn(slowCells), 10);
    expect(commonCellTypes).toContain(slowCells.defect.cellType);
    expect(failures.map(({ suspects }) => suspects.length)).toEqual(failures.map(() => 1));
  });

  test('passing patterns clear paths, but never the slow net', () => {
    const { failures, commonNets } = findSlowPaths(
      loaded,
      dieIn({ log: 'logs/at-speed/transition.log' }),
      50,
    );
    expect(commonNets).toEqual(['filter/tap0/adder/sum3_n1']);
    expect(
      failures.some(({ suspects: [{ terms, termsTraced }] }) => BigInt(terms) < BigInt(termsTraced)),
    ).toBe(true);
  });

  test('the command names the slow net among those that explain every failure', () => {
    const { status, stdout } = faultline(['paths', examplePath(''), examplePath(delayed.log), '--json']);
    expect(status).toBe(0);
    expect(JSON.parse(stdout).commonNets).toContain(
      netName(circuit, circuit.pins.net[findPin(circuit, delayed.defect.pin)]),
    );
  });
});

test('a cut-off SDF file stops the project with its line', () => {
  const settings = JSON.parse(readFileSync(examplePath('faultline.json'), 'utf8'));
  const project = {
    netlist: examplePath(settings.netlist),
    libraries: examplePath(settings.libraries),
    sdf: 'cut.sdf',
  };
  const folder = folderWith({ 'faultline.json': project, 'cut.sdf': '(DELAYFILE\n(CELL (CELLTYPE "INV")' });
  expect(loadProject(folder).problems).toMatchObject([
    { severity: 'error', line: 2, message: expect.stringContaining('cut off') },
  ]);
});
