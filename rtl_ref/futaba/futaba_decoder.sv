// Decodes the 8-MD-06INKM's commands into settings and RAM writes.
/* verilator lint_off TIMESCALEMOD */
module futaba_decoder (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       select_ni,

    input  logic       byte_valid_i,
    input  logic [7:0] byte_i,

    // RAM write, with byte_i as its data
    output logic       dcram_write_o,
    output logic       cgram_write_o,
    output logic       adram_write_o,
    output logic       uram_write_o,
    output logic [4:0] address_o,      // CGRAM and URAM use its low three bits
    output logic [2:0] part_o,         // which byte of a CGRAM or URAM entry

    // Settings
    output logic [3:0] last_grid_o,
    output logic       extra_slots_o,
    output logic [2:0] last_extra_o,
    output logic [7:0] level_o,
    output logic       all_off_o,
    output logic       all_on_o,
    output logic       standby_o
);
  localparam logic [2:0] DcramWrite = 3'b001;
  localparam logic [2:0] CgramWrite = 3'b010;
  localparam logic [2:0] AdramWrite = 3'b011;
  localparam logic [2:0] UramWrite = 3'b100;

  localparam logic [5:0] ScanSet = 6'b1110_00;
  localparam logic [5:0] LevelSet = 6'b1110_01;
  localparam logic [5:0] LightsSet = 6'b1110_10;
  localparam logic [5:0] StandbySet = 6'b1110_11;

  localparam logic [4:0] LastAddress = 5'h17;
  localparam logic [2:0] LastColumn = 3'd4;

  // The command that the frame's next byte belongs to. A RAM write stays until the frame ends, and a setting for one
  // byte. With any other value here, the next byte is a command.
  logic [5:0] opcode_q;
  logic in_ram_write, in_setting, command, in_range, entry_ends;

  assign in_ram_write  = opcode_q[5:3] >= DcramWrite && opcode_q[5:3] <= UramWrite;
  assign in_setting    = opcode_q >= ScanSet && opcode_q <= StandbySet;
  assign command       = byte_valid_i && !in_ram_write && !in_setting;
  assign in_range      = address_o <= LastAddress;

  assign dcram_write_o = byte_valid_i && opcode_q[5:3] == DcramWrite && in_range;
  assign cgram_write_o = byte_valid_i && opcode_q[5:3] == CgramWrite;
  assign adram_write_o = byte_valid_i && opcode_q[5:3] == AdramWrite && in_range;
  assign uram_write_o  = byte_valid_i && opcode_q[5:3] == UramWrite;
  assign entry_ends    = part_o == (cgram_write_o ? LastColumn : 3'd1);

  always_ff @(posedge clk_i or negedge rst_ni or posedge select_ni) begin
    if (!rst_ni) opcode_q <= '0;
    else if (select_ni) opcode_q <= '0;
    else if (command) opcode_q <= byte_i[7:2];
    else if (byte_valid_i && in_setting) opcode_q <= '0;
  end

  // Every RAM write names its address, so these need no reset.
  always_ff @(posedge clk_i) begin
    if (command) begin
      address_o <= byte_i[4:0];
      part_o    <= '0;
    end else if (dcram_write_o || adram_write_o) begin
      address_o <= address_o == LastAddress ? 5'd0 : address_o + 5'd1;
    end else if (cgram_write_o || uram_write_o) begin
      address_o <= address_o + 5'(entry_ends);
      part_o    <= entry_ends ? 3'd0 : part_o + 3'd1;
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      last_grid_o   <= 4'd15;
      extra_slots_o <= 1'b0;
      last_extra_o  <= '0;
      level_o       <= '0;
      all_off_o     <= 1'b1;
      all_on_o      <= 1'b0;
      standby_o     <= 1'b0;
    end else if (command) begin
      if (byte_i[7:2] == LightsSet) {all_off_o, all_on_o} <= byte_i[1:0];
      if (byte_i[7:2] == StandbySet) standby_o <= byte_i[0];
    end else if (byte_valid_i) begin
      if (opcode_q == ScanSet) {extra_slots_o, last_extra_o, last_grid_o} <= byte_i;
      if (opcode_q == LevelSet) level_o <= byte_i;
    end
  end
endmodule
