import { expect, test } from 'vitest';
import { build, describeIcarus, expectSameAsIcarus, messagesOf } from './support.ts';

const top = (body) => `module top (input a, b, c, d, output y); supply0 gnd; supply1 vdd; ${body} endmodule`;

describeIcarus('switches and strengths', () => {
  test.each([
    ['a resistive pull that a driver overrides', 'bufif1 (y, a, b); rnmos (y, gnd, c); rpmos (y, vdd, d);'],
    [
      'a transistor that floats when its input does',
      "bufif1 (n, a, b); pmos (y, n, 1'b0); bufif0 (y, c, b);",
    ],
    [
      'a pull seen through a transistor',
      'pullup (n); bufif1 (n, a, b); nmos (y, n, c); bufif1 (y, d, !c | !b);',
    ],
    ['a gate of transistors', 'pmos (y, vdd, a), (y, vdd, b); nmos (n, gnd, a), (y, n, b);'],
    ['cmos', 'cmos (y, a, b, c); rcmos (y, d, vdd, gnd);'],
    ['tran', 'bufif1 (n, a, b); tran (y, n); bufif0 (y, c, b);'],
    ['tranif in both directions', 'bufif1 (n, a, b), (m, c, !b); tranif1 (n, m, d); assign y = a ? n : m;'],
    ['rtranif', 'rtranif0 (vdd, y, a); bufif1 (y, b, c);'],
    ['a weak gate', 'buf (weak0, weak1) (y, a); bufif1 (y, b, c);'],
    ['a weak assign', 'assign (pull1, pull0) y = a; bufif1 (y, b, c);'],
    ['open drains', 'buf (strong0, highz1) (y, a), (y, b); pullup (y);'],
  ])('%s', (_name, body) => {
    expectSameAsIcarus(top(body));
  });

  test('a pad with switched pulls, driven from either side', () => {
    const library = `module pad (inout PAD, input A, OE, PU, output Y); supply1 high;
      bufif1 (out, A, OE); pmos (PAD, out, 1'b0); rnmos (PAD, high, PU); assign Y = PAD; endmodule`;
    const netlist = 'module top (inout p, input a, oe, pu, output y); pad u (p, a, oe, pu, y); endmodule';
    expectSameAsIcarus(netlist, { library });
  });
});

describeIcarus('what could be skipped unnoticed', () => {
  test.each([
    ['a signed constant is extended', "wire [3:0] w = 2'sb10; assign y = w[3] & a;"],
    ['an integer has 32 bits', "integer n; always @* n = {a, b}; assign y = n == 2'd2;"],
    ['a signed net is extended', 'wire signed [1:0] s = {a, b}; wire [3:0] w = s; assign y = w[3];'],
    [
      'a clock is one bit of a bus',
      'wire [2:0] k = {b, ck, c}; reg r; always @(posedge k[1]) r <= a; assign y = r;',
    ],
    [
      'a register that the reset leaves alone holds',
      'reg r, s; always @(posedge ck or posedge b) if (b) r <= 0; else begin r <= a; s <= c; end assign y = s;',
    ],
  ])('%s', (_name, body) => {
    expectSameAsIcarus(top(body).replace('input a', 'input ck, a'));
  });

  test('a timing check delays one bit of a bus', () => {
    const header = 'module G (input [1:0] D, input CK, output Y);';
    expectSameAsIcarus(top('G u ({a, b}, c, y);'), {
      library: `${header} buf (Y, late); specify $setuphold(posedge CK, D[1], 0, 0, , , , clock, late); endspecify endmodule`,
      models: `${header} assign Y = D[1]; endmodule`,
    });
  });
});

test.each([
  ['reg r; always @(posedge a or b) r <= c;', 'both edges and levels'],
  ['reg t, r; always @* begin t = a; r = t; t = b; end', 'reads a register that it has just set'],
])('%s is refused', (body, message) => {
  expect(messagesOf(build(top(body)))).toEqual([expect.stringContaining(message)]);
});
