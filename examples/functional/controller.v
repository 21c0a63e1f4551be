// Faultline's example, synthesised from examples/make/rtl by `npm run example`.

module accumulator (clk, reset_n, write, index, data, total, scan_enable, scan_in, scan_out);
  input clk;
  input reset_n;
  input write;
  input [1:0] index;
  input [7:0] data;
  output [7:0] total;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire total0_next, total1_next, total2_next, total3_next, total4_next, total5_next, total6_next, total7_next,
    total0_n1, total0_n3, total0_n4, total0_n2, total1_n1, total1_n2, total1_n5, total1_n6, total1_n3,
    total1_n7, total1_n4, total1_n8, total1_n9, total2_n4, total1_n10, total1_n11, total1_n12, total1_n13,
    total2_n5, total2_n1, total2_n6, total2_n2, total2_n3, total2_n7, total2_n8, total2_n9, total2_n10,
    total2_n11, total2_n12, total2_n13, total2_n14, total2_n15, total3_n1, total3_n3, total3_n4, total3_n2,
    total3_n5, total3_n6, total3_n7, total3_n8, total7_n4, total3_n9, total3_n10, total3_n11, total3_n12,
    total3_n13, total3_n14, total3_n15, total4_n15, total4_n16, total4_n1, total4_n3, total4_n4, total4_n2,
    total4_n5, total4_n6, total4_n7, total4_n8, total4_n9, total4_n10, total4_n11, total4_n12, total4_n13,
    total4_n14, total5_n1, total5_n3, total5_n4, total5_n2, total5_n5, total5_n6, total5_n7, total5_n8,
    total5_n9, total5_n10, total5_n11, total5_n12, total5_n13, total6_n1, total6_n4, total6_n5, total6_n6,
    total6_n2, total6_n7, total6_n3, total6_n8, total6_n9, total6_n10, total6_n11, total6_n12, total6_n13,
    total6_n14, total6_n15, total7_n5, total7_n6, total7_n1, total7_n7, total7_n8, total7_n2, total7_n3,
    total7_n9, total7_n10, total7_n11, total7_n12, total7_n13, total7_n14, total7_n15, total7_n16;

  SDFFR total0_reg (.CK(clk), .D(total0_next), .Q(total[0]), .RN(reset_n), .SI(scan_in), .SE(scan_enable));
  SDFFR total1_reg (.CK(clk), .D(total1_next), .Q(total[1]), .RN(reset_n), .SI(total[0]), .SE(scan_enable));
  SDFFR total2_reg (.CK(clk), .D(total2_next), .Q(total[2]), .RN(reset_n), .SI(total[1]), .SE(scan_enable));
  SDFFR total3_reg (.CK(clk), .D(total3_next), .Q(total[3]), .RN(reset_n), .SI(total[2]), .SE(scan_enable));
  SDFFR total4_reg (.CK(clk), .D(total4_next), .Q(total[4]), .RN(reset_n), .SI(total[3]), .SE(scan_enable));
  SDFFR total5_reg (.CK(clk), .D(total5_next), .Q(total[5]), .RN(reset_n), .SI(total[4]), .SE(scan_enable));
  SDFFR total6_reg (.CK(clk), .D(total6_next), .Q(total[6]), .RN(reset_n), .SI(total[5]), .SE(scan_enable));
  SDFFR total7_reg (.CK(clk), .D(total7_next), .Q(total[7]), .RN(reset_n), .SI(total[6]), .SE(scan_enable));
  NAND2 u_total0_n1 (.A(data[0]), .B(write), .Y(total0_n1));
  AOI21 u_total0_n2 (.A(write), .B(total0_n3), .C(total0_n4), .Y(total0_n2));
  NOR2 u_total0_n3 (.A(index[0]), .B(index[1]), .Y(total0_n3));
  INV u_total0_n4 (.A(total[0]), .Y(total0_n4));
  XNOR2 u_total0_next (.A(total0_n1), .B(total0_n2), .Y(total0_next));
  INV u_total1_n1 (.A(total[1]), .Y(total1_n1));
  INV u_total1_n2 (.A(write), .Y(total1_n2));
  NAND2 u_total1_n3 (.A(total1_n5), .B(total1_n6), .Y(total1_n3));
  NOR2 u_total1_n4 (.A(total1_n2), .B(total1_n7), .Y(total1_n4));
  OAI21 u_total1_n5 (.A(index[0]), .B(total1_n8), .C(total1_n9), .Y(total1_n5));
  NOR2 u_total1_n6 (.A(total2_n4), .B(total1_n10), .Y(total1_n6));
  AOI21 u_total1_n7 (.A(index[0]), .B(total1_n11), .C(total1_n12), .Y(total1_n7));
  NAND2 u_total1_n8 (.A(total0_n4), .B(data[0]), .Y(total1_n8));
  XNOR2 u_total1_n9 (.A(total[1]), .B(data[1]), .Y(total1_n9));
  NOR3 u_total1_n10 (.A(index[0]), .B(total1_n9), .C(total1_n8), .Y(total1_n10));
  XNOR2 u_total1_n11 (.A(total1_n9), .B(total1_n13), .Y(total1_n11));
  OAI21 u_total1_n12 (.A(index[0]), .B(data[1]), .C(total2_n4), .Y(total1_n12));
  NAND2 u_total1_n13 (.A(total[0]), .B(data[0]), .Y(total1_n13));
  AOI22 u_total1_next (.A(total1_n1), .B(total1_n2), .C(total1_n3), .D(total1_n4), .Y(total1_next));
  OR2 u_total2_n1 (.A(total2_n4), .B(total2_n5), .Y(total2_n1));
  AOI21 u_total2_n2 (.A(total2_n4), .B(total2_n6), .C(total1_n2), .Y(total2_n2));
  NOR2 u_total2_n3 (.A(total[2]), .B(write), .Y(total2_n3));
  INV u_total2_n4 (.A(index[1]), .Y(total2_n4));
  XOR2 u_total2_n5 (.A(total2_n7), .B(total2_n8), .Y(total2_n5));
  MUX2 u_total2_n6 (.A(data[2]), .B(total2_n9), .S(index[0]), .Y(total2_n6));
  XNOR2 u_total2_n7 (.A(total[2]), .B(data[2]), .Y(total2_n7));
  NOR3 u_total2_n8 (.A(index[0]), .B(total2_n10), .C(total2_n11), .Y(total2_n8));
  XNOR2 u_total2_n9 (.A(total2_n7), .B(total2_n12), .Y(total2_n9));
  AOI22 u_total2_n10 (.A(total0_n4), .B(data[0]), .C(total2_n13), .D(total2_n14), .Y(total2_n10));
  NOR2 u_total2_n11 (.A(total1_n1), .B(data[1]), .Y(total2_n11));
  NAND2 u_total2_n12 (.A(total2_n13), .B(total2_n15), .Y(total2_n12));
  NAND2 u_total2_n13 (.A(total[1]), .B(data[1]), .Y(total2_n13));
  OR2 u_total2_n14 (.A(total[1]), .B(data[1]), .Y(total2_n14));
  OR2 u_total2_n15 (.A(total1_n9), .B(total1_n13), .Y(total2_n15));
  AOI21 u_total2_next (.A(total2_n1), .B(total2_n2), .C(total2_n3), .Y(total2_next));
  INV u_total3_n1 (.A(total[3]), .Y(total3_n1));
  NOR2 u_total3_n2 (.A(total3_n3), .B(total3_n4), .Y(total3_n2));
  AOI21 u_total3_n3 (.A(total3_n5), .B(total3_n6), .C(total3_n7), .Y(total3_n3));
  OAI21 u_total3_n4 (.A(index[1]), .B(total3_n8), .C(write), .Y(total3_n4));
  XOR2 u_total3_n5 (.A(total[3]), .B(data[3]), .Y(total3_n5));
  AND2 u_total3_n6 (.A(total7_n4), .B(total3_n9), .Y(total3_n6));
  OAI21 u_total3_n7 (.A(total3_n5), .B(total3_n6), .C(index[1]), .Y(total3_n7));
  OAI21 u_total3_n8 (.A(index[0]), .B(data[3]), .C(total3_n10), .Y(total3_n8));
  AND2 u_total3_n9 (.A(total3_n11), .B(total3_n12), .Y(total3_n9));
  NAND2 u_total3_n10 (.A(index[0]), .B(total3_n13), .Y(total3_n10));
  OAI21 u_total3_n11 (.A(total2_n10), .B(total2_n11), .C(total2_n7), .Y(total3_n11));
  NAND2 u_total3_n12 (.A(total[2]), .B(total3_n14), .Y(total3_n12));
  XNOR2 u_total3_n13 (.A(total3_n5), .B(total3_n15), .Y(total3_n13));
  INV u_total3_n14 (.A(data[2]), .Y(total3_n14));
  OR2 u_total3_n15 (.A(total4_n15), .B(total4_n16), .Y(total3_n15));
  AOI21 u_total3_next (.A(total3_n1), .B(total1_n2), .C(total3_n2), .Y(total3_next));
  INV u_total4_n1 (.A(total[4]), .Y(total4_n1));
  NOR3 u_total4_n2 (.A(total1_n2), .B(total4_n3), .C(total4_n4), .Y(total4_n2));
  AOI21 u_total4_n3 (.A(index[0]), .B(total4_n5), .C(total4_n6), .Y(total4_n3));
  AOI21 u_total4_n4 (.A(total4_n7), .B(total4_n8), .C(total4_n9), .Y(total4_n4));
  XOR2 u_total4_n5 (.A(total4_n7), .B(total4_n10), .Y(total4_n5));
  OAI21 u_total4_n6 (.A(index[0]), .B(data[4]), .C(total2_n4), .Y(total4_n6));
  XNOR2 u_total4_n7 (.A(total[4]), .B(data[4]), .Y(total4_n7));
  OR2 u_total4_n8 (.A(index[0]), .B(total4_n11), .Y(total4_n8));
  OAI21 u_total4_n9 (.A(total4_n7), .B(total4_n8), .C(index[1]), .Y(total4_n9));
  NAND2 u_total4_n10 (.A(total4_n12), .B(total4_n13), .Y(total4_n10));
  OAI21 u_total4_n11 (.A(total3_n5), .B(total3_n9), .C(total4_n14), .Y(total4_n11));
  NAND2 u_total4_n12 (.A(total[3]), .B(data[3]), .Y(total4_n12));
  OAI21 u_total4_n13 (.A(total4_n15), .B(total4_n16), .C(total3_n5), .Y(total4_n13));
  OR2 u_total4_n14 (.A(total3_n1), .B(data[3]), .Y(total4_n14));
  AND2 u_total4_n15 (.A(total[2]), .B(data[2]), .Y(total4_n15));
  AOI21 u_total4_n16 (.A(total2_n13), .B(total2_n15), .C(total2_n7), .Y(total4_n16));
  AOI21 u_total4_next (.A(total4_n1), .B(total1_n2), .C(total4_n2), .Y(total4_next));
  NOR2 u_total5_n1 (.A(total[5]), .B(write), .Y(total5_n1));
  NOR3 u_total5_n2 (.A(total1_n2), .B(total5_n3), .C(total5_n4), .Y(total5_n2));
  AOI21 u_total5_n3 (.A(index[0]), .B(total5_n5), .C(total5_n6), .Y(total5_n3));
  AOI21 u_total5_n4 (.A(total5_n7), .B(total5_n8), .C(total5_n9), .Y(total5_n4));
  XOR2 u_total5_n5 (.A(total5_n7), .B(total5_n10), .Y(total5_n5));
  OAI21 u_total5_n6 (.A(index[0]), .B(data[5]), .C(total2_n4), .Y(total5_n6));
  XOR2 u_total5_n7 (.A(total[5]), .B(data[5]), .Y(total5_n7));
  AND2 u_total5_n8 (.A(total7_n4), .B(total5_n11), .Y(total5_n8));
  OAI21 u_total5_n9 (.A(total5_n7), .B(total5_n8), .C(index[1]), .Y(total5_n9));
  AOI21 u_total5_n10 (.A(total[4]), .B(data[4]), .C(total5_n12), .Y(total5_n10));
  AOI21 u_total5_n11 (.A(total4_n7), .B(total4_n11), .C(total5_n13), .Y(total5_n11));
  AOI21 u_total5_n12 (.A(total4_n12), .B(total4_n13), .C(total4_n7), .Y(total5_n12));
  NOR2 u_total5_n13 (.A(total4_n1), .B(data[4]), .Y(total5_n13));
  NOR2 u_total5_next (.A(total5_n1), .B(total5_n2), .Y(total5_next));
  INV u_total6_n1 (.A(total[6]), .Y(total6_n1));
  OAI21 u_total6_n2 (.A(total6_n4), .B(total6_n5), .C(total6_n6), .Y(total6_n2));
  NOR2 u_total6_n3 (.A(total1_n2), .B(total6_n7), .Y(total6_n3));
  XOR2 u_total6_n4 (.A(total[6]), .B(data[6]), .Y(total6_n4));
  NOR2 u_total6_n5 (.A(index[0]), .B(total6_n8), .Y(total6_n5));
  AOI21 u_total6_n6 (.A(total6_n4), .B(total6_n5), .C(total2_n4), .Y(total6_n6));
  AOI21 u_total6_n7 (.A(index[0]), .B(total6_n9), .C(total6_n10), .Y(total6_n7));
  OAI21 u_total6_n8 (.A(total5_n7), .B(total5_n11), .C(total6_n11), .Y(total6_n8));
  XNOR2 u_total6_n9 (.A(total6_n4), .B(total6_n12), .Y(total6_n9));
  OAI21 u_total6_n10 (.A(index[0]), .B(data[6]), .C(total2_n4), .Y(total6_n10));
  NAND2 u_total6_n11 (.A(total[5]), .B(total6_n13), .Y(total6_n11));
  AOI21 u_total6_n12 (.A(total6_n14), .B(total5_n10), .C(total6_n15), .Y(total6_n12));
  INV u_total6_n13 (.A(data[5]), .Y(total6_n13));
  NAND2 u_total6_n14 (.A(total[5]), .B(data[5]), .Y(total6_n14));
  NOR2 u_total6_n15 (.A(total[5]), .B(data[5]), .Y(total6_n15));
  AOI22 u_total6_next (.A(total6_n1), .B(total1_n2), .C(total6_n2), .D(total6_n3), .Y(total6_next));
  OAI21 u_total7_n1 (.A(total7_n4), .B(total7_n5), .C(total7_n6), .Y(total7_n1));
  AOI21 u_total7_n2 (.A(total7_n7), .B(total7_n8), .C(total1_n2), .Y(total7_n2));
  NOR2 u_total7_n3 (.A(total[7]), .B(write), .Y(total7_n3));
  INV u_total7_n4 (.A(index[0]), .Y(total7_n4));
  XNOR2 u_total7_n5 (.A(total7_n9), .B(total7_n10), .Y(total7_n5));
  AOI21 u_total7_n6 (.A(total7_n4), .B(total7_n11), .C(index[1]), .Y(total7_n6));
  OR2 u_total7_n7 (.A(total7_n10), .B(total7_n12), .Y(total7_n7));
  AOI21 u_total7_n8 (.A(total7_n10), .B(total7_n12), .C(total2_n4), .Y(total7_n8));
  AOI21 u_total7_n9 (.A(total6_n4), .B(total6_n12), .C(total7_n13), .Y(total7_n9));
  INV u_total7_n10 (.A(total7_n14), .Y(total7_n10));
  INV u_total7_n11 (.A(data[7]), .Y(total7_n11));
  AOI21 u_total7_n12 (.A(total7_n15), .B(total6_n8), .C(total7_n16), .Y(total7_n12));
  AND2 u_total7_n13 (.A(total[6]), .B(data[6]), .Y(total7_n13));
  XNOR2 u_total7_n14 (.A(total[7]), .B(data[7]), .Y(total7_n14));
  XNOR2 u_total7_n15 (.A(total[6]), .B(data[6]), .Y(total7_n15));
  OAI21 u_total7_n16 (.A(total6_n1), .B(data[6]), .C(total7_n4), .Y(total7_n16));
  AOI21 u_total7_next (.A(total7_n1), .B(total7_n2), .C(total7_n3), .Y(total7_next));
  BUF scan_out_buffer (.A(total[7]), .Y(scan_out));
endmodule

