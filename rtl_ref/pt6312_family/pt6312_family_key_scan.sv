// Strobes the key matrix in the key slot, and holds the result of the last whole scan.
/* verilator lint_off TIMESCALEMOD */
module pt6312_family_key_scan #(
    parameter int   KeySources   = 6,
    parameter int   KeyInputs    = 4,
    parameter int   StrobeCycles = 42,
    parameter logic TwoFrameScan = 1'b0
) (
    input  logic                            osc_i,
    input  logic                            rst_ni,

    input  logic                            key_scan_on_i,
    input  logic                            slot_starts_i,
    input  logic                            next_is_key_slot_i,

    // Key matrix
    output logic [          KeySources-1:0] ks_o,
    input  logic [           KeyInputs-1:0] k_i,

    output logic [KeySources*KeyInputs-1:0] keys_o
);
  localparam int KeyBits = KeySources * KeyInputs;
  localparam int SlotStrobes = TwoFrameScan ? KeySources / 2 : KeySources;

  logic [5:0] strobe_cycle_q;
  logic [KeyBits-1:0] samples_q, samples_d;
  logic strobe_ends, next_slot_strobes, half_done_q, slot_ends_scan_q;

  assign strobe_ends       = ks_o != '0 && strobe_cycle_q == 6'(StrobeCycles - 1);
  assign next_slot_strobes = next_is_key_slot_i && key_scan_on_i;

  // A whole scan shifts KS1's sample down to bit 0.
  assign samples_d         = strobe_ends ? {k_i, samples_q[KeyBits-1:KeyInputs]} : samples_q;

  always_ff @(posedge osc_i or negedge rst_ni) begin
    if (!rst_ni) begin
      ks_o             <= '0;
      strobe_cycle_q   <= '0;
      half_done_q      <= 1'b0;
      slot_ends_scan_q <= 1'b0;
      samples_q        <= '0;
      keys_o           <= '0;
    end else begin
      samples_q      <= samples_d;
      strobe_cycle_q <= slot_starts_i || strobe_ends ? 6'd0 : strobe_cycle_q + 6'd1;
      if (slot_starts_i) begin
        ks_o             <= KeySources'(next_slot_strobes) << (half_done_q ? SlotStrobes : 0);
        slot_ends_scan_q <= next_slot_strobes && (half_done_q || !TwoFrameScan);
        if (next_is_key_slot_i) half_done_q <= TwoFrameScan && key_scan_on_i && !half_done_q;
        if (slot_ends_scan_q) keys_o <= samples_d;
      end else if (strobe_ends) begin
        ks_o <= ks_o[SlotStrobes-1] ? '0 : ks_o << 1;
      end
    end
  end
endmodule
