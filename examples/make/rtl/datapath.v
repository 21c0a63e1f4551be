// An 8-bit signal-processing datapath: two register banks, an ALU, a multiply-accumulator and four
// small peripherals. Scan and the clock tree are added after synthesis.

module decoder (
  input clk, input reset_n, input [15:0] instruction, input [7:0] data_in,
  output [2:0] opcode, output [2:0] source_a, output [2:0] source_b, output [7:0] write_enable,
  output use_immediate, output accumulate, output set_limit, output reg [7:0] immediate
);
  reg [15:0] word;
  always @(posedge clk or negedge reset_n)
    if (!reset_n) word <= 0;
    else word <= instruction;
  always @(posedge clk) immediate <= data_in;
  assign opcode = word[2:0];
  assign source_a = word[5:3];
  assign source_b = word[8:6];
  assign write_enable = word[12] ? 8'b1 << word[11:9] : 8'b0;
  assign use_immediate = word[13];
  assign accumulate = word[14] | word[15];
  assign set_limit = word[14] & word[15];
endmodule

module word_register (input clk, input enable, input [7:0] data, output reg [7:0] value);
  always @(posedge clk) if (enable) value <= data;
endmodule

module register_bank (
  input clk, input [3:0] write_enable, input [7:0] write_data, input [1:0] address_a, input [1:0] address_b,
  output [7:0] read_a, output [7:0] read_b
);
  wire [7:0] word0, word1, word2, word3;
  word_register r0 (clk, write_enable[0], write_data, word0);
  word_register r1 (clk, write_enable[1], write_data, word1);
  word_register r2 (clk, write_enable[2], write_data, word2);
  word_register r3 (clk, write_enable[3], write_data, word3);
  assign read_a = address_a[1] ? (address_a[0] ? word3 : word2) : (address_a[0] ? word1 : word0);
  assign read_b = address_b[1] ? (address_b[0] ? word3 : word2) : (address_b[0] ? word1 : word0);
endmodule

module operand_stage (
  input clk, input [2:0] opcode, input high_a, input high_b, input use_immediate, input [7:0] immediate,
  input [7:0] low_bank_a, input [7:0] low_bank_b, input [7:0] high_bank_a, input [7:0] high_bank_b,
  output reg [2:0] operation, output reg [7:0] a, output reg [7:0] b
);
  always @(posedge clk) begin
    operation <= opcode;
    a <= high_a ? high_bank_a : low_bank_a;
    b <= use_immediate ? immediate : high_b ? high_bank_b : low_bank_b;
  end
endmodule

module adder8 (input [7:0] a, input [7:0] b, input carry_in, output [7:0] sum, output carry_out);
  assign {carry_out, sum} = a + b + carry_in;
endmodule

module rotator (input [7:0] value, input [2:0] amount, output [7:0] rotated);
  wire [7:0] by_one = amount[0] ? {value[6:0], value[7]} : value;
  wire [7:0] by_two = amount[1] ? {by_one[5:0], by_one[7:6]} : by_one;
  assign rotated = amount[2] ? {by_two[3:0], by_two[7:4]} : by_two;
endmodule

module arithmetic_unit (
  input clk, input [2:0] operation, input [7:0] a, input [7:0] b,
  output reg [7:0] result, output reg [3:0] flags
);
  wire [7:0] addend = operation[0] ? ~b : b;
  wire [7:0] sum, rotated;
  wire carry;
  adder8 adder (a, addend, operation[0], sum, carry);
  rotator shifter (a, b[2:0], rotated);
  wire [7:0] bitwise = operation[1] ? (operation[0] ? a ^ b : a | b) : (operation[0] ? a & b : rotated);
  wire [7:0] chosen = operation[2] ? bitwise : sum;
  always @(posedge clk) begin
    result <= chosen;
    flags <= {carry, chosen[7], chosen == 0, ^chosen};
  end
endmodule

module multiplier8 (input [7:0] a, input [7:0] b, output [15:0] product);
  assign product = a * b;
