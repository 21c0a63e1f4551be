import { expect, test } from 'vitest';
import { isBlackBox, readingsOf } from '../../server/src/design/infer/readings.ts';
import { findUnknownCells } from '../../server/src/design/infer/unknownCells.ts';
import { writeLiberty } from '../../server/src/design/infer/writeLiberty.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { readSource } from '../../server/src/workspace/io/files.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { gradeInference } from './gradeInference.ts';
import { describeIcarus, expectSameAsIcarus } from './support.ts';

const unknownIn = (netlist) =>
  findUnknownCells({ netlists: [sourceFromText('netlist.v', netlist)], libraries: [] }).value.cells;
const libraryFor = (netlist) =>
  writeLiberty(unknownIn(netlist).map((cell) => ({ cell, behaviour: readingsOf(cell)[0].value })));

/** One instance, with a port for each pin. */
function alone(cell, inputs, outputs) {
  const netOf = (pin) => (/^(CK|CLK|CP)$/.test(pin) ? 'ck' : pin);
  const pins = [...inputs.split(' '), ...outputs.split(' ')].filter(Boolean);
  const header = (rename) =>
    pins.map((pin) => `${outputs.split(' ').includes(pin) ? 'output' : 'input'} ${rename(pin)}`).join(', ');
  return {
    netlist: `module top (${header(netOf)}); ${cell} u (${pins.map((pin) => `.${pin}(${netOf(pin)})`)}); endmodule`,
    model: (body) => `module ${cell} (${header((pin) => pin)}); ${body} endmodule`,
  };
}

describeIcarus('the likeliest reading', () => {
  test.each([
    ['ND2D1BWP', 'A1 A2', 'ZN', 'assign ZN = !(A1 & A2);'],
    ['INR2D0', 'A1 B1', 'ZN', 'assign ZN = A1 & !B1;'],
    ['IND2D0', 'A1 B1', 'ZN', 'assign ZN = A1 | !B1;'],
    ['NOR2BX1', 'AN B', 'Y', 'assign Y = AN & !B;'],
    ['AOI2BB1X1', 'A0N A1N B0', 'Y', 'assign Y = !(!A0N & !A1N | B0);'],
    ['OAI211_X1', 'A B C1 C2', 'ZN', 'assign ZN = !(A & B & (C1 | C2));'],
    ['AOI21xp5_ASAP7_75t_R', 'A1 A2 B', 'Y', 'assign Y = !(A1 & A2 | B);'],
    ['HS65_LH_XNOR2X4', 'A B', 'Z', 'assign Z = A == B;'],
    [
      'gf180mcu_fd_sc_mcu7t5v0__mux4_1',
      'I0 I1 I2 I3 S0 S1',
      'Z',
      'assign Z = S1 ? (S0 ? I3 : I2) : S0 ? I1 : I0;',
    ],
    ['sg13g2_o21ai_1', 'A1 A2 B1', 'Y', 'assign Y = !((A1 | A2) & B1);'],
    ['and02', 'A0 A1', 'Y', 'assign Y = A0 & A1;'],
    ['MXI2X1', 'A B S0', 'Y', 'assign Y = !(S0 ? B : A);'],
    ['CKND2', 'I', 'ZN', 'assign ZN = !I;'],
    ['CKND2D1', 'A1 A2', 'ZN', 'assign ZN = !(A1 & A2);'],
    ['FA_X1', 'A B CI', 'CO S', 'assign S = A ^ B ^ CI, CO = A & B | CI & (A | B);'],
    ['TBUFX2', 'A OE', 'Y', "assign Y = OE ? A : 1'bz;"],
    [
      'SDFCNQD1',
      'D SI SE CP CDN',
      'Q',
      'reg s; always @(posedge CP or negedge CDN) s <= CDN & (SE ? SI : D); assign Q = s;',
    ],
    ['EDFFX1', 'D E CK', 'Q QN', 'reg s; always @(posedge CK) if (E) s <= D; assign Q = s, QN = !s;'],
    [
      'SDFF2X1',
      'D0 D1 SI SE CK',
      'Q0 Q1',
      'reg s, t; always @(posedge CK) {s, t} <= SE ? {SI, s} : {D0, D1}; assign Q0 = s, Q1 = t;',
    ],
    ['DLL_X1', 'D GN', 'Q', 'reg s; always @* if (!GN) s <= D; assign Q = s;'],
  ])('of %s', (cell, inputs, outputs, body) => {
    const { netlist, model } = alone(cell, inputs, outputs);
    const stimulus = { levels: { CDN: '1110', GN: '0PP' } };
    expectSameAsIcarus(netlist, { library: libraryFor(netlist), models: model(body), stimulus });
  });

  test('of cells connected by position, whichever end the output is at', () => {
    const netlist =
      'module top (input a, b, output y); NAND2 g (n, a, b); NOR2 h (n, b, m); XOR2 k (y, m, n); endmodule';
    const models = `module NAND2 (output y, input a, b); nand (y, a, b); endmodule
      module NOR2 (input a, b, output y); nor (y, a, b); endmodule module XOR2 (output y, input a, b); xor (y, a, b); endmodule`;
    expectSameAsIcarus(netlist, { library: libraryFor(netlist), models });
  });

  test('of pads passes their signal, whichever way DIN and DOUT face', () => {
    const netlist = `module top (input a, oe, inout p, output y);
      INPAD i (.PAD(a), .DIN(n)); BIDIR b (.PAD(p), .DOUT(n), .OE(oe), .DIN(m), .PU(1'b0)); OUTPAD o (.PAD(y), .DIN(m)); endmodule`;
    const models = `module INPAD (input PAD, output DIN); buf (DIN, PAD); endmodule
      module OUTPAD (output PAD, input DIN); buf (PAD, DIN); endmodule
      module BIDIR (inout PAD, input DOUT, OE, PU, output DIN); bufif1 (PAD, DOUT, OE); buf (DIN, PAD); endmodule`;
    expectSameAsIcarus(netlist, { library: libraryFor(netlist), models });
  });
});

test('a macro is a black box, whose pins face as the wiring says', () => {
  const [ram] = unknownIn(`module top (input ck, input [3:0] a, output y); wire [7:0] w;
    RAM16X8 m (.CLK(ck), .ADDR(a), .WORD(w), .VDD(vdd)); and (y, w[0], w[7]); FILL4 f (); endmodule`);
  expect(ram.pins).toEqual([
    { name: 'ADDR', width: 4, direction: 'input' },
    { name: 'CLK', width: 1, direction: 'input' },
    { name: 'WORD', width: 8, direction: 'output' },
  ]);
  expect(readingsOf(ram).map(isBlackBox)).toEqual([true]);
});

test('a name that does not fit its pins is not believed', () => {
  const [cell] = unknownIn(alone('NAND2X1', 'A B C', 'Y').netlist);
  expect(isBlackBox(readingsOf(cell)[0])).toBe(true);
});

describeShared('inference', () => {
  test("on sky130's cell names gives the figures in the manual", () => {
    const library = readSource(sharedPath('corpus/sky130/sky130hd_tt.lib.gz')).value;
    const { right, unsure, wrong } = gradeInference(library, { RESET_B: '11110', SET_B: '11110' });
    expect([right.length, unsure.length, wrong]).toEqual([146, 8, []]);
  });
});
