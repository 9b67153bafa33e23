// A master that lights a digit of a PT6312 and reads a key, with DIN and DOUT on one wire.
//
//   iverilog -g2012 keypad_bench.sv $(vfdsim config --hdl) && vvp -m $(vfdsim config --vpi) a.out
//
// Or: verilator --binary keypad_bench.sv $(vfdsim config --hdl) -LDFLAGS "$(vfdsim config --libs)"
//     obj_dir/Vkeypad_bench
`timescale 1ns / 1ps

module keypad_bench;
  parameter int HalfPeriod = 500;  // Under 400, it breaks PWCLK.

  logic stb = 1, clk = 1, pulls_low = 0;
  logic [7:0] answer;
  wire dio;
  pullup (dio);
  assign dio = pulls_low ? 1'b0 : 1'bz;

  vfdsim_pt6312 display (.STB(stb), .CLK(clk), .DIN(dio), .DOUT(dio));

  task exchange(input logic [7:0] data);
    for (int n = 0; n < 8; n++) begin
      #HalfPeriod {clk, pulls_low} = {1'b0, !data[n]};
      #HalfPeriod {clk, answer[n]} = {1'b1, dio};
    end
    #1000;
  endtask

  // Sends a command, and then one byte `count` times.
  task frame(input logic [7:0] command, data, input int count);
    #2000 stb = 0;
    exchange(command);
    repeat (count) exchange(data);
    stb = 1;
  endtask

  initial begin
    frame(8'h00, 0, 0);  // four digits
    frame(8'h40, 0, 0);  // write to the display
    frame(8'hC0, 8'h3F, 8);
    frame(8'h8F, 0, 0);  // on, which also starts the key scan
    display.press("KS1:K2");
    #(64'd10_000_000);
    frame(8'h42, 8'hFF, 1);
    $display("keys: %h", answer);
    if (answer !== 8'h02) $error("KS1:K2 was not read");
    #1000 $finish;
  end
endmodule