module bus_port (clk, reset_n, write, read, address, write_data, writes, reads, index, data, scan_enable, scan_in,
    scan_out);
  input clk;
  input reset_n;
  input write;
  input read;
  input [4:0] address;
  input [7:0] write_data;
  output [7:0] writes;
  output [7:0] reads;
  output [1:0] index;
  output [7:0] data;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire [2:0] unit;
  wire data0_next, data1_next, data2_next, data3_next, data4_next, data5_next, data6_next, data7_next,
    index0_next, index1_next, reading, index0_n1, writes0_n1, writes1_n1, writes2_n1, reads3_n1,
    writes3_n2, writes4_n1, writes5_n1, writes6_n1, writes7_n1, unit0_next, unit1_next, unit2_next,
    writing, writes1_n2, writes2_n2, writes3_n1;

  SDFFR data0_reg (.CK(clk), .D(data0_next), .Q(data[0]), .RN(reset_n), .SI(scan_in), .SE(scan_enable));
  SDFFR data1_reg (.CK(clk), .D(data1_next), .Q(data[1]), .RN(reset_n), .SI(data[0]), .SE(scan_enable));
  SDFFR data2_reg (.CK(clk), .D(data2_next), .Q(data[2]), .RN(reset_n), .SI(data[1]), .SE(scan_enable));
  SDFFR data3_reg (.CK(clk), .D(data3_next), .Q(data[3]), .RN(reset_n), .SI(data[2]), .SE(scan_enable));
  SDFFR data4_reg (.CK(clk), .D(data4_next), .Q(data[4]), .RN(reset_n), .SI(data[3]), .SE(scan_enable));
  SDFFR data5_reg (.CK(clk), .D(data5_next), .Q(data[5]), .RN(reset_n), .SI(data[4]), .SE(scan_enable));
  SDFFR data6_reg (.CK(clk), .D(data6_next), .Q(data[6]), .RN(reset_n), .SI(data[5]), .SE(scan_enable));
  SDFFR data7_reg (.CK(clk), .D(data7_next), .Q(data[7]), .RN(reset_n), .SI(data[6]), .SE(scan_enable));
  SDFFR index0_reg (.CK(clk), .D(index0_next), .Q(index[0]), .RN(reset_n), .SI(data[7]), .SE(scan_enable));
  SDFFR index1_reg (.CK(clk), .D(index1_next), .Q(index[1]), .RN(reset_n), .SI(index[0]), .SE(scan_enable));
  SDFFR reading_reg (.CK(clk), .D(read), .Q(reading), .RN(reset_n), .SI(index[1]), .SE(scan_enable));
  MUX2 u_data0_next (.A(data[0]), .B(write_data[0]), .S(write), .Y(data0_next));
  MUX2 u_data1_next (.A(data[1]), .B(write_data[1]), .S(write), .Y(data1_next));
  MUX2 u_data2_next (.A(data[2]), .B(write_data[2]), .S(write), .Y(data2_next));
  MUX2 u_data3_next (.A(data[3]), .B(write_data[3]), .S(write), .Y(data3_next));
  MUX2 u_data4_next (.A(data[4]), .B(write_data[4]), .S(write), .Y(data4_next));
  MUX2 u_data5_next (.A(data[5]), .B(write_data[5]), .S(write), .Y(data5_next));
  MUX2 u_data6_next (.A(data[6]), .B(write_data[6]), .S(write), .Y(data6_next));
  MUX2 u_data7_next (.A(data[7]), .B(write_data[7]), .S(write), .Y(data7_next));
  NOR2 u_index0_n1 (.A(read), .B(write), .Y(index0_n1));
  MUX2 u_index0_next (.A(address[0]), .B(index[0]), .S(index0_n1), .Y(index0_next));
  MUX2 u_index1_next (.A(address[1]), .B(index[1]), .S(index0_n1), .Y(index1_next));
  AND2 u_reads0 (.A(reading), .B(writes0_n1), .Y(reads[0]));
  AND2 u_reads1 (.A(reading), .B(writes1_n1), .Y(reads[1]));
  AND2 u_reads2 (.A(reading), .B(writes2_n1), .Y(reads[2]));
  NOR3 u_reads3 (.A(unit[2]), .B(reads3_n1), .C(writes3_n2), .Y(reads[3]));
  INV u_reads3_n1 (.A(reading), .Y(reads3_n1));
  NOR2 u_reads4 (.A(reads3_n1), .B(writes4_n1), .Y(reads[4]));
  NOR2 u_reads5 (.A(reads3_n1), .B(writes5_n1), .Y(reads[5]));
  NOR2 u_reads6 (.A(reads3_n1), .B(writes6_n1), .Y(reads[6]));
  NOR2 u_reads7 (.A(reads3_n1), .B(writes7_n1), .Y(reads[7]));
  MUX2 u_unit0_next (.A(address[2]), .B(unit[0]), .S(index0_n1), .Y(unit0_next));
  MUX2 u_unit1_next (.A(address[3]), .B(unit[1]), .S(index0_n1), .Y(unit1_next));
  MUX2 u_unit2_next (.A(address[4]), .B(unit[2]), .S(index0_n1), .Y(unit2_next));
  AND2 u_writes0 (.A(writing), .B(writes0_n1), .Y(writes[0]));
  NOR3 u_writes0_n1 (.A(unit[0]), .B(unit[1]), .C(unit[2]), .Y(writes0_n1));
  AND2 u_writes1 (.A(writing), .B(writes1_n1), .Y(writes[1]));
  NOR3 u_writes1_n1 (.A(writes1_n2), .B(unit[1]), .C(unit[2]), .Y(writes1_n1));
  INV u_writes1_n2 (.A(unit[0]), .Y(writes1_n2));
  AND2 u_writes2 (.A(writing), .B(writes2_n1), .Y(writes[2]));
  NOR3 u_writes2_n1 (.A(unit[0]), .B(writes2_n2), .C(unit[2]), .Y(writes2_n1));
  INV u_writes2_n2 (.A(unit[1]), .Y(writes2_n2));
  NOR3 u_writes3 (.A(unit[2]), .B(writes3_n1), .C(writes3_n2), .Y(writes[3]));
  INV u_writes3_n1 (.A(writing), .Y(writes3_n1));
  NAND2 u_writes3_n2 (.A(unit[0]), .B(unit[1]), .Y(writes3_n2));
  NOR2 u_writes4 (.A(writes3_n1), .B(writes4_n1), .Y(writes[4]));
  NAND3 u_writes4_n1 (.A(writes1_n2), .B(writes2_n2), .C(unit[2]), .Y(writes4_n1));
  NOR2 u_writes5 (.A(writes3_n1), .B(writes5_n1), .Y(writes[5]));
  NAND3 u_writes5_n1 (.A(unit[0]), .B(writes2_n2), .C(unit[2]), .Y(writes5_n1));
  NOR2 u_writes6 (.A(writes3_n1), .B(writes6_n1), .Y(writes[6]));
  NAND3 u_writes6_n1 (.A(writes1_n2), .B(unit[1]), .C(unit[2]), .Y(writes6_n1));
  NOR2 u_writes7 (.A(writes3_n1), .B(writes7_n1), .Y(writes[7]));
  NAND3 u_writes7_n1 (.A(unit[0]), .B(unit[1]), .C(unit[2]), .Y(writes7_n1));
  SDFFR unit0_reg (.CK(clk), .D(unit0_next), .Q(unit[0]), .RN(reset_n), .SI(reading), .SE(scan_enable));
  SDFFR unit1_reg (.CK(clk), .D(unit1_next), .Q(unit[1]), .RN(reset_n), .SI(unit[0]), .SE(scan_enable));
  SDFFR unit2_reg (.CK(clk), .D(unit2_next), .Q(unit[2]), .RN(reset_n), .SI(unit[1]), .SE(scan_enable));
  SDFFR writing_reg (.CK(clk), .D(write), .Q(writing), .RN(reset_n), .SI(unit[2]), .SE(scan_enable));
  BUF scan_out_buffer (.A(writing), .Y(scan_out));
endmodule

module checksum (clk, reset_n, write, from_queue, data, head, remainder, scan_enable, scan_in, scan_out);
  input clk;
  input reset_n;
  input write;
  input from_queue;
  input [7:0] data;
  input [7:0] head;
  output [7:0] remainder;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire remainder0_next, remainder1_next, remainder2_next, remainder3_next, remainder4_next, remainder5_next,
    remainder6_next, remainder7_next, remainder0_n2, remainder0_n3, remainder0_n1, remainder0_n4,
    remainder0_n5, remainder6_n2, remainder0_n6, remainder1_n2, remainder1_n1, remainder1_n3,
    remainder1_n4, remainder2_n2, remainder2_n1, remainder2_n3, remainder3_n2, remainder3_n1,
    remainder5_n2, remainder4_n2, remainder4_n1, remainder4_n3, remainder5_n3, remainder5_n1,
    remainder5_n4, remainder7_n2, remainder6_n1, remainder6_n3, remainder7_n1, remainder7_n3;

  SDFFR remainder0_reg (.CK(clk), .D(remainder0_next), .Q(remainder[0]), .RN(reset_n), .SI(scan_in), .SE(scan_enable));
  SDFFR remainder1_reg (.CK(clk), .D(remainder1_next), .Q(remainder[1]), .RN(reset_n), .SI(remainder[0]), .SE(scan_enable));
  SDFFR remainder2_reg (.CK(clk), .D(remainder2_next), .Q(remainder[2]), .RN(reset_n), .SI(remainder[1]), .SE(scan_enable));
  SDFFR remainder3_reg (.CK(clk), .D(remainder3_next), .Q(remainder[3]), .RN(reset_n), .SI(remainder[2]), .SE(scan_enable));
  SDFFR remainder4_reg (.CK(clk), .D(remainder4_next), .Q(remainder[4]), .RN(reset_n), .SI(remainder[3]), .SE(scan_enable));
  SDFFR remainder5_reg (.CK(clk), .D(remainder5_next), .Q(remainder[5]), .RN(reset_n), .SI(remainder[4]), .SE(scan_enable));
  SDFFR remainder6_reg (.CK(clk), .D(remainder6_next), .Q(remainder[6]), .RN(reset_n), .SI(remainder[5]), .SE(scan_enable));
  SDFFR remainder7_reg (.CK(clk), .D(remainder7_next), .Q(remainder[7]), .RN(reset_n), .SI(remainder[6]), .SE(scan_enable));
  XNOR2 u_remainder0_n1 (.A(remainder0_n2), .B(remainder0_n3), .Y(remainder0_n1));
  XNOR2 u_remainder0_n2 (.A(remainder[0]), .B(remainder0_n4), .Y(remainder0_n2));
  XOR2 u_remainder0_n3 (.A(remainder0_n5), .B(remainder6_n2), .Y(remainder0_n3));
  MUX2 u_remainder0_n4 (.A(data[0]), .B(head[0]), .S(from_queue), .Y(remainder0_n4));
  XNOR2 u_remainder0_n5 (.A(remainder[7]), .B(remainder0_n6), .Y(remainder0_n5));
  MUX2 u_remainder0_n6 (.A(data[7]), .B(head[7]), .S(from_queue), .Y(remainder0_n6));
  MUX2 u_remainder0_next (.A(remainder[0]), .B(remainder0_n1), .S(write), .Y(remainder0_next));
  XNOR2 u_remainder1_n1 (.A(remainder0_n1), .B(remainder1_n2), .Y(remainder1_n1));
  XNOR2 u_remainder1_n2 (.A(remainder0_n5), .B(remainder1_n3), .Y(remainder1_n2));
  XNOR2 u_remainder1_n3 (.A(remainder[1]), .B(remainder1_n4), .Y(remainder1_n3));
  MUX2 u_remainder1_n4 (.A(data[1]), .B(head[1]), .S(from_queue), .Y(remainder1_n4));
  MUX2 u_remainder1_next (.A(remainder[1]), .B(remainder1_n1), .S(write), .Y(remainder1_next));
  XNOR2 u_remainder2_n1 (.A(remainder1_n1), .B(remainder2_n2), .Y(remainder2_n1));
  XNOR2 u_remainder2_n2 (.A(remainder[2]), .B(remainder2_n3), .Y(remainder2_n2));
  MUX2 u_remainder2_n3 (.A(data[2]), .B(head[2]), .S(from_queue), .Y(remainder2_n3));
  MUX2 u_remainder2_next (.A(remainder[2]), .B(remainder2_n1), .S(write), .Y(remainder2_next));
  XOR2 u_remainder3_n1 (.A(remainder1_n2), .B(remainder3_n2), .Y(remainder3_n1));
  XNOR2 u_remainder3_n2 (.A(remainder2_n2), .B(remainder5_n2), .Y(remainder3_n2));
  MUX2 u_remainder3_next (.A(remainder[3]), .B(remainder3_n1), .S(write), .Y(remainder3_next));
  XOR2 u_remainder4_n1 (.A(remainder3_n2), .B(remainder4_n2), .Y(remainder4_n1));
  XNOR2 u_remainder4_n2 (.A(remainder[4]), .B(remainder4_n3), .Y(remainder4_n2));
  MUX2 u_remainder4_n3 (.A(data[4]), .B(head[4]), .S(from_queue), .Y(remainder4_n3));
  MUX2 u_remainder4_next (.A(remainder[4]), .B(remainder4_n1), .S(write), .Y(remainder4_next));
  XNOR2 u_remainder5_n1 (.A(remainder5_n2), .B(remainder5_n3), .Y(remainder5_n1));
  XNOR2 u_remainder5_n2 (.A(remainder[3]), .B(remainder5_n4), .Y(remainder5_n2));
  XOR2 u_remainder5_n3 (.A(remainder4_n2), .B(remainder7_n2), .Y(remainder5_n3));
  MUX2 u_remainder5_n4 (.A(data[3]), .B(head[3]), .S(from_queue), .Y(remainder5_n4));
  MUX2 u_remainder5_next (.A(remainder[5]), .B(remainder5_n1), .S(write), .Y(remainder5_next));
  XNOR2 u_remainder6_n1 (.A(remainder6_n2), .B(remainder5_n3), .Y(remainder6_n1));
  XNOR2 u_remainder6_n2 (.A(remainder[6]), .B(remainder6_n3), .Y(remainder6_n2));
  MUX2 u_remainder6_n3 (.A(data[6]), .B(head[6]), .S(from_queue), .Y(remainder6_n3));
  MUX2 u_remainder6_next (.A(remainder[6]), .B(remainder6_n1), .S(write), .Y(remainder6_next));
  XNOR2 u_remainder7_n1 (.A(remainder0_n3), .B(remainder7_n2), .Y(remainder7_n1));
  XNOR2 u_remainder7_n2 (.A(remainder[5]), .B(remainder7_n3), .Y(remainder7_n2));
  MUX2 u_remainder7_n3 (.A(data[5]), .B(head[5]), .S(from_queue), .Y(remainder7_n3));
  MUX2 u_remainder7_next (.A(remainder[7]), .B(remainder7_n1), .S(write), .Y(remainder7_next));
  BUF scan_out_buffer (.A(remainder[7]), .Y(scan_out));
endmodule

