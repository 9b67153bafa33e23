// Futaba 8-MD-06INKM's controller: 24 digits of 5 x 7 dots and four symbols, on 16 grids.
// Bit 0 of a vector is the pin numbered 1.
/* verilator lint_off TIMESCALEMOD */
module futaba #(
    parameter RomFile = ""
) (
    input  logic        osc_i,
    input  logic        rst_ni,  // /RESET

    // Serial bus
    input  logic        cs_ni,   // /CS
    input  logic        clk_i,   // CP
    input  logic        din_i,   // DA

    // Drivers
    output logic [15:0] gr_o,
    output logic [34:0] sg_o,
    output logic [ 3:0] ad_o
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

  logic dcram_write, cgram_write, adram_write, uram_write, extra_slots, all_off, all_on, standby;
  logic [7:0] level;
  logic [4:0] address;
  logic [3:0] last_grid;
  logic [2:0] part, last_extra;

  futaba_decoder u_decoder (
      .clk_i,
      .rst_ni,
      .select_ni    (cs_ni),
      .byte_valid_i (byte_valid),
      .byte_i       (bus_byte),
      .dcram_write_o(dcram_write),
      .cgram_write_o(cgram_write),
      .adram_write_o(adram_write),
      .uram_write_o (uram_write),
      .address_o    (address),
      .part_o       (part),
      .last_grid_o  (last_grid),
      .extra_slots_o(extra_slots),
      .last_extra_o (last_extra),
      .level_o      (level),
      .all_off_o    (all_off),
      .all_on_o     (all_on),
      .standby_o    (standby)
  );

  logic [4:0] next_slot;
  logic [7:0] code;
  logic [3:0] symbols;
  logic [15:0] extra_grids;
  logic [34:0] cgram_dots, rom_dots;

  futaba_ram u_ram (
      .clk_i,
      .rst_ni,
      .dcram_write_i(dcram_write),
      .cgram_write_i(cgram_write),
      .adram_write_i(adram_write),
      .uram_write_i (uram_write),
      .address_i    (address),
      .part_i       (part),
      .data_i       (bus_byte),
      .slot_i       (next_slot),
      .code_o       (code),
      .symbols_o    (symbols),
      .pattern_o    (cgram_dots),
      .grids_o      (extra_grids)
  );

  font_rom #(
      .RomFile(RomFile),
      .Dots   (35)
  ) u_rom (
      .code_i(code),
      .dots_o(rom_dots)
  );

  futaba_scan u_scan (
      .osc_i,
      .rst_ni,
      .last_grid_i  (last_grid),
      .extra_slots_i(extra_slots),
      .last_extra_i (last_extra),
      .level_i      (level),
      .all_off_i    (all_off),
      .all_on_i     (all_on),
      .standby_i    (standby),
      .next_slot_o  (next_slot),
      .dots_i       (code < 8'h08 ? cgram_dots : rom_dots),
      .symbols_i    (symbols),
      .extra_grids_i(extra_grids),
      .gr_o,
      .sg_o,
      .ad_o
  );
endmodule
