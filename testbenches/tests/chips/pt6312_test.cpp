#include <fmt/core.h>

#include "testbenches/tests/chips/rig.h"

namespace vfdsim::test {
namespace {

std::string pt6312(const std::string& lines) { return "chip pt6312\n" + lines; }
std::string pt6315(const std::string& lines) { return "chip pt6315\n" + lines; }
constexpr Time kSlot = 512 * kUs;
constexpr Time kFirstSlot = 2 * kUs;

TEST(Pt6312, PowerOnState) {
  {
    Rig rig(pt6312("frame 40"));
    EXPECT_EQ(rig.run().state<int>("digits"), 11);
    EXPECT_EQ(rig.state<int>("led_port"), 15);
    EXPECT_EQ(rig.state<Bytes>("ram"), Bytes(22, kUnknownByte));
    EXPECT_FALSE(rig.state<bool>("display_on"));
  }
  Rig rig(pt6315("frame 40"));
  EXPECT_EQ(rig.run().state<int>("digits"), 12);
  EXPECT_EQ(rig.state<int>("led_port"), 0);
  EXPECT_EQ(rig.state<Bytes>("ram"), Bytes(36, kUnknownByte));
}

void expect_mode(const std::string& stimulus, int digits, int segments, int first_shared, int shared_pins) {
  Rig rig(stimulus);
  const auto& gr = rig.bench().output(kGridOutput);
  const auto& sg = rig.bench().output(kSegmentOutput);
  const auto& shared = rig.bench().output(2);
  rig.bench().watch_outputs({});
  // The last digit of the second frame.
  rig.run_to(kFirstSlot + 2 * digits * kSlot + 100 * kUs);
  EXPECT_EQ(rig.state<int>("digits"), digits);
  EXPECT_EQ(gr.read(), to_levels(1U << (digits - 1)));
  EXPECT_EQ(sg.read(), to_levels(low_bits(segments)));
  // Its grid is the first shared pin that is no segment.
  EXPECT_EQ(shared.read(), to_levels(low_bits(std::min(segments - first_shared + 2, shared_pins))));
}

TEST(Pt6312, ModesShareSegmentAndGridPins) {
  const std::vector<int> segments{16, 16, 16, 15, 14, 13, 12, 11};
  for (int mode = 0; mode < 8; ++mode) {
    expect_mode(pt6312(fmt::format("frame 0{}\nframe C0 FF*22\nframe 8F", mode)), 4 + mode, segments[mode], 12, 5);
  }
}

TEST(Pt6315, ModesShareSegmentAndGridPins) {
  const std::vector<int> segments{24, 23, 22, 21, 20, 19, 18, 17, 16, 16, 16, 16, 16, 16, 16, 16};
  for (int mode = 0; mode < 16; ++mode) {
    expect_mode(pt6315(fmt::format("frame 0{:X}\nframe C0 FF*36\nframe 8F", mode)), std::min(4 + mode, 12),
                segments[mode], 17, 8);
  }
}

TEST(Pt6312, OnlyADifferentModeSwitchesTheDisplayOff) {
  EXPECT_TRUE(Rig(pt6312("frame 02\nframe 88\nframe 02")).run().state<bool>("display_on"));
  EXPECT_FALSE(Rig(pt6312("frame 02\nframe 88\nframe 03")).run().state<bool>("display_on"));
  EXPECT_TRUE(Rig(pt6315("frame 88\nframe 0B")).run().state<bool>("display_on"));
}

TEST(Pt6312, AddressesIncrementOrStayFixed) {
  EXPECT_EQ(Rig(pt6312("frame 40\nframe C2 01 02")).run().ram("ram", 2, 2), (Bytes{1, 2}));
  EXPECT_EQ(Rig(pt6312("frame 44\nframe C2 01 02")).run().ram("ram", 2, 2), (Bytes{2, kUnknownByte}));
  EXPECT_EQ(Rig(pt6312("frame E2 01")).run().ram("ram", 2, 1), Bytes{1}) << "b5 is not an address bit";
  EXPECT_EQ(Rig(pt6315("frame E2 01")).run().ram("ram", 0x22, 1), Bytes{1});
}

TEST(Pt6312, AnInvalidAddressDropsDataUntilAValidOneIsSet) {
  Rig rig(pt6312("frame D6 01*30\nframe 40 02\nframe C1 03"));
  Bytes expected(22, kUnknownByte);
  expected[1] = 3;
  EXPECT_EQ(rig.run().state<Bytes>("ram"), expected);
  EXPECT_THAT(rig.rules(), testing::Contains("address-out-of-range"));
}

TEST(Pt6312, OverrunIsReportedOnceAByteLands) {
  EXPECT_EQ(Rig(pt6315("frame C0 00*36")).run().rules(), Rules{});
  Rig rig(pt6315("frame C0 00*36 07"));
  EXPECT_EQ(rig.run().rules(), Rules{"ram-overrun"});
  EXPECT_EQ(rig.ram("ram", 0, 1), Bytes{7});
}

TEST(Pt6312, DataAfterAnAddressGoesToRamWhateverTheDataSetting) {
  Rig rig(pt6312("frame 41 F5\nframe C0 09"));
  EXPECT_EQ(rig.run().state<int>("led_port"), 5);
  EXPECT_EQ(rig.ram("ram", 0, 1), Bytes{9});
  EXPECT_EQ(rig.rules(), Rules{"write-mode-not-display"});
}

TEST(Pt6312, ProtocolFindings) {
  EXPECT_EQ(Rig(pt6312("frame 48")).run().rules(), Rules{"test-mode"});
  EXPECT_EQ(Rig(pt6315("frame 43")).run().rules(), Rules{"unknown-command"});
  EXPECT_EQ(Rig(pt6312("frame 42 FF FF bits:111")).run().rules(), Rules{}) << "a short read with DIN high";
  EXPECT_EQ(Rig(pt6312("pin VDD=0\nwait 1ms\npin VDD=1\nframe 40")).run().rules(Severity::kNote),
            Rules{"start-up-wait"});
  Rig rig(pt6312("frame 02 8F"));
  EXPECT_EQ(rig.run().rules(), Rules{"chained-command"});
  EXPECT_FALSE(rig.state<bool>("display_on"));
}

TEST(Pt6312, EachKeyHasItsBitAndTheDataRepeats) {
  for (int strobe = 1; strobe <= 6; ++strobe) {
    for (int input = 1; input <= 4; ++input) {
      Bytes expected(4);
      expected[(strobe - 1) / 2] = 1 << ((strobe % 2 == 0 ? 4 : 0) + input - 1);
      expected[3] = expected[0];
      EXPECT_EQ(
          Rig(pt6312("frame 80\nwait 7ms\nframe 42 read 4"), {.presses = {{strobe, input, {}}}}).run().bytes_read(),
          expected);
    }
  }
}

TEST(Pt6315, EachKeyHasItsBit) {
  for (int strobe = 1; strobe <= 16; ++strobe) {
    for (int input = 1; input <= 2; ++input) {
      Bytes expected(4);
      expected[(strobe - 1) / 4] = 1 << (2 * ((strobe - 1) % 4) + input - 1);
      EXPECT_EQ(
          Rig(pt6315("frame 80\nwait 14ms\nframe 42 read 4"), {.presses = {{strobe, input, {}}}}).run().bytes_read(),
          expected);
    }
  }
}

TEST(Pt6315, KeyDataIsLatchedOnlyAfterTwoFrames) {
  // A frame is 13 slots: 6.656 ms.
  Rig rig(pt6315("frame 80\nwait 13ms\nframe 42 read 1\nwait 1ms\nframe 42 read 1"), {.presses = {{1, 1, {}}}});
  EXPECT_EQ(rig.run().bytes_read(), (Bytes{0, 1}));
}

TEST(Pt6312, APressCountsOnlyIfItCoversItsStrobesLastCycle) {
  // KS2 ends 84 cycles into the twelfth slot.
  constexpr Time kSample = kFirstSlot + 11 * kSlot + 168 * kUs;
  const auto read_with = [](Span press) {
    return Rig(pt6312("frame 80\nwait 7ms\nframe 42 read 1"), {.presses = {{2, 1, press}}}).run().bytes_read();
  };
  EXPECT_EQ(read_with({kSample - kUs, kSample}), Bytes{0x10});
  EXPECT_EQ(read_with({0, kSample - 1}), Bytes{0});
  EXPECT_EQ(read_with({kSample, kForever}), Bytes{0});
}

TEST(Pt6312, KeysAreScannedOnlyAfterADisplayControlCommand) {
  const BenchSetup held{.presses = {{1, 1, {}}}};
  EXPECT_EQ(Rig(pt6312("wait 20ms\nframe 42 read 1"), held).run().bytes_read(), Bytes{0});
  EXPECT_EQ(Rig(pt6312("frame 80\nframe 00\nwait 20ms\nframe 42 read 1"), held).run().bytes_read(), Bytes{0});
}

TEST(Pt6312, AKeyLetGoLongAgoReadsAsUp) {
  EXPECT_EQ(
      Rig(pt6312("frame 80\nwait 100s\nframe 42 read 3"), {.presses = {{3, 3, {0, 50 * kMs}}}}).run().bytes_read(),
      Bytes(3, 0));
}

TEST(Pt6312, SwitchesReadInTheLowNibble) {
  Rig rig(pt6312("frame 43 read 1\nwait 1ms\nframe 43 read 1"), {.switches = {{1, {}}, {4, {500 * kUs, kForever}}}});
  EXPECT_EQ(rig.run().bytes_read(), (Bytes{1, 9}));
}

TEST(Pt6312, DoutIsOpenDrainWithTheDatasheetsDelays) {
  for (const auto& [chip, release] : {std::pair{"pt6312", 300 * kNs}, std::pair{"pt6315", 400 * kNs}}) {
    Rig rig(fmt::format("chip {}\nframe 42 read 1", chip));
    const auto& dout = rig.bench().read_pin(0);
    // The first fall after the command is at 20 us, and STB rises at 37 us.
    for (const auto& [time, level] : {std::pair{20 * kUs + 100 * kNs - 1, Logic::kZ},
                                      {20 * kUs + 100 * kNs, Logic::kLow},
                                      {37 * kUs + release - 1, Logic::kLow},
                                      {37 * kUs + release, Logic::kZ}}) {
      rig.run_to(time);
      EXPECT_EQ(to_logic(dout.read()), level) << chip << " at " << time;
    }
  }
}

}  // namespace
}  // namespace vfdsim::test