module controller (clk, reset_n, write, read, address, write_data, read_data, line, pulse, alarm, scan_enable, scan_in,
    scan_out);
  input clk;
  input reset_n;
  input write;
  input read;
  input [4:0] address;
  input [7:0] write_data;
  output [7:0] read_data;
  output line;
  output pulse;
  output alarm;
  input scan_enable;
  input [3:0] scan_in;
  output [3:0] scan_out;
  wire [7:0] data;
  wire [1:0] index;
  wire [7:0] total;
  wire [7:0] writes;
  wire [7:0] reads;
  wire [7:0] head;
  wire [7:0] remainder;
  wire [7:0] age;
  wire [7:0] product;
  wire [7:0] count;
  wire [3:0] left;
  wire [7:0] stored;
  wire clk_adder, scan_enable_adder, adder_scan_out, clk_bus, scan_enable_bus, bus_scan_out, clk_crc,
    scan_enable_crc, multiplier_scan_out, clk_fifo, scan_enable_fifo, fifo_scan_out, clk_guard,
    scan_enable_guard, uart_scan_out, clk_multiplier, scan_enable_multiplier, clk_readback,
    scan_enable_readback, clk_scratch, scan_enable_scratch, clk_timer, scan_enable_timer, timer_scan_out,
    clk_uart, scan_enable_uart, clk_root, clk_west, clk_east, scan_enable_root, scan_enable_west,
    scan_enable_east;

  accumulator adder (.clk(clk_adder), .data(data), .index(index), .reset_n(reset_n), .total(total), .write(writes[1]),
    .scan_enable(scan_enable_adder), .scan_in(scan_in[1]), .scan_out(adder_scan_out));
  bus_port bus (.address(address), .clk(clk_bus), .data(data), .index(index), .read(read), .reads(reads),
    .reset_n(reset_n), .write(write), .write_data(write_data), .writes(writes),
    .scan_enable(scan_enable_bus), .scan_in(scan_in[0]), .scan_out(bus_scan_out));
  checksum crc (.clk(clk_crc), .data(data), .from_queue(index[0]), .head(head), .remainder(remainder),
    .reset_n(reset_n), .write(writes[4]), .scan_enable(scan_enable_crc), .scan_in(multiplier_scan_out),
    .scan_out(scan_out[1]));
  queue fifo (.clk(clk_fifo), .data(data), .head(head), .pop(reads[3]), .push(writes[3]), .reset_n(reset_n),
    .scan_enable(scan_enable_fifo), .scan_in(scan_in[2]), .scan_out(fifo_scan_out));
  watchdog guard (.alarm(alarm), .clk(clk_guard), .count(age), .data(data), .reset_n(reset_n), .write(writes[7]),
    .scan_enable(scan_enable_guard), .scan_in(uart_scan_out), .scan_out(scan_out[3]));
  serial_multiplier multiplier (.clk(clk_multiplier), .data(data), .index(index), .reset_n(reset_n), .value(product),
    .write(writes[2]), .scan_enable(scan_enable_multiplier), .scan_in(adder_scan_out),
    .scan_out(multiplier_scan_out));
  read_port readback (.age(age), .clk(clk_readback), .count(count), .head(head), .left(left), .product(product),
    .read_data(read_data), .reads(reads), .remainder(remainder), .reset_n(reset_n), .scratch(stored),
    .total(total), .scan_enable(scan_enable_readback), .scan_in(fifo_scan_out), .scan_out(scan_out[2]));
  scratch_pad scratch (.clk(clk_scratch), .data(data), .index(index), .reset_n(reset_n), .value(stored), .write(writes[0]),
    .scan_enable(scan_enable_scratch), .scan_in(bus_scan_out), .scan_out(scan_out[0]));
  pulse_timer timer (.clk(clk_timer), .count(count), .data(data), .index(index), .pulse(pulse), .reset_n(reset_n),
    .write(writes[5]), .scan_enable(scan_enable_timer), .scan_in(scan_in[3]), .scan_out(timer_scan_out));
  transmitter uart (.clk(clk_uart), .data(data), .from_checksum(index[0]), .left(left), .line(line), .remainder(remainder),
    .reset_n(reset_n), .write(writes[6]), .scan_enable(scan_enable_uart), .scan_in(timer_scan_out),
    .scan_out(uart_scan_out));
  CLKBUF clk_root_buffer (.A(clk), .Y(clk_root));
  CLKBUF clk_west_buffer (.A(clk_root), .Y(clk_west));
  CLKBUF clk_bus_buffer (.A(clk_west), .Y(clk_bus));
  CLKBUF clk_scratch_buffer (.A(clk_west), .Y(clk_scratch));
  CLKBUF clk_adder_buffer (.A(clk_west), .Y(clk_adder));
  CLKBUF clk_multiplier_buffer (.A(clk_west), .Y(clk_multiplier));
  CLKBUF clk_crc_buffer (.A(clk_west), .Y(clk_crc));
  CLKBUF clk_east_buffer (.A(clk_root), .Y(clk_east));
  CLKBUF clk_fifo_buffer (.A(clk_east), .Y(clk_fifo));
  CLKBUF clk_readback_buffer (.A(clk_east), .Y(clk_readback));
  CLKBUF clk_timer_buffer (.A(clk_east), .Y(clk_timer));
  CLKBUF clk_uart_buffer (.A(clk_east), .Y(clk_uart));
  CLKBUF clk_guard_buffer (.A(clk_east), .Y(clk_guard));
  CLKBUF scan_enable_root_buffer (.A(scan_enable), .Y(scan_enable_root));
  CLKBUF scan_enable_west_buffer (.A(scan_enable_root), .Y(scan_enable_west));
  CLKBUF scan_enable_bus_buffer (.A(scan_enable_west), .Y(scan_enable_bus));
  CLKBUF scan_enable_scratch_buffer (.A(scan_enable_west), .Y(scan_enable_scratch));
  CLKBUF scan_enable_adder_buffer (.A(scan_enable_west), .Y(scan_enable_adder));
  CLKBUF scan_enable_multiplier_buffer (.A(scan_enable_west), .Y(scan_enable_multiplier));
  CLKBUF scan_enable_crc_buffer (.A(scan_enable_west), .Y(scan_enable_crc));
  CLKBUF scan_enable_east_buffer (.A(scan_enable_root), .Y(scan_enable_east));
  CLKBUF scan_enable_fifo_buffer (.A(scan_enable_east), .Y(scan_enable_fifo));
  CLKBUF scan_enable_readback_buffer (.A(scan_enable_east), .Y(scan_enable_readback));
  CLKBUF scan_enable_timer_buffer (.A(scan_enable_east), .Y(scan_enable_timer));
  CLKBUF scan_enable_uart_buffer (.A(scan_enable_east), .Y(scan_enable_uart));
  CLKBUF scan_enable_guard_buffer (.A(scan_enable_east), .Y(scan_enable_guard));
endmodule

module pulse_timer (clk, reset_n, write, index, data, count, pulse, scan_enable, scan_in, scan_out);
  input clk;
  input reset_n;
  input write;
  input [1:0] index;
  input [7:0] data;
  output [7:0] count;
  output pulse;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire [7:0] period;
  wire [7:0] width;
  wire count0_next, count1_next, count2_next, count3_next, count4_next, count5_next, count6_next, count7_next,
    period0_next, period1_next, period2_next, period3_next, period4_next, period5_next, period6_next,
    period7_next, pulse_next, count0_n3, count0_n4, count0_n5, count0_n1, count0_n6, count0_n2, count0_n7,
    count0_n8, count0_n9, count0_n10, count0_n11, count0_n12, count0_n13, count0_n14, count0_n15,
    count0_n16, count0_n17, pulse_n17, count0_n18, count0_n19, count0_n20, count5_n2, count0_n21,
    count7_n2, count0_n22, count0_n23, count0_n24, count0_n25, count0_n26, count0_n27, count0_n28,
    count0_n29, count0_n30, count0_n31, count0_n32, count0_n33, count3_n2, count2_n2, count1_n1, count2_n3,
    count2_n1, count3_n3, count3_n1, count4_n2, count4_n1, count5_n3, count5_n1, count6_n2, count6_n1,
    count7_n3, count7_n1, period0_n2, period0_n1, pulse_n5, pulse_n6, pulse_n1, pulse_n7, pulse_n8,
    pulse_n9, pulse_n2, pulse_n10, pulse_n11, pulse_n3, pulse_n12, pulse_n13, pulse_n4, pulse_n14,
    pulse_n15, pulse_n16, pulse_n18, pulse_n19, pulse_n20, pulse_n21, pulse_n22, pulse_n23, pulse_n24,
    pulse_n25, pulse_n26, pulse_n27, pulse_n28, pulse_n29, width0_n1, width0_next, width1_next,
    width2_next, width3_next, width4_next, width5_next, width6_next, width7_next;

  SDFFR count0_reg (.CK(clk), .D(count0_next), .Q(count[0]), .RN(reset_n), .SI(scan_in), .SE(scan_enable));
  SDFFR count1_reg (.CK(clk), .D(count1_next), .Q(count[1]), .RN(reset_n), .SI(count[0]), .SE(scan_enable));
  SDFFR count2_reg (.CK(clk), .D(count2_next), .Q(count[2]), .RN(reset_n), .SI(count[1]), .SE(scan_enable));
  SDFFR count3_reg (.CK(clk), .D(count3_next), .Q(count[3]), .RN(reset_n), .SI(count[2]), .SE(scan_enable));
  SDFFR count4_reg (.CK(clk), .D(count4_next), .Q(count[4]), .RN(reset_n), .SI(count[3]), .SE(scan_enable));
  SDFFR count5_reg (.CK(clk), .D(count5_next), .Q(count[5]), .RN(reset_n), .SI(count[4]), .SE(scan_enable));
  SDFFR count6_reg (.CK(clk), .D(count6_next), .Q(count[6]), .RN(reset_n), .SI(count[5]), .SE(scan_enable));
  SDFFR count7_reg (.CK(clk), .D(count7_next), .Q(count[7]), .RN(reset_n), .SI(count[6]), .SE(scan_enable));
  SDFFR period0_reg (.CK(clk), .D(period0_next), .Q(period[0]), .RN(reset_n), .SI(count[7]), .SE(scan_enable));
  SDFFR period1_reg (.CK(clk), .D(period1_next), .Q(period[1]), .RN(reset_n), .SI(period[0]), .SE(scan_enable));
  SDFFR period2_reg (.CK(clk), .D(period2_next), .Q(period[2]), .RN(reset_n), .SI(period[1]), .SE(scan_enable));
  SDFFR period3_reg (.CK(clk), .D(period3_next), .Q(period[3]), .RN(reset_n), .SI(period[2]), .SE(scan_enable));
  SDFFR period4_reg (.CK(clk), .D(period4_next), .Q(period[4]), .RN(reset_n), .SI(period[3]), .SE(scan_enable));
  SDFFR period5_reg (.CK(clk), .D(period5_next), .Q(period[5]), .RN(reset_n), .SI(period[4]), .SE(scan_enable));
  SDFFR period6_reg (.CK(clk), .D(period6_next), .Q(period[6]), .RN(reset_n), .SI(period[5]), .SE(scan_enable));
  SDFFR period7_reg (.CK(clk), .D(period7_next), .Q(period[7]), .RN(reset_n), .SI(period[6]), .SE(scan_enable));
  SDFFR pulse_reg (.CK(clk), .D(pulse_next), .Q(pulse), .RN(reset_n), .SI(period[7]), .SE(scan_enable));
  AOI21 u_count0_n1 (.A(count0_n3), .B(count0_n4), .C(count0_n5), .Y(count0_n1));
  AND2 u_count0_n2 (.A(count0_n3), .B(count0_n6), .Y(count0_n2));
  NOR2 u_count0_n3 (.A(count0_n7), .B(count0_n8), .Y(count0_n3));
  OAI21 u_count0_n4 (.A(count0_n9), .B(count0_n10), .C(count0_n11), .Y(count0_n4));
  OAI21 u_count0_n5 (.A(count0_n12), .B(count0_n13), .C(count0_n14), .Y(count0_n5));
  NOR2 u_count0_n6 (.A(count0_n15), .B(count0_n16), .Y(count0_n6));
  NAND2 u_count0_n7 (.A(count0_n14), .B(count0_n17), .Y(count0_n7));
  XOR2 u_count0_n8 (.A(count[6]), .B(period[6]), .Y(count0_n8));
  NOR2 u_count0_n9 (.A(period[4]), .B(pulse_n17), .Y(count0_n9));
  AOI21 u_count0_n10 (.A(count0_n18), .B(count0_n19), .C(count0_n20), .Y(count0_n10));
  NAND2 u_count0_n11 (.A(count5_n2), .B(period[5]), .Y(count0_n11));
  NAND2 u_count0_n12 (.A(count0_n21), .B(period[6]), .Y(count0_n12));
  NOR2 u_count0_n13 (.A(period[7]), .B(count7_n2), .Y(count0_n13));
  NAND2 u_count0_n14 (.A(period[7]), .B(count7_n2), .Y(count0_n14));
  OAI21 u_count0_n15 (.A(count0_n22), .B(count[0]), .C(count0_n23), .Y(count0_n15));
  NAND3 u_count0_n16 (.A(count0_n18), .B(count0_n24), .C(count0_n25), .Y(count0_n16));
  NOR2 u_count0_n17 (.A(count0_n26), .B(count0_n13), .Y(count0_n17));
  NOR2 u_count0_n18 (.A(count0_n27), .B(count0_n28), .Y(count0_n18));
  OR2 u_count0_n19 (.A(count0_n29), .B(count0_n24), .Y(count0_n19));
  OAI21 u_count0_n20 (.A(count0_n30), .B(count0_n31), .C(count0_n32), .Y(count0_n20));
  INV u_count0_n21 (.A(count[6]), .Y(count0_n21));
  INV u_count0_n22 (.A(period[0]), .Y(count0_n22));
  AOI21 u_count0_n23 (.A(period[4]), .B(pulse_n17), .C(count0_n29), .Y(count0_n23));
  AOI22 u_count0_n24 (.A(count[1]), .B(count0_n33), .C(count0_n22), .D(count[0]), .Y(count0_n24));
  AOI21 u_count0_n25 (.A(count5_n2), .B(period[5]), .C(count0_n9), .Y(count0_n25));
  NOR2 u_count0_n26 (.A(count5_n2), .B(period[5]), .Y(count0_n26));
  XOR2 u_count0_n27 (.A(count[3]), .B(period[3]), .Y(count0_n27));
  XOR2 u_count0_n28 (.A(count[2]), .B(period[2]), .Y(count0_n28));
  NOR2 u_count0_n29 (.A(count[1]), .B(count0_n33), .Y(count0_n29));
  NOR2 u_count0_n30 (.A(count3_n2), .B(period[3]), .Y(count0_n30));
  NAND2 u_count0_n31 (.A(count2_n2), .B(period[2]), .Y(count0_n31));
  AOI22 u_count0_n32 (.A(period[4]), .B(pulse_n17), .C(count3_n2), .D(period[3]), .Y(count0_n32));
  INV u_count0_n33 (.A(period[1]), .Y(count0_n33));
  NOR3 u_count0_next (.A(count[0]), .B(count0_n1), .C(count0_n2), .Y(count0_next));
  XNOR2 u_count1_n1 (.A(count[1]), .B(count[0]), .Y(count1_n1));
  NOR3 u_count1_next (.A(count0_n1), .B(count0_n2), .C(count1_n1), .Y(count1_next));
  XNOR2 u_count2_n1 (.A(count2_n2), .B(count2_n3), .Y(count2_n1));
  INV u_count2_n2 (.A(count[2]), .Y(count2_n2));
  NAND2 u_count2_n3 (.A(count[1]), .B(count[0]), .Y(count2_n3));
  NOR3 u_count2_next (.A(count0_n1), .B(count0_n2), .C(count2_n1), .Y(count2_next));
  XNOR2 u_count3_n1 (.A(count3_n2), .B(count3_n3), .Y(count3_n1));
  INV u_count3_n2 (.A(count[3]), .Y(count3_n2));
  NAND3 u_count3_n3 (.A(count[2]), .B(count[1]), .C(count[0]), .Y(count3_n3));
  NOR3 u_count3_next (.A(count0_n1), .B(count0_n2), .C(count3_n1), .Y(count3_next));
  XNOR2 u_count4_n1 (.A(count[4]), .B(count4_n2), .Y(count4_n1));
  NOR2 u_count4_n2 (.A(count3_n2), .B(count3_n3), .Y(count4_n2));
  NOR3 u_count4_next (.A(count0_n1), .B(count0_n2), .C(count4_n1), .Y(count4_next));
  XNOR2 u_count5_n1 (.A(count5_n2), .B(count5_n3), .Y(count5_n1));
  INV u_count5_n2 (.A(count[5]), .Y(count5_n2));
  NAND2 u_count5_n3 (.A(count[4]), .B(count4_n2), .Y(count5_n3));
  NOR3 u_count5_next (.A(count0_n1), .B(count0_n2), .C(count5_n1), .Y(count5_next));
  XNOR2 u_count6_n1 (.A(count[6]), .B(count6_n2), .Y(count6_n1));
  NOR2 u_count6_n2 (.A(count5_n2), .B(count5_n3), .Y(count6_n2));
  NOR3 u_count6_next (.A(count0_n1), .B(count0_n2), .C(count6_n1), .Y(count6_next));
  XNOR2 u_count7_n1 (.A(count7_n2), .B(count7_n3), .Y(count7_n1));
  INV u_count7_n2 (.A(count[7]), .Y(count7_n2));
  NAND2 u_count7_n3 (.A(count[6]), .B(count6_n2), .Y(count7_n3));
  NOR3 u_count7_next (.A(count0_n1), .B(count0_n2), .C(count7_n1), .Y(count7_next));
  NOR2 u_period0_n1 (.A(period0_n2), .B(index[0]), .Y(period0_n1));
  INV u_period0_n2 (.A(write), .Y(period0_n2));
  MUX2 u_period0_next (.A(period[0]), .B(data[0]), .S(period0_n1), .Y(period0_next));
  MUX2 u_period1_next (.A(period[1]), .B(data[1]), .S(period0_n1), .Y(period1_next));
  MUX2 u_period2_next (.A(period[2]), .B(data[2]), .S(period0_n1), .Y(period2_next));
  MUX2 u_period3_next (.A(period[3]), .B(data[3]), .S(period0_n1), .Y(period3_next));
  MUX2 u_period4_next (.A(period[4]), .B(data[4]), .S(period0_n1), .Y(period4_next));
  MUX2 u_period5_next (.A(period[5]), .B(data[5]), .S(period0_n1), .Y(period5_next));
  MUX2 u_period6_next (.A(period[6]), .B(data[6]), .S(period0_n1), .Y(period6_next));
  MUX2 u_period7_next (.A(period[7]), .B(data[7]), .S(period0_n1), .Y(period7_next));
  NOR2 u_pulse_n1 (.A(pulse_n5), .B(pulse_n6), .Y(pulse_n1));
  NOR3 u_pulse_n2 (.A(pulse_n7), .B(pulse_n8), .C(pulse_n9), .Y(pulse_n2));
  OAI21 u_pulse_n3 (.A(pulse_n10), .B(pulse_n11), .C(pulse_n1), .Y(pulse_n3));
  NOR2 u_pulse_n4 (.A(pulse_n12), .B(pulse_n13), .Y(pulse_n4));
  NAND3 u_pulse_n5 (.A(pulse_n14), .B(pulse_n15), .C(pulse_n16), .Y(pulse_n5));
  OAI21 u_pulse_n6 (.A(pulse_n17), .B(width[4]), .C(pulse_n18), .Y(pulse_n6));
  OAI21 u_pulse_n7 (.A(pulse_n19), .B(width[0]), .C(pulse_n20), .Y(pulse_n7));
  NAND2 u_pulse_n8 (.A(pulse_n21), .B(pulse_n22), .Y(pulse_n8));
  AND2 u_pulse_n9 (.A(pulse_n19), .B(width[0]), .Y(pulse_n9));
  AOI21 u_pulse_n10 (.A(pulse_n23), .B(pulse_n7), .C(pulse_n8), .Y(pulse_n10));
  OAI21 u_pulse_n11 (.A(pulse_n24), .B(pulse_n25), .C(pulse_n26), .Y(pulse_n11));
  NOR2 u_pulse_n12 (.A(pulse_n5), .B(pulse_n18), .Y(pulse_n12));
  NOR2 u_pulse_n13 (.A(pulse_n14), .B(pulse_n27), .Y(pulse_n13));
  AOI22 u_pulse_n14 (.A(count7_n2), .B(width[7]), .C(width[6]), .D(count0_n21), .Y(pulse_n14));
  OR2 u_pulse_n15 (.A(count0_n21), .B(width[6]), .Y(pulse_n15));
  NOR2 u_pulse_n16 (.A(pulse_n28), .B(pulse_n27), .Y(pulse_n16));
  INV u_pulse_n17 (.A(count[4]), .Y(pulse_n17));
  AOI22 u_pulse_n18 (.A(count5_n2), .B(width[5]), .C(width[4]), .D(pulse_n17), .Y(pulse_n18));
  INV u_pulse_n19 (.A(count[0]), .Y(pulse_n19));
  XNOR2 u_pulse_n20 (.A(count[1]), .B(width[1]), .Y(pulse_n20));
  XNOR2 u_pulse_n21 (.A(count[3]), .B(width[3]), .Y(pulse_n21));
  XNOR2 u_pulse_n22 (.A(count[2]), .B(width[2]), .Y(pulse_n22));
  NAND2 u_pulse_n23 (.A(pulse_n29), .B(width[1]), .Y(pulse_n23));
  NOR2 u_pulse_n24 (.A(count3_n2), .B(width[3]), .Y(pulse_n24));
  NAND2 u_pulse_n25 (.A(count2_n2), .B(width[2]), .Y(pulse_n25));
  NAND2 u_pulse_n26 (.A(count3_n2), .B(width[3]), .Y(pulse_n26));
  NOR2 u_pulse_n27 (.A(count7_n2), .B(width[7]), .Y(pulse_n27));
  NOR2 u_pulse_n28 (.A(count5_n2), .B(width[5]), .Y(pulse_n28));
  INV u_pulse_n29 (.A(count[1]), .Y(pulse_n29));
  AOI22 u_pulse_next (.A(pulse_n1), .B(pulse_n2), .C(pulse_n3), .D(pulse_n4), .Y(pulse_next));
  NAND2 u_width0_n1 (.A(write), .B(index[0]), .Y(width0_n1));
  MUX2 u_width0_next (.A(data[0]), .B(width[0]), .S(width0_n1), .Y(width0_next));
  MUX2 u_width1_next (.A(data[1]), .B(width[1]), .S(width0_n1), .Y(width1_next));
  MUX2 u_width2_next (.A(data[2]), .B(width[2]), .S(width0_n1), .Y(width2_next));
  MUX2 u_width3_next (.A(data[3]), .B(width[3]), .S(width0_n1), .Y(width3_next));
  MUX2 u_width4_next (.A(data[4]), .B(width[4]), .S(width0_n1), .Y(width4_next));
  MUX2 u_width5_next (.A(data[5]), .B(width[5]), .S(width0_n1), .Y(width5_next));
  MUX2 u_width6_next (.A(data[6]), .B(width[6]), .S(width0_n1), .Y(width6_next));
  MUX2 u_width7_next (.A(data[7]), .B(width[7]), .S(width0_n1), .Y(width7_next));
  SDFFR width0_reg (.CK(clk), .D(width0_next), .Q(width[0]), .RN(reset_n), .SI(pulse), .SE(scan_enable));
  SDFFR width1_reg (.CK(clk), .D(width1_next), .Q(width[1]), .RN(reset_n), .SI(width[0]), .SE(scan_enable));
  SDFFR width2_reg (.CK(clk), .D(width2_next), .Q(width[2]), .RN(reset_n), .SI(width[1]), .SE(scan_enable));
  SDFFR width3_reg (.CK(clk), .D(width3_next), .Q(width[3]), .RN(reset_n), .SI(width[2]), .SE(scan_enable));
  SDFFR width4_reg (.CK(clk), .D(width4_next), .Q(width[4]), .RN(reset_n), .SI(width[3]), .SE(scan_enable));
  SDFFR width5_reg (.CK(clk), .D(width5_next), .Q(width[5]), .RN(reset_n), .SI(width[4]), .SE(scan_enable));
  SDFFR width6_reg (.CK(clk), .D(width6_next), .Q(width[6]), .RN(reset_n), .SI(width[5]), .SE(scan_enable));
  SDFFR width7_reg (.CK(clk), .D(width7_next), .Q(width[7]), .RN(reset_n), .SI(width[6]), .SE(scan_enable));
  BUF scan_out_buffer (.A(width[7]), .Y(scan_out));
