// Princeton PT6302: 16 digits of 5 x 7 dots and two symbols. Bit 0 of a vector is the pin numbered 1.
/* verilator lint_off TIMESCALEMOD */
module pt6302 #(
    parameter RomFile = ""
) (
    input  logic        osc_i,
    input  logic        rst_ni,  // RSTB

    // Serial bus
    input  logic        cs_ni,   // CSB
    input  logic        clk_i,   // CLKB
    input  logic        din_i,

    // Drivers and ports
    output logic [15:0] gr_o,
    output logic [34:0] sg_o,
    output logic [ 1:0] ad_o,
    output logic [ 1:0] p_o
);
  logic       byte_valid;
  logic [7:0] bus_byte;

  serial_receiver u_receiver (
      .clk_i,
      .rst_ni,
      .select_ni   (cs_ni),
      .din_i,
      .byte_valid_o(byte_valid),
      .byte_o      (bus_byte)
  );

  logic dcram_write, cgram_write, adram_write, all_off, all_on;
  logic [3:0] address, last_digit;
  logic [2:0] column, duty;

  pt6302_decoder u_decoder (
      .clk_i,
      .rst_ni,
      .select_ni    (cs_ni),
      .byte_valid_i (byte_valid),
      .byte_i       (bus_byte),
      .dcram_write_o(dcram_write),
      .cgram_write_o(cgram_write),
      .adram_write_o(adram_write),
      .address_o    (address),
      .column_o     (column),
      .port_o       (p_o),
      .duty_o       (duty),
      .last_digit_o (last_digit),
      .all_off_o    (all_off),
      .all_on_o     (all_on)
  );

  logic [3:0] next_digit;
  logic [7:0] code;
  logic [1:0] symbols;
  logic [34:0] cgram_dots, rom_dots;

  pt6302_ram u_ram (
      .clk_i,
      .dcram_write_i(dcram_write),
      .cgram_write_i(cgram_write),
      .adram_write_i(adram_write),
      .address_i    (address),
      .column_i     (column),
      .data_i       (bus_byte),
      .digit_i      (next_digit),
      .code_o       (code),
      .symbols_o    (symbols),
      .pattern_o    (cgram_dots)
  );

  font_rom #(
      .RomFile(RomFile),
      .Dots   (35)
  ) u_rom (
      .code_i(code),
      .dots_o(rom_dots)
  );

  pt6302_scan u_scan (
      .osc_i,
      .rst_ni,
      .duty_i      (duty),
      .last_digit_i(last_digit),
      .all_off_i   (all_off),
      .all_on_i    (all_on),
      .next_digit_o(next_digit),
      .dots_i      (code < 8'h08 ? cgram_dots : rom_dots),
      .symbols_i   (symbols),
      .gr_o,
      .sg_o,
      .ad_o
  );
endmodule
