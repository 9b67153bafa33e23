// Princeton PT6312: up to 11 digits or 16 segments, 6 x 4 keys. Bit 0 of a vector is the pin numbered 1.
/* verilator lint_off TIMESCALEMOD */
module pt6312 (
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
    output logic [10:0] gr_o,
    output logic [15:0] sg_o,
    output logic [ 4:0] sg_gr_o,    // SG12/GR11 to SG16/GR7
    output logic [ 3:0] led_o       // low is lit
);
  pt6312_family_core #(
      .Grids         (11),
      .Segments      (16),
      .SharedPins    (5),
      .ModeMask      (4'b0111),
      .ModeOffset    (4),
      .FewestDigits  (4),
      .GridDelay     (4'd1),
      .SegmentCycles (256),
      .KeySources    (6),
      .KeyInputs     (4),
      .StrobeCycles  (42),
      .TwoFrameScan  (1'b0),
      .Leds          (4),
      .LedsLitAtReset(1'b0),
      .HasSwitches   (1'b1)
  ) u_core (
      .*
  );
endmodule
