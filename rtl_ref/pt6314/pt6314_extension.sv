// The 16-output grid driver that gives a PT6314 its grids 25 to 40.
/* verilator lint_off TIMESCALEMOD */
module pt6314_extension (
    input  logic        rst_ni,

    // From the PT6314
    input  logic        sdi_i,
    input  logic        slk_i,
    input  logic        latch_i,
    input  logic        clr_ni,

    output logic [15:0] gr_o     // bit 0 is GR25
);
  logic [15:0] shift_q, grids_q;

  always_ff @(posedge slk_i or negedge rst_ni) begin
    if (!rst_ni) shift_q <= '0;
    else shift_q <= {shift_q[14:0], sdi_i};
  end

  always_ff @(posedge latch_i or negedge rst_ni) begin
    if (!rst_ni) grids_q <= '0;
    else grids_q <= shift_q;
  end

  assign gr_o = clr_ni ? grids_q : '0;
endmodule
