// Princeton PT6314: one or two lines of 5 x 8 dot characters. Bit 0 of gr_o is GR1, and of sg_o SG1.
/* verilator lint_off TIMESCALEMOD */
module pt6314 #(
    parameter RomFile = ""
) (
    input  logic        osc_i,
    input  logic        rst_ni,      // /RESET

    // Straps, constant from before reset
    input  logic        ifsel_i,     // 0 serial, 1 parallel
    input  logic        mcu_i,       // 0 i80, 1 M68
    input  logic [ 1:0] ds_i,        // DS1, DS0: 16, 20, 24 or 40 grids
    input  logic        dls_i,       // N at reset
    input  logic        rl1_i,
    input  logic        rl2_i,

    // Bus
    input  logic        cs_ni,
    input  logic        rs_stb_i,
    input  logic        rw_wr_i,
    input  logic        e_rd_sck_i,
    input  logic        si_i,
    output logic        so_o,
    output logic        so_oe_o,
    input  logic [ 7:0] db_i,
    output logic [ 7:0] db_o,
    output logic [ 7:0] db_oe_o,

    // Drivers
    output logic [23:0] gr_o,
    output logic [79:0] sg_o,
    output logic [79:0] sg_pins_o,   // sg_o in package order

    // Extension driver
    output logic        sdo_o,
    output logic        slk_o,
    output logic        latch_o,
    output logic        clr_no
);
  logic access_clk, instruction, data_write, data_read;
  logic clear, in_cgram, two_lines, display_on, cursor_on, blink_on;
  logic eight_bits  /* verilator public_flat_rd */;
  logic [7:0] write_data, ddram_data, cgram_data;
  logic [6:0] address, shift;
  logic [1:0] brightness;

  pt6314_bus u_bus (
      .rst_ni,
      .ifsel_i,
      .mcu_i,
      .eight_bits_i    (eight_bits),
      .cs_ni,
      .rs_stb_i,
      .rw_wr_i,
      .e_rd_sck_i,
      .si_i,
      .so_o,
      .so_oe_o,
      .db_i,
      .db_o,
      .db_oe_o,
      .access_clk_o    (access_clk),
      .instruction_o   (instruction),
      .data_write_o    (data_write),
      .data_read_o     (data_read),
      .write_data_o    (write_data),
      .address_i       (address),
      .addressed_data_i(in_cgram ? cgram_data : ddram_data)
  );

  pt6314_decoder u_decoder (
      .clk_i        (access_clk),
      .rst_ni,
      .dls_i,
      .instruction_i(instruction),
      .data_write_i (data_write),
      .data_read_i  (data_read),
      .data_i       (write_data),
      .clear_o      (clear),
      .in_cgram_o   (in_cgram),
      .address_o    (address),
      .eight_bits_o (eight_bits),
      .two_lines_o  (two_lines),
      .brightness_o (brightness),
      .display_on_o (display_on),
      .cursor_on_o  (cursor_on),
      .blink_on_o   (blink_on),
      .shift_o      (shift)
  );

  logic [13:0] scan_addresses;
  logic [15:0] codes;
  logic [79:0] cgram_dots, rom_dots, dots;

  pt6314_ddram u_ddram (
      .clk_i           (access_clk),
      .rst_ni,
      .two_lines_i     (two_lines),
      .clear_i         (clear),
      .write_i         (data_write && !in_cgram),
      .address_i       (address),
      .data_i          (write_data),
      .data_o          (ddram_data),
      .scan_addresses_i(scan_addresses),
      .codes_o         (codes)
  );

  pt6314_cgram u_cgram (
      .clk_i     (access_clk),
      .write_i   (data_write && in_cgram),
      .address_i (address[5:0]),
      .data_i    (write_data),
      .data_o    (cgram_data),
      .patterns_i({codes[10:8], codes[2:0]}),
      .dots_o    (cgram_dots)
  );

  font_rom #(
      .RomFile(RomFile),
      .Dots   (40),
      .Ports  (2)
  ) u_rom (
      .code_i(codes),
      .dots_o(rom_dots)
  );

  logic blink_lit, slot_has_two_lines;
  logic [5:0] next_digit;

  pt6314_blink u_blink (
      .osc_i,
      .rst_ni,
      .lit_o(blink_lit)
  );

  pt6314_composer u_composer (
      .digit_i         (next_digit),
      .two_lines_i     (two_lines),
      .shift_i         (shift),
      .display_on_i    (display_on),
      .cursor_on_i     (cursor_on),
      .blink_lit_i     (blink_on && blink_lit),
      .cursor_address_i(address),
      .addresses_o     (scan_addresses),
      .codes_i         (codes),
      .cgram_dots_i    (cgram_dots),
      .rom_dots_i      (rom_dots),
      .dots_o          (dots)
  );

  pt6314_scan u_scan (
      .osc_i,
      .rst_ni,
      .ds_i,
      .brightness_i(brightness),
      .two_lines_i (two_lines),
      .next_digit_o(next_digit),
      .dots_i      (dots),
      .gr_o,
      .sg_o,
      .two_lines_o (slot_has_two_lines),
      .sdo_o,
      .slk_o,
      .latch_o,
      .clr_no
  );

  pt6314_pin_order u_pin_order (
      .rl1_i,
      .rl2_i,
      .two_lines_i(slot_has_two_lines),
      .sg_i       (sg_o),
      .pins_o     (sg_pins_o)
  );
endmodule
