// Display RAM of the family: written a byte at a time on the bus clock, read a digit at a time without one.
/* verilator lint_off TIMESCALEMOD */
module pt6312_family_ram #(
    parameter int Segments = 16,
    parameter int RamBytes = 22
) (
    input  logic                        clk_i,

    input  logic                        write_i,
    input  logic [$clog2(RamBytes)-1:0] address_i,
    input  logic [                 7:0] data_i,

    input  logic [                 3:0] digit_i,
    output logic [        Segments-1:0] segments_o
);
  localparam int AddressBits = $clog2(RamBytes);
  localparam int DigitBytes = (Segments + 7) / 8;

  logic [7:0] ram_q[RamBytes];

  always_ff @(posedge clk_i) begin
    if (write_i) ram_q[address_i] <= data_i;
  end

  for (genvar lane = 0; lane < DigitBytes; lane++) begin : g_lane
    // Half of the PT6311's third byte has no segments.
    localparam int Bits = Segments - 8 * lane < 8 ? Segments - 8 * lane : 8;

    logic [AddressBits-1:0] address;

    assign address                  = AddressBits'(DigitBytes * digit_i + lane);
    assign segments_o[8*lane+:Bits] = ram_q[address][Bits-1:0];
  end
endmodule
