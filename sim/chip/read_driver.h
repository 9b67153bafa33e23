#pragma once

#include <algorithm>
#include <deque>

#include "sim/base/logic.h"
#include "sim/check/checker.h"

namespace vfdsim {

/// The pins on which a chip answers reads (DOUT, SO, DB), with their output delays.
class ReadDriver {
 public:
  static constexpr PinLevels kReleased{0xAAAA'AAAA'AAAA'AAAA};

  /// The pins go to `levels` after `delay`. That overtakes any change that would come later.
  void drive(Time now, Time delay, PinLevels levels) {
    if (levels == intended_) return;
    intended_ = levels;
    // An answer is not valid until its delay is over. Pins that are let go keep their levels until then.
    if (levels != kReleased) hide(levels.packed ^ kReleased.packed, now + delay);
    settle(now);
    while (!pending_.empty() && pending_.back().time >= now + delay) pending_.pop_back();
    pending_.push_back({now + delay, levels});
  }

  /// The next bit of a serial answer, which is not valid until `delay` is over, even if it repeats the last.
  void drive_one(Time now, Time delay, Logic level) {
    PinLevels levels = kReleased;
    levels.set(0, level);
    drive(now, delay, levels);
    hide(1, now + delay);
  }

  /// Applies the changes that are due, and returns the pins' levels.
  PinLevels settle(Time now) {
    for (; !pending_.empty() && pending_.front().time <= now; pending_.pop_front()) actual_ = pending_.front().levels;
    return actual_;
  }

  /// What a host may rely on: as `settle`, but x on the pins whose answer is not yet valid.
  PinLevels settle_valid(Time now) { return {settle(now).packed | (now < valid_from_ ? hidden_ : 0)}; }
  /// When that may next change, once it has been called for `now`.
  Time next_valid_change(Time now) const { return std::min(next_change(), now < valid_from_ ? valid_from_ : kForever); }

  /// What the pins will show once the delays have passed.
  PinLevels intended() const { return intended_; }
  Time next_change() const { return pending_.empty() ? kForever : pending_.front().time; }

 private:
  struct Pending {
    Time time;
    PinLevels levels;
  };

  /// `bits` has one or both bits of each pin that is to read x.
  void hide(std::uint64_t bits, Time until) {
    constexpr std::uint64_t kLowBitOfEach = 0x5555'5555'5555'5555;
    hidden_ = ((bits | (bits >> 1)) & kLowBitOfEach) * 3;
    valid_from_ = until;
  }

  std::uint64_t hidden_ = 0;
  Time valid_from_ = kNever;
  PinLevels intended_ = kReleased;
  PinLevels actual_ = kReleased;
  std::deque<Pending> pending_;
};

}  // namespace vfdsim
