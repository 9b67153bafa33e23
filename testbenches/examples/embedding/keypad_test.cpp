// A GoogleTest bench: a driver, written as plain calls, reads a PT6312's keys over one data wire.
#include <gtest/gtest.h>
#include <vfdsim/key_matrix.h>
#include <vfdsim/pt6312.h>

namespace {

using sc_core::SC_NS;
using sc_core::sc_start;
using sc_dt::sc_logic;

class Keypad : public testing::Test {
 protected:
  Keypad() {
    chip.stb(stb);
    chip.clk(clk);
    chip.din(data);
    chip.dout(data);
    chip.sg(strobes);
    chip.k(key_inputs);
    keys.sg(strobes);
    keys.k(key_inputs);
  }

  /// One clock pulse. Returns what the wire, with its pull-up, carries as the clock rises.
  bool clock(const sc_logic& level) {
    clk = sc_dt::SC_LOGIC_0;
    data = level;
    sc_start(half_period_ns, SC_NS);
    const bool high = data.read() != sc_dt::SC_LOGIC_0;
    clk = sc_dt::SC_LOGIC_1;
    sc_start(half_period_ns, SC_NS);
    return high;
  }

  unsigned frame(int command, int bits_to_read = 0) {
    sc_start(1000, SC_NS);
    stb = sc_dt::SC_LOGIC_0;
    for (int bit = 0; bit < 8; ++bit) clock(sc_logic(((command >> bit) & 1) != 0));
    sc_start(1000, SC_NS);
    unsigned answer = 0;
    for (int bit = 0; bit < bits_to_read; ++bit) answer |= (clock(sc_dt::SC_LOGIC_Z) ? 1U : 0U) << bit;
    sc_start(1000, SC_NS);
    stb = sc_dt::SC_LOGIC_1;
    sc_start(1000, SC_NS);
    return answer;
  }

  double half_period_ns = 500;
  vfdsim::Pt6312 chip{"chip"};
  vfdsim::KeyMatrix keys{"keys"};
  sc_core::sc_signal<sc_logic> stb{"stb", sc_dt::SC_LOGIC_1};
  sc_core::sc_signal<sc_logic> clk{"clk", sc_dt::SC_LOGIC_1};
  sc_core::sc_signal_resolved data{"data"};
  sc_core::sc_signal<vfdsim::Levels> strobes{"strobes"};
  sc_core::sc_signal<vfdsim::Levels> key_inputs{"key_inputs"};
};

TEST_F(Keypad, ReadsThePressedKey) {
  keys.press(4, 2, 0);
  frame(0x80);  // starts the key scan
  sc_start(20, sc_core::SC_MS);
  EXPECT_EQ(frame(0x42, 24), 1U << (4 * 3 + 1));
  EXPECT_TRUE(chip.passed());
}

TEST_F(Keypad, AFastClockBreaksItsPulseWidth) {
  half_period_ns = 250;
  frame(0x80);
  EXPECT_FALSE(chip.passed());
  EXPECT_EQ(chip.findings().at(0).rule, "PWCLK");
}

}  // namespace

// SystemC's library has the main(), so this takes the place of gtest_main.
int sc_main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
