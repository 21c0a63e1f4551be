import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MICROSCOPE_DIES } from '../../examples/make/microscope.ts';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { defectText } from '../../server/src/defects/text.ts';
import { findPin, netName } from '../../server/src/design/lookup.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { placeText } from '../../server/src/views/drawing/inside.ts';
import { readDies } from '../../server/src/workspace/dies/readDies.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import {
  candidatesOf,
  combinational,
  defectsOf,
  exampleFolder,
  failuresAt,
  reportOn,
  reportOnInjected,
} from '../support/subjects.ts';
import { gatesProject } from './support.ts';

const { value: meter, problems } = loadProject(exampleFolder('microscope'));

const placesIn = ({ sites }, instance) =>
  sites
    .filter((site) => site.instance === instance || site.pin?.startsWith(`${instance}/`))
    .flatMap(({ inside = [] }) => inside);
const textsIn = (candidate, instance) => placesIn(candidate, instance).map(placeText);
const firstOf = (subject, texts, test = 0) => candidatesOf(reportOnInjected(subject, texts, test))[0];
const failing = (subject, text) => predictFailures(subject, defectsOf(subject, [text]), 0);

describe('the example with transistors', () => {
  test('is sound', () => expect(problems).toEqual([]));

  test.each(MICROSCOPE_DIES)(
    '$log, from ngspice and Icarus, leads to its defect',
    ({ log, inside, defects }) => {
      const [die] = readDies(meter, [join(exampleFolder('microscope'), log)]);
      const { report } = diagnoseDie(meter, die);
      const [first] = candidatesOf(report);
      expect([report.defects.length, first.kind, first.match]).toEqual([
        1,
        defects[0]?.kind ?? 'cell',
        'exact',
      ]);
      if (inside) expect(textsIn(first, inside.instance)).toContain(placeText(inside.defect));
      else {
        const nets = defects[0].pins.map((pin) =>
          netName(meter.circuit, meter.circuit.pins.net[findPin(meter.circuit, pin)]),
        );
        expect(new Set(first.wires.map(({ net }) => net))).toEqual(new Set(nets));
      }
    },
  );
});

describe('inside a gate', () => {
  const GATES = 'NAND2 u (.A(n), .B(b), .Y(y)); INV driver (.A(a), .Y(n)); BUF other (.A(n), .Y(z));';
  const subject = loadProject(
    gatesProject('a b', 'y z', GATES, '00 01 10 11 01 00 11 10 00 10 01 11'.split(' ')),
  ).value;

  test('a log that equals a stuck-at lists the places that give it, and no other', () => {
    const first = firstOf(subject, ['stuck-at-1:y']);
    expect(first.kind).toBe('stuck-at');
    const texts = textsIn(first, 'u');
    expect(texts).toEqual(
      expect.arrayContaining(['short of Y and VDD', 'open drain of MN1', 'open source of MN2']),
    );
    expect(texts.filter((text) => /Y and VSS|(drain|source) of MP/.test(text))).toEqual([]);
    const total = first.sites
      .flatMap(({ inside = [] }) => inside)
      .reduce((sum, { probability }) => sum + probability, 0);
    expect(total).toBeGreaterThan(0.05);
    expect(total).toBeLessThan(first.probability);
  });

  test("a short to an input disturbs that net's other readers", () => {
    expect(failing(subject, 'cell-short:u,A,VSS')).toEqual(failing(subject, 'stuck-at-0:n'));
    expect(textsIn(firstOf(subject, ['stuck-at-0:n']), 'u')).toContain('short of A and VSS');
    expect(failing(subject, 'cell-short:u,A,VSS,1000000')).toEqual([]);
  });

  test('an open keeps the value of the last pattern that drove the output', () => {
    // Only MP2 pulls up for a=0, b=0. Of patterns 0, 5 and 8, only 5 follows the row that pulls down.
    const isFirst = ({ cycle }) => cycle === 0;
    expect(failing(subject, 'cell-open:u,MP2,drain').filter((bit) => !isFirst(bit))).toEqual(
      failuresAt(subject, ['', '', '', '', '', 'y']),
    );
  });

  test('a bridge between two of its pins may lie inside it', () => {
    const all = candidatesOf(reportOnInjected(subject, ['cell-short:u,A,B']));
    expect(all.flatMap((candidate) => textsIn(candidate, 'u'))).toContain('short of B and A');
    for (const { sites } of all.filter(({ kind }) => kind === 'bridge')) expect(sites.length).toBe(2);
  });

  test('drive strengths come from the transistors, unless the project gives them', () => {
    const { up, down, rows } = subject.driveStrengths.NAND2;
    expect(rows['00']).toBeCloseTo(2 * up, 5);
    expect(down).toBeLessThan(subject.driveStrengths.INV.down);
    const typed = { NAND2: { up: 7, down: 1 } };
    expect(
      loadProject(gatesProject('a b', 'y z', GATES, ['00'], { driveStrengths: typed })).value.driveStrengths,
    ).toEqual(typed);
  });

  test.each([
    'cell-short:u,n1,VDD,400',
    'cell-open:u,MN1,gate,0.5',
    'cell-open:u,MP1,source',
    'cell-floats:u,10',
  ])('%s reads back', (text) => expect(defectText(subject, defectsOf(subject, [text])[0])).toBe(text));

  test.each([
    ['cell-short:u,A,nowhere', 'The cell has no node "nowhere". It has VSS, VDD, A, B, Y, n1.'],
    ['cell-short:u,VDD,VSS', 'A short joins a node to another'],
    ['cell-open:u,MP1,bulk', 'Expected one of drain, gate, source'],
  ])('%s is refused', (text, message) => expect(() => defectsOf(subject, [text])).toThrow(message));
});

