// Zero-delay models of the invented library of Faultline's example.

module INV (input A, output Y);
  assign Y = !A;
endmodule

module BUF (input A, output Y);
  assign Y = A;
endmodule

module CLKBUF (input A, output Y);
  assign Y = A;
endmodule

module NAND2 (input A, B, output Y);
  assign Y = !(A & B);
endmodule

module NAND3 (input A, B, C, output Y);
  assign Y = !(A & B & C);
endmodule

module NOR2 (input A, B, output Y);
  assign Y = !(A | B);
endmodule

module NOR3 (input A, B, C, output Y);
  assign Y = !(A | B | C);
endmodule

module AND2 (input A, B, output Y);
  assign Y = A & B;
endmodule

module OR2 (input A, B, output Y);
  assign Y = A | B;
endmodule

module AOI21 (input A, B, C, output Y);
  assign Y = !((A & B) | C);
endmodule

module OAI21 (input A, B, C, output Y);
  assign Y = !((A | B) & C);
endmodule

module AOI22 (input A, B, C, D, output Y);
  assign Y = !((A & B) | (C & D));
endmodule

module XOR2 (input A, B, output Y);
  assign Y = A ^ B;
endmodule

module XNOR2 (input A, B, output Y);
  assign Y = !(A ^ B);
endmodule

module MUX2 (input A, B, S, output Y);
  assign Y = (A & !S) | (B & S) | (A & B);
endmodule

module DFF (input CK, D, output reg Q);
  always @(posedge CK) Q <= D;
endmodule

module DFFR (input CK, D, RN, output reg Q);
  always @(posedge CK or negedge RN) if (!RN) Q <= 1'b0; else Q <= D;
endmodule

module SDFF (input CK, D, SI, SE, output reg Q);
  always @(posedge CK) Q <= SE ? SI : D;
endmodule

module SDFFR (input CK, D, SI, SE, RN, output reg Q);
  always @(posedge CK or negedge RN) if (!RN) Q <= 1'b0; else Q <= SE ? SI : D;
endmodule

module CLKGATE (input CK, E, TE, output Y);
  reg enabled;
  always @(CK or E or TE) if (!CK) enabled <= E | TE;
  assign Y = CK & enabled;
endmodule

module LOCKUP (input CK, D, output reg Q);
  always @(CK or D) if (!CK) Q <= D;
endmodule
