#pragma once

#include <optional>
#include <utility>

#include "sim/check/transfer_log.h"
#include "sim/chip/bus.h"
#include "sim/chip/last_picture.h"

namespace vfdsim {

/// The numbers of the timing rules about reset and the supply.
struct PowerRules {
  int reset_pulse = kNoRule;
  int supply_to_release = kNoRule;
  int supply_off = kNoRule;
};

/// Follows and times a chip's supply and reset pins.
class Power {
 public:
  Power(Checker& checker, TransferLog& transfers, const BusSpec& bus, const PowerRules& rules);

  /// For a host whose pins are seen from its very start, as firmware's are.
  void excuse_first_level(bool excused) { excuses_first_level_ = excused; }

  bool is_changed_by(PinLevels pins) const { return ((pins.packed ^ pins_.packed) & pin_mask_) != 0; }
  /// Returns whether that starts or stops the chip.
  bool follow(Time now, PinLevels pins);

  /// False in reset and without a supply.
  bool is_running() const { return running_; }
  /// Whether a reset or the supply has started the chip, so that no start-up can have been missed.
  bool saw_start() const { return saw_start_; }
  /// Each is the time of the latest such edge the first time it is asked for, and then kNever.
  Time take_reset_release();
  Time take_supply_rise() { return std::exchange(unused_supply_rise_, kNever); }

  /// Raises what would stand if the trace ended at `now`.
  void conclude(Checker& checker, Time now) const;
  /// Nothing while the chip runs.
  std::optional<Darkness> explain_darkness() const;

 private:
  void check_pins_were_driven(Checker& checker, Time now) const;
  void measure_first_level(Checker& checker) const;

  Checker& checker_;
  TransferLog& transfers_;
  const BusSpec& bus_;
  PowerRules rules_;
  int reset_pin_;
  int supply_pin_;
  std::uint64_t pin_mask_ = 0;
  PinLevels pins_ = PinLevels::all_unknown();
  std::uint64_t transfers_at_change_ = 0;
  bool running_ = true;
  bool saw_start_ = false;
  Time reset_began_ = kNever;
  bool excuses_first_level_ = false;
  bool reset_is_first_level_ = false;
  /// A pin that is made an output and then high is low for a moment. That is a reset only if no other follows.
  std::optional<std::pair<Time, Time>> first_level_;
  Time released_ = kNever;
  Time supply_fell_ = kNever;
  Time supply_rose_ = kNever;
  Time unused_supply_rise_ = kNever;
};

}  // namespace vfdsim
