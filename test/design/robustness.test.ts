import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LIMITS } from '../../server/src/formats/limits.ts';
import { build, liberty, messagesOf } from './support.ts';

const MODELS = `\`timescale 1ns/1ps
\`define DELAY(t) #(t)
primitive stored (q, d, ck, n); output q; reg q; input d, ck, n;
  table 0 r ? : ? : 0; 1 (01) ? : ? : 1; ? f ? : ? : -; * ? ? : ? : -; endtable
endprimitive
\`ifndef NONE
module flop (output Q, input D, CK); reg n; stored \`DELAY(1) (Q, d, ck, n);
  specify (posedge CK => (Q +: D)) = 1; $setuphold(posedge CK, D, 0, 0, n, , , ck, d); endspecify
endmodule
\`endif
module hold #(parameter W = 2) (input [W-1:0] D, input G, RN, output reg [W-1:0] Q);
  always @(posedge G or negedge RN) begin if (!RN) Q <= 2'b0; else Q <= D; end
endmodule
module top (ck, a, .y({p, q}), z); input ck; input [3:0] a; output p, q; inout z; wire [0:1] \\n/1 ; tri1 z;
  (* keep *) flop f [1:0] (.Q(\\n/1 ), .D({2{a[0]}}), .CK(ck)); hold h (a[3:2], ck, 1'b1, {p, q});
  assign z = a == 4'h3 ? ~\\n/1 [0] : 1'bz;
endmodule`;

const LIBERTY = liberty(`type (two) { bit_from : 1; bit_to : 0; }
  cell ("F") { pin (CK, E) { direction : input; timing () { values ("1, 2", \\\n "3"); } } bus (D) { bus_type : two; direction : input; }
    ff_bank (IQ, IQN, 2) { clocked_on : "CK"; next_state : "D ^ E'"; clear : !E; clear_preset_var1 : L; }
    statetable ("CK E", "M") { table : "L L/H : - : L/H, H - : - : N"; }
    bundle (Q) { members (Q0, Q1); direction : output; function : "(IQ M) + IQN"; three_state : E; } }`);
const USES_LIBERTY =
  'module top (input ck, e, input [1:0] d, output [1:0] q); F u (.CK(ck), .E(e), .D(d), .Q(q)); endmodule';
const BENCH = '# gates\nINPUT(a)\nINPUT(b)\nOUTPUT(y)\nn = NAND(a, q)\nq = DFF(n)\ny = XOR(n, b)\n';
const CKT = 'name small\ni a(1)\ni b(2)\no y(4)\ng1 nand a(1) b(2) ; n(3)\ng2 not n(3) ; y(4)\n';

const SAMPLES = [
  ['Verilog', MODELS, (text) => build(text, { top: 'top' })],
  ['Liberty', LIBERTY, (library) => build(USES_LIBERTY, { library })],
  ['.bench', BENCH, build],
  ['.ckt', CKT, build],
];

