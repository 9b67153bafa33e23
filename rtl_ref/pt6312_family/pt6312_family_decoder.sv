// Decodes PT6311, PT6312 and PT6315 commands into settings, RAM writes and reads.
/* verilator lint_off TIMESCALEMOD */
module pt6312_family_decoder #(
    parameter int         Grids          = 11,
    parameter int         RamBytes       = 22,
    parameter logic [3:0] ModeMask       = 4'b0111,
    parameter int         ModeOffset     = 4,
    parameter int         FewestDigits   = 4,
    parameter int         Leds           = 4,
    parameter logic       LedsLitAtReset = 1'b0,
    parameter logic       HasSwitches    = 1'b1
) (
    input  logic                        clk_i,
    input  logic                        rst_ni,
    input  logic                        select_ni,

    input  logic                        byte_valid_i,
    input  logic [                 7:0] byte_i,

    // RAM write, with byte_i as its data
    output logic                        ram_write_o,
    output logic [$clog2(RamBytes)-1:0] address_o,

    // Reads: the first two mark the command's eighth clock, the third the rest of its frame
    output logic                        read_keys_o,
    output logic                        read_switches_o,
    output logic                        reading_o,

    // Settings
    output logic [                 4:0] digits_o,
    output logic                        display_on_o,
    output logic [                 2:0] dimming_o,
    output logic                        key_scan_on_o,
    output logic [            Leds-1:0] led_o
);
  localparam int AddressBits = $clog2(RamBytes);
  localparam logic [AddressBits-1:0] LastAddress = AddressBits'(RamBytes - 1);

  localparam logic [1:0] ModeSetting = 2'b00;
  localparam logic [1:0] DataSetting = 2'b01;
  localparam logic [1:0] DisplayControl = 2'b10;
  localparam logic [1:0] AddressSetting = 2'b11;

  localparam logic [1:0] WriteDisplay = 2'b00;
  localparam logic [1:0] WriteLeds = 2'b01;
  localparam logic [1:0] ReadKeys = 2'b10;
  localparam logic [1:0] ReadSwitches = 2'b11;

  // What the frame's next byte is.
  typedef enum logic [2:0] {
    Command,
    RamData,
    LedData,
    ReadData,
    Ignored
  } phase_e;

  phase_e phase_q, phase_d;
  logic command, data_setting, fixed_address_q;
  logic [4:0] asked_digits, mode_digits;

  assign command         = byte_valid_i && phase_q == Command;
  assign data_setting    = command && byte_i[7:6] == DataSetting;
  assign read_keys_o     = data_setting && byte_i[1:0] == ReadKeys;
  assign read_switches_o = data_setting && byte_i[1:0] == ReadSwitches && HasSwitches;
  assign reading_o       = phase_q == ReadData;
  assign ram_write_o     = byte_valid_i && phase_q == RamData && address_o <= LastAddress;

  assign asked_digits    = {1'b0, byte_i[3:0] & ModeMask} + 5'(ModeOffset);

  always_comb begin
    if (asked_digits < 5'(FewestDigits)) mode_digits = 5'(FewestDigits);
    else if (asked_digits > 5'(Grids)) mode_digits = 5'(Grids);
    else mode_digits = asked_digits;
  end

  always @* begin  // Icarus 11 warns of a part select in an always_comb.
    if (byte_i[7:6] == AddressSetting) phase_d = RamData;
    else if (data_setting && byte_i[1:0] == WriteDisplay) phase_d = RamData;
    else if (data_setting && byte_i[1:0] == WriteLeds) phase_d = LedData;
    else if (read_keys_o || read_switches_o) phase_d = ReadData;
    else phase_d = Ignored;
  end

  always_ff @(posedge clk_i or negedge rst_ni or posedge select_ni) begin
    if (!rst_ni) phase_q <= Command;
    else if (select_ni) phase_q <= Command;
    else if (command) phase_q <= phase_d;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      digits_o        <= 5'(Grids);
      display_on_o    <= 1'b0;
      dimming_o       <= '0;
      key_scan_on_o   <= 1'b0;
      led_o           <= {Leds{!LedsLitAtReset}};
      address_o       <= '0;
      fixed_address_q <= 1'b0;
    end else if (command) begin
      case (byte_i[7:6])
        ModeSetting: begin
          if (mode_digits != digits_o) begin
            digits_o      <= mode_digits;
            display_on_o  <= 1'b0;
            key_scan_on_o <= 1'b0;
          end
        end
        DataSetting: fixed_address_q <= byte_i[2];
        DisplayControl: begin
          {display_on_o, dimming_o} <= byte_i[3:0];
          key_scan_on_o <= 1'b1;
        end
        AddressSetting: address_o <= byte_i[AddressBits-1:0];
      endcase
    end else if (ram_write_o && !fixed_address_q) begin
      address_o <= address_o == LastAddress ? '0 : address_o + 1'b1;
    end else if (byte_valid_i && phase_q == LedData) begin
      led_o <= byte_i[Leds-1:0];
    end
  end

  // The PT6312's address stops short of bit 5.
  logic unused_bit;
  assign unused_bit = byte_i[5];
endmodule
