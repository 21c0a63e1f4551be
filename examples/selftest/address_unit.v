// Faultline's example, synthesised from examples/make/rtl by `npm run example`.

module address_unit (base, offset, watched, backwards, address, wrapped, hit, above, page_end);
  input [11:0] base;
  input [7:0] offset;
  input [11:0] watched;
  input backwards;
  output [11:0] address;
  output wrapped;
  output hit;
  output above;
  output page_end;
  wire above_n1, above_n2, above_n3, hit_n1, hit_n2, above_n4, above_n5, above_n6, above_n7, above_n8,
    address7_n1, hit_n10, above_n9, above_n10, above_n11, hit_n8, above_n12, hit_n4, above_n13, above_n14,
    hit_n19, above_n15, above_n16, above_n17, above_n18, hit_n16, above_n19, above_n20, address9_n1,
    above_n21, address10_n1, address11_n2, address11_n3, hit_n13, address1_n1, address1_n2, hit_n11,
    above_n22, address5_n1, above_n23, above_n24, above_n25, hit_n27, hit_n23, address4_n1, address2_n1,
    address0_n1, address1_n3, address1_n4, address1_n5, address1_n6, address1_n7, address1_n8, address1_n9,
    address1_n10, address1_n11, address1_n12, address1_n13, address1_n14, address1_n15, address1_n16,
    address8_n5, address1_n17, address1_n18, address2_n2, address2_n3, address2_n4, address2_n5,
    address3_n1, address3_n2, address3_n3, address3_n4, address3_n5, address3_n6, address3_n7, address3_n8,
    address3_n9, address3_n10, address3_n11, address4_n2, address4_n3, address4_n4, address4_n5,
    address4_n6, address4_n7, address4_n8, address5_n2, address5_n3, address5_n4, address6_n4,
    address6_n10, address6_n1, address6_n2, address6_n3, address6_n5, address6_n6, address6_n7,
    address6_n8, address6_n9, address6_n11, address6_n12, address6_n13, address6_n14, address6_n15,
    address6_n16, address6_n17, address6_n18, address6_n19, address8_n8, address7_n2, address7_n3,
    address7_n4, address8_n4, address7_n5, address8_n7, address8_n1, address8_n2, address8_n3, address8_n6,
    address9_n2, address9_n3, address9_n4, address9_n5, wrapped_n1, address10_n2, wrapped_n7, address11_n1,
    address11_n4, address11_n5, address11_n6, address11_n7, address11_n8, address11_n9, address11_n10,
    address11_n11, wrapped_n4, wrapped_n5, address11_n12, wrapped_n6, address11_n13, hit_n3, hit_n5,
    hit_n6, hit_n7, hit_n9, hit_n12, hit_n14, hit_n15, hit_n17, hit_n18, hit_n20, hit_n21, hit_n22,
    hit_n24, hit_n25, hit_n26, page_end_n1, page_end_n2, page_end_n3, page_end_n4, wrapped_n2, wrapped_n3,
    wrapped_n8, wrapped_n9, wrapped_n10, wrapped_n11, wrapped_n12;

  AOI21 u_above (.A(above_n1), .B(above_n2), .C(above_n3), .Y(above));
  NOR2 u_above_n1 (.A(hit_n1), .B(hit_n2), .Y(above_n1));
  NAND3 u_above_n2 (.A(above_n4), .B(above_n5), .C(above_n6), .Y(above_n2));
  OAI21 u_above_n3 (.A(hit_n1), .B(above_n7), .C(above_n8), .Y(above_n3));
  NAND2 u_above_n4 (.A(watched[7]), .B(address7_n1), .Y(above_n4));
  NAND2 u_above_n5 (.A(hit_n10), .B(above_n9), .Y(above_n5));
  NOR2 u_above_n6 (.A(above_n10), .B(above_n11), .Y(above_n6));
  AND2 u_above_n7 (.A(hit_n8), .B(above_n12), .Y(above_n7));
  AOI21 u_above_n8 (.A(hit_n4), .B(above_n13), .C(above_n14), .Y(above_n8));
  OAI21 u_above_n9 (.A(hit_n19), .B(above_n15), .C(above_n16), .Y(above_n9));
  AOI21 u_above_n10 (.A(above_n17), .B(above_n18), .C(hit_n16), .Y(above_n10));
  NOR3 u_above_n11 (.A(above_n19), .B(address[6]), .C(above_n20), .Y(above_n11));
  OAI21 u_above_n12 (.A(watched[9]), .B(address9_n1), .C(above_n21), .Y(above_n12));
  AND2 u_above_n13 (.A(watched[10]), .B(address10_n1), .Y(above_n13));
  AOI21 u_above_n14 (.A(address11_n2), .B(address11_n3), .C(hit_n13), .Y(above_n14));
  OAI21 u_above_n15 (.A(address1_n1), .B(address1_n2), .C(watched[1]), .Y(above_n15));
  NOR2 u_above_n16 (.A(hit_n11), .B(above_n22), .Y(above_n16));
  NAND2 u_above_n17 (.A(watched[5]), .B(address5_n1), .Y(above_n17));
  OAI21 u_above_n18 (.A(watched[5]), .B(address5_n1), .C(above_n23), .Y(above_n18));
  INV u_above_n19 (.A(watched[6]), .Y(above_n19));
  NOR2 u_above_n20 (.A(watched[7]), .B(address7_n1), .Y(above_n20));
  NOR2 u_above_n21 (.A(above_n24), .B(address[8]), .Y(above_n21));
  OAI21 u_above_n22 (.A(above_n25), .B(hit_n27), .C(hit_n23), .Y(above_n22));
  AND2 u_above_n23 (.A(watched[4]), .B(address4_n1), .Y(above_n23));
  INV u_above_n24 (.A(watched[8]), .Y(above_n24));
  NAND2 u_above_n25 (.A(watched[2]), .B(address2_n1), .Y(above_n25));
  INV u_address0 (.A(address0_n1), .Y(address[0]));
  XNOR2 u_address0_n1 (.A(base[0]), .B(offset[0]), .Y(address0_n1));
  NOR2 u_address1 (.A(address1_n1), .B(address1_n2), .Y(address[1]));
  NOR3 u_address1_n1 (.A(address1_n3), .B(address1_n4), .C(address1_n5), .Y(address1_n1));
  AOI21 u_address1_n2 (.A(address1_n6), .B(address1_n7), .C(address1_n8), .Y(address1_n2));
  NOR2 u_address1_n3 (.A(base[0]), .B(address1_n9), .Y(address1_n3));
  NOR3 u_address1_n4 (.A(address1_n10), .B(address1_n11), .C(address1_n12), .Y(address1_n4));
  AOI21 u_address1_n5 (.A(address1_n13), .B(address1_n14), .C(base[1]), .Y(address1_n5));
  NAND3 u_address1_n6 (.A(base[1]), .B(address1_n13), .C(address1_n14), .Y(address1_n6));
  OAI21 u_address1_n7 (.A(address1_n11), .B(address1_n12), .C(address1_n10), .Y(address1_n7));
  INV u_address1_n8 (.A(address1_n3), .Y(address1_n8));
  INV u_address1_n9 (.A(offset[0]), .Y(address1_n9));
  INV u_address1_n10 (.A(base[1]), .Y(address1_n10));
  NOR3 u_address1_n11 (.A(backwards), .B(address1_n15), .C(address1_n16), .Y(address1_n11));
  AND2 u_address1_n12 (.A(offset[1]), .B(backwards), .Y(address1_n12));
  NAND3 u_address1_n13 (.A(address8_n5), .B(address1_n17), .C(address1_n18), .Y(address1_n13));
  NAND2 u_address1_n14 (.A(offset[1]), .B(backwards), .Y(address1_n14));
  AND2 u_address1_n15 (.A(offset[0]), .B(offset[1]), .Y(address1_n15));
  NOR2 u_address1_n16 (.A(offset[0]), .B(offset[1]), .Y(address1_n16));
  NAND2 u_address1_n17 (.A(offset[0]), .B(offset[1]), .Y(address1_n17));
  OR2 u_address1_n18 (.A(offset[0]), .B(offset[1]), .Y(address1_n18));
  INV u_address2 (.A(address2_n1), .Y(address[2]));
  XNOR2 u_address2_n1 (.A(address2_n2), .B(address2_n3), .Y(address2_n1));
  OAI21 u_address2_n2 (.A(address1_n3), .B(address1_n5), .C(address1_n6), .Y(address2_n2));
  XOR2 u_address2_n3 (.A(base[2]), .B(address2_n4), .Y(address2_n3));
  XNOR2 u_address2_n4 (.A(offset[2]), .B(address2_n5), .Y(address2_n4));
  NOR2 u_address2_n5 (.A(backwards), .B(address1_n16), .Y(address2_n5));
  INV u_address3 (.A(address3_n1), .Y(address[3]));
  XNOR2 u_address3_n1 (.A(address3_n2), .B(address3_n3), .Y(address3_n1));
  OAI21 u_address3_n2 (.A(address3_n4), .B(address3_n5), .C(address3_n6), .Y(address3_n2));
  NOR2 u_address3_n3 (.A(address3_n7), .B(address3_n8), .Y(address3_n3));
  AOI21 u_address3_n4 (.A(address1_n8), .B(address1_n7), .C(address1_n4), .Y(address3_n4));
  NOR2 u_address3_n5 (.A(base[2]), .B(address2_n4), .Y(address3_n5));
  NAND2 u_address3_n6 (.A(base[2]), .B(address2_n4), .Y(address3_n6));
  AND2 u_address3_n7 (.A(base[3]), .B(address3_n9), .Y(address3_n7));
  NOR2 u_address3_n8 (.A(base[3]), .B(address3_n9), .Y(address3_n8));
  XNOR2 u_address3_n9 (.A(offset[3]), .B(address3_n10), .Y(address3_n9));
  NOR2 u_address3_n10 (.A(backwards), .B(address3_n11), .Y(address3_n10));
  NOR3 u_address3_n11 (.A(offset[0]), .B(offset[1]), .C(offset[2]), .Y(address3_n11));
  INV u_address4 (.A(address4_n1), .Y(address[4]));
  XNOR2 u_address4_n1 (.A(address4_n2), .B(address4_n3), .Y(address4_n1));
  AOI21 u_address4_n2 (.A(address3_n2), .B(address3_n3), .C(address3_n7), .Y(address4_n2));
  NAND2 u_address4_n3 (.A(address4_n4), .B(address4_n5), .Y(address4_n3));
  OR2 u_address4_n4 (.A(base[4]), .B(address4_n6), .Y(address4_n4));
  NAND2 u_address4_n5 (.A(base[4]), .B(address4_n6), .Y(address4_n5));
  XNOR2 u_address4_n6 (.A(offset[4]), .B(address4_n7), .Y(address4_n6));
  AOI21 u_address4_n7 (.A(address4_n8), .B(address3_n11), .C(backwards), .Y(address4_n7));
  INV u_address4_n8 (.A(offset[3]), .Y(address4_n8));
  INV u_address5 (.A(address5_n1), .Y(address[5]));
  XNOR2 u_address5_n1 (.A(address5_n2), .B(address5_n3), .Y(address5_n1));
  OAI21 u_address5_n2 (.A(address4_n2), .B(address4_n3), .C(address4_n5), .Y(address5_n2));
  NOR2 u_address5_n3 (.A(address5_n4), .B(address6_n4), .Y(address5_n3));
  AND2 u_address5_n4 (.A(base[5]), .B(address6_n10), .Y(address5_n4));
  XNOR2 u_address6 (.A(address6_n1), .B(address6_n2), .Y(address[6]));
  OAI21 u_address6_n1 (.A(address6_n3), .B(address6_n4), .C(address6_n5), .Y(address6_n1));
  NAND2 u_address6_n2 (.A(address6_n6), .B(address6_n7), .Y(address6_n2));
  AOI21 u_address6_n3 (.A(address6_n8), .B(address4_n4), .C(address6_n9), .Y(address6_n3));
  NOR2 u_address6_n4 (.A(base[5]), .B(address6_n10), .Y(address6_n4));
  NAND2 u_address6_n5 (.A(base[5]), .B(address6_n10), .Y(address6_n5));
  NAND2 u_address6_n6 (.A(address6_n11), .B(address6_n12), .Y(address6_n6));
  OR2 u_address6_n7 (.A(address6_n11), .B(address6_n12), .Y(address6_n7));
  OAI21 u_address6_n8 (.A(address6_n13), .B(address3_n8), .C(address6_n14), .Y(address6_n8));
  AND2 u_address6_n9 (.A(base[4]), .B(address4_n6), .Y(address6_n9));
  XNOR2 u_address6_n10 (.A(offset[5]), .B(address6_n15), .Y(address6_n10));
  INV u_address6_n11 (.A(base[6]), .Y(address6_n11));
  XNOR2 u_address6_n12 (.A(address6_n16), .B(address6_n17), .Y(address6_n12));
  AOI21 u_address6_n13 (.A(address2_n2), .B(address2_n3), .C(address6_n18), .Y(address6_n13));
  NAND2 u_address6_n14 (.A(base[3]), .B(address3_n9), .Y(address6_n14));
  OR2 u_address6_n15 (.A(address4_n7), .B(address6_n19), .Y(address6_n15));
  INV u_address6_n16 (.A(offset[6]), .Y(address6_n16));
  NOR2 u_address6_n17 (.A(backwards), .B(address8_n8), .Y(address6_n17));
  AND2 u_address6_n18 (.A(base[2]), .B(address2_n4), .Y(address6_n18));
  AND2 u_address6_n19 (.A(address8_n5), .B(offset[4]), .Y(address6_n19));
  INV u_address7 (.A(address7_n1), .Y(address[7]));
  XNOR2 u_address7_n1 (.A(address7_n2), .B(address7_n3), .Y(address7_n1));
  OAI21 u_address7_n2 (.A(address7_n4), .B(address6_n2), .C(address6_n7), .Y(address7_n2));
  NOR2 u_address7_n3 (.A(address8_n4), .B(address7_n5), .Y(address7_n3));
  AOI21 u_address7_n4 (.A(address5_n2), .B(address5_n3), .C(address5_n4), .Y(address7_n4));
  NOR2 u_address7_n5 (.A(base[7]), .B(address8_n7), .Y(address7_n5));
  XNOR2 u_address8 (.A(address8_n1), .B(address8_n2), .Y(address[8]));
  XOR2 u_address8_n1 (.A(base[8]), .B(address8_n3), .Y(address8_n1));
  AOI21 u_address8_n2 (.A(address7_n2), .B(address7_n3), .C(address8_n4), .Y(address8_n2));
  AOI21 u_address8_n3 (.A(address8_n5), .B(offset[7]), .C(address8_n6), .Y(address8_n3));
  AND2 u_address8_n4 (.A(base[7]), .B(address8_n7), .Y(address8_n4));
  INV u_address8_n5 (.A(backwards), .Y(address8_n5));
  AOI21 u_address8_n6 (.A(address6_n16), .B(address8_n8), .C(backwards), .Y(address8_n6));
  XNOR2 u_address8_n7 (.A(offset[7]), .B(address8_n6), .Y(address8_n7));
  NOR2 u_address8_n8 (.A(offset[5]), .B(address6_n15), .Y(address8_n8));
  INV u_address9 (.A(address9_n1), .Y(address[9]));
  XNOR2 u_address9_n1 (.A(address9_n2), .B(address9_n3), .Y(address9_n1));
  XOR2 u_address9_n2 (.A(base[9]), .B(address8_n3), .Y(address9_n2));
  OAI21 u_address9_n3 (.A(address9_n4), .B(address8_n2), .C(address9_n5), .Y(address9_n3));
  INV u_address9_n4 (.A(address8_n1), .Y(address9_n4));
  NAND2 u_address9_n5 (.A(base[8]), .B(address8_n3), .Y(address9_n5));
  INV u_address10 (.A(address10_n1), .Y(address[10]));
  XNOR2 u_address10_n1 (.A(wrapped_n1), .B(address10_n2), .Y(address10_n1));
  XNOR2 u_address10_n2 (.A(wrapped_n7), .B(address8_n3), .Y(address10_n2));
  INV u_address11 (.A(address11_n1), .Y(address[11]));
  NAND2 u_address11_n1 (.A(address11_n2), .B(address11_n3), .Y(address11_n1));
  NAND3 u_address11_n2 (.A(address11_n4), .B(address11_n5), .C(address11_n6), .Y(address11_n2));
  OAI21 u_address11_n3 (.A(address11_n7), .B(address11_n8), .C(address11_n9), .Y(address11_n3));
  NAND2 u_address11_n4 (.A(base[10]), .B(address8_n3), .Y(address11_n4));
  OAI21 u_address11_n5 (.A(address11_n10), .B(address11_n11), .C(address10_n2), .Y(address11_n5));
  XNOR2 u_address11_n6 (.A(base[11]), .B(address8_n3), .Y(address11_n6));
  AND2 u_address11_n7 (.A(base[10]), .B(address8_n3), .Y(address11_n7));
  AOI21 u_address11_n8 (.A(wrapped_n4), .B(wrapped_n5), .C(address11_n12), .Y(address11_n8));
  XNOR2 u_address11_n9 (.A(wrapped_n6), .B(address8_n3), .Y(address11_n9));
  NOR3 u_address11_n10 (.A(address11_n13), .B(address9_n4), .C(address8_n2), .Y(address11_n10));
  INV u_address11_n11 (.A(wrapped_n5), .Y(address11_n11));
  INV u_address11_n12 (.A(address10_n2), .Y(address11_n12));
  XNOR2 u_address11_n13 (.A(base[9]), .B(address8_n3), .Y(address11_n13));
  NOR3 u_hit (.A(hit_n1), .B(hit_n2), .C(hit_n3), .Y(hit));
  NAND3 u_hit_n1 (.A(hit_n4), .B(hit_n5), .C(hit_n6), .Y(hit_n1));
  NAND3 u_hit_n2 (.A(hit_n7), .B(hit_n8), .C(hit_n9), .Y(hit_n2));
  NAND3 u_hit_n3 (.A(hit_n10), .B(hit_n11), .C(hit_n12), .Y(hit_n3));
  NAND3 u_hit_n4 (.A(hit_n13), .B(address11_n2), .C(address11_n3), .Y(hit_n4));
  XOR2 u_hit_n5 (.A(watched[10]), .B(address10_n1), .Y(hit_n5));
  OAI21 u_hit_n6 (.A(hit_n14), .B(hit_n15), .C(watched[11]), .Y(hit_n6));
  OR2 u_hit_n7 (.A(watched[9]), .B(address9_n1), .Y(hit_n7));
  NAND2 u_hit_n8 (.A(watched[9]), .B(address9_n1), .Y(hit_n8));
  XNOR2 u_hit_n9 (.A(watched[8]), .B(address[8]), .Y(hit_n9));
  NOR3 u_hit_n10 (.A(hit_n16), .B(hit_n17), .C(hit_n18), .Y(hit_n10));
  NOR3 u_hit_n11 (.A(hit_n19), .B(hit_n20), .C(hit_n21), .Y(hit_n11));
  NAND2 u_hit_n12 (.A(watched[0]), .B(address0_n1), .Y(hit_n12));
  INV u_hit_n13 (.A(watched[11]), .Y(hit_n13));
  NOR3 u_hit_n14 (.A(address11_n7), .B(address11_n8), .C(address11_n9), .Y(hit_n14));
  AOI21 u_hit_n15 (.A(address11_n4), .B(address11_n5), .C(address11_n6), .Y(hit_n15));
  NAND2 u_hit_n16 (.A(above_n4), .B(hit_n22), .Y(hit_n16));
  XNOR2 u_hit_n17 (.A(watched[4]), .B(address4_n1), .Y(hit_n17));
  XNOR2 u_hit_n18 (.A(watched[5]), .B(address5_n1), .Y(hit_n18));
  NAND2 u_hit_n19 (.A(hit_n23), .B(hit_n24), .Y(hit_n19));
  NOR2 u_hit_n20 (.A(watched[0]), .B(address0_n1), .Y(hit_n20));
  XOR2 u_hit_n21 (.A(watched[1]), .B(address[1]), .Y(hit_n21));
  NOR2 u_hit_n22 (.A(hit_n25), .B(above_n20), .Y(hit_n22));
  NAND2 u_hit_n23 (.A(watched[3]), .B(address3_n1), .Y(hit_n23));
  NOR2 u_hit_n24 (.A(hit_n26), .B(hit_n27), .Y(hit_n24));
  XNOR2 u_hit_n25 (.A(above_n19), .B(address[6]), .Y(hit_n25));
  XNOR2 u_hit_n26 (.A(watched[2]), .B(address2_n1), .Y(hit_n26));
  NOR2 u_hit_n27 (.A(watched[3]), .B(address3_n1), .Y(hit_n27));
  NOR2 u_page_end (.A(address7_n1), .B(page_end_n1), .Y(page_end));
  NAND3 u_page_end_n1 (.A(address[5]), .B(address[6]), .C(page_end_n2), .Y(page_end_n1));
  NOR3 u_page_end_n2 (.A(address3_n1), .B(address4_n1), .C(page_end_n3), .Y(page_end_n2));
  NAND3 u_page_end_n3 (.A(address[1]), .B(address[2]), .C(page_end_n4), .Y(page_end_n3));
  NOR2 u_page_end_n4 (.A(backwards), .B(address0_n1), .Y(page_end_n4));
  OAI21 u_wrapped (.A(wrapped_n1), .B(wrapped_n2), .C(wrapped_n3), .Y(wrapped));
  NAND2 u_wrapped_n1 (.A(wrapped_n4), .B(wrapped_n5), .Y(wrapped_n1));
  NAND3 u_wrapped_n2 (.A(wrapped_n6), .B(wrapped_n7), .C(address8_n3), .Y(wrapped_n2));
  NAND2 u_wrapped_n3 (.A(wrapped_n1), .B(wrapped_n8), .Y(wrapped_n3));
  NAND3 u_wrapped_n4 (.A(address9_n2), .B(address8_n1), .C(wrapped_n9), .Y(wrapped_n4));
  OAI21 u_wrapped_n5 (.A(base[9]), .B(base[8]), .C(address8_n3), .Y(wrapped_n5));
  INV u_wrapped_n6 (.A(base[11]), .Y(wrapped_n6));
  INV u_wrapped_n7 (.A(base[10]), .Y(wrapped_n7));
  NOR3 u_wrapped_n8 (.A(wrapped_n6), .B(wrapped_n7), .C(address8_n3), .Y(wrapped_n8));
  OAI21 u_wrapped_n9 (.A(wrapped_n10), .B(address7_n5), .C(wrapped_n11), .Y(wrapped_n9));
  AOI21 u_wrapped_n10 (.A(address6_n1), .B(address6_n6), .C(wrapped_n12), .Y(wrapped_n10));
  INV u_wrapped_n11 (.A(address8_n4), .Y(wrapped_n11));
  NOR2 u_wrapped_n12 (.A(address6_n11), .B(address6_n12), .Y(wrapped_n12));
endmodule
