// The PT6314's eight user patterns: a row at a time for the bus, a whole pattern for each line.
/* verilator lint_off TIMESCALEMOD */
module pt6314_cgram (
    input  logic        clk_i,

    // Bus side
    input  logic        write_i,
    input  logic [ 5:0] address_i,
    input  logic [ 7:0] data_i,
    output logic [ 7:0] data_o,

    // Scan side, the upper line in the low half
    input  logic [ 5:0] patterns_i,
    output logic [79:0] dots_o
);
  // The bus has the left dot in bit 4 and the segments have it first. Rows are stored in segment order.
  function automatic logic [7:0] mirrored(input logic [7:0] row);
    mirrored = {row[7:5], row[0], row[1], row[2], row[3], row[4]};
  endfunction

  logic [63:0] addressed_pattern;

  for (genvar row = 0; row < 8; row++) begin : g_row
    logic [7:0] rows_q[8];

    always_ff @(posedge clk_i) begin
      if (write_i && address_i[2:0] == 3'(row)) rows_q[address_i[5:3]] <= mirrored(data_i);
    end

    assign addressed_pattern[8*row+:8] = rows_q[address_i[5:3]];
    assign dots_o[5*row+:5]            = rows_q[patterns_i[2:0]][4:0];
    assign dots_o[40+5*row+:5]         = rows_q[patterns_i[5:3]][4:0];
  end

  assign data_o = mirrored(addressed_pattern[8*address_i[2:0]+:8]);
endmodule
