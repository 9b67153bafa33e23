// Lays the PT6314's segments onto its two groups of package pins, as RL1 and RL2 say.
/* verilator lint_off TIMESCALEMOD */
module pt6314_pin_order (
    input  logic        rl1_i,
    input  logic        rl2_i,
    input  logic        two_lines_i,

    input  logic [79:0] sg_i,
    output logic [79:0] pins_o        // group A, then group B, each by rising pin number
);
  logic swapped;
  logic [39:0] group_a, group_b, reversed_a, reversed_b;

  // With one line SG41 to SG80 are low, and so is group B.
  assign swapped            = rl1_i && two_lines_i;
  assign {group_b, group_a} = swapped ? {sg_i[39:0], sg_i[79:40]} : sg_i;

  for (genvar pin = 0; pin < 40; pin++) begin : g_pin
    assign reversed_a[pin] = group_a[39-pin];
    assign reversed_b[pin] = group_b[39-pin];
  end

  assign pins_o = {swapped ? reversed_b : group_b, rl2_i ? reversed_a : group_a};
endmodule
