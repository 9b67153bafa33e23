#pragma once

#include <deque>

#include "sim/chip/probe.h"
#include "sim/os/output_file.h"
#include "testbenches/lockstep/rtl/rtl_chip.h"

namespace vfdsim::lockstep {

/// Both sides, once an instant has settled.
struct Snapshot {
  Time time = 0;
  PinLevels bus;
  DrivenPins model;
  DrivenPins rtl;
  bool watched = false;  // otherwise the model's groups are stale
};

/// The latest changes of a lock-step run, in bounded memory.
class History {
 public:
  void add(const Snapshot& snapshot) {
    if (snapshots_.size() == kLength) snapshots_.pop_front();
    snapshots_.push_back(snapshot);
  }

  /// The oscillator, the bus, and the scopes `model` and `rtl`. `core` is the model's. Needs a snapshot.
  void write_vcd(OutputFile& file, Probe& probe) const;

 private:
  static constexpr std::size_t kLength = 4096;

  std::deque<Snapshot> snapshots_;
};

}  // namespace vfdsim::lockstep
