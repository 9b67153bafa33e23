#include "sim/chip/power.h"

#include <fmt/format.h>

#include "sim/base/units.h"
#include "sim/check/common_rules.h"

namespace vfdsim {
namespace {

bool is_low(PinLevels pins, int pin) { return pin >= 0 && pins[pin] == Logic::kLow; }

}  // namespace

Power::Power(Checker& checker, TransferLog& transfers, const BusSpec& bus, const PowerRules& rules)
    : checker_(checker),
      transfers_(transfers),
      bus_(bus),
      rules_(rules),
      reset_pin_(bus.find(PinRole::kReset)),
      supply_pin_(bus.find(PinRole::kSupply)) {
  for (const int pin : {reset_pin_, supply_pin_}) {
    if (pin >= 0) pin_mask_ |= std::uint64_t{3} << (2 * pin);
  }
}

bool Power::follow(Time now, PinLevels pins) {
  check_pins_were_driven(checker_, now);
  transfers_at_change_ = transfers_.count();
  const PinLevels before = std::exchange(pins_, pins);

  const bool unpowered = is_low(pins, supply_pin_);
  if (unpowered && !is_low(before, supply_pin_)) supply_fell_ = now;
  if (!unpowered && is_low(before, supply_pin_)) {
    const Time rise_began = checker_.supply_rise_began(now);
    checker_.measure(checker_.find("tPRZ"), rise_began, now);
    checker_.measure(rules_.supply_off, supply_fell_, rise_began == kNever ? now : rise_began);
    supply_rose_ = unused_supply_rise_ = now;
  }

  const bool in_reset = is_low(pins, reset_pin_);
  if (in_reset && !is_low(before, reset_pin_)) {
    reset_is_first_level_ = excuses_first_level_ && reset_began_ == kNever && !is_driven(before[reset_pin_]);
    reset_began_ = now;
    first_level_.reset();
  }
  if (!in_reset && is_low(before, reset_pin_) && !unpowered) {
    transfers_.begin(now);
    if (reset_is_first_level_) {
      first_level_ = {reset_began_, now};
    } else {
      checker_.measure(rules_.reset_pulse, reset_began_, now);
    }
    checker_.measure(rules_.supply_to_release, std::exchange(supply_rose_, kNever), now);
    checker_.log().name_command("");
    released_ = now;
  }
  const bool runs = !unpowered && !in_reset;
  saw_start_ = saw_start_ || (runs && !running_);
  return std::exchange(running_, runs) != runs;
}

Time Power::take_reset_release() {
  measure_first_level(checker_);
  first_level_.reset();
  return std::exchange(released_, kNever);
}

void Power::measure_first_level(Checker& checker) const {
  if (!first_level_) return;
  checker.measure(rules_.reset_pulse, first_level_->first, first_level_->second);
  checker.log().name_command("");
}

void Power::conclude(Checker& checker, Time now) const {
  measure_first_level(checker);
  check_pins_were_driven(checker, now);
}

void Power::check_pins_were_driven(Checker& checker, Time now) const {
  for (const int pin : {reset_pin_, supply_pin_}) {
    if (pin < 0 || is_driven(pins_[pin]) || transfers_.count() == transfers_at_change_) continue;
    const std::string_view name = bus_.pins[pin].name;
    const std::string fix =
        fmt::format("drive {0} high; if a resistor does, say --pull {0}=up, or --map {0}=none", name);
    Rule rule = kUndrivenInput;
    rule.in_transfer = false;
    checker.raise(rule, now, Advice{{fix}}, [&] {
      return fmt::format("{} was at {} during the traffic up to here, and was taken as high", name,
                         to_char(pins_[pin]));
    });
  }
}

std::optional<Darkness> Power::explain_darkness() const {
  if (running_) return {};
  if (is_low(pins_, supply_pin_)) return Darkness{"VDD is low", "power the chip", transfers_.count() > 0};
  const std::string_view pin = bus_.pins[reset_pin_].name;
  return Darkness{
      fmt::format("reset is held: {} has been low since {}", pin, format_time(reset_began_)),
      fmt::format("drive {0} high before sending anything; if that channel is not the chip's reset, use --map {0}=none",
                  pin)};
}

}  // namespace vfdsim
