// The PT6314's M68 and i80 buses, 8 or 4 bits wide.
/* verilator lint_off TIMESCALEMOD */
module pt6314_parallel_port (
    input  logic       rst_ni,
    input  logic       m68_i,
    input  logic       eight_bits_i,

    // Pins
    input  logic       select_ni,
    input  logic       rw_wr_i,
    input  logic       e_rd_i,
    input  logic [7:0] db_i,
    output logic [7:0] db_o,
    output logic [7:0] db_oe_o,

    // The access, taken as access_clk_i rises at the strobe's end
    output logic       strobe_o,
    input  logic       access_clk_i,
    output logic       valid_o,
    output logic       read_o,
    output logic [7:0] write_data_o,
    input  logic [7:0] read_data_i
);
  assign strobe_o = !select_ni && (m68_i ? e_rd_i : !(rw_wr_i && e_rd_i));

  // /WR is high again when an i80 write is taken, so remember that it was low.
  // A strobe that outlasts a reset begins anew.
  logic live_strobe, writing, wrote_q;

  assign live_strobe = strobe_o && rst_ni;
  assign writing     = live_strobe && !rw_wr_i;

  always_ff @(posedge live_strobe or posedge writing) begin
    if (writing) wrote_q <= 1'b1;
    else wrote_q <= 1'b0;
  end

  assign read_o = m68_i ? rw_wr_i : !wrote_q;

  logic       second_nibble_q;
  logic [3:0] high_nibble_q;

  assign valid_o      = eight_bits_i || second_nibble_q;
  assign write_data_o = eight_bits_i ? db_i : {high_nibble_q, db_i[7:4]};

  always_ff @(posedge access_clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      second_nibble_q <= 1'b0;
      high_nibble_q   <= '0;
    end else begin
      second_nibble_q <= !valid_o;
      if (!valid_o && !read_o) high_nibble_q <= db_i[7:4];
    end
  end

  logic driving;

  assign driving = live_strobe && rw_wr_i;
  assign db_oe_o = {{4{driving}}, {4{driving && eight_bits_i}}};
  assign db_o    = {second_nibble_q ? read_data_i[3:0] : read_data_i[7:4], read_data_i[3:0]};
endmodule
