// Faultline's example, synthesised from examples/make/rtl by `npm run example`.

module adder8 (a, b, carry_in, sum, carry_out);
  input [7:0] a;
  input [7:0] b;
  input carry_in;
  output [7:0] sum;
  output carry_out;
  wire sum7_n1, carry_out_n1, carry_out_n2, sum0_n1, sum1_n1, sum1_n2, sum1_n3, sum1_n4, sum2_n1, sum2_n2,
    sum2_n3, sum2_n4, sum3_n1, sum3_n2, sum3_n3, sum3_n4, sum4_n1, sum4_n2, sum4_n3, sum4_n4, sum5_n1,
    sum5_n2, sum5_n3, sum5_n4, sum6_n1, sum6_n2, sum6_n3, sum6_n4, sum7_n2, sum7_n3, sum7_n4;

  AOI21 u_carry_out (.A(sum7_n1), .B(carry_out_n1), .C(carry_out_n2), .Y(carry_out));
  NAND2 u_carry_out_n1 (.A(a[7]), .B(b[7]), .Y(carry_out_n1));
  NOR2 u_carry_out_n2 (.A(a[7]), .B(b[7]), .Y(carry_out_n2));
  XNOR2 u_sum0 (.A(carry_in), .B(sum0_n1), .Y(sum[0]));
  XNOR2 u_sum0_n1 (.A(a[0]), .B(b[0]), .Y(sum0_n1));
  XNOR2 u_sum1 (.A(sum1_n1), .B(sum1_n2), .Y(sum[1]));
  AOI21 u_sum1_n1 (.A(carry_in), .B(sum1_n3), .C(sum1_n4), .Y(sum1_n1));
  XOR2 u_sum1_n2 (.A(a[1]), .B(b[1]), .Y(sum1_n2));
  OR2 u_sum1_n3 (.A(a[0]), .B(b[0]), .Y(sum1_n3));
  AND2 u_sum1_n4 (.A(a[0]), .B(b[0]), .Y(sum1_n4));
  XNOR2 u_sum2 (.A(sum2_n1), .B(sum2_n2), .Y(sum[2]));
  OAI21 u_sum2_n1 (.A(sum1_n1), .B(sum2_n3), .C(sum2_n4), .Y(sum2_n1));
  XNOR2 u_sum2_n2 (.A(a[2]), .B(b[2]), .Y(sum2_n2));
  NOR2 u_sum2_n3 (.A(a[1]), .B(b[1]), .Y(sum2_n3));
  NAND2 u_sum2_n4 (.A(a[1]), .B(b[1]), .Y(sum2_n4));
  XNOR2 u_sum3 (.A(sum3_n1), .B(sum3_n2), .Y(sum[3]));
  AOI21 u_sum3_n1 (.A(sum2_n1), .B(sum3_n3), .C(sum3_n4), .Y(sum3_n1));
  XOR2 u_sum3_n2 (.A(a[3]), .B(b[3]), .Y(sum3_n2));
  OR2 u_sum3_n3 (.A(a[2]), .B(b[2]), .Y(sum3_n3));
  AND2 u_sum3_n4 (.A(a[2]), .B(b[2]), .Y(sum3_n4));
  XNOR2 u_sum4 (.A(sum4_n1), .B(sum4_n2), .Y(sum[4]));
  XNOR2 u_sum4_n1 (.A(a[4]), .B(b[4]), .Y(sum4_n1));
  AOI21 u_sum4_n2 (.A(sum3_n1), .B(sum4_n3), .C(sum4_n4), .Y(sum4_n2));
  NAND2 u_sum4_n3 (.A(a[3]), .B(b[3]), .Y(sum4_n3));
  NOR2 u_sum4_n4 (.A(a[3]), .B(b[3]), .Y(sum4_n4));
  XNOR2 u_sum5 (.A(sum5_n1), .B(sum5_n2), .Y(sum[5]));
  AOI21 u_sum5_n1 (.A(sum5_n3), .B(sum4_n2), .C(sum5_n4), .Y(sum5_n1));
  XOR2 u_sum5_n2 (.A(a[5]), .B(b[5]), .Y(sum5_n2));
  OR2 u_sum5_n3 (.A(a[4]), .B(b[4]), .Y(sum5_n3));
  AND2 u_sum5_n4 (.A(a[4]), .B(b[4]), .Y(sum5_n4));
  XNOR2 u_sum6 (.A(sum6_n1), .B(sum6_n2), .Y(sum[6]));
  XNOR2 u_sum6_n1 (.A(a[6]), .B(b[6]), .Y(sum6_n1));
  AOI21 u_sum6_n2 (.A(sum5_n1), .B(sum6_n3), .C(sum6_n4), .Y(sum6_n2));
  NAND2 u_sum6_n3 (.A(a[5]), .B(b[5]), .Y(sum6_n3));
  NOR2 u_sum6_n4 (.A(a[5]), .B(b[5]), .Y(sum6_n4));
  XNOR2 u_sum7 (.A(sum7_n1), .B(sum7_n2), .Y(sum[7]));
  AOI21 u_sum7_n1 (.A(sum7_n3), .B(sum6_n2), .C(sum7_n4), .Y(sum7_n1));
  XOR2 u_sum7_n2 (.A(a[7]), .B(b[7]), .Y(sum7_n2));
  OR2 u_sum7_n3 (.A(a[6]), .B(b[6]), .Y(sum7_n3));
  AND2 u_sum7_n4 (.A(a[6]), .B(b[6]), .Y(sum7_n4));
endmodule

module arithmetic_unit (clk, operation, a, b, result, flags, scan_enable, scan_in, scan_out);
  input clk;
  input [2:0] operation;
  input [7:0] a;
  input [7:0] b;
  output [7:0] result;
  output [3:0] flags;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire [7:0] addend;
  wire [7:0] sum;
  wire [7:0] chosen;
  wire [7:0] rotated;
  wire carry, flags0_next, flags1_next, chosen0_n1, chosen0_n2, chosen0_n3, chosen0_n4, chosen0_n5,
    chosen0_n6, chosen0_n7, chosen0_n8, chosen0_n9, chosen1_n1, chosen1_n2, chosen1_n3, chosen1_n4,
    chosen1_n5, chosen1_n6, chosen1_n7, chosen1_n8, chosen2_n1, chosen2_n2, chosen2_n3, chosen2_n4,
    chosen2_n5, chosen2_n6, chosen2_n7, chosen2_n8, chosen3_n1, chosen3_n2, chosen3_n3, chosen3_n4,
    chosen3_n5, chosen3_n6, chosen3_n7, chosen3_n8, chosen4_n1, chosen4_n2, chosen4_n3, chosen4_n4,
    chosen4_n5, chosen4_n6, chosen4_n7, chosen4_n8, chosen5_n1, chosen5_n2, chosen5_n3, chosen5_n4,
    chosen5_n5, chosen5_n6, chosen5_n7, chosen5_n8, chosen6_n1, chosen6_n2, chosen6_n3, chosen6_n4,
    chosen6_n5, chosen6_n6, chosen6_n7, chosen6_n8, chosen7_n1, chosen7_n2, chosen7_n3, chosen7_n4,
    chosen7_n5, chosen7_n6, chosen7_n7, chosen7_n8, flags0_n3, flags0_n4, flags0_n1, flags0_n5, flags0_n6,
    flags0_n2, flags1_n1, flags1_n2, flags1_n4, flags1_n3;

  adder8 adder (.a(a), .b(addend), .carry_in(operation[0]), .carry_out(carry), .sum(sum));
  SDFF flags0_reg (.CK(clk), .D(flags0_next), .Q(flags[0]), .SI(scan_in), .SE(scan_enable));
  SDFF flags1_reg (.CK(clk), .D(flags1_next), .Q(flags[1]), .SI(flags[0]), .SE(scan_enable));
  SDFF flags3_reg (.CK(clk), .D(carry), .Q(flags[3]), .SI(flags[1]), .SE(scan_enable));
  SDFF result0_reg (.CK(clk), .D(chosen[0]), .Q(result[0]), .SI(flags[3]), .SE(scan_enable));
  SDFF result1_reg (.CK(clk), .D(chosen[1]), .Q(result[1]), .SI(result[0]), .SE(scan_enable));
  SDFF result2_reg (.CK(clk), .D(chosen[2]), .Q(result[2]), .SI(result[1]), .SE(scan_enable));
  SDFF result3_reg (.CK(clk), .D(chosen[3]), .Q(result[3]), .SI(result[2]), .SE(scan_enable));
  SDFF result4_reg (.CK(clk), .D(chosen[4]), .Q(result[4]), .SI(result[3]), .SE(scan_enable));
  SDFF result5_reg (.CK(clk), .D(chosen[5]), .Q(result[5]), .SI(result[4]), .SE(scan_enable));
  SDFF result6_reg (.CK(clk), .D(chosen[6]), .Q(result[6]), .SI(result[5]), .SE(scan_enable));
  SDFF result7_reg (.CK(clk), .D(chosen[7]), .Q(result[7]), .SI(result[6]), .SE(scan_enable));
  rotator shifter (.amount(b[2:0]), .rotated(rotated), .value(a));
  XOR2 u_addend0 (.A(b[0]), .B(operation[0]), .Y(addend[0]));
  XOR2 u_addend1 (.A(operation[0]), .B(b[1]), .Y(addend[1]));
  XOR2 u_addend2 (.A(operation[0]), .B(b[2]), .Y(addend[2]));
  XOR2 u_addend3 (.A(operation[0]), .B(b[3]), .Y(addend[3]));
  XOR2 u_addend4 (.A(operation[0]), .B(b[4]), .Y(addend[4]));
  XOR2 u_addend5 (.A(operation[0]), .B(b[5]), .Y(addend[5]));
  XOR2 u_addend6 (.A(operation[0]), .B(b[6]), .Y(addend[6]));
  XOR2 u_addend7 (.A(operation[0]), .B(b[7]), .Y(addend[7]));
  INV u_chosen0 (.A(chosen0_n1), .Y(chosen[0]));
  OAI21 u_chosen0_n1 (.A(chosen0_n2), .B(chosen0_n3), .C(chosen0_n4), .Y(chosen0_n1));
  AOI21 u_chosen0_n2 (.A(chosen0_n5), .B(chosen0_n6), .C(operation[1]), .Y(chosen0_n2));
  OAI21 u_chosen0_n3 (.A(chosen0_n7), .B(chosen0_n8), .C(operation[2]), .Y(chosen0_n3));
  OR2 u_chosen0_n4 (.A(operation[2]), .B(sum[0]), .Y(chosen0_n4));
  NAND3 u_chosen0_n5 (.A(a[0]), .B(b[0]), .C(operation[0]), .Y(chosen0_n5));
  NAND2 u_chosen0_n6 (.A(rotated[0]), .B(chosen0_n9), .Y(chosen0_n6));
  NOR2 u_chosen0_n7 (.A(a[0]), .B(b[0]), .Y(chosen0_n7));
  NAND2 u_chosen0_n8 (.A(operation[1]), .B(chosen0_n5), .Y(chosen0_n8));
  INV u_chosen0_n9 (.A(operation[0]), .Y(chosen0_n9));
  INV u_chosen1 (.A(chosen1_n1), .Y(chosen[1]));
  OAI21 u_chosen1_n1 (.A(chosen1_n2), .B(chosen1_n3), .C(chosen1_n4), .Y(chosen1_n1));
  AOI21 u_chosen1_n2 (.A(chosen1_n5), .B(chosen1_n6), .C(operation[1]), .Y(chosen1_n2));
  OAI21 u_chosen1_n3 (.A(chosen1_n7), .B(chosen1_n8), .C(operation[2]), .Y(chosen1_n3));
  OR2 u_chosen1_n4 (.A(operation[2]), .B(sum[1]), .Y(chosen1_n4));
  NAND2 u_chosen1_n5 (.A(chosen0_n9), .B(rotated[1]), .Y(chosen1_n5));
  NAND3 u_chosen1_n6 (.A(operation[0]), .B(a[1]), .C(b[1]), .Y(chosen1_n6));
  INV u_chosen1_n7 (.A(chosen1_n6), .Y(chosen1_n7));
  OAI21 u_chosen1_n8 (.A(a[1]), .B(b[1]), .C(operation[1]), .Y(chosen1_n8));
  INV u_chosen2 (.A(chosen2_n1), .Y(chosen[2]));
  OAI21 u_chosen2_n1 (.A(chosen2_n2), .B(chosen2_n3), .C(chosen2_n4), .Y(chosen2_n1));
  AOI21 u_chosen2_n2 (.A(chosen2_n5), .B(chosen2_n6), .C(operation[1]), .Y(chosen2_n2));
  OAI21 u_chosen2_n3 (.A(chosen2_n7), .B(chosen2_n8), .C(operation[2]), .Y(chosen2_n3));
  OR2 u_chosen2_n4 (.A(operation[2]), .B(sum[2]), .Y(chosen2_n4));
  NAND2 u_chosen2_n5 (.A(chosen0_n9), .B(rotated[2]), .Y(chosen2_n5));
  NAND3 u_chosen2_n6 (.A(operation[0]), .B(a[2]), .C(b[2]), .Y(chosen2_n6));
  INV u_chosen2_n7 (.A(chosen2_n6), .Y(chosen2_n7));
  OAI21 u_chosen2_n8 (.A(a[2]), .B(b[2]), .C(operation[1]), .Y(chosen2_n8));
  INV u_chosen3 (.A(chosen3_n1), .Y(chosen[3]));
  OAI21 u_chosen3_n1 (.A(chosen3_n2), .B(chosen3_n3), .C(chosen3_n4), .Y(chosen3_n1));
  AOI21 u_chosen3_n2 (.A(chosen3_n5), .B(chosen3_n6), .C(operation[1]), .Y(chosen3_n2));
  OAI21 u_chosen3_n3 (.A(chosen3_n7), .B(chosen3_n8), .C(operation[2]), .Y(chosen3_n3));
  OR2 u_chosen3_n4 (.A(operation[2]), .B(sum[3]), .Y(chosen3_n4));
  NAND2 u_chosen3_n5 (.A(chosen0_n9), .B(rotated[3]), .Y(chosen3_n5));
  NAND3 u_chosen3_n6 (.A(operation[0]), .B(a[3]), .C(b[3]), .Y(chosen3_n6));
  INV u_chosen3_n7 (.A(chosen3_n6), .Y(chosen3_n7));
  OAI21 u_chosen3_n8 (.A(a[3]), .B(b[3]), .C(operation[1]), .Y(chosen3_n8));
  INV u_chosen4 (.A(chosen4_n1), .Y(chosen[4]));
  OAI21 u_chosen4_n1 (.A(chosen4_n2), .B(chosen4_n3), .C(chosen4_n4), .Y(chosen4_n1));
  AOI21 u_chosen4_n2 (.A(chosen4_n5), .B(chosen4_n6), .C(operation[1]), .Y(chosen4_n2));
  OAI21 u_chosen4_n3 (.A(chosen4_n7), .B(chosen4_n8), .C(operation[2]), .Y(chosen4_n3));
  OR2 u_chosen4_n4 (.A(operation[2]), .B(sum[4]), .Y(chosen4_n4));
  NAND2 u_chosen4_n5 (.A(chosen0_n9), .B(rotated[4]), .Y(chosen4_n5));
  NAND3 u_chosen4_n6 (.A(operation[0]), .B(a[4]), .C(b[4]), .Y(chosen4_n6));
  INV u_chosen4_n7 (.A(chosen4_n6), .Y(chosen4_n7));
  OAI21 u_chosen4_n8 (.A(a[4]), .B(b[4]), .C(operation[1]), .Y(chosen4_n8));
  INV u_chosen5 (.A(chosen5_n1), .Y(chosen[5]));
  OAI21 u_chosen5_n1 (.A(chosen5_n2), .B(chosen5_n3), .C(chosen5_n4), .Y(chosen5_n1));
  AOI21 u_chosen5_n2 (.A(chosen5_n5), .B(chosen5_n6), .C(operation[1]), .Y(chosen5_n2));
  OAI21 u_chosen5_n3 (.A(chosen5_n7), .B(chosen5_n8), .C(operation[2]), .Y(chosen5_n3));
  OR2 u_chosen5_n4 (.A(operation[2]), .B(sum[5]), .Y(chosen5_n4));
  NAND2 u_chosen5_n5 (.A(chosen0_n9), .B(rotated[5]), .Y(chosen5_n5));
  NAND3 u_chosen5_n6 (.A(operation[0]), .B(a[5]), .C(b[5]), .Y(chosen5_n6));
  INV u_chosen5_n7 (.A(chosen5_n6), .Y(chosen5_n7));
  OAI21 u_chosen5_n8 (.A(a[5]), .B(b[5]), .C(operation[1]), .Y(chosen5_n8));
  INV u_chosen6 (.A(chosen6_n1), .Y(chosen[6]));
  OAI21 u_chosen6_n1 (.A(chosen6_n2), .B(chosen6_n3), .C(chosen6_n4), .Y(chosen6_n1));
  AOI21 u_chosen6_n2 (.A(chosen6_n5), .B(chosen6_n6), .C(operation[1]), .Y(chosen6_n2));
  OAI21 u_chosen6_n3 (.A(chosen6_n7), .B(chosen6_n8), .C(operation[2]), .Y(chosen6_n3));
  OR2 u_chosen6_n4 (.A(operation[2]), .B(sum[6]), .Y(chosen6_n4));
  NAND2 u_chosen6_n5 (.A(chosen0_n9), .B(rotated[6]), .Y(chosen6_n5));
  NAND3 u_chosen6_n6 (.A(operation[0]), .B(a[6]), .C(b[6]), .Y(chosen6_n6));
  INV u_chosen6_n7 (.A(chosen6_n6), .Y(chosen6_n7));
  OAI21 u_chosen6_n8 (.A(a[6]), .B(b[6]), .C(operation[1]), .Y(chosen6_n8));
  INV u_chosen7 (.A(chosen7_n1), .Y(chosen[7]));
  OAI21 u_chosen7_n1 (.A(chosen7_n2), .B(chosen7_n3), .C(chosen7_n4), .Y(chosen7_n1));
  AOI21 u_chosen7_n2 (.A(chosen7_n5), .B(chosen7_n6), .C(operation[1]), .Y(chosen7_n2));
  OAI21 u_chosen7_n3 (.A(chosen7_n7), .B(chosen7_n8), .C(operation[2]), .Y(chosen7_n3));
  OR2 u_chosen7_n4 (.A(operation[2]), .B(sum[7]), .Y(chosen7_n4));
  NAND2 u_chosen7_n5 (.A(chosen0_n9), .B(rotated[7]), .Y(chosen7_n5));
  NAND3 u_chosen7_n6 (.A(operation[0]), .B(a[7]), .C(b[7]), .Y(chosen7_n6));
  INV u_chosen7_n7 (.A(chosen7_n6), .Y(chosen7_n7));
  OAI21 u_chosen7_n8 (.A(a[7]), .B(b[7]), .C(operation[1]), .Y(chosen7_n8));
  XNOR2 u_flags0_n1 (.A(flags0_n3), .B(flags0_n4), .Y(flags0_n1));
  XNOR2 u_flags0_n2 (.A(flags0_n5), .B(flags0_n6), .Y(flags0_n2));
  XNOR2 u_flags0_n3 (.A(chosen6_n1), .B(chosen7_n1), .Y(flags0_n3));
  XOR2 u_flags0_n4 (.A(chosen4_n1), .B(chosen5_n1), .Y(flags0_n4));
  XOR2 u_flags0_n5 (.A(chosen2_n1), .B(chosen3_n1), .Y(flags0_n5));
  XOR2 u_flags0_n6 (.A(chosen0_n1), .B(chosen1_n1), .Y(flags0_n6));
  XNOR2 u_flags0_next (.A(flags0_n1), .B(flags0_n2), .Y(flags0_next));
  NAND2 u_flags1_n1 (.A(chosen2_n1), .B(chosen3_n1), .Y(flags1_n1));
  NAND2 u_flags1_n2 (.A(chosen0_n1), .B(chosen1_n1), .Y(flags1_n2));
  NAND3 u_flags1_n3 (.A(chosen4_n1), .B(chosen5_n1), .C(flags1_n4), .Y(flags1_n3));
  AND2 u_flags1_n4 (.A(chosen6_n1), .B(chosen7_n1), .Y(flags1_n4));
  NOR3 u_flags1_next (.A(flags1_n1), .B(flags1_n2), .C(flags1_n3), .Y(flags1_next));
  BUF scan_out_buffer (.A(result[7]), .Y(scan_out));
  assign flags[2] = result[7];
