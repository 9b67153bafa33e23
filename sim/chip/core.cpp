#include "sim/chip/core.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/units.h"
#include "sim/check/common_rules.h"

namespace vfdsim {

Core::Core(const ChipSpec& spec, const Interface& interface, const PowerRules& power_rules)
    : checker_(interface.timing),
      transfers_(checker_, [this](const Transfer& transfer) { return describe(transfer); }),
      power_(checker_, transfers_, interface.bus, power_rules),
      glass_watch_(checker_),
      spec_(&spec),
      interface_(&interface) {}

void Core::adopt(const ChipSpec& spec) {
  spec_ = &spec;
  interface_ = &spec.interface(interface_->bus.name);
  checker_.set_rules(interface_->timing);
}

void Core::start(const Conditions& conditions, std::uint32_t connected_pins) {
  connected_pins_ = connected_pins;
  const Time origin = conditions.origin;
  conditions_ = conditions;
  has_pulls_ = conditions.pulls != ReadDriver::kReleased;
  checker_.set_strictness(conditions.strictness);
  checker_.distrust_until(origin);
  power_.excuse_first_level(conditions.host_only);
  glass_watch_.set_wiring(conditions.wiring);
  picture_watch_.start(*spec_, conditions);
  scan().set_origin(origin);
  scan().start(origin);
  if (conditions.start != Conditions::Start::kPowerOn) {
    assume_initialised(conditions.start == Conditions::Start::kInitialisedFourBit);
    glass_watch_.excuse_unknown_ram(true);
    lose_transfer(origin);
  }
  if (const std::int64_t fosc = scan().oscillator().hertz(); fosc < spec_->fosc.lowest || fosc > spec_->fosc.highest) {
    checker_.raise(kOscillatorRange, origin, [&] {
      return fmt::format("the oscillator runs at {}, but the limits hold only from {} to {}", format_frequency(fosc),
                         format_frequency(spec_->fosc.lowest), format_frequency(spec_->fosc.highest));
    });
  }
}

PinLevels Core::pulled(PinLevels pins) const {
  constexpr std::uint64_t kLowBitOfEach = 0x5555'5555'5555'5555;
  const std::uint64_t floating = ((pins.packed >> 1) & ~pins.packed & kLowBitOfEach) * 3;
  return {(pins.packed & ~floating) | (conditions_.pulls.packed & floating)};
}

void Core::start_or_stop(Time now) {
  outputs_changed_ = true;
  if (is_running()) {
    scan().start(now);
    transfers_.begin(now);
    return;
  }
  scan().advance(now);
  scan().stop();
  transfers_.end();
  transfers_.name_in_findings(checker_.log());
  glass_watch_.reset();
  picture_watch_.start_again(now);
  read_driver_.drive(now, 0, ReadDriver::kReleased);
  reset(now);
  for (Observer* observer : checker_.observers()) observer->on_reset(now);
}

void Core::watch_picture(Time now) {
  watched_progress_ = transfers_.progress();
  if (picture_watch_.wants_picture()) picture_watch_.see(now, picture(now));
}

void Core::set_gap(Time now, bool in_gap) {
  checker_.distrust_until(now);
  transfers_.end();
  lose_transfer(now);
  if (in_gap) checker_.raise(kTraceGap, now, [] { return "the recording stops here for a while"; });
}

Checker Core::concluded(Time now) {
  scan().advance(now);
  Checker checker = checker_.unobserved();
  if (const SerialPort* port = serial_port()) port->conclude(checker, now);
  conclude(checker, now);
  power_.conclude(checker, now);
  transfers_.name_in_findings(checker.log());
  picture_watch_.conclude(checker);
  Darkness darkness = power_.explain_darkness().value_or(explain_darkness());
  if (power_.saw_start()) darkness.may_have_missed_start_up = false;
  judge_last_picture(checker, now, picture(now), glass_watch_, darkness);
  return checker;
}

}  // namespace vfdsim
