#include <fmt/core.h>

#include "testbenches/tests/chips/rig.h"

namespace vfdsim::test {
namespace {

std::string pt6302(const std::string& lines) { return "chip pt6302\n" + lines; }
const std::string kLit = "frame 30 00*16\nframe 10 20*16\nframe 70\n";

TEST(Pt6302, ResetLeavesTheDatasheetsState) {
  Rig rig(pt6302(kLit + "frame 43\nframe 57\nframe 61\nframe 20 01*5\nreset"));
  rig.run();
  EXPECT_EQ(rig.state<Bytes>("dcram"), Bytes(16, kUnknownByte));
  EXPECT_EQ(rig.state<Bytes>("adram"), Bytes(16, kUnknownByte));
  EXPECT_EQ(rig.state<Bytes>("cgram"), Bytes(40, kUnknownByte));
  EXPECT_EQ(rig.state<int>("digits"), 16);
  EXPECT_EQ(rig.state<int>("duty_16ths"), 8);
  EXPECT_EQ(rig.state<int>("ports"), 0);
  EXPECT_EQ(rig.state<std::string>("lights"), "all_off");
}

TEST(Pt6302, RamAddressesWrap) {
  Rig rig(pt6302("frame 1F 41 42\nframe 3F FD 02\nframe 2F 81 02 03 04 05 06"));
  rig.run();
  EXPECT_EQ(rig.ram("dcram", 15, 1), Bytes{0x41});
  EXPECT_EQ(rig.ram("dcram", 0, 2), (Bytes{0x42, kUnknownByte}));
  EXPECT_EQ(rig.ram("adram", 15, 1), Bytes{1});
  EXPECT_EQ(rig.ram("adram", 0, 1), Bytes{2});
  EXPECT_EQ(rig.ram("cgram", 35, 5), (Bytes{1, 2, 3, 4, 5}));
  EXPECT_EQ(rig.ram("cgram", 0, 2), (Bytes{6, kUnknownByte}));
}

TEST(Pt6302, AllOnOutranksAllOff) {
  const std::vector<std::string> table{"normal", "all_off", "all_on", "all_on"};
  for (int bits = 0; bits < 4; ++bits) {
    EXPECT_EQ(Rig(pt6302(fmt::format("frame 7{}", bits))).run().state<std::string>("lights"), table[bits]);
  }
}

TEST(Pt6302, PortsFollowTheEighthClock) {
  // CSB falls at 2 us, and the eighth rise comes 16 us later.
  Rig rig(pt6302("frame 42"));
  const auto& ports = rig.bench().output(3);
  rig.bench().watch_outputs({});
  rig.run_to(18 * kUs - 1);
  EXPECT_EQ(ports.read(), to_levels(0U));
  rig.run_to(18 * kUs);
  EXPECT_EQ(ports.read(), to_levels(2U));
}

TEST(Pt6302, CgramBytesAreColumnsWithBitZeroOnTop) {
  Rig rig(pt6302("frame 23 01 00 00 00 40\nframe 10 03\nframe 30 02\nframe 70"));
  const auto& sg = rig.bench().output(kSegmentOutput);
  const auto& ad = rig.bench().output(2);
  rig.bench().watch_outputs({});
  rig.run_to(4100 * kUs);
  EXPECT_EQ(sg.read(), to_levels(1U | std::uint64_t{1} << 34));
  EXPECT_EQ(ad.read(), to_levels(2U));
  rig.run_to(4356 * kUs);
  EXPECT_EQ(sg.read(), to_levels(Dots{0, low_bits(35)})) << "DCRAM[1] was never written";
}

TEST(Pt6302, OutputsAreLowInReset) {
  Rig rig(pt6302("frame 72\nwait 1ms\nreset 1ms"));
  const auto& gr = rig.bench().output(kGridOutput);
  const auto& sg = rig.bench().output(kSegmentOutput);
  rig.bench().watch_outputs({});
  rig.run_to(1039 * kUs);
  EXPECT_EQ(sg.read(), to_levels(low_bits(35)));
  for (const Time time : {1040 * kUs, 1300 * kUs, 2040 * kUs}) {
    rig.run_to(time);
    EXPECT_EQ(gr.read(), Levels{});
    EXPECT_EQ(sg.read(), Levels{});
  }
  rig.run_to(2040 * kUs + 500 * kNs);
  EXPECT_EQ(gr.read(), to_levels(1U));
}

TEST(Pt6302, EachRomHasItsOwnTable) {
  for (const char* rom : {"001", "002", "005", "006", "007"}) {
    EXPECT_EQ(Rig(pt6302(kLit + "frame 10 41 39"), {.chip_setup = {.rom = rom}}).run().text().substr(0, 2), "A9")
        << rom;
  }
  EXPECT_EQ(Rig(pt6302(kLit + "frame 10 31 29 10"), {.chip_setup = {.rom = "003"}}).run().text().substr(0, 3), "A9 ");
}

TEST(Pt6302, AnUnlistedCodeIsUnknown) {
  Rig rig(pt6302(kLit + "frame 10 C0\nwait 5ms"), {.chip_setup = {.rom = "007"}});
  EXPECT_EQ(rig.run().text(), "\uFFFD" + std::string(15, ' '));
  EXPECT_EQ(rig.rules(), Rules{"undefined-character"});
}

TEST(Pt6302, WholeBytesStandWhenAFrameBreaksOff) {
  Rig rig(pt6302("frame 10 41 bits:0101"));
  EXPECT_EQ(rig.run().ram("dcram", 0, 2), (Bytes{0x41, kUnknownByte}));
  EXPECT_EQ(rig.rules(), Rules{"partial-byte"});
}

TEST(Pt6302, AnUndrivenCommandVoidsItsFrameAndUndrivenDataIsUnknown) {
  Rig rig(pt6302(kLit + "frame 71\nframe bits:z0001000 41\nframe 11 bits:1000001x 42"));
  EXPECT_EQ(rig.run().ram("dcram", 0, 3), (Bytes{0x20, kUnknownByte, 0x42}));
  EXPECT_EQ(rig.rules(), Rules{"undriven-input"});
}

TEST(Pt6302, AByteAfterAOneByteCommandIsAFurtherCommand) {
  Rig chained(pt6302("frame 57 61"));
  EXPECT_EQ(chained.run().rules(), Rules{"chained-command"});
  EXPECT_EQ(chained.state<int>("digits"), 9);
}

TEST(Pt6302, OnlyRealFaultsAreReported) {
  EXPECT_EQ(Rig(pt6302("frame 80\nframe 88\nframe 15\nframe 25")).run().rules(), Rules{});
  EXPECT_EQ(Rig(pt6302("frame 81")).run().rules(), Rules{"test-mode"});
  EXPECT_EQ(Rig(pt6302("frame E8")).run().rules(), Rules{"unknown-command"});
  EXPECT_EQ(Rig(pt6302("mode 0\nframe 57")).run().rules(), Rules{"clock-idle-low"});
  EXPECT_EQ(Rig(pt6302("frame 57"), {.chip_setup = {.fosc = 2'500'000}}).run().rules(), Rules{});
  EXPECT_EQ(Rig(pt6302("frame 57"), {.chip_setup = {.fosc = 2'500'001}}).run().rules(), Rules{"oscillator-range"});
}

TEST(Pt6302, UnwrittenRamCountsOnlyOnceAScanShowsIt) {
  // GR16's slot starts at 3.84 ms.
  const std::string start = "frame 30 00*16\nframe 10 20*15\nframe 70\n";
  EXPECT_EQ(Rig(pt6302(start + "wait 2ms\nframe 1F 20\nwait 1s")).run().rules(Severity::kNote), Rules{});
  EXPECT_EQ(Rig(pt6302(start + "wait 4ms\nframe 1F 20\nwait 1s")).run().rules(Severity::kNote),
            Rules{"unwritten-ram-shown"});
}

TEST(Pt6302, TheScanKeepsItsPhaseOverAnIdleHour) {
  // At 1.7 MHz an hour is 6.12e9 cycles: 11,953,125 slots, which is 5 past a whole frame.
  constexpr Time kHour = 3600 * kSecond;
  Rig rig(pt6302(kLit), {.chip_setup = {.fosc = 1'700'000}});
  const auto& gr = rig.bench().output(kGridOutput);
  rig.bench().watch_outputs({kHour - kMs, kHour + kMs});
  rig.run_to(kHour + 588'234);
  EXPECT_EQ(gr.read(), Levels{});
  rig.run_to(kHour + 588'235);
  EXPECT_EQ(gr.read(), to_levels(1U << 5));
}

}  // namespace
}  // namespace vfdsim::test
