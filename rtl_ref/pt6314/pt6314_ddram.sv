// The PT6314's 80 character cells, with a port for the bus and a read port for each line.
/* verilator lint_off TIMESCALEMOD */
module pt6314_ddram (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic        two_lines_i,

    // Bus side
    input  logic        clear_i,
    input  logic        write_i,
    input  logic [ 6:0] address_i,
    input  logic [ 7:0] data_i,
    output logic [ 7:0] data_o,

    // Scan side, the upper line in the low half
    input  logic [13:0] scan_addresses_i,
    output logic [15:0] codes_o
);
  localparam logic [7:0] Space = 8'h20;

  function automatic logic [6:0] cell_at(input logic [6:0] address, input logic two_lines);
    cell_at = two_lines && address[6] ? address - 7'h40 + 7'd40 : address;
  endfunction

  // A cell reads as a space until it is written, so one edge clears them all and the cells stay a plain RAM.
  logic [ 7:0] cells_q[80];
  logic [79:0] written_q;
  logic [ 6:0] bus_cell;

  assign bus_cell = cell_at(address_i, two_lines_i);
  assign data_o   = written_q[bus_cell] ? cells_q[bus_cell] : Space;

  always_ff @(posedge clk_i) begin
    if (write_i) cells_q[bus_cell] <= data_i;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) written_q <= '0;
    else if (clear_i) written_q <= '0;
    else if (write_i) written_q <= written_q | 80'd1 << bus_cell;
  end

  for (genvar line = 0; line < 2; line++) begin : g_line
    logic [6:0] scan_cell;

    assign scan_cell          = cell_at(scan_addresses_i[7*line+:7], two_lines_i);
    assign codes_o[8*line+:8] = written_q[scan_cell] ? cells_q[scan_cell] : Space;
  end
endmodule
