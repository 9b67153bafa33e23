// Works out the 80 dots of one PT6314 digit: which cells it shows, their glyphs, the cursor and the blink.
// In every pair the upper line is the low half.
/* verilator lint_off TIMESCALEMOD */
module pt6314_composer (
    input  logic [ 5:0] digit_i,

    // Settings
    input  logic        two_lines_i,
    input  logic [ 6:0] shift_i,
    input  logic        display_on_i,
    input  logic        cursor_on_i,
    input  logic        blink_lit_i,
    input  logic [ 6:0] cursor_address_i,

    // Memories
    output logic [13:0] addresses_o,
    input  logic [15:0] codes_i,
    input  logic [79:0] cgram_dots_i,
    input  logic [79:0] rom_dots_i,

    output logic [79:0] dots_o
);
  localparam logic [39:0] CursorRow = {5'b11111, 35'd0};

  logic [6:0] position, modulo_80, modulo_40;

  assign position    = 7'(digit_i) + shift_i;
  assign modulo_80   = position >= 7'd80 ? position - 7'd80 : position;
  assign modulo_40   = modulo_80 >= 7'd40 ? modulo_80 - 7'd40 : modulo_80;
  assign addresses_o = {7'h40 | modulo_40, two_lines_i ? modulo_40 : modulo_80};

  for (genvar line = 0; line < 2; line++) begin : g_line
    logic shown, at_cursor;
    logic [39:0] glyph, overlay;

    assign shown     = display_on_i && (line == 0 || two_lines_i);
    assign at_cursor = addresses_o[7*line+:7] == cursor_address_i;
    assign glyph     = codes_i[8*line+:8] < 8'h10 ? cgram_dots_i[40*line+:40] : rom_dots_i[40*line+:40];
    assign overlay   = {40{at_cursor}} & ({40{blink_lit_i}} | {40{cursor_on_i}} & CursorRow);

    assign dots_o[40*line+:40] = shown ? glyph | overlay : '0;
  end
endmodule
