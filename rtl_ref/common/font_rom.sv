// The CGROM: one word a character code. Bit 5 * row + column is a dot, counted from 0 at the top left.
/* verilator lint_off TIMESCALEMOD */
module font_rom #(
    parameter     RomFile = "",
    parameter int Dots    = 35,
    parameter int Ports   = 1
) (
    input  logic [   8*Ports-1:0] code_i,
    output logic [Dots*Ports-1:0] dots_o
);
  logic [Dots-1:0] glyphs[256]  /* verilator public_flat_rw */;

  if (RomFile != "") begin : g_load
    initial $readmemh(RomFile, glyphs);
  end

  for (genvar port = 0; port < Ports; port++) begin : g_port
    assign dots_o[Dots*port+:Dots] = glyphs[code_i[8*port+:8]];
  end
endmodule
