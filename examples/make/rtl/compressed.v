// The datapath behind two scan channels. Each load starts with one codec_clk pulse while `update` is high.

// An analogue macro. Its reading is unknown to the test, so whatever captures it holds X.
(* blackbox *)
module temperature_sensor (input enable, output [2:0] reading);
endmodule

// The last four bits shifted into a channel stay here. At the next update they become the mask of that
// channel's four chains (1 hides a chain), for the unload that follows.
module mask_register (input clk, input update, input channel_in, output channel_out, output reg [3:0] mask);
  reg [3:0] pending;
  always @(posedge clk) begin
    pending <= update ? 4'b0 : {channel_in, pending[3:1]};
    if (update) mask <= pending;
  end
  assign channel_out = pending[0];
endmodule

// A linear feedback shift register with four injection points, and a phase shifter.
module scan_decompressor (input clk, input update, input [1:0] channels, output [7:0] chain_in);
  (* keep *) reg [11:0] ring;
  always @(posedge clk)
    if (update) ring <= 0;
    else ring <= {ring[10:0], 1'b0} ^ {12{ring[11]}} & 12'h053 ^ {12{channels[0]}} & 12'h041 ^ {12{channels[1]}} & 12'h208;
  assign chain_in = {
    ring[0] ^ ring[5] ^ ring[7], ring[1] ^ ring[4] ^ ring[10], ring[2] ^ ring[3] ^ ring[8], ring[3] ^ ring[7] ^ ring[11],
    ring[0] ^ ring[2] ^ ring[9], ring[4] ^ ring[6] ^ ring[11], ring[1] ^ ring[8] ^ ring[9], ring[5] ^ ring[6] ^ ring[10]
  };
endmodule

// Four chains onto one channel, through one pipeline stage.
module scan_compactor (input clk, input [3:0] chain_out, input [3:0] mask, output reg channel);
  always @(posedge clk) channel <= ^(chain_out & ~mask);
endmodule

module datapath_compressed (
  input clk, input codec_clk, input reset_n, input scan_enable, input update, input [1:0] channel_in,
  input [15:0] instruction, input [7:0] data_in, input [7:0] sample, input [1:0] view, input use_sensor,
  output [1:0] channel_out, output [7:0] result, output [3:0] flags, output [7:0] monitor, output interrupt
);
  wire [7:0] chain_in, chain_out, mask;
  wire [2:0] reading;
  wire [1:0] delayed;
  wire [7:0] chosen_sample = {sample[7:3], use_sensor ? reading : sample[2:0]};

  temperature_sensor sensor (use_sensor, reading);
  mask_register mask0 (codec_clk, update, channel_in[0], delayed[0], mask[3:0]);
  mask_register mask1 (codec_clk, update, channel_in[1], delayed[1], mask[7:4]);
  scan_decompressor decompressor (codec_clk, update, delayed, chain_in);
  datapath core (
    .clk(clk), .reset_n(reset_n), .instruction(instruction), .data_in(data_in), .sample(chosen_sample), .view(view),
    .result(result), .flags(flags), .monitor(monitor), .interrupt(interrupt),
    .scan_enable(scan_enable), .scan_in(chain_in), .scan_out(chain_out)
  );
  scan_compactor compactor0 (codec_clk, chain_out[3:0], mask[3:0], channel_out[0]);
  scan_compactor compactor1 (codec_clk, chain_out[7:4], mask[7:4], channel_out[1]);
endmodule
