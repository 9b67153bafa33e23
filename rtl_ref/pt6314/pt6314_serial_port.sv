// The PT6314's serial bus: a start byte (1 1 1 1 1 R/W RS x) and one more, MSB first.
/* verilator lint_off TIMESCALEMOD */
module pt6314_serial_port (
    input  logic       rst_ni,

    // Pins
    input  logic       select_ni,
    input  logic       sck_i,
    input  logic       si_i,
    output logic       so_o,
    output logic       so_oe_o,

    // The access, taken as access_clk_i rises at the frame's end
    input  logic       access_clk_i,
    output logic       valid_o,
    output logic       read_o,
    output logic       rs_o,
    output logic [7:0] write_data_o,
    input  logic [7:0] read_data_i
);
  logic [4:0] clocks_q;  // stops at 16
  logic [6:0] start_q;
  logic       synchronized;

  assign synchronized   = start_q[6:2] == 5'b11111;
  assign {read_o, rs_o} = start_q[1:0];

  always_ff @(posedge sck_i or negedge rst_ni or posedge select_ni) begin
    if (!rst_ni) clocks_q <= '0;
    else if (select_ni) clocks_q <= '0;
    else if (clocks_q < 5'd16) clocks_q <= clocks_q + 5'd1;
  end

  always_ff @(posedge sck_i) begin
    if (clocks_q < 5'd7) start_q <= {start_q[5:0], si_i};
    if (clocks_q < 5'd16) write_data_o <= {write_data_o[6:0], si_i};
  end

  // The edge that takes a frame also clears clocks_q, so a pair of toggles says whether the frame was whole.
  logic received_q, taken_q;

  always_ff @(posedge sck_i or negedge rst_ni) begin
    if (!rst_ni) received_q <= 1'b0;
    else if (clocks_q == 5'd15 && synchronized) received_q <= !received_q;
  end

  always_ff @(posedge access_clk_i or negedge rst_ni) begin
    if (!rst_ni) taken_q <= 1'b0;
    else taken_q <= received_q;
  end

  assign valid_o = received_q != taken_q;

  always_ff @(negedge sck_i or negedge rst_ni or posedge select_ni) begin
    if (!rst_ni) so_oe_o <= 1'b0;
    else if (select_ni) so_oe_o <= 1'b0;
    else so_oe_o <= clocks_q[3] && synchronized && read_o;
  end

  always_ff @(negedge sck_i) so_o <= read_data_i[3'd7-clocks_q[2:0]];
endmodule