endmodule

module crc16 (clk, data, remainder, scan_enable, scan_in, scan_out);
  input clk;
  input [7:0] data;
  output [15:0] remainder;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire [14:0] next;
  wire remainder15_next, next0_n1, next0_n2, next1_n1, next1_n2, next2_n1, next6_n1, next2_n2, next3_n1,
    next7_n1, next3_n2, next12_n1;

  SDFF remainder0_reg (.CK(clk), .D(next[0]), .Q(remainder[0]), .SI(scan_in), .SE(scan_enable));
  SDFF remainder1_reg (.CK(clk), .D(next[1]), .Q(remainder[1]), .SI(remainder[0]), .SE(scan_enable));
  SDFF remainder2_reg (.CK(clk), .D(next[2]), .Q(remainder[2]), .SI(remainder[1]), .SE(scan_enable));
  SDFF remainder3_reg (.CK(clk), .D(next[3]), .Q(remainder[3]), .SI(remainder[2]), .SE(scan_enable));
  SDFF remainder4_reg (.CK(clk), .D(next[4]), .Q(remainder[4]), .SI(remainder[3]), .SE(scan_enable));
  SDFF remainder5_reg (.CK(clk), .D(next[5]), .Q(remainder[5]), .SI(remainder[4]), .SE(scan_enable));
  SDFF remainder6_reg (.CK(clk), .D(next[6]), .Q(remainder[6]), .SI(remainder[5]), .SE(scan_enable));
  SDFF remainder7_reg (.CK(clk), .D(next[7]), .Q(remainder[7]), .SI(remainder[6]), .SE(scan_enable));
  SDFF remainder8_reg (.CK(clk), .D(next[8]), .Q(remainder[8]), .SI(remainder[7]), .SE(scan_enable));
  SDFF remainder9_reg (.CK(clk), .D(next[9]), .Q(remainder[9]), .SI(remainder[8]), .SE(scan_enable));
  SDFF remainder10_reg (.CK(clk), .D(next[10]), .Q(remainder[10]), .SI(remainder[9]), .SE(scan_enable));
  SDFF remainder11_reg (.CK(clk), .D(next[11]), .Q(remainder[11]), .SI(remainder[10]), .SE(scan_enable));
  SDFF remainder12_reg (.CK(clk), .D(next[12]), .Q(remainder[12]), .SI(remainder[11]), .SE(scan_enable));
  SDFF remainder13_reg (.CK(clk), .D(next[13]), .Q(remainder[13]), .SI(remainder[12]), .SE(scan_enable));
  SDFF remainder14_reg (.CK(clk), .D(next[14]), .Q(remainder[14]), .SI(remainder[13]), .SE(scan_enable));
  SDFF remainder15_reg (.CK(clk), .D(remainder15_next), .Q(remainder[15]), .SI(remainder[14]), .SE(scan_enable));
  XNOR2 u_next0 (.A(next0_n1), .B(next0_n2), .Y(next[0]));
  XNOR2 u_next0_n1 (.A(data[4]), .B(remainder[12]), .Y(next0_n1));
  XOR2 u_next0_n2 (.A(remainder[8]), .B(data[0]), .Y(next0_n2));
  XNOR2 u_next1 (.A(next1_n1), .B(next1_n2), .Y(next[1]));
  XNOR2 u_next1_n1 (.A(data[5]), .B(remainder[13]), .Y(next1_n1));
  XOR2 u_next1_n2 (.A(remainder[9]), .B(data[1]), .Y(next1_n2));
  INV u_next2 (.A(next2_n1), .Y(next[2]));
  XNOR2 u_next2_n1 (.A(next6_n1), .B(next2_n2), .Y(next2_n1));
  XNOR2 u_next2_n2 (.A(remainder[10]), .B(data[2]), .Y(next2_n2));
  INV u_next3 (.A(next3_n1), .Y(next[3]));
  XNOR2 u_next3_n1 (.A(next7_n1), .B(next3_n2), .Y(next3_n1));
  XOR2 u_next3_n2 (.A(remainder[11]), .B(data[3]), .Y(next3_n2));
  INV u_next4 (.A(next0_n1), .Y(next[4]));
  XNOR2 u_next5 (.A(next1_n1), .B(next[0]), .Y(next[5]));
  XNOR2 u_next6 (.A(next6_n1), .B(next[1]), .Y(next[6]));
  XNOR2 u_next6_n1 (.A(data[6]), .B(remainder[14]), .Y(next6_n1));
  XNOR2 u_next7 (.A(next7_n1), .B(next2_n1), .Y(next[7]));
  XOR2 u_next7_n1 (.A(data[7]), .B(remainder[15]), .Y(next7_n1));
  XNOR2 u_next8 (.A(remainder[0]), .B(next3_n1), .Y(next[8]));
  XNOR2 u_next9 (.A(remainder[1]), .B(next0_n1), .Y(next[9]));
  XNOR2 u_next10 (.A(remainder[2]), .B(next1_n1), .Y(next[10]));
  XNOR2 u_next11 (.A(remainder[3]), .B(next6_n1), .Y(next[11]));
  XNOR2 u_next12 (.A(next[0]), .B(next12_n1), .Y(next[12]));
  XNOR2 u_next12_n1 (.A(remainder[4]), .B(next7_n1), .Y(next12_n1));
  XOR2 u_next13 (.A(remainder[5]), .B(next[1]), .Y(next[13]));
  XNOR2 u_next14 (.A(remainder[6]), .B(next2_n1), .Y(next[14]));
  XNOR2 u_remainder15_next (.A(remainder[7]), .B(next3_n1), .Y(remainder15_next));
  BUF scan_out_buffer (.A(remainder[15]), .Y(scan_out));
endmodule

module datapath (clk, reset_n, instruction, data_in, sample, view, result, flags, monitor, interrupt, scan_enable,
    scan_in, scan_out);
  input clk;
  input reset_n;
  input [15:0] instruction;
  input [7:0] data_in;
  input [7:0] sample;
  input [1:0] view;
  output [7:0] result;
  output [3:0] flags;
  output [7:0] monitor;
  output interrupt;
  input scan_enable;
  input [3:0] scan_in;
  output [3:0] scan_out;
  wire [7:0] a;
  wire [7:0] b;
  wire [2:0] operation;
  wire [2:0] source_a;
  wire [2:0] source_b;
  wire [7:0] low_a;
  wire [7:0] low_b;
  wire [7:0] write_enable;
  wire [7:0] high_a;
  wire [7:0] high_b;
  wire [15:0] checksum;
  wire [7:0] immediate;
  wire [2:0] opcode;
  wire [7:0] smoothed;
  wire [19:0] total;
  wire [7:0] swing;
  wire clk_alu, scan_enable_alu, alu_scan_out, clk_bank0, scan_enable_bank0, decode_scan_out, clk_bank1,
    scan_enable_bank1, bank1_scan_out, clk_crc, scan_enable_crc, mac_scan_out, accumulate, clk_decode,
    set_limit, use_immediate, scan_enable_decode, clk_filter, scan_enable_filter, filter_scan_out, clk_mac,
    scan_enable_mac, clk_operands, scan_enable_operands, clk_peak, scan_enable_peak, peak_scan_out,
    clk_timer, scan_enable_timer, clk_root, clk_west, clk_east, scan_enable_root, scan_enable_west,
    scan_enable_east;

  arithmetic_unit alu (.a(a), .b(b), .clk(clk_alu), .flags(flags), .operation(operation), .result(result),
    .scan_enable(scan_enable_alu), .scan_in(scan_in[2]), .scan_out(alu_scan_out));
  register_bank bank0 (.address_a(source_a[1:0]), .address_b(source_b[1:0]), .clk(clk_bank0), .read_a(low_a), .read_b(low_b),
    .write_data(result), .write_enable(write_enable[3:0]), .scan_enable(scan_enable_bank0),
    .scan_in(decode_scan_out), .scan_out(scan_out[0]));
  register_bank bank1 (.address_a(source_a[1:0]), .address_b(source_b[1:0]), .clk(clk_bank1), .read_a(high_a),
    .read_b(high_b), .write_data(result), .write_enable(write_enable[7:4]),
    .scan_enable(scan_enable_bank1), .scan_in(scan_in[1]), .scan_out(bank1_scan_out));
  crc16 crc (.clk(clk_crc), .data(result), .remainder(checksum), .scan_enable(scan_enable_crc),
    .scan_in(mac_scan_out), .scan_out(scan_out[2]));
  decoder decode (.accumulate(accumulate), .clk(clk_decode), .data_in(data_in), .immediate(immediate),
    .instruction(instruction), .opcode(opcode), .reset_n(reset_n), .set_limit(set_limit),
    .source_a(source_a), .source_b(source_b), .use_immediate(use_immediate), .write_enable(write_enable),
    .scan_enable(scan_enable_decode), .scan_in(scan_in[0]), .scan_out(decode_scan_out));
  smoothing_filter filter (.clk(clk_filter), .sample(sample), .smoothed(smoothed), .scan_enable(scan_enable_filter),
    .scan_in(scan_in[3]), .scan_out(filter_scan_out));
  multiply_accumulator mac (.a(a), .accumulate(accumulate), .b(b), .clk(clk_mac), .total(total), .scan_enable(scan_enable_mac),
    .scan_in(alu_scan_out), .scan_out(mac_scan_out));
  operand_stage operands (.a(a), .b(b), .clk(clk_operands), .high_a(source_a[2]), .high_b(source_b[2]), .high_bank_a(high_a),
    .high_bank_b(high_b), .immediate(immediate), .low_bank_a(low_a), .low_bank_b(low_b), .opcode(opcode),
    .operation(operation), .use_immediate(use_immediate), .scan_enable(scan_enable_operands),
    .scan_in(bank1_scan_out), .scan_out(scan_out[1]));
  peak_detector peak (.clk(clk_peak), .restart(set_limit), .sample(sample), .swing(swing), .scan_enable(scan_enable_peak),
    .scan_in(filter_scan_out), .scan_out(peak_scan_out));
  output_selector selector (.checksum(checksum[7:0]), .monitor(monitor), .smoothed(smoothed), .swing(swing), .total(total[19:12]),
    .view(view));
  interval_timer timer (.clk(clk_timer), .expired(interrupt), .new_limit(immediate), .reset_n(reset_n), .set_limit(set_limit),
    .scan_enable(scan_enable_timer), .scan_in(peak_scan_out), .scan_out(scan_out[3]));
  CLKBUF clk_root_buffer (.A(clk), .Y(clk_root));
  CLKBUF clk_west_buffer (.A(clk_root), .Y(clk_west));
  CLKBUF clk_decode_buffer (.A(clk_west), .Y(clk_decode));
  CLKBUF clk_bank0_buffer (.A(clk_west), .Y(clk_bank0));
  CLKBUF clk_bank1_buffer (.A(clk_west), .Y(clk_bank1));
  CLKBUF clk_operands_buffer (.A(clk_west), .Y(clk_operands));
  CLKBUF clk_east_buffer (.A(clk_root), .Y(clk_east));
  CLKBUF clk_alu_buffer (.A(clk_east), .Y(clk_alu));
  CLKBUF clk_mac_buffer (.A(clk_east), .Y(clk_mac));
  CLKBUF clk_crc_buffer (.A(clk_east), .Y(clk_crc));
  CLKBUF clk_filter_buffer (.A(clk_east), .Y(clk_filter));
  CLKBUF clk_peak_buffer (.A(clk_east), .Y(clk_peak));
  CLKBUF clk_timer_buffer (.A(clk_east), .Y(clk_timer));
  CLKBUF scan_enable_root_buffer (.A(scan_enable), .Y(scan_enable_root));
  CLKBUF scan_enable_west_buffer (.A(scan_enable_root), .Y(scan_enable_west));
  CLKBUF scan_enable_decode_buffer (.A(scan_enable_west), .Y(scan_enable_decode));
  CLKBUF scan_enable_bank0_buffer (.A(scan_enable_west), .Y(scan_enable_bank0));
  CLKBUF scan_enable_bank1_buffer (.A(scan_enable_west), .Y(scan_enable_bank1));
  CLKBUF scan_enable_operands_buffer (.A(scan_enable_west), .Y(scan_enable_operands));
  CLKBUF scan_enable_east_buffer (.A(scan_enable_root), .Y(scan_enable_east));
  CLKBUF scan_enable_alu_buffer (.A(scan_enable_east), .Y(scan_enable_alu));
  CLKBUF scan_enable_mac_buffer (.A(scan_enable_east), .Y(scan_enable_mac));
  CLKBUF scan_enable_crc_buffer (.A(scan_enable_east), .Y(scan_enable_crc));
  CLKBUF scan_enable_filter_buffer (.A(scan_enable_east), .Y(scan_enable_filter));
  CLKBUF scan_enable_peak_buffer (.A(scan_enable_east), .Y(scan_enable_peak));
  CLKBUF scan_enable_timer_buffer (.A(scan_enable_east), .Y(scan_enable_timer));
endmodule

module decoder (clk, reset_n, instruction, data_in, opcode, source_a, source_b, write_enable, use_immediate,
    accumulate, set_limit, immediate, scan_enable, scan_in, scan_out);
  input clk;
  input reset_n;
  input [15:0] instruction;
  input [7:0] data_in;
  output [2:0] opcode;
  output [2:0] source_a;
  output [2:0] source_b;
  output [7:0] write_enable;
  output use_immediate;
  output accumulate;
  output set_limit;
  output [7:0] immediate;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire [15:0] word;
  wire write_enable0_n1, write_enable0_n2, write_enable1_n1, write_enable1_n2, write_enable2_n1,
    write_enable3_n1, write_enable4_n1;

  SDFF immediate0_reg (.CK(clk), .D(data_in[0]), .Q(immediate[0]), .SI(scan_in), .SE(scan_enable));
  SDFF immediate1_reg (.CK(clk), .D(data_in[1]), .Q(immediate[1]), .SI(immediate[0]), .SE(scan_enable));
  SDFF immediate2_reg (.CK(clk), .D(data_in[2]), .Q(immediate[2]), .SI(immediate[1]), .SE(scan_enable));
  SDFF immediate3_reg (.CK(clk), .D(data_in[3]), .Q(immediate[3]), .SI(immediate[2]), .SE(scan_enable));
  SDFF immediate4_reg (.CK(clk), .D(data_in[4]), .Q(immediate[4]), .SI(immediate[3]), .SE(scan_enable));
  SDFF immediate5_reg (.CK(clk), .D(data_in[5]), .Q(immediate[5]), .SI(immediate[4]), .SE(scan_enable));
  SDFF immediate6_reg (.CK(clk), .D(data_in[6]), .Q(immediate[6]), .SI(immediate[5]), .SE(scan_enable));
  SDFF immediate7_reg (.CK(clk), .D(data_in[7]), .Q(immediate[7]), .SI(immediate[6]), .SE(scan_enable));
  SDFFR opcode0_reg (.CK(clk), .D(instruction[0]), .Q(opcode[0]), .RN(reset_n), .SI(immediate[7]), .SE(scan_enable));
  SDFFR opcode1_reg (.CK(clk), .D(instruction[1]), .Q(opcode[1]), .RN(reset_n), .SI(opcode[0]), .SE(scan_enable));
  SDFFR opcode2_reg (.CK(clk), .D(instruction[2]), .Q(opcode[2]), .RN(reset_n), .SI(opcode[1]), .SE(scan_enable));
  SDFFR source_a0_reg (.CK(clk), .D(instruction[3]), .Q(source_a[0]), .RN(reset_n), .SI(opcode[2]), .SE(scan_enable));
  SDFFR source_a1_reg (.CK(clk), .D(instruction[4]), .Q(source_a[1]), .RN(reset_n), .SI(source_a[0]), .SE(scan_enable));
  SDFFR source_a2_reg (.CK(clk), .D(instruction[5]), .Q(source_a[2]), .RN(reset_n), .SI(source_a[1]), .SE(scan_enable));
  SDFFR source_b0_reg (.CK(clk), .D(instruction[6]), .Q(source_b[0]), .RN(reset_n), .SI(source_a[2]), .SE(scan_enable));
  SDFFR source_b1_reg (.CK(clk), .D(instruction[7]), .Q(source_b[1]), .RN(reset_n), .SI(source_b[0]), .SE(scan_enable));
  SDFFR source_b2_reg (.CK(clk), .D(instruction[8]), .Q(source_b[2]), .RN(reset_n), .SI(source_b[1]), .SE(scan_enable));
  OR2 u_accumulate (.A(word[15]), .B(word[14]), .Y(accumulate));
  AND2 u_set_limit (.A(word[15]), .B(word[14]), .Y(set_limit));
  NOR3 u_write_enable0 (.A(word[10]), .B(word[9]), .C(write_enable0_n1), .Y(write_enable[0]));
  NAND2 u_write_enable0_n1 (.A(write_enable0_n2), .B(word[12]), .Y(write_enable0_n1));
  INV u_write_enable0_n2 (.A(word[11]), .Y(write_enable0_n2));
  NOR2 u_write_enable1 (.A(write_enable0_n1), .B(write_enable1_n1), .Y(write_enable[1]));
  NAND2 u_write_enable1_n1 (.A(write_enable1_n2), .B(word[9]), .Y(write_enable1_n1));
  INV u_write_enable1_n2 (.A(word[10]), .Y(write_enable1_n2));
  NOR2 u_write_enable2 (.A(write_enable0_n1), .B(write_enable2_n1), .Y(write_enable[2]));
  OR2 u_write_enable2_n1 (.A(write_enable1_n2), .B(word[9]), .Y(write_enable2_n1));
  NOR2 u_write_enable3 (.A(write_enable0_n1), .B(write_enable3_n1), .Y(write_enable[3]));
  NAND2 u_write_enable3_n1 (.A(word[10]), .B(word[9]), .Y(write_enable3_n1));
  NOR3 u_write_enable4 (.A(word[10]), .B(word[9]), .C(write_enable4_n1), .Y(write_enable[4]));
  NAND2 u_write_enable4_n1 (.A(word[11]), .B(word[12]), .Y(write_enable4_n1));
  NOR2 u_write_enable5 (.A(write_enable1_n1), .B(write_enable4_n1), .Y(write_enable[5]));
  NOR2 u_write_enable6 (.A(write_enable2_n1), .B(write_enable4_n1), .Y(write_enable[6]));
  NOR2 u_write_enable7 (.A(write_enable3_n1), .B(write_enable4_n1), .Y(write_enable[7]));
  SDFFR use_immediate_reg (.CK(clk), .D(instruction[13]), .Q(use_immediate), .RN(reset_n), .SI(source_b[2]), .SE(scan_enable));
  SDFFR word9_reg (.CK(clk), .D(instruction[9]), .Q(word[9]), .RN(reset_n), .SI(use_immediate), .SE(scan_enable));
  SDFFR word10_reg (.CK(clk), .D(instruction[10]), .Q(word[10]), .RN(reset_n), .SI(word[9]), .SE(scan_enable));
  SDFFR word11_reg (.CK(clk), .D(instruction[11]), .Q(word[11]), .RN(reset_n), .SI(word[10]), .SE(scan_enable));
  SDFFR word12_reg (.CK(clk), .D(instruction[12]), .Q(word[12]), .RN(reset_n), .SI(word[11]), .SE(scan_enable));
  SDFFR word14_reg (.CK(clk), .D(instruction[14]), .Q(word[14]), .RN(reset_n), .SI(word[12]), .SE(scan_enable));
  SDFFR word15_reg (.CK(clk), .D(instruction[15]), .Q(word[15]), .RN(reset_n), .SI(word[14]), .SE(scan_enable));
  BUF scan_out_buffer (.A(word[15]), .Y(scan_out));
