import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildCircuit } from '../../server/src/design/buildCircuit.ts';
import { bindSdf } from '../../server/src/design/delays/bindSdf.ts';
import { arcAt } from '../../server/src/design/delays/delays.ts';
import { findNet, findPin } from '../../server/src/design/lookup.ts';
import { toNs } from '../../server/src/formats/sdf/entries.ts';
import { parseSdf } from '../../server/src/formats/sdf/parser.ts';
import { patternWaveforms } from '../../server/src/simulation/timing/view.ts';
import { openInclude, readSource } from '../../server/src/workspace/io/files.ts';
import { messagesOf } from '../design/support.ts';
import { damaged } from '../support/damage.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { bind, circuitOf, sdfCell, sdfFile, slow, vectorSubject } from './support.ts';

const circuit =
  circuitOf(`module inner (input i, output o); wire n; BUF a (.A(i), .Y(n)); BUF b (.A(n), .Y(o)); endmodule
  module top (input i, ck, output o); wire m, n, p; inner u1 (i, m); BUF \\x.y (.A(m), .Y(n)); BUF \\r[0] (.A(n), .Y(p));
  FF f (.CK(ck), .D(p), .SI(1'b0), .SE(1'b0), .Q(o)); endmodule`);
const DEFAULTS = [sdfCell('BUF', '*', '(IOPATH A Y (9))'), sdfCell('FF', 'f', '(IOPATH CK Q (9))')];

