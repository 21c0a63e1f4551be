// Self-test monitors, written by Faultline. They hold only for the vectors that they were mined from.
// Raise selftest_valid while the response to vector number selftest_vector, counted from 0, is on the ports.
// A port that is named after a flip-flop takes the value that it has captured.
module \address_unit_monitors (
  input selftest_valid,
  input [10:0] selftest_vector,
  input \address[11] ,
  input \address[10] ,
  input \address[9] ,
  input \address[8] ,
  input \address[7] ,
  input \address[6] ,
  input \address[5] ,
  input \address[4] ,
  input \address[3] ,
  input \address[2] ,
  input \address[1] ,
  input \wrapped ,
  input \hit ,
  input \above ,
  input \page_end ,
  output [10:0] selftest_violations
);
  assign selftest_violations[0] = selftest_valid & \address[10] & ~\address[8] & \wrapped ; // monitor0
  assign selftest_violations[1] = selftest_valid & (selftest_vector[4:0] == 5'd21) & \address[7] & ~\address[3] & \address[1] ; // monitor1
  assign selftest_violations[2] = selftest_valid & (selftest_vector[4:0] == 5'd5) & \address[11] & \address[2] & ~\above ; // monitor2
  assign selftest_violations[3] = selftest_valid & (selftest_vector[2:0] == 3'd0) & ~\address[1] & \wrapped & ~\above ; // monitor3
  assign selftest_violations[4] = selftest_valid & (selftest_vector[5:0] == 6'd44) & \address[4] & ~\address[2] & ~\above ; // monitor4
  assign selftest_violations[5] = selftest_valid & ~\address[4] & \hit ; // monitor5
  assign selftest_violations[6] = selftest_valid & (selftest_vector[5:0] == 6'd40) & ~\address[6] & ~\address[5] & \above ; // monitor6
  assign selftest_violations[7] = selftest_valid & ~\address[11] & \hit ; // monitor7
  assign selftest_violations[8] = selftest_valid & ~\address[11] & \address[8] & \page_end ; // monitor8
  assign selftest_violations[9] = selftest_valid & (selftest_vector[4:0] == 5'd3) & ~\address[7] & \address[6] & \above ; // monitor9
  assign selftest_violations[10] = selftest_valid & ~\address[9] & \above & \page_end ; // monitor10
endmodule
