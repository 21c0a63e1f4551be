// A small level meter: a running sum of its samples, and the highest sum so far.

module running_sum (input clk, input clear, input [5:0] sample, output reg [7:0] sum);
  reg [5:0] held;
  always @(posedge clk) begin
    held <= sample;
    sum <= clear ? 8'b0 : sum - (sum >> 2) + held;
  end
endmodule

module peak_hold (input clk, input clear, input [7:0] level, output reg [7:0] highest, output reg rising);
  always @(posedge clk) begin
    rising <= level > highest;
    if (clear || level > highest) highest <= level;
  end
endmodule

module meter (input clk, input reset_n, input [5:0] sample, input show_peak, output [7:0] level, output rising);
  wire [7:0] sum, highest;
  running_sum average (clk, !reset_n, sample, sum);
  peak_hold peak (clk, !reset_n, sum, highest, rising);
  assign level = show_peak ? highest : sum;
endmodule
