#include "testbenches/tests/lockstep/player.h"

#include <algorithm>
#include <filesystem>

#include "models/chips.h"

namespace vfdsim::lockstep {

Setup setup_of(std::string_view chip, const ChipSetup& chip_setup) {
  return {.bench = {.chip = &find_chip(chip), .chip_setup = chip_setup}};
}

Player::Player(const Setup& setup, const BusScript& script, std::unique_ptr<RtlChip> rtl)
    : script_(script),
      lockstep_("lockstep", setup, rtl ? std::move(rtl) : make_rtl(*setup.bench.chip, setup.bench.chip_setup)) {}

const DrivenPins& Player::run_until(Time time) {
  const std::vector<Instant>& instants = script_.instants();
  for (; played_ < instants.size() && instants[played_].time < time && !result().mismatch; ++played_) {
    sc_core::sc_start(to_sc_time(instants[played_].time - simulation_time()));
    lockstep_.drive(instants[played_].pins);
  }
  if (!result().mismatch) sc_core::sc_start(to_sc_time(time - simulation_time()));
  return lockstep_.model_pins();
}

testing::AssertionResult Player::agrees() {
  run_until(std::max(script_.now(), simulation_time()) + 1);
  while (sc_core::sc_pending_activity_at_current_time()) sc_core::sc_start(sc_core::SC_ZERO_TIME);
  const std::optional<Mismatch>& mismatch = lockstep_.finish().mismatch;
  if (!mismatch) return testing::AssertionSuccess();
  OutputFiles files;
  lockstep_.write_vcd(*files.open(vcd_path()));
  files.commit();
  return testing::AssertionFailure() << "mismatch " << mismatch->describe() << "; see " << vcd_path();
}

std::string Player::vcd_path() {
  std::string name = testing::UnitTest::GetInstance()->current_test_info()->name();
  std::ranges::replace(name, '/', '_');
  return std::filesystem::absolute(name + ".vcd");
}

}  // namespace vfdsim::lockstep
