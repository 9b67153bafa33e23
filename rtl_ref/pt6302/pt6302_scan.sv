// The PT6302's scan: 512 cycles a digit, lit for the first 8 to 15 sixteenths.
/* verilator lint_off TIMESCALEMOD */
module pt6302_scan (
    input  logic        osc_i,
    input  logic        rst_ni,

    // Settings
    input  logic [ 2:0] duty_i,
    input  logic [ 3:0] last_digit_i,
    input  logic        all_off_i,
    input  logic        all_on_i,

    // What the next slot shows
    output logic [ 3:0] next_digit_o,
    input  logic [34:0] dots_i,
    input  logic [ 1:0] symbols_i,

    // Drivers
    output logic [15:0] gr_o,
    output logic [34:0] sg_o,
    output logic [ 1:0] ad_o
);
  logic [8:0] offset_q, offset_d;
  logic [3:0] digit_q;
  logic [2:0] duty_q;

  assign offset_d     = offset_q + 9'd1;
  assign next_digit_o = digit_q >= last_digit_i ? 4'd0 : digit_q + 4'd1;

  always_ff @(posedge osc_i or negedge rst_ni) begin
    if (!rst_ni) begin
      // A frame's last cycle, so that the first edge starts GR1.
      offset_q           <= '1;
      digit_q            <= '1;
      duty_q             <= '0;
      {gr_o, ad_o, sg_o} <= '0;
    end else begin
      offset_q <= offset_d;
      if (offset_d == '0) begin
        digit_q <= next_digit_o;
        duty_q  <= duty_i;
        gr_o    <= 16'd1 << next_digit_o;
        if (all_on_i) {ad_o, sg_o} <= '1;
        else if (all_off_i) {ad_o, sg_o} <= '0;
        else {ad_o, sg_o} <= {symbols_i, dots_i};
      end else if (offset_d == {1'b1, duty_q, 5'd0}) begin
        {gr_o, ad_o, sg_o} <= '0;
      end
    end
  end

`ifndef SYNTHESIS
`ifndef __ICARUS__  // It has no concurrent assertions.
  SegmentsNeedAGrid : assert property (@(posedge osc_i) gr_o == '0 |-> {ad_o, sg_o} == '0);
`endif
`endif
endmodule
