module half (a, b, sum, carry);
  input a, b;
  output sum, carry;
  wire low;
  xor differ (sum, a, b);
  nand both (low, a, b);
  not flip (carry, low);
endmodule

module adder (a, b, c, sum, carry);
  input a, b, c;
  output sum, carry;
  wire partial, early, late;
  half first (.a(a), .b(b), .sum(partial), .carry(early));
  half second (.a(partial), .b(c), .sum(sum), .carry(late));
  or either (carry, early, late);
endmodule
