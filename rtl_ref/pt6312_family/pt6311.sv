// Princeton PT6311: up to 16 digits or 20 segments, 12 x 4 keys. Bit 0 of a vector is the pin numbered 1.
/* verilator lint_off TIMESCALEMOD */
module pt6311 (
    input  logic        osc_i,
    input  logic        rst_ni,     // power-on reset

    // Serial bus
    input  logic        stb_i,
    input  logic        clk_i,
    input  logic        din_i,
    output logic        dout_oe_o,  // high pulls DOUT low

    // Keys and switches
    input  logic [ 3:0] k_i,
    input  logic [ 3:0] sw_i,

    // Drivers and ports
    output logic [15:0] gr_o,
    output logic [19:0] sg_o,
    output logic [ 7:0] sg_gr_o,    // SG13/GR16 to SG20/GR9
    output logic [ 4:0] led_o       // low is lit
);
  pt6312_family_core #(
      .Grids         (16),
      .Segments      (20),
      .SharedPins    (8),
      .ModeMask      (4'b1111),
      .ModeOffset    (1),
      .FewestDigits  (8),
      .GridDelay     (4'd1),
      .SegmentCycles (256),
      .KeySources    (12),
      .KeyInputs     (4),
      .StrobeCycles  (42),
      .TwoFrameScan  (1'b1),
      .Leds          (5),
      .LedsLitAtReset(1'b0),
      .HasSwitches   (1'b1)
  ) u_core (
      .*
  );
endmodule
