import { expect, test } from 'vitest';
import { build, describeIcarus, expectSameAsIcarus, messagesOf } from './support.ts';

const FLIP_FLOP_TABLE = `primitive udp_dff$P_pp$PG$N (Q, D, CLK, NOTIFIER, VPWR, VGND);
  output Q; input D, CLK, NOTIFIER, VPWR, VGND; reg Q;
  table
  // D CLK  N VPWR VGND : Q : next
     1 (01) ? 1 0 : ? : 1;
     0 (01) ? 1 0 : ? : 0;
     ? (?0) ? 1 0 : ? : -;
     *  b   ? 1 0 : ? : -;
     ?  ?   * 1 0 : ? : x;
     ?  ?   ? * ? : ? : x;
  endtable
endprimitive`;

const SET_RESET_TABLE = `primitive set_reset (q, d, ck, rn, sn); output q; reg q; input d, ck, rn, sn;
  table
    ? ? 0 ? : ? : 0;  ? ? 1 0 : ? : 1;
    0 f 1 1 : ? : 0;  1 f 1 1 : ? : 1;
    ? r ? ? : ? : -;  ? (x0) ? ? : ? : -;  * ? ? ? : ? : -;  ? ? p ? : ? : -;  ? ? ? p : ? : -;
  endtable
endprimitive`;

const LATCH_TABLE = `primitive latch (output reg q, input d, input g, input rn);
  table 1 1 1 : ? : 1; 0 1 ? : ? : 0; ? 0 1 : ? : -; ? ? 0 : ? : 0; endtable
endprimitive`;

const kindsOf = ({ circuit }) => circuit.cells.map(({ name, kind }) => `${name} ${kind}`);

