/** The worked examples of the five published methods; docs/methods.md names them. */
import { describe, expect, test } from 'vitest';
import { chanceWrong, eitherWrong, normalBelow } from '../../server/src/defects/common/timing/captureOdds.ts';
import { evenGrid, SizeFit } from '../../server/src/defects/common/timing/sizeFit.ts';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { findInstance, findNet } from '../../server/src/design/lookup.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { pathSet, pathsOf, termAt } from '../../server/src/diagnosis/slowPaths/pathSets.ts';
import { findSlowPaths } from '../../server/src/diagnosis/slowPaths/slowPaths.ts';
import { toTicks } from '../../server/src/formats/sdf/entries.ts';
import { lateEdgeArrivals } from '../../server/src/simulation/timing/lateEdge.ts';
import { patternWaveforms } from '../../server/src/simulation/timing/view.ts';
import { randomStil, simulate } from '../design/support.ts';
import {
  bitsOf,
  circuitOf,
  dieOf,
  sdfCell,
  sdfFile,
  slow,
  testOf,
  vectorSubject,
  withDelays,
} from './support.ts';

const near = (value, digits = 1) => expect.closeTo(value, digits);

/** Each pattern is a list of bits: whether it failed, then the slack of each endpoint behind it, in ns. */
function fitOf(largestNs, patterns) {
  const fit = new SizeFit(evenGrid(toTicks(largestNs), toTicks(largestNs / 500)));
  for (const pattern of patterns) {
    const bits = pattern.map(([hasFailed, ...slacks]) => {
      const exposures = slacks.map((slack, endpoint) => ({ endpoint, slacks: [toTicks(slack)] }));
      return { hasFailed, exposures, spent: 0, leastSlack: toTicks(Math.min(...slacks)), weight: 1 };
    });
    fit.add(
      { bits, wrongBits: bits.filter((bit) => bit.hasFailed).length, cause: 'transition' },
      Number.NEGATIVE_INFINITY,
    );
  }
  return fit;
}

describe('timing windows', () => {
  const netlist = `module top (input A, B, C, D, output Z); wire E, F;
    AND e (.A(A), .B(B), .Y(E)); AND f (.A(C), .B(D), .Y(F)); OR z (.A(E), .B(F), .Y(Z)); endmodule`;
  const sdf = sdfFile(
    sdfCell('AND', 'e', '(IOPATH A Y (5) (5.2)) (IOPATH B Y (5.5) (5.7))'),
    sdfCell('AND', 'f', '(IOPATH A Y (6) (6.2)) (IOPATH B Y (6.5) (6.7))'),
    sdfCell('OR', 'z', '(IOPATH A Y (7) (7.2)) (IOPATH B Y (7.5) (7.7))'),
  );
  const subject = vectorSubject(netlist, ['0101', '1111', '0100'], sdf, { periodsNs: [15] });
  const { circuit, timing } = subject;
  const view = (pattern, sizeNs) =>
    patternWaveforms(timing, [slow(subject, 'E', 'fall', sizeNs)], 0, pattern, [findNet(circuit, 'Z')]);

  test('Z rises at 12 through A, and falls at 13.9 through C', () => {
    expect(view(1, 0).traces[0].good).toEqual({ initial: '0', edgesNs: [12] });
    expect(view(2, 0).traces[0].good).toEqual({ initial: '1', edgesNs: [13.9] });
    expect(view(1, 0).path).toEqual(['A', 'E', 'Z'].map((net) => findNet(circuit, net)));
    expect(view(2, 0).path).toEqual(['C', 'F', 'Z'].map((net) => findNet(circuit, net)));
  });

  test('a slow fall of E moves Z from 1.5, and fails it from 2.6', () => {
    expect([1.5, 1.6].map((size) => view(2, size).traces[0].faulty.edgesNs)).toEqual([[13.9], [14]]);
    const failures = (size) => predictFailures(subject, [slow(subject, 'E', 'fall', size)], 0);
    expect([failures(2.59), failures(2.61)]).toEqual([[], bitsOf(subject, '2:Z')]);
    const { block, lane } = subject.tests[0].laneOf(2);
    const gate = timing.design.graph.gateOfNet[findNet(circuit, 'E')];
    const { exposures, spent } = lateEdgeArrivals(
      timing.blockOf(subject.tests[0].simulators[block]),
      lane,
      gate,
    );
    expect(exposures.map(({ slacks }) => slacks[0] - spent)).toEqual([toTicks(2.6)]);
  });

  test('the windows [2, 6] and [4, 8] peak from 4 to 6, around 5', () => {
    const fit = fitOf(10, [
      [
        [true, 2],
        [false, 6],
      ],
      [
        [true, 4],
        [false, 8],
      ],
    ]);
    expect(fit.findings()).toMatchObject({ sizeNs: near(5), sizeRangeNs: [near(4.05), near(5.95)] });
  });
});

