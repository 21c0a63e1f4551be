import { beforeAll, expect, test } from 'vitest';
import { combinational, iscasScan } from '../../bench/designs.ts';
import { restitched } from '../../bench/scan/restitch.ts';
import { loadOrFail, writeProject } from '../../bench/support.ts';
import { failuresByChance } from '../../bench/unsteadyDie.ts';
import { Random } from '../../server/src/formats/random.ts';
import { describeShared } from '../support/shared.ts';
import { candidatesOf, defectsOf, netsOf, reportOn, reportOnInjected } from '../support/subjects.ts';

const pairsIn = (report) => candidatesOf(report).map((candidate) => netsOf(candidate).join(' '));

describeShared('bridges in public designs', () => {
  let s38584 = null;
  beforeAll(() => {
    s38584 = loadOrFail(writeProject(iscasScan('s38584')));
  });

  test('a pair is found though one of its nets seldom goes wrong', () => {
    expect(pairsIn(reportOnInjected(s38584, ['wired-or:g16242,g30510']))).toContain('g16242 g30510');
    const report = reportOnInjected(s38584, ['wired-or:g16666,g19267']);
    expect(report.defects).toHaveLength(1);
    expect(pairsIn(report)).toContain('g16666 g19267');
  });

  test('victims in series that share their possible partners are one candidate', () => {
    const [first] = candidatesOf(reportOnInjected(s38584, ['wired-or:g32840,g25578']));
    expect(first.probability).toBeGreaterThan(0.4);
    expect(first.sites.filter(({ behaviour }) => behaviour === 'victim').length).toBeGreaterThan(1);
    expect(netsOf(first)).toEqual(expect.arrayContaining(['g32840', 'g25578']));
  });

  test('a pair is found among the hundreds of suspects that one compacted channel leaves', () => {
    const compacted = restitched({ design: 's38584', chains: 100, channels: 1, patterns: 252 });
    expect(pairsIn(reportOnInjected(compacted, ['wired-or:g34265,g8388']))).toContain('g34265 g8388');
  });

  test('an oscillating loop, captured at random, is one bridge and not many defects', () => {
    const c7552 = combinational('c7552', 256);
    const failures = failuresByChance(c7552, defectsOf(c7552, ['dominant:7107,364']), new Random(1));
    const report = reportOn(c7552, failures);
    expect(report.defects).toHaveLength(1);
    expect(pairsIn(report)).toContain('364 7107');
  });

  test('a loop that oscillates harmlessly is listed beside one that does not oscillate', () => {
    const pairs = pairsIn(reportOnInjected(combinational('c7552', 1000), ['wired-and:6647,236']));
    expect(pairs).toEqual(expect.arrayContaining(['236 6647', '236 6648']));
  });
});