/** Rise and fall in ns, of an arc written `instance FROM TO`, or of a pin's `wire`, `setup` or `hold`. */
function read(entries, what, corner) {
  const { delays, messages } = bind(
    circuit,
    `(DELAYFILE ${DEFAULTS.join(' ')} (DIVIDER /) ${entries})`,
    corner,
  );
  expect(messages).toEqual(
    /IOPATH A Y \(-/.test(entries) ? ['delays.sdf:1: info: This negative delay counts as 0.'] : [],
  );
  const [first, second, third] = what.split(' ');
  const at = third
    ? arcAt(circuit, delays, findPin(circuit, `${first}/${second}`), findPin(circuit, `${first}/${third}`))
    : 2 * findPin(circuit, second);
  return [at + 1, at].map((index) => toNs(delays[third ? 'arcs' : first][index]));
}

const onBuffer = (delays) => sdfCell('BUF', 'u1/a', delays);
const checks = (text) => sdfCell('FF', 'f', '', `(TIMINGCHECK ${text})`);

test.each([
  ['(1::3) has no typical value', onBuffer('(IOPATH A Y (1::3))'), 'u1/a A Y', [3, 3], 'typ'],
  ['the corner picks', onBuffer('(IOPATH A Y (1:2:3) (4:5:6))'), 'u1/a A Y', [1, 4], 'min'],
  ['one number serves all corners', onBuffer('(IOPATH A Y (2))'), 'u1/a A Y', [2, 2], 'min'],
  ['of six values, two count', onBuffer('(iopath A Y (1) (2) (3) (4) (5) (6))'), 'u1/a A Y', [1, 2]],
  ['() keeps its position', onBuffer('(IOPATH A Y () (4))'), 'u1/a A Y', [9, 4]],
  [
    'pulse limits and RETAIN',
    onBuffer('(IOPATH A Y (RETAIN (7)) ((1) (0.5)) ((2e0) (1) (1)))'),
    'u1/a A Y',
    [1, 2],
  ],
  ['a negative delay is none', onBuffer('(IOPATH A Y (-1) (.5))'), 'u1/a A Y', [0, 0.5]],
  ['DEVICE', onBuffer('(DEVICE (1) (2))'), 'u1/a A Y', [1, 2]],
  [
    'INCREMENT',
    '(CELL (CELLTYPE "BUF") (INSTANCE u1/a) (DELAY (INCREMENT (IOPATH A Y (1) (-2)))))',
    'u1/a A Y',
    [10, 7],
  ],
  [
    'one INSTANCE a level',
    onBuffer('(IOPATH A Y (1))').replace('u1/a)', 'u1) (INSTANCE a)'),
    'u1/a A Y',
    [1, 1],
  ],
  ['TIMESCALE', `(TIMESCALE 100 ps) ${onBuffer('(IOPATH A Y (2) (3))')}`, 'u1/a A Y', [0.2, 0.3]],
  [
    'paths are under the instance',
    sdfCell('inner', 'u1', '(INTERCONNECT a/Y b/A (1) (2))'),
    'wire u1/b/A',
    [1, 2],
  ],
  ['* on a module', sdfCell('inner', '*', '(INTERCONNECT a/Y b/A (3))'), 'wire u1/b/A', [3, 3]],
  ['PORT', onBuffer('/* a wire */ (PORT A (1) (2)) // into A\n'), 'wire u1/a/A', [1, 2]],
  ['NETDELAY', sdfCell('top', '', '(NETDELAY p (1) (2))'), 'wire f/D', [1, 2]],
  [
    'an escaped divider',
    `(DIVIDER .) ${sdfCell('top', '', '(INTERCONNECT u1.b.Y x\\.y.A (1))')}`,
    'wire x.y/A',
    [1, 1],
  ],
  ['escaped brackets', sdfCell('BUF', 'r\\[0\\]', '(IOPATH A Y (1))'), 'r[0] A Y', [1, 1]],
  ["the edge is the input's", sdfCell('FF', 'f', '(IOPATH (posedge CK) Q (1) (2))'), 'f CK Q', [1, 2]],
  ['SETUPHOLD: setup', checks('(SETUPHOLD D (posedge CK) (2) (-1))'), 'setup f/D', [2, 2]],
  ['SETUPHOLD: hold', checks('(SETUPHOLD D (posedge CK) (2) (-1) (SCOND SE))'), 'hold f/D', [-1, -1]],
  [
    'checks by edge',
    checks(
      "(WIDTH (posedge CK) (5)) (SETUP (COND SE==1'b0 (posedge D)) (COND !SE (posedge CK)) (1)) (SETUP (negedge D) CK (2))",
    ),
    'setup f/D',
    [1, 2],
  ],
])('%s', (_, entries, what, expected, corner) => expect(read(entries, what, corner)).toEqual(expected));

test('conditional arcs follow the state of the cell, and edges the direction of the input', () => {
  const sdf = sdfFile(
    sdfCell(
      'MUX',
      'm',
      `(COND B==1'b0 && !(S) (IOPATH A Y (1) (2))) (CONDELSE (IOPATH A Y (3) (4))) (IOPATH B Y (9))
      (IOPATH (posedge S) Y (5)) (IOPATH (negedge S) Y (6))`,
    ),
  );
  const netlist = 'module top (input a, b, s, output y); MUX m (.A(a), .B(b), .S(s), .Y(y)); endmodule';
  const subject = vectorSubject(netlist, ['000', '100', '000', '010', '110', '010', '011', '010'], sdf, {
    periodsNs: [10],
  });
  const edgesIn = (pattern) =>
    patternWaveforms(subject.timing, [slow(subject, 'y', 'rise', 0)], 0, pattern, [
      findNet(subject.circuit, 'y'),
    ]).traces[0].good.edgesNs;
  expect([1, 2, 3, 4, 5, 6, 7].map(edgesIn)).toEqual([[1], [2], [], [3], [4], [5], [6]]);
});

describe('problems', () => {
  const messagesFor = (...entries) => bind(circuit, sdfFile(...entries)).messages;

  test('unmatched instances and missing arcs are grouped and counted', () => {
    const cells = ['u1/a', 'u1/b', 'gone1', 'gone2', 'gone3'].map((name) =>
      sdfCell('BUF', name, '(IOPATH A Y (1))'),
    );
    expect(messagesFor(...cells, DEFAULTS[1])).toEqual([
      expect.stringMatching(
        /^delays.sdf:4: warning: The netlist has no instance "gone1".*\(2 more like this/,
      ),
      expect.stringMatching(
        /^netlist.v:2: warning: The SDF has no delay from A to Y of "x.y" \(BUF\).*\(1 more like this/,
      ),
    ]);
  });

  test("another design's SDF is refused", () => {
    const { delays, messages } = bind(circuit, sdfFile(sdfCell('BUF', 'other', '(IOPATH A Y (1))')));
    expect(delays).toBeUndefined();
    expect(messages[0]).toContain("error: This SDF file has delays for only 0 of the netlist's 5 cells");
  });

  test.each([
    [onBuffer('(IOPATH A Y (1-2))'), '4: error: "1-2" is not a number'],
    [onBuffer('(IOPATH A Z (1))'), '4: warning: The cell "BUF" has no pin "Z"'],
    [onBuffer('(COND A + 1 (IOPATH A Y (1)))'), '4: error: Cannot read the condition "A + 1"'],
    [onBuffer('(IOPATH A Y (5000))'), '4: error: This delay is over 1000 ns'],
    [sdfCell('INV', 'u1/a', '(IOPATH A Y (1))'), '4: warning: "u1/a" is a "INV" here but a "BUF"'],
    ['(TIMESCALE fast)', '4: error: Cannot read the TIMESCALE'],
    [
      '(CELL (CELLTYPE "BUF") (INSTANCE u1/a) (DELAY (ABSOLUTE',
      '4: error: The SDF file ends inside an entry',
    ],
  ])('%s', (entry, message) =>
    expect(messagesFor(...DEFAULTS, entry)).toEqual([expect.stringContaining(message)]),
  );

  test('no damage makes the reader throw', () => {
    const sample = sdfFile(
      ...DEFAULTS,
      onBuffer("(COND A==1'b1 (IOPATH (posedge A) Y (1:2:3) ())) (PORT A (1))"),
      checks('(SETUP (COND SE (posedge D)) (posedge CK) (1))'),
    );
    fc.assert(
      fc.property(damaged(sample), (input) => {
        const bytes = typeof input === 'string' ? Buffer.from(input) : input;
        const { value, problems } = parseSdf({ path: 'damaged.sdf', bytes });
        for (const { line } of [...problems, ...bindSdf(circuit, value).problems])
          expect(line).toBeGreaterThan(0);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describeShared('the public SDF files bind to their netlists', () => {
  test.each([
    ['kyupy/b14', '.v.gz', '.sdf.gz', 'libraries/saed32.lib'],
    ['kyupy/b15_2ig', '.v.gz', '.sdf.gz', 'libraries/saed32.lib'],
    ['kyupy/b15_4ig', '.v.gz', '.sdf.gz', 'libraries/saed32.lib'],
    ['kyupy/gates', '.v', '.sdf', 'libraries/nangate45.lib'],
    ['caravel/caravel_clocking', '.v.gz', '.tt.sdf.gz', 'sky130/sky130hd_tt.lib.gz'],
    ['caravel/housekeeping', '.v.gz', '.tt.sdf.gz', 'sky130/sky130hd_tt.lib.gz'],
  ])('%s', { timeout: 60_000 }, (design, netlist, sdf, library) => {
    const source = (file) => readSource(sharedPath('corpus', file)).value;
    const built = buildCircuit({
      netlists: [source(design + netlist)],
      libraries: [source(library)],
      openInclude,
    });
    const parsed = parseSdf(source(design + sdf));
    const bound = bindSdf(built.value, parsed.value);
    expect([...messagesOf(parsed), ...messagesOf(bound)]).toEqual([]);
    expect(bound.value.arcs.some((ticks) => ticks > 0)).toBe(true);
  });
});
