// The VFD controllers as bus models that answer reads and check timing. With Verilator, pass --timing (or --binary) and
// link `vfdsim config --libs`. With Icarus, pass -g2012, and run `vvp -m` with `vfdsim config --vpi`.
//
// CHIP may name a twin, and OPTIONS are as on the command line. Each chip's module has these tasks:
//   press("KS1:K2"), let_go("KS1:K2")    move a key, or a switch such as "SW1"
//   read_text(text)                      puts what the glass shows into a string
//   read_report(json)                    likewise what --json would write

/* verilator lint_off DECLFILENAME */
/* verilator lint_off MULTITOP */
/* verilator lint_off UNUSEDSIGNAL */

// NAMES lists the pins in WIRES. Those that the chip can drive come last, and so are the low bits of `enables`.
`define VFDSIM_MODEL(BUS, NAMES, WIRES) \
  timeunit 1ps; timeprecision 1ps; \
  wire [15:0] enables, levels; \
  vfdsim_model #(CHIP, {BUS, OPTIONS}, NAMES) model (.wires(16'(WIRES)), .enables(enables), .levels(levels)); \
  task press(input string key); model.move_key(key, 1); endtask \
  task let_go(input string key); model.move_key(key, 0); endtask \
  task read_text(output string text); model.read(0, text); endtask \
  task read_report(output string json); model.read(1, json); endtask

module vfdsim_pt6302 #(parameter CHIP = "pt6302", OPTIONS = "") (input wire CSB, CLKB, DIN, RSTB);
  `VFDSIM_MODEL(" ", "CSB CLKB DIN RSTB", ({CSB, CLKB, DIN, RSTB}))
endmodule

module vfdsim_8md06inkm #(parameter CHIP = "8md06inkm", OPTIONS = "") (input wire CSB, CLKB, DIN, RSTB);
  `VFDSIM_MODEL(" ", "CSB CLKB DIN RSTB", ({CSB, CLKB, DIN, RSTB}))
endmodule

// DOUT is open drain, so it needs a pull-up. It may share a wire with DIN.
module vfdsim_pt6311 #(parameter CHIP = "pt6311", OPTIONS = "") (input wire STB, CLK, DIN, inout wire DOUT);
  `VFDSIM_MODEL(" ", "STB CLK DIN DOUT", ({STB, CLK, DIN, DOUT}))
  assign DOUT = enables[0] ? levels[0] : 1'bz;
endmodule

module vfdsim_pt6312 #(parameter CHIP = "pt6312", OPTIONS = "") (input wire STB, CLK, DIN, inout wire DOUT);
  `VFDSIM_MODEL(" ", "STB CLK DIN DOUT", ({STB, CLK, DIN, DOUT}))
  assign DOUT = enables[0] ? levels[0] : 1'bz;
endmodule

module vfdsim_pt6315 #(parameter CHIP = "pt6315", OPTIONS = "") (input wire STB, CLK, DIN, inout wire DOUT);
  `VFDSIM_MODEL(" ", "STB CLK DIN DOUT", ({STB, CLK, DIN, DOUT}))
  assign DOUT = enables[0] ? levels[0] : 1'bz;
endmodule

// The PT6314 has a module for each bus that its straps can choose. SI is also SO.
module vfdsim_pt6314 #(parameter CHIP = "pt6314", OPTIONS = "") (
    input wire STB, SCK, inout wire SI, input wire CS, RESET);
  `VFDSIM_MODEL("--bus serial ", "CS RESET STB SCK SI", ({CS, RESET, STB, SCK, SI}))
  assign SI = enables[0] ? levels[0] : 1'bz;
endmodule

module vfdsim_pt6314_m68 #(parameter CHIP = "pt6314", OPTIONS = "") (
    input wire RS, RW, E, inout wire [7:0] DB, input wire CS, RESET);
  `VFDSIM_MODEL("--bus m68 ", "CS RESET RS RW E DB7 DB6 DB5 DB4 DB3 DB2 DB1 DB0", ({CS, RESET, RS, RW, E, DB}))
  for (genvar n = 0; n < 8; n++) begin : g_data
    assign DB[n] = enables[n] ? levels[n] : 1'bz;
  end
