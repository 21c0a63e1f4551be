/** The worked examples of the published bridge methods. See docs/methods.md. */
import { describe, expect, test } from 'vitest';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { netName } from '../../server/src/design/lookup.ts';
import { Currents } from '../../server/src/diagnosis/evidence/currents.ts';
import { coveringPairs, ShortFinder } from '../../server/src/diagnosis/evidence/shorts.ts';
import { vote } from '../../server/src/simulation/blocks/voting.ts';
import {
  allVectors,
  candidatesOf,
  combinational,
  defectsOf,
  failuresAt,
  netsOf,
  reportOn,
  reportOnInjected,
} from '../support/subjects.ts';

describe('IDDQ signatures', () => {
  test('one pair is located, and three feedback pairs cannot be cleared', () => {
    const subject = combinational(
      '1 2 3',
      '6 8',
      ['4 = NOT(1)', '5 = NOR(2, 3)', '6 = NAND(4, 5)', '7 = AND(4, 6)', '8 = OR(5, 7)'],
      allVectors(3),
    );
    const finder = new ShortFinder(
      new Currents(subject, [{ test: 0, log: 'die', failing: [1, 2, 3, 4], passing: [0, 5, 6, 7] }]),
    );
    const names = (pairs) =>
      pairs
        .map(({ sides }) =>
          sides
            .flat()
            .map((net) => netName(subject.circuit, net))
            .sort()
            .join('-'),
        )
        .sort();
    expect(names(finder.single(0))).toEqual(['4-5']);
    expect(names(finder.sensitised())).toEqual(['1-4', '1-7', '5-7']);
  });

  test('twelve of the 66 tuples cover the failing patterns', () => {
    const active = {
      2: '24',
      3: '4',
      4: '467',
      6: '67',
      10: '7',
      11: '26',
      13: '46',
      14: '467',
      15: '4',
      16: '67',
      18: '67',
      20: '24',
    };
    const bits = (patterns) =>
      Int32Array.of([...patterns].reduce((word, pattern) => word | (1 << Number(pattern)), 0));
    const faults = Object.keys(active).map(Number);
    const covers = coveringPairs(Object.values(active).map(bits), bits('2467')).map((pair) =>
      pair
        .map((index) => faults[index])
        .sort((a, b) => a - b)
        .join('+'),
    );
    expect(covers.sort()).toEqual(
      '2+6 2+14 2+16 11+14 2+4 2+18 4+11 4+20 6+20 14+20 16+20 18+20'.split(' ').sort(),
    );
  });
});

describe('the voting model', () => {
  test('two parallel pFETs beat three nFETs in series, and equal drivers are undecided', () => {
    expect([vote(0.72, 0.46), vote(0.36, 0.63), vote(0.63, 0.63), vote(Infinity, Infinity)]).toEqual([
      1,
      0,
      undefined,
      undefined,
    ]);
  });

  test('a bridge between two like circuits, whose failures share no cone, is found', () => {
    const half = (tag) => [
      `i${tag} = NAND(c${tag}, d${tag})`,
      `k${tag} = NAND(i${tag}, a${tag})`,
      `l${tag} = XOR(i${tag}, b${tag})`,
    ];
    const subject = combinational(
      'a b c d ax bx cx dx',
      'k l kx lx',
      [...half(''), ...half('x')],
      allVectors(8),
    );
    const driveStrengths = { nand2: { up: 0.36, down: 0.63, rows: { '00': 0.72 } } };
    const [best] = candidatesOf(reportOnInjected({ ...subject, driveStrengths }, ['voting:i,ix']));
    expect(best).toMatchObject({ kind: 'bridge', match: 'exact' });
    expect(netsOf(best)).toEqual(['i', 'ix']);
  });
});

describe('progressive bridge identification in c17', () => {
  const gates = [
    'f = NAND(a, c)',
    'g = NAND(c, d)',
    'h = NAND(b, g)',
    'i = NAND(g, e)',
    'j = NAND(f, h)',
    'k = NAND(h, i)',
  ];
  const subject = combinational('a b c d e', 'j k', gates, ['11110', '00100', '10011']);
  const failures = failuresAt(subject, ['k', 'j', 'j']);

  test('the wired-OR of g and j gives the published log', () => {
    expect(predictFailures(subject, defectsOf(subject, ['wired-or:g,j']), 0)).toEqual(failures);
  });

  // The published method assumes one bridge. Here two stuck-at defects, which also fit three bits, come before it.
  test('from that log, it is the only candidate that explains every failure alone', () => {
    const whole = candidatesOf(reportOn(subject, failures)).filter(({ explained }) => explained === 3);
    expect(whole.map(netsOf)).toEqual([['g', 'j']]);
    expect(whole[0]).toMatchObject({ kind: 'bridge', match: 'exact', mispredicted: 0 });
    expect(whole[0].sites[0].behaviour).toBe('wired-or bridge');
  });

  test('under every input, it is the first candidate', () => {
    const whole = combinational('a b c d e', 'j k', gates, allVectors(5));
    const [best] = candidatesOf(reportOnInjected(whole, ['wired-or:g,j']));
    expect(best.kind).toBe('bridge');
    expect(netsOf(best)).toEqual(['g', 'j']);
  });
});
