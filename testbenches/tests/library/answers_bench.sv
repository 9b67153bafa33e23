// Masters that read a chip well and badly. Each prints the byte that it got.
`timescale 1ns / 1ps

// Reads a PT6312's switches, of which SW1 and SW3 are closed, over one wire.
module switch_reader #(parameter int SampleAfter = 400, parameter bit LetsGo = 1);
  logic stb = 1, clk = 1, drives = 1, level = 1;
  logic [7:0] command = 8'h43, got;
  wire dio = drives ? level : 1'bz;
  pullup (dio);
  vfdsim_pt6312 chip (.STB(stb), .CLK(clk), .DIN(dio), .DOUT(dio));

  initial begin
    chip.press("SW1");
    chip.press("SW2");
    chip.press("SW3");
    #2000 chip.let_go("SW2");
    stb = 0;
    for (int n = 0; n < 8; n++) begin
      #1000 {clk, level} = {1'b0, command[n]};
      #1000 clk = 1;
    end
    #200 {drives, level} = {!LetsGo, 1'b1};
    for (int n = 0; n < 8; n++) begin
      #1000 clk = 0;
      #SampleAfter got[n] = dio;
      #1000 clk = 1;
    end
    #1000 stb = 1;
    $display("%m got %b", got);
  end
endmodule

// Reads a PT6314's first character, a space, over the M68 bus.
module parallel_reader #(parameter int SampleAfter = 161, parameter bit LetsGo = 1);
  logic e = 0, drives = !LetsGo;
  logic [7:0] got;
  wire [7:0] db = drives ? 8'hFF : 8'bz;
  vfdsim_pt6314_m68 chip (.RS(1'b1), .RW(1'b1), .E(e), .DB(db), .CS(1'b0), .RESET(1'b1));

  initial begin
    #1000 e = 1;
    #SampleAfter got = db;
    #1000 e = 0;
    $display("%m got %b", got);
  end
endmodule

module answers_bench;
  switch_reader in_time ();
  switch_reader #(.SampleAfter(99)) early ();
  switch_reader #(.LetsGo(0)) against ();
  parallel_reader parallel_in_time ();
  parallel_reader #(.SampleAfter(159)) parallel_early ();
  parallel_reader #(.LetsGo(0)) parallel_against ();
  initial #100000 $finish;
endmodule
