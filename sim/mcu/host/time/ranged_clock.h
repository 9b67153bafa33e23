#pragma once

#include <algorithm>

#include "sim/mcu/mcu_program.h"

namespace vfdsim::host {

/// A program's time on the fastest board that it may have, with how other boards differ from that.
class RangedClock {
 public:
  /// Beyond any run, and far from overflow.
  static constexpr Time kEndOfTime = 7 * 24 * 3600 * kSecond;
  static Time bounded(Time time) { return std::clamp<Time>(time, 0, kEndOfTime); }

  Time now() const { return now_; }
  /// For an edge that is made now.
  Cause& cause() { return cause_; }

  void move_to(Time time) { now_ = std::max(now_, bounded(time)); }
  void may_be_longer(Unknown why, Time time) { add(cause_.tolerance[why].longer, time); }
  void may_be_shorter(Unknown why, Time time) { add(cause_.tolerance[why].shorter, time); }
  /// For time that passes only if an assumption holds.
  void note_assumed(Time time) { add(cause_.assumed, time); }

  void note_call(TimeRange cost) {
    ++cause_.calls;
    add(cause_.in_calls, cost.least);
    may_be_longer(Unknown::kCallCost, cost.most - cost.least);
  }

  void set_crystal_tolerance(std::int64_t millionths) {
    crystal_tolerance_ = static_cast<double>(std::clamp<std::int64_t>(millionths, 0, kMostMillionths)) / kMillion;
  }
  /// For time that was counted in the crystal's periods.
  void note_clocked(Time time) {
    if (crystal_tolerance_ == 0) return;
    may_be_longer(Unknown::kCrystal, static_cast<Time>(static_cast<double>(time) * crystal_tolerance_));
    note_assumed(time);
  }

  /// How far behind the slowest board may be by now, whatever its SPI does.
  Time cpu_lag() const {
    Time lag = cause_.left_out * kSecond;
    for (const Unknown why : {Unknown::kCallCost, Unknown::kSleep, Unknown::kLoop}) lag += cause_.tolerance[why].longer;
    return lag;
  }

 private:
  static constexpr double kMillion = 1e6;
  static constexpr std::int64_t kMostMillionths = 10'000'000;

  static void add(Time& total, Time time) { total = bounded(total + bounded(time)); }

  Time now_ = 0;
  Cause cause_;
  double crystal_tolerance_ = 0;
};

}  // namespace vfdsim::host
