import { expect, test } from 'vitest';
import { build, describeIcarus, expectSameAsIcarus, messagesOf } from './support.ts';

const NETLIST = 'module top (input a, b, c, output y); G u (.A(a), .B(b), .C(c), .Y(y)); endmodule';
const moduleOf = (body) => `module G (input A, B, C, output Y); ${body} endmodule`;
const modelOf = (body) => `// Cells
array_delimiter = "[]";
model G (A, B, C, Y) ( cell_type = other; input (A, B, C) (no_fault = sa0 sa1;) output (Y) ( ${body} ) )
model inner (O, I) ( input (I) (array = 1:0;) output (O) () ( primitive = _and (I[1], I[0], O); ) )
model half (O, P, Q) ( input (P, Q) () output (O) ( function = P * !Q; ) )`;

const FLOP = `module top (input ck, d, rn, output p, q);
  F a (.D(d), .CK(ck), .RN(rn), .Q(p)); F b (.D(p), .CK(ck), .RN(rn), .Q(q)); endmodule`;
const flopOf = (body) => `module F (input D, CK, RN, output Q); ${body} endmodule`;
const FLOP_REFERENCE = flopOf('reg s; always @(posedge CK or negedge RN) s <= RN & D; assign Q = s;');
const stimulus = { levels: { rn: '1110' } };

describeIcarus('Tessent libraries', () => {
  test.each([
    ['primitive = _nor g (n, C, Y); primitive = _AND (A, B, n);', '!(A & B | C)'],
    ['primitive = _mux (A, B, C, Y);', 'C ? B : A'],
    ['primitive = _tsl (A, B, Y);', "B ? 1'bz : A"],
    ['primitive = _tsh (A, B, Y);', "B ? A : 1'bz"],
    ['primitive = _tie1 (one); primitive = _xnor (one, A, Y);', 'A'],
    ['function = !(A * B) * C + A ^ B;', '!(A & B) & C | A ^ B'],
    ['instance = half h (Y, C, A);', 'C & !A'],
    ['instance = half (.Q(C), .P(A), .O(Y));', 'A & !C'],
    [
      'instance = inner (Y, n); ) intern (n) (array = 1:0; primitive = _buf (A, n[0]); primitive = _inv (B, n[1]);',
      'A & !B',
    ],
  ])('%s', (body, formula) => {
    expectSameAsIcarus(NETLIST, { library: modelOf(body), models: moduleOf(`assign Y = ${formula};`) });
  });

  test('a flip-flop with unused places', () => {
    const library = `model F (D, CK, RN, Q) ( scan_definition ( type = mux_scan; scan_out = Q; )
      input (D, CK, RN) () intern (r) (primitive = _inv (RN, r);)
      output (Q) ( primitive = _dff f ( , r, CK, D, , n); primitive = _inv (n, Q); ) )`;
    expectSameAsIcarus(FLOP, { library, models: FLOP_REFERENCE, stimulus });
  });
});

test('a primitive that is not read is named, but only if its cell is used', () => {
  const library = `${modelOf('primitive = _buf (A, Y);')}\nmodel ram (Y) ( output (Y) ( primitive = _cram (Y); ) )`;
  expect(messagesOf(build(NETLIST, { library }))).toEqual([]);
  expect(messagesOf(build('module top (output y); ram u (y); endmodule', { library }))).toEqual([
    expect.stringMatching(/^library:6: error: The primitive "_cram"/),
  ]);
});

test('a Tessent library that is cut off anywhere gives a circuit or an error', () => {
  const library = modelOf('instance = half h (Y, C, A);');
  for (let end = 0; end < library.length; end += 3) {
    const { value, problems } = build(NETLIST, { library: library.slice(0, end) });
    expect(value !== undefined || problems.some(({ severity }) => severity === 'error')).toBe(true);
  }
});

describeIcarus("TetraMAX's primitives", () => {
  test.each([
    ['_MUX m (A, B, C, Y);', 'A ? C : B'],
    ['_TIE0 (low); _or (low, A, n); _NAND (n, B, C, Y);', '!(A & B & C)'],
    ['_TSD (A, B, Y);', "A ? B : 1'bz"],
  ])('%s', (body, formula) => {
    expectSameAsIcarus(NETLIST, { library: moduleOf(body), models: moduleOf(`assign Y = ${formula};`) });
  });

  test('_DFF', () => {
    const library = flopOf("_DFF (1'b0, !RN, CK, D, Q);");
    expectSameAsIcarus(FLOP, { library, models: FLOP_REFERENCE, stimulus });
  });

  test('_DLAT with two ports', () => {
    expectSameAsIcarus(NETLIST, {
      library: moduleOf("_DLAT (1'b0, 1'b0, A, B, !A, C, Y);"),
      models: moduleOf('assign Y = A ? B : C;'),
    });
  });
});

test('a primitive with the wrong number of connections is refused', () => {
  expect(messagesOf(build(NETLIST, { library: moduleOf('_MUX (A, B, Y);') }))).toEqual([
    expect.stringContaining('_MUX takes (S, A, B, output), but has 3'),
  ]);
});

test('a cell and its pins bind in another letter case, with warnings, unless two cells match', () => {
  const library = moduleOf('and (Y, A, B, C);');
  const netlist = NETLIST.replace('G u (.A', 'g u (.a');
  const outcome = build(netlist, { library });
  expect(outcome.value.cells[0].name).toBe('G');
  expect(messagesOf(outcome)).toEqual([
    expect.stringContaining('warning: Cell "g" is taken to be "G"'),
    expect.stringContaining('warning: Pin "a" of cell "G" is taken to be "A"'),
  ]);
  const rivals = ['Gate', 'GATE'].map((name) => library.replace('G', name));
  expect(messagesOf(build(NETLIST.replace('G u', 'gate u'), { library: rivals }))).toEqual([
    expect.stringContaining('error: Cell "gate" is in no library'),
  ]);
});
