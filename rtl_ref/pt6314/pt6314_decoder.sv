// Executes PT6314 instructions and data accesses: the settings, the address counter and the display shift.
/* verilator lint_off TIMESCALEMOD */
module pt6314_decoder (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       dls_i,

    // The access
    input  logic       instruction_i,
    input  logic       data_write_i,
    input  logic       data_read_i,
    input  logic [7:0] data_i,

    // RAM
    output logic       clear_o,
    output logic       in_cgram_o,
    output logic [6:0] address_o,

    // Settings
    output logic       eight_bits_o,
    output logic       two_lines_o,
    output logic [1:0] brightness_o,
    output logic       display_on_o,
    output logic       cursor_on_o,
    output logic       blink_on_o,
    output logic [6:0] shift_o        // places to the left, 0 to 79
);
  // An address in a gap stands for the next one that exists.
  function automatic logic [6:0] existing_address(input logic [6:0] address, input logic two_lines);
    if (address > (two_lines ? 7'h67 : 7'h4F)) existing_address = 7'h00;
    else if (two_lines && address > 7'h27 && address < 7'h40) existing_address = 7'h40;
    else existing_address = address;
  endfunction

  logic increment_q, shift_on_write_q;

  // N is kept relative to DLS, so that its flip-flop resets to a constant.
  logic lines_differ_from_dls_q;

  assign two_lines_o = dls_i ^ lines_differ_from_dls_q;
  assign clear_o     = instruction_i && data_i == 8'h01;

  logic [6:0] address_up, address_down, shifted_left, shifted_right;

  always @* begin  // Icarus 11 warns of a part select in an always_comb.
    if (in_cgram_o) begin
      address_up   = {1'b0, address_o[5:0] + 6'd1};
      address_down = {1'b0, address_o[5:0] - 6'd1};
    end else begin
      address_up = existing_address(address_o + 7'd1, two_lines_o);
      if (address_o == 7'h00) address_down = two_lines_o ? 7'h67 : 7'h4F;
      else if (address_o == 7'h40 && two_lines_o) address_down = 7'h27;
      else address_down = address_o - 7'd1;
    end
  end

  assign shifted_left  = shift_o == 7'd79 ? 7'd0 : shift_o + 7'd1;
  assign shifted_right = shift_o == 7'd0 ? 7'd79 : shift_o - 7'd1;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      in_cgram_o                              <= 1'b0;
      address_o                               <= '0;
      shift_o                                 <= '0;
      {increment_q, shift_on_write_q}         <= 2'b10;
      {display_on_o, cursor_on_o, blink_on_o} <= '0;
      eight_bits_o                            <= 1'b1;
      lines_differ_from_dls_q                 <= 1'b0;
      brightness_o                            <= '0;
    end else if (instruction_i) begin
      casez (data_i)
        8'b0000_0000: ;
        8'b0000_0001, 8'b0000_001?: begin  // Clear Display, Cursor Home
          in_cgram_o <= 1'b0;
          address_o  <= '0;
          shift_o    <= '0;
          if (clear_o) increment_q <= 1'b1;
        end
        8'b0000_01??: begin  // Entry Mode Set
          {increment_q, shift_on_write_q} <= data_i[1:0];
        end
        8'b0000_1???: begin  // Display On/Off
          {display_on_o, cursor_on_o, blink_on_o} <= data_i[2:0];
        end
        8'b0001_0???: begin  // Cursor Shift
          address_o <= data_i[2] ? address_up : address_down;
        end
        8'b0001_1???: begin  // Display Shift
          shift_o <= data_i[2] ? shifted_right : shifted_left;
        end
        8'b001?_????: begin  // Function Set
          eight_bits_o            <= data_i[4];
          lines_differ_from_dls_q <= data_i[3] ^ dls_i;
          brightness_o            <= data_i[1:0];
          if (!in_cgram_o) address_o <= existing_address(address_o, data_i[3]);
        end
        8'b01??_????: begin  // CGRAM Address Set
          in_cgram_o <= 1'b1;
          address_o  <= {1'b0, data_i[5:0]};
        end
        default: begin  // DDRAM Address Set
          in_cgram_o <= 1'b0;
          address_o  <= existing_address(data_i[6:0], two_lines_o);
        end
      endcase
    end else if (data_write_i || data_read_i) begin
      address_o <= increment_q ? address_up : address_down;
      if (data_write_i && !in_cgram_o && shift_on_write_q) shift_o <= increment_q ? shifted_left : shifted_right;
    end
  end
endmodule