endmodule

module multiply_accumulator (
  input clk, input accumulate, input [7:0] a, input [7:0] b, output reg [19:0] total
);
  wire [15:0] product;
  multiplier8 multiplier (a, b, product);
  always @(posedge clk) total <= (accumulate ? total : 20'b0) + product;
endmodule

module filter_tap (input clk, input [7:0] sample, input [7:0] partial, output reg [7:0] average);
  wire [7:0] sum;
  wire carry;
  adder8 adder (sample, partial, 1'b0, sum, carry);
  always @(posedge clk) average <= {carry, sum[7:1]};
endmodule

module smoothing_filter (input clk, input [7:0] sample, output [7:0] smoothed);
  wire [7:0] first, second;
  filter_tap tap0 (clk, sample, first, first);
  filter_tap tap1 (clk, first, second, second);
  filter_tap tap2 (clk, second, smoothed, smoothed);
endmodule

module peak_detector (input clk, input restart, input [7:0] sample, output [7:0] swing);
  reg [7:0] highest, lowest;
  always @(posedge clk) begin
    if (restart || sample > highest) highest <= sample;
    if (restart || sample < lowest) lowest <= sample;
  end
  assign swing = highest - lowest;
endmodule

module crc16 (input clk, input [7:0] data, output reg [15:0] remainder);
  reg [15:0] next;
  integer index;
  always @* begin
    next = remainder;
    for (index = 7; index >= 0; index = index - 1)
      next = {next[14:0], 1'b0} ^ (next[15] ^ data[index] ? 16'h1021 : 16'h0);
  end
  always @(posedge clk) remainder <= next;
endmodule

module interval_timer (input clk, input reset_n, input set_limit, input [7:0] new_limit, output reg expired);
  reg [7:0] count, limit;
  wire reached = count >= limit;
  always @(posedge clk or negedge reset_n)
    if (!reset_n) {count, expired} <= 0;
    else {count, expired} <= {reached ? 8'b0 : count + 8'b1, reached};
  always @(posedge clk) if (set_limit) limit <= new_limit;
endmodule

module output_selector (
  input [1:0] view, input [7:0] total, input [7:0] smoothed, input [7:0] swing, input [7:0] checksum,
  output [7:0] monitor
);
  assign monitor = view[1] ? (view[0] ? checksum : swing) : (view[0] ? smoothed : total);
endmodule

module datapath (
  input clk, input reset_n, input [15:0] instruction, input [7:0] data_in, input [7:0] sample, input [1:0] view,
  output [7:0] result, output [3:0] flags, output [7:0] monitor, output interrupt
);
  wire [2:0] opcode, source_a, source_b, operation;
  wire [7:0] write_enable, immediate, low_a, low_b, high_a, high_b, a, b, smoothed, swing;
  wire [19:0] total;
  wire [15:0] checksum;
  wire use_immediate, accumulate, set_limit;

  decoder decode (clk, reset_n, instruction, data_in, opcode, source_a, source_b, write_enable,
    use_immediate, accumulate, set_limit, immediate);
  register_bank bank0 (clk, write_enable[3:0], result, source_a[1:0], source_b[1:0], low_a, low_b);
  register_bank bank1 (clk, write_enable[7:4], result, source_a[1:0], source_b[1:0], high_a, high_b);
  operand_stage operands (clk, opcode, source_a[2], source_b[2], use_immediate, immediate,
    low_a, low_b, high_a, high_b, operation, a, b);
  arithmetic_unit alu (clk, operation, a, b, result, flags);
  multiply_accumulator mac (clk, accumulate, a, b, total);
  smoothing_filter filter (clk, sample, smoothed);
  peak_detector peak (clk, set_limit, sample, swing);
  crc16 crc (clk, result, checksum);
  interval_timer timer (clk, reset_n, set_limit, immediate, interrupt);
  output_selector selector (view, total[19:12], smoothed, swing, checksum[7:0], monitor);
endmodule
