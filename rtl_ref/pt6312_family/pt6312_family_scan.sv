// The scan of the family: a slot of 256 cycles for each digit, then one for the keys.
/* verilator lint_off TIMESCALEMOD */
module pt6312_family_scan #(
    parameter int         Grids         = 11,
    parameter int         Segments      = 16,
    parameter int         SharedPins    = 5,
    parameter logic [3:0] GridDelay     = 4'd1,
    parameter int         SegmentCycles = 256
) (
    input  logic                osc_i,
    input  logic                rst_ni,

    // Settings
    input  logic [         4:0] digits_i,
    input  logic                display_on_i,
    input  logic [         2:0] dimming_i,

    // The next slot
    output logic                slot_starts_o,
    output logic                next_is_key_slot_o,
    output logic [         3:0] next_digit_o,
    input  logic [Segments-1:0] segments_i,

    // Drivers
    output logic [   Grids-1:0] gr_o,
    output logic [Segments-1:0] sg_o
);
  localparam logic [4:0] OwnGrids = 5'(Grids - SharedPins);

  logic [7:0] offset_q, offset_d;
  logic [3:0] digit_q;
  logic       key_slot_q;

  assign offset_d           = offset_q + 8'd1;
  assign slot_starts_o      = offset_d == '0;
  assign next_is_key_slot_o = !key_slot_q && 5'(digit_q) + 5'd1 >= digits_i;
  assign next_digit_o       = key_slot_q || next_is_key_slot_o ? 4'd0 : digit_q + 4'd1;

  // Each digit beyond the grids that have a pin of their own takes the highest segment's pin.
  logic [         4:0] borrowed_pins;
  logic [Segments-1:0] segment_pins;

  assign borrowed_pins = digits_i > OwnGrids ? digits_i - OwnGrids : 5'd0;
  assign segment_pins  = {Segments{1'b1}} >> borrowed_pins;

  // Widths are in sixteenths of a slot: 1, 2, 4, then 10 to 14. A dark slot has width 0.
  logic [3:0] dimmed_width, width_q, width_d, digit_d;
  logic next_is_lit, pulse_d;

  assign dimmed_width = dimming_i < 3'd3 ? 4'd1 << dimming_i : 4'd7 + 4'(dimming_i);
  assign next_is_lit  = display_on_i && !next_is_key_slot_o;
  assign width_d      = !slot_starts_o ? width_q : next_is_lit ? dimmed_width : 4'd0;
  assign digit_d      = slot_starts_o ? next_digit_o : digit_q;
  assign pulse_d      = 4'(offset_d[7:4] - GridDelay) < width_d;

  always_ff @(posedge osc_i or negedge rst_ni) begin
    if (!rst_ni) begin
      // A key slot's last cycle, so that the first edge starts GR1.
      offset_q   <= '1;
      key_slot_q <= 1'b1;
      digit_q    <= '0;
      width_q    <= '0;
      gr_o       <= '0;
      sg_o       <= '0;
    end else begin
      offset_q <= offset_d;
      digit_q  <= digit_d;
      width_q  <= width_d;
      gr_o     <= Grids'(pulse_d) << digit_d;
      if (slot_starts_o) begin
        key_slot_q <= next_is_key_slot_o;
        sg_o       <= next_is_lit ? segments_i & segment_pins : '0;
      end else begin
        sg_o <= 9'(offset_d) < 9'(SegmentCycles) ? sg_o : '0;
      end
    end
  end

`ifndef SYNTHESIS
`ifndef __ICARUS__  // It has no concurrent assertions.
  KeySlotIsDark : assert property (@(posedge osc_i) key_slot_q |-> {gr_o, sg_o} == '0);
`endif
`endif
endmodule
