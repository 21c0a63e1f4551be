// Two level meters. Scan insertion puts the right one behind a clock gate, which `stereo` enables.
`include "meter.v"

module stereo_meter (
  input clk, input reset_n, input stereo, input [5:0] left, input [5:0] right, output [7:0] level, output [1:0] rising
);
  wire [7:0] left_sum, right_sum, left_highest, right_highest;
  running_sum left_average (clk, !reset_n, left, left_sum);
  peak_hold left_peak (clk, !reset_n, left_sum, left_highest, rising[0]);
  running_sum right_average (clk, !reset_n, right, right_sum);
  peak_hold right_peak (clk, !reset_n, right_sum, right_highest, rising[1]);
  assign level = stereo && right_highest > left_highest ? right_highest : left_highest;
endmodule
