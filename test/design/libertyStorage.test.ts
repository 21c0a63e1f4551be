import { expect, test } from 'vitest';
import { build, describeIcarus, expectSameAsIcarus, liberty, messagesOf } from './support.ts';

const cell = (inputs, body) => liberty(`cell (F) { pin (${inputs}) { direction : input; } ${body} }`);
const output = (name, attributes) => `pin (${name}) { direction : output; ${attributes} }`;
const table = (inputs, nodes, rows) => `statetable ("${inputs}", "${nodes}") { table : "${rows}"; }`;

const TWO_STAGES = `module top (input ck, d, output p, q);
  F a (.D(d), .CK(ck), .Q(p)); F b (.D(p), .CK(ck), .Q(q)); endmodule`;
const flipFlop = (edge) => `module F (input D, CK, output reg Q); always @(${edge} CK) Q <= D; endmodule`;
const MASTER_SLAVE =
  'module F (input D, CK, output reg Q); reg m; always @(posedge CK) m <= D; always @* if (!CK) Q <= m; endmodule';
const Q = output('Q', 'internal_node : "IQ";');

describeIcarus('statetables', () => {
  test.each([
    ['a rising edge', table('D CK', 'IQ', 'H/L R : - : H/L, - ~R : - : N'), flipFlop('posedge')],
    ['a falling edge', table('D CK', 'IQ', 'H/L F : - : H/L, - ~F : - : N'), flipFlop('negedge')],
    [
      'rows in order of priority',
      table('D CK', 'IQ', 'H R : - : H, - R : - : L, - - : - : N'),
      flipFlop('posedge'),
    ],
    [
      'a node that reads another',
      table('D CK', 'M IQ', 'H/L R : - - : H/L N, - H : - - : N N, - L : H/L - : N H/L'),
      MASTER_SLAVE,
    ],
  ])('%s does not let data race through', (_name, body, models) => {
    // Icarus takes the clock's first step, from X, for an edge.
    const { levels } = expectSameAsIcarus(TWO_STAGES, {
      library: cell('D, CK', body + Q),
      models,
      mayBeUnknown: ['p', 'q'],
    });
    expect(levels.p + levels.q).toMatch(/^X{1,8}[01]+X{1,8}[01]+$/);
  });

  test('a node and its complement are one stored bit', () => {
    const body = table('D CK', 'N IQ', 'H/L R : - - : L/H H/L, - ~R : - - : N N') + Q;
    const { circuit } = expectSameAsIcarus(TWO_STAGES, {
      library: cell('D, CK', body + output('QN', 'internal_node : "N";')),
      models: flipFlop('posedge'),
    });
    expect(circuit.states.count).toBe(2);
  });

  test('input_map makes a shift register of one table', () => {
    const body =
      table('IN CLOCK', 'IQ', 'H/L R : - : H/L, - ~R : - : N') +
      output('Q', 'internal_node : "IQ"; input_map : "P CK";') +
      output('P', 'internal_node : "IQ"; input_map : "D CK";');
    expectSameAsIcarus(
      'module top (input ck, d, output p, q); F u (.D(d), .CK(ck), .P(p), .Q(q)); endmodule',
      {
        library: cell('D, CK', body),
        models: 'module F (input D, CK, output reg P, Q); always @(posedge CK) {P, Q} <= {D, P}; endmodule',
      },
    );
  });

  test('each member of a bundle has its own copy of the table', () => {
    const body = `bundle (D) { members (D0, D1); direction : input; }
      bundle (Q) { members (Q0, Q1); direction : output; internal_node : "IQ"; }
      ${table('D CK', 'IQ', 'H/L R : - : H/L, - ~R : - : N')}`;
    const netlist =
      'module top (input ck, a, b, output p, q); F u (.D0(a), .D1(b), .CK(ck), .Q0(p), .Q1(q)); endmodule';
    expectSameAsIcarus(netlist, {
      library: cell('CK', body),
      models:
        'module F (input D0, D1, CK, output reg Q0, Q1); always @(posedge CK) {Q0, Q1} <= {D0, D1}; endmodule',
    });
  });
});

describeIcarus('ff groups', () => {
  const IQ = output('Q', 'function : "IQ";');

  test('clocked_on_also delays the output to the second clock', () => {
    const body = 'ff (IQ, IQN) { next_state : D; clocked_on : CK; clocked_on_also : SK; }';
    const netlist =
      'module top (input ck, ck2, d, output q); F u (.D(d), .CK(ck), .SK(ck2), .Q(q)); endmodule';
    const models = MASTER_SLAVE.replace('CK,', 'CK, SK,').replace('!CK', 'SK');
    expectSameAsIcarus(netlist, { library: cell('D, CK, SK', body + IQ), models });
  });

  test.each([
    ['L', "1'b0"],
    ['H', "1'b1"],
    ['X', "1'bx"],
  ])('clear with preset gives %s', (entry, level) => {
    const body = `latch (IQ, IQN) { clear : R; preset : S; clear_preset_var1 : ${entry}; }`;
    const models = `module F (input R, S, output reg Q); always @* if (R | S) Q = R & S ? ${level} : S; endmodule`;
    const netlist = 'module top (input r, s, output q); F u (.R(r), .S(s), .Q(q)); endmodule';
    expectSameAsIcarus(netlist, { library: cell('R, S', body + IQ), models });
  });
});

test.each([
  [table('D CK', 'IQ', 'H/L R : - : H/L, H/L F : - : H/L, - - : - : N') + Q, /more than one clock edge/],
  [table('D CK', 'IQ', 'H/L UP : - : H/L') + Q, /row "H\/L UP.*does not give 2 inputs/],
  [table('D CLK', 'IQ', 'H/L R : - : H/L') + Q, /input "CLK" is not a pin/],
  [table('D CK', 'OTHER', 'H/L R : - : H/L') + Q, /internal_node "IQ" is in no statetable/],
])('a table that cannot be followed is refused (%#)', (body, message) => {
  expect(messagesOf(build(TWO_STAGES, { library: cell('D, CK', body) }))).toEqual([
    expect.stringMatching(message),
  ]);
});
