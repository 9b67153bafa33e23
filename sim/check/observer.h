#pragma once

#include <string>
#include <string_view>

#include "sim/base/logic.h"
#include "sim/check/transfer.h"

namespace vfdsim {

/// Watches a chip at work without disturbing it. Every call is made at the simulation's current time.
class Observer {
 public:
  virtual ~Observer() = default;

  /// The host's pins changed; called before the chip reacts.
  virtual void on_pins(Time /*now*/, PinLevels /*pins*/) {}
  /// A whole byte was written or read, and has taken effect unless it waits for its frame's end.
  virtual void on_byte(Time /*now*/, Byte /*byte*/) {}
  virtual void on_transfer(const Transfer& /*transfer*/, const std::string& /*text*/) {}
  virtual void on_reset(Time /*now*/) {}
  /// Every occurrence of every rule, but for those that only the end of the trace reveals.
  virtual void on_finding(std::string_view /*rule*/) {}
  virtual void on_violation(std::string_view /*rule*/, Time /*from*/, Time /*to*/, Time /*limit*/) {}
  /// An interval that is too near its limit to be judged.
  virtual void on_undecided(std::string_view /*rule*/, Time /*from*/, Time /*to*/, Time /*limit*/) {}
};

}  // namespace vfdsim
