#pragma once

#include "sim/chip/core_probe.h"
#include "sim/trace/pins/pin_feed.h"
#include "testbenches/bench/bench_setup.h"
#include "testbenches/bench/contact_moves.h"

namespace vfdsim {

/// A chip's core with its keys, and no SystemC module around it. A module cannot be added to a simulation that has
/// begun, and a display may turn up at any time.
class BareChip final : public CoreProbe {
 public:
  /// `pins` says which of its pins are connected.
  BareChip(const BenchSetup& setup, const PinAssignment& pins);

  /// Connects one more pin.
  void connect(int pin);
  void take(const Instant& instant);
  /// More moves may be added to these, for times after `now`.
  ContactMoves& keys() { return keys_; }
  ContactMoves& switches() { return switches_; }
  Core& core() const { return *core_; }
  Time now() const override { return now_; }

 private:
  Time now_;
  ContactMoves keys_;
  ContactMoves switches_;
  std::uint64_t connected_mask_ = 0;
  PinLevels absent_pins_;
  std::optional<PinLevels> last_pins_;
  bool in_gap_ = false;
};

}  // namespace vfdsim
