// The PT6302's DCRAM, ADRAM and CGRAM: written on the bus clock, read without one.
/* verilator lint_off TIMESCALEMOD */
module pt6302_ram (
    input  logic        clk_i,

    input  logic        dcram_write_i,
    input  logic        cgram_write_i,
    input  logic        adram_write_i,
    input  logic [ 3:0] address_i,
    input  logic [ 2:0] column_i,
    input  logic [ 7:0] data_i,

    input  logic [ 3:0] digit_i,
    output logic [ 7:0] code_o,
    output logic [ 1:0] symbols_o,
    output logic [34:0] pattern_o   // the CGRAM pattern that code_o's low bits select
);
  logic [7:0] dcram_q[16];
  logic [1:0] adram_q[16];

  always_ff @(posedge clk_i) begin
    if (dcram_write_i) dcram_q[address_i] <= data_i;
    if (adram_write_i) adram_q[address_i] <= data_i[1:0];
  end

  assign code_o    = dcram_q[digit_i];
  assign symbols_o = adram_q[digit_i];

  for (genvar column = 0; column < 5; column++) begin : g_column
    logic [6:0] cgram_q[8];
    logic [6:0] dots;

    always_ff @(posedge clk_i) begin
      if (cgram_write_i && column_i == 3'(column)) cgram_q[address_i[2:0]] <= data_i[6:0];
    end

    assign dots = cgram_q[code_o[2:0]];
    for (genvar row = 0; row < 7; row++) begin : g_row
      assign pattern_o[5*row+column] = dots[row];
    end
  end
endmodule
