// Gathers bytes, LSB first, from the three-wire bus of every chip but the PT6314.
//
// The host may stop the clock after a byte, so the byte is offered ahead of its eighth rise, with DIN as its top bit.
/* verilator lint_off TIMESCALEMOD */
module serial_receiver (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       select_ni,
    input  logic       din_i,

    output logic       byte_valid_o,
    output logic [7:0] byte_o
);
  logic [2:0] bit_count_q;
  logic [6:0] shift_q;

  always_ff @(posedge clk_i or negedge rst_ni or posedge select_ni) begin
    if (!rst_ni) bit_count_q <= '0;
    else if (select_ni) bit_count_q <= '0;
    else bit_count_q <= bit_count_q + 3'd1;
  end

  always_ff @(posedge clk_i) shift_q <= byte_o[7:1];

  assign byte_valid_o = bit_count_q == 3'd7;
  assign byte_o       = {din_i, shift_q};
endmodule
