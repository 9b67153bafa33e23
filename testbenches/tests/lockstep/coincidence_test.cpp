// Bus edges, resets and keys on the very picosecond of an oscillator edge, and on the one before.
#include "testbenches/tests/lockstep/environment.h"
#include "testbenches/tests/lockstep/player.h"
#include "testbenches/tests/lockstep/scan_timing.h"

namespace vfdsim::lockstep {
namespace {

/// A steady host, which can be told when its next write is to land.
class CoincidenceBase : public testing::Test {
 protected:
  explicit CoincidenceBase(const std::string& name)
      : setup_(setup_of(name.substr(0, name.find('_')), {.bus = name.size() > 6 ? name.substr(7) : ""})),
        timing_(setup_),
        script_(setup_, [this](Time now, Step step) {
          return step == Step::kWriteEdge && landing_ > now ? landing_ : now + kMicrosecond;
        }) {}

  /// Lights some SG of GR1, where all were low.
  void switch_on_at(Time time) {
    landing_ = time;
    if (setup_.bench.chip->name == "pt6314") {
      script_.access(false, 0x0E);
    } else {
      script_.frame({setup_.bench.chip->name == "pt6302" ? 0x72 : 0x8F});
    }
  }

  void power_up_at(Time time) {
    landing_ = time;
    script_.pulse_low(setup_.bus().find(PinRole::kSupply));
    timing_.reset_ended(time);
  }

  /// At power-on.
  int slots_in_frame() const {
    const ChipSpec& chip = *setup_.bench.chip;
    return chip.name == "pt6314" ? 20 : chip.most_grids + (chip.keys.inputs > 0 ? 1 : 0);
  }

  lockstep::Setup setup_;
  ScanTiming timing_;
  Time landing_ = 0;
  BusScript script_;
};

class Coincidence : public testing::WithParamInterface<std::string>, public CoincidenceBase {
 protected:
  Coincidence() : CoincidenceBase(GetParam()) {}

  /// A single segment is a key strobe.
  static bool is_lit_before(Player& player, Time time) {
    const Levels& segments = player.run_until(time).groups[kSegmentOutput];
    return std::popcount(segments.high[0] | segments.unknown[0]) > 1;
  }
};

TEST_P(Coincidence, WriteJustBeforeASlotShowsInIt) {
  const Time slot = timing_.edge(slots_in_frame());
  switch_on_at(slot - 1);
  Player player(setup_, script_);
  EXPECT_FALSE(is_lit_before(player, slot));
  EXPECT_TRUE(is_lit_before(player, slot + 1));
  EXPECT_TRUE(player.agrees());
}

TEST_P(Coincidence, WriteAsASlotStartsShowsInTheNextFrame) {
  switch_on_at(timing_.edge(slots_in_frame()));
  Player player(setup_, script_);
  EXPECT_FALSE(is_lit_before(player, timing_.edge(slots_in_frame(), 20)));
  EXPECT_TRUE(is_lit_before(player, timing_.edge(2 * slots_in_frame()) + 1));
  EXPECT_TRUE(player.agrees());
}

TEST_P(Coincidence, EdgeAsResetEndsIsStillInReset) {
  power_up_at(timing_.edge(0, 100));
  switch_on_at(0);
  const Time slot = timing_.edge(slots_in_frame());
  Player player(setup_, script_);
  EXPECT_FALSE(is_lit_before(player, slot));
  EXPECT_TRUE(is_lit_before(player, slot + 1));
  EXPECT_TRUE(player.agrees());
}

const auto kByName = [](const auto& chip) { return chip.param; };
INSTANTIATE_TEST_SUITE_P(, Coincidence,
                         testing::Values("pt6302", "pt6312", "pt6315", "pt6314_serial", "pt6314_m68", "pt6314_i80"),
                         kByName);

class KeyCoincidence : public Coincidence {};

TEST_P(KeyCoincidence, KeyThatMovesAsItIsSampledIsTakenAtItsOldLevel) {
  const ChipSpec& chip = *setup_.bench.chip;
  const auto sampled = [&](int strobe) {
    return timing_.edge(slots_in_frame() - 1, strobe * (chip.name == "pt6312" ? 42 : 32));
  };
  setup_.bench.presses = {{1, 1, {sampled(1), kForever}},
                          {2, 1, {sampled(2) - 1, kForever}},
                          {3, 1, {0, sampled(3)}},
                          {4, 1, {0, sampled(4) - 1}}};
  switch_on_at(0);
  // Until the first whole scan is latched.
  script_.wait_until(timing_.edge(slots_in_frame() * (chip.name == "pt6312" ? 1 : 2)));
  script_.frame({0x42, kUnknownByte, kUnknownByte});

  Player player(setup_, script_);
  std::string dout;
  for (int strobe = 0; strobe < 4; ++strobe)
    dout += to_char(player.run_until(script_.rises()[8 + strobe * chip.keys.inputs]).answer[0]);
  EXPECT_EQ(dout, "0zz0");
  EXPECT_TRUE(player.agrees());
}

INSTANTIATE_TEST_SUITE_P(, KeyCoincidence, testing::Values("pt6312", "pt6315"), kByName);

class BlinkCoincidence : public CoincidenceBase {
 protected:
  BlinkCoincidence() : CoincidenceBase("pt6314_m68") {}
};

// Blink shows only where the cursor is, so the cursor is put on the slots either side of each change of phase. A span
// that is one cycle off first moves a change past a slot's start at the eighth or ninth.
TEST_F(BlinkCoincidence, pt6314_PhaseChangesOnItsCycle) {
  if (length_percent() < 100) GTEST_SKIP() << "VFDSIM_LOCKSTEP_PERCENT asks for a short run";
  constexpr Cycle kSpan = 280'000;
  constexpr int kChanges = 9;
  const auto last_slot_before = [&](int change) { return (change * kSpan - 1) / timing_.slot_cycles(); };
  script_.access(false, 0x0D);
  for (int change = 1; change <= kChanges; ++change) {
    for (const Cycle slot : {last_slot_before(change), last_slot_before(change) + 1}) {
      script_.wait_until(timing_.edge(slot - 1));
      script_.access(false, 0x80 + static_cast<Byte>(slot % slots_in_frame()));
    }
  }

  Player player(setup_, script_);
  const auto blinks_in = [&](Cycle slot) {
    return player.run_until(timing_.edge(slot, 1)).groups[kSegmentOutput].is_high(0);
  };
  for (int change = 1; change <= kChanges && !player.result().mismatch; ++change) {
    EXPECT_EQ(blinks_in(last_slot_before(change)), change % 2 == 0) << change;
    EXPECT_EQ(blinks_in(last_slot_before(change) + 1), change % 2 == 1) << change;
  }
  EXPECT_TRUE(player.agrees());
}

}  // namespace
}  // namespace vfdsim::lockstep