function expectCircuitOrError(outcome) {
  const errors = outcome.problems.filter(({ severity }) => severity === 'error');
  expect(outcome.value !== undefined || errors.length > 0).toBe(true);
  for (const { line, message } of errors)
    expect(line >= 1 && !/undefined|NaN|\[object/.test(message), message).toBe(true);
}

test.each(SAMPLES)('%s that is cut off anywhere gives a circuit or an error', (_name, text, read) => {
  expect(messagesOf(read(text))).toEqual([]);
  for (let length = 0; length < text.length; length++) expectCircuitOrError(read(text.slice(0, length)));
});

test.each(SAMPLES)('%s that is mutated gives a circuit or an error', (_name, text, read) => {
  const tokens = text.match(/\w+|[^\w]/g);
  const replacement = fc.oneof(
    fc.constantFrom(...tokens),
    fc.constantFrom('', '', '99999999999', '-1', '\0', 'é', '/*', '__proto__', 'constructor'),
  );
  const edits = fc.array(fc.tuple(fc.nat(tokens.length - 1), replacement), { minLength: 1, maxLength: 3 });
  const property = fc.property(edits, (chosen) => {
    expectCircuitOrError(
      read(chosen.reduce((edited, [at, token]) => edited.with(at, token), tokens).join('')),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

const top = (body) => `module top (input a, output y); ${body} endmodule`;
const repeated = (count, textOf) => Array.from({ length: count }, (_, index) => textOf(index)).join('\n');
const doubling = (leaf) =>
  `module m0 (input a); ${leaf} endmodule ${repeated(40, (n) => `module m${n + 1} (input a); m${n} l (a), r (a); endmodule`)}`;

test.each([
  [
    'a module that contains itself',
    `module a (input i); b u (i); endmodule module b (input i); a u (i); endmodule`,
    'contains itself',
  ],
  [
    'a model that contains itself',
    `\`celldefine module a (input i); a u (i); endmodule \`endcelldefine ${top('a u (a);')}`,
    'contains itself',
  ],
  [
    'a deep hierarchy',
    repeated(300, (n) => `module m${n} (input a); ${n ? `m${n - 1} u (a)` : 'buf (n, a)'}; endmodule`),
    'nested over',
  ],
  ['a hierarchy that doubles', doubling('buf (n, a);'), 'expands to over'],
  ['a file that includes itself', '`include "self.v"', 'refers to itself'],
  ['a macro that names itself', '`define M `M\n`M', 'refers to itself'],
  [
    'macros that double',
    `\`define M0\n${repeated(40, (n) => `\`define M${n + 1} \`M${n} \`M${n}`)}\n\`M40`,
    'without end',
  ],
  ['a macro whose argument doubles', '`define M(x) `M(x x)\n`M(a)', 'without end'],
  ['deep brackets', top(`assign y = ${'('.repeat(100_000)}a;`), 'nests over'],
  ['deep blocks', top(`always @* ${'begin '.repeat(100_000)}`), 'nest over'],
  ['a wide bus', top('wire [99999999:0] n;'), 'bits wide'],
  ['a wide constant', top("assign y = 99999999'b0;"), 'bits wide'],
  ['a wide replication', top('assign y = {1000000{{1000000{a}}}};'), 'bits wide'],
  [
    'a long concatenation of wide buses',
    top(`wire [999999:0] n; assign y = {${'n, '.repeat(5000)}n};`),
    'bits wide',
  ],
  ['a wide gate', top(`and (y${', a'.repeat(LIMITS.gateWidth + 1)});`), 'at most 4096 inputs'],
  ['a long array of instances', top('buf b [999999:0] (y, a);'), 'at most 4096 instances'],
])('%s is refused', (_name, netlist, message) => {
  const outcome = build(netlist, { files: { 'self.v': '`include "self.v"' } });
  expect(messagesOf(outcome)[0]).toContain(message);
  expect(outcome.value).toBeUndefined();
});

test.each([
  ['deep groups', liberty('cell (G) {'.repeat(100_000)), 'nest over'],
  [
    'a deep function',
    liberty(`cell (G) { pin (Y) { direction : output; function : "${'('.repeat(100_000)}"; } }`),
    'nests over',
  ],
  [
    'a wide bus',
    liberty('type (t) { bit_from : 99999999; } cell (G) { bus (Y) { bus_type : t; } }'),
    'bus_type',
  ],
])('Liberty with %s is refused', (_name, library, message) => {
  expect(messagesOf(build(top('G u (.Y(y));'), { library }))[0]).toContain(message);
});

test('a chain of 20,000 gates needs no deep stack', () => {
  const gates = repeated(20_000, (n) => `not (${n ? `n${n}` : 'y'}, ${n < 19_999 ? `n${n + 1}` : 'a'});`);
  expect(build(top(gates)).value.instances.count).toBe(20_000);
});

test('Windows line ends and tabs change nothing', () => {
  const [netlist, library] = ['datapath.v', 'cells.lib'].map((name) =>
    readFileSync(new URL(`../../examples/datapath/${name}`, import.meta.url), 'utf8'),
  );
  const saved = (text) => text.replaceAll('\n', '\r\n').replaceAll(' ', '\t');
  const [clean, other] = [build(netlist, { library }), build(saved(netlist), { library: saved(library) })];
  for (const part of ['logic', 'instances'])
    expect(JSON.stringify(other.value[part])).toBe(JSON.stringify(clean.value[part]));
});