describe('negative timing windows', () => {
  // The sink's clock is 3 late and it holds for 1; the source takes 2 and the path 5. So the slack is 3.
  const circuit = circuitOf(`module top (input ck, se, si, d, output so); wire q, qn, data;
    FF source (.CK(ck), .D(d), .SI(si), .SE(se), .Q(q), .QN(qn)); INV path (.A(qn), .Y(data));
    FF sink (.CK(ck), .D(data), .SI(q), .SE(se), .Q(so)); endmodule`);
  const clockToOutput = '(IOPATH CK Q (2)) (IOPATH CK QN (2))';
  const sdf = sdfFile(
    sdfCell('top', '', '(INTERCONNECT ck sink/CK (3))'),
    sdfCell('FF', 'source', clockToOutput),
    sdfCell('INV', 'path', '(IOPATH A Y (5))'),
    sdfCell('FF', 'sink', clockToOutput, '(TIMINGCHECK (HOLD D (posedge CK) (1)))'),
  );
  const { program } = simulate(circuit, randomStil(circuit, { vectors: 24, shifts: 2 }));
  const subject = withDelays({ circuit, tests: [testOf(circuit, program)] }, sdf);
  const failures = (name, role, skewNs) =>
    predictFailures(subject, [{ kind: 'hold', instance: findInstance(circuit, name), role, skewNs }], 0);

  test('a failure needs more than 3, from either end, and the two readings fail the same bits', () => {
    expect([failures('sink', 'late-sink', 2.9), failures('source', 'early-source', 2.9)]).toEqual([[], []]);
    expect(failures('sink', 'late-sink', 3.1).length).toBeGreaterThan(3);
    expect(failures('source', 'early-source', 3.1)).toEqual(failures('sink', 'late-sink', 3.1));
  });

  test('both readings are reported, with a skew above 3 and the racing path', () => {
    const { defects } = diagnoseDie(subject, dieOf(failures('sink', 'late-sink', 3.1))).report;
    // In so small a circuit, a bridge from d to the path fails the same bits.
    const hold = defects[0].candidates.find(({ kind }) => kind === 'hold');
    expect(hold).toMatchObject({ paths: [['qn', 'data']] });
    expect(hold.sites.map(({ instance }) => instance).sort()).toEqual(['sink', 'source']);
    expect(hold.sizeRangeNs[0]).toBeGreaterThan(2.7);
  });
});

describe('timing-aware SLAT', () => {
  const slacks = {
    O1: ['F1', 0.6],
    O2: ['F1', 0.4],
    O3: ['F2', 0.5],
    O4: ['F2', 0.5],
    O5: ['F3', 0.7],
    O6: ['F3', 0.4],
  };
  const outputs = Object.entries(slacks);
  const netlist = `module top (input F1, F2, F3, output ${Object.keys(slacks)});
    ${outputs.map(([port, [net]]) => `BUF b${port} (.A(${net}), .Y(${port}));`).join('\n')} endmodule`;
  const sdf = sdfFile(
    ...outputs.map(([port, [, slack]]) =>
      sdfCell('BUF', `b${port}`, `(IOPATH A Y (${(1 - slack).toFixed(1)}))`),
    ),
  );
  // The odd vectors are the example's P1 to P4, and then again with the nets already at 1, which shows no stuck-at.
  const vectors = ['000', '100', '000', '110', '000', '001', '000', '010', '010', '111', '111', '111'];
  const subjectAt = (...periodsNs) => vectorSubject(netlist, vectors, sdf, { periodsNs, sigmaNs: 0.003 });
  const subject = subjectAt(1);
  const diagnose = (on, defects) =>
    diagnoseDie(on, dieOf(...on.tests.map((_, index) => predictFailures(on, defects, index)))).report;

  test('failing both outputs bounds the size by 0.6 and 1, and failing one by 0.4 and 0.6', () => {
    expect(
      fitOf(1, [
        [
          [true, 0.6],
          [true, 0.4],
        ],
      ]).findings().sizeRangeNs,
    ).toEqual([near(0.6), near(1)]);
    expect(
      fitOf(1, [
        [
          [false, 0.6],
          [true, 0.4],
        ],
      ]).findings().sizeRangeNs,
    ).toEqual([near(0.4), near(0.6)]);
  });

  test('a passing pattern that bounds E by 0.7 keeps P3, which needs 0.7, and drops P5, which needs 0.8', () => {
    const [p3, p5, p6] = [
      [
        [true, 0.7],
        [true, 0.4],
      ],
      [
        [true, 0.8],
        [true, 0.7],
        [true, 0.4],
      ],
      [[false, 0.7]],
    ];
    expect(fitOf(1, [p3, p6]).findings().sizeNs).toEqual(near(0.7));
    // P5 costs more than a stray bit would, so it is another defect's to explain.
    expect(
      fitOf(1, [p5]).best.gain + fitOf(1, [p3, p6]).best.gain - fitOf(1, [p3, p5, p6]).best.gain,
    ).toBeGreaterThan(4);
  });

  test('the cover is F1, F2 and F3', () => {
    const report = diagnose(
      subject,
      ['F1', 'F2', 'F3'].map((net) => slow(subject, net, 'rise', 0.8)),
    );
    expect(report.verdict).toBe('explained');
    expect(report.defects.map(({ candidates }) => candidates[0].sites[0].net).sort()).toEqual([
      'F1',
      'F2',
      'F3',
    ]);
  });

  test('logs at several speeds narrow the size together, and a passing speed makes class I into class II', () => {
    const firstOf = (on) => diagnose(on, [slow(on, 'F1', 'rise', 0.5)]).defects[0].candidates[0];
    expect(firstOf(subject)).toMatchObject({ kind: 'small-delay', confidenceClass: 'I' });
    const together = firstOf(subjectAt(1, 1.07, 1.13));
    expect(together).toMatchObject({ kind: 'small-delay', confidenceClass: 'II' });
    expect(together.sizeRangeNs[0]).toBeGreaterThan(0.46);
    expect(together.sizeRangeNs[1]).toBeLessThan(0.54);
  });
});

