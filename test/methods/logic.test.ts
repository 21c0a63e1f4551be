/** The worked examples of the published logic methods, solved by the one pipeline. See docs/methods.md. */
import { describe, expect, test } from 'vitest';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { stuckAtModel } from '../../server/src/defects/stuckAt/propose.ts';
import { defectText } from '../../server/src/defects/text.ts';
import { netName } from '../../server/src/design/lookup.ts';
import { Explainer } from '../../server/src/diagnosis/search/explainer.ts';
import { Proposer } from '../../server/src/diagnosis/search/proposer.ts';
import {
  allVectors,
  candidatesOf,
  combinational,
  defectsOf,
  failuresAt,
  listedNets,
  netsOf,
  reportOn,
  reportOnInjected,
  withSymptoms,
} from '../support/subjects.ts';

const failuresOf = (subject, texts) => predictFailures(subject, defectsOf(subject, texts), 0);

describe('n-perfect diagnosis', () => {
  const twoWires = (vectors) => combinational('A B', 'PO1 PO2', ['PO1 = BUFF(A)', 'PO2 = BUFF(B)'], vectors);
  const places = (report) => report.defects.map(({ candidates }) => netsOf(candidates[0]).join()).sort();

  test('one pattern shows one fault, and another shows both', () => {
    const subject = twoWires(['00', '11', '01']);
    expect(places(reportOn(subject, failuresAt(subject, ['', 'PO1 PO2', 'PO2'])))).toEqual([
      'A,PO1',
      'B,PO2',
    ]);
  });

  test('no pattern shows one fault alone', () => {
    const subject = twoWires(['00', '11']);
    expect(places(reportOn(subject, failuresAt(subject, ['', 'PO1 PO2'])))).toEqual(['A,PO1', 'B,PO2']);
  });
});

describe('X-injection for opens', () => {
  const gates = ['s = NAND(a, b)', 't = NOR(c, d)', 'x = XOR(s, e)', 'y = AND(s, f)', 'z = XOR(t, g)'];
  const subject = combinational('a b c d e f g', 'x y z', gates, allVectors(7));
  const opens = ['open:s', 'open:t'];

  test('X on the open lines covers every failure', () => {
    const failures = failuresOf(subject, opens);
    const left = withSymptoms(subject, failures, (symptoms) => {
      const [simulator] = symptoms.simulators;
      const nodes = defectsOf(subject, opens).map(
        ({ net }) => simulator.block.captureNode[subject.circuit.nets.node[net]],
      );
      simulator.setForces(
        nodes.map((node) => ({ node, slots: 0, action: 'unknown', lanes: simulator.allLanes })),
      );
      return symptoms.blocks[0].recount();
    });
    expect(failures.length).toBeGreaterThan(100);
    expect(left).toMatchObject({ unexplained: 0, mispredicted: 0, unsureFailed: failures.length });
  });

  test('a single line and a stem of two branches are three lines, each with values of its own', () => {
    const report = reportOnInjected(subject, opens);
    const onStem = candidatesOf(report).find((candidate) => netsOf(candidate).includes('s'));
    expect(report.verdict).toBe('explained');
    expect(onStem.kind).toBe('open');
    expect(onStem.sites.map(({ pin }) => pin).sort()).toEqual(['x/A1', 'y/A1']);
    expect(listedNets(report)).toContain('t');
  });

  test('lines in series are one class, unless a side input can block the path', () => {
    const tied = (gate) =>
      netsOf(
        candidatesOf(
          reportOnInjected(combinational('a b c d e f', 'z', ['u = XOR(a, b)', gate], allVectors(6)), [
            'open:u',
          ]),
        )[0],
      );
    expect(tied('z = NOT(u)')).toEqual(expect.arrayContaining(['u', 'z']));
    expect(tied('z = AND(u, c)')).not.toContain('z');
  });
});

