import { expect, test } from 'vitest';
import { build, describeIcarus, expectSameAsIcarus, liberty, messagesOf } from './support.ts';

const NETLIST = 'module top (input a, b, c, output y); G u (.A(a), .B(b), .C(c), .Y(y)); endmodule';
const gate = (output) =>
  liberty(`cell (G) { pin (A, B, C) { direction : input; }\npin (Y) { direction : output; ${output} } }`);
const modelOf = (formula) => `module G (input A, B, C, output Y); assign Y = ${formula}; endmodule`;

describeIcarus('Liberty', () => {
  test.each([
    ['function : !A+B ;', '!A | B'],
    [`function : "A B'";`, 'A & !B'],
    ['function : "A*B^C";', 'A & (B ^ C)'],
    ['function : "A+B C";', 'A | (B & C)'],
    ['function : "A|B^!C";', 'A | (B ^ !C)'],
    [`function : "(A+B)'(C)";`, '!(A | B) & C'],
    [`function : "!A' !(B&1|0)";`, 'A & !B'],
    ['function : "A&\\\n B";', 'A & B'],
    ['function\\\n : A\\\r\n+ B\\\n;', 'A | B'],
    ['capacitance : "0.1"\n function : A ^ C\n max_fanout : 4', 'A ^ C'],
    ['function : A & B /* or C */ ;', 'A & B'],
    ['function : "A"; x_function : "B C";', "B & C ? 1'bx : A"],
    ['function : "A"; three_state : "!B + C";', "B & !C ? A : 1'bz"],
    [
      'timing () { related_pin : "A"; when : "}"; cell_rise (t) { values ("1, 2", \\\n "3, 4"); } } function : "A";',
      'A',
    ],
  ])('%j', (output, formula) => {
    expectSameAsIcarus(NETLIST, { library: gate(output), models: modelOf(formula) });
  });

  test('a multiplexer with an unknown select is known where its inputs agree', () => {
    const stimulus = { levels: { a: '01N', b: '01N', c: '01N' } };
    expectSameAsIcarus(NETLIST, {
      library: gate('function : "A C\' + B C";'),
      models: modelOf('C ? B : A'),
      stimulus,
    });
  });

  test('IQ is the stored bit, and test_cell adds no pins', () => {
    const library = liberty(`cell ("SDFF") { area : "5"
      pg_pin (VDDX) { pg_type : primary_power; }
      ff ("IQ", "IQN") { next_state : "(D&!SE)|(SI&SE)"; clocked_on : CK }
      pin (CK, D, SI, SE) { direction : "input"; }
      pin (Q) { direction : output; function : "IQ"; } pin (QN) { direction : output; function : IQN; }
      test_cell () { pin (D) { direction : input; } pin (EXTRA) { direction : input; } pin (Q) { direction : output; function : "IQN"; }
        ff (IQ, IQN) { next_state : D; clocked_on : "!CK"; } } }`);
    const models = `module SDFF (input CK, D, SI, SE, VDDX, output reg Q, output QN);
      always @(posedge CK) Q <= SE ? SI : D; assign QN = !Q; endmodule`;
    const netlist = `module top (input ck, d, i, e, output q, qn);
      SDFF u (.CK(ck), .D(d), .SI(i), .SE(e), .Q(q), .QN(qn), .VDDX(power)); endmodule`;
    const { circuit } = expectSameAsIcarus(netlist, { library, models });
    expect(circuit.cells[0].pins.map(({ name }) => name)).toEqual(['CK', 'D', 'SI', 'SE', 'Q', 'QN']);
  });

  test('buses, with functions for the whole and for parts', () => {
    const library = liberty(`type (four) { base_type : array; bit_from : 3; bit_to : 0; bit_width : 4; }
      cell (G) { bus (A) { bus_type : four; direction : input; } pin (S) { direction : input; }
        bus (Y) { bus_type : four; direction : output;
          pin (Y[3:2]) { function : "A ^ S"; } pin (Y[1:0]) { function : "A[3] & A"; } } }`);
    const models =
      'module G (input [3:0] A, input S, output [3:0] Y); assign Y = {A[3:2] ^ {2{S}}, A[1:0] & {2{A[3]}}}; endmodule';
    expectSameAsIcarus(
      'module top (input [3:0] a, input s, output [3:0] y); G u (.A(a), .S(s), .Y(y)); endmodule',
      { library, models },
    );
  });

  test('an open drain only pulls down', () => {
    const netlist = NETLIST.replace('G u', 'bufif1 (y, b, a); G u');
    const library = gate('function : "A"; driver_type : open_drain;');
    expectSameAsIcarus(netlist, { library, models: modelOf("A ? 1'bz : 1'b0") });
  });

  test.each(['%s<%d>', '%s_%d', '%s(%d)'])('bus bits spelt %s', (style) => {
    const bit = (bus, index) => style.replace('%s', bus).replace('%d', index);
    const library = liberty(`bus_naming_style : "${style}"; type (two) { bit_width : 2; downto : true; }
      cell (G) { bus (A) { bus_type : two; direction : input; } bus (Y) { bus_type : two; direction : output;
        pin ("${bit('Y', 1)}") { function : "${bit('A', 1)} !${bit('A', 0)}"; } pin ("${bit('Y', 0)}") { function : "A"; } } }`);
    expectSameAsIcarus('module top (input [1:0] a, output [1:0] y); G u (.A(a), .Y(y)); endmodule', {
      library,
      models: 'module G (input [1:0] A, output [1:0] Y); assign Y = {A[1] & !A[0], A[0]}; endmodule',
    });
  });

  test('include_file is followed, for cells and within them', () => {
    const files = {
      cells: 'cell (G) { pin (A, B, C) { direction : input; } pin (Y) { include_file (output); } }',
      output: 'direction : output; function : "A ^ C";',
    };
    expectSameAsIcarus(NETLIST, {
      library: liberty('include_file (cells);'),
      files,
      models: modelOf('A ^ C'),
    });
  });

  test('an output may be a function of another', () => {
    const library = liberty(`cell (G) { pin (A, B, C) { direction : input; }
      pin (Y) { direction : output; function : "N ^ C"; } pin (N) { direction : internal; function : "A B"; } }`);
    expectSameAsIcarus(NETLIST, { library, models: modelOf('(A & B) ^ C') });
  });

  test('a flip-flop written as a statetable', () => {
    const library = liberty(`cell (F) { pin (D, CK, RN) { direction : input; }
      statetable ("D CK RN", "IQ") { table : "- - L : - : L, \\\n L/H R H : - : L/H, \\\n - ~R H : - : N"; }
      pin (Q) { direction : output; internal_node : "IQ"; } }`);
    const models =
      'module F (input D, CK, RN, output reg Q); always @(posedge CK or negedge RN) Q <= RN & D; endmodule';
    const netlist = 'module top (input ck, d, rn, output q); F u (.D(d), .CK(ck), .RN(rn), .Q(q)); endmodule';
    expectSameAsIcarus(netlist, { library, models, stimulus: { levels: { rn: '1110' } } });
  });

  test('connections by position follow a Verilog declaration of the cell, or else get a warning', () => {
    const netlist = 'module top (input a, b, c, output y); G u (y, c, b, a); endmodule';
    const header = 'module G (Y, C, B, A); input A, B, C; output Y;';
    const library = gate('function : "A + B !C";');
    expectSameAsIcarus(netlist, {
      library: [library, `${header} endmodule`],
      models: `${header} assign Y = A | B & !C; endmodule`,
    });
    expect(messagesOf(build(netlist, { library }))).toEqual([
      expect.stringMatching(/warning: .*by position.*A, B, C, Y/),
    ]);
  });
});

