// Princeton PT6315: up to 12 digits or 24 segments, 16 x 2 keys. Bit 0 of a vector is the pin numbered 1.
/* verilator lint_off TIMESCALEMOD */
module pt6315 (
    input  logic        osc_i,
    input  logic        rst_ni,     // power-on reset

    // Serial bus
    input  logic        stb_i,
    input  logic        clk_i,
    input  logic        din_i,
    output logic        dout_oe_o,  // high pulls DOUT low

    // Keys
    input  logic [ 1:0] k_i,

    // Drivers and ports
    output logic [11:0] gr_o,
    output logic [23:0] sg_o,
    output logic [ 7:0] sg_gr_o,    // SG17/GR12 to SG24/GR5
    output logic [ 3:0] led_o       // low is lit
);
  pt6312_family_core #(
      .Grids         (12),
      .Segments      (24),
      .SharedPins    (8),
      .ModeMask      (4'b1111),
      .ModeOffset    (4),
      .FewestDigits  (4),
      .GridDelay     (4'd0),
      .SegmentCycles (224),
      .KeySources    (16),
      .KeyInputs     (2),
      .StrobeCycles  (32),
      .TwoFrameScan  (1'b1),
      .Leds          (4),
      .LedsLitAtReset(1'b1),
      .HasSwitches   (1'b0)
  ) u_core (
      .sw_i(4'b0000),
      .*
  );
endmodule
