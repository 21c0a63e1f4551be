/** Verilog models of a clock gate and a lock-up latch, beside the library of cells.ts. */

export const CLOCK_CELL_MODELS = `
module CLKGATE (input CK, E, TE, output Y);
  reg enabled;
  always @(CK or E or TE) if (!CK) enabled <= E | TE;
  assign Y = CK & enabled;
endmodule

module LOCKUP (input CK, D, output reg Q);
  always @(CK or D) if (!CK) Q <= D;
endmodule
`;
