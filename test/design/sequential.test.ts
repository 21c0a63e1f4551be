import { expect, test } from 'vitest';
import { instanceName } from '../../server/src/design/lookup.ts';
import { describeIcarus, expectSameAsIcarus, liberty } from './support.ts';

const inputs = (names) => `pin (${names}) { direction : input; }`;
const output = (name, formula) => `pin (${name}) { direction : output; function : "${formula}"; }`;
const stored = `${output('Q', 'IQ')} ${output('QN', 'IQN')}`;
const SCAN = 'next_state : "D !SE + SI SE";';

const LIBERTY = liberty(`
  cell (DFF) { ${inputs('CK, D')} ff (IQ, IQN) { clocked_on : CK; next_state : D; } ${stored} }
  cell (SDFF) { ${inputs('CK, D, SI, SE')} ff (IQ, IQN) { clocked_on : CK; ${SCAN} } ${stored} }
  cell (SDFFN) { ${inputs('CK, D, SI, SE')} ff (IQ, IQN) { clocked_on : "!CK"; ${SCAN} } ${stored} }
  cell (SDFFRS) { ${inputs('CK, D, SI, SE, RN, SN')} ${stored}
    ff (IQ, IQN) { clocked_on : CK; ${SCAN} clear : "!RN"; preset : "!SN"; clear_preset_var1 : L; clear_preset_var2 : H; } }
  cell (LATCH) { ${inputs('G, D')} latch (IQ, IQN) { enable : G; data_in : D; } ${output('Q', 'IQ')} }
  cell (LATCHN) { ${inputs('G, D')} latch (IQ, IQN) { enable : "!G"; data_in : D; } ${output('Q', 'IQ')} }
  cell (GATE) { ${inputs('CK, E, SE')} statetable ("CK E SE", "M") { table : "L L L : - : L, L - H : - : H, L H - : - : H, H - - : - : N"; }
    pin (HELD) { direction : internal; internal_node : M; } pin (GCK) { direction : output; state_function : "CK * HELD"; } }
  cell (SDFF2) { ${inputs('CK, SI, SE')} bundle (D) { members (D0, D1); direction : input; }
    ff_bank (IQ, IQN, 2) { clocked_on : CK; next_state : "D !SE + FROM SE"; }
    bundle (FROM) { members (F0, F1); direction : internal; pin (F0) { function : SI; } pin (F1) { function : Q0; } }
    bundle (Q) { members (Q0, Q1); direction : output; function : IQ; } }
  cell (TBUF) { ${inputs('A, E')} pin (Y) { direction : output; function : A; three_state : "!E"; } }
  cell (PAD) { ${inputs('A, E')} pin (P) { direction : inout; function : A; three_state : "!E"; } ${output('Y', 'P')} }`);

const flipFlop = (name, ports, process) =>
  `module ${name} (input ${ports}, output reg Q, output QN); assign QN = !Q; always @${process}; endmodule`;

const MODELS = `
  ${flipFlop('DFF', 'CK, D', '(posedge CK) Q <= D')}
  ${flipFlop('SDFF', 'CK, D, SI, SE', '(posedge CK) Q <= SE ? SI : D')}
  ${flipFlop('SDFFN', 'CK, D, SI, SE', '(negedge CK) Q <= SE ? SI : D')}
  module SDFFRS (input CK, D, SI, SE, RN, SN, output reg Q, output QN); assign QN = !Q; wire set = RN & !SN;
    always @(posedge CK or negedge RN or posedge set) if (!RN) Q <= 0; else if (set) Q <= 1; else Q <= SE ? SI : D; endmodule
  module LATCH (input G, D, output reg Q); always @* if (G) Q <= D; endmodule
  module LATCHN (input G, D, output reg Q); always @* if (!G) Q <= D; endmodule
  module GATE (input CK, E, SE, output GCK); reg held; always @* if (!CK) held <= E | SE; assign GCK = CK & held; endmodule
  module SDFF2 (input CK, SI, SE, D0, D1, output reg Q0, Q1); always @(posedge CK) {Q1, Q0} <= SE ? {Q0, SI} : {D1, D0}; endmodule
  module TBUF (input A, E, output Y); bufif1 (Y, A, E); endmodule
  module PAD (input A, E, inout P, output Y); bufif1 (P, A, E); buf (Y, P); endmodule`;

