// Turns whichever bus the straps select into byte-wide accesses, and chooses what a read returns.
/* verilator lint_off TIMESCALEMOD */
module pt6314_bus (
    input  logic       rst_ni,
    input  logic       ifsel_i,
    input  logic       mcu_i,
    input  logic       eight_bits_i,

    // Pins
    input  logic       cs_ni,
    input  logic       rs_stb_i,
    input  logic       rw_wr_i,
    input  logic       e_rd_sck_i,
    input  logic       si_i,
    output logic       so_o,
    output logic       so_oe_o,
    input  logic [7:0] db_i,
    output logic [7:0] db_o,
    output logic [7:0] db_oe_o,

    // The access, taken as access_clk_o rises
    output logic       access_clk_o,
    output logic       instruction_o,
    output logic       data_write_o,
    output logic       data_read_o,
    output logic [7:0] write_data_o,
    input  logic [6:0] address_i,
    input  logic [7:0] addressed_data_i
);
  logic [7:0] read_data, serial_data, parallel_data;
  logic serial_select_n, serial_valid, serial_read, serial_rs;
  logic parallel_strobe, parallel_valid, parallel_read;

  assign serial_select_n = ifsel_i || cs_ni || rs_stb_i;
  assign access_clk_o    = serial_select_n && !parallel_strobe;

  pt6314_serial_port u_serial (
      .rst_ni,
      .select_ni   (serial_select_n),
      .sck_i       (e_rd_sck_i),
      .si_i,
      .so_o,
      .so_oe_o,
      .access_clk_i(access_clk_o),
      .valid_o     (serial_valid),
      .read_o      (serial_read),
      .rs_o        (serial_rs),
      .write_data_o(serial_data),
      .read_data_i (read_data)
  );

  pt6314_parallel_port u_parallel (
      .rst_ni,
      .m68_i       (mcu_i),
      .eight_bits_i,
      .select_ni   (!ifsel_i || cs_ni),
      .rw_wr_i,
      .e_rd_i      (e_rd_sck_i),
      .db_i,
      .db_o,
      .db_oe_o,
      .strobe_o    (parallel_strobe),
      .access_clk_i(access_clk_o),
      .valid_o     (parallel_valid),
      .read_o      (parallel_read),
      .write_data_o(parallel_data),
      .read_data_i (read_data)
  );

  logic valid, read, rs;

  assign valid         = ifsel_i ? parallel_valid : serial_valid;
  assign read          = ifsel_i ? parallel_read : serial_read;
  assign rs            = ifsel_i ? rs_stb_i : serial_rs;
  assign write_data_o  = ifsel_i ? parallel_data : serial_data;

  assign instruction_o = valid && !rs && !read;
  assign data_write_o  = valid && rs && !read;
  assign data_read_o   = valid && rs && read;

  // i80 data reads come through the bus holder, one access late: hence the dummy read.
  logic [7:0] holder_q;

  always_ff @(posedge access_clk_o or negedge rst_ni) begin
    if (!rst_ni) holder_q <= '0;
    else if (instruction_o || data_write_o) holder_q <= write_data_o;
    else if (data_read_o) holder_q <= addressed_data_i;
  end

  // The busy flag is always 0.
  assign read_data = !rs ? {1'b0, address_i} : ifsel_i && !mcu_i ? holder_q : addressed_data_i;
endmodule
