// The peripherals of a small controller, on a bus with eight units of four registers each.

module bus_port (
  input clk, input reset_n, input write, input read, input [4:0] address, input [7:0] write_data,
  output [7:0] writes, output [7:0] reads, output reg [1:0] index, output reg [7:0] data
);
  reg [2:0] unit;
  reg writing, reading;
  always @(posedge clk or negedge reset_n)
    if (!reset_n) {unit, index, data, writing, reading} <= 0;
    else begin
      {writing, reading} <= {write, read};
      if (write || read) {unit, index} <= address;
      if (write) data <= write_data;
    end
  assign writes = writing ? 8'b1 << unit : 8'b0;
  assign reads = reading ? 8'b1 << unit : 8'b0;
endmodule

module scratch_pad (
  input clk, input reset_n, input write, input [1:0] index, input [7:0] data, output [7:0] value
);
  reg [7:0] first, second, third, fourth;
  always @(posedge clk or negedge reset_n)
    if (!reset_n) {first, second, third, fourth} <= 0;
    else if (write)
      case (index)
        0: first <= data;
        1: second <= data;
        2: third <= data;
        3: fourth <= data;
      endcase
  assign value = index[1] ? (index[0] ? fourth : third) : (index[0] ? second : first);
endmodule

module accumulator (
  input clk, input reset_n, input write, input [1:0] index, input [7:0] data, output reg [7:0] total
);
  always @(posedge clk or negedge reset_n)
    if (!reset_n) total <= 0;
    else if (write) total <= index[1] ? (index[0] ? total ^ data : total - data) : (index[0] ? total + data : data);
endmodule

// Writing register 1 starts eight steps of shift and add.
module serial_multiplier (
  input clk, input reset_n, input write, input [1:0] index, input [7:0] data, output [7:0] value
);
  reg [7:0] factor;
  reg [15:0] product;
  reg [3:0] steps;
  wire [8:0] partial = product[15:8] + (product[0] ? factor : 8'b0);
  always @(posedge clk or negedge reset_n)
    if (!reset_n) {factor, product, steps} <= 0;
    else if (write && !index[0]) factor <= data;
    else if (write) {product, steps} <= {8'b0, data, 4'd8};
    else if (steps != 0) {product, steps} <= {partial, product[7:1], steps - 4'b1};
  assign value = index[0] ? product[15:8] : product[7:0];
endmodule

module queue (
  input clk, input reset_n, input push, input pop, input [7:0] data, output [7:0] head
);
  reg [7:0] slot0, slot1, slot2, slot3;
  reg [1:0] front, back;
  always @(posedge clk or negedge reset_n)
    if (!reset_n) {slot0, slot1, slot2, slot3, front, back} <= 0;
    else begin
      if (push && back == 0) slot0 <= data;
      if (push && back == 1) slot1 <= data;
      if (push && back == 2) slot2 <= data;
      if (push && back == 3) slot3 <= data;
      if (push) back <= back + 2'b1;
      if (pop) front <= front + 2'b1;
    end
  assign head = front[1] ? (front[0] ? slot3 : slot2) : (front[0] ? slot1 : slot0);
endmodule

// Register 0 takes a byte from the bus, and register 1 the head of the queue.
module checksum (
  input clk, input reset_n, input write, input from_queue, input [7:0] data, input [7:0] head,
  output reg [7:0] remainder
);
  reg [7:0] next;
  integer step;
  always @* begin
    next = remainder ^ (from_queue ? head : data);
    for (step = 0; step < 8; step = step + 1) next = {next[6:0], 1'b0} ^ (next[7] ? 8'h07 : 8'h00);
  end
  always @(posedge clk or negedge reset_n)
    if (!reset_n) remainder <= 0;
    else if (write) remainder <= next;
endmodule

module pulse_timer (
  input clk, input reset_n, input write, input [1:0] index, input [7:0] data,
  output reg [7:0] count, output reg pulse
);
  reg [7:0] period, width;
  always @(posedge clk or negedge reset_n)
    if (!reset_n) {period, width, count, pulse} <= 0;
    else begin
      if (write && !index[0]) period <= data;
      if (write && index[0]) width <= data;
      count <= count >= period ? 8'b0 : count + 8'b1;
      pulse <= count < width;
    end
endmodule

// Register 0 sends a byte from the bus, and register 1 the checksum.
module transmitter (
  input clk, input reset_n, input write, input from_checksum, input [7:0] data, input [7:0] remainder,
  output reg [3:0] left, output line
);
  reg [9:0] frame;
  wire [7:0] message = from_checksum ? remainder : data;
  always @(posedge clk or negedge reset_n)
    if (!reset_n) {frame, left} <= 0;
    else if (write) {frame, left} <= {^message, message, 1'b1, 4'd10};
    else if (left != 0) {frame, left} <= {1'b0, frame[9:1], left - 4'b1};
  assign line = !frame[0];
endmodule

// Always counting, whatever the test does.
module watchdog (
  input clk, input reset_n, input write, input [7:0] data, output reg [7:0] count, output reg alarm
);
  always @(posedge clk or negedge reset_n)
    if (!reset_n) {count, alarm} <= 0;
    else if (write) {count, alarm} <= {data, 1'b0};
    else {count, alarm} <= {count + 8'b1, alarm || &count};
endmodule

module read_port (
  input clk, input reset_n, input [7:0] reads, input [7:0] scratch, input [7:0] total, input [7:0] product,
  input [7:0] head, input [7:0] remainder, input [7:0] count, input [3:0] left, input [7:0] age,
  output reg [7:0] read_data
);
  always @(posedge clk or negedge reset_n)
    if (!reset_n) read_data <= 0;
    else
      read_data <= {8{reads[0]}} & scratch | {8{reads[1]}} & total | {8{reads[2]}} & product |
        {8{reads[3]}} & head | {8{reads[4]}} & remainder | {8{reads[5]}} & count |
        {8{reads[6]}} & {4'b0, left} | {8{reads[7]}} & age;
endmodule

module controller (
  input clk, input reset_n, input write, input read, input [4:0] address, input [7:0] write_data,
  output [7:0] read_data, output line, output pulse, output alarm
);
  wire [7:0] writes, reads, data, stored, total, product, head, remainder, count, age;
  wire [3:0] left;
  wire [1:0] index;

  bus_port bus (clk, reset_n, write, read, address, write_data, writes, reads, index, data);
  scratch_pad scratch (clk, reset_n, writes[0], index, data, stored);
  accumulator adder (clk, reset_n, writes[1], index, data, total);
  serial_multiplier multiplier (clk, reset_n, writes[2], index, data, product);
  queue fifo (clk, reset_n, writes[3], reads[3], data, head);
  checksum crc (clk, reset_n, writes[4], index[0], data, head, remainder);
  pulse_timer timer (clk, reset_n, writes[5], index, data, count, pulse);
  transmitter uart (clk, reset_n, writes[6], index[0], data, remainder, left, line);
  watchdog guard (clk, reset_n, writes[7], data, age, alarm);
  read_port readback (clk, reset_n, reads, stored, total, product, head, remainder, count, left, age, read_data);
endmodule