test('without SPICE, an output that keeps its last value is not taken for an intermittent pin', () => {
  // Rows 10 and 01 both need the pull-up, and only the first floats. It is wrong after 11, however many 10s follow.
  const vectors = '11 10 10 10 00 10 11 01 10 10 11 10 01 10 11 01 11 00 10 11 10 10 00 10 11 01'.split(' ');
  const subject = combinational('a b', 'y', ['y = NAND(a, b)'], vectors);
  const wrong = [1, 2, 3, 11, 20, 21];
  const [first] = candidatesOf(
    reportOn(
      subject,
      failuresAt(
        subject,
        vectors.map((_, at) => (wrong.includes(at) ? 'y' : '')),
      ),
    ),
  );
  expect(first).toMatchObject({
    kind: 'cell',
    match: 'exact',
    sites: [{ behaviour: expect.stringContaining('stale output') }],
  });
  expect(first.failingInputs.length).toBe(1);
});

describe('inside a flip-flop', () => {
  const FLIP_FLOP = 'average/sum3_reg';

  test.each([
    ['short of n3 and VSS', `cell-short:${FLIP_FLOP},n3,VSS`],
    ['open drain of MN4', `cell-open:${FLIP_FLOP},MN4,drain`],
  ])('the %s, which spoils only the capture, is listed', (place, text) => {
    const all = candidatesOf(reportOnInjected(meter, [text]));
    expect(all.flatMap((candidate) => textsIn(candidate, FLIP_FLOP))).toContain(place);
  });

  test('a stuck output lists the places that would stop the chain there', () => {
    expect(() => defectsOf(meter, [`cell-short:${FLIP_FLOP},Q,VSS`])).toThrow('breaks the scan chain');
    const { chains } = meter.tests[0].model;
    const stuck = { kind: 'chain', chain: chains[0].name, cell: 4, behaviour: 'stuck-at-0', inCell: true };
    const [first] = candidatesOf(reportOn(meter, predictFailures(meter, [stuck], 0)));
    const texts = textsIn(first, first.sites.find(({ cell }) => cell === 4).instance);
    expect(texts).toEqual(expect.arrayContaining(['short of Q and VSS', 'short of qb and VDD']));
    expect(texts).not.toContain('short of Q and VDD');
  });
});