endmodule

module vfdsim_pt6314_i80 #(parameter CHIP = "pt6314", OPTIONS = "") (
    input wire RS, WR, RD, inout wire [7:0] DB, input wire CS, RESET);
  `VFDSIM_MODEL("--bus i80 ", "CS RESET RS WR RD DB7 DB6 DB5 DB4 DB3 DB2 DB1 DB0", ({CS, RESET, RS, WR, RD, DB}))
  for (genvar n = 0; n < 8; n++) begin : g_data
    assign DB[n] = enables[n] ? levels[n] : 1'bz;
  end
endmodule

`ifdef __ICARUS__
`define VFDSIM_CALL(NAME) $``NAME
`else
`define VFDSIM_CALL(NAME) NAME
`endif

// The private part of those modules, which carries their wires to the library and back.
module vfdsim_model #(parameter CHIP = "", OPTIONS = "", PINS = "") (
    input wire [15:0] wires, output logic [15:0] enables = '0, output logic [15:0] levels = '0);
  timeunit 1ps; timeprecision 1ps;
  /* verilator no_inline_module */
  /* verilator lint_off BLKSEQ */

`ifndef __ICARUS__
  import "DPI-C" function void vfdsim_hdl_open(string scope, chip, options, pins, output longint opened);
  import "DPI-C" function void vfdsim_hdl_step(longint chip, at, logic [15:0] seen, output int on, high, unknown,
                                               output longint after);
  import "DPI-C" function void vfdsim_hdl_press(longint chip, at, string key, int down);
  import "DPI-C" function void vfdsim_hdl_text(longint chip, at, int whole, output string shown);
  import "DPI-C" function void vfdsim_hdl_finish(longint chip, at);
  import "DPI-C" function void vfdsim_hdl_message(longint chip, output int sort, output string words);
`endif

  longint handle = 0, now, delay, alarm = 0;
  int driven, highs, unknowns, kind;
  string message;

  // A bench may call a task at time 0, before any process here has run.
  `define VFDSIM_BEGIN \
    now = $time; \
    if (handle == 0) `VFDSIM_CALL(vfdsim_hdl_open)($sformatf("%m"), CHIP, OPTIONS, PINS, handle);

  `define VFDSIM_PRINT \
    do begin \
      `VFDSIM_CALL(vfdsim_hdl_message)(handle, kind, message); \
      if (kind == 1) $write("%s", message); \
      if (kind == 2) $warning("%s", message); \
      if (kind == 3) $error("%s", message); \
      if (kind == 4) $fatal(1, "%s", message); \
    end while (kind != 0);

  task move_key(input string key, input int down);
    `VFDSIM_BEGIN
    `VFDSIM_CALL(vfdsim_hdl_press)(handle, now, key, down);
    `VFDSIM_PRINT
  endtask

  task read(input int whole_report, output string text);
    `VFDSIM_BEGIN
    `VFDSIM_CALL(vfdsim_hdl_text)(handle, now, whole_report, text);
    `VFDSIM_PRINT
  endtask

  always begin
    `VFDSIM_BEGIN
    `VFDSIM_CALL(vfdsim_hdl_step)(handle, now, wires, driven, highs, unknowns, delay);
    `VFDSIM_PRINT
    enables <= driven[15:0];
`ifdef VERILATOR
    // There is no x here, so a bit that is not yet valid reads as the opposite of its answer.
    levels <= highs[15:0];
`else
    levels <= highs[15:0] ^ (unknowns[15:0] & 'x);
`endif
    if (delay != 0) alarm <= #(delay) now + delay;
    @(wires or alarm);
  end

  final begin
    `VFDSIM_BEGIN
    // An edge in the time step of $finish has not woken the process above.
    `VFDSIM_CALL(vfdsim_hdl_step)(handle, now, wires, driven, highs, unknowns, delay);
    `VFDSIM_CALL(vfdsim_hdl_finish)(handle, now);
    `VFDSIM_PRINT
  end
endmodule

`undef VFDSIM_MODEL
`undef VFDSIM_CALL
`undef VFDSIM_BEGIN
`undef VFDSIM_PRINT
