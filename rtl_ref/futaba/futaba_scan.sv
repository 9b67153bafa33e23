// The 8-MD-06INKM's scan: 256 cycles a slot, lit for the first 0 to 240. Slots 16 to 23 are the extra ones.
/* verilator lint_off TIMESCALEMOD */
module futaba_scan (
    input  logic        osc_i,
    input  logic        rst_ni,

    // Settings
    input  logic [ 3:0] last_grid_i,
    input  logic        extra_slots_i,
    input  logic [ 2:0] last_extra_i,
    input  logic [ 7:0] level_i,
    input  logic        all_off_i,
    input  logic        all_on_i,
    input  logic        standby_i,

    // What the next slot shows
    output logic [ 4:0] next_slot_o,
    input  logic [34:0] dots_i,
    input  logic [ 3:0] symbols_i,
    input  logic [15:0] extra_grids_i,

    // Drivers
    output logic [15:0] gr_o,
    output logic [34:0] sg_o,
    output logic [ 3:0] ad_o
);
  localparam logic [4:0] FirstExtra = 5'd16;
  localparam logic [7:0] WidestPulse = 8'd240;

  logic [7:0] offset_q, offset_d, width_q, next_width;
  logic [4:0] slot_q;

  assign offset_d   = offset_q + 8'd1;
  assign next_width = standby_i ? 8'd0 : level_i > WidestPulse ? WidestPulse : level_i;

  always @* begin  // Icarus 11 warns of a part select in an always_comb.
    if (slot_q >= FirstExtra) next_slot_o = extra_slots_i && slot_q[2:0] < last_extra_i ? slot_q + 5'd1 : 5'd0;
    else if (slot_q[3:0] < last_grid_i) next_slot_o = slot_q + 5'd1;
    else next_slot_o = extra_slots_i ? FirstExtra : 5'd0;
  end

  always_ff @(posedge osc_i or negedge rst_ni) begin
    if (!rst_ni) begin
      // The last cycle of the longest frame, so that the first edge starts 1G.
      offset_q           <= '1;
      slot_q             <= 5'd23;
      width_q            <= '0;
      {gr_o, ad_o, sg_o} <= '0;
    end else begin
      offset_q <= offset_d;
      if (offset_d == '0) begin
        slot_q  <= next_slot_o;
        width_q <= next_width;
      end
      if (offset_d == '0 && next_width != '0) begin
        gr_o <= next_slot_o >= FirstExtra ? extra_grids_i : 16'd1 << next_slot_o;
        if (all_on_i) {ad_o, sg_o} <= '1;
        else if (all_off_i) {ad_o, sg_o} <= '0;
        else {ad_o, sg_o} <= {symbols_i, dots_i};
      end else if (offset_d == width_q) begin
        {gr_o, ad_o, sg_o} <= '0;
      end
    end
  end

`ifndef SYNTHESIS
`ifndef __ICARUS__  // It has no concurrent assertions.
  SlotsEndDark : assert property (@(posedge osc_i) offset_q >= WidestPulse |-> {gr_o, ad_o, sg_o} == '0);
`endif
`endif
endmodule
