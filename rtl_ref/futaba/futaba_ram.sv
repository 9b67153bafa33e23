// The 8-MD-06INKM's DCRAM, ADRAM, CGRAM and URAM: written on the bus clock, read without one.
// Reset fills them, so they are flip-flops.
/* verilator lint_off TIMESCALEMOD */
module futaba_ram (
    input  logic        clk_i,
    input  logic        rst_ni,

    input  logic        dcram_write_i,
    input  logic        cgram_write_i,
    input  logic        adram_write_i,
    input  logic        uram_write_i,
    input  logic [ 4:0] address_i,
    input  logic [ 2:0] part_i,
    input  logic [ 7:0] data_i,

    input  logic [ 4:0] slot_i,
    output logic [ 7:0] code_o,
    output logic [ 3:0] symbols_o,
    output logic [34:0] pattern_o,  // the CGRAM pattern that code_o's low bits select
    output logic [15:0] grids_o     // the URAM entry that slot_i's low bits select
);
  localparam int Digits = 24;
  localparam int Entries = 8;
  localparam logic [7:0] Space = 8'h20;

  logic [  8*Digits-1:0] dcram_q;
  logic [  4*Digits-1:0] adram_q;
  logic [16*Entries-1:0] uram_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      dcram_q <= {Digits{Space}};
      adram_q <= '0;
      uram_q  <= '0;
    end else begin
      if (dcram_write_i) dcram_q[8*address_i+:8] <= data_i;
      if (adram_write_i) adram_q[4*address_i+:4] <= data_i[3:0];
      if (uram_write_i) uram_q[8*{address_i[2:0], part_i[0]}+:8] <= data_i;
    end
  end

  assign code_o    = dcram_q[8*slot_i+:8];
  assign symbols_o = adram_q[4*slot_i+:4];
  assign grids_o   = uram_q[16*slot_i[2:0]+:16];

  for (genvar column = 0; column < 5; column++) begin : g_column
    logic [7*Entries-1:0] cgram_q;
    logic [          6:0] dots;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) cgram_q <= '0;
      else if (cgram_write_i && part_i == 3'(column)) cgram_q[7*address_i[2:0]+:7] <= data_i[6:0];
    end

    assign dots = cgram_q[7*code_o[2:0]+:7];
    for (genvar row = 0; row < 7; row++) begin : g_row
      assign pattern_o[5*row+column] = dots[row];
    end
  end
endmodule