describe('site identification and elimination', () => {
  const gates = [
    'i = AND(a, b)',
    'h = NOR(c, d)',
    'j = OR(e, f)',
    'k = OR(g, b)',
    'l = AND(b, d)',
    'm = OR(i, h)',
    'n = AND(h, j)',
    'p = NOT(j)',
    'q = AND(j, k)',
    'r = OR(k, l)',
  ];
  const subject = combinational('a b c d e f g', 'm n p q r l', gates, ['0010001', '0001010']);
  const failures = failuresAt(subject, ['m n p q', 'm n q r']);

  test('the defects give the published failures', () => {
    expect(failuresOf(subject, ['stuck-at-1:h', 'wired-or:j,k'])).toEqual(failures);
  });

  test('the passing output eliminates the stem of l', () => {
    const stems = withSymptoms(subject, failures, (symptoms) =>
      symptoms.suspects
        .filter(({ site }) => site.pin === undefined)
        .map(({ site }) => netName(subject.circuit, site.net)),
    );
    expect(stems).toEqual(expect.arrayContaining(['h', 'j', 'k']));
    expect(stems).not.toContain('l');
  });

  test('h, j and k are all named', () => {
    const report = reportOn(subject, failures);
    expect(report.verdict).toBe('explained');
    expect(listedNets(report)).toEqual(expect.arrayContaining(['h', 'j', 'k']));
  });
});

describe('prime and surrogate faults in c17', () => {
  const gates = [
    'N10 = NAND(N1, N3)',
    'N11 = NAND(N3, N6)',
    'N16 = NAND(N2, N11)',
    'N19 = NAND(N11, N7)',
    'N22 = NAND(N10, N16)',
    'N23 = NAND(N16, N19)',
  ];
  const subject = combinational('N1 N2 N3 N6 N7', 'N22 N23', gates, [
    '01111',
    '10101',
    '10011',
    '10000',
    '01000',
  ]);
  const signatureOf = (texts) => {
    const failing = failuresOf(subject, texts).map(({ cycle, signal }) => 2 * cycle + signal - 5);
    return Array.from({ length: 10 }, (_, bit) => Number(failing.includes(bit))).join('');
  };
  const dictionary = `1:N1 1000000000 1:N2 0000101100 0:N3 1110000000 1:N3 0000111000 1:N6 0001000000 1:N7 0000000100
    1:N10 0010000000 0:N11 0001010011 1:N11 1100000000 1:N16/A2 1100000000 1:N19/A1 0100000000 0:N16 1100101100
    1:N16 0000000011 1:N19 0001010000 0:N22 0010000010 1:N22 1000101000 0:N23 0001010001 1:N23 0100000100
    1:N10/A2 0000101000 1:N11/A1 0000010000 1:N22/A2 0000000010 1:N23/A1 0000000001`;

  test.each(dictionary.match(/\S+ \S+/g).map((row) => row.split(' ')))(
    'stuck-at-%s fails %s',
    (fault, signature) => {
      expect(signatureOf([`stuck-at-${fault}`])).toBe(signature);
    },
  );

  test('one fault is the prime suspect', () => {
    expect(candidatesOf(reportOnInjected(subject, ['stuck-at-1:N10']))[0].sites).toContainEqual(
      expect.objectContaining({ net: 'N10', behaviour: 'stuck at 1' }),
    );
  });

  test('two faults that mimic a third are reported as that one', () => {
    const faults = ['stuck-at-1:N10', 'stuck-at-1:N22/A2'];
    expect(signatureOf(faults)).toBe('0010000010');
    expect(netsOf(candidatesOf(reportOnInjected(subject, faults))[0])).toContain('N22');
  });

  test('masking does not acquit a true fault, as it does in the published method', () => {
    const faults = ['stuck-at-1:N16/A2', 'stuck-at-0:N23'];
    expect(signatureOf(faults)).toBe('1001010001');
    expect(listedNets(reportOnInjected(subject, faults))).toEqual(expect.arrayContaining(['N23', 'N11']));
  });
});

