// The PT6314's scan: a grid is high for 112 cycles and blank for 6, in which the extension driver is stepped.
/* verilator lint_off TIMESCALEMOD */
module pt6314_scan (
    input  logic        osc_i,
    input  logic        rst_ni,

    // Settings
    input  logic [ 1:0] ds_i,
    input  logic [ 1:0] brightness_i,
    input  logic        two_lines_i,

    // What the next slot shows
    output logic [ 5:0] next_digit_o,
    input  logic [79:0] dots_i,

    // Drivers
    output logic [23:0] gr_o,
    output logic [79:0] sg_o,
    output logic        two_lines_o,  // N, as this slot took it

    // Extension driver
    output logic        sdo_o,
    output logic        slk_o,
    output logic        latch_o,
    output logic        clr_no
);
  localparam logic [6:0] QuarterPulse = 7'd28;
  localparam logic [6:0] BlankOffset = 7'd112;
  localparam logic [6:0] SlkOffset = 7'd113;
  localparam logic [6:0] LatchOffset = 7'd115;
  localparam logic [6:0] LastOffset = 7'd117;
  localparam logic [5:0] LastOwnDigit = 6'd23;

  logic [6:0] offset_q, offset_d, segments_end_q;
  logic [5:0] digit_q, last_digit;
  logic extended;

  assign extended     = ds_i == 2'b11;
  assign last_digit   = extended ? 6'd39 : 6'd15 + {2'b00, ds_i, 2'b00};
  assign next_digit_o = digit_q >= last_digit ? 6'd0 : digit_q + 6'd1;
  assign offset_d     = offset_q == LastOffset ? 7'd0 : offset_q + 7'd1;

  always_ff @(posedge osc_i or negedge rst_ni) begin
    if (!rst_ni) begin
      // A frame's last cycle, so that the first edge starts GR1.
      offset_q                        <= LastOffset;
      digit_q                         <= '1;
      segments_end_q                  <= '0;
      gr_o                            <= '0;
      sg_o                            <= '0;
      two_lines_o                     <= 1'b0;
      {sdo_o, slk_o, latch_o, clr_no} <= '0;
    end else begin
      offset_q <= offset_d;
      slk_o    <= extended && offset_d == SlkOffset;
      latch_o  <= extended && offset_d == LatchOffset;
      if (offset_d == '0) begin
        digit_q        <= next_digit_o;
        segments_end_q <= BlankOffset - QuarterPulse * 7'(brightness_i);
        gr_o           <= 24'd1 << next_digit_o;
        sg_o           <= dots_i;
        two_lines_o    <= two_lines_i;
        sdo_o          <= extended && next_digit_o == LastOwnDigit;
        clr_no         <= next_digit_o > LastOwnDigit;
      end else begin
        if (offset_d == segments_end_q) sg_o <= '0;
        if (offset_d == BlankOffset) {gr_o, clr_no} <= '0;
      end
    end
  end

`ifndef SYNTHESIS
`ifndef __ICARUS__  // It has no concurrent assertions.
  OneGridAtATime : assert property (@(posedge osc_i) $onehot0({gr_o, clr_no}));
`endif
`endif
endmodule
