// Faultline's example, synthesised from examples/make/rtl by `npm run example`.

module peak_hold (clk, clear, level, highest, rising, scan_enable, scan_in, scan_out);
  input clk;
  input clear;
  input [7:0] level;
  output [7:0] highest;
  output rising;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire highest0_next, highest1_next, highest2_next, highest3_next, highest4_next, highest5_next,
    highest6_next, highest7_next, rising_next, highest0_n1, highest7_n1, highest7_n2, rising_n3, rising_n4,
    rising_n5, rising_n1, rising_n6, rising_n2, rising_n7, rising_n8, rising_n9, rising_n10, rising_n11,
    rising_n12, rising_n13, rising_n14, rising_n15, rising_n16, rising_n17, rising_n18, rising_n19,
    rising_n20, rising_n21, rising_n22, rising_n23, rising_n24;

  SDFF highest0_reg (.CK(clk), .D(highest0_next), .Q(highest[0]), .SI(scan_in), .SE(scan_enable));
  SDFF highest1_reg (.CK(clk), .D(highest1_next), .Q(highest[1]), .SI(highest[0]), .SE(scan_enable));
  SDFF highest2_reg (.CK(clk), .D(highest2_next), .Q(highest[2]), .SI(highest[1]), .SE(scan_enable));
  SDFF highest3_reg (.CK(clk), .D(highest3_next), .Q(highest[3]), .SI(highest[2]), .SE(scan_enable));
  SDFF highest4_reg (.CK(clk), .D(highest4_next), .Q(highest[4]), .SI(highest[3]), .SE(scan_enable));
  SDFF highest5_reg (.CK(clk), .D(highest5_next), .Q(highest[5]), .SI(highest[4]), .SE(scan_enable));
  SDFF highest6_reg (.CK(clk), .D(highest6_next), .Q(highest[6]), .SI(highest[5]), .SE(scan_enable));
  SDFF highest7_reg (.CK(clk), .D(highest7_next), .Q(highest[7]), .SI(highest[6]), .SE(scan_enable));
  SDFF rising_reg (.CK(clk), .D(rising_next), .Q(rising), .SI(highest[7]), .SE(scan_enable));
  NOR2 u_highest0_n1 (.A(clear), .B(rising_next), .Y(highest0_n1));
  MUX2 u_highest0_next (.A(level[0]), .B(highest[0]), .S(highest0_n1), .Y(highest0_next));
  MUX2 u_highest1_next (.A(level[1]), .B(highest[1]), .S(highest0_n1), .Y(highest1_next));
  MUX2 u_highest2_next (.A(level[2]), .B(highest[2]), .S(highest0_n1), .Y(highest2_next));
  MUX2 u_highest3_next (.A(level[3]), .B(highest[3]), .S(highest0_n1), .Y(highest3_next));
  MUX2 u_highest4_next (.A(level[4]), .B(highest[4]), .S(highest0_n1), .Y(highest4_next));
  MUX2 u_highest5_next (.A(level[5]), .B(highest[5]), .S(highest0_n1), .Y(highest5_next));
  MUX2 u_highest6_next (.A(level[6]), .B(highest[6]), .S(highest0_n1), .Y(highest6_next));
  INV u_highest7_n1 (.A(highest[7]), .Y(highest7_n1));
  INV u_highest7_n2 (.A(level[7]), .Y(highest7_n2));
  OAI21 u_highest7_next (.A(highest7_n1), .B(clear), .C(highest7_n2), .Y(highest7_next));
  OAI21 u_rising_n1 (.A(rising_n3), .B(rising_n4), .C(rising_n5), .Y(rising_n1));
  AOI22 u_rising_n2 (.A(highest7_n1), .B(level[7]), .C(level[6]), .D(rising_n6), .Y(rising_n2));
  AOI21 u_rising_n3 (.A(rising_n7), .B(rising_n8), .C(rising_n9), .Y(rising_n3));
  OAI21 u_rising_n4 (.A(highest[4]), .B(rising_n10), .C(rising_n11), .Y(rising_n4));
  AOI22 u_rising_n5 (.A(rising_n12), .B(highest[6]), .C(rising_n13), .D(highest[5]), .Y(rising_n5));
  INV u_rising_n6 (.A(highest[6]), .Y(rising_n6));
  OR2 u_rising_n7 (.A(highest[0]), .B(rising_n14), .Y(rising_n7));
  AND2 u_rising_n8 (.A(rising_n15), .B(rising_n16), .Y(rising_n8));
  OAI21 u_rising_n9 (.A(rising_n17), .B(rising_n18), .C(rising_n19), .Y(rising_n9));
  INV u_rising_n10 (.A(level[4]), .Y(rising_n10));
  OR2 u_rising_n11 (.A(rising_n13), .B(highest[5]), .Y(rising_n11));
  INV u_rising_n12 (.A(level[6]), .Y(rising_n12));
  INV u_rising_n13 (.A(level[5]), .Y(rising_n13));
  OAI21 u_rising_n14 (.A(level[1]), .B(rising_n20), .C(level[0]), .Y(rising_n14));
  AOI22 u_rising_n15 (.A(level[3]), .B(rising_n21), .C(rising_n22), .D(highest[2]), .Y(rising_n15));
  AOI22 u_rising_n16 (.A(level[2]), .B(rising_n23), .C(level[1]), .D(rising_n20), .Y(rising_n16));
  NOR2 u_rising_n17 (.A(rising_n24), .B(highest[3]), .Y(rising_n17));
  NAND2 u_rising_n18 (.A(rising_n22), .B(highest[2]), .Y(rising_n18));
  AOI22 u_rising_n19 (.A(highest[4]), .B(rising_n10), .C(rising_n24), .D(highest[3]), .Y(rising_n19));
  INV u_rising_n20 (.A(highest[1]), .Y(rising_n20));
  INV u_rising_n21 (.A(highest[3]), .Y(rising_n21));
  INV u_rising_n22 (.A(level[2]), .Y(rising_n22));
  INV u_rising_n23 (.A(highest[2]), .Y(rising_n23));
  INV u_rising_n24 (.A(level[3]), .Y(rising_n24));
  AOI22 u_rising_next (.A(highest[7]), .B(highest7_n2), .C(rising_n1), .D(rising_n2), .Y(rising_next));
  BUF scan_out_buffer (.A(rising), .Y(scan_out));
