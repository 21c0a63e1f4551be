// Adds an offset to a base address and checks the sum. Its comparisons resist random patterns.

module address_unit (
  input [11:0] base, input [7:0] offset, input [11:0] watched, input backwards,
  output [11:0] address, output wrapped, output hit, output above, output page_end
);
  assign {wrapped, address} = backwards ? base - offset : base + offset;
  assign hit = address == watched;
  assign above = address > watched;
  assign page_end = &address[7:0] && !backwards;
endmodule
