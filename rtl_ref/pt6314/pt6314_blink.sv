// The PT6314's blink phase: 1 Hz at 560 kHz, dark first.
/* verilator lint_off TIMESCALEMOD */
module pt6314_blink (
    input  logic osc_i,
    input  logic rst_ni,

    output logic lit_o
);
  localparam logic [18:0] HalfPeriod = 19'd280_000;

  logic [18:0] cycle_q;

  always_ff @(posedge osc_i or negedge rst_ni) begin
    if (!rst_ni) begin
      cycle_q <= '0;
      lit_o   <= 1'b0;
    end else if (cycle_q == HalfPeriod - 19'd1) begin
      cycle_q <= '0;
      lit_o   <= !lit_o;
    end else begin
      cycle_q <= cycle_q + 19'd1;
    end
  end
endmodule
