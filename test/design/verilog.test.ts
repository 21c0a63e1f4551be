import { expect, test } from 'vitest';
import { NONE } from '../../server/src/design/circuit.ts';
import { findNet, findPin, netLocation, netName } from '../../server/src/design/lookup.ts';
import { build, describeIcarus, expectSameAsIcarus, messagesOf } from './support.ts';

const top = (body) =>
  `module top (input [3:0] a, input b, c, output [3:0] y, output z);\n${body}\nendmodule\n`;

describeIcarus('Verilog means what it means to Icarus', () => {
  test.each(
    Object.entries({
      'an escaped name ends at any white space, and is a scalar': top(
        'wire \\n/m[3]\n, \\k[0]\t; not (\\n/m[3]\t, b); buf (\\k[0]\n, c); assign y = {\\n/m[3] , \\k[0] , \\a [3], \\a [0]};',
      ),
      'an escaped name is not the bus bit that it looks like': top(
        'wire [1:0] n; wire \\n[1] ; assign n = a[1:0]; assign \\n[1] = b; assign y = {n, \\n[1] , n[1]};',
      ),
      'an escaped keyword is a name': top(
        'wire \\wire , \\module ; not \\input (\\wire , b); assign z = \\wire ;',
      ),
      'ports that are concatenations, named or not': `module m (.p({u, v}), {w, x}); input u, v; output w, x;
        not (w, u); buf (x, v); endmodule ${top('m first (a[1:0], y[1:0]); m second (a[3:2], y[3:2]);')}`,
      'a named port that is a concatenation': `module m (.p({u, v}), .q(w)); input u, v; output w;
        assign w = u & ~v; endmodule ${top('m first (.q(z), .p({b, c}));')}`,
      'a port inherits direction and range': `module m (input [1:0] A, B, output [1:0] Y, output Z);
        assign Y = A & ~B, Z = B[1]; endmodule ${top('m u (a[1:0], a[3:2], y[1:0], z);')}`,
      'an unsized constant fits its target': top("assign y = 'b1; assign z = b;"),
      'an unsized x fills its target': top("assign y = 'bx; assign z = b;"),
      'x digits, and constants in every base': top(
        "wire [3:0] h = 4'hx, o = 4 'o 5, d = 4'd1_0, e = 4'bx1; assign y = {h[2] & b, o[2] & b, d[1] & c, e[3] | c};",
      ),
      replication: top('assign y = {{2{b}}, {1{c, a[0]}}};'),
      'a dollar in a name, attributes, an open pin': `module m (input A, output Q, QN); assign Q = A, QN = ~A; endmodule
        ${top('(* keep *) wire n$7; (* src = "a.v:1" *) m u (.A(b), .Q(), .QN(n$7)); assign z = n$7;')}`,
      'an ascending range': top('wire [0:3] n = a; wire [5:2] k = n; assign y = {n[0:1], k[2], n[3]};'),
      'a negative range': top('wire [1:-2] n = a; assign y = {n[-2], n[0:-1], n[1]};'),
      'a narrow value is zero-filled, a wide one cut': top('assign y = a[1:0]; assign z = a;'),
      'an operand is widened before it is inverted': top('assign y = ~a[1:0]; assign z = b;'),
      'a reduction is not widened': top('assign y = ~&a; assign z = ~^a;'),
      'a comparison sizes its own operands': top(
        "assign z = a[1:0] == 2; assign y = {a != 5, a == 'hc, !a, |a};",
      ),
      'a condition sizes itself': top('assign z = (a & 4) ? b : c; assign y = b && 2 ? a : ~a;'),
      'a known level is never x': top("assign z = (b === 1'bx) | c; assign y[0] = (c !== 1'bz) & b;"),
      precedence: top(
        "assign z = a[0] | a[1] & a[2] ^ a[3]; assign y = b ? a ~^ 4'h3 : c ? ~a : a & {4{b || c}};",
      ),
      'gate primitives, several to a statement': top(
        'nand #1 g1 (y[0], a[0], a[1], a[2]), g2 (y[1], b, c); xnor (strong0, strong1) #(1, 2) (z, a[0], b, c); not #0.5 (y[2], y[3], b);',
      ),
      'tri-state primitives': top("bufif1 (z, a[0], b); notif0 (z, a[1], c); assign y = b ? a : 4'bz;"),
      'pulls and supplies': top(
        'supply1 [1:0] high; supply0 low; tri1 up; tri0 down; bufif1 (up, a[0], b), (down, a[1], b); pullup (z); bufif0 (z, c, b); assign y = {high[1], low, up, down};',
      ),
      transistors: top('nmos (z, a[0], b); pmos (z, a[1], b);'),
      'an undeclared net': top('not (n, b); and (z, n, c);'),
      'an empty positional connection': `module m (A, B, Y, Z); input A, B; output Y, Z; not (Y, A); not (Z, A); endmodule ${top('m u (b, , , z);')}`,
      'an array of instances': `module m (input [1:0] A, input S, output Y); assign Y = S ? A[1] : A[0]; endmodule
        ${top('m u [1:0] (.A(a), .S(b), .Y(y[1:0])); nand g [0:1] (y[3:2], a[1:0], c);')}`,
      'parameters in ranges and values': `module m (A, Y); parameter W = 2; localparam TOP = 2 * W - 1, MASK = 4'b0110;
        input [TOP:0] A; output [(1 << W) - 1:0] Y; assign Y = A ^ MASK; endmodule ${top('m u (a, y);')}`,
      'parameters in a header': `module m #(parameter W = 4, parameter integer L = 0) (input [W-1:L] A, output Y);
        assign Y = A[W-2]; endmodule ${top('m u (a, z);')}`,
      'the preprocessor': `\`timescale 1ns / 1ps\n\`define GATE nor\n\`define DELAY #1\n\`define ON\n\`undef ON\n${top(
        '`ifdef ON and (z, b, c); `elsif GATE `ifndef ON `GATE `DELAY (z, b, c); `endif `else or (z, b, c); `endif',
      )}`,
      'a macro with arguments': `\`define PICK(s, low, high) (s ? high : \\\n low)\n${top('assign y = `PICK(b, {a[1:0], c, c}, (a));')}`,
    }),
  )('%s', (_name, netlist) => {
    expectSameAsIcarus(netlist);
  });

  test('assigns in a circle are one net', () => {
    const netlist = (circle) => top(`wire p, q; not (p, b); assign q = p; ${circle} assign z = q;`);
    const { circuit } = expectSameAsIcarus(netlist('assign p = q;'), { reference: netlist('') });
    expect(findNet(circuit, 'p')).toBe(findNet(circuit, 'q'));
  });

  test('a port of the wrong width is joined at its low end, with a warning', () => {
    const netlist = `module m (input [1:0] A, output [1:0] Y); assign Y = ~A; endmodule ${top('m u (a, y[1:0]);')}`;
    expectSameAsIcarus(netlist, { warnings: ['2-bit port of "m" is connected to 4 bits'] });
  });
});

