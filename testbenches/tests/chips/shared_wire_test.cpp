// Reads on a wire that the host and the chip both drive, through the public modules alone.
#include "testbenches/tests/chips/rig.h"
#include "vfdsim/pt6312.h"

namespace vfdsim::test {
namespace {

using sc_core::SC_US;
using sc_dt::sc_logic;

/// Sends one byte, lets the wire go, and reads one, with a pull-up.
struct SharedWireHost : sc_core::sc_module {
  sc_core::sc_signal<sc_logic> select{"select", sc_dt::SC_LOGIC_1};
  sc_core::sc_signal<sc_logic> clock{"clock", sc_dt::SC_LOGIC_1};
  sc_core::sc_signal_resolved wire{"wire"};
  std::string sent;
  std::string received;

  SC_HAS_PROCESS(SharedWireHost);
  SharedWireHost(const sc_core::sc_module_name& name, std::string bits) : sc_module(name), sent(std::move(bits)) {
    SC_METHOD(step);
  }

  void step() {
    const int half_periods = steps++ - 1;
    if (half_periods == 0) select.write(sc_dt::SC_LOGIC_0);
    if (half_periods > 32) {
      select.write(sc_dt::SC_LOGIC_1);
      return;
    }
    if (half_periods > 0) clock.write(sc_logic(half_periods % 2 == 0));
    if (half_periods % 2 == 1) wire.write(half_periods < 16 ? sc_logic(sent[half_periods / 2]) : sc_dt::SC_LOGIC_Z);
    if (half_periods > 16 && half_periods % 2 == 0)
      received += wire.read() == sc_dt::SC_LOGIC_Z ? '1' : wire.read().to_char();
    next_trigger(2, SC_US);
  }

  int steps = 0;
};

TEST(SharedWire, Pt6312DoutTiedToDin) {
  FreshKernel kernel;
  SharedWireHost host("host", "11000010");  // 43H, read switches
  sc_core::sc_signal<Levels> switches("switches", to_levels(0b1001U));
  Pt6312 chip("chip");
  chip.stb.bind(host.select);
  chip.clk.bind(host.clock);
  chip.din.bind(host.wire);
  chip.dout.bind(host.wire);
  chip.sw.bind(switches);
  sc_core::sc_start(100, SC_US);
  EXPECT_EQ(host.received, "10010000");
  EXPECT_THAT(chip.findings(), testing::ElementsAre(testing::Field(&Finding::rule, "dark-display")));
}

TEST(SharedWire, Pt6314SiAndSoAreOnePin) {
  FreshKernel kernel;
  SharedWireHost host("host", "11111110");  // FEH, read data
  Pt6314 chip("chip");
  chip.rs_stb.bind(host.select);
  chip.e_rd_sck.bind(host.clock);
  chip.si.bind(host.wire);
  chip.so.bind(host.wire);
  sc_core::sc_start(100, SC_US);
  EXPECT_EQ(host.received, "00100000");
  EXPECT_THAT(chip.findings(), testing::Not(testing::Contains(testing::Field(&Finding::rule, "bus-contention"))));
}

}  // namespace
}  // namespace vfdsim::test