endmodule

module queue (clk, reset_n, push, pop, data, head, scan_enable, scan_in, scan_out);
  input clk;
  input reset_n;
  input push;
  input pop;
  input [7:0] data;
  output [7:0] head;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire [1:0] back;
  wire [1:0] front;
  wire [7:0] slot0;
  wire [7:0] slot1;
  wire [7:0] slot2;
  wire [7:0] slot3;
  wire back0_next, back1_next, front0_next, front1_next, slot00_next, slot01_next, slot02_next, slot03_next,
    slot04_next, slot05_next, slot06_next, slot07_next, slot10_next, slot11_next, slot12_next, slot13_next,
    slot14_next, slot15_next, slot16_next, slot17_next, slot20_next, slot21_next, slot22_next, slot23_next,
    slot24_next, slot25_next, slot26_next, slot27_next, slot30_next, slot31_next, slot32_next, slot33_next,
    slot34_next, slot35_next, slot36_next, slot37_next, back1_n1, front1_n1, head0_n1, head0_n2, head1_n1,
    head1_n2, head2_n1, head2_n2, head3_n1, head3_n2, head4_n1, head4_n2, head5_n1, head5_n2, head6_n1,
    head6_n2, head7_n1, head7_n2, slot00_n2, slot00_n1, slot10_n1, slot20_n2, slot20_n1, slot30_n1;

  SDFFR back0_reg (.CK(clk), .D(back0_next), .Q(back[0]), .RN(reset_n), .SI(scan_in), .SE(scan_enable));
  SDFFR back1_reg (.CK(clk), .D(back1_next), .Q(back[1]), .RN(reset_n), .SI(back[0]), .SE(scan_enable));
  SDFFR front0_reg (.CK(clk), .D(front0_next), .Q(front[0]), .RN(reset_n), .SI(back[1]), .SE(scan_enable));
  SDFFR front1_reg (.CK(clk), .D(front1_next), .Q(front[1]), .RN(reset_n), .SI(front[0]), .SE(scan_enable));
  SDFFR slot00_reg (.CK(clk), .D(slot00_next), .Q(slot0[0]), .RN(reset_n), .SI(front[1]), .SE(scan_enable));
  SDFFR slot01_reg (.CK(clk), .D(slot01_next), .Q(slot0[1]), .RN(reset_n), .SI(slot0[0]), .SE(scan_enable));
  SDFFR slot02_reg (.CK(clk), .D(slot02_next), .Q(slot0[2]), .RN(reset_n), .SI(slot0[1]), .SE(scan_enable));
  SDFFR slot03_reg (.CK(clk), .D(slot03_next), .Q(slot0[3]), .RN(reset_n), .SI(slot0[2]), .SE(scan_enable));
  SDFFR slot04_reg (.CK(clk), .D(slot04_next), .Q(slot0[4]), .RN(reset_n), .SI(slot0[3]), .SE(scan_enable));
  SDFFR slot05_reg (.CK(clk), .D(slot05_next), .Q(slot0[5]), .RN(reset_n), .SI(slot0[4]), .SE(scan_enable));
  SDFFR slot06_reg (.CK(clk), .D(slot06_next), .Q(slot0[6]), .RN(reset_n), .SI(slot0[5]), .SE(scan_enable));
  SDFFR slot07_reg (.CK(clk), .D(slot07_next), .Q(slot0[7]), .RN(reset_n), .SI(slot0[6]), .SE(scan_enable));
  SDFFR slot10_reg (.CK(clk), .D(slot10_next), .Q(slot1[0]), .RN(reset_n), .SI(slot0[7]), .SE(scan_enable));
  SDFFR slot11_reg (.CK(clk), .D(slot11_next), .Q(slot1[1]), .RN(reset_n), .SI(slot1[0]), .SE(scan_enable));
  SDFFR slot12_reg (.CK(clk), .D(slot12_next), .Q(slot1[2]), .RN(reset_n), .SI(slot1[1]), .SE(scan_enable));
  SDFFR slot13_reg (.CK(clk), .D(slot13_next), .Q(slot1[3]), .RN(reset_n), .SI(slot1[2]), .SE(scan_enable));
  SDFFR slot14_reg (.CK(clk), .D(slot14_next), .Q(slot1[4]), .RN(reset_n), .SI(slot1[3]), .SE(scan_enable));
  SDFFR slot15_reg (.CK(clk), .D(slot15_next), .Q(slot1[5]), .RN(reset_n), .SI(slot1[4]), .SE(scan_enable));
  SDFFR slot16_reg (.CK(clk), .D(slot16_next), .Q(slot1[6]), .RN(reset_n), .SI(slot1[5]), .SE(scan_enable));
  SDFFR slot17_reg (.CK(clk), .D(slot17_next), .Q(slot1[7]), .RN(reset_n), .SI(slot1[6]), .SE(scan_enable));
  SDFFR slot20_reg (.CK(clk), .D(slot20_next), .Q(slot2[0]), .RN(reset_n), .SI(slot1[7]), .SE(scan_enable));
  SDFFR slot21_reg (.CK(clk), .D(slot21_next), .Q(slot2[1]), .RN(reset_n), .SI(slot2[0]), .SE(scan_enable));
  SDFFR slot22_reg (.CK(clk), .D(slot22_next), .Q(slot2[2]), .RN(reset_n), .SI(slot2[1]), .SE(scan_enable));
  SDFFR slot23_reg (.CK(clk), .D(slot23_next), .Q(slot2[3]), .RN(reset_n), .SI(slot2[2]), .SE(scan_enable));
  SDFFR slot24_reg (.CK(clk), .D(slot24_next), .Q(slot2[4]), .RN(reset_n), .SI(slot2[3]), .SE(scan_enable));
  SDFFR slot25_reg (.CK(clk), .D(slot25_next), .Q(slot2[5]), .RN(reset_n), .SI(slot2[4]), .SE(scan_enable));
  SDFFR slot26_reg (.CK(clk), .D(slot26_next), .Q(slot2[6]), .RN(reset_n), .SI(slot2[5]), .SE(scan_enable));
  SDFFR slot27_reg (.CK(clk), .D(slot27_next), .Q(slot2[7]), .RN(reset_n), .SI(slot2[6]), .SE(scan_enable));
  SDFFR slot30_reg (.CK(clk), .D(slot30_next), .Q(slot3[0]), .RN(reset_n), .SI(slot2[7]), .SE(scan_enable));
  SDFFR slot31_reg (.CK(clk), .D(slot31_next), .Q(slot3[1]), .RN(reset_n), .SI(slot3[0]), .SE(scan_enable));
  SDFFR slot32_reg (.CK(clk), .D(slot32_next), .Q(slot3[2]), .RN(reset_n), .SI(slot3[1]), .SE(scan_enable));
  SDFFR slot33_reg (.CK(clk), .D(slot33_next), .Q(slot3[3]), .RN(reset_n), .SI(slot3[2]), .SE(scan_enable));
  SDFFR slot34_reg (.CK(clk), .D(slot34_next), .Q(slot3[4]), .RN(reset_n), .SI(slot3[3]), .SE(scan_enable));
  SDFFR slot35_reg (.CK(clk), .D(slot35_next), .Q(slot3[5]), .RN(reset_n), .SI(slot3[4]), .SE(scan_enable));
  SDFFR slot36_reg (.CK(clk), .D(slot36_next), .Q(slot3[6]), .RN(reset_n), .SI(slot3[5]), .SE(scan_enable));
  SDFFR slot37_reg (.CK(clk), .D(slot37_next), .Q(slot3[7]), .RN(reset_n), .SI(slot3[6]), .SE(scan_enable));
  XOR2 u_back0_next (.A(back[0]), .B(push), .Y(back0_next));
  NAND2 u_back1_n1 (.A(back[0]), .B(push), .Y(back1_n1));
  XNOR2 u_back1_next (.A(back[1]), .B(back1_n1), .Y(back1_next));
  XOR2 u_front0_next (.A(front[0]), .B(pop), .Y(front0_next));
  NAND2 u_front1_n1 (.A(front[0]), .B(pop), .Y(front1_n1));
  XNOR2 u_front1_next (.A(front[1]), .B(front1_n1), .Y(front1_next));
  MUX2 u_head0 (.A(head0_n1), .B(head0_n2), .S(front[1]), .Y(head[0]));
  MUX2 u_head0_n1 (.A(slot0[0]), .B(slot1[0]), .S(front[0]), .Y(head0_n1));
  MUX2 u_head0_n2 (.A(slot2[0]), .B(slot3[0]), .S(front[0]), .Y(head0_n2));
  MUX2 u_head1 (.A(head1_n1), .B(head1_n2), .S(front[1]), .Y(head[1]));
  MUX2 u_head1_n1 (.A(slot0[1]), .B(slot1[1]), .S(front[0]), .Y(head1_n1));
  MUX2 u_head1_n2 (.A(slot2[1]), .B(slot3[1]), .S(front[0]), .Y(head1_n2));
  MUX2 u_head2 (.A(head2_n1), .B(head2_n2), .S(front[1]), .Y(head[2]));
  MUX2 u_head2_n1 (.A(slot0[2]), .B(slot1[2]), .S(front[0]), .Y(head2_n1));
  MUX2 u_head2_n2 (.A(slot2[2]), .B(slot3[2]), .S(front[0]), .Y(head2_n2));
  MUX2 u_head3 (.A(head3_n1), .B(head3_n2), .S(front[1]), .Y(head[3]));
  MUX2 u_head3_n1 (.A(slot0[3]), .B(slot1[3]), .S(front[0]), .Y(head3_n1));
  MUX2 u_head3_n2 (.A(slot2[3]), .B(slot3[3]), .S(front[0]), .Y(head3_n2));
  MUX2 u_head4 (.A(head4_n1), .B(head4_n2), .S(front[1]), .Y(head[4]));
  MUX2 u_head4_n1 (.A(slot0[4]), .B(slot1[4]), .S(front[0]), .Y(head4_n1));
  MUX2 u_head4_n2 (.A(slot2[4]), .B(slot3[4]), .S(front[0]), .Y(head4_n2));
  MUX2 u_head5 (.A(head5_n1), .B(head5_n2), .S(front[1]), .Y(head[5]));
  MUX2 u_head5_n1 (.A(slot0[5]), .B(slot1[5]), .S(front[0]), .Y(head5_n1));
  MUX2 u_head5_n2 (.A(slot2[5]), .B(slot3[5]), .S(front[0]), .Y(head5_n2));
  MUX2 u_head6 (.A(head6_n1), .B(head6_n2), .S(front[1]), .Y(head[6]));
  MUX2 u_head6_n1 (.A(slot0[6]), .B(slot1[6]), .S(front[0]), .Y(head6_n1));
  MUX2 u_head6_n2 (.A(slot2[6]), .B(slot3[6]), .S(front[0]), .Y(head6_n2));
  MUX2 u_head7 (.A(head7_n1), .B(head7_n2), .S(front[1]), .Y(head[7]));
  MUX2 u_head7_n1 (.A(slot0[7]), .B(slot1[7]), .S(front[0]), .Y(head7_n1));
  MUX2 u_head7_n2 (.A(slot2[7]), .B(slot3[7]), .S(front[0]), .Y(head7_n2));
  NOR3 u_slot00_n1 (.A(back[0]), .B(back[1]), .C(slot00_n2), .Y(slot00_n1));
  INV u_slot00_n2 (.A(push), .Y(slot00_n2));
  MUX2 u_slot00_next (.A(slot0[0]), .B(data[0]), .S(slot00_n1), .Y(slot00_next));
  MUX2 u_slot01_next (.A(slot0[1]), .B(data[1]), .S(slot00_n1), .Y(slot01_next));
  MUX2 u_slot02_next (.A(slot0[2]), .B(data[2]), .S(slot00_n1), .Y(slot02_next));
  MUX2 u_slot03_next (.A(slot0[3]), .B(data[3]), .S(slot00_n1), .Y(slot03_next));
  MUX2 u_slot04_next (.A(slot0[4]), .B(data[4]), .S(slot00_n1), .Y(slot04_next));
  MUX2 u_slot05_next (.A(slot0[5]), .B(data[5]), .S(slot00_n1), .Y(slot05_next));
  MUX2 u_slot06_next (.A(slot0[6]), .B(data[6]), .S(slot00_n1), .Y(slot06_next));
  MUX2 u_slot07_next (.A(slot0[7]), .B(data[7]), .S(slot00_n1), .Y(slot07_next));
  NOR2 u_slot10_n1 (.A(back[1]), .B(back1_n1), .Y(slot10_n1));
  MUX2 u_slot10_next (.A(slot1[0]), .B(data[0]), .S(slot10_n1), .Y(slot10_next));
  MUX2 u_slot11_next (.A(slot1[1]), .B(data[1]), .S(slot10_n1), .Y(slot11_next));
  MUX2 u_slot12_next (.A(slot1[2]), .B(data[2]), .S(slot10_n1), .Y(slot12_next));
  MUX2 u_slot13_next (.A(slot1[3]), .B(data[3]), .S(slot10_n1), .Y(slot13_next));
  MUX2 u_slot14_next (.A(slot1[4]), .B(data[4]), .S(slot10_n1), .Y(slot14_next));
  MUX2 u_slot15_next (.A(slot1[5]), .B(data[5]), .S(slot10_n1), .Y(slot15_next));
  MUX2 u_slot16_next (.A(slot1[6]), .B(data[6]), .S(slot10_n1), .Y(slot16_next));
  MUX2 u_slot17_next (.A(slot1[7]), .B(data[7]), .S(slot10_n1), .Y(slot17_next));
  NAND3 u_slot20_n1 (.A(slot20_n2), .B(back[1]), .C(push), .Y(slot20_n1));
  INV u_slot20_n2 (.A(back[0]), .Y(slot20_n2));
  MUX2 u_slot20_next (.A(data[0]), .B(slot2[0]), .S(slot20_n1), .Y(slot20_next));
  MUX2 u_slot21_next (.A(data[1]), .B(slot2[1]), .S(slot20_n1), .Y(slot21_next));
  MUX2 u_slot22_next (.A(data[2]), .B(slot2[2]), .S(slot20_n1), .Y(slot22_next));
  MUX2 u_slot23_next (.A(data[3]), .B(slot2[3]), .S(slot20_n1), .Y(slot23_next));
  MUX2 u_slot24_next (.A(data[4]), .B(slot2[4]), .S(slot20_n1), .Y(slot24_next));
  MUX2 u_slot25_next (.A(data[5]), .B(slot2[5]), .S(slot20_n1), .Y(slot25_next));
  MUX2 u_slot26_next (.A(data[6]), .B(slot2[6]), .S(slot20_n1), .Y(slot26_next));
  MUX2 u_slot27_next (.A(data[7]), .B(slot2[7]), .S(slot20_n1), .Y(slot27_next));
  NAND3 u_slot30_n1 (.A(back[0]), .B(back[1]), .C(push), .Y(slot30_n1));
  MUX2 u_slot30_next (.A(data[0]), .B(slot3[0]), .S(slot30_n1), .Y(slot30_next));
  MUX2 u_slot31_next (.A(data[1]), .B(slot3[1]), .S(slot30_n1), .Y(slot31_next));
  MUX2 u_slot32_next (.A(data[2]), .B(slot3[2]), .S(slot30_n1), .Y(slot32_next));
  MUX2 u_slot33_next (.A(data[3]), .B(slot3[3]), .S(slot30_n1), .Y(slot33_next));
  MUX2 u_slot34_next (.A(data[4]), .B(slot3[4]), .S(slot30_n1), .Y(slot34_next));
  MUX2 u_slot35_next (.A(data[5]), .B(slot3[5]), .S(slot30_n1), .Y(slot35_next));
  MUX2 u_slot36_next (.A(data[6]), .B(slot3[6]), .S(slot30_n1), .Y(slot36_next));
  MUX2 u_slot37_next (.A(data[7]), .B(slot3[7]), .S(slot30_n1), .Y(slot37_next));
  BUF scan_out_buffer (.A(slot3[7]), .Y(scan_out));