test.each([
  [gate('function : "A & D";'), 'library:3: error: The function "A & D" names "D"'],
  [gate('function : "(A & B";'), 'library:3: error: The function "(A & B" lacks a ")"'],
  [gate('function : "A";').slice(0, -4), 'library:3: error: The file ends inside a group'],
  [liberty('include_file (gone.lib);'), 'library:2: error: Cannot include "gone.lib"'],
  [
    gate('function : "A"; } pin (Z) { direction : output;'),
    'library:2: warning: Output Z of cell "G" has no function',
  ],
  [[gate('function : "A";'), gate('function : "B";')], 'library:2: warning: Cell "G" is defined otherwise'],
  ['', 'library:1: error: This library is empty'],
  [gate(''), 'netlist.v:1: warning: Cell "G" has no function'],
])('a bad cell is reported where it stands (%#)', (library, message) => {
  expect(messagesOf(build(NETLIST, { library }))).toEqual([expect.stringContaining(message)]);
});

test('a library is known by its content, after however long a licence', () => {
  const library = `/* ${'All rights reserved.\n'.repeat(5000)} */\n${gate('function : "A";')}`;
  expect(messagesOf(build(NETLIST, { library }))).toEqual([]);
});

test('a file that includes itself is refused', () => {
  const files = { loop: 'include_file (loop);' };
  expect(messagesOf(build(NETLIST, { library: liberty(files.loop), files }))).toEqual([
    expect.stringContaining('it includes itself'),
  ]);
});
