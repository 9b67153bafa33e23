#pragma once

#include <gtest/gtest.h>

#include "testbenches/lockstep/lockstep.h"
#include "testbenches/tests/lockstep/bus_script.h"

namespace vfdsim::lockstep {

Setup setup_of(std::string_view chip, const ChipSetup& chip_setup = {});

/// Plays a script in lock-step.
class Player {
 public:
  /// With the chip's own RTL, unless another is given.
  Player(const Setup& setup, const BusScript& script, std::unique_ptr<RtlChip> rtl = nullptr);

  /// The model's pins just before `time`. Stops early at a mismatch.
  const DrivenPins& run_until(Time time);
  /// Runs to the script's end. On a mismatch, writes a VCD named after the test.
  testing::AssertionResult agrees();

  const Result& result() const { return lockstep_.result(); }
  static std::string vcd_path();

 private:
  const BusScript& script_;
  std::size_t played_ = 0;
  Lockstep lockstep_;
};

}  // namespace vfdsim::lockstep