test('a net is named and located at its driver, and found by any alias', () => {
  const { value: circuit } = build(`module inner (input i, output o);
    not g (o, i);
    endmodule
    module top (input a, output y); wire \\mid.x ;
    inner \\u[0] (a, \\mid.x ); inner v (\\mid.x , y); endmodule`);
  const net = findNet(circuit, 'mid.x');
  expect([netName(circuit, net), netLocation(circuit, net)]).toEqual([
    'u[0]/o',
    { file: 'netlist.v', line: 2 },
  ]);
  expect([findNet(circuit, 'v/i'), circuit.pins.net[findPin(circuit, 'v/g/A')]]).toEqual([net, net]);
  expect(netName(circuit, findNet(circuit, 'v/o'))).toBe('y');
  expect(findNet(circuit, 'nowhere')).toBe(NONE);
});

test('includes and defines reach the netlist, and an included gate is located at its include', () => {
  const files = { 'gates.v': '\n`ifdef FAST\n`KIND g (z, b);\n`endif' };
  const { value: circuit } = build(top('`include "gates.v"'), { files, defines: ['FAST', 'KIND=not'] });
  expect(circuit.cells.map(({ name }) => name)).toEqual(['not']);
  expect(netLocation(circuit, findNet(circuit, 'z'))).toEqual({ file: 'netlist.v', line: 2 });
});

test.each([
  ['an unknown cell', top('NAND2 u (.A(b), .Y(z));'), 'netlist.v:2: error: Cell "NAND2" is in no library.'],
  [
    'a missing module that sounds physical',
    top('tap_controller u (.tck(b), .tdo(z));'),
    'Cell "tap_controller" is in no library',
  ],
  [
    'a wrong port',
    `module m (input data); buf (n, data); endmodule\n${top('m u (.date(b));')}`,
    ':3: error: Module "m" has no port "date". Did you mean "data"?',
  ],
  [
    'a port connected twice',
    `module m (input d); buf (n, d); endmodule\n${top('m u (.d(b), .d(c));')}`,
    ':3: error: Port "d" is connected twice',
  ],
  ['a bit out of range', top('buf (z, a[4]);'), ':2: error: Net "a" is declared [3:0], so it has no bit 4.'],
  ['a missing semicolon', top('buf (z, b)\nbuf (y[0], c);'), ':3: error: Expected ";"'],
  ['arithmetic', top('assign y = a + 1;'), 'after synthesis'],
  ['an undefined macro', top('buf `DELAY (z, b);'), ':2: error: Macro `DELAY is not defined'],
  [
    'two tops',
    `module other (input i, output o); buf (o, i); endmodule\n${top('buf (z, b);')}`,
    'Name it as "top"',
  ],
  [
    'an overridden parameter',
    `module m (A); parameter W = 2; input [W-1:0] A; buf (n, A[0]); endmodule\n${top('m #(4) u (a);')}`,
    ':3: error: Module "m" is given other parameter values',
  ],
  [
    'a defparam',
    `module m (A); parameter W = 2; input [W-1:0] A; buf (n, A[0]); endmodule\n${top('m u (a[1:0]); defparam u.W = 4;')}`,
    'defparam',
  ],
  [
    'a blocking assignment that is read later',
    'module top (input ck, d, output reg q); reg t;\nalways @(posedge ck) begin t = d; q <= t; end endmodule',
    ':2: error: This always block reads',
  ],
  ['an encrypted file', '`pragma protect begin_protected\n`pragma protect data_block\nAbC+/=\n', 'encrypted'],
])('%s is refused with its line and cause', (_name, netlist, message) => {
  const outcome = build(netlist);
  expect(messagesOf(outcome)).toEqual([expect.stringContaining(message)]);
  expect(outcome.value).toBeUndefined();
});

test('reading resumes after a bad statement', () => {
  expect(build(top('wire 7;\nbuf (z, b);\nassign y = ;')).problems.map(({ line }) => line)).toEqual([2, 4]);
});

test('cells that only fill the layout need no library', () => {
  const outcome = build(
    top('FILLER_4 f (); lib__tapvpwrvgnd_1 t (.VPWR(b), .VGND(c)); ANTENNA d (.I(b)); buf (z, b);'),
  );
  expect([messagesOf(outcome), outcome.value.instances.count]).toEqual([[], 1]);
});