endmodule

module read_port (clk, reset_n, reads, scratch, total, product, head, remainder, count, left, age, read_data,
    scan_enable, scan_in, scan_out);
  input clk;
  input reset_n;
  input [7:0] reads;
  input [7:0] scratch;
  input [7:0] total;
  input [7:0] product;
  input [7:0] head;
  input [7:0] remainder;
  input [7:0] count;
  input [3:0] left;
  input [7:0] age;
  output [7:0] read_data;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire read_data0_next, read_data1_next, read_data2_next, read_data3_next, read_data4_next, read_data5_next,
    read_data6_next, read_data7_next, read_data0_n1, read_data0_n2, read_data0_n4, read_data0_n5,
    read_data0_n3, read_data1_n1, read_data1_n2, read_data1_n4, read_data1_n5, read_data1_n3,
    read_data2_n1, read_data2_n2, read_data2_n4, read_data2_n5, read_data2_n3, read_data3_n4,
    read_data3_n5, read_data3_n1, read_data3_n2, read_data3_n3, read_data4_n1, read_data4_n2,
    read_data4_n4, read_data4_n5, read_data4_n3, read_data5_n1, read_data5_n2, read_data5_n4,
    read_data5_n5, read_data5_n3, read_data6_n1, read_data6_n2, read_data6_n4, read_data6_n5,
    read_data6_n3, read_data7_n1, read_data7_n2, read_data7_n4, read_data7_n5, read_data7_n3;

  SDFFR read_data0_reg (.CK(clk), .D(read_data0_next), .Q(read_data[0]), .RN(reset_n), .SI(scan_in), .SE(scan_enable));
  SDFFR read_data1_reg (.CK(clk), .D(read_data1_next), .Q(read_data[1]), .RN(reset_n), .SI(read_data[0]), .SE(scan_enable));
  SDFFR read_data2_reg (.CK(clk), .D(read_data2_next), .Q(read_data[2]), .RN(reset_n), .SI(read_data[1]), .SE(scan_enable));
  SDFFR read_data3_reg (.CK(clk), .D(read_data3_next), .Q(read_data[3]), .RN(reset_n), .SI(read_data[2]), .SE(scan_enable));
  SDFFR read_data4_reg (.CK(clk), .D(read_data4_next), .Q(read_data[4]), .RN(reset_n), .SI(read_data[3]), .SE(scan_enable));
  SDFFR read_data5_reg (.CK(clk), .D(read_data5_next), .Q(read_data[5]), .RN(reset_n), .SI(read_data[4]), .SE(scan_enable));
  SDFFR read_data6_reg (.CK(clk), .D(read_data6_next), .Q(read_data[6]), .RN(reset_n), .SI(read_data[5]), .SE(scan_enable));
  SDFFR read_data7_reg (.CK(clk), .D(read_data7_next), .Q(read_data[7]), .RN(reset_n), .SI(read_data[6]), .SE(scan_enable));
  AOI22 u_read_data0_n1 (.A(remainder[0]), .B(reads[4]), .C(reads[0]), .D(scratch[0]), .Y(read_data0_n1));
  AOI22 u_read_data0_n2 (.A(total[0]), .B(reads[1]), .C(head[0]), .D(reads[3]), .Y(read_data0_n2));
  AND2 u_read_data0_n3 (.A(read_data0_n4), .B(read_data0_n5), .Y(read_data0_n3));
  AOI22 u_read_data0_n4 (.A(product[0]), .B(reads[2]), .C(age[0]), .D(reads[7]), .Y(read_data0_n4));
  AOI22 u_read_data0_n5 (.A(count[0]), .B(reads[5]), .C(left[0]), .D(reads[6]), .Y(read_data0_n5));
  NAND3 u_read_data0_next (.A(read_data0_n1), .B(read_data0_n2), .C(read_data0_n3), .Y(read_data0_next));
  AOI22 u_read_data1_n1 (.A(scratch[1]), .B(reads[0]), .C(count[1]), .D(reads[5]), .Y(read_data1_n1));
  AOI22 u_read_data1_n2 (.A(reads[4]), .B(remainder[1]), .C(left[1]), .D(reads[6]), .Y(read_data1_n2));
  AND2 u_read_data1_n3 (.A(read_data1_n4), .B(read_data1_n5), .Y(read_data1_n3));
  AOI22 u_read_data1_n4 (.A(reads[1]), .B(total[1]), .C(head[1]), .D(reads[3]), .Y(read_data1_n4));
  AOI22 u_read_data1_n5 (.A(reads[2]), .B(product[1]), .C(age[1]), .D(reads[7]), .Y(read_data1_n5));
  NAND3 u_read_data1_next (.A(read_data1_n1), .B(read_data1_n2), .C(read_data1_n3), .Y(read_data1_next));
  AOI22 u_read_data2_n1 (.A(reads[0]), .B(scratch[2]), .C(age[2]), .D(reads[7]), .Y(read_data2_n1));
  AOI22 u_read_data2_n2 (.A(reads[1]), .B(total[2]), .C(remainder[2]), .D(reads[4]), .Y(read_data2_n2));
  AND2 u_read_data2_n3 (.A(read_data2_n4), .B(read_data2_n5), .Y(read_data2_n3));
  AOI22 u_read_data2_n4 (.A(reads[3]), .B(head[2]), .C(count[2]), .D(reads[5]), .Y(read_data2_n4));
  AOI22 u_read_data2_n5 (.A(reads[2]), .B(product[2]), .C(left[2]), .D(reads[6]), .Y(read_data2_n5));
  NAND3 u_read_data2_next (.A(read_data2_n1), .B(read_data2_n2), .C(read_data2_n3), .Y(read_data2_next));
  AND2 u_read_data3_n1 (.A(read_data3_n4), .B(read_data3_n5), .Y(read_data3_n1));
  AOI22 u_read_data3_n2 (.A(reads[4]), .B(remainder[3]), .C(left[3]), .D(reads[6]), .Y(read_data3_n2));
  AOI22 u_read_data3_n3 (.A(reads[3]), .B(head[3]), .C(count[3]), .D(reads[5]), .Y(read_data3_n3));
  AOI22 u_read_data3_n4 (.A(reads[0]), .B(scratch[3]), .C(total[3]), .D(reads[1]), .Y(read_data3_n4));
  AOI22 u_read_data3_n5 (.A(reads[2]), .B(product[3]), .C(age[3]), .D(reads[7]), .Y(read_data3_n5));
  NAND3 u_read_data3_next (.A(read_data3_n1), .B(read_data3_n2), .C(read_data3_n3), .Y(read_data3_next));
  AOI22 u_read_data4_n1 (.A(reads[3]), .B(head[4]), .C(age[4]), .D(reads[7]), .Y(read_data4_n1));
  NAND2 u_read_data4_n2 (.A(reads[2]), .B(product[4]), .Y(read_data4_n2));
  AND2 u_read_data4_n3 (.A(read_data4_n4), .B(read_data4_n5), .Y(read_data4_n3));
  AOI22 u_read_data4_n4 (.A(reads[4]), .B(remainder[4]), .C(count[4]), .D(reads[5]), .Y(read_data4_n4));
  AOI22 u_read_data4_n5 (.A(reads[0]), .B(scratch[4]), .C(total[4]), .D(reads[1]), .Y(read_data4_n5));
  NAND3 u_read_data4_next (.A(read_data4_n1), .B(read_data4_n2), .C(read_data4_n3), .Y(read_data4_next));
  AOI22 u_read_data5_n1 (.A(reads[3]), .B(head[5]), .C(age[5]), .D(reads[7]), .Y(read_data5_n1));
  NAND2 u_read_data5_n2 (.A(reads[2]), .B(product[5]), .Y(read_data5_n2));
  AND2 u_read_data5_n3 (.A(read_data5_n4), .B(read_data5_n5), .Y(read_data5_n3));
  AOI22 u_read_data5_n4 (.A(reads[4]), .B(remainder[5]), .C(count[5]), .D(reads[5]), .Y(read_data5_n4));
  AOI22 u_read_data5_n5 (.A(reads[0]), .B(scratch[5]), .C(total[5]), .D(reads[1]), .Y(read_data5_n5));
  NAND3 u_read_data5_next (.A(read_data5_n1), .B(read_data5_n2), .C(read_data5_n3), .Y(read_data5_next));
  AOI22 u_read_data6_n1 (.A(reads[3]), .B(head[6]), .C(remainder[6]), .D(reads[4]), .Y(read_data6_n1));
  NAND2 u_read_data6_n2 (.A(reads[5]), .B(count[6]), .Y(read_data6_n2));
  AND2 u_read_data6_n3 (.A(read_data6_n4), .B(read_data6_n5), .Y(read_data6_n3));
  AOI22 u_read_data6_n4 (.A(reads[0]), .B(scratch[6]), .C(age[6]), .D(reads[7]), .Y(read_data6_n4));
  AOI22 u_read_data6_n5 (.A(reads[1]), .B(total[6]), .C(product[6]), .D(reads[2]), .Y(read_data6_n5));
  NAND3 u_read_data6_next (.A(read_data6_n1), .B(read_data6_n2), .C(read_data6_n3), .Y(read_data6_next));
  AOI22 u_read_data7_n1 (.A(reads[4]), .B(remainder[7]), .C(age[7]), .D(reads[7]), .Y(read_data7_n1));
  NAND2 u_read_data7_n2 (.A(reads[2]), .B(product[7]), .Y(read_data7_n2));
  AND2 u_read_data7_n3 (.A(read_data7_n4), .B(read_data7_n5), .Y(read_data7_n3));
  AOI22 u_read_data7_n4 (.A(reads[3]), .B(head[7]), .C(count[7]), .D(reads[5]), .Y(read_data7_n4));
  AOI22 u_read_data7_n5 (.A(reads[0]), .B(scratch[7]), .C(total[7]), .D(reads[1]), .Y(read_data7_n5));
  NAND3 u_read_data7_next (.A(read_data7_n1), .B(read_data7_n2), .C(read_data7_n3), .Y(read_data7_next));
  BUF scan_out_buffer (.A(read_data[7]), .Y(scan_out));
endmodule