endmodule

module filter_tap (clk, sample, partial, average, scan_enable, scan_in, scan_out);
  input clk;
  input [7:0] sample;
  input [7:0] partial;
  output [7:0] average;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire [7:0] sum;
  wire carry;

  adder8 adder (.a(sample), .b(partial), .carry_in(1'b0), .carry_out(carry), .sum(sum));
  SDFF average0_reg (.CK(clk), .D(sum[1]), .Q(average[0]), .SI(scan_in), .SE(scan_enable));
  SDFF average1_reg (.CK(clk), .D(sum[2]), .Q(average[1]), .SI(average[0]), .SE(scan_enable));
  SDFF average2_reg (.CK(clk), .D(sum[3]), .Q(average[2]), .SI(average[1]), .SE(scan_enable));
  SDFF average3_reg (.CK(clk), .D(sum[4]), .Q(average[3]), .SI(average[2]), .SE(scan_enable));
  SDFF average4_reg (.CK(clk), .D(sum[5]), .Q(average[4]), .SI(average[3]), .SE(scan_enable));
  SDFF average5_reg (.CK(clk), .D(sum[6]), .Q(average[5]), .SI(average[4]), .SE(scan_enable));
  SDFF average6_reg (.CK(clk), .D(sum[7]), .Q(average[6]), .SI(average[5]), .SE(scan_enable));
  SDFF average7_reg (.CK(clk), .D(carry), .Q(average[7]), .SI(average[6]), .SE(scan_enable));
  BUF scan_out_buffer (.A(average[7]), .Y(scan_out));
endmodule

module interval_timer (clk, reset_n, set_limit, new_limit, expired, scan_enable, scan_in, scan_out);
  input clk;
  input reset_n;
  input set_limit;
  input [7:0] new_limit;
  output expired;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire [7:0] count;
  wire [7:0] limit;
  wire count0_next, count1_next, count2_next, count3_next, count4_next, count5_next, count6_next, count7_next,
    reached, limit0_next, limit1_next, limit2_next, limit3_next, limit4_next, limit5_next, limit6_next,
    limit7_next, count1_n1, count2_n1, count2_n3, count2_n2, count3_n2, count3_n1, count4_n1, count4_n3,
    count4_n2, count5_n1, count6_n2, count6_n1, count7_n2, count7_n1, reached_n1, reached_n2, reached_n3,
    reached_n4, reached_n5, reached_n6, reached_n7, reached_n8, reached_n9, reached_n10, reached_n11,
    reached_n12, reached_n13, reached_n14, reached_n15, reached_n16, reached_n17, reached_n18, reached_n19,
    reached_n20, reached_n21, reached_n22, reached_n23, reached_n24, reached_n25, reached_n26, reached_n27,
    reached_n28, reached_n29, reached_n30, reached_n31, reached_n32, reached_n33, reached_n34, reached_n35,
    reached_n36;

  SDFFR count0_reg (.CK(clk), .D(count0_next), .Q(count[0]), .RN(reset_n), .SI(scan_in), .SE(scan_enable));
  SDFFR count1_reg (.CK(clk), .D(count1_next), .Q(count[1]), .RN(reset_n), .SI(count[0]), .SE(scan_enable));
  SDFFR count2_reg (.CK(clk), .D(count2_next), .Q(count[2]), .RN(reset_n), .SI(count[1]), .SE(scan_enable));
  SDFFR count3_reg (.CK(clk), .D(count3_next), .Q(count[3]), .RN(reset_n), .SI(count[2]), .SE(scan_enable));
  SDFFR count4_reg (.CK(clk), .D(count4_next), .Q(count[4]), .RN(reset_n), .SI(count[3]), .SE(scan_enable));
  SDFFR count5_reg (.CK(clk), .D(count5_next), .Q(count[5]), .RN(reset_n), .SI(count[4]), .SE(scan_enable));
  SDFFR count6_reg (.CK(clk), .D(count6_next), .Q(count[6]), .RN(reset_n), .SI(count[5]), .SE(scan_enable));
  SDFFR count7_reg (.CK(clk), .D(count7_next), .Q(count[7]), .RN(reset_n), .SI(count[6]), .SE(scan_enable));
  SDFFR expired_reg (.CK(clk), .D(reached), .Q(expired), .RN(reset_n), .SI(count[7]), .SE(scan_enable));
  SDFF limit0_reg (.CK(clk), .D(limit0_next), .Q(limit[0]), .SI(expired), .SE(scan_enable));
  SDFF limit1_reg (.CK(clk), .D(limit1_next), .Q(limit[1]), .SI(limit[0]), .SE(scan_enable));
  SDFF limit2_reg (.CK(clk), .D(limit2_next), .Q(limit[2]), .SI(limit[1]), .SE(scan_enable));
  SDFF limit3_reg (.CK(clk), .D(limit3_next), .Q(limit[3]), .SI(limit[2]), .SE(scan_enable));
  SDFF limit4_reg (.CK(clk), .D(limit4_next), .Q(limit[4]), .SI(limit[3]), .SE(scan_enable));
  SDFF limit5_reg (.CK(clk), .D(limit5_next), .Q(limit[5]), .SI(limit[4]), .SE(scan_enable));
  SDFF limit6_reg (.CK(clk), .D(limit6_next), .Q(limit[6]), .SI(limit[5]), .SE(scan_enable));
  SDFF limit7_reg (.CK(clk), .D(limit7_next), .Q(limit[7]), .SI(limit[6]), .SE(scan_enable));
  NOR2 u_count0_next (.A(count[0]), .B(reached), .Y(count0_next));
  XNOR2 u_count1_n1 (.A(count[0]), .B(count[1]), .Y(count1_n1));
  NOR2 u_count1_next (.A(reached), .B(count1_n1), .Y(count1_next));
  AOI21 u_count2_n1 (.A(count[0]), .B(count[1]), .C(count[2]), .Y(count2_n1));
  INV u_count2_n2 (.A(count2_n3), .Y(count2_n2));
  NAND3 u_count2_n3 (.A(count[0]), .B(count[1]), .C(count[2]), .Y(count2_n3));
  NOR3 u_count2_next (.A(reached), .B(count2_n1), .C(count2_n2), .Y(count2_next));
  XNOR2 u_count3_n1 (.A(count3_n2), .B(count2_n3), .Y(count3_n1));
  INV u_count3_n2 (.A(count[3]), .Y(count3_n2));
  NOR2 u_count3_next (.A(reached), .B(count3_n1), .Y(count3_next));
  AOI21 u_count4_n1 (.A(count[3]), .B(count2_n2), .C(count[4]), .Y(count4_n1));
  NOR3 u_count4_n2 (.A(count3_n2), .B(count4_n3), .C(count2_n3), .Y(count4_n2));
  INV u_count4_n3 (.A(count[4]), .Y(count4_n3));
  NOR3 u_count4_next (.A(reached), .B(count4_n1), .C(count4_n2), .Y(count4_next));
  XNOR2 u_count5_n1 (.A(count[5]), .B(count4_n2), .Y(count5_n1));
  NOR2 u_count5_next (.A(reached), .B(count5_n1), .Y(count5_next));
  XOR2 u_count6_n1 (.A(count[6]), .B(count6_n2), .Y(count6_n1));
  NAND2 u_count6_n2 (.A(count[5]), .B(count4_n2), .Y(count6_n2));
  NOR2 u_count6_next (.A(reached), .B(count6_n1), .Y(count6_next));
  XOR2 u_count7_n1 (.A(count[7]), .B(count7_n2), .Y(count7_n1));
  NAND3 u_count7_n2 (.A(count[6]), .B(count[5]), .C(count4_n2), .Y(count7_n2));
  NOR2 u_count7_next (.A(reached), .B(count7_n1), .Y(count7_next));
  MUX2 u_limit0_next (.A(limit[0]), .B(new_limit[0]), .S(set_limit), .Y(limit0_next));
  MUX2 u_limit1_next (.A(limit[1]), .B(new_limit[1]), .S(set_limit), .Y(limit1_next));
  MUX2 u_limit2_next (.A(limit[2]), .B(new_limit[2]), .S(set_limit), .Y(limit2_next));
  MUX2 u_limit3_next (.A(limit[3]), .B(new_limit[3]), .S(set_limit), .Y(limit3_next));
  MUX2 u_limit4_next (.A(limit[4]), .B(new_limit[4]), .S(set_limit), .Y(limit4_next));
  MUX2 u_limit5_next (.A(limit[5]), .B(new_limit[5]), .S(set_limit), .Y(limit5_next));
  MUX2 u_limit6_next (.A(limit[6]), .B(new_limit[6]), .S(set_limit), .Y(limit6_next));
  MUX2 u_limit7_next (.A(limit[7]), .B(new_limit[7]), .S(set_limit), .Y(limit7_next));
  OAI21 u_reached (.A(reached_n1), .B(reached_n2), .C(reached_n3), .Y(reached));
  AOI21 u_reached_n1 (.A(reached_n4), .B(reached_n5), .C(reached_n6), .Y(reached_n1));
  OAI21 u_reached_n2 (.A(reached_n7), .B(reached_n8), .C(reached_n9), .Y(reached_n2));
  OR2 u_reached_n3 (.A(reached_n6), .B(reached_n10), .Y(reached_n3));
  OAI21 u_reached_n4 (.A(reached_n11), .B(reached_n12), .C(reached_n13), .Y(reached_n4));
  AOI21 u_reached_n5 (.A(reached_n14), .B(reached_n15), .C(reached_n16), .Y(reached_n5));
  NAND3 u_reached_n6 (.A(reached_n17), .B(reached_n8), .C(reached_n18), .Y(reached_n6));
  OAI21 u_reached_n7 (.A(limit[5]), .B(reached_n19), .C(reached_n17), .Y(reached_n7));
  AOI22 u_reached_n8 (.A(limit[5]), .B(reached_n19), .C(limit[4]), .D(count4_n3), .Y(reached_n8));
  AOI21 u_reached_n9 (.A(reached_n20), .B(reached_n21), .C(reached_n22), .Y(reached_n9));
  NAND3 u_reached_n10 (.A(reached_n13), .B(reached_n12), .C(reached_n23), .Y(reached_n10));
  NOR2 u_reached_n11 (.A(reached_n24), .B(count[1]), .Y(reached_n11));
  AOI21 u_reached_n12 (.A(reached_n25), .B(count[0]), .C(reached_n26), .Y(reached_n12));
  NOR2 u_reached_n13 (.A(reached_n27), .B(reached_n28), .Y(reached_n13));
  NOR2 u_reached_n14 (.A(reached_n29), .B(count[2]), .Y(reached_n14));
  NAND2 u_reached_n15 (.A(reached_n30), .B(count[3]), .Y(reached_n15));
  NOR2 u_reached_n16 (.A(reached_n30), .B(count[3]), .Y(reached_n16));
  NOR2 u_reached_n17 (.A(reached_n31), .B(reached_n32), .Y(reached_n17));
  AOI22 u_reached_n18 (.A(reached_n33), .B(count[5]), .C(reached_n34), .D(count[4]), .Y(reached_n18));
  INV u_reached_n19 (.A(count[5]), .Y(reached_n19));
  NOR2 u_reached_n20 (.A(reached_n35), .B(count[6]), .Y(reached_n20));
  NAND2 u_reached_n21 (.A(reached_n36), .B(count[7]), .Y(reached_n21));
  NOR2 u_reached_n22 (.A(reached_n36), .B(count[7]), .Y(reached_n22));
  OR2 u_reached_n23 (.A(reached_n25), .B(count[0]), .Y(reached_n23));
  INV u_reached_n24 (.A(limit[1]), .Y(reached_n24));
  INV u_reached_n25 (.A(limit[0]), .Y(reached_n25));
  XOR2 u_reached_n26 (.A(limit[1]), .B(count[1]), .Y(reached_n26));
  XOR2 u_reached_n27 (.A(limit[2]), .B(count[2]), .Y(reached_n27));
  XOR2 u_reached_n28 (.A(limit[3]), .B(count[3]), .Y(reached_n28));
  INV u_reached_n29 (.A(limit[2]), .Y(reached_n29));
  INV u_reached_n30 (.A(limit[3]), .Y(reached_n30));
  XOR2 u_reached_n31 (.A(limit[6]), .B(count[6]), .Y(reached_n31));
  XOR2 u_reached_n32 (.A(limit[7]), .B(count[7]), .Y(reached_n32));
  INV u_reached_n33 (.A(limit[5]), .Y(reached_n33));
  INV u_reached_n34 (.A(limit[4]), .Y(reached_n34));
  INV u_reached_n35 (.A(limit[6]), .Y(reached_n35));
  INV u_reached_n36 (.A(limit[7]), .Y(reached_n36));
  BUF scan_out_buffer (.A(limit[7]), .Y(scan_out));
endmodule

module multiplier8 (a, b, product);
  input [7:0] a;
  input [7:0] b;
  output [15:0] product;
  wire product0_n1, product1_n1, product1_n2, product1_n3, product2_n1, product2_n2, product2_n3, product2_n4,
    product3_n1, product3_n2, product3_n3, product3_n4, product3_n5, product3_n6, product3_n7, product3_n8,
    product3_n9, product3_n10, product3_n11, product4_n1, product4_n2, product4_n3, product4_n4,
    product4_n5, product4_n6, product4_n7, product4_n8, product4_n9, product4_n10, product4_n11,
    product4_n12, product4_n13, product4_n14, product4_n15, product4_n16, product5_n1, product5_n2,
    product5_n3, product5_n4, product5_n5, product5_n6, product5_n7, product5_n8, product5_n9,
    product5_n10, product5_n11, product5_n12, product5_n13, product5_n14, product5_n15, product5_n16,
    product5_n17, product5_n18, product5_n19, product5_n20, product8_n21, product5_n21, product5_n22,
    product6_n1, product6_n2, product6_n3, product6_n4, product6_n5, product6_n6, product6_n7, product6_n8,
    product6_n9, product6_n10, product7_n8, product6_n11, product6_n12, product6_n13, product6_n14,
    product6_n15, product6_n16, product6_n17, product6_n18, product6_n19, product7_n11, product9_n22,
    product6_n20, product6_n21, product6_n22, product12_n34, product6_n23, product7_n1, product7_n2,
    product7_n3, product7_n4, product7_n5, product7_n6, product7_n7, product7_n9, product7_n10,
    product7_n12, product8_n10, product7_n13, product7_n14, product8_n12, product8_n13, product7_n15,
    product7_n16, product7_n17, product7_n18, product7_n19, product7_n20, product7_n21, product7_n22,
    product7_n23, product7_n24, product9_n28, product7_n25, product7_n26, product7_n27, product7_n28,
    product8_n1, product8_n2, product8_n3, product8_n4, product8_n5, product8_n6, product8_n7, product8_n8,
    product8_n9, product8_n11, product8_n14, product8_n15, product8_n16, product8_n17, product8_n18,
    product8_n19, product8_n20, product8_n22, product8_n23, product8_n24, product9_n18, product9_n19,
    product9_n1, product9_n2, product9_n3, product9_n4, product9_n5, product9_n6, product9_n7, product9_n8,
    product9_n9, product9_n10, product9_n11, product9_n12, product9_n13, product9_n14, product9_n15,
    product9_n16, product9_n17, product9_n20, product9_n21, product9_n23, product9_n24, product9_n25,
    product9_n26, product9_n27, product10_n18, product10_n19, product9_n29, product9_n30, product9_n31,
    product10_n28, product9_n32, product9_n33, product9_n34, product9_n35, product11_n18, product9_n36,
    product9_n37, product9_n38, product12_n18, product12_n25, product10_n1, product10_n2, product10_n3,
    product10_n4, product10_n5, product10_n6, product10_n7, product10_n8, product10_n9, product10_n10,
    product10_n11, product10_n12, product10_n13, product10_n14, product10_n15, product10_n16,
    product10_n17, product10_n20, product10_n21, product10_n22, product10_n23, product10_n24,
    product10_n25, product10_n26, product11_n11, product11_n12, product10_n27, product12_n20,
    product10_n29, product10_n30, product10_n31, product10_n32, product12_n19, product12_n27,
    product12_n28, product11_n1, product11_n2, product11_n3, product11_n4, product11_n5, product11_n6,
    product11_n7, product11_n8, product11_n9, product11_n10, product11_n13, product11_n14, product11_n15,
    product11_n16, product11_n17, product12_n11, product12_n12, product13_n10, product13_n11,
    product11_n19, product11_n20, product11_n21, product11_n22, product12_n1, product12_n2, product12_n3,
    product12_n4, product12_n5, product12_n6, product12_n7, product12_n8, product12_n9, product12_n10,
    product12_n13, product12_n14, product12_n15, product12_n16, product12_n17, product12_n21,
    product12_n22, product12_n23, product12_n24, product12_n26, product12_n29, product12_n30,
    product12_n31, product12_n32, product13_n12, product13_n13, product12_n33, product13_n1, product13_n2,
    product13_n3, product13_n4, product13_n5, product13_n6, product13_n7, product13_n8, product13_n9,
    product13_n14, product13_n15, product13_n16, product13_n17, product13_n18, product14_n9, product13_n19,
    product15_n2, product13_n20, product14_n1, product14_n2, product14_n3, product14_n4, product14_n5,
    product14_n6, product14_n7, product14_n8, product14_n10, product15_n1, product15_n3, product15_n4;

  INV u_product0 (.A(product0_n1), .Y(product[0]));
  NAND2 u_product0_n1 (.A(b[0]), .B(a[0]), .Y(product0_n1));
  NOR2 u_product1 (.A(product1_n1), .B(product1_n2), .Y(product[1]));
  NOR2 u_product1_n1 (.A(product0_n1), .B(product1_n3), .Y(product1_n1));
  AOI22 u_product1_n2 (.A(b[0]), .B(a[1]), .C(b[1]), .D(a[0]), .Y(product1_n2));
  NAND2 u_product1_n3 (.A(a[1]), .B(b[1]), .Y(product1_n3));
  XOR2 u_product2 (.A(product1_n1), .B(product2_n1), .Y(product[2]));
  XOR2 u_product2_n1 (.A(product2_n2), .B(product2_n3), .Y(product2_n1));
  AND2 u_product2_n2 (.A(a[0]), .B(b[2]), .Y(product2_n2));
  XOR2 u_product2_n3 (.A(product1_n3), .B(product2_n4), .Y(product2_n3));
  NAND2 u_product2_n4 (.A(b[0]), .B(a[2]), .Y(product2_n4));
  XOR2 u_product3 (.A(product3_n1), .B(product3_n2), .Y(product[3]));
  NAND2 u_product3_n1 (.A(product1_n1), .B(product2_n1), .Y(product3_n1));
  XNOR2 u_product3_n2 (.A(product3_n3), .B(product3_n4), .Y(product3_n2));
  NAND2 u_product3_n3 (.A(a[0]), .B(b[3]), .Y(product3_n3));
  XNOR2 u_product3_n4 (.A(product3_n5), .B(product3_n6), .Y(product3_n4));
  OAI21 u_product3_n5 (.A(product1_n3), .B(product2_n4), .C(product3_n7), .Y(product3_n5));
  XOR2 u_product3_n6 (.A(product3_n8), .B(product3_n9), .Y(product3_n6));
  NAND2 u_product3_n7 (.A(product2_n2), .B(product2_n3), .Y(product3_n7));
  NAND2 u_product3_n8 (.A(a[1]), .B(b[2]), .Y(product3_n8));
  XOR2 u_product3_n9 (.A(product3_n10), .B(product3_n11), .Y(product3_n9));
  AND2 u_product3_n10 (.A(b[1]), .B(a[2]), .Y(product3_n10));
  NAND2 u_product3_n11 (.A(b[0]), .B(a[3]), .Y(product3_n11));
  XNOR2 u_product4 (.A(product4_n1), .B(product4_n2), .Y(product[4]));
  NOR2 u_product4_n1 (.A(product3_n1), .B(product3_n2), .Y(product4_n1));
  XNOR2 u_product4_n2 (.A(product4_n3), .B(product4_n4), .Y(product4_n2));
  OAI21 u_product4_n3 (.A(product3_n3), .B(product3_n4), .C(product4_n5), .Y(product4_n3));
  XNOR2 u_product4_n4 (.A(product4_n6), .B(product4_n7), .Y(product4_n4));
  NAND2 u_product4_n5 (.A(product3_n5), .B(product3_n6), .Y(product4_n5));
  XOR2 u_product4_n6 (.A(product4_n8), .B(product4_n9), .Y(product4_n6));
  XNOR2 u_product4_n7 (.A(product4_n10), .B(product4_n11), .Y(product4_n7));
  NAND2 u_product4_n8 (.A(a[0]), .B(b[4]), .Y(product4_n8));
  NAND2 u_product4_n9 (.A(a[1]), .B(b[3]), .Y(product4_n9));
  OAI21 u_product4_n10 (.A(product3_n8), .B(product3_n9), .C(product4_n12), .Y(product4_n10));
  XOR2 u_product4_n11 (.A(product4_n13), .B(product4_n14), .Y(product4_n11));
  NAND3 u_product4_n12 (.A(b[0]), .B(a[3]), .C(product3_n10), .Y(product4_n12));
  NAND2 u_product4_n13 (.A(a[2]), .B(b[2]), .Y(product4_n13));
  XOR2 u_product4_n14 (.A(product4_n15), .B(product4_n16), .Y(product4_n14));
  AND2 u_product4_n15 (.A(b[1]), .B(a[3]), .Y(product4_n15));
  NAND2 u_product4_n16 (.A(b[0]), .B(a[4]), .Y(product4_n16));
  XOR2 u_product5 (.A(product5_n1), .B(product5_n2), .Y(product[5]));
  NOR3 u_product5_n1 (.A(product3_n1), .B(product3_n2), .C(product4_n2), .Y(product5_n1));
  XOR2 u_product5_n2 (.A(product5_n3), .B(product5_n4), .Y(product5_n2));
  NAND2 u_product5_n3 (.A(product4_n3), .B(product4_n4), .Y(product5_n3));
  XNOR2 u_product5_n4 (.A(product5_n5), .B(product5_n6), .Y(product5_n4));
  OR2 u_product5_n5 (.A(product3_n3), .B(product5_n7), .Y(product5_n5));
  XNOR2 u_product5_n6 (.A(product5_n8), .B(product5_n9), .Y(product5_n6));
  NAND2 u_product5_n7 (.A(a[1]), .B(b[4]), .Y(product5_n7));
  OAI21 u_product5_n8 (.A(product5_n10), .B(product4_n7), .C(product5_n11), .Y(product5_n8));
  XOR2 u_product5_n9 (.A(product5_n12), .B(product5_n13), .Y(product5_n9));
  INV u_product5_n10 (.A(product4_n6), .Y(product5_n10));
  NAND2 u_product5_n11 (.A(product4_n10), .B(product4_n11), .Y(product5_n11));
  XNOR2 u_product5_n12 (.A(product5_n14), .B(product5_n15), .Y(product5_n12));
  XOR2 u_product5_n13 (.A(product5_n16), .B(product5_n17), .Y(product5_n13));
  OAI21 u_product5_n14 (.A(product4_n13), .B(product4_n14), .C(product5_n18), .Y(product5_n14));
  XOR2 u_product5_n15 (.A(product5_n19), .B(product5_n20), .Y(product5_n15));
  NAND2 u_product5_n16 (.A(a[0]), .B(b[5]), .Y(product5_n16));
  XOR2 u_product5_n17 (.A(product5_n7), .B(product8_n21), .Y(product5_n17));
  NAND3 u_product5_n18 (.A(b[0]), .B(a[4]), .C(product4_n15), .Y(product5_n18));
  XNOR2 u_product5_n19 (.A(product5_n21), .B(product5_n22), .Y(product5_n19));
  NAND2 u_product5_n20 (.A(b[2]), .B(a[3]), .Y(product5_n20));
  AND2 u_product5_n21 (.A(b[1]), .B(a[4]), .Y(product5_n21));
  AND2 u_product5_n22 (.A(b[0]), .B(a[5]), .Y(product5_n22));
  XOR2 u_product6 (.A(product6_n1), .B(product6_n2), .Y(product[6]));
  NAND2 u_product6_n1 (.A(product5_n1), .B(product5_n2), .Y(product6_n1));
  XNOR2 u_product6_n2 (.A(product6_n3), .B(product6_n4), .Y(product6_n2));
  OR2 u_product6_n3 (.A(product5_n3), .B(product5_n4), .Y(product6_n3));
  XNOR2 u_product6_n4 (.A(product6_n5), .B(product6_n6), .Y(product6_n4));
  OAI21 u_product6_n5 (.A(product5_n5), .B(product5_n6), .C(product6_n7), .Y(product6_n5));
  XOR2 u_product6_n6 (.A(product6_n8), .B(product6_n9), .Y(product6_n6));
  NAND2 u_product6_n7 (.A(product5_n8), .B(product5_n9), .Y(product6_n7));
  XOR2 u_product6_n8 (.A(product6_n10), .B(product7_n8), .Y(product6_n8));
  XNOR2 u_product6_n9 (.A(product6_n11), .B(product6_n12), .Y(product6_n9));
  NAND2 u_product6_n10 (.A(a[0]), .B(b[6]), .Y(product6_n10));
  OAI21 u_product6_n11 (.A(product5_n12), .B(product5_n13), .C(product6_n13), .Y(product6_n11));
  XNOR2 u_product6_n12 (.A(product6_n14), .B(product6_n15), .Y(product6_n12));
  NAND2 u_product6_n13 (.A(product5_n14), .B(product5_n15), .Y(product6_n13));
  XNOR2 u_product6_n14 (.A(product6_n16), .B(product6_n17), .Y(product6_n14));
  XNOR2 u_product6_n15 (.A(product6_n18), .B(product6_n19), .Y(product6_n15));
  NAND2 u_product6_n16 (.A(a[1]), .B(b[5]), .Y(product6_n16));
  XOR2 u_product6_n17 (.A(product7_n11), .B(product9_n22), .Y(product6_n17));
  OAI21 u_product6_n18 (.A(product5_n19), .B(product5_n20), .C(product6_n20), .Y(product6_n18));
  XNOR2 u_product6_n19 (.A(product6_n21), .B(product6_n22), .Y(product6_n19));
  NAND2 u_product6_n20 (.A(product5_n21), .B(product5_n22), .Y(product6_n20));
  NAND2 u_product6_n21 (.A(b[2]), .B(a[4]), .Y(product6_n21));
  AOI21 u_product6_n22 (.A(product5_n22), .B(product12_n34), .C(product6_n23), .Y(product6_n22));
  AOI22 u_product6_n23 (.A(b[0]), .B(a[6]), .C(a[5]), .D(b[1]), .Y(product6_n23));
  XOR2 u_product7 (.A(product7_n1), .B(product7_n2), .Y(product[7]));
  OAI21 u_product7_n1 (.A(product6_n1), .B(product6_n2), .C(product7_n3), .Y(product7_n1));
  XOR2 u_product7_n2 (.A(product7_n4), .B(product7_n5), .Y(product7_n2));
  OR2 u_product7_n3 (.A(product6_n3), .B(product6_n4), .Y(product7_n3));
  NAND2 u_product7_n4 (.A(product6_n5), .B(product6_n6), .Y(product7_n4));
  XNOR2 u_product7_n5 (.A(product7_n6), .B(product7_n7), .Y(product7_n5));
  NAND3 u_product7_n6 (.A(a[0]), .B(b[6]), .C(product7_n8), .Y(product7_n6));
  XOR2 u_product7_n7 (.A(product7_n9), .B(product7_n10), .Y(product7_n7));
  OAI21 u_product7_n8 (.A(product4_n9), .B(product7_n11), .C(product7_n12), .Y(product7_n8));
  OAI21 u_product7_n9 (.A(product6_n8), .B(product6_n9), .C(product8_n10), .Y(product7_n9));
  XNOR2 u_product7_n10 (.A(product7_n13), .B(product7_n14), .Y(product7_n10));
  NAND2 u_product7_n11 (.A(a[2]), .B(b[4]), .Y(product7_n11));
  NAND3 u_product7_n12 (.A(a[0]), .B(b[5]), .C(product5_n17), .Y(product7_n12));
  XNOR2 u_product7_n13 (.A(product8_n12), .B(product8_n13), .Y(product7_n13));
  XOR2 u_product7_n14 (.A(product7_n15), .B(product7_n16), .Y(product7_n14));
  OAI21 u_product7_n15 (.A(product7_n17), .B(product6_n15), .C(product7_n18), .Y(product7_n15));
  XNOR2 u_product7_n16 (.A(product7_n19), .B(product7_n20), .Y(product7_n16));
  INV u_product7_n17 (.A(product6_n14), .Y(product7_n17));
  NAND2 u_product7_n18 (.A(product6_n18), .B(product6_n19), .Y(product7_n18));
  INV u_product7_n19 (.A(product7_n21), .Y(product7_n19));
  XNOR2 u_product7_n20 (.A(product7_n22), .B(product7_n23), .Y(product7_n20));
  XNOR2 u_product7_n21 (.A(product7_n24), .B(product9_n28), .Y(product7_n21));
  OAI21 u_product7_n22 (.A(product6_n21), .B(product6_n23), .C(product7_n25), .Y(product7_n22));
  XNOR2 u_product7_n23 (.A(product7_n26), .B(product7_n27), .Y(product7_n23));
  NAND2 u_product7_n24 (.A(a[2]), .B(b[5]), .Y(product7_n24));
  NAND2 u_product7_n25 (.A(product5_n22), .B(product12_n34), .Y(product7_n25));
  NAND2 u_product7_n26 (.A(b[2]), .B(a[5]), .Y(product7_n26));
  XNOR2 u_product7_n27 (.A(product12_n34), .B(product7_n28), .Y(product7_n27));
  NAND2 u_product7_n28 (.A(b[0]), .B(a[7]), .Y(product7_n28));
  XOR2 u_product8 (.A(product8_n1), .B(product8_n2), .Y(product[8]));
  AOI21 u_product8_n1 (.A(product7_n1), .B(product7_n2), .C(product8_n3), .Y(product8_n1));
  XOR2 u_product8_n2 (.A(product8_n4), .B(product8_n5), .Y(product8_n2));
  NOR2 u_product8_n3 (.A(product7_n4), .B(product7_n5), .Y(product8_n3));
  NOR2 u_product8_n4 (.A(product8_n6), .B(product8_n7), .Y(product8_n4));
  XNOR2 u_product8_n5 (.A(product8_n8), .B(product8_n9), .Y(product8_n5));
  AOI21 u_product8_n6 (.A(product8_n10), .B(product8_n11), .C(product7_n10), .Y(product8_n6));
  NOR2 u_product8_n7 (.A(product7_n6), .B(product7_n7), .Y(product8_n7));
  OAI21 u_product8_n8 (.A(product8_n12), .B(product8_n13), .C(product8_n14), .Y(product8_n8));
  XNOR2 u_product8_n9 (.A(product8_n15), .B(product8_n16), .Y(product8_n9));
  NAND2 u_product8_n10 (.A(product6_n11), .B(product6_n12), .Y(product8_n10));
  OR2 u_product8_n11 (.A(product6_n8), .B(product6_n9), .Y(product8_n11));
  NAND2 u_product8_n12 (.A(a[0]), .B(b[7]), .Y(product8_n12));
  XOR2 u_product8_n13 (.A(product8_n17), .B(product8_n18), .Y(product8_n13));
  NAND3 u_product8_n14 (.A(a[1]), .B(b[6]), .C(product8_n18), .Y(product8_n14));
  OAI21 u_product8_n15 (.A(product7_n13), .B(product7_n14), .C(product8_n19), .Y(product8_n15));
  INV u_product8_n16 (.A(product8_n20), .Y(product8_n16));
  NAND2 u_product8_n17 (.A(a[1]), .B(b[6]), .Y(product8_n17));
  OAI21 u_product8_n18 (.A(product8_n21), .B(product8_n22), .C(product8_n23), .Y(product8_n18));
  NAND2 u_product8_n19 (.A(product7_n15), .B(product8_n24), .Y(product8_n19));
  XNOR2 u_product8_n20 (.A(product9_n18), .B(product9_n19), .Y(product8_n20));
  NAND2 u_product8_n21 (.A(a[2]), .B(b[3]), .Y(product8_n21));
  NAND2 u_product8_n22 (.A(a[3]), .B(b[4]), .Y(product8_n22));
  NAND3 u_product8_n23 (.A(a[1]), .B(b[5]), .C(product6_n17), .Y(product8_n23));
  INV u_product8_n24 (.A(product7_n16), .Y(product8_n24));
  XNOR2 u_product9 (.A(product9_n1), .B(product9_n2), .Y(product[9]));
  OAI21 u_product9_n1 (.A(product8_n1), .B(product8_n2), .C(product9_n3), .Y(product9_n1));
  XOR2 u_product9_n2 (.A(product9_n4), .B(product9_n5), .Y(product9_n2));
  OAI21 u_product9_n3 (.A(product8_n6), .B(product8_n7), .C(product8_n5), .Y(product9_n3));
  NAND2 u_product9_n4 (.A(product9_n6), .B(product9_n7), .Y(product9_n4));
  XOR2 u_product9_n5 (.A(product9_n8), .B(product9_n9), .Y(product9_n5));
  NAND2 u_product9_n6 (.A(product8_n15), .B(product8_n16), .Y(product9_n6));
  NAND2 u_product9_n7 (.A(product8_n8), .B(product9_n10), .Y(product9_n7));
  OAI21 u_product9_n8 (.A(product9_n11), .B(product9_n12), .C(product9_n13), .Y(product9_n8));
  XNOR2 u_product9_n9 (.A(product9_n14), .B(product9_n15), .Y(product9_n9));
  INV u_product9_n10 (.A(product8_n9), .Y(product9_n10));
  NAND2 u_product9_n11 (.A(a[1]), .B(b[7]), .Y(product9_n11));
  XOR2 u_product9_n12 (.A(product9_n16), .B(product9_n17), .Y(product9_n12));
  NAND3 u_product9_n13 (.A(a[2]), .B(b[6]), .C(product9_n17), .Y(product9_n13));
  OAI21 u_product9_n14 (.A(product9_n18), .B(product9_n19), .C(product9_n20), .Y(product9_n14));
  INV u_product9_n15 (.A(product9_n21), .Y(product9_n15));
  NAND2 u_product9_n16 (.A(a[2]), .B(b[6]), .Y(product9_n16));
  OAI21 u_product9_n17 (.A(product9_n22), .B(product9_n23), .C(product9_n24), .Y(product9_n17));
  XNOR2 u_product9_n18 (.A(product9_n11), .B(product9_n12), .Y(product9_n18));
  XOR2 u_product9_n19 (.A(product9_n25), .B(product9_n26), .Y(product9_n19));
  NAND2 u_product9_n20 (.A(product9_n25), .B(product9_n27), .Y(product9_n20));
  XNOR2 u_product9_n21 (.A(product10_n18), .B(product10_n19), .Y(product9_n21));
  NAND2 u_product9_n22 (.A(a[3]), .B(b[3]), .Y(product9_n22));
  NAND2 u_product9_n23 (.A(a[4]), .B(b[4]), .Y(product9_n23));
  NAND3 u_product9_n24 (.A(a[2]), .B(b[5]), .C(product9_n28), .Y(product9_n24));
  OAI21 u_product9_n25 (.A(product7_n19), .B(product7_n20), .C(product9_n29), .Y(product9_n25));
  XNOR2 u_product9_n26 (.A(product9_n30), .B(product9_n31), .Y(product9_n26));
  INV u_product9_n27 (.A(product9_n26), .Y(product9_n27));
  XOR2 u_product9_n28 (.A(product8_n22), .B(product10_n28), .Y(product9_n28));
  NAND2 u_product9_n29 (.A(product7_n22), .B(product7_n23), .Y(product9_n29));
  XOR2 u_product9_n30 (.A(product9_n32), .B(product9_n33), .Y(product9_n30));
  XNOR2 u_product9_n31 (.A(product9_n34), .B(product9_n35), .Y(product9_n31));
  NAND2 u_product9_n32 (.A(a[3]), .B(b[5]), .Y(product9_n32));
  XOR2 u_product9_n33 (.A(product9_n23), .B(product11_n18), .Y(product9_n33));
  OAI21 u_product9_n34 (.A(product7_n26), .B(product9_n36), .C(product9_n37), .Y(product9_n34));
  NOR2 u_product9_n35 (.A(product9_n38), .B(product12_n18), .Y(product9_n35));
  AND2 u_product9_n36 (.A(product12_n25), .B(product7_n28), .Y(product9_n36));
  OR2 u_product9_n37 (.A(product12_n25), .B(product7_n28), .Y(product9_n37));
  AOI22 u_product9_n38 (.A(b[2]), .B(a[6]), .C(a[7]), .D(b[1]), .Y(product9_n38));
  XOR2 u_product10 (.A(product10_n1), .B(product10_n2), .Y(product[10]));
  XOR2 u_product10_n1 (.A(product10_n3), .B(product10_n4), .Y(product10_n1));
  AOI21 u_product10_n2 (.A(product9_n1), .B(product10_n5), .C(product10_n6), .Y(product10_n2));
  NAND2 u_product10_n3 (.A(product10_n7), .B(product10_n8), .Y(product10_n3));
  XNOR2 u_product10_n4 (.A(product10_n9), .B(product10_n10), .Y(product10_n4));
  NAND3 u_product10_n5 (.A(product9_n6), .B(product9_n7), .C(product9_n5), .Y(product10_n5));
  AOI21 u_product10_n6 (.A(product9_n6), .B(product9_n7), .C(product9_n5), .Y(product10_n6));
  NAND2 u_product10_n7 (.A(product9_n14), .B(product9_n15), .Y(product10_n7));
  NAND2 u_product10_n8 (.A(product9_n8), .B(product10_n11), .Y(product10_n8));
  INV u_product10_n9 (.A(product10_n12), .Y(product10_n9));
  XOR2 u_product10_n10 (.A(product10_n13), .B(product10_n14), .Y(product10_n10));
  INV u_product10_n11 (.A(product9_n9), .Y(product10_n11));
  OAI21 u_product10_n12 (.A(product10_n15), .B(product10_n16), .C(product10_n17), .Y(product10_n12));
  OAI21 u_product10_n13 (.A(product10_n18), .B(product10_n19), .C(product10_n20), .Y(product10_n13));
  XNOR2 u_product10_n14 (.A(product10_n21), .B(product10_n22), .Y(product10_n14));
  NAND2 u_product10_n15 (.A(a[2]), .B(b[7]), .Y(product10_n15));
  XOR2 u_product10_n16 (.A(product10_n23), .B(product10_n24), .Y(product10_n16));
  NAND3 u_product10_n17 (.A(a[3]), .B(b[6]), .C(product10_n24), .Y(product10_n17));
  XNOR2 u_product10_n18 (.A(product10_n15), .B(product10_n16), .Y(product10_n18));
  XNOR2 u_product10_n19 (.A(product10_n25), .B(product10_n26), .Y(product10_n19));
  NAND2 u_product10_n20 (.A(product10_n25), .B(product10_n26), .Y(product10_n20));
  XOR2 u_product10_n21 (.A(product11_n11), .B(product11_n12), .Y(product10_n21));
  XNOR2 u_product10_n22 (.A(product10_n27), .B(product12_n20), .Y(product10_n22));
  NAND2 u_product10_n23 (.A(a[3]), .B(b[6]), .Y(product10_n23));
  OAI21 u_product10_n24 (.A(product10_n28), .B(product10_n29), .C(product10_n30), .Y(product10_n24));
  OAI21 u_product10_n25 (.A(product9_n30), .B(product9_n31), .C(product10_n31), .Y(product10_n25));
  INV u_product10_n26 (.A(product10_n32), .Y(product10_n26));
  NOR2 u_product10_n27 (.A(product12_n18), .B(product12_n19), .Y(product10_n27));
  NAND2 u_product10_n28 (.A(b[3]), .B(a[4]), .Y(product10_n28));
  NAND2 u_product10_n29 (.A(b[4]), .B(a[5]), .Y(product10_n29));
  NAND3 u_product10_n30 (.A(a[3]), .B(b[5]), .C(product9_n33), .Y(product10_n30));
  NAND2 u_product10_n31 (.A(product9_n34), .B(product9_n35), .Y(product10_n31));
  XNOR2 u_product10_n32 (.A(product12_n27), .B(product12_n28), .Y(product10_n32));
  XOR2 u_product11 (.A(product11_n1), .B(product11_n2), .Y(product[11]));
  OAI21 u_product11_n1 (.A(product10_n1), .B(product10_n2), .C(product11_n3), .Y(product11_n1));
  XNOR2 u_product11_n2 (.A(product11_n4), .B(product11_n5), .Y(product11_n2));
  INV u_product11_n3 (.A(product11_n6), .Y(product11_n3));
  OAI21 u_product11_n4 (.A(product10_n9), .B(product10_n10), .C(product11_n7), .Y(product11_n4));
  XOR2 u_product11_n5 (.A(product11_n8), .B(product11_n9), .Y(product11_n5));
  AOI21 u_product11_n6 (.A(product10_n7), .B(product10_n8), .C(product10_n4), .Y(product11_n6));
  NAND2 u_product11_n7 (.A(product10_n13), .B(product11_n10), .Y(product11_n7));
  OAI21 u_product11_n8 (.A(product11_n11), .B(product11_n12), .C(product11_n13), .Y(product11_n8));
  XOR2 u_product11_n9 (.A(product11_n14), .B(product11_n15), .Y(product11_n9));
  INV u_product11_n10 (.A(product10_n14), .Y(product11_n10));
  NAND2 u_product11_n11 (.A(a[3]), .B(b[7]), .Y(product11_n11));
  XOR2 u_product11_n12 (.A(product11_n16), .B(product11_n17), .Y(product11_n12));
  NAND3 u_product11_n13 (.A(a[4]), .B(b[6]), .C(product11_n17), .Y(product11_n13));
  NAND2 u_product11_n14 (.A(product12_n11), .B(product12_n12), .Y(product11_n14));
  XNOR2 u_product11_n15 (.A(product13_n10), .B(product13_n11), .Y(product11_n15));
  NAND2 u_product11_n16 (.A(a[4]), .B(b[6]), .Y(product11_n16));
  OAI21 u_product11_n17 (.A(product11_n18), .B(product11_n19), .C(product11_n20), .Y(product11_n17));
  NAND2 u_product11_n18 (.A(b[3]), .B(a[5]), .Y(product11_n18));
  NAND2 u_product11_n19 (.A(b[4]), .B(a[6]), .Y(product11_n19));
  NAND3 u_product11_n20 (.A(a[4]), .B(b[5]), .C(product11_n21), .Y(product11_n20));
  XOR2 u_product11_n21 (.A(product10_n29), .B(product11_n22), .Y(product11_n21));
  NAND2 u_product11_n22 (.A(b[3]), .B(a[6]), .Y(product11_n22));
  XOR2 u_product12 (.A(product12_n1), .B(product12_n2), .Y(product[12]));
  AOI21 u_product12_n1 (.A(product11_n1), .B(product11_n2), .C(product12_n3), .Y(product12_n1));
  XNOR2 u_product12_n2 (.A(product12_n4), .B(product12_n5), .Y(product12_n2));
  NOR2 u_product12_n3 (.A(product12_n6), .B(product11_n5), .Y(product12_n3));
  AOI21 u_product12_n4 (.A(product11_n8), .B(product12_n7), .C(product12_n8), .Y(product12_n4));
  XNOR2 u_product12_n5 (.A(product12_n9), .B(product12_n10), .Y(product12_n5));
  INV u_product12_n6 (.A(product11_n4), .Y(product12_n6));
  INV u_product12_n7 (.A(product11_n9), .Y(product12_n7));
  AOI21 u_product12_n8 (.A(product12_n11), .B(product12_n12), .C(product11_n15), .Y(product12_n8));
  OAI21 u_product12_n9 (.A(product12_n13), .B(product12_n14), .C(product12_n15), .Y(product12_n9));
  XNOR2 u_product12_n10 (.A(product12_n16), .B(product12_n17), .Y(product12_n10));
  OAI21 u_product12_n11 (.A(product12_n18), .B(product12_n19), .C(product12_n20), .Y(product12_n11));
  NAND2 u_product12_n12 (.A(product10_n21), .B(product10_n22), .Y(product12_n12));
  NAND2 u_product12_n13 (.A(a[4]), .B(b[7]), .Y(product12_n13));
  XOR2 u_product12_n14 (.A(product12_n21), .B(product12_n22), .Y(product12_n14));
  NAND3 u_product12_n15 (.A(a[5]), .B(b[6]), .C(product12_n22), .Y(product12_n15));
  NAND2 u_product12_n16 (.A(product13_n10), .B(product13_n11), .Y(product12_n16));
  XNOR2 u_product12_n17 (.A(product12_n23), .B(product12_n24), .Y(product12_n17));
  NOR2 u_product12_n18 (.A(product12_n25), .B(product12_n26), .Y(product12_n18));
  AND2 u_product12_n19 (.A(product12_n27), .B(product12_n28), .Y(product12_n19));
  XNOR2 u_product12_n20 (.A(product12_n29), .B(product12_n30), .Y(product12_n20));
  NAND2 u_product12_n21 (.A(a[5]), .B(b[6]), .Y(product12_n21));
  OAI21 u_product12_n22 (.A(product11_n19), .B(product12_n31), .C(product12_n32), .Y(product12_n22));
  NAND2 u_product12_n23 (.A(b[5]), .B(a[7]), .Y(product12_n23));
  XOR2 u_product12_n24 (.A(product13_n12), .B(product13_n13), .Y(product12_n24));
  NAND2 u_product12_n25 (.A(b[1]), .B(a[6]), .Y(product12_n25));
  NAND2 u_product12_n26 (.A(b[2]), .B(a[7]), .Y(product12_n26));
  XNOR2 u_product12_n27 (.A(product12_n33), .B(product11_n21), .Y(product12_n27));
  NOR2 u_product12_n28 (.A(product12_n34), .B(product12_n26), .Y(product12_n28));
  NAND2 u_product12_n29 (.A(a[5]), .B(b[5]), .Y(product12_n29));
  XOR2 u_product12_n30 (.A(product11_n19), .B(product12_n31), .Y(product12_n30));
  NAND2 u_product12_n31 (.A(b[3]), .B(a[7]), .Y(product12_n31));
  NAND3 u_product12_n32 (.A(a[5]), .B(b[5]), .C(product12_n30), .Y(product12_n32));
  NAND2 u_product12_n33 (.A(a[4]), .B(b[5]), .Y(product12_n33));
  AND2 u_product12_n34 (.A(b[1]), .B(a[6]), .Y(product12_n34));
  XNOR2 u_product13 (.A(product13_n1), .B(product13_n2), .Y(product[13]));
  OAI21 u_product13_n1 (.A(product12_n1), .B(product12_n2), .C(product13_n3), .Y(product13_n1));
  XOR2 u_product13_n2 (.A(product13_n4), .B(product13_n5), .Y(product13_n2));
  OR2 u_product13_n3 (.A(product12_n4), .B(product12_n5), .Y(product13_n3));
  NAND2 u_product13_n4 (.A(product13_n6), .B(product13_n7), .Y(product13_n4));
  XOR2 u_product13_n5 (.A(product13_n8), .B(product13_n9), .Y(product13_n5));
  NAND3 u_product13_n6 (.A(product13_n10), .B(product13_n11), .C(product12_n17), .Y(product13_n6));
  NAND2 u_product13_n7 (.A(product12_n9), .B(product12_n10), .Y(product13_n7));
  OAI21 u_product13_n8 (.A(product13_n12), .B(product13_n13), .C(product13_n14), .Y(product13_n8));
  XNOR2 u_product13_n9 (.A(product13_n15), .B(product13_n16), .Y(product13_n9));
  XOR2 u_product13_n10 (.A(product12_n13), .B(product12_n14), .Y(product13_n10));
  NOR2 u_product13_n11 (.A(product13_n17), .B(product13_n18), .Y(product13_n11));
  NAND2 u_product13_n12 (.A(a[5]), .B(b[7]), .Y(product13_n12));
  MUX2 u_product13_n13 (.A(product14_n9), .B(b[6]), .S(product13_n17), .Y(product13_n13));
  NAND2 u_product13_n14 (.A(b[6]), .B(product13_n17), .Y(product13_n14));
  NOR2 u_product13_n15 (.A(product12_n23), .B(product13_n19), .Y(product13_n15));
  NOR2 u_product13_n16 (.A(product15_n2), .B(product13_n20), .Y(product13_n16));
  NOR2 u_product13_n17 (.A(product11_n19), .B(product12_n23), .Y(product13_n17));
  AOI22 u_product13_n18 (.A(a[6]), .B(b[5]), .C(a[7]), .D(b[4]), .Y(product13_n18));
  INV u_product13_n19 (.A(product12_n24), .Y(product13_n19));
  AOI22 u_product13_n20 (.A(b[6]), .B(a[7]), .C(b[7]), .D(a[6]), .Y(product13_n20));
  XOR2 u_product14 (.A(product14_n1), .B(product14_n2), .Y(product[14]));
  XOR2 u_product14_n1 (.A(product14_n3), .B(product14_n4), .Y(product14_n1));
  OAI21 u_product14_n2 (.A(product13_n1), .B(product14_n5), .C(product14_n6), .Y(product14_n2));
  NAND2 u_product14_n3 (.A(product14_n7), .B(product14_n8), .Y(product14_n3));
  NAND3 u_product14_n4 (.A(a[7]), .B(b[7]), .C(product14_n9), .Y(product14_n4));
  AOI21 u_product14_n5 (.A(product13_n6), .B(product13_n7), .C(product13_n5), .Y(product14_n5));
  NAND3 u_product14_n6 (.A(product13_n6), .B(product13_n7), .C(product13_n5), .Y(product14_n6));
  NAND2 u_product14_n7 (.A(product13_n15), .B(product13_n16), .Y(product14_n7));
  NAND2 u_product14_n8 (.A(product13_n8), .B(product14_n10), .Y(product14_n8));
  NAND2 u_product14_n9 (.A(a[6]), .B(b[6]), .Y(product14_n9));
  INV u_product14_n10 (.A(product13_n9), .Y(product14_n10));
  OAI21 u_product15 (.A(product14_n1), .B(product14_n2), .C(product15_n1), .Y(product[15]));
  NOR2 u_product15_n1 (.A(product15_n2), .B(product15_n3), .Y(product15_n1));
  NOR2 u_product15_n2 (.A(product14_n9), .B(product15_n4), .Y(product15_n2));
  AOI21 u_product15_n3 (.A(product14_n7), .B(product14_n8), .C(product14_n4), .Y(product15_n3));
  NAND2 u_product15_n4 (.A(a[7]), .B(b[7]), .Y(product15_n4));
endmodule

module multiply_accumulator (clk, accumulate, a, b, total, scan_enable, scan_in, scan_out);
  input clk;
  input accumulate;
  input [7:0] a;
  input [7:0] b;
  output [19:0] total;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire [15:0] product;
  wire total0_next, total1_next, total2_next, total3_next, total4_next, total5_next, total6_next, total7_next,
    total8_next, total9_next, total10_next, total11_next, total12_next, total13_next, total14_next,
    total15_next, total16_next, total17_next, total18_next, total19_next, total0_n1, total1_n1, total1_n3,
    total1_n2, total2_n3, total2_n4, total2_n1, total2_n5, total2_n6, total2_n2, total2_n7, total3_n3,
    total3_n1, total3_n4, total3_n2, total4_n3, total4_n4, total4_n1, total4_n5, total4_n6, total4_n2,
    total4_n7, total5_n3, total5_n1, total5_n4, total5_n2, total6_n3, total6_n1, total6_n4, total6_n5,
    total6_n2, total6_n6, total7_n3, total7_n1, total7_n4, total7_n5, total7_n2, total8_n3, total8_n1,
    total8_n4, total8_n2, total9_n3, total9_n4, total9_n1, total9_n5, total9_n2, total9_n6, total9_n7,
    total10_n3, total10_n4, total10_n1, total10_n5, total10_n6, total10_n2, total10_n7, total10_n8,
    total10_n9, total11_n3, total11_n1, total11_n4, total11_n5, total11_n2, total11_n6, total12_n3,
    total12_n4, total12_n1, total12_n5, total12_n2, total13_n3, total13_n4, total13_n1, total13_n5,
    total13_n6, total13_n2, total13_n7, total13_n8, total14_n3, total14_n4, total14_n1, total14_n5,
    total14_n2, total15_n3, total15_n4, total15_n1, total15_n5, total15_n6, total15_n2, total15_n7,
    total15_n8, total16_n1, total16_n3, total16_n2, total17_n2, total17_n3, total17_n1, total18_n1,
    total18_n2, total19_n1, total19_n2, total19_n3;

  multiplier8 multiplier (.a(a), .b(b), .product(product));
  SDFF total0_reg (.CK(clk), .D(total0_next), .Q(total[0]), .SI(scan_in), .SE(scan_enable));
  SDFF total1_reg (.CK(clk), .D(total1_next), .Q(total[1]), .SI(total[0]), .SE(scan_enable));
  SDFF total2_reg (.CK(clk), .D(total2_next), .Q(total[2]), .SI(total[1]), .SE(scan_enable));
  SDFF total3_reg (.CK(clk), .D(total3_next), .Q(total[3]), .SI(total[2]), .SE(scan_enable));
  SDFF total4_reg (.CK(clk), .D(total4_next), .Q(total[4]), .SI(total[3]), .SE(scan_enable));
  SDFF total5_reg (.CK(clk), .D(total5_next), .Q(total[5]), .SI(total[4]), .SE(scan_enable));
  SDFF total6_reg (.CK(clk), .D(total6_next), .Q(total[6]), .SI(total[5]), .SE(scan_enable));
  SDFF total7_reg (.CK(clk), .D(total7_next), .Q(total[7]), .SI(total[6]), .SE(scan_enable));
  SDFF total8_reg (.CK(clk), .D(total8_next), .Q(total[8]), .SI(total[7]), .SE(scan_enable));
  SDFF total9_reg (.CK(clk), .D(total9_next), .Q(total[9]), .SI(total[8]), .SE(scan_enable));
  SDFF total10_reg (.CK(clk), .D(total10_next), .Q(total[10]), .SI(total[9]), .SE(scan_enable));
  SDFF total11_reg (.CK(clk), .D(total11_next), .Q(total[11]), .SI(total[10]), .SE(scan_enable));
  SDFF total12_reg (.CK(clk), .D(total12_next), .Q(total[12]), .SI(total[11]), .SE(scan_enable));
  SDFF total13_reg (.CK(clk), .D(total13_next), .Q(total[13]), .SI(total[12]), .SE(scan_enable));
  SDFF total14_reg (.CK(clk), .D(total14_next), .Q(total[14]), .SI(total[13]), .SE(scan_enable));
  SDFF total15_reg (.CK(clk), .D(total15_next), .Q(total[15]), .SI(total[14]), .SE(scan_enable));
  SDFF total16_reg (.CK(clk), .D(total16_next), .Q(total[16]), .SI(total[15]), .SE(scan_enable));
  SDFF total17_reg (.CK(clk), .D(total17_next), .Q(total[17]), .SI(total[16]), .SE(scan_enable));
  SDFF total18_reg (.CK(clk), .D(total18_next), .Q(total[18]), .SI(total[17]), .SE(scan_enable));
  SDFF total19_reg (.CK(clk), .D(total19_next), .Q(total[19]), .SI(total[18]), .SE(scan_enable));
  NAND2 u_total0_n1 (.A(accumulate), .B(total[0]), .Y(total0_n1));
  XNOR2 u_total0_next (.A(product[0]), .B(total0_n1), .Y(total0_next));
  NAND3 u_total1_n1 (.A(accumulate), .B(total[0]), .C(product[0]), .Y(total1_n1));
  XNOR2 u_total1_n2 (.A(product[1]), .B(total1_n3), .Y(total1_n2));
  NAND2 u_total1_n3 (.A(accumulate), .B(total[1]), .Y(total1_n3));
  XNOR2 u_total1_next (.A(total1_n1), .B(total1_n2), .Y(total1_next));
  OAI21 u_total2_n1 (.A(total1_n1), .B(total2_n3), .C(total2_n4), .Y(total2_n1));
  NAND2 u_total2_n2 (.A(total2_n5), .B(total2_n6), .Y(total2_n2));
  AOI21 u_total2_n3 (.A(accumulate), .B(total[1]), .C(product[1]), .Y(total2_n3));
  NAND3 u_total2_n4 (.A(product[1]), .B(accumulate), .C(total[1]), .Y(total2_n4));
  INV u_total2_n5 (.A(total2_n7), .Y(total2_n5));
  NAND3 u_total2_n6 (.A(accumulate), .B(product[2]), .C(total[2]), .Y(total2_n6));
  AOI21 u_total2_n7 (.A(accumulate), .B(total[2]), .C(product[2]), .Y(total2_n7));
  XNOR2 u_total2_next (.A(total2_n1), .B(total2_n2), .Y(total2_next));
  AOI21 u_total3_n1 (.A(total2_n1), .B(total2_n5), .C(total3_n3), .Y(total3_n1));
  XNOR2 u_total3_n2 (.A(product[3]), .B(total3_n4), .Y(total3_n2));
  INV u_total3_n3 (.A(total2_n6), .Y(total3_n3));
  NAND2 u_total3_n4 (.A(accumulate), .B(total[3]), .Y(total3_n4));
  XNOR2 u_total3_next (.A(total3_n1), .B(total3_n2), .Y(total3_next));
  NAND2 u_total4_n1 (.A(total4_n3), .B(total4_n4), .Y(total4_n1));
  AOI21 u_total4_n2 (.A(total3_n1), .B(total4_n5), .C(total4_n6), .Y(total4_n2));
  INV u_total4_n3 (.A(total4_n7), .Y(total4_n3));
  NAND3 u_total4_n4 (.A(accumulate), .B(product[4]), .C(total[4]), .Y(total4_n4));
  NAND3 u_total4_n5 (.A(accumulate), .B(total[3]), .C(product[3]), .Y(total4_n5));
  AOI21 u_total4_n6 (.A(accumulate), .B(total[3]), .C(product[3]), .Y(total4_n6));
  AOI21 u_total4_n7 (.A(accumulate), .B(total[4]), .C(product[4]), .Y(total4_n7));
  XNOR2 u_total4_next (.A(total4_n1), .B(total4_n2), .Y(total4_next));
  AOI21 u_total5_n1 (.A(total4_n3), .B(total4_n2), .C(total5_n3), .Y(total5_n1));
  XOR2 u_total5_n2 (.A(product[5]), .B(total5_n4), .Y(total5_n2));
  INV u_total5_n3 (.A(total4_n4), .Y(total5_n3));
  NAND2 u_total5_n4 (.A(accumulate), .B(total[5]), .Y(total5_n4));
  XOR2 u_total5_next (.A(total5_n1), .B(total5_n2), .Y(total5_next));
  OAI21 u_total6_n1 (.A(total5_n1), .B(total5_n2), .C(total6_n3), .Y(total6_n1));
  NAND2 u_total6_n2 (.A(total6_n4), .B(total6_n5), .Y(total6_n2));
  NAND3 u_total6_n3 (.A(accumulate), .B(total[5]), .C(product[5]), .Y(total6_n3));
  NAND3 u_total6_n4 (.A(accumulate), .B(total[6]), .C(product[6]), .Y(total6_n4));
  INV u_total6_n5 (.A(total6_n6), .Y(total6_n5));
  AOI21 u_total6_n6 (.A(accumulate), .B(total[6]), .C(product[6]), .Y(total6_n6));
  XNOR2 u_total6_next (.A(total6_n1), .B(total6_n2), .Y(total6_next));
  AOI21 u_total7_n1 (.A(total6_n1), .B(total6_n5), .C(total7_n3), .Y(total7_n1));
  NOR2 u_total7_n2 (.A(total7_n4), .B(total7_n5), .Y(total7_n2));
  INV u_total7_n3 (.A(total6_n4), .Y(total7_n3));
  INV u_total7_n4 (.A(total8_n3), .Y(total7_n4));
  AOI21 u_total7_n5 (.A(accumulate), .B(total[7]), .C(product[7]), .Y(total7_n5));
  XNOR2 u_total7_next (.A(total7_n1), .B(total7_n2), .Y(total7_next));
  OAI21 u_total8_n1 (.A(total7_n1), .B(total7_n5), .C(total8_n3), .Y(total8_n1));
  XNOR2 u_total8_n2 (.A(product[8]), .B(total8_n4), .Y(total8_n2));
  NAND3 u_total8_n3 (.A(accumulate), .B(total[7]), .C(product[7]), .Y(total8_n3));
  NAND2 u_total8_n4 (.A(accumulate), .B(total[8]), .Y(total8_n4));
  XOR2 u_total8_next (.A(total8_n1), .B(total8_n2), .Y(total8_next));
  AND2 u_total9_n1 (.A(total9_n3), .B(total9_n4), .Y(total9_n1));
  INV u_total9_n2 (.A(total9_n5), .Y(total9_n2));
  NAND3 u_total9_n3 (.A(accumulate), .B(total[8]), .C(product[8]), .Y(total9_n3));
  NAND2 u_total9_n4 (.A(total8_n1), .B(total8_n2), .Y(total9_n4));
  XNOR2 u_total9_n5 (.A(total9_n6), .B(total9_n7), .Y(total9_n5));
  INV u_total9_n6 (.A(product[9]), .Y(total9_n6));
  NAND2 u_total9_n7 (.A(accumulate), .B(total[9]), .Y(total9_n7));
  XNOR2 u_total9_next (.A(total9_n1), .B(total9_n2), .Y(total9_next));
  NAND2 u_total10_n1 (.A(total10_n3), .B(total10_n4), .Y(total10_n1));
  OR2 u_total10_n2 (.A(total10_n5), .B(total10_n6), .Y(total10_n2));
  NAND3 u_total10_n3 (.A(total8_n1), .B(total8_n2), .C(total9_n2), .Y(total10_n3));
  AOI21 u_total10_n4 (.A(product[9]), .B(total10_n7), .C(total10_n8), .Y(total10_n4));
  INV u_total10_n5 (.A(total10_n9), .Y(total10_n5));
  AOI21 u_total10_n6 (.A(accumulate), .B(total[10]), .C(product[10]), .Y(total10_n6));
  INV u_total10_n7 (.A(total9_n7), .Y(total10_n7));
  AOI21 u_total10_n8 (.A(total9_n6), .B(total9_n7), .C(total9_n3), .Y(total10_n8));
  NAND3 u_total10_n9 (.A(accumulate), .B(total[10]), .C(product[10]), .Y(total10_n9));
  XNOR2 u_total10_next (.A(total10_n1), .B(total10_n2), .Y(total10_next));
  NOR2 u_total11_n1 (.A(total10_n5), .B(total11_n3), .Y(total11_n1));
  NOR2 u_total11_n2 (.A(total11_n4), .B(total11_n5), .Y(total11_n2));
  AOI21 u_total11_n3 (.A(total10_n3), .B(total10_n4), .C(total10_n2), .Y(total11_n3));
  INV u_total11_n4 (.A(total11_n6), .Y(total11_n4));
  AOI21 u_total11_n5 (.A(accumulate), .B(total[11]), .C(product[11]), .Y(total11_n5));
  NAND3 u_total11_n6 (.A(accumulate), .B(total[11]), .C(product[11]), .Y(total11_n6));
  XNOR2 u_total11_next (.A(total11_n1), .B(total11_n2), .Y(total11_next));
  XNOR2 u_total12_n1 (.A(total12_n3), .B(total12_n4), .Y(total12_n1));
  NOR2 u_total12_n2 (.A(total11_n5), .B(total12_n5), .Y(total12_n2));
  INV u_total12_n3 (.A(product[12]), .Y(total12_n3));
  NAND2 u_total12_n4 (.A(accumulate), .B(total[12]), .Y(total12_n4));
  NOR3 u_total12_n5 (.A(total10_n5), .B(total11_n3), .C(total11_n4), .Y(total12_n5));
  XNOR2 u_total12_next (.A(total12_n1), .B(total12_n2), .Y(total12_next));
  NOR2 u_total13_n1 (.A(total13_n3), .B(total13_n4), .Y(total13_n1));
  NAND2 u_total13_n2 (.A(total13_n5), .B(total13_n6), .Y(total13_n2));
  NOR2 u_total13_n3 (.A(total12_n3), .B(total12_n4), .Y(total13_n3));
  NOR3 u_total13_n4 (.A(total11_n5), .B(total12_n1), .C(total12_n5), .Y(total13_n4));
  NAND3 u_total13_n5 (.A(accumulate), .B(total[13]), .C(product[13]), .Y(total13_n5));
  NAND2 u_total13_n6 (.A(total13_n7), .B(total13_n8), .Y(total13_n6));
  INV u_total13_n7 (.A(product[13]), .Y(total13_n7));
  NAND2 u_total13_n8 (.A(accumulate), .B(total[13]), .Y(total13_n8));
  XOR2 u_total13_next (.A(total13_n1), .B(total13_n2), .Y(total13_next));
  XNOR2 u_total14_n1 (.A(total14_n3), .B(total14_n4), .Y(total14_n1));
  NAND2 u_total14_n2 (.A(total13_n5), .B(total14_n5), .Y(total14_n2));
  INV u_total14_n3 (.A(product[14]), .Y(total14_n3));
  NAND2 u_total14_n4 (.A(accumulate), .B(total[14]), .Y(total14_n4));
  OAI21 u_total14_n5 (.A(total13_n3), .B(total13_n4), .C(total13_n6), .Y(total14_n5));
  XNOR2 u_total14_next (.A(total14_n1), .B(total14_n2), .Y(total14_next));
  NOR2 u_total15_n1 (.A(total15_n3), .B(total15_n4), .Y(total15_n1));
  NAND2 u_total15_n2 (.A(total15_n5), .B(total15_n6), .Y(total15_n2));
  NOR2 u_total15_n3 (.A(total14_n3), .B(total14_n4), .Y(total15_n3));
  AOI21 u_total15_n4 (.A(total13_n5), .B(total14_n5), .C(total14_n1), .Y(total15_n4));
  NAND3 u_total15_n5 (.A(accumulate), .B(total[15]), .C(product[15]), .Y(total15_n5));
  NAND2 u_total15_n6 (.A(total15_n7), .B(total15_n8), .Y(total15_n6));
  INV u_total15_n7 (.A(product[15]), .Y(total15_n7));
  NAND2 u_total15_n8 (.A(accumulate), .B(total[15]), .Y(total15_n8));
  XOR2 u_total15_next (.A(total15_n1), .B(total15_n2), .Y(total15_next));
  NAND2 u_total16_n1 (.A(accumulate), .B(total[16]), .Y(total16_n1));
  NAND2 u_total16_n2 (.A(total15_n5), .B(total16_n3), .Y(total16_n2));
  OAI21 u_total16_n3 (.A(total15_n3), .B(total15_n4), .C(total15_n6), .Y(total16_n3));
  XNOR2 u_total16_next (.A(total16_n1), .B(total16_n2), .Y(total16_next));
  MUX2 u_total17_n1 (.A(total17_n2), .B(total[17]), .S(total17_n3), .Y(total17_n1));
  NAND2 u_total17_n2 (.A(accumulate), .B(total[17]), .Y(total17_n2));
  AOI21 u_total17_n3 (.A(total15_n5), .B(total16_n3), .C(total16_n1), .Y(total17_n3));
  INV u_total17_next (.A(total17_n1), .Y(total17_next));
  NAND2 u_total18_n1 (.A(total[17]), .B(total17_n3), .Y(total18_n1));
  AND2 u_total18_n2 (.A(accumulate), .B(total[18]), .Y(total18_n2));
  XNOR2 u_total18_next (.A(total18_n1), .B(total18_n2), .Y(total18_next));
  INV u_total19_n1 (.A(total[19]), .Y(total19_n1));
  AND2 u_total19_n2 (.A(accumulate), .B(total[19]), .Y(total19_n2));
  NAND3 u_total19_n3 (.A(total[17]), .B(total17_n3), .C(total18_n2), .Y(total19_n3));
  MUX2 u_total19_next (.A(total19_n1), .B(total19_n2), .S(total19_n3), .Y(total19_next));
  BUF scan_out_buffer (.A(total[19]), .Y(scan_out));
endmodule

module operand_stage (clk, opcode, high_a, high_b, use_immediate, immediate, low_bank_a, low_bank_b, high_bank_a,
    high_bank_b, operation, a, b, scan_enable, scan_in, scan_out);
  input clk;
  input [2:0] opcode;
  input high_a;
  input high_b;
  input use_immediate;
  input [7:0] immediate;
  input [7:0] low_bank_a;
  input [7:0] low_bank_b;
  input [7:0] high_bank_a;
  input [7:0] high_bank_b;
  output [2:0] operation;
  output [7:0] a;
  output [7:0] b;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire a0_next, a1_next, a2_next, a3_next, a4_next, a5_next, a6_next, a7_next, b0_next, b1_next, b2_next,
    b3_next, b4_next, b5_next, b6_next, b7_next, b0_n1, b1_n1, b2_n1, b3_n1, b4_n1, b5_n1, b6_n1, b7_n1;

  SDFF a0_reg (.CK(clk), .D(a0_next), .Q(a[0]), .SI(scan_in), .SE(scan_enable));
  SDFF a1_reg (.CK(clk), .D(a1_next), .Q(a[1]), .SI(a[0]), .SE(scan_enable));
  SDFF a2_reg (.CK(clk), .D(a2_next), .Q(a[2]), .SI(a[1]), .SE(scan_enable));
  SDFF a3_reg (.CK(clk), .D(a3_next), .Q(a[3]), .SI(a[2]), .SE(scan_enable));
  SDFF a4_reg (.CK(clk), .D(a4_next), .Q(a[4]), .SI(a[3]), .SE(scan_enable));
  SDFF a5_reg (.CK(clk), .D(a5_next), .Q(a[5]), .SI(a[4]), .SE(scan_enable));
  SDFF a6_reg (.CK(clk), .D(a6_next), .Q(a[6]), .SI(a[5]), .SE(scan_enable));
  SDFF a7_reg (.CK(clk), .D(a7_next), .Q(a[7]), .SI(a[6]), .SE(scan_enable));
  SDFF b0_reg (.CK(clk), .D(b0_next), .Q(b[0]), .SI(a[7]), .SE(scan_enable));
  SDFF b1_reg (.CK(clk), .D(b1_next), .Q(b[1]), .SI(b[0]), .SE(scan_enable));
  SDFF b2_reg (.CK(clk), .D(b2_next), .Q(b[2]), .SI(b[1]), .SE(scan_enable));
  SDFF b3_reg (.CK(clk), .D(b3_next), .Q(b[3]), .SI(b[2]), .SE(scan_enable));
  SDFF b4_reg (.CK(clk), .D(b4_next), .Q(b[4]), .SI(b[3]), .SE(scan_enable));
  SDFF b5_reg (.CK(clk), .D(b5_next), .Q(b[5]), .SI(b[4]), .SE(scan_enable));
  SDFF b6_reg (.CK(clk), .D(b6_next), .Q(b[6]), .SI(b[5]), .SE(scan_enable));
  SDFF b7_reg (.CK(clk), .D(b7_next), .Q(b[7]), .SI(b[6]), .SE(scan_enable));
  SDFF operation0_reg (.CK(clk), .D(opcode[0]), .Q(operation[0]), .SI(b[7]), .SE(scan_enable));
  SDFF operation1_reg (.CK(clk), .D(opcode[1]), .Q(operation[1]), .SI(operation[0]), .SE(scan_enable));
  SDFF operation2_reg (.CK(clk), .D(opcode[2]), .Q(operation[2]), .SI(operation[1]), .SE(scan_enable));
  MUX2 u_a0_next (.A(low_bank_a[0]), .B(high_bank_a[0]), .S(high_a), .Y(a0_next));
  MUX2 u_a1_next (.A(low_bank_a[1]), .B(high_bank_a[1]), .S(high_a), .Y(a1_next));
  MUX2 u_a2_next (.A(low_bank_a[2]), .B(high_bank_a[2]), .S(high_a), .Y(a2_next));
  MUX2 u_a3_next (.A(low_bank_a[3]), .B(high_bank_a[3]), .S(high_a), .Y(a3_next));
  MUX2 u_a4_next (.A(low_bank_a[4]), .B(high_bank_a[4]), .S(high_a), .Y(a4_next));
  MUX2 u_a5_next (.A(low_bank_a[5]), .B(high_bank_a[5]), .S(high_a), .Y(a5_next));
  MUX2 u_a6_next (.A(low_bank_a[6]), .B(high_bank_a[6]), .S(high_a), .Y(a6_next));
  MUX2 u_a7_next (.A(low_bank_a[7]), .B(high_bank_a[7]), .S(high_a), .Y(a7_next));
  MUX2 u_b0_n1 (.A(low_bank_b[0]), .B(high_bank_b[0]), .S(high_b), .Y(b0_n1));
  MUX2 u_b0_next (.A(b0_n1), .B(immediate[0]), .S(use_immediate), .Y(b0_next));
  MUX2 u_b1_n1 (.A(low_bank_b[1]), .B(high_bank_b[1]), .S(high_b), .Y(b1_n1));
  MUX2 u_b1_next (.A(b1_n1), .B(immediate[1]), .S(use_immediate), .Y(b1_next));
  MUX2 u_b2_n1 (.A(low_bank_b[2]), .B(high_bank_b[2]), .S(high_b), .Y(b2_n1));
  MUX2 u_b2_next (.A(b2_n1), .B(immediate[2]), .S(use_immediate), .Y(b2_next));
  MUX2 u_b3_n1 (.A(low_bank_b[3]), .B(high_bank_b[3]), .S(high_b), .Y(b3_n1));
  MUX2 u_b3_next (.A(b3_n1), .B(immediate[3]), .S(use_immediate), .Y(b3_next));
  MUX2 u_b4_n1 (.A(low_bank_b[4]), .B(high_bank_b[4]), .S(high_b), .Y(b4_n1));
  MUX2 u_b4_next (.A(b4_n1), .B(immediate[4]), .S(use_immediate), .Y(b4_next));
  MUX2 u_b5_n1 (.A(low_bank_b[5]), .B(high_bank_b[5]), .S(high_b), .Y(b5_n1));
  MUX2 u_b5_next (.A(b5_n1), .B(immediate[5]), .S(use_immediate), .Y(b5_next));
  MUX2 u_b6_n1 (.A(low_bank_b[6]), .B(high_bank_b[6]), .S(high_b), .Y(b6_n1));
  MUX2 u_b6_next (.A(b6_n1), .B(immediate[6]), .S(use_immediate), .Y(b6_next));
  MUX2 u_b7_n1 (.A(low_bank_b[7]), .B(high_bank_b[7]), .S(high_b), .Y(b7_n1));
  MUX2 u_b7_next (.A(b7_n1), .B(immediate[7]), .S(use_immediate), .Y(b7_next));
  BUF scan_out_buffer (.A(operation[2]), .Y(scan_out));
endmodule

module output_selector (view, total, smoothed, swing, checksum, monitor);
  input [1:0] view;
  input [7:0] total;
  input [7:0] smoothed;
  input [7:0] swing;
  input [7:0] checksum;
  output [7:0] monitor;
  wire monitor0_n1, monitor0_n2, monitor1_n1, monitor1_n2, monitor2_n1, monitor2_n2, monitor3_n1, monitor3_n2,
    monitor4_n1, monitor4_n2, monitor5_n1, monitor5_n2, monitor6_n1, monitor6_n2, monitor7_n1, monitor7_n2;

  MUX2 u_monitor0 (.A(monitor0_n1), .B(monitor0_n2), .S(view[1]), .Y(monitor[0]));
  MUX2 u_monitor0_n1 (.A(total[0]), .B(smoothed[0]), .S(view[0]), .Y(monitor0_n1));
  MUX2 u_monitor0_n2 (.A(swing[0]), .B(checksum[0]), .S(view[0]), .Y(monitor0_n2));
  MUX2 u_monitor1 (.A(monitor1_n1), .B(monitor1_n2), .S(view[1]), .Y(monitor[1]));
  MUX2 u_monitor1_n1 (.A(total[1]), .B(smoothed[1]), .S(view[0]), .Y(monitor1_n1));
  MUX2 u_monitor1_n2 (.A(swing[1]), .B(checksum[1]), .S(view[0]), .Y(monitor1_n2));
  MUX2 u_monitor2 (.A(monitor2_n1), .B(monitor2_n2), .S(view[1]), .Y(monitor[2]));
  MUX2 u_monitor2_n1 (.A(total[2]), .B(smoothed[2]), .S(view[0]), .Y(monitor2_n1));
  MUX2 u_monitor2_n2 (.A(swing[2]), .B(checksum[2]), .S(view[0]), .Y(monitor2_n2));
  MUX2 u_monitor3 (.A(monitor3_n1), .B(monitor3_n2), .S(view[1]), .Y(monitor[3]));
  MUX2 u_monitor3_n1 (.A(total[3]), .B(smoothed[3]), .S(view[0]), .Y(monitor3_n1));
  MUX2 u_monitor3_n2 (.A(swing[3]), .B(checksum[3]), .S(view[0]), .Y(monitor3_n2));
  MUX2 u_monitor4 (.A(monitor4_n1), .B(monitor4_n2), .S(view[1]), .Y(monitor[4]));
  MUX2 u_monitor4_n1 (.A(total[4]), .B(smoothed[4]), .S(view[0]), .Y(monitor4_n1));
  MUX2 u_monitor4_n2 (.A(swing[4]), .B(checksum[4]), .S(view[0]), .Y(monitor4_n2));
  MUX2 u_monitor5 (.A(monitor5_n1), .B(monitor5_n2), .S(view[1]), .Y(monitor[5]));
  MUX2 u_monitor5_n1 (.A(total[5]), .B(smoothed[5]), .S(view[0]), .Y(monitor5_n1));
  MUX2 u_monitor5_n2 (.A(swing[5]), .B(checksum[5]), .S(view[0]), .Y(monitor5_n2));
  MUX2 u_monitor6 (.A(monitor6_n1), .B(monitor6_n2), .S(view[1]), .Y(monitor[6]));
  MUX2 u_monitor6_n1 (.A(total[6]), .B(smoothed[6]), .S(view[0]), .Y(monitor6_n1));
  MUX2 u_monitor6_n2 (.A(swing[6]), .B(checksum[6]), .S(view[0]), .Y(monitor6_n2));
  MUX2 u_monitor7 (.A(monitor7_n1), .B(monitor7_n2), .S(view[1]), .Y(monitor[7]));
  MUX2 u_monitor7_n1 (.A(total[7]), .B(smoothed[7]), .S(view[0]), .Y(monitor7_n1));
  MUX2 u_monitor7_n2 (.A(swing[7]), .B(checksum[7]), .S(view[0]), .Y(monitor7_n2));
endmodule

module peak_detector (clk, restart, sample, swing, scan_enable, scan_in, scan_out);
  input clk;
  input restart;
  input [7:0] sample;
  output [7:0] swing;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire [7:0] highest;
  wire [7:0] lowest;
  wire highest0_next, highest1_next, highest2_next, highest3_next, highest4_next, highest5_next,
    highest6_next, highest7_next, lowest0_next, lowest1_next, lowest2_next, lowest3_next, lowest4_next,
    lowest5_next, lowest6_next, lowest7_next, highest0_n2, highest0_n3, highest0_n4, highest0_n1,
    highest7_n1, swing7_n5, highest0_n5, highest0_n6, lowest0_n5, highest0_n7, highest0_n8, highest0_n9,
    swing6_n3, swing5_n5, highest0_n10, highest0_n11, lowest0_n14, highest0_n12, highest0_n13,
    highest0_n14, swing3_n9, swing3_n7, highest0_n15, highest0_n16, highest0_n17, lowest0_n21, lowest0_n22,
    lowest0_n20, highest7_n2, lowest0_n2, lowest0_n3, lowest0_n4, lowest0_n1, lowest0_n6, lowest0_n7,
    lowest0_n8, lowest0_n9, lowest0_n10, lowest0_n11, lowest0_n12, lowest0_n13, lowest0_n15, lowest0_n16,
    lowest0_n17, swing3_n8, lowest0_n18, lowest0_n19, lowest7_n1, swing1_n1, swing1_n2, swing1_n3,
    swing2_n1, swing2_n2, swing2_n3, swing2_n4, swing2_n5, swing3_n1, swing3_n2, swing3_n3, swing3_n4,
    swing3_n5, swing3_n6, swing4_n1, swing4_n2, swing4_n3, swing5_n1, swing5_n2, swing5_n3, swing5_n4,
    swing6_n1, swing6_n2, swing6_n4, swing6_n5, swing7_n1, swing7_n2, swing7_n3, swing7_n4;

  SDFF highest0_reg (.CK(clk), .D(highest0_next), .Q(highest[0]), .SI(scan_in), .SE(scan_enable));
  SDFF highest1_reg (.CK(clk), .D(highest1_next), .Q(highest[1]), .SI(highest[0]), .SE(scan_enable));
  SDFF highest2_reg (.CK(clk), .D(highest2_next), .Q(highest[2]), .SI(highest[1]), .SE(scan_enable));
  SDFF highest3_reg (.CK(clk), .D(highest3_next), .Q(highest[3]), .SI(highest[2]), .SE(scan_enable));
  SDFF highest4_reg (.CK(clk), .D(highest4_next), .Q(highest[4]), .SI(highest[3]), .SE(scan_enable));
  SDFF highest5_reg (.CK(clk), .D(highest5_next), .Q(highest[5]), .SI(highest[4]), .SE(scan_enable));
  SDFF highest6_reg (.CK(clk), .D(highest6_next), .Q(highest[6]), .SI(highest[5]), .SE(scan_enable));
  SDFF highest7_reg (.CK(clk), .D(highest7_next), .Q(highest[7]), .SI(highest[6]), .SE(scan_enable));
  SDFF lowest0_reg (.CK(clk), .D(lowest0_next), .Q(lowest[0]), .SI(highest[7]), .SE(scan_enable));
  SDFF lowest1_reg (.CK(clk), .D(lowest1_next), .Q(lowest[1]), .SI(lowest[0]), .SE(scan_enable));
  SDFF lowest2_reg (.CK(clk), .D(lowest2_next), .Q(lowest[2]), .SI(lowest[1]), .SE(scan_enable));
  SDFF lowest3_reg (.CK(clk), .D(lowest3_next), .Q(lowest[3]), .SI(lowest[2]), .SE(scan_enable));
  SDFF lowest4_reg (.CK(clk), .D(lowest4_next), .Q(lowest[4]), .SI(lowest[3]), .SE(scan_enable));
  SDFF lowest5_reg (.CK(clk), .D(lowest5_next), .Q(lowest[5]), .SI(lowest[4]), .SE(scan_enable));
  SDFF lowest6_reg (.CK(clk), .D(lowest6_next), .Q(lowest[6]), .SI(lowest[5]), .SE(scan_enable));
  SDFF lowest7_reg (.CK(clk), .D(lowest7_next), .Q(lowest[7]), .SI(lowest[6]), .SE(scan_enable));
  OAI21 u_highest0_n1 (.A(highest0_n2), .B(highest0_n3), .C(highest0_n4), .Y(highest0_n1));
  NOR2 u_highest0_n2 (.A(sample[7]), .B(highest7_n1), .Y(highest0_n2));
  AOI22 u_highest0_n3 (.A(swing7_n5), .B(sample[6]), .C(highest0_n5), .D(highest0_n6), .Y(highest0_n3));
  AOI21 u_highest0_n4 (.A(sample[7]), .B(highest7_n1), .C(restart), .Y(highest0_n4));
  AOI22 u_highest0_n5 (.A(highest[6]), .B(lowest0_n5), .C(highest[5]), .D(highest0_n7), .Y(highest0_n5));
  NAND2 u_highest0_n6 (.A(highest0_n8), .B(highest0_n9), .Y(highest0_n6));
  INV u_highest0_n7 (.A(sample[5]), .Y(highest0_n7));
  AOI22 u_highest0_n8 (.A(swing6_n3), .B(sample[5]), .C(sample[4]), .D(swing5_n5), .Y(highest0_n8));
  NAND2 u_highest0_n9 (.A(highest0_n10), .B(highest0_n11), .Y(highest0_n9));
  AOI22 u_highest0_n10 (.A(lowest0_n14), .B(highest[4]), .C(highest[3]), .D(highest0_n12), .Y(highest0_n10));
  NAND2 u_highest0_n11 (.A(highest0_n13), .B(highest0_n14), .Y(highest0_n11));
  INV u_highest0_n12 (.A(sample[3]), .Y(highest0_n12));
  AOI22 u_highest0_n13 (.A(swing3_n9), .B(sample[3]), .C(swing3_n7), .D(sample[2]), .Y(highest0_n13));
  OAI21 u_highest0_n14 (.A(highest0_n15), .B(highest0_n16), .C(highest0_n17), .Y(highest0_n14));
  NOR2 u_highest0_n15 (.A(highest[1]), .B(lowest0_n21), .Y(highest0_n15));
  NOR2 u_highest0_n16 (.A(highest[0]), .B(lowest0_n22), .Y(highest0_n16));
  AOI22 u_highest0_n17 (.A(highest[2]), .B(lowest0_n20), .C(highest[1]), .D(lowest0_n21), .Y(highest0_n17));
  MUX2 u_highest0_next (.A(highest[0]), .B(sample[0]), .S(highest0_n1), .Y(highest0_next));
  MUX2 u_highest1_next (.A(highest[1]), .B(sample[1]), .S(highest0_n1), .Y(highest1_next));
  MUX2 u_highest2_next (.A(highest[2]), .B(sample[2]), .S(highest0_n1), .Y(highest2_next));
  MUX2 u_highest3_next (.A(highest[3]), .B(sample[3]), .S(highest0_n1), .Y(highest3_next));
  MUX2 u_highest4_next (.A(highest[4]), .B(sample[4]), .S(highest0_n1), .Y(highest4_next));
  MUX2 u_highest5_next (.A(highest[5]), .B(sample[5]), .S(highest0_n1), .Y(highest5_next));
  MUX2 u_highest6_next (.A(highest[6]), .B(sample[6]), .S(highest0_n1), .Y(highest6_next));
  INV u_highest7_n1 (.A(highest[7]), .Y(highest7_n1));
  INV u_highest7_n2 (.A(sample[7]), .Y(highest7_n2));
  OAI21 u_highest7_next (.A(highest7_n1), .B(restart), .C(highest7_n2), .Y(highest7_next));
  OAI21 u_lowest0_n1 (.A(lowest0_n2), .B(lowest0_n3), .C(lowest0_n4), .Y(lowest0_n1));
  AOI21 u_lowest0_n2 (.A(lowest0_n5), .B(lowest[6]), .C(lowest0_n6), .Y(lowest0_n2));
  OAI21 u_lowest0_n3 (.A(lowest0_n5), .B(lowest[6]), .C(lowest0_n7), .Y(lowest0_n3));
  AOI21 u_lowest0_n4 (.A(highest7_n2), .B(lowest[7]), .C(restart), .Y(lowest0_n4));
  INV u_lowest0_n5 (.A(sample[6]), .Y(lowest0_n5));
  AOI21 u_lowest0_n6 (.A(lowest0_n8), .B(lowest0_n9), .C(lowest0_n10), .Y(lowest0_n6));
  OR2 u_lowest0_n7 (.A(highest7_n2), .B(lowest[7]), .Y(lowest0_n7));
  OAI21 u_lowest0_n8 (.A(lowest0_n11), .B(lowest0_n12), .C(lowest0_n13), .Y(lowest0_n8));
  AOI22 u_lowest0_n9 (.A(highest0_n7), .B(lowest[5]), .C(lowest[4]), .D(lowest0_n14), .Y(lowest0_n9));
  NOR2 u_lowest0_n10 (.A(highest0_n7), .B(lowest[5]), .Y(lowest0_n10));
  NOR3 u_lowest0_n11 (.A(lowest0_n15), .B(lowest0_n16), .C(lowest0_n17), .Y(lowest0_n11));
  OAI21 u_lowest0_n12 (.A(sample[3]), .B(swing3_n8), .C(lowest0_n18), .Y(lowest0_n12));
  AOI22 u_lowest0_n13 (.A(sample[4]), .B(lowest0_n19), .C(swing3_n8), .D(sample[3]), .Y(lowest0_n13));
  INV u_lowest0_n14 (.A(sample[4]), .Y(lowest0_n14));
  NOR2 u_lowest0_n15 (.A(lowest0_n20), .B(lowest[2]), .Y(lowest0_n15));
  NOR2 u_lowest0_n16 (.A(lowest0_n21), .B(lowest[1]), .Y(lowest0_n16));
  AOI22 u_lowest0_n17 (.A(lowest[0]), .B(lowest0_n22), .C(lowest[1]), .D(lowest0_n21), .Y(lowest0_n17));
  NAND2 u_lowest0_n18 (.A(lowest0_n20), .B(lowest[2]), .Y(lowest0_n18));
  INV u_lowest0_n19 (.A(lowest[4]), .Y(lowest0_n19));
  INV u_lowest0_n20 (.A(sample[2]), .Y(lowest0_n20));
  INV u_lowest0_n21 (.A(sample[1]), .Y(lowest0_n21));
  INV u_lowest0_n22 (.A(sample[0]), .Y(lowest0_n22));
  MUX2 u_lowest0_next (.A(lowest[0]), .B(sample[0]), .S(lowest0_n1), .Y(lowest0_next));
  MUX2 u_lowest1_next (.A(lowest[1]), .B(sample[1]), .S(lowest0_n1), .Y(lowest1_next));
  MUX2 u_lowest2_next (.A(lowest[2]), .B(sample[2]), .S(lowest0_n1), .Y(lowest2_next));
  MUX2 u_lowest3_next (.A(lowest[3]), .B(sample[3]), .S(lowest0_n1), .Y(lowest3_next));
  MUX2 u_lowest4_next (.A(lowest[4]), .B(sample[4]), .S(lowest0_n1), .Y(lowest4_next));
  MUX2 u_lowest5_next (.A(lowest[5]), .B(sample[5]), .S(lowest0_n1), .Y(lowest5_next));
  MUX2 u_lowest6_next (.A(lowest[6]), .B(sample[6]), .S(lowest0_n1), .Y(lowest6_next));
  OAI21 u_lowest7_n1 (.A(restart), .B(lowest[7]), .C(sample[7]), .Y(lowest7_n1));
  INV u_lowest7_next (.A(lowest7_n1), .Y(lowest7_next));
  XOR2 u_swing0 (.A(highest[0]), .B(lowest[0]), .Y(swing[0]));
  XNOR2 u_swing1 (.A(swing1_n1), .B(swing1_n2), .Y(swing[1]));
  NOR2 u_swing1_n1 (.A(highest[0]), .B(swing1_n3), .Y(swing1_n1));
  XNOR2 u_swing1_n2 (.A(highest[1]), .B(lowest[1]), .Y(swing1_n2));
  INV u_swing1_n3 (.A(lowest[0]), .Y(swing1_n3));
  XNOR2 u_swing2 (.A(swing2_n1), .B(swing2_n2), .Y(swing[2]));
  NAND2 u_swing2_n1 (.A(swing2_n3), .B(swing2_n4), .Y(swing2_n1));
  XOR2 u_swing2_n2 (.A(highest[2]), .B(lowest[2]), .Y(swing2_n2));
  NAND2 u_swing2_n3 (.A(highest[1]), .B(swing2_n5), .Y(swing2_n3));
  OAI21 u_swing2_n4 (.A(highest[0]), .B(swing1_n3), .C(swing1_n2), .Y(swing2_n4));
  INV u_swing2_n5 (.A(lowest[1]), .Y(swing2_n5));
  XNOR2 u_swing3 (.A(swing3_n1), .B(swing3_n2), .Y(swing[3]));
  NOR2 u_swing3_n1 (.A(swing3_n3), .B(swing3_n4), .Y(swing3_n1));
  NOR2 u_swing3_n2 (.A(swing3_n5), .B(swing3_n6), .Y(swing3_n2));
  NOR2 u_swing3_n3 (.A(swing3_n7), .B(lowest[2]), .Y(swing3_n3));
  AOI21 u_swing3_n4 (.A(swing2_n3), .B(swing2_n4), .C(swing2_n2), .Y(swing3_n4));
  NOR2 u_swing3_n5 (.A(highest[3]), .B(swing3_n8), .Y(swing3_n5));
  NOR2 u_swing3_n6 (.A(swing3_n9), .B(lowest[3]), .Y(swing3_n6));
  INV u_swing3_n7 (.A(highest[2]), .Y(swing3_n7));
  INV u_swing3_n8 (.A(lowest[3]), .Y(swing3_n8));
  INV u_swing3_n9 (.A(highest[3]), .Y(swing3_n9));
  XNOR2 u_swing4 (.A(swing4_n1), .B(swing4_n2), .Y(swing[4]));
  XOR2 u_swing4_n1 (.A(highest[4]), .B(lowest[4]), .Y(swing4_n1));
  NOR2 u_swing4_n2 (.A(swing3_n5), .B(swing4_n3), .Y(swing4_n2));
  NOR3 u_swing4_n3 (.A(swing3_n3), .B(swing3_n4), .C(swing3_n6), .Y(swing4_n3));
  XNOR2 u_swing5 (.A(swing5_n1), .B(swing5_n2), .Y(swing[5]));
  NOR2 u_swing5_n1 (.A(swing5_n3), .B(swing5_n4), .Y(swing5_n1));
  XNOR2 u_swing5_n2 (.A(highest[5]), .B(lowest[5]), .Y(swing5_n2));
  NOR2 u_swing5_n3 (.A(swing5_n5), .B(lowest[4]), .Y(swing5_n3));
  NOR3 u_swing5_n4 (.A(swing3_n5), .B(swing4_n1), .C(swing4_n3), .Y(swing5_n4));
  INV u_swing5_n5 (.A(highest[4]), .Y(swing5_n5));
  XNOR2 u_swing6 (.A(swing6_n1), .B(swing6_n2), .Y(swing[6]));
  XOR2 u_swing6_n1 (.A(highest[6]), .B(lowest[6]), .Y(swing6_n1));
  OAI21 u_swing6_n2 (.A(swing6_n3), .B(lowest[5]), .C(swing6_n4), .Y(swing6_n2));
  INV u_swing6_n3 (.A(highest[5]), .Y(swing6_n3));
  OAI21 u_swing6_n4 (.A(swing5_n3), .B(swing5_n4), .C(swing6_n5), .Y(swing6_n4));
  NAND2 u_swing6_n5 (.A(swing6_n3), .B(lowest[5]), .Y(swing6_n5));
  XNOR2 u_swing7 (.A(swing7_n1), .B(swing7_n2), .Y(swing[7]));
  AOI21 u_swing7_n1 (.A(swing7_n3), .B(swing6_n2), .C(swing7_n4), .Y(swing7_n1));
  XNOR2 u_swing7_n2 (.A(highest[7]), .B(lowest[7]), .Y(swing7_n2));
  NAND2 u_swing7_n3 (.A(swing7_n5), .B(lowest[6]), .Y(swing7_n3));
  NOR2 u_swing7_n4 (.A(swing7_n5), .B(lowest[6]), .Y(swing7_n4));
  INV u_swing7_n5 (.A(highest[6]), .Y(swing7_n5));
  BUF scan_out_buffer (.A(lowest[7]), .Y(scan_out));
endmodule

module register_bank (clk, write_enable, write_data, address_a, address_b, read_a, read_b, scan_enable, scan_in, scan_out);
  input clk;
  input [3:0] write_enable;
  input [7:0] write_data;
  input [1:0] address_a;
  input [1:0] address_b;
  output [7:0] read_a;
  output [7:0] read_b;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire [7:0] word0;
  wire [7:0] word1;
  wire [7:0] word2;
  wire [7:0] word3;
  wire r0_scan_out, r1_scan_out, r2_scan_out, read_a0_n1, read_a0_n2, read_a1_n1, read_a1_n2, read_a2_n1,
    read_a2_n2, read_a3_n1, read_a3_n2, read_a4_n1, read_a4_n2, read_a5_n1, read_a5_n2, read_a6_n1,
    read_a6_n2, read_a7_n1, read_a7_n2, read_b0_n1, read_b0_n2, read_b1_n1, read_b1_n2, read_b2_n1,
    read_b2_n2, read_b3_n1, read_b3_n2, read_b4_n1, read_b4_n2, read_b5_n1, read_b5_n2, read_b6_n1,
    read_b6_n2, read_b7_n1, read_b7_n2;

  word_register r0 (.clk(clk), .data(write_data), .enable(write_enable[0]), .value(word0), .scan_enable(scan_enable),
    .scan_in(scan_in), .scan_out(r0_scan_out));
  word_register r1 (.clk(clk), .data(write_data), .enable(write_enable[1]), .value(word1), .scan_enable(scan_enable),
    .scan_in(r0_scan_out), .scan_out(r1_scan_out));
  word_register r2 (.clk(clk), .data(write_data), .enable(write_enable[2]), .value(word2), .scan_enable(scan_enable),
    .scan_in(r1_scan_out), .scan_out(r2_scan_out));
  word_register r3 (.clk(clk), .data(write_data), .enable(write_enable[3]), .value(word3), .scan_enable(scan_enable),
    .scan_in(r2_scan_out), .scan_out(scan_out));
  MUX2 u_read_a0 (.A(read_a0_n1), .B(read_a0_n2), .S(address_a[1]), .Y(read_a[0]));
  MUX2 u_read_a0_n1 (.A(word0[0]), .B(word1[0]), .S(address_a[0]), .Y(read_a0_n1));
  MUX2 u_read_a0_n2 (.A(word2[0]), .B(word3[0]), .S(address_a[0]), .Y(read_a0_n2));
  MUX2 u_read_a1 (.A(read_a1_n1), .B(read_a1_n2), .S(address_a[1]), .Y(read_a[1]));
  MUX2 u_read_a1_n1 (.A(word0[1]), .B(word1[1]), .S(address_a[0]), .Y(read_a1_n1));
  MUX2 u_read_a1_n2 (.A(word2[1]), .B(word3[1]), .S(address_a[0]), .Y(read_a1_n2));
  MUX2 u_read_a2 (.A(read_a2_n1), .B(read_a2_n2), .S(address_a[1]), .Y(read_a[2]));
  MUX2 u_read_a2_n1 (.A(word0[2]), .B(word1[2]), .S(address_a[0]), .Y(read_a2_n1));
  MUX2 u_read_a2_n2 (.A(word2[2]), .B(word3[2]), .S(address_a[0]), .Y(read_a2_n2));
  MUX2 u_read_a3 (.A(read_a3_n1), .B(read_a3_n2), .S(address_a[1]), .Y(read_a[3]));
  MUX2 u_read_a3_n1 (.A(word0[3]), .B(word1[3]), .S(address_a[0]), .Y(read_a3_n1));
  MUX2 u_read_a3_n2 (.A(word2[3]), .B(word3[3]), .S(address_a[0]), .Y(read_a3_n2));
  MUX2 u_read_a4 (.A(read_a4_n1), .B(read_a4_n2), .S(address_a[1]), .Y(read_a[4]));
  MUX2 u_read_a4_n1 (.A(word0[4]), .B(word1[4]), .S(address_a[0]), .Y(read_a4_n1));
  MUX2 u_read_a4_n2 (.A(word2[4]), .B(word3[4]), .S(address_a[0]), .Y(read_a4_n2));
  MUX2 u_read_a5 (.A(read_a5_n1), .B(read_a5_n2), .S(address_a[1]), .Y(read_a[5]));
  MUX2 u_read_a5_n1 (.A(word0[5]), .B(word1[5]), .S(address_a[0]), .Y(read_a5_n1));
  MUX2 u_read_a5_n2 (.A(word2[5]), .B(word3[5]), .S(address_a[0]), .Y(read_a5_n2));
  MUX2 u_read_a6 (.A(read_a6_n1), .B(read_a6_n2), .S(address_a[1]), .Y(read_a[6]));
  MUX2 u_read_a6_n1 (.A(word0[6]), .B(word1[6]), .S(address_a[0]), .Y(read_a6_n1));
  MUX2 u_read_a6_n2 (.A(word2[6]), .B(word3[6]), .S(address_a[0]), .Y(read_a6_n2));
  MUX2 u_read_a7 (.A(read_a7_n1), .B(read_a7_n2), .S(address_a[1]), .Y(read_a[7]));
  MUX2 u_read_a7_n1 (.A(word0[7]), .B(word1[7]), .S(address_a[0]), .Y(read_a7_n1));
  MUX2 u_read_a7_n2 (.A(word2[7]), .B(word3[7]), .S(address_a[0]), .Y(read_a7_n2));
  MUX2 u_read_b0 (.A(read_b0_n1), .B(read_b0_n2), .S(address_b[1]), .Y(read_b[0]));
  MUX2 u_read_b0_n1 (.A(word0[0]), .B(word1[0]), .S(address_b[0]), .Y(read_b0_n1));
  MUX2 u_read_b0_n2 (.A(word2[0]), .B(word3[0]), .S(address_b[0]), .Y(read_b0_n2));
  MUX2 u_read_b1 (.A(read_b1_n1), .B(read_b1_n2), .S(address_b[1]), .Y(read_b[1]));
  MUX2 u_read_b1_n1 (.A(word0[1]), .B(word1[1]), .S(address_b[0]), .Y(read_b1_n1));
  MUX2 u_read_b1_n2 (.A(word2[1]), .B(word3[1]), .S(address_b[0]), .Y(read_b1_n2));
  MUX2 u_read_b2 (.A(read_b2_n1), .B(read_b2_n2), .S(address_b[1]), .Y(read_b[2]));
  MUX2 u_read_b2_n1 (.A(word0[2]), .B(word1[2]), .S(address_b[0]), .Y(read_b2_n1));
  MUX2 u_read_b2_n2 (.A(word2[2]), .B(word3[2]), .S(address_b[0]), .Y(read_b2_n2));
  MUX2 u_read_b3 (.A(read_b3_n1), .B(read_b3_n2), .S(address_b[1]), .Y(read_b[3]));
  MUX2 u_read_b3_n1 (.A(word0[3]), .B(word1[3]), .S(address_b[0]), .Y(read_b3_n1));
  MUX2 u_read_b3_n2 (.A(word2[3]), .B(word3[3]), .S(address_b[0]), .Y(read_b3_n2));
  MUX2 u_read_b4 (.A(read_b4_n1), .B(read_b4_n2), .S(address_b[1]), .Y(read_b[4]));
  MUX2 u_read_b4_n1 (.A(word0[4]), .B(word1[4]), .S(address_b[0]), .Y(read_b4_n1));
  MUX2 u_read_b4_n2 (.A(word2[4]), .B(word3[4]), .S(address_b[0]), .Y(read_b4_n2));
  MUX2 u_read_b5 (.A(read_b5_n1), .B(read_b5_n2), .S(address_b[1]), .Y(read_b[5]));
  MUX2 u_read_b5_n1 (.A(word0[5]), .B(word1[5]), .S(address_b[0]), .Y(read_b5_n1));
  MUX2 u_read_b5_n2 (.A(word2[5]), .B(word3[5]), .S(address_b[0]), .Y(read_b5_n2));
  MUX2 u_read_b6 (.A(read_b6_n1), .B(read_b6_n2), .S(address_b[1]), .Y(read_b[6]));
  MUX2 u_read_b6_n1 (.A(word0[6]), .B(word1[6]), .S(address_b[0]), .Y(read_b6_n1));
  MUX2 u_read_b6_n2 (.A(word2[6]), .B(word3[6]), .S(address_b[0]), .Y(read_b6_n2));
  MUX2 u_read_b7 (.A(read_b7_n1), .B(read_b7_n2), .S(address_b[1]), .Y(read_b[7]));
  MUX2 u_read_b7_n1 (.A(word0[7]), .B(word1[7]), .S(address_b[0]), .Y(read_b7_n1));
  MUX2 u_read_b7_n2 (.A(word2[7]), .B(word3[7]), .S(address_b[0]), .Y(read_b7_n2));
endmodule

module rotator (value, amount, rotated);
  input [7:0] value;
  input [2:0] amount;
  output [7:0] rotated;
  wire rotated0_n1, rotated0_n2, rotated0_n3, rotated0_n4, rotated0_n5, rotated0_n6, rotated1_n1, rotated1_n2,
    rotated1_n3, rotated1_n4, rotated1_n5, rotated1_n6, rotated2_n1, rotated2_n2, rotated3_n1, rotated3_n2;

  MUX2 u_rotated0 (.A(rotated0_n1), .B(rotated0_n2), .S(amount[2]), .Y(rotated[0]));
  MUX2 u_rotated0_n1 (.A(rotated0_n3), .B(rotated0_n4), .S(amount[1]), .Y(rotated0_n1));
  MUX2 u_rotated0_n2 (.A(rotated0_n5), .B(rotated0_n6), .S(amount[1]), .Y(rotated0_n2));
  MUX2 u_rotated0_n3 (.A(value[0]), .B(value[7]), .S(amount[0]), .Y(rotated0_n3));
  MUX2 u_rotated0_n4 (.A(value[6]), .B(value[5]), .S(amount[0]), .Y(rotated0_n4));
  MUX2 u_rotated0_n5 (.A(value[4]), .B(value[3]), .S(amount[0]), .Y(rotated0_n5));
  MUX2 u_rotated0_n6 (.A(value[2]), .B(value[1]), .S(amount[0]), .Y(rotated0_n6));
  MUX2 u_rotated1 (.A(rotated1_n1), .B(rotated1_n2), .S(amount[2]), .Y(rotated[1]));
  MUX2 u_rotated1_n1 (.A(rotated1_n3), .B(rotated1_n4), .S(amount[1]), .Y(rotated1_n1));
  MUX2 u_rotated1_n2 (.A(rotated1_n5), .B(rotated1_n6), .S(amount[1]), .Y(rotated1_n2));
  MUX2 u_rotated1_n3 (.A(value[1]), .B(value[0]), .S(amount[0]), .Y(rotated1_n3));
  MUX2 u_rotated1_n4 (.A(value[7]), .B(value[6]), .S(amount[0]), .Y(rotated1_n4));
  MUX2 u_rotated1_n5 (.A(value[5]), .B(value[4]), .S(amount[0]), .Y(rotated1_n5));
  MUX2 u_rotated1_n6 (.A(value[3]), .B(value[2]), .S(amount[0]), .Y(rotated1_n6));
  MUX2 u_rotated2 (.A(rotated2_n1), .B(rotated2_n2), .S(amount[2]), .Y(rotated[2]));
  MUX2 u_rotated2_n1 (.A(rotated0_n6), .B(rotated0_n3), .S(amount[1]), .Y(rotated2_n1));
  MUX2 u_rotated2_n2 (.A(rotated0_n4), .B(rotated0_n5), .S(amount[1]), .Y(rotated2_n2));
  MUX2 u_rotated3 (.A(rotated3_n1), .B(rotated3_n2), .S(amount[2]), .Y(rotated[3]));
  MUX2 u_rotated3_n1 (.A(rotated1_n6), .B(rotated1_n3), .S(amount[1]), .Y(rotated3_n1));
  MUX2 u_rotated3_n2 (.A(rotated1_n4), .B(rotated1_n5), .S(amount[1]), .Y(rotated3_n2));
  MUX2 u_rotated4 (.A(rotated0_n2), .B(rotated0_n1), .S(amount[2]), .Y(rotated[4]));
  MUX2 u_rotated5 (.A(rotated1_n2), .B(rotated1_n1), .S(amount[2]), .Y(rotated[5]));
  MUX2 u_rotated6 (.A(rotated2_n2), .B(rotated2_n1), .S(amount[2]), .Y(rotated[6]));
  MUX2 u_rotated7 (.A(rotated3_n2), .B(rotated3_n1), .S(amount[2]), .Y(rotated[7]));
endmodule

module smoothing_filter (clk, sample, smoothed, scan_enable, scan_in, scan_out);
  input clk;
  input [7:0] sample;
  output [7:0] smoothed;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire [7:0] first;
  wire [7:0] second;
  wire tap0_scan_out, tap1_scan_out;

  filter_tap tap0 (.average(first), .clk(clk), .partial(first), .sample(sample), .scan_enable(scan_enable),
    .scan_in(scan_in), .scan_out(tap0_scan_out));
  filter_tap tap1 (.average(second), .clk(clk), .partial(second), .sample(first), .scan_enable(scan_enable),
    .scan_in(tap0_scan_out), .scan_out(tap1_scan_out));
  filter_tap tap2 (.average(smoothed), .clk(clk), .partial(smoothed), .sample(second), .scan_enable(scan_enable),
    .scan_in(tap1_scan_out), .scan_out(scan_out));
endmodule

module word_register (clk, enable, data, value, scan_enable, scan_in, scan_out);
  input clk;
  input enable;
  input [7:0] data;
  output [7:0] value;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire value0_next, value1_next, value2_next, value3_next, value4_next, value5_next, value6_next, value7_next;

  MUX2 u_value0_next (.A(value[0]), .B(data[0]), .S(enable), .Y(value0_next));
  MUX2 u_value1_next (.A(value[1]), .B(data[1]), .S(enable), .Y(value1_next));
  MUX2 u_value2_next (.A(value[2]), .B(data[2]), .S(enable), .Y(value2_next));
  MUX2 u_value3_next (.A(value[3]), .B(data[3]), .S(enable), .Y(value3_next));
  MUX2 u_value4_next (.A(value[4]), .B(data[4]), .S(enable), .Y(value4_next));
  MUX2 u_value5_next (.A(value[5]), .B(data[5]), .S(enable), .Y(value5_next));
  MUX2 u_value6_next (.A(value[6]), .B(data[6]), .S(enable), .Y(value6_next));
  MUX2 u_value7_next (.A(value[7]), .B(data[7]), .S(enable), .Y(value7_next));
  SDFF value0_reg (.CK(clk), .D(value0_next), .Q(value[0]), .SI(scan_in), .SE(scan_enable));
  SDFF value1_reg (.CK(clk), .D(value1_next), .Q(value[1]), .SI(value[0]), .SE(scan_enable));
  SDFF value2_reg (.CK(clk), .D(value2_next), .Q(value[2]), .SI(value[1]), .SE(scan_enable));
  SDFF value3_reg (.CK(clk), .D(value3_next), .Q(value[3]), .SI(value[2]), .SE(scan_enable));
  SDFF value4_reg (.CK(clk), .D(value4_next), .Q(value[4]), .SI(value[3]), .SE(scan_enable));
  SDFF value5_reg (.CK(clk), .D(value5_next), .Q(value[5]), .SI(value[4]), .SE(scan_enable));
  SDFF value6_reg (.CK(clk), .D(value6_next), .Q(value[6]), .SI(value[5]), .SE(scan_enable));
  SDFF value7_reg (.CK(clk), .D(value7_next), .Q(value[7]), .SI(value[6]), .SE(scan_enable));
  BUF scan_out_buffer (.A(value[7]), .Y(scan_out));
endmodule
