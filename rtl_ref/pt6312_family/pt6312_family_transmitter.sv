// Puts key or switch data on DOUT, LSB first and repeating, one bit at each clock fall.
/* verilator lint_off TIMESCALEMOD */
module pt6312_family_transmitter #(
    parameter int KeyBits = 24
) (
    input  logic               clk_i,
    input  logic               rst_ni,
    input  logic               select_ni,

    input  logic               read_keys_i,
    input  logic               read_switches_i,
    input  logic               reading_i,

    input  logic [KeyBits-1:0] keys_i,
    input  logic [        3:0] switches_i,

    output logic               dout_oe_o
);
  logic [KeyBits-1:0] shift_q;

  always_ff @(posedge clk_i) begin
    if (read_keys_i) shift_q <= keys_i;
    else shift_q <= read_switches_i ? {(KeyBits / 8) {4'b0000, switches_i}} : {shift_q[0], shift_q[KeyBits-1:1]};
  end

  always_ff @(negedge clk_i or negedge rst_ni or posedge select_ni) begin
    if (!rst_ni) dout_oe_o <= 1'b0;
    else if (select_ni) dout_oe_o <= 1'b0;
    else dout_oe_o <= reading_i && !shift_q[0];
  end
endmodule