/** A scan cell `name` whose output is the net `name_q`. */
const cell = (name, data, scanIn, { type = 'SDFF', clock = 'ck', more = '' } = {}) =>
  `${type} ${name} (.CK(${clock}), .D(${data}), .SI(${scanIn}), .SE(se), .Q(${name}_q)${more});`;

/** A chain of r0, r1 and r2, around other logic that reads them and drives `d` into r2. */
const around = (body, ports = '') => `module top (input ck, se, si, a, b, output so, y${ports}); wire d;
  ${cell('r0', 'a ^ r2_q', 'si')} ${cell('r1', 'b', 'r0_q')} ${cell('r2', 'd', 'r1_q')}
  assign so = r2_q, y = d; ${body} endmodule`;

const chainOf = ({ circuit, model }) =>
  model.chains.map(({ cells }) =>
    Array.from(cells, (state) => instanceName(circuit, circuit.states.instance[state])).join(' '),
  );

describeIcarus.each([
  ['Liberty', LIBERTY],
  ['Verilog models', MODELS],
])('under scan test, with %s', (_name, library) => {
  const check = (netlist, { shifts = 3, captures = 2, levels, ...options } = {}) =>
    expectSameAsIcarus(netlist, {
      library,
      models: MODELS,
      stimulus: { vectors: 24, shifts, captures, levels },
      ...options,
    });

  test('latches between scan cells', () => {
    check(around('LATCHN low (.G(ck), .D(r0_q ^ r1_q), .Q(m)); LATCH high (.G(ck), .D(m), .Q(d));'));
  });

  test('a lock-up latch carries a chain to a later clock, and is no cell of it', () => {
    const result = check(`module top (input ck, ck2, se, si, a, output so);
      ${cell('r0', 'a', 'si')} ${cell('r1', 'r0_q ^ a', 'r0_q')} LATCHN lockup (.G(ck), .D(r1_q), .Q(held));
      ${cell('r2', '!r2_q', 'held', { clock: 'ck2' })} assign so = r2_q; endmodule`);
    expect(chainOf(result)).toEqual(['r2 r1 r0']);
  });

  test('a later clock captures what an earlier one has just launched', () => {
    const result = check(
      `module top (input ck, ck2, se, si, si2, a, output so, so2);
      ${cell('r0', 'a ^ s1_q', 'si')} ${cell('r1', 'r0_q', 'r0_q')} assign so = r1_q, so2 = s1_q;
      ${cell('s0', 'r1_q', 'si2', { clock: 'ck2' })} ${cell('s1', 's0_q ^ r0_q', 's0_q', { clock: 'ck2' })} endmodule`,
      { shifts: 2 },
    );
    expect(chainOf(result).sort()).toEqual(['r1 r0', 's1 s0']);
  });

  test('a falling-edge flip-flop captures what rising-edge ones have just stored', () => {
    const result = check(`module top (input ck, se, si, a, output so);
      ${cell('r0', 'r1_q ^ r2_q', 'si', { type: 'SDFFN' })} ${cell('r1', 'a', 'r0_q')} ${cell('r2', 'r0_q', 'r1_q')}
      assign so = r2_q; endmodule`);
    expect(chainOf(result)).toEqual(['r2 r1 r0']);
  });

  test('a non-scan flip-flop', () => {
    check(around('DFF plain (.CK(ck), .D(r0_q ^ r1_q), .Q(d));'));
  });

  test('a clock gate, opened by scan enable', () => {
    const result = check(`module top (input ck, se, si, a, output so);
      GATE gate (.CK(ck), .E(r0_q ^ a), .SE(se), .GCK(gated)); ${cell('r0', '!r0_q', 'si')}
      ${cell('r1', 'r0_q', 'r0_q', { clock: 'gated' })} ${cell('r2', '!r2_q', 'r1_q', { clock: 'gated' })} assign so = r2_q; endmodule`);
    expect(chainOf(result)).toEqual(['r2 r1 r0']);
  });

  test('a divided clock, bypassed while shifting', () => {
    check(
      `module top (input ck, se, si, a, output so); ${cell('r0', '!r0_q', 'si', { type: 'SDFFN' })}
      ${cell('r1', 'a', 'r0_q', { clock: 'ck & (se | r0_q)' })} assign so = r1_q; endmodule`,
      { shifts: 2 },
    );
  });

  test('asynchronous set and reset', () => {
    const both = { type: 'SDFFRS', more: ', .RN(rn), .SN(pn)' };
    check(
      `module top (input ck, se, si, a, rn, pn, output so, y); ${cell('r0', 'a', 'si', both)}
      ${cell('r1', 'r0_q', 'r0_q')} ${cell('r2', 'r1_q', 'r1_q', both)} assign so = r2_q, y = r0_q; endmodule`,
      { levels: { rn: '1110', pn: '1110' }, captures: 1 },
    );
  });

  test('a reset that comes from a scan cell', () => {
    const reset = { type: 'SDFFRS', more: ", .RN(r0_q | se), .SN(1'b1)" };
    check(
      `module top (input ck, se, si, a, output so); ${cell('r0', 'a', 'si')}
      ${cell('r1', '!r1_q', 'r0_q', reset)} assign so = r1_q; endmodule`,
      { shifts: 2 },
    );
  });

  test('a multi-bit flip-flop', () => {
    const result = check(`module top (input ck, se, si, a, output so);
      SDFF2 pair (.CK(ck), .SE(se), .SI(si), .D0(a ^ r_q), .D1(q0), .Q0(q0), .Q1(q1));
      ${cell('r', 'q0 & q1', 'q1')} assign so = r_q; endmodule`);
    expect(chainOf(result)).toEqual(['r pair pair']);
  });

  test('a chain that inverts', () => {
    const { model } =
      check(`module top (input ck, se, si, a, output so); ${cell('r0', 'a', '!si', { more: ', .QN(n0)' })}
      ${cell('r1', 'r0_q', 'n0')} ${cell('r2', 'r1_q ^ a', 'r1_q', { more: ', .QN(so)' })} endmodule`);
    expect([...model.chains[0].inverted]).toEqual([0, 0, 1]);
  });

  test('a tri-state bus is X when it floats or its drivers disagree', () => {
    const { levels } = check(around('TBUF t0 (.A(a), .E(r0_q), .Y(d)); TBUF t1 (.A(b), .E(r1_q), .Y(d));'));
    expect(levels.y).toContain('X');
  });

  test('a bidirectional pin', () => {
    check(around('PAD pad (.A(r0_q), .E(r1_q), .P(p), .Y(d));', ', inout p'));
  });
});