module scratch_pad (clk, reset_n, write, index, data, value, scan_enable, scan_in, scan_out);
  input clk;
  input reset_n;
  input write;
  input [1:0] index;
  input [7:0] data;
  output [7:0] value;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire [7:0] first;
  wire [7:0] fourth;
  wire [7:0] second;
  wire [7:0] third;
  wire first0_next, first1_next, first2_next, first3_next, first4_next, first5_next, first6_next, first7_next,
    fourth0_next, fourth1_next, fourth2_next, fourth3_next, fourth4_next, fourth5_next, fourth6_next,
    fourth7_next, second0_next, second1_next, second2_next, second3_next, second4_next, second5_next,
    second6_next, second7_next, third0_next, third1_next, third2_next, third3_next, third4_next,
    third5_next, third6_next, third7_next, value0_n6, first0_n1, value0_n4, fourth0_n1, value0_n3,
    second0_n1, value0_n5, third0_n1, value0_n1, value0_n2, value0_n7, value1_n1, value1_n2, value2_n1,
    value2_n2, value3_n1, value3_n2, value4_n1, value4_n2, value5_n1, value5_n2, value6_n1, value6_n2,
    value7_n1, value7_n2;

  SDFFR first0_reg (.CK(clk), .D(first0_next), .Q(first[0]), .RN(reset_n), .SI(scan_in), .SE(scan_enable));
  SDFFR first1_reg (.CK(clk), .D(first1_next), .Q(first[1]), .RN(reset_n), .SI(first[0]), .SE(scan_enable));
  SDFFR first2_reg (.CK(clk), .D(first2_next), .Q(first[2]), .RN(reset_n), .SI(first[1]), .SE(scan_enable));
  SDFFR first3_reg (.CK(clk), .D(first3_next), .Q(first[3]), .RN(reset_n), .SI(first[2]), .SE(scan_enable));
  SDFFR first4_reg (.CK(clk), .D(first4_next), .Q(first[4]), .RN(reset_n), .SI(first[3]), .SE(scan_enable));
  SDFFR first5_reg (.CK(clk), .D(first5_next), .Q(first[5]), .RN(reset_n), .SI(first[4]), .SE(scan_enable));
  SDFFR first6_reg (.CK(clk), .D(first6_next), .Q(first[6]), .RN(reset_n), .SI(first[5]), .SE(scan_enable));
  SDFFR first7_reg (.CK(clk), .D(first7_next), .Q(first[7]), .RN(reset_n), .SI(first[6]), .SE(scan_enable));
  SDFFR fourth0_reg (.CK(clk), .D(fourth0_next), .Q(fourth[0]), .RN(reset_n), .SI(first[7]), .SE(scan_enable));
  SDFFR fourth1_reg (.CK(clk), .D(fourth1_next), .Q(fourth[1]), .RN(reset_n), .SI(fourth[0]), .SE(scan_enable));
  SDFFR fourth2_reg (.CK(clk), .D(fourth2_next), .Q(fourth[2]), .RN(reset_n), .SI(fourth[1]), .SE(scan_enable));
  SDFFR fourth3_reg (.CK(clk), .D(fourth3_next), .Q(fourth[3]), .RN(reset_n), .SI(fourth[2]), .SE(scan_enable));
  SDFFR fourth4_reg (.CK(clk), .D(fourth4_next), .Q(fourth[4]), .RN(reset_n), .SI(fourth[3]), .SE(scan_enable));
  SDFFR fourth5_reg (.CK(clk), .D(fourth5_next), .Q(fourth[5]), .RN(reset_n), .SI(fourth[4]), .SE(scan_enable));
  SDFFR fourth6_reg (.CK(clk), .D(fourth6_next), .Q(fourth[6]), .RN(reset_n), .SI(fourth[5]), .SE(scan_enable));
  SDFFR fourth7_reg (.CK(clk), .D(fourth7_next), .Q(fourth[7]), .RN(reset_n), .SI(fourth[6]), .SE(scan_enable));
  SDFFR second0_reg (.CK(clk), .D(second0_next), .Q(second[0]), .RN(reset_n), .SI(fourth[7]), .SE(scan_enable));
  SDFFR second1_reg (.CK(clk), .D(second1_next), .Q(second[1]), .RN(reset_n), .SI(second[0]), .SE(scan_enable));
  SDFFR second2_reg (.CK(clk), .D(second2_next), .Q(second[2]), .RN(reset_n), .SI(second[1]), .SE(scan_enable));
  SDFFR second3_reg (.CK(clk), .D(second3_next), .Q(second[3]), .RN(reset_n), .SI(second[2]), .SE(scan_enable));
  SDFFR second4_reg (.CK(clk), .D(second4_next), .Q(second[4]), .RN(reset_n), .SI(second[3]), .SE(scan_enable));
  SDFFR second5_reg (.CK(clk), .D(second5_next), .Q(second[5]), .RN(reset_n), .SI(second[4]), .SE(scan_enable));
  SDFFR second6_reg (.CK(clk), .D(second6_next), .Q(second[6]), .RN(reset_n), .SI(second[5]), .SE(scan_enable));
  SDFFR second7_reg (.CK(clk), .D(second7_next), .Q(second[7]), .RN(reset_n), .SI(second[6]), .SE(scan_enable));
  SDFFR third0_reg (.CK(clk), .D(third0_next), .Q(third[0]), .RN(reset_n), .SI(second[7]), .SE(scan_enable));
  SDFFR third1_reg (.CK(clk), .D(third1_next), .Q(third[1]), .RN(reset_n), .SI(third[0]), .SE(scan_enable));
  SDFFR third2_reg (.CK(clk), .D(third2_next), .Q(third[2]), .RN(reset_n), .SI(third[1]), .SE(scan_enable));
  SDFFR third3_reg (.CK(clk), .D(third3_next), .Q(third[3]), .RN(reset_n), .SI(third[2]), .SE(scan_enable));
  SDFFR third4_reg (.CK(clk), .D(third4_next), .Q(third[4]), .RN(reset_n), .SI(third[3]), .SE(scan_enable));
  SDFFR third5_reg (.CK(clk), .D(third5_next), .Q(third[5]), .RN(reset_n), .SI(third[4]), .SE(scan_enable));
  SDFFR third6_reg (.CK(clk), .D(third6_next), .Q(third[6]), .RN(reset_n), .SI(third[5]), .SE(scan_enable));
  SDFFR third7_reg (.CK(clk), .D(third7_next), .Q(third[7]), .RN(reset_n), .SI(third[6]), .SE(scan_enable));
  NAND2 u_first0_n1 (.A(write), .B(value0_n6), .Y(first0_n1));
  MUX2 u_first0_next (.A(data[0]), .B(first[0]), .S(first0_n1), .Y(first0_next));
  MUX2 u_first1_next (.A(data[1]), .B(first[1]), .S(first0_n1), .Y(first1_next));
  MUX2 u_first2_next (.A(data[2]), .B(first[2]), .S(first0_n1), .Y(first2_next));
  MUX2 u_first3_next (.A(data[3]), .B(first[3]), .S(first0_n1), .Y(first3_next));
  MUX2 u_first4_next (.A(data[4]), .B(first[4]), .S(first0_n1), .Y(first4_next));
  MUX2 u_first5_next (.A(data[5]), .B(first[5]), .S(first0_n1), .Y(first5_next));
  MUX2 u_first6_next (.A(data[6]), .B(first[6]), .S(first0_n1), .Y(first6_next));
  MUX2 u_first7_next (.A(data[7]), .B(first[7]), .S(first0_n1), .Y(first7_next));
  NAND2 u_fourth0_n1 (.A(write), .B(value0_n4), .Y(fourth0_n1));
  MUX2 u_fourth0_next (.A(data[0]), .B(fourth[0]), .S(fourth0_n1), .Y(fourth0_next));
  MUX2 u_fourth1_next (.A(data[1]), .B(fourth[1]), .S(fourth0_n1), .Y(fourth1_next));
  MUX2 u_fourth2_next (.A(data[2]), .B(fourth[2]), .S(fourth0_n1), .Y(fourth2_next));
  MUX2 u_fourth3_next (.A(data[3]), .B(fourth[3]), .S(fourth0_n1), .Y(fourth3_next));
  MUX2 u_fourth4_next (.A(data[4]), .B(fourth[4]), .S(fourth0_n1), .Y(fourth4_next));
  MUX2 u_fourth5_next (.A(data[5]), .B(fourth[5]), .S(fourth0_n1), .Y(fourth5_next));
  MUX2 u_fourth6_next (.A(data[6]), .B(fourth[6]), .S(fourth0_n1), .Y(fourth6_next));
  MUX2 u_fourth7_next (.A(data[7]), .B(fourth[7]), .S(fourth0_n1), .Y(fourth7_next));
  NAND2 u_second0_n1 (.A(write), .B(value0_n3), .Y(second0_n1));
  MUX2 u_second0_next (.A(data[0]), .B(second[0]), .S(second0_n1), .Y(second0_next));
  MUX2 u_second1_next (.A(data[1]), .B(second[1]), .S(second0_n1), .Y(second1_next));
  MUX2 u_second2_next (.A(data[2]), .B(second[2]), .S(second0_n1), .Y(second2_next));
  MUX2 u_second3_next (.A(data[3]), .B(second[3]), .S(second0_n1), .Y(second3_next));
  MUX2 u_second4_next (.A(data[4]), .B(second[4]), .S(second0_n1), .Y(second4_next));
  MUX2 u_second5_next (.A(data[5]), .B(second[5]), .S(second0_n1), .Y(second5_next));
  MUX2 u_second6_next (.A(data[6]), .B(second[6]), .S(second0_n1), .Y(second6_next));
  MUX2 u_second7_next (.A(data[7]), .B(second[7]), .S(second0_n1), .Y(second7_next));
  NAND2 u_third0_n1 (.A(write), .B(value0_n5), .Y(third0_n1));
  MUX2 u_third0_next (.A(data[0]), .B(third[0]), .S(third0_n1), .Y(third0_next));
  MUX2 u_third1_next (.A(data[1]), .B(third[1]), .S(third0_n1), .Y(third1_next));
  MUX2 u_third2_next (.A(data[2]), .B(third[2]), .S(third0_n1), .Y(third2_next));
  MUX2 u_third3_next (.A(data[3]), .B(third[3]), .S(third0_n1), .Y(third3_next));
  MUX2 u_third4_next (.A(data[4]), .B(third[4]), .S(third0_n1), .Y(third4_next));
  MUX2 u_third5_next (.A(data[5]), .B(third[5]), .S(third0_n1), .Y(third5_next));
  MUX2 u_third6_next (.A(data[6]), .B(third[6]), .S(third0_n1), .Y(third6_next));
  MUX2 u_third7_next (.A(data[7]), .B(third[7]), .S(third0_n1), .Y(third7_next));
  NAND2 u_value0 (.A(value0_n1), .B(value0_n2), .Y(value[0]));
  AOI22 u_value0_n1 (.A(second[0]), .B(value0_n3), .C(value0_n4), .D(fourth[0]), .Y(value0_n1));
  AOI22 u_value0_n2 (.A(third[0]), .B(value0_n5), .C(value0_n6), .D(first[0]), .Y(value0_n2));
  NOR2 u_value0_n3 (.A(value0_n7), .B(index[1]), .Y(value0_n3));
  AND2 u_value0_n4 (.A(index[0]), .B(index[1]), .Y(value0_n4));
  AND2 u_value0_n5 (.A(value0_n7), .B(index[1]), .Y(value0_n5));
  NOR2 u_value0_n6 (.A(index[0]), .B(index[1]), .Y(value0_n6));
  INV u_value0_n7 (.A(index[0]), .Y(value0_n7));
  NAND2 u_value1 (.A(value1_n1), .B(value1_n2), .Y(value[1]));
  AOI22 u_value1_n1 (.A(second[1]), .B(value0_n3), .C(value0_n5), .D(third[1]), .Y(value1_n1));
  AOI22 u_value1_n2 (.A(fourth[1]), .B(value0_n4), .C(value0_n6), .D(first[1]), .Y(value1_n2));
  NAND2 u_value2 (.A(value2_n1), .B(value2_n2), .Y(value[2]));
  AOI22 u_value2_n1 (.A(second[2]), .B(value0_n3), .C(value0_n6), .D(first[2]), .Y(value2_n1));
  AOI22 u_value2_n2 (.A(fourth[2]), .B(value0_n4), .C(value0_n5), .D(third[2]), .Y(value2_n2));
  NAND2 u_value3 (.A(value3_n1), .B(value3_n2), .Y(value[3]));
  AOI22 u_value3_n1 (.A(second[3]), .B(value0_n3), .C(value0_n6), .D(first[3]), .Y(value3_n1));
  AOI22 u_value3_n2 (.A(fourth[3]), .B(value0_n4), .C(value0_n5), .D(third[3]), .Y(value3_n2));
  NAND2 u_value4 (.A(value4_n1), .B(value4_n2), .Y(value[4]));
  AOI22 u_value4_n1 (.A(second[4]), .B(value0_n3), .C(value0_n6), .D(first[4]), .Y(value4_n1));
  AOI22 u_value4_n2 (.A(fourth[4]), .B(value0_n4), .C(value0_n5), .D(third[4]), .Y(value4_n2));
  NAND2 u_value5 (.A(value5_n1), .B(value5_n2), .Y(value[5]));
  AOI22 u_value5_n1 (.A(second[5]), .B(value0_n3), .C(value0_n6), .D(first[5]), .Y(value5_n1));
  AOI22 u_value5_n2 (.A(fourth[5]), .B(value0_n4), .C(value0_n5), .D(third[5]), .Y(value5_n2));
  NAND2 u_value6 (.A(value6_n1), .B(value6_n2), .Y(value[6]));
  AOI22 u_value6_n1 (.A(second[6]), .B(value0_n3), .C(value0_n6), .D(first[6]), .Y(value6_n1));
  AOI22 u_value6_n2 (.A(fourth[6]), .B(value0_n4), .C(value0_n5), .D(third[6]), .Y(value6_n2));
  NAND2 u_value7 (.A(value7_n1), .B(value7_n2), .Y(value[7]));
  AOI22 u_value7_n1 (.A(second[7]), .B(value0_n3), .C(value0_n6), .D(first[7]), .Y(value7_n1));
  AOI22 u_value7_n2 (.A(fourth[7]), .B(value0_n4), .C(value0_n5), .D(third[7]), .Y(value7_n2));
  BUF scan_out_buffer (.A(third[7]), .Y(scan_out));
endmodule

