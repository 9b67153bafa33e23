#pragma once

#include <algorithm>
#include <vector>

#include "sim/mcu/mcu_program.h"

namespace vfdsim::host {

/// Lets time pass for a program that only polls, which by itself takes none. A few polls must add nothing, or they
/// would pass for a delay that the real CPU does not make.
class IdleClock {
 public:
  /// It has changed a pin, or slept.
  void note_work(Time now) {
    turns_ = 0;
    idle_since_ = now;
    polled_.clear();
  }

  /// The time after a poll of something that changes every `tick`.
  Time after_poll(Site site, Time now, Time tick) {
    // A loop has come round when a site polls again.
    const bool has_come_round = std::ranges::find(polled_, site) != polled_.end();
    finest_tick_ = polled_.empty() ? tick : std::min(finest_tick_, tick);
    if (!has_come_round) {
      if (polled_.size() < kMostSites) polled_.push_back(site);
      return now;
    }
    const bool stands_still = now == last_turn_;
    Time step = 0;
    if (++turns_ > kTurnsOfAWait) {
      step = std::max(finest_tick_, (now - idle_since_) / kStepsAWait);
    } else if (turns_ > kTurnsAtOneInstant && stands_still) {
      step = finest_tick_;
    }
    step = std::min(step, kLongestStep);
    polled_.assign(1, site);
    finest_tick_ = tick;
    last_turn_ = step == 0 ? now : (now / step + 1) * step;
    return last_turn_;
  }

  /// For a poll that has no tick of its own.
  static constexpr Time kLongestStep = kMillisecond;

 private:
  static constexpr std::size_t kMostSites = 64;
  static constexpr int kTurnsAtOneInstant = 32;
  static constexpr int kTurnsOfAWait = 500;
  static constexpr int kStepsAWait = 32;

  std::vector<Site> polled_;  // in this turn
  std::int64_t turns_ = 0;
  Time idle_since_ = 0;
  Time last_turn_ = 0;
  Time finest_tick_ = kLongestStep;
};

}  // namespace vfdsim::host