describeIcarus('Verilog cell models', () => {
  test('a UDP with notifier and power inputs, an empty port and a macro as delay', () => {
    const library = `\`define DELAY #1\n${FLIP_FLOP_TABLE}
      \`celldefine
      module dff (Q, CLK, D \`ifdef USE_POWER_PINS , VPWR, VGND \`endif );
        output Q; input CLK, D;
        \`ifdef USE_POWER_PINS input VPWR, VGND; \`else supply1 VPWR; supply0 VGND; \`endif
        udp_dff$P_pp$PG$N \`DELAY stored (inner, D, CLK, , VPWR, VGND);
        buf (Q, inner);
      endmodule
      \`endcelldefine`;
    const netlist = (power) =>
      `module top (input ck, d, output q); dff u (.CLK(ck), .D(d), .Q(q)${power}); endmodule`;
    const reference = `${library.replace('CLK, ,', "CLK, 1'b0,")}\n${netlist('')}`;
    expect(kindsOf(expectSameAsIcarus(netlist(''), { library, reference }))).toEqual(['dff flip-flop']);
    const powered = netlist(', .VPWR(vdd), .VGND(vss)');
    for (const defines of [[], ['USE_POWER_PINS']])
      expectSameAsIcarus(powered, { library, reference, defines });
  });

  test('a combinational UDP, with unknown inputs', () => {
    const library = `primitive mux (y, a, b, s); output y; input a, b, s;
      table 0?0:0; 1?0:1; ?01:0; ?11:1; 00?:0; 11?:1; endtable endprimitive`;
    const levels = { a: '01N', b: '01N', s: '01N' };
    expectSameAsIcarus('module top (input a, b, s, output y); mux (y, a, b, s); endmodule', {
      library,
      stimulus: { levels },
    });
  });

  test('a falling-edge UDP with set and reset', () => {
    const netlist = 'module top (input ck, d, rn, sn, output q); set_reset u (q, d, ck, rn, sn); endmodule';
    const stimulus = { vectors: 100, levels: { rn: '11110', sn: '11110' } };
    expectSameAsIcarus(netlist, { library: SET_RESET_TABLE, stimulus });
  });

  test('a latch UDP with reset', () => {
    const netlist = 'module top (input ck, d, rn, output q); latch u (q, d, ck, rn); endmodule';
    const result = expectSameAsIcarus(netlist, {
      library: LATCH_TABLE,
      stimulus: { levels: { rn: '1110' } },
    });
    expect(kindsOf(result)).toEqual(['latch latch']);
  });

  test('timing checks drive the delayed nets that the logic reads', () => {
    const model = (specify) => `${FLIP_FLOP_TABLE}
      module dff (output Q, input CK, D); reg notifier ${specify ? '' : '= 0'}; wire late_ck, late_d;
        udp_dff$P_pp$PG$N (Q, late_d, late_ck, notifier, 1'b1, 1'b0);
        ${specify ?? 'assign late_ck = CK, late_d = D;'}
      endmodule`;
    const library =
      model(`specify specparam t = 0.1; (posedge CK => (Q +: D)) = (0.1:0.2:0.3, t); if (D == 1'b1) (CK *> Q) = 0;
      $setuphold(posedge CK &&& (D === 1'b1), negedge D, 0:0:0, (0), notifier, , , late_ck, late_d);
      $width(posedge CK, 1.0, 0, notifier); endspecify`);
    const netlist = 'module top (input ck, d, output q); dff u (q, ck, d); endmodule';
    expectSameAsIcarus(netlist, { library, models: model() });
  });

  test('always blocks: enable, reset, latch and plain logic', () => {
    const library = `module cell1 (input CK, D, E, RN, output reg Q, L, Y);
      always @(posedge CK or negedge RN) if (!RN) Q <= 1'b0; else if (E) Q <= #1 D;
      always @(CK or D) if (CK) L = D;
      always @(*) begin : logic_block Y = 1'b0; if (D) Y = E; end
    endmodule`;
    const netlist =
      'module top (input ck, d, e, rn, output q, l, y); cell1 u (ck, d, e, rn, q, l, y); endmodule';
    expectSameAsIcarus(netlist, { library, stimulus: { levels: { rn: '0111' } } });
  });

  test('a pad with an inout pin and a pull', () => {
    const library = `module pad (inout PAD, input A, OE, output Y); bufif1 (PAD, A, OE); pullup (PAD); buf (Y, PAD); endmodule`;
    const netlist = 'module top (inout p, input a, oe, output y); pad u (p, a, oe, y); endmodule';
    expectSameAsIcarus(netlist, { library });
  });
});

const BEHAVIOURAL = `module ram (clk, addr, dout);
  parameter ADDR_WIDTH = 2;
  parameter DEPTH = 1 << ADDR_WIDTH;
  input clk; input [ADDR_WIDTH-1:0] addr; output reg [3:0] dout;
  reg [3:0] words [0:DEPTH-1];
  function odd; input [7:0] addr; odd = ^addr; endfunction
  always @(posedge clk) begin case (addr) 0: $display("a \\" quote; (*"); default: dout <= words[addr]; endcase end
endmodule
module inverter (input A, output Y); not (Y, A); endmodule`;

test('a model that cannot be read matters only when its logic is needed', () => {
  const using = (instance) => `module top (input ck, input [1:0] a, output [3:0] y); ${instance} endmodule`;
  const library = BEHAVIOURAL;
  expect(messagesOf(build(using('inverter u (ck, y[0]);'), { library }))).toEqual([]);
  const withRam = using('ram u (ck, a, y);');
  expect(messagesOf(build(withRam, { library }))[0]).toMatch(/^library:5: error: .*"blackBoxes"/);
  for (const boxed of [
    build(withRam, { library, blackBoxes: ['ram'] }),
    build(`${library}\n${withRam}`, { blackBoxes: ['ram'], top: 'top' }),
  ]) {
    expect(messagesOf(boxed)).toEqual([]);
    expect(boxed.value.cells[0].pins).toHaveLength(7);
  }
});
