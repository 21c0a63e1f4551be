import { expect, test } from 'vitest';
import { circuitOf } from '../support/subjects.ts';
import { build, describeIcarus, expectSameAsIcarus, messagesOf } from './support.ts';

describeIcarus('line-based netlists', () => {
  test('.bench, in any letter case, with a flip-flop on the implied clock', () => {
    const bench =
      '# title\ninput( a )\r\nINPUT(b) # note\nOUTPUT(y)\nn = nand(a,q)\nq = DFF(m)\nm=BUFF( b )\ny = XNOR(n, b, q)\n';
    const reference = `module top (input a, b, CK, output y); reg q; always @(posedge CK) q <= #1 b;
      assign y = ~(~(a & q) ^ b ^ q); endmodule`;
    expectSameAsIcarus(bench, { reference, stimulus: { levels: { CK: '0P' } } });
  });

  test('.ckt, whose names carry serial numbers', () => {
    const ckt = 'name small\ni a(1)\ni b(2)\no y(4)\ng1 nor a(1) b(2) ; n(3)\ng2 and n(3) n(3);y(4)\n';
    expectSameAsIcarus(ckt, { reference: 'module top (input a, b, output y); nor (y, a, b); endmodule' });
  });
});

test.each([
  ['INPUT(a)\nOUTPUT(y)\ny = MAJ(a, a, a)', ':3: error: "MAJ" is not a gate type'],
  ['INPUT(a)\nOUTPUT(y)\ny = NOT(a, a)', ':3: error: "NOT" takes one input'],
  ['INPUT(a)\nOUTPUT(y)\ny = NOT(a', ':3: error: Expected INPUT(net)'],
  ['i a\no y\ng1 not a y', ':3: error: Expected "i NET"'],
])('%j is refused', (netlist, message) => {
  expect(messagesOf(build(netlist))).toEqual([expect.stringContaining(message)]);
});

test('a file may have the name of a gate that it uses', () => {
  const circuit = circuitOf('INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = AND(a, b)', 'and.bench');
  expect(circuit.instances.count).toBe(1);
});
