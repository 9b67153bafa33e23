// The comparison itself, against RTL that is made to lie.
#include <gmock/gmock.h>

#include <filesystem>

#include "sim/trace/open.h"
#include "testbenches/tests/lockstep/player.h"

namespace vfdsim::lockstep {
namespace {

using testing::HasSubstr;
using Lie = std::function<void(Cycle cycle, DrivenPins& pins)>;

class LyingRtl : public RtlChip {
 public:
  LyingRtl(const BenchSetup& setup, Lie lie) : honest_(make_rtl(*setup.chip, setup.chip_setup)), lie_(std::move(lie)) {}

  void apply(const RtlInputs& inputs) override { honest_->apply(inputs); }
  void tick(std::uint8_t keys) override {
    ++cycle_;
    honest_->tick(keys);
  }
  void read(DrivenPins& pins) const override {
    honest_->read(pins);
    lie_(cycle_, pins);
  }

 private:
  std::unique_ptr<RtlChip> honest_;
  Lie lie_;
  Cycle cycle_ = 0;
};

Time steady_pace(Time now, Step /*step*/) { return now + kMicrosecond; }

struct Refutation {
  std::string message;
  std::string vcd;
};

Refutation refute(const Setup& setup, const BusScript& script, const Lie& lie) {
  Player player(setup, script, std::make_unique<LyingRtl>(setup.bench, lie));
  const testing::AssertionResult agreement = player.agrees();
  if (agreement) return {};
  Refutation refutation{agreement.message(), read_text_file(Player::vcd_path())};
  std::filesystem::remove(Player::vcd_path());
  return refutation;
}

TEST(Mismatch, pt6302_OneWrongCycleIsNamedAndDumped) {
  const lockstep::Setup setup = setup_of("pt6302");
  BusScript script(setup, steady_pace);
  script.wait_until(kMillisecond);
  const Refutation refutation = refute(setup, script, [](Cycle cycle, DrivenPins& pins) {
    if (cycle == 600) pins.groups[kGridOutput] = {};
  });
  EXPECT_THAT(refutation.message, HasSubstr("at 300 us, in cycle 600, GR2 is 1 in the model and 0 in the RTL"));
  // The model's GR is g, and the RTL's k.
  EXPECT_THAT(refutation.vcd, HasSubstr("$scope module model $end\n$var wire 16 g GR [15:0]"));
  EXPECT_THAT(refutation.vcd, HasSubstr("$scope module rtl $end\n$var wire 16 k GR [15:0]"));
  EXPECT_THAT(refutation.vcd, HasSubstr("#256500000\n1a\nb0000000000000010 g\nb0000000000000010 k\n"));
  EXPECT_THAT(refutation.vcd, HasSubstr("#300000000\n1a\nb0000000000000000 k\n"));
}

TEST(Mismatch, pt6312_OnlyUnknownPinsAreMasked) {
  const lockstep::Setup setup = setup_of("pt6312");
  BusScript script(setup, steady_pace);
  script.frame({0xC2, 0x00});
  script.frame({0x8F});
  script.wait_until(2 * kMillisecond);
  // In GR2's slot SG1 to SG8 are known, and SG9 is not.
  const Refutation refutation = refute(setup, script, [](Cycle cycle, DrivenPins& pins) {
    if (cycle == 300) pins.groups[kSegmentOutput].high[0] ^= 0x100;
    if (cycle == 301) pins.groups[kSegmentOutput].high[0] ^= 0x080;
  });
  EXPECT_THAT(refutation.message, HasSubstr("in cycle 301, SG8 is 0 in the model and 1 in the RTL"));
}

TEST(Mismatch, pt6315_ReadsAreComparedWhileOutputsAreUnwatched) {
  lockstep::Setup setup = setup_of("pt6315");
  setup.windows.clear();
  BusScript script(setup, steady_pace);
  script.frame({0x42, kUnknownByte});
  const Refutation refutation =
      refute(setup, script, [](Cycle /*cycle*/, DrivenPins& pins) { pins.answer = ReadDriver::kReleased; });
  EXPECT_THAT(refutation.message, HasSubstr("at 26 us, in cycle 13, DOUT is 0 in the model and z in the RTL"));
}

TEST(Mismatch, pt6314_ExtensionGridsAreComparedInAWindow) {
  lockstep::Setup setup = setup_of("pt6314", {.fosc = 500'000, .grids = 40});
  setup.windows = {{20 * kMillisecond, 30 * kMillisecond}};
  BusScript script(setup, steady_pace);
  script.wait_until(30 * kMillisecond);
  const Refutation refutation =
      refute(setup, script, [](Cycle /*cycle*/, DrivenPins& pins) { pins.groups[kExtensionGrids] = {}; });
  // Slot 104 is GR25's in the third frame.
  EXPECT_THAT(refutation.message, HasSubstr("in cycle 12273, GR25 is 1 in the model and 0 in the RTL"));
}

}  // namespace
}  // namespace vfdsim::lockstep