describe('variation-aware scoring', () => {
  const confidence = (chance) => Math.abs(1 - 2 * chance);
  const wrongWithSlack = (sigmas) => chanceWrong([sigmas], 0, 1, normalBelow);

  test('an edge one σ early is right with 0.8413, and confidence falls to 0 at the clock', () => {
    expect(1 - wrongWithSlack(1)).toBeCloseTo(0.8413, 4);
    expect([wrongWithSlack(1), wrongWithSlack(0), chanceWrong([], 0, 1)].map(confidence)).toEqual([
      near(0.6827, 4),
      near(0, 4),
      1,
    ]);
  });

  test('confidences multiply through an XOR', () => {
    expect(confidence(wrongWithSlack(-2))).toBeCloseTo(0.9545, 4);
    expect(confidence(eitherWrong(wrongWithSlack(1), wrongWithSlack(-2)))).toBeCloseTo(0.6516, 4);
  });

  test('bits that settle at 7 and 9, and at 6 and 8, need a size of 2 to fail at 10', () => {
    expect(fitOf(10, [[[true, 3, 1]], [[true, 4, 2]]]).findings().sizeRangeNs[0]).toEqual(near(2));
  });
});

describe('path-oriented effect-cause diagnosis', () => {
  const netlist = `module top (input a, b, c, d, output g); wire e, f;
    AND ue (.A(a), .B(b), .Y(e)); OR uf (.A(c), .B(d), .Y(f)); AND ug (.A(e), .B(f), .Y(g)); endmodule`;

  /** The last vector fails. Each term is written as the nets that launch its paths. */
  function suspects(...passing) {
    const subject = vectorSubject(netlist, [...passing, '0100', '1111']);
    const report = findSlowPaths(subject, dieOf(bitsOf(subject, `${passing.length + 1}:g`)), 1);
    const [{ graph, terms, termsTraced }] = report.failures[0].suspects;
    const expand = ({ net, options }) =>
      options.length === 0
        ? [net]
        : options.flatMap((option) =>
            option.reduce(
              (products, member) =>
                products.flatMap((left) => expand(graph[member]).map((right) => left + right)),
              [''],
            ),
          );
    const written = expand(graph.at(-1)).sort();
    expect([terms, termsTraced]).toEqual([`${written.length}`, '2']);
    return { written, commonNets: report.commonNets.toSorted() };
  }

  test('the suspects are P1, and P3 with P4', () => {
    expect(suspects()).toEqual({ written: ['a', 'cd'], commonNets: ['a', 'e', 'f', 'g'] });
  });
  test('a robust pass of P3 removes P4 with it', () =>
    expect(suspects('1100', '1110').written).toEqual(['a']));
  test('so does a joint pass of P3 and P4', () => expect(suspects('1100', '1111').written).toEqual(['a']));
  test('a pass in the other direction clears nothing', () =>
    expect(suspects('1110', '1100').written).toEqual(['a', 'cd']));

  test('a sum lists its terms in turn, and in a product the first member varies slowest', () => {
    const [a, b, c, d] = [0, 1, 2, 3].map((net) => pathSet(net, true, []));
    const [left, right] = [pathSet(4, true, [[a], [b]]), pathSet(5, true, [[c], [d]])];
    const written = (set) =>
      Array.from({ length: Number(set.terms) }, (_, index) =>
        pathsOf(termAt(set, BigInt(index)))
          .map(([{ net }]) => 'abcd'[net])
          .join(''),
      );
    expect(written(pathSet(6, true, [[left], [right]]))).toEqual(['a', 'b', 'c', 'd']);
    expect(written(pathSet(6, true, [[left, right]]))).toEqual(['ac', 'ad', 'bc', 'bd']);
  });
});
