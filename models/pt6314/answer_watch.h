#pragma once

#include <optional>
#include <string>
#include <utility>

#include "models/pt6314/spec.h"
#include "sim/check/common_rules.h"
#include "sim/chip/conditions.h"

namespace vfdsim::pt6314 {

/// Tells what drives the data pins during a read: the host, which must not, or a real chip whose answers a trace holds.
class AnswerWatch {
 public:
  explicit AnswerWatch(const Conditions& conditions) : conditions_(conditions) {}

  void see_bus(PinLevels raw_pins) {
    constexpr std::uint64_t kLowBitOfEach = 0x5555'5555'5555'5555;
    saw_z_ = saw_z_ || ((raw_pins.packed >> 1) & ~raw_pins.packed & kLowBitOfEach) != 0;
  }
  void begin_read() { released_ = 0; }
  void see(int pin, Logic level) {
    if (!is_driven(level)) released_ |= 1U << pin;
  }
  /// A trace of only 0 and 1 holds answers once its data pins have shown one. Returns whether it is such a trace.
  bool saw_an_answer() {
    holds_answers_ = !conditions_.host_only && !saw_z_;
    return holds_answers_;
  }

  bool clashes(int pin, Logic level, Logic ours) const {
    return is_driven(level) && (!was_released(pin) || (conditions_.host_only && is_driven(ours) && ours != level));
  }
  /// One dot, which is unknown unless `level` is a real chip's.
  Dots captured(int pin, Logic level) const {
    const bool is_answer = !conditions_.host_only && is_driven(level) && (saw_z_ ? was_released(pin) : holds_answers_);
    return is_answer ? Dots{level == Logic::kHigh ? 1U : 0U} : Dots{0, 1};
  }

  /// Only a trace that has a z somewhere can show a pin that was not let go, so the first finding may have to wait.
  void raise_contention(Checker& checker, Time now, const std::string& message) {
    if (!conditions_.shows_release) return;
    if (conditions_.host_only || saw_z_) {
      checker.raise(kBusContention, now, [&] { return message; });
    } else if (!suspected_) {
      suspected_ = {now, message};
    }
  }
  void conclude(Checker& checker) const {
    if (!suspected_ || !saw_z_) return;
    Rule rule = kBusContention;
    rule.in_transfer = false;
    checker.raise(rule, suspected_->first, [this] { return suspected_->second; });
  }

 private:
  bool was_released(int pin) const { return ((released_ >> pin) & 1) != 0; }

  const Conditions& conditions_;
  unsigned released_ = 0;
  bool saw_z_ = false;
  bool holds_answers_ = false;
  std::optional<std::pair<Time, std::string>> suspected_;
};

}  // namespace vfdsim::pt6314
