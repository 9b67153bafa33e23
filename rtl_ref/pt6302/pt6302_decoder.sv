// Decodes PT6302 commands into settings and RAM writes.
/* verilator lint_off TIMESCALEMOD */
module pt6302_decoder (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       select_ni,

    input  logic       byte_valid_i,
    input  logic [7:0] byte_i,

    // RAM write, with byte_i as its data
    output logic       dcram_write_o,
    output logic       cgram_write_o,
    output logic       adram_write_o,
    output logic [3:0] address_o,
    output logic [2:0] column_o,

    // Settings
    output logic [1:0] port_o,
    output logic [2:0] duty_o,
    output logic [3:0] last_digit_o,
    output logic       all_off_o,
    output logic       all_on_o
);
  localparam logic [3:0] DcramWrite = 4'h1;
  localparam logic [3:0] CgramWrite = 4'h2;
  localparam logic [3:0] AdramWrite = 4'h3;
  localparam logic [3:0] PortSet = 4'h4;
  localparam logic [3:0] DutySet = 4'h5;
  localparam logic [3:0] DigitsSet = 4'h6;
  localparam logic [3:0] LightsSet = 4'h7;

  localparam logic [2:0] LastColumn = 3'd4;

  // The frame's latest command. A RAM write stays until the frame ends.
  logic [3:0] opcode_q;
  logic       command;

  assign dcram_write_o = byte_valid_i && opcode_q == DcramWrite;
  assign cgram_write_o = byte_valid_i && opcode_q == CgramWrite;
  assign adram_write_o = byte_valid_i && opcode_q == AdramWrite;
  assign command       = byte_valid_i && !(dcram_write_o || cgram_write_o || adram_write_o);

  always_ff @(posedge clk_i or negedge rst_ni or posedge select_ni) begin
    if (!rst_ni) opcode_q <= '0;
    else if (select_ni) opcode_q <= '0;
    else if (command) opcode_q <= byte_i[7:4];
  end

  // Every RAM write names its address, so these need no reset.
  always_ff @(posedge clk_i) begin
    if (command) begin
      address_o <= byte_i[3:0];
      column_o  <= '0;
    end else if (cgram_write_o && column_o != LastColumn) begin
      column_o <= column_o + 3'd1;
    end else if (byte_valid_i) begin
      address_o <= address_o + 4'd1;
      column_o  <= '0;
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      port_o       <= '0;
      duty_o       <= '0;
      last_digit_o <= 4'd15;
      all_off_o    <= 1'b1;
      all_on_o     <= 1'b0;
    end else if (command) begin
      case (byte_i[7:4])
        PortSet:   port_o <= byte_i[1:0];
        DutySet:   duty_o <= byte_i[2:0];
        DigitsSet: last_digit_o <= {1'b1, byte_i[2:0] - 3'd1};  // K = 0 is 16 digits, 1 to 7 are 9 to 15
        LightsSet: {all_on_o, all_off_o} <= byte_i[1:0];
        default:   ;
      endcase
    end
  end
endmodule