module serial_multiplier (clk, reset_n, write, index, data, value, scan_enable, scan_in, scan_out);
  input clk;
  input reset_n;
  input write;
  input [1:0] index;
  input [7:0] data;
  output [7:0] value;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire [7:0] factor;
  wire [15:0] product;
  wire [3:0] steps;
  wire factor0_next, factor1_next, factor2_next, factor3_next, factor4_next, factor5_next, factor6_next,
    factor7_next, product0_next, product1_next, product2_next, product3_next, product4_next, product5_next,
    product6_next, product7_next, product8_next, product9_next, product10_next, product11_next,
    product12_next, product13_next, product14_next, product15_next, steps0_next, steps1_next, steps2_next,
    steps3_next, product7_n3, factor0_n1, product0_n1, product0_n3, product0_n2, steps0_n4, product1_n1,
    product2_n1, product3_n1, product4_n1, product5_n1, product6_n1, product7_n2, product7_n1, product7_n4,
    steps0_n1, product8_n2, product8_n1, product8_n3, product8_n4, product8_n5, product9_n2, product9_n1,
    product9_n3, product9_n4, product9_n5, product9_n6, product9_n7, product10_n2, product10_n1,
    product10_n3, product10_n4, product10_n5, product10_n6, product10_n7, product11_n4, product11_n5,
    product11_n1, product11_n2, product11_n3, product11_n6, product11_n7, product11_n8, product11_n9,
    product11_n10, product12_n1, product12_n3, product12_n4, product12_n5, product12_n2, product12_n6,
    product15_n1, product13_n4, product13_n5, product13_n1, product13_n2, product13_n3, product13_n6,
    product13_n7, product14_n4, product14_n1, product14_n5, product14_n6, product14_n2, product14_n3,
    product14_n7, product14_n8, product15_n4, product14_n9, product15_n5, product15_n2, product15_n3,
    product15_n6, steps0_n3, steps0_n2, steps1_n1, steps1_n2, steps1_n4, steps1_n3, steps2_n2, steps2_n1,
    steps3_n1;

  SDFFR factor0_reg (.CK(clk), .D(factor0_next), .Q(factor[0]), .RN(reset_n), .SI(scan_in), .SE(scan_enable));
  SDFFR factor1_reg (.CK(clk), .D(factor1_next), .Q(factor[1]), .RN(reset_n), .SI(factor[0]), .SE(scan_enable));
  SDFFR factor2_reg (.CK(clk), .D(factor2_next), .Q(factor[2]), .RN(reset_n), .SI(factor[1]), .SE(scan_enable));
  SDFFR factor3_reg (.CK(clk), .D(factor3_next), .Q(factor[3]), .RN(reset_n), .SI(factor[2]), .SE(scan_enable));
  SDFFR factor4_reg (.CK(clk), .D(factor4_next), .Q(factor[4]), .RN(reset_n), .SI(factor[3]), .SE(scan_enable));
  SDFFR factor5_reg (.CK(clk), .D(factor5_next), .Q(factor[5]), .RN(reset_n), .SI(factor[4]), .SE(scan_enable));
  SDFFR factor6_reg (.CK(clk), .D(factor6_next), .Q(factor[6]), .RN(reset_n), .SI(factor[5]), .SE(scan_enable));
  SDFFR factor7_reg (.CK(clk), .D(factor7_next), .Q(factor[7]), .RN(reset_n), .SI(factor[6]), .SE(scan_enable));
  SDFFR product0_reg (.CK(clk), .D(product0_next), .Q(product[0]), .RN(reset_n), .SI(factor[7]), .SE(scan_enable));
  SDFFR product1_reg (.CK(clk), .D(product1_next), .Q(product[1]), .RN(reset_n), .SI(product[0]), .SE(scan_enable));
  SDFFR product2_reg (.CK(clk), .D(product2_next), .Q(product[2]), .RN(reset_n), .SI(product[1]), .SE(scan_enable));
  SDFFR product3_reg (.CK(clk), .D(product3_next), .Q(product[3]), .RN(reset_n), .SI(product[2]), .SE(scan_enable));
  SDFFR product4_reg (.CK(clk), .D(product4_next), .Q(product[4]), .RN(reset_n), .SI(product[3]), .SE(scan_enable));
  SDFFR product5_reg (.CK(clk), .D(product5_next), .Q(product[5]), .RN(reset_n), .SI(product[4]), .SE(scan_enable));
  SDFFR product6_reg (.CK(clk), .D(product6_next), .Q(product[6]), .RN(reset_n), .SI(product[5]), .SE(scan_enable));
  SDFFR product7_reg (.CK(clk), .D(product7_next), .Q(product[7]), .RN(reset_n), .SI(product[6]), .SE(scan_enable));
  SDFFR product8_reg (.CK(clk), .D(product8_next), .Q(product[8]), .RN(reset_n), .SI(product[7]), .SE(scan_enable));
  SDFFR product9_reg (.CK(clk), .D(product9_next), .Q(product[9]), .RN(reset_n), .SI(product[8]), .SE(scan_enable));
  SDFFR product10_reg (.CK(clk), .D(product10_next), .Q(product[10]), .RN(reset_n), .SI(product[9]), .SE(scan_enable));
  SDFFR product11_reg (.CK(clk), .D(product11_next), .Q(product[11]), .RN(reset_n), .SI(product[10]), .SE(scan_enable));
  SDFFR product12_reg (.CK(clk), .D(product12_next), .Q(product[12]), .RN(reset_n), .SI(product[11]), .SE(scan_enable));
  SDFFR product13_reg (.CK(clk), .D(product13_next), .Q(product[13]), .RN(reset_n), .SI(product[12]), .SE(scan_enable));
  SDFFR product14_reg (.CK(clk), .D(product14_next), .Q(product[14]), .RN(reset_n), .SI(product[13]), .SE(scan_enable));
  SDFFR product15_reg (.CK(clk), .D(product15_next), .Q(product[15]), .RN(reset_n), .SI(product[14]), .SE(scan_enable));
  SDFFR steps0_reg (.CK(clk), .D(steps0_next), .Q(steps[0]), .RN(reset_n), .SI(product[15]), .SE(scan_enable));
  SDFFR steps1_reg (.CK(clk), .D(steps1_next), .Q(steps[1]), .RN(reset_n), .SI(steps[0]), .SE(scan_enable));
  SDFFR steps2_reg (.CK(clk), .D(steps2_next), .Q(steps[2]), .RN(reset_n), .SI(steps[1]), .SE(scan_enable));
  SDFFR steps3_reg (.CK(clk), .D(steps3_next), .Q(steps[3]), .RN(reset_n), .SI(steps[2]), .SE(scan_enable));
  OR2 u_factor0_n1 (.A(index[0]), .B(product7_n3), .Y(factor0_n1));
  MUX2 u_factor0_next (.A(data[0]), .B(factor[0]), .S(factor0_n1), .Y(factor0_next));
  MUX2 u_factor1_next (.A(data[1]), .B(factor[1]), .S(factor0_n1), .Y(factor1_next));
  MUX2 u_factor2_next (.A(data[2]), .B(factor[2]), .S(factor0_n1), .Y(factor2_next));
  MUX2 u_factor3_next (.A(data[3]), .B(factor[3]), .S(factor0_n1), .Y(factor3_next));
  MUX2 u_factor4_next (.A(data[4]), .B(factor[4]), .S(factor0_n1), .Y(factor4_next));
  MUX2 u_factor5_next (.A(data[5]), .B(factor[5]), .S(factor0_n1), .Y(factor5_next));
  MUX2 u_factor6_next (.A(data[6]), .B(factor[6]), .S(factor0_n1), .Y(factor6_next));
  MUX2 u_factor7_next (.A(data[7]), .B(factor[7]), .S(factor0_n1), .Y(factor7_next));
  MUX2 u_product0_n1 (.A(product[1]), .B(data[0]), .S(write), .Y(product0_n1));
  OAI21 u_product0_n2 (.A(steps[3]), .B(product0_n3), .C(factor0_n1), .Y(product0_n2));
  NAND2 u_product0_n3 (.A(product7_n3), .B(steps0_n4), .Y(product0_n3));
  MUX2 u_product0_next (.A(product0_n1), .B(product[0]), .S(product0_n2), .Y(product0_next));
  MUX2 u_product1_n1 (.A(product[2]), .B(data[1]), .S(write), .Y(product1_n1));
  MUX2 u_product1_next (.A(product1_n1), .B(product[1]), .S(product0_n2), .Y(product1_next));
  MUX2 u_product2_n1 (.A(product[3]), .B(data[2]), .S(write), .Y(product2_n1));
  MUX2 u_product2_next (.A(product2_n1), .B(product[2]), .S(product0_n2), .Y(product2_next));
  MUX2 u_product3_n1 (.A(product[4]), .B(data[3]), .S(write), .Y(product3_n1));
  MUX2 u_product3_next (.A(product3_n1), .B(product[3]), .S(product0_n2), .Y(product3_next));
  MUX2 u_product4_n1 (.A(product[5]), .B(data[4]), .S(write), .Y(product4_n1));
  MUX2 u_product4_next (.A(product4_n1), .B(product[4]), .S(product0_n2), .Y(product4_next));
  MUX2 u_product5_n1 (.A(product[6]), .B(data[5]), .S(write), .Y(product5_n1));
  MUX2 u_product5_next (.A(product5_n1), .B(product[5]), .S(product0_n2), .Y(product5_next));
  MUX2 u_product6_n1 (.A(product[7]), .B(data[6]), .S(write), .Y(product6_n1));
  MUX2 u_product6_next (.A(product6_n1), .B(product[6]), .S(product0_n2), .Y(product6_next));
  MUX2 u_product7_n1 (.A(data[7]), .B(product7_n2), .S(product7_n3), .Y(product7_n1));
  XNOR2 u_product7_n2 (.A(product[8]), .B(product7_n4), .Y(product7_n2));
  INV u_product7_n3 (.A(write), .Y(product7_n3));
  NAND2 u_product7_n4 (.A(product[0]), .B(factor[0]), .Y(product7_n4));
  MUX2 u_product7_next (.A(product7_n1), .B(product[7]), .S(product0_n2), .Y(product7_next));
  AOI22 u_product8_n1 (.A(product[8]), .B(product0_n2), .C(steps0_n1), .D(product8_n2), .Y(product8_n1));
  XNOR2 u_product8_n2 (.A(product8_n3), .B(product8_n4), .Y(product8_n2));
  NAND3 u_product8_n3 (.A(product[0]), .B(product[8]), .C(factor[0]), .Y(product8_n3));
  XNOR2 u_product8_n4 (.A(product[9]), .B(product8_n5), .Y(product8_n4));
  NAND2 u_product8_n5 (.A(product[0]), .B(factor[1]), .Y(product8_n5));
  INV u_product8_next (.A(product8_n1), .Y(product8_next));
  AOI22 u_product9_n1 (.A(product[9]), .B(product0_n2), .C(steps0_n1), .D(product9_n2), .Y(product9_n1));
  XOR2 u_product9_n2 (.A(product9_n3), .B(product9_n4), .Y(product9_n2));
  OAI21 u_product9_n3 (.A(product8_n3), .B(product9_n5), .C(product9_n6), .Y(product9_n3));
  XNOR2 u_product9_n4 (.A(product[10]), .B(product9_n7), .Y(product9_n4));
  AOI21 u_product9_n5 (.A(product[0]), .B(factor[1]), .C(product[9]), .Y(product9_n5));
  NAND3 u_product9_n6 (.A(product[0]), .B(product[9]), .C(factor[1]), .Y(product9_n6));
  NAND2 u_product9_n7 (.A(product[0]), .B(factor[2]), .Y(product9_n7));
  INV u_product9_next (.A(product9_n1), .Y(product9_next));
  AOI22 u_product10_n1 (.A(product[10]), .B(product0_n2), .C(steps0_n1), .D(product10_n2), .Y(product10_n1));
  XNOR2 u_product10_n2 (.A(product10_n3), .B(product10_n4), .Y(product10_n2));
  AOI21 u_product10_n3 (.A(product9_n3), .B(product9_n4), .C(product10_n5), .Y(product10_n3));
  XNOR2 u_product10_n4 (.A(product[11]), .B(product10_n6), .Y(product10_n4));
  INV u_product10_n5 (.A(product10_n7), .Y(product10_n5));
  NAND2 u_product10_n6 (.A(product[0]), .B(factor[3]), .Y(product10_n6));
  NAND3 u_product10_n7 (.A(product[0]), .B(product[10]), .C(factor[2]), .Y(product10_n7));
  INV u_product10_next (.A(product10_n1), .Y(product10_next));
  AND2 u_product11_n1 (.A(product11_n4), .B(product11_n5), .Y(product11_n1));
  OAI21 u_product11_n2 (.A(product11_n4), .B(product11_n5), .C(steps0_n1), .Y(product11_n2));
  NAND2 u_product11_n3 (.A(product[11]), .B(product0_n2), .Y(product11_n3));
  NOR2 u_product11_n4 (.A(product11_n6), .B(product11_n7), .Y(product11_n4));
  AOI21 u_product11_n5 (.A(product10_n3), .B(product11_n8), .C(product11_n9), .Y(product11_n5));
  INV u_product11_n6 (.A(product11_n10), .Y(product11_n6));
  AOI21 u_product11_n7 (.A(product[0]), .B(factor[4]), .C(product[12]), .Y(product11_n7));
  NAND3 u_product11_n8 (.A(product[0]), .B(product[11]), .C(factor[3]), .Y(product11_n8));
  AOI21 u_product11_n9 (.A(product[0]), .B(factor[3]), .C(product[11]), .Y(product11_n9));
  NAND3 u_product11_n10 (.A(product[0]), .B(product[12]), .C(factor[4]), .Y(product11_n10));
  OAI21 u_product11_next (.A(product11_n1), .B(product11_n2), .C(product11_n3), .Y(product11_next));
  NAND2 u_product12_n1 (.A(product[12]), .B(product0_n2), .Y(product12_n1));
  OAI21 u_product12_n2 (.A(product12_n3), .B(product12_n4), .C(product12_n5), .Y(product12_n2));
  AOI21 u_product12_n3 (.A(product11_n4), .B(product11_n5), .C(product11_n6), .Y(product12_n3));
  XOR2 u_product12_n4 (.A(product[13]), .B(product12_n6), .Y(product12_n4));
  AOI21 u_product12_n5 (.A(product12_n3), .B(product12_n4), .C(product15_n1), .Y(product12_n5));
  NAND2 u_product12_n6 (.A(product[0]), .B(factor[5]), .Y(product12_n6));
  NAND2 u_product12_next (.A(product12_n1), .B(product12_n2), .Y(product12_next));
  AND2 u_product13_n1 (.A(product13_n4), .B(product13_n5), .Y(product13_n1));
  OAI21 u_product13_n2 (.A(product13_n4), .B(product13_n5), .C(steps0_n1), .Y(product13_n2));
  NAND2 u_product13_n3 (.A(product[13]), .B(product0_n2), .Y(product13_n3));
  OAI21 u_product13_n4 (.A(product12_n3), .B(product12_n4), .C(product13_n6), .Y(product13_n4));
  XNOR2 u_product13_n5 (.A(product[14]), .B(product13_n7), .Y(product13_n5));
  NAND3 u_product13_n6 (.A(product[0]), .B(product[13]), .C(factor[5]), .Y(product13_n6));
  NAND2 u_product13_n7 (.A(product[0]), .B(factor[6]), .Y(product13_n7));
  OAI21 u_product13_next (.A(product13_n1), .B(product13_n2), .C(product13_n3), .Y(product13_next));
  NOR2 u_product14_n1 (.A(product13_n1), .B(product14_n4), .Y(product14_n1));
  NAND3 u_product14_n2 (.A(steps0_n1), .B(product14_n5), .C(product14_n6), .Y(product14_n2));
  NAND2 u_product14_n3 (.A(product[14]), .B(product0_n2), .Y(product14_n3));
  NAND2 u_product14_n4 (.A(product14_n7), .B(product14_n8), .Y(product14_n4));
  NAND3 u_product14_n5 (.A(product13_n4), .B(product13_n5), .C(product15_n4), .Y(product14_n5));
  OR2 u_product14_n6 (.A(product14_n7), .B(product14_n8), .Y(product14_n6));
  NAND3 u_product14_n7 (.A(product[0]), .B(product[14]), .C(factor[6]), .Y(product14_n7));
  XOR2 u_product14_n8 (.A(product[15]), .B(product14_n9), .Y(product14_n8));
  NAND2 u_product14_n9 (.A(product[0]), .B(factor[7]), .Y(product14_n9));
  OAI21 u_product14_next (.A(product14_n1), .B(product14_n2), .C(product14_n3), .Y(product14_next));
  INV u_product15_n1 (.A(steps0_n1), .Y(product15_n1));
  AOI21 u_product15_n2 (.A(product13_n1), .B(product15_n4), .C(product15_n5), .Y(product15_n2));
  NAND2 u_product15_n3 (.A(product[15]), .B(product0_n2), .Y(product15_n3));
  INV u_product15_n4 (.A(product14_n8), .Y(product15_n4));
  OAI21 u_product15_n5 (.A(product14_n7), .B(product14_n8), .C(product15_n6), .Y(product15_n5));
  NAND3 u_product15_n6 (.A(product[0]), .B(product[15]), .C(factor[7]), .Y(product15_n6));
  OAI21 u_product15_next (.A(product15_n1), .B(product15_n2), .C(product15_n3), .Y(product15_next));
  AOI21 u_steps0_n1 (.A(steps0_n3), .B(steps0_n4), .C(write), .Y(steps0_n1));
  NOR2 u_steps0_n2 (.A(index[0]), .B(product7_n3), .Y(steps0_n2));
  INV u_steps0_n3 (.A(steps[3]), .Y(steps0_n3));
  NOR3 u_steps0_n4 (.A(steps[1]), .B(steps[0]), .C(steps[2]), .Y(steps0_n4));
  MUX2 u_steps0_next (.A(steps0_n1), .B(steps0_n2), .S(steps[0]), .Y(steps0_next));
  INV u_steps1_n1 (.A(steps[1]), .Y(steps1_n1));
  AOI21 u_steps1_n2 (.A(steps[0]), .B(product7_n3), .C(product0_n2), .Y(steps1_n2));
  NAND2 u_steps1_n3 (.A(steps1_n4), .B(steps0_n1), .Y(steps1_n3));
  NOR2 u_steps1_n4 (.A(steps[1]), .B(steps[0]), .Y(steps1_n4));
  OAI21 u_steps1_next (.A(steps1_n1), .B(steps1_n2), .C(steps1_n3), .Y(steps1_next));
  AOI22 u_steps2_n1 (.A(steps[2]), .B(steps0_n2), .C(steps0_n1), .D(steps2_n2), .Y(steps2_n1));
  XOR2 u_steps2_n2 (.A(steps[2]), .B(steps1_n4), .Y(steps2_n2));
  INV u_steps2_next (.A(steps2_n1), .Y(steps2_next));
  AOI22 u_steps3_n1 (.A(index[0]), .B(write), .C(product0_n3), .D(steps[3]), .Y(steps3_n1));
  INV u_steps3_next (.A(steps3_n1), .Y(steps3_next));
  MUX2 u_value0 (.A(product[0]), .B(product[8]), .S(index[0]), .Y(value[0]));
  MUX2 u_value1 (.A(product[1]), .B(product[9]), .S(index[0]), .Y(value[1]));
  MUX2 u_value2 (.A(product[2]), .B(product[10]), .S(index[0]), .Y(value[2]));
  MUX2 u_value3 (.A(product[3]), .B(product[11]), .S(index[0]), .Y(value[3]));
  MUX2 u_value4 (.A(product[4]), .B(product[12]), .S(index[0]), .Y(value[4]));
  MUX2 u_value5 (.A(product[5]), .B(product[13]), .S(index[0]), .Y(value[5]));
  MUX2 u_value6 (.A(product[6]), .B(product[14]), .S(index[0]), .Y(value[6]));
  MUX2 u_value7 (.A(product[7]), .B(product[15]), .S(index[0]), .Y(value[7]));
  BUF scan_out_buffer (.A(steps[3]), .Y(scan_out));