endmodule

module running_sum (clk, clear, sample, sum, scan_enable, scan_in, scan_out);
  input clk;
  input clear;
  input [5:0] sample;
  output [7:0] sum;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire [5:0] held;
  wire sum0_next, sum1_next, sum2_next, sum3_next, sum4_next, sum5_next, sum6_next, sum7_next, sum0_n1,
    sum0_n3, sum0_n2, sum1_n2, sum1_n3, sum1_n4, sum1_n1, sum1_n5, sum1_n6, sum1_n7, sum1_n8, sum2_n4,
    sum2_n1, sum2_n5, sum2_n6, sum2_n2, sum2_n3, sum2_n7, sum2_n8, sum2_n9, sum3_n3, sum3_n4, sum3_n1,
    sum3_n2, sum3_n5, sum3_n6, sum4_n7, sum4_n8, sum4_n4, sum4_n1, sum4_n5, sum4_n6, sum4_n2, sum4_n3,
    sum4_n9, sum4_n10, sum4_n11, sum4_n12, sum4_n13, sum4_n14, sum5_n3, sum5_n4, sum5_n1, sum5_n2, sum5_n5,
    sum5_n6, sum6_n6, sum6_n7, sum6_n4, sum6_n1, sum6_n5, sum6_n2, sum6_n3, sum6_n8, sum6_n9, sum6_n10,
    sum6_n11, sum6_n12, sum7_n4, sum7_n1, sum7_n2, sum7_n3, sum7_n5;

  SDFF held0_reg (.CK(clk), .D(sample[0]), .Q(held[0]), .SI(scan_in), .SE(scan_enable));
  SDFF held1_reg (.CK(clk), .D(sample[1]), .Q(held[1]), .SI(held[0]), .SE(scan_enable));
  SDFF held2_reg (.CK(clk), .D(sample[2]), .Q(held[2]), .SI(held[1]), .SE(scan_enable));
  SDFF held3_reg (.CK(clk), .D(sample[3]), .Q(held[3]), .SI(held[2]), .SE(scan_enable));
  SDFF held4_reg (.CK(clk), .D(sample[4]), .Q(held[4]), .SI(held[3]), .SE(scan_enable));
  SDFF held5_reg (.CK(clk), .D(sample[5]), .Q(held[5]), .SI(held[4]), .SE(scan_enable));
  SDFF sum0_reg (.CK(clk), .D(sum0_next), .Q(sum[0]), .SI(held[5]), .SE(scan_enable));
  SDFF sum1_reg (.CK(clk), .D(sum1_next), .Q(sum[1]), .SI(sum[0]), .SE(scan_enable));
  SDFF sum2_reg (.CK(clk), .D(sum2_next), .Q(sum[2]), .SI(sum[1]), .SE(scan_enable));
  SDFF sum3_reg (.CK(clk), .D(sum3_next), .Q(sum[3]), .SI(sum[2]), .SE(scan_enable));
  SDFF sum4_reg (.CK(clk), .D(sum4_next), .Q(sum[4]), .SI(sum[3]), .SE(scan_enable));
  SDFF sum5_reg (.CK(clk), .D(sum5_next), .Q(sum[5]), .SI(sum[4]), .SE(scan_enable));
  SDFF sum6_reg (.CK(clk), .D(sum6_next), .Q(sum[6]), .SI(sum[5]), .SE(scan_enable));
  SDFF sum7_reg (.CK(clk), .D(sum7_next), .Q(sum[7]), .SI(sum[6]), .SE(scan_enable));
  XOR2 u_sum0_n1 (.A(sum[2]), .B(sum[0]), .Y(sum0_n1));
  OAI21 u_sum0_n2 (.A(held[0]), .B(sum0_n1), .C(sum0_n3), .Y(sum0_n2));
  INV u_sum0_n3 (.A(clear), .Y(sum0_n3));
  AOI21 u_sum0_next (.A(held[0]), .B(sum0_n1), .C(sum0_n2), .Y(sum0_next));
  OAI21 u_sum1_n1 (.A(sum1_n2), .B(sum1_n3), .C(sum1_n4), .Y(sum1_n1));
  NAND2 u_sum1_n2 (.A(held[0]), .B(sum0_n1), .Y(sum1_n2));
  XNOR2 u_sum1_n3 (.A(sum1_n5), .B(sum1_n6), .Y(sum1_n3));
  AOI21 u_sum1_n4 (.A(sum1_n2), .B(sum1_n3), .C(clear), .Y(sum1_n4));
  NAND2 u_sum1_n5 (.A(sum[2]), .B(sum1_n7), .Y(sum1_n5));
  XNOR2 u_sum1_n6 (.A(sum[3]), .B(sum1_n8), .Y(sum1_n6));
  INV u_sum1_n7 (.A(sum[0]), .Y(sum1_n7));
  XOR2 u_sum1_n8 (.A(held[1]), .B(sum[1]), .Y(sum1_n8));
  INV u_sum1_next (.A(sum1_n1), .Y(sum1_next));
  OAI21 u_sum2_n1 (.A(sum1_n2), .B(sum1_n3), .C(sum2_n4), .Y(sum2_n1));
  XOR2 u_sum2_n2 (.A(sum2_n5), .B(sum2_n6), .Y(sum2_n2));
  OAI21 u_sum2_n3 (.A(sum2_n1), .B(sum2_n2), .C(sum0_n3), .Y(sum2_n3));
  NAND2 u_sum2_n4 (.A(sum1_n5), .B(sum1_n6), .Y(sum2_n4));
  OAI21 u_sum2_n5 (.A(sum[3]), .B(sum2_n7), .C(sum2_n8), .Y(sum2_n5));
  XNOR2 u_sum2_n6 (.A(sum[4]), .B(sum2_n9), .Y(sum2_n6));
  NOR2 u_sum2_n7 (.A(held[1]), .B(sum[1]), .Y(sum2_n7));
  NAND2 u_sum2_n8 (.A(held[1]), .B(sum[1]), .Y(sum2_n8));
  XOR2 u_sum2_n9 (.A(sum[2]), .B(held[2]), .Y(sum2_n9));
  AOI21 u_sum2_next (.A(sum2_n1), .B(sum2_n2), .C(sum2_n3), .Y(sum2_next));
  NOR2 u_sum3_n1 (.A(sum3_n3), .B(sum3_n4), .Y(sum3_n1));
  AND2 u_sum3_n2 (.A(sum3_n3), .B(sum3_n4), .Y(sum3_n2));
  AOI21 u_sum3_n3 (.A(sum2_n1), .B(sum2_n2), .C(sum3_n5), .Y(sum3_n3));
  INV u_sum3_n4 (.A(sum3_n6), .Y(sum3_n4));
  AND2 u_sum3_n5 (.A(sum2_n5), .B(sum2_n6), .Y(sum3_n5));
  XOR2 u_sum3_n6 (.A(sum4_n7), .B(sum4_n8), .Y(sum3_n6));
  NOR3 u_sum3_next (.A(clear), .B(sum3_n1), .C(sum3_n2), .Y(sum3_next));
  OAI21 u_sum4_n1 (.A(sum3_n3), .B(sum3_n4), .C(sum4_n4), .Y(sum4_n1));
  XOR2 u_sum4_n2 (.A(sum4_n5), .B(sum4_n6), .Y(sum4_n2));
  OAI21 u_sum4_n3 (.A(sum4_n1), .B(sum4_n2), .C(sum0_n3), .Y(sum4_n3));
  NAND2 u_sum4_n4 (.A(sum4_n7), .B(sum4_n8), .Y(sum4_n4));
  OAI21 u_sum4_n5 (.A(sum[5]), .B(sum4_n9), .C(sum4_n10), .Y(sum4_n5));
  XNOR2 u_sum4_n6 (.A(sum[6]), .B(sum4_n11), .Y(sum4_n6));
  OAI21 u_sum4_n7 (.A(sum[4]), .B(sum4_n12), .C(sum4_n13), .Y(sum4_n7));
  XNOR2 u_sum4_n8 (.A(sum[5]), .B(sum4_n14), .Y(sum4_n8));
  NOR2 u_sum4_n9 (.A(sum[3]), .B(held[3]), .Y(sum4_n9));
  NAND2 u_sum4_n10 (.A(sum[3]), .B(held[3]), .Y(sum4_n10));
  XOR2 u_sum4_n11 (.A(sum[4]), .B(held[4]), .Y(sum4_n11));
  NOR2 u_sum4_n12 (.A(sum[2]), .B(held[2]), .Y(sum4_n12));
  NAND2 u_sum4_n13 (.A(sum[2]), .B(held[2]), .Y(sum4_n13));
  XOR2 u_sum4_n14 (.A(sum[3]), .B(held[3]), .Y(sum4_n14));
  AOI21 u_sum4_next (.A(sum4_n1), .B(sum4_n2), .C(sum4_n3), .Y(sum4_next));
  NOR2 u_sum5_n1 (.A(sum5_n3), .B(sum5_n4), .Y(sum5_n1));
  AND2 u_sum5_n2 (.A(sum5_n3), .B(sum5_n4), .Y(sum5_n2));
  AOI21 u_sum5_n3 (.A(sum4_n1), .B(sum4_n2), .C(sum5_n5), .Y(sum5_n3));
  INV u_sum5_n4 (.A(sum5_n6), .Y(sum5_n4));
  AND2 u_sum5_n5 (.A(sum4_n5), .B(sum4_n6), .Y(sum5_n5));
  XOR2 u_sum5_n6 (.A(sum6_n6), .B(sum6_n7), .Y(sum5_n6));
  NOR3 u_sum5_next (.A(clear), .B(sum5_n1), .C(sum5_n2), .Y(sum5_next));
  OAI21 u_sum6_n1 (.A(sum5_n3), .B(sum5_n4), .C(sum6_n4), .Y(sum6_n1));
  XNOR2 u_sum6_n2 (.A(sum[6]), .B(sum6_n5), .Y(sum6_n2));
  OAI21 u_sum6_n3 (.A(sum6_n1), .B(sum6_n2), .C(sum0_n3), .Y(sum6_n3));
  NAND2 u_sum6_n4 (.A(sum6_n6), .B(sum6_n7), .Y(sum6_n4));
  OAI21 u_sum6_n5 (.A(sum[7]), .B(sum6_n8), .C(sum6_n9), .Y(sum6_n5));
  OAI21 u_sum6_n6 (.A(sum[6]), .B(sum6_n10), .C(sum6_n11), .Y(sum6_n6));
  XNOR2 u_sum6_n7 (.A(sum[7]), .B(sum6_n12), .Y(sum6_n7));
  NOR2 u_sum6_n8 (.A(sum[5]), .B(held[5]), .Y(sum6_n8));
  NAND2 u_sum6_n9 (.A(sum[5]), .B(held[5]), .Y(sum6_n9));
  NOR2 u_sum6_n10 (.A(sum[4]), .B(held[4]), .Y(sum6_n10));
  NAND2 u_sum6_n11 (.A(sum[4]), .B(held[4]), .Y(sum6_n11));
  XOR2 u_sum6_n12 (.A(sum[5]), .B(held[5]), .Y(sum6_n12));
  AOI21 u_sum6_next (.A(sum6_n1), .B(sum6_n2), .C(sum6_n3), .Y(sum6_next));
  AOI21 u_sum7_n1 (.A(sum6_n1), .B(sum6_n2), .C(sum7_n4), .Y(sum7_n1));
  XOR2 u_sum7_n2 (.A(sum[6]), .B(sum[7]), .Y(sum7_n2));
  OAI21 u_sum7_n3 (.A(sum[6]), .B(sum[7]), .C(sum0_n3), .Y(sum7_n3));
  NOR2 u_sum7_n4 (.A(sum[6]), .B(sum7_n5), .Y(sum7_n4));
  INV u_sum7_n5 (.A(sum6_n5), .Y(sum7_n5));
  AOI21 u_sum7_next (.A(sum7_n1), .B(sum7_n2), .C(sum7_n3), .Y(sum7_next));
  BUF scan_out_buffer (.A(sum[7]), .Y(scan_out));