describeIcarus('parts without a gate-level model', () => {
  const stimulus = { vectors: 24, shifts: 3, captures: 2 };
  const BOX = 'module box (input i, output o); endmodule';

  test.each([
    ['declared without a body', BOX],
    ['whose body is set aside', 'module box (input i, output o); not (o, i); endmodule'],
    ['not declared at all', ''],
  ])('a black box %s gives X', (_name, box) => {
    const netlist = around('box u (.i(r0_q), .o(n)); and (d, n, r1_q);');
    const options = {
      library: [LIBERTY, `${box}\n`],
      models: `${MODELS}\n${BOX}`,
      blackBoxes: ['box'],
      stimulus,
    };
    expect(expectSameAsIcarus(netlist, options).levels.y).toContain('X');
  });

  test('a combinational loop is reported, and is X only where it holds itself', () => {
    const netlist = around('or (n, d, r1_q); and (d, n, r0_q);');
    const options = {
      library: LIBERTY,
      models: MODELS,
      stimulus,
      warnings: ['combinational loop'],
      mayBeUnknown: ['y', 'so'],
    };
    expect(expectSameAsIcarus(netlist, options).levels.y.replaceAll('X', '').length).toBeGreaterThan(24);
  });

  test.each([false, true])('a declared memory (registered read: %s)', (registeredRead) => {
    const header = 'module ram (input CK, WEN, input [1:0] WA, RA, D, output [1:0] Q);';
    const models = `${header} reg [1:0] words [0:3]; reg [1:0] read;
      always @(posedge CK) begin if (!WEN) words[WA] <= D; read <= words[RA]; end
      assign Q = ${registeredRead ? 'read' : 'words[RA]'}; endmodule`;
    const ports = {
      clock: 'CK',
      writeEnable: '!WEN',
      writeAddress: 'WA',
      writeData: 'D',
      readAddress: 'RA',
      readData: 'Q',
    };
    const netlist =
      'module top (input ck, wen, input [1:0] wa, ra, d, output [1:0] q); ram u (ck, wen, wa, ra, d, q); endmodule';
    const memories = [{ cell: 'ram', ...ports, registeredRead }];
    expectSameAsIcarus(netlist, { library: models, memories, stimulus: { vectors: 100 } });
  });
});