endmodule

module transmitter (clk, reset_n, write, from_checksum, data, remainder, left, line, scan_enable, scan_in, scan_out);
  input clk;
  input reset_n;
  input write;
  input from_checksum;
  input [7:0] data;
  input [7:0] remainder;
  output [3:0] left;
  output line;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire [9:0] frame;
  wire frame0_next, frame1_next, frame2_next, frame3_next, frame4_next, frame5_next, frame6_next, frame7_next,
    frame8_next, frame9_next, left0_next, left1_next, left2_next, left3_next, left0_n1, frame0_n1,
    frame1_n3, frame1_n1, left0_n2, left0_n3, frame1_n2, frame2_n2, frame2_n1, frame3_n2, frame3_n1,
    frame4_n2, frame4_n1, frame5_n2, frame5_n1, frame6_n2, frame6_n1, frame7_n2, frame7_n1, frame8_n2,
    frame8_n1, frame9_n4, frame9_n5, frame9_n1, frame9_n2, frame9_n3, frame9_n6, frame9_n7, frame9_n8,
    frame9_n9, left2_n2, left1_n2, left1_n1, left2_n1, left3_n2, left3_n1;

  SDFFR frame0_reg (.CK(clk), .D(frame0_next), .Q(frame[0]), .RN(reset_n), .SI(scan_in), .SE(scan_enable));
  SDFFR frame1_reg (.CK(clk), .D(frame1_next), .Q(frame[1]), .RN(reset_n), .SI(frame[0]), .SE(scan_enable));
  SDFFR frame2_reg (.CK(clk), .D(frame2_next), .Q(frame[2]), .RN(reset_n), .SI(frame[1]), .SE(scan_enable));
  SDFFR frame3_reg (.CK(clk), .D(frame3_next), .Q(frame[3]), .RN(reset_n), .SI(frame[2]), .SE(scan_enable));
  SDFFR frame4_reg (.CK(clk), .D(frame4_next), .Q(frame[4]), .RN(reset_n), .SI(frame[3]), .SE(scan_enable));
  SDFFR frame5_reg (.CK(clk), .D(frame5_next), .Q(frame[5]), .RN(reset_n), .SI(frame[4]), .SE(scan_enable));
  SDFFR frame6_reg (.CK(clk), .D(frame6_next), .Q(frame[6]), .RN(reset_n), .SI(frame[5]), .SE(scan_enable));
  SDFFR frame7_reg (.CK(clk), .D(frame7_next), .Q(frame[7]), .RN(reset_n), .SI(frame[6]), .SE(scan_enable));
  SDFFR frame8_reg (.CK(clk), .D(frame8_next), .Q(frame[8]), .RN(reset_n), .SI(frame[7]), .SE(scan_enable));
  SDFFR frame9_reg (.CK(clk), .D(frame9_next), .Q(frame[9]), .RN(reset_n), .SI(frame[8]), .SE(scan_enable));
  SDFFR left0_reg (.CK(clk), .D(left0_next), .Q(left[0]), .RN(reset_n), .SI(frame[9]), .SE(scan_enable));
  SDFFR left1_reg (.CK(clk), .D(left1_next), .Q(left[1]), .RN(reset_n), .SI(left[0]), .SE(scan_enable));
  SDFFR left2_reg (.CK(clk), .D(left2_next), .Q(left[2]), .RN(reset_n), .SI(left[1]), .SE(scan_enable));
  SDFFR left3_reg (.CK(clk), .D(left3_next), .Q(left[3]), .RN(reset_n), .SI(left[2]), .SE(scan_enable));
  NOR3 u_frame0_n1 (.A(write), .B(frame[1]), .C(left0_n1), .Y(frame0_n1));
  AOI21 u_frame0_next (.A(line), .B(left0_n1), .C(frame0_n1), .Y(frame0_next));
  MUX2 u_frame1_n1 (.A(frame[2]), .B(frame1_n3), .S(write), .Y(frame1_n1));
  NAND2 u_frame1_n2 (.A(left0_n2), .B(left0_n3), .Y(frame1_n2));
  MUX2 u_frame1_n3 (.A(data[0]), .B(remainder[0]), .S(from_checksum), .Y(frame1_n3));
  MUX2 u_frame1_next (.A(frame[1]), .B(frame1_n1), .S(frame1_n2), .Y(frame1_next));
  MUX2 u_frame2_n1 (.A(frame[3]), .B(frame2_n2), .S(write), .Y(frame2_n1));
  MUX2 u_frame2_n2 (.A(data[1]), .B(remainder[1]), .S(from_checksum), .Y(frame2_n2));
  MUX2 u_frame2_next (.A(frame[2]), .B(frame2_n1), .S(frame1_n2), .Y(frame2_next));
  MUX2 u_frame3_n1 (.A(frame[4]), .B(frame3_n2), .S(write), .Y(frame3_n1));
  MUX2 u_frame3_n2 (.A(data[2]), .B(remainder[2]), .S(from_checksum), .Y(frame3_n2));
  MUX2 u_frame3_next (.A(frame[3]), .B(frame3_n1), .S(frame1_n2), .Y(frame3_next));
  MUX2 u_frame4_n1 (.A(frame[5]), .B(frame4_n2), .S(write), .Y(frame4_n1));
  MUX2 u_frame4_n2 (.A(data[3]), .B(remainder[3]), .S(from_checksum), .Y(frame4_n2));
  MUX2 u_frame4_next (.A(frame[4]), .B(frame4_n1), .S(frame1_n2), .Y(frame4_next));
  MUX2 u_frame5_n1 (.A(frame[6]), .B(frame5_n2), .S(write), .Y(frame5_n1));
  MUX2 u_frame5_n2 (.A(data[4]), .B(remainder[4]), .S(from_checksum), .Y(frame5_n2));
  MUX2 u_frame5_next (.A(frame[5]), .B(frame5_n1), .S(frame1_n2), .Y(frame5_next));
  MUX2 u_frame6_n1 (.A(frame[7]), .B(frame6_n2), .S(write), .Y(frame6_n1));
  MUX2 u_frame6_n2 (.A(data[5]), .B(remainder[5]), .S(from_checksum), .Y(frame6_n2));
  MUX2 u_frame6_next (.A(frame[6]), .B(frame6_n1), .S(frame1_n2), .Y(frame6_next));
  MUX2 u_frame7_n1 (.A(frame[8]), .B(frame7_n2), .S(write), .Y(frame7_n1));
  MUX2 u_frame7_n2 (.A(data[6]), .B(remainder[6]), .S(from_checksum), .Y(frame7_n2));
  MUX2 u_frame7_next (.A(frame[7]), .B(frame7_n1), .S(frame1_n2), .Y(frame7_next));
  MUX2 u_frame8_n1 (.A(frame[9]), .B(frame8_n2), .S(write), .Y(frame8_n1));
  MUX2 u_frame8_n2 (.A(data[7]), .B(remainder[7]), .S(from_checksum), .Y(frame8_n2));
  MUX2 u_frame8_next (.A(frame[8]), .B(frame8_n1), .S(frame1_n2), .Y(frame8_next));
  AND2 u_frame9_n1 (.A(frame9_n4), .B(frame9_n5), .Y(frame9_n1));
  OAI21 u_frame9_n2 (.A(frame9_n4), .B(frame9_n5), .C(write), .Y(frame9_n2));
  NAND2 u_frame9_n3 (.A(frame[9]), .B(left0_n1), .Y(frame9_n3));
  XNOR2 u_frame9_n4 (.A(frame9_n6), .B(frame9_n7), .Y(frame9_n4));
  XNOR2 u_frame9_n5 (.A(frame9_n8), .B(frame9_n9), .Y(frame9_n5));
  XNOR2 u_frame9_n6 (.A(frame3_n2), .B(frame4_n2), .Y(frame9_n6));
  XNOR2 u_frame9_n7 (.A(frame1_n3), .B(frame2_n2), .Y(frame9_n7));
  XNOR2 u_frame9_n8 (.A(frame7_n2), .B(frame8_n2), .Y(frame9_n8));
  XNOR2 u_frame9_n9 (.A(frame5_n2), .B(frame6_n2), .Y(frame9_n9));
  OAI21 u_frame9_next (.A(frame9_n1), .B(frame9_n2), .C(frame9_n3), .Y(frame9_next));
  AND2 u_left0_n1 (.A(left0_n2), .B(left0_n3), .Y(left0_n1));
  NOR2 u_left0_n2 (.A(left[2]), .B(left2_n2), .Y(left0_n2));
  NOR2 u_left0_n3 (.A(left[3]), .B(write), .Y(left0_n3));
  NOR3 u_left0_next (.A(left[0]), .B(write), .C(left0_n1), .Y(left0_next));
  OAI21 u_left1_n1 (.A(write), .B(left1_n2), .C(frame1_n2), .Y(left1_n1));
  XNOR2 u_left1_n2 (.A(left[1]), .B(left[0]), .Y(left1_n2));
  INV u_left1_next (.A(left1_n1), .Y(left1_next));
  XOR2 u_left2_n1 (.A(left[2]), .B(left2_n2), .Y(left2_n1));
  OR2 u_left2_n2 (.A(left[1]), .B(left[0]), .Y(left2_n2));
  NOR3 u_left2_next (.A(write), .B(left0_n1), .C(left2_n1), .Y(left2_next));
  AOI21 u_left3_n1 (.A(left[3]), .B(left3_n2), .C(write), .Y(left3_n1));
  OR2 u_left3_n2 (.A(left[2]), .B(left2_n2), .Y(left3_n2));
  INV u_left3_next (.A(left3_n1), .Y(left3_next));
  INV u_line (.A(frame[0]), .Y(line));
  BUF scan_out_buffer (.A(left[3]), .Y(scan_out));
endmodule

module watchdog (clk, reset_n, write, data, count, alarm, scan_enable, scan_in, scan_out);
  input clk;
  input reset_n;
  input write;
  input [7:0] data;
  output [7:0] count;
  output alarm;
  input scan_enable;
  input scan_in;
  output scan_out;
  wire alarm_next, count0_next, count1_next, count2_next, count3_next, count4_next, count5_next, count6_next,
    count7_next, alarm_n2, count7_n2, alarm_n3, alarm_n1, count1_n2, count0_n1, count1_n1, count2_n2,
    count2_n1, count3_n2, count3_n1, count4_n2, count4_n3, count4_n1, count4_n4, count5_n3, count5_n1,
    count5_n2, count6_n2, count6_n1, count7_n1;

  SDFFR alarm_reg (.CK(clk), .D(alarm_next), .Q(alarm), .RN(reset_n), .SI(scan_in), .SE(scan_enable));
  SDFFR count0_reg (.CK(clk), .D(count0_next), .Q(count[0]), .RN(reset_n), .SI(alarm), .SE(scan_enable));
  SDFFR count1_reg (.CK(clk), .D(count1_next), .Q(count[1]), .RN(reset_n), .SI(count[0]), .SE(scan_enable));
  SDFFR count2_reg (.CK(clk), .D(count2_next), .Q(count[2]), .RN(reset_n), .SI(count[1]), .SE(scan_enable));
  SDFFR count3_reg (.CK(clk), .D(count3_next), .Q(count[3]), .RN(reset_n), .SI(count[2]), .SE(scan_enable));
  SDFFR count4_reg (.CK(clk), .D(count4_next), .Q(count[4]), .RN(reset_n), .SI(count[3]), .SE(scan_enable));
  SDFFR count5_reg (.CK(clk), .D(count5_next), .Q(count[5]), .RN(reset_n), .SI(count[4]), .SE(scan_enable));
  SDFFR count6_reg (.CK(clk), .D(count6_next), .Q(count[6]), .RN(reset_n), .SI(count[5]), .SE(scan_enable));
  SDFFR count7_reg (.CK(clk), .D(count7_next), .Q(count[7]), .RN(reset_n), .SI(count[6]), .SE(scan_enable));
  OAI21 u_alarm_n1 (.A(alarm_n2), .B(count7_n2), .C(alarm_n3), .Y(alarm_n1));
  INV u_alarm_n2 (.A(count[7]), .Y(alarm_n2));
  INV u_alarm_n3 (.A(alarm), .Y(alarm_n3));
  AND2 u_alarm_next (.A(count1_n2), .B(alarm_n1), .Y(alarm_next));
  NAND2 u_count0_n1 (.A(data[0]), .B(write), .Y(count0_n1));
  OAI21 u_count0_next (.A(count[0]), .B(write), .C(count0_n1), .Y(count0_next));
  XOR2 u_count1_n1 (.A(count[1]), .B(count[0]), .Y(count1_n1));
  INV u_count1_n2 (.A(write), .Y(count1_n2));
  MUX2 u_count1_next (.A(data[1]), .B(count1_n1), .S(count1_n2), .Y(count1_next));
  XNOR2 u_count2_n1 (.A(count[2]), .B(count2_n2), .Y(count2_n1));
  NAND2 u_count2_n2 (.A(count[1]), .B(count[0]), .Y(count2_n2));
  MUX2 u_count2_next (.A(data[2]), .B(count2_n1), .S(count1_n2), .Y(count2_next));
  XNOR2 u_count3_n1 (.A(count[3]), .B(count3_n2), .Y(count3_n1));
  NAND3 u_count3_n2 (.A(count[2]), .B(count[1]), .C(count[0]), .Y(count3_n2));
  MUX2 u_count3_next (.A(data[3]), .B(count3_n1), .S(count1_n2), .Y(count3_next));
  XNOR2 u_count4_n1 (.A(count4_n2), .B(count4_n3), .Y(count4_n1));
  INV u_count4_n2 (.A(count[4]), .Y(count4_n2));
  NOR2 u_count4_n3 (.A(count4_n4), .B(count3_n2), .Y(count4_n3));
  INV u_count4_n4 (.A(count[3]), .Y(count4_n4));
  MUX2 u_count4_next (.A(data[4]), .B(count4_n1), .S(count1_n2), .Y(count4_next));
  XNOR2 u_count5_n1 (.A(count[5]), .B(count5_n3), .Y(count5_n1));
  NOR2 u_count5_n2 (.A(count1_n2), .B(data[5]), .Y(count5_n2));
  NOR3 u_count5_n3 (.A(count4_n2), .B(count4_n4), .C(count3_n2), .Y(count5_n3));
  AOI21 u_count5_next (.A(count1_n2), .B(count5_n1), .C(count5_n2), .Y(count5_next));
  XNOR2 u_count6_n1 (.A(count[6]), .B(count6_n2), .Y(count6_n1));
  NAND2 u_count6_n2 (.A(count[5]), .B(count5_n3), .Y(count6_n2));
  MUX2 u_count6_next (.A(data[6]), .B(count6_n1), .S(count1_n2), .Y(count6_next));
  XNOR2 u_count7_n1 (.A(count[7]), .B(count7_n2), .Y(count7_n1));
  NAND3 u_count7_n2 (.A(count[5]), .B(count[6]), .C(count5_n3), .Y(count7_n2));
  MUX2 u_count7_next (.A(data[7]), .B(count7_n1), .S(count1_n2), .Y(count7_next));
  BUF scan_out_buffer (.A(count[7]), .Y(scan_out));
endmodule
