// The design that the PT6311, PT6312 and PT6315 share. The defaults are the PT6312's.
/* verilator lint_off TIMESCALEMOD */
module pt6312_family_core #(
    parameter int         Grids          = 11,
    parameter int         Segments       = 16,
    parameter int         SharedPins     = 5,
    parameter logic [3:0] ModeMask       = 4'b0111,  // the bits of a mode command that count
    parameter int         ModeOffset     = 4,        // mode n has n + ModeOffset digits...
    parameter int         FewestDigits   = 4,        // ...but no fewer than this, and no more than Grids
    parameter logic [3:0] GridDelay      = 4'd1,     // sixteenths of a slot before the grid rises
    parameter int         SegmentCycles  = 256,
    parameter int         KeySources     = 6,
    parameter int         KeyInputs      = 4,
    parameter int         StrobeCycles   = 42,
    parameter logic       TwoFrameScan   = 1'b0,     // half of the key sources in each frame
    parameter int         Leds           = 4,
    parameter logic       LedsLitAtReset = 1'b0,
    parameter logic       HasSwitches    = 1'b1
) (
    input  logic                  osc_i,
    input  logic                  rst_ni,

    // Serial bus
    input  logic                  stb_i,
    input  logic                  clk_i,
    input  logic                  din_i,
    output logic                  dout_oe_o,

    // Keys and switches
    input  logic [ KeyInputs-1:0] k_i,
    input  logic [           3:0] sw_i,

    // Drivers and ports
    output logic [     Grids-1:0] gr_o,
    output logic [  Segments-1:0] sg_o,
    output logic [SharedPins-1:0] sg_gr_o,
    output logic [      Leds-1:0] led_o
);
  localparam int RamBytes = Grids * ((Segments + 7) / 8);
  localparam int KeyBits = KeySources * KeyInputs;

  logic       byte_valid;
  logic [7:0] bus_byte;

  serial_receiver u_receiver (
      .clk_i,
      .rst_ni,
      .select_ni   (stb_i),
      .din_i,
      .byte_valid_o(byte_valid),
      .byte_o      (bus_byte)
  );

  logic ram_write, read_keys, read_switches, reading, display_on, key_scan_on;
  logic [$clog2(RamBytes)-1:0] address;
  logic [4:0] digits;
  logic [2:0] dimming;

  pt6312_family_decoder #(
      .Grids         (Grids),
      .RamBytes      (RamBytes),
      .ModeMask      (ModeMask),
      .ModeOffset    (ModeOffset),
      .FewestDigits  (FewestDigits),
      .Leds          (Leds),
      .LedsLitAtReset(LedsLitAtReset),
      .HasSwitches   (HasSwitches)
  ) u_decoder (
      .clk_i,
      .rst_ni,
      .select_ni      (stb_i),
      .byte_valid_i   (byte_valid),
      .byte_i         (bus_byte),
      .ram_write_o    (ram_write),
      .address_o      (address),
      .read_keys_o    (read_keys),
      .read_switches_o(read_switches),
      .reading_o      (reading),
      .digits_o       (digits),
      .display_on_o   (display_on),
      .dimming_o      (dimming),
      .key_scan_on_o  (key_scan_on),
      .led_o
  );

  logic [3:0] next_digit;
  logic [Segments-1:0] next_segments, digit_segments;
  logic slot_starts, next_is_key_slot;

  pt6312_family_ram #(
      .Segments(Segments),
      .RamBytes(RamBytes)
  ) u_ram (
      .clk_i,
      .write_i   (ram_write),
      .address_i (address),
      .data_i    (bus_byte),
      .digit_i   (next_digit),
      .segments_o(next_segments)
  );

  pt6312_family_scan #(
      .Grids        (Grids),
      .Segments     (Segments),
      .SharedPins   (SharedPins),
      .GridDelay    (GridDelay),
      .SegmentCycles(SegmentCycles)
  ) u_scan (
      .osc_i,
      .rst_ni,
      .digits_i          (digits),
      .display_on_i      (display_on),
      .dimming_i         (dimming),
      .slot_starts_o     (slot_starts),
      .next_is_key_slot_o(next_is_key_slot),
      .next_digit_o      (next_digit),
      .segments_i        (next_segments),
      .gr_o,
      .sg_o              (digit_segments)
  );

  logic [KeySources-1:0] key_strobes;
  logic [   KeyBits-1:0] keys;

  pt6312_family_key_scan #(
      .KeySources  (KeySources),
      .KeyInputs   (KeyInputs),
      .StrobeCycles(StrobeCycles),
      .TwoFrameScan(TwoFrameScan)
  ) u_key_scan (
      .osc_i,
      .rst_ni,
      .key_scan_on_i     (key_scan_on),
      .slot_starts_i     (slot_starts),
      .next_is_key_slot_i(next_is_key_slot),
      .ks_o              (key_strobes),
      .k_i,
      .keys_o            (keys)
  );

  pt6312_family_transmitter #(
      .KeyBits(KeyBits)
  ) u_transmitter (
      .clk_i,
      .rst_ni,
      .select_ni      (stb_i),
      .read_keys_i    (read_keys),
      .read_switches_i(read_switches),
      .reading_i      (reading),
      .keys_i         (keys),
      .switches_i     (sw_i),
      .dout_oe_o
  );

  assign sg_o = digit_segments | Segments'(key_strobes);

  // Segments count up along the shared pins and grids count down. The scan keeps the unused one of a pair low.
  for (genvar pin = 0; pin < SharedPins; pin++) begin : g_shared_pin
    assign sg_gr_o[pin] = sg_o[Segments-SharedPins+pin] | gr_o[Grids-1-pin];
  end
endmodule