describe('ratio filtering and net diagnosis', () => {
  test('a fault that often matches by chance does not outrank the two that seldom show', () => {
    const vectors = Array.from({ length: 20 }, (_, pattern) =>
      pattern < 2 ? '100' : pattern < 17 ? '010' : '001',
    );
    const subject = combinational('f1 f2 f3', 'f4', ['f4 = OR(f1, f2, f3)'], vectors);
    const report = reportOnInjected(subject, ['stuck-at-0:f1', 'stuck-at-0:f2']);
    const stuck = candidatesOf(report)
      .filter(({ kind, activity }) => kind === 'stuck-at' && activity === undefined)
      .flatMap(netsOf);
    expect(report).toMatchObject({ failingBits: 17, verdict: 'explained' });
    expect(stuck).not.toContain('f4');
    expect(listedNets(report)).toEqual(expect.arrayContaining(['f1', 'f2']));
  });

  test('matches and mispredictions are counted as in the three ratios', () => {
    const gates = ['PO1 = AND(u, a)', 'PO2 = BUFF(v)', 'w = AND(u, b)', 'x = AND(v, c)', 'PO3 = OR(w, x)'];
    const subject = combinational('u v a b c', 'PO1 PO2 PO3', gates, ['00101', '00111', '00000']);
    const failures = failuresAt(subject, ['PO1 PO2', 'PO1 PO2 PO3', '']);
    const fits = withSymptoms(subject, failures, (symptoms) =>
      defectsOf(subject, ['stuck-at-1:u', 'stuck-at-1:v']).map((defect) => symptoms.countsWith(defect)),
    );
    expect(fits).toMatchObject([
      { unexplained: 2, mispredicted: 0 },
      { unexplained: 2, mispredicted: 2 },
    ]);
  });
});

describe('several physical defects', () => {
  test('branches that each explain some patterns compose one open, and an innocent branch is left out', () => {
    const gates = ['Z = NAND(a, b)', 'A = XOR(Z, c)', 'B = XOR(Z, d)', 'C = XOR(Z, e)', 'D = XOR(Z, f)'];
    const subject = combinational('a b c d e f', 'A B C D', gates, allVectors(6));
    const report = reportOnInjected(subject, ['open:A/A1,C/A1,D/A1']);
    expect(report.defects).toHaveLength(1);
    expect(
      candidatesOf(report)[0]
        .sites.map(({ pin }) => pin)
        .sort(),
    ).toEqual(['A/A1', 'C/A1', 'D/A1']);
  });

  test('the cover takes the two cleanest candidates, not the one that explains most and breaks three', () => {
    const selected = (patterns) =>
      Array.from({ length: 10 }, (_, pattern) => Number(patterns.includes(pattern + 1)));
    const columns = [
      [1, 3, 4, 6, 7, 8, 9],
      [1, 3, 4],
      [2, 5, 6, 10],
      [2, 6],
    ].map(selected);
    const vectors = Array.from({ length: 10 }, (_, pattern) =>
      columns.map((column) => column[pattern]).join(''),
    );
    // Further passing patterns leave the four candidates as published, and refute this circuit's other faults.
    const idle = Array.from({ length: 40 }, (_, pattern) => `0000${pattern % 2}`);
    const subject = combinational(
      'S1 S2 S3 S4 e',
      'z',
      ['z = XOR(S1, S2, S3, S4, e)'],
      [...vectors.map((bits) => `${bits}0`), ...idle],
    );
    // An open at this one gate could give any log, so only the published kind competes.
    const explanation = withSymptoms(subject, failuresAt(subject, Array(6).fill('z')), ({ evidence }) =>
      new Explainer(new Proposer(evidence, [stuckAtModel])).cover([], 'next'),
    );
    expect(explanation.map(({ defect }) => defectText(subject, defect))).toEqual([
      'stuck-at-0:S2',
      'stuck-at-0:S3',
    ]);
  });

  test('two faults that fail an output only together are both found', () => {
    const subject = combinational('a f i', 'k l', ['k = AND(a, f)', 'l = AND(f, i)'], allVectors(3));
    const faults = ['stuck-at-1:f', 'stuck-at-1:i'];
    expect(failuresOf(subject, faults).filter(({ cycle }) => cycle === 0b100)).toEqual(
      failuresAt(subject, ['', '', '', '', 'k l']),
    );
    const report = reportOnInjected(subject, faults);
    expect(report.verdict).toBe('explained');
    const firsts = report.defects.map(({ candidates: [{ sites }] }) => sites);
    for (const net of ['f', 'i'])
      expect(firsts).toContainEqual(
        expect.arrayContaining([expect.objectContaining({ net, behaviour: 'stuck at 1' })]),
      );
    expect(firsts).toHaveLength(2);
  });
});