endmodule

module stereo_meter (clk, reset_n, stereo, left, right, level, rising, scan_enable, scan_in, scan_out);
  input clk;
  input reset_n;
  input stereo;
  input [5:0] left;
  input [5:0] right;
  output [7:0] level;
  output [1:0] rising;
  input scan_enable;
  input [3:0] scan_in;
  output [3:0] scan_out;
  wire [7:0] left_sum;
  wire [7:0] left_highest;
  wire [7:0] right_sum;
  wire [7:0] right_highest;
  wire left_average_clear0, clk_left_average, scan_enable_left_average, clk_left_peak, scan_enable_left_peak,
    clk_right_average, scan_enable_right_average, clk_right_peak, scan_enable_right_peak, level0_n1,
    level0_n2, level0_n3, level0_n4, level0_n5, level0_n6, level0_n7, level0_n8, level0_n9, level0_n10,
    level0_n11, level0_n12, level0_n13, level0_n14, level0_n15, level0_n16, level0_n17, level0_n18,
    level0_n19, level0_n20, level0_n21, level0_n22, level0_n23, level0_n24, level0_n25, level0_n26,
    level0_n27, level0_n28, level0_n29, level0_n30, level0_n31, level0_n32, level0_n33, level0_n34,
    clk_root, clk_west, scan_enable_root, clk_gated, clk_east, scan_enable_west, scan_enable_east;

  running_sum left_average (.clear(left_average_clear0), .clk(clk_left_average), .sample(left), .sum(left_sum),
    .scan_enable(scan_enable_left_average), .scan_in(scan_in[0]), .scan_out(scan_out[0]));
  peak_hold left_peak (.clear(left_average_clear0), .clk(clk_left_peak), .highest(left_highest), .level(left_sum),
    .rising(rising[0]), .scan_enable(scan_enable_left_peak), .scan_in(scan_in[1]), .scan_out(scan_out[1]));
  running_sum right_average (.clear(left_average_clear0), .clk(clk_right_average), .sample(right), .sum(right_sum),
    .scan_enable(scan_enable_right_average), .scan_in(scan_in[2]), .scan_out(scan_out[2]));
  peak_hold right_peak (.clear(left_average_clear0), .clk(clk_right_peak), .highest(right_highest), .level(right_sum),
    .rising(rising[1]), .scan_enable(scan_enable_right_peak), .scan_in(scan_in[3]), .scan_out(scan_out[3]));
  INV u_left_average_clear0 (.A(reset_n), .Y(left_average_clear0));
  MUX2 u_level0 (.A(left_highest[0]), .B(right_highest[0]), .S(level0_n1), .Y(level[0]));
  NOR2 u_level0_n1 (.A(level0_n2), .B(level0_n3), .Y(level0_n1));
  INV u_level0_n2 (.A(stereo), .Y(level0_n2));
  AOI22 u_level0_n3 (.A(level0_n4), .B(level0_n5), .C(level0_n6), .D(level0_n7), .Y(level0_n3));
  OAI21 u_level0_n4 (.A(left_highest[7]), .B(level0_n8), .C(level0_n9), .Y(level0_n4));
  NAND2 u_level0_n5 (.A(left_highest[7]), .B(level0_n8), .Y(level0_n5));
  NOR3 u_level0_n6 (.A(level0_n4), .B(level0_n10), .C(level0_n11), .Y(level0_n6));
  OAI21 u_level0_n7 (.A(level0_n12), .B(level0_n13), .C(level0_n14), .Y(level0_n7));
  INV u_level0_n8 (.A(right_highest[7]), .Y(level0_n8));
  NAND2 u_level0_n9 (.A(level0_n15), .B(right_highest[6]), .Y(level0_n9));
  NOR2 u_level0_n10 (.A(level0_n15), .B(right_highest[6]), .Y(level0_n10));
  OAI21 u_level0_n11 (.A(level0_n16), .B(right_highest[5]), .C(level0_n5), .Y(level0_n11));
  AOI21 u_level0_n12 (.A(level0_n17), .B(level0_n18), .C(level0_n19), .Y(level0_n12));
  OAI21 u_level0_n13 (.A(right_highest[4]), .B(level0_n20), .C(level0_n21), .Y(level0_n13));
  AOI22 u_level0_n14 (.A(level0_n16), .B(right_highest[5]), .C(right_highest[4]), .D(level0_n20), .Y(level0_n14));
  INV u_level0_n15 (.A(left_highest[6]), .Y(level0_n15));
  INV u_level0_n16 (.A(left_highest[5]), .Y(level0_n16));
  NOR2 u_level0_n17 (.A(level0_n22), .B(level0_n23), .Y(level0_n17));
  OR2 u_level0_n18 (.A(level0_n24), .B(level0_n25), .Y(level0_n18));
  NOR2 u_level0_n19 (.A(level0_n26), .B(level0_n27), .Y(level0_n19));
  INV u_level0_n20 (.A(left_highest[4]), .Y(level0_n20));
  NAND3 u_level0_n21 (.A(level0_n17), .B(level0_n24), .C(level0_n28), .Y(level0_n21));
  XOR2 u_level0_n22 (.A(left_highest[3]), .B(right_highest[3]), .Y(level0_n22));
  XOR2 u_level0_n23 (.A(left_highest[2]), .B(right_highest[2]), .Y(level0_n23));
  AOI22 u_level0_n24 (.A(left_highest[1]), .B(level0_n29), .C(level0_n30), .D(left_highest[0]), .Y(level0_n24));
  NOR2 u_level0_n25 (.A(left_highest[1]), .B(level0_n29), .Y(level0_n25));
  AOI22 u_level0_n26 (.A(level0_n31), .B(right_highest[3]), .C(level0_n32), .D(right_highest[2]), .Y(level0_n26));
  NOR2 u_level0_n27 (.A(level0_n31), .B(right_highest[3]), .Y(level0_n27));
  AOI22 u_level0_n28 (.A(level0_n33), .B(right_highest[1]), .C(right_highest[0]), .D(level0_n34), .Y(level0_n28));
  INV u_level0_n29 (.A(right_highest[1]), .Y(level0_n29));
  INV u_level0_n30 (.A(right_highest[0]), .Y(level0_n30));
  INV u_level0_n31 (.A(left_highest[3]), .Y(level0_n31));
  INV u_level0_n32 (.A(left_highest[2]), .Y(level0_n32));
  INV u_level0_n33 (.A(left_highest[1]), .Y(level0_n33));
  INV u_level0_n34 (.A(left_highest[0]), .Y(level0_n34));
  MUX2 u_level1 (.A(left_highest[1]), .B(right_highest[1]), .S(level0_n1), .Y(level[1]));
  MUX2 u_level2 (.A(left_highest[2]), .B(right_highest[2]), .S(level0_n1), .Y(level[2]));
  MUX2 u_level3 (.A(left_highest[3]), .B(right_highest[3]), .S(level0_n1), .Y(level[3]));
  MUX2 u_level4 (.A(left_highest[4]), .B(right_highest[4]), .S(level0_n1), .Y(level[4]));
  MUX2 u_level5 (.A(left_highest[5]), .B(right_highest[5]), .S(level0_n1), .Y(level[5]));
  MUX2 u_level6 (.A(left_highest[6]), .B(right_highest[6]), .S(level0_n1), .Y(level[6]));
  MUX2 u_level7 (.A(left_highest[7]), .B(right_highest[7]), .S(level0_n1), .Y(level[7]));
  CLKBUF clk_root_buffer (.A(clk), .Y(clk_root));
  CLKBUF clk_west_buffer (.A(clk_root), .Y(clk_west));
  CLKBUF clk_left_average_buffer (.A(clk_west), .Y(clk_left_average));
  CLKBUF clk_left_peak_buffer (.A(clk_west), .Y(clk_left_peak));
  CLKGATE clk_gate (.CK(clk_root), .E(stereo), .TE(scan_enable_root), .Y(clk_gated));
  CLKBUF clk_east_buffer (.A(clk_gated), .Y(clk_east));
  CLKBUF clk_right_average_buffer (.A(clk_east), .Y(clk_right_average));
  CLKBUF clk_right_peak_buffer (.A(clk_east), .Y(clk_right_peak));
  CLKBUF scan_enable_root_buffer (.A(scan_enable), .Y(scan_enable_root));
  CLKBUF scan_enable_west_buffer (.A(scan_enable_root), .Y(scan_enable_west));
  CLKBUF scan_enable_left_average_buffer (.A(scan_enable_west), .Y(scan_enable_left_average));
  CLKBUF scan_enable_left_peak_buffer (.A(scan_enable_west), .Y(scan_enable_left_peak));
  CLKBUF scan_enable_east_buffer (.A(scan_enable_root), .Y(scan_enable_east));
  CLKBUF scan_enable_right_average_buffer (.A(scan_enable_east), .Y(scan_enable_right_average));
  CLKBUF scan_enable_right_peak_buffer (.A(scan_enable_east), .Y(scan_enable_right_peak));
endmodule
