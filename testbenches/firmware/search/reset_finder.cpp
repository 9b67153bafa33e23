#include "testbenches/firmware/search/reset_finder.h"

#include <fmt/format.h>

#include <algorithm>

#include "models/diagnosis/bus_sense.h"
#include "sim/base/units.h"
#include "testbenches/firmware/search/pin_naming.h"

namespace vfdsim {
namespace {

constexpr int kBitsOfAByte = 8;

/// The first few places from which these pins were driven.
std::vector<Site> sites_of(const PinRecord& record, std::initializer_list<int> pins) {
  constexpr std::size_t kMostSites = 12;
  std::vector<Site> sites;
  for (const PinEvent& event : record.events()) {
    if (std::ranges::count(pins, event.pin) > 0 && std::ranges::count(sites, event.cause.site) == 0)
      sites.push_back(event.cause.site);
    if (sites.size() == kMostSites * pins.size()) break;
  }
  return sites;
}

}  // namespace

void ResetWatch::see(const PinEvent& event) {
  const bool is_low = counts_as_low(event.drive);
  if (event.pin == pin_) see_pin(event);
  if (event.pin == bus_.data) data_is_low_ = is_low;
  if (event.pin == bus_.select && std::exchange(is_selected_, is_low) != is_low) see_frame();
  if (event.pin != bus_.clock || !std::exchange(clock_is_low_, is_low) || is_low || !is_selected_) return;
  // Two bytes say what a frame does.
  if (bits_ == 2 * kBitsOfAByte) return;
  if (bits_ % kBitsOfAByte == 0) frame_.push_back(0);
  frame_.back() |= (data_is_low_ ? 0 : 1) << (bits_ % kBitsOfAByte);
  if (++bits_ < kBitsOfAByte) return;
  has_begun_ = true;
  is_refuted_ = is_refuted_ || is_low_;
}

void ResetWatch::see_pin(const PinEvent& event) {
  const bool is_low = event.drive == Drive::kLow;
  if (event.drive == Drive::kFloating) return;
  was_high_first_ = was_high_first_ || (!is_low && fell_ == kNoTime);
  if (std::exchange(is_low_, is_low) == is_low) return;
  if (!has_begun_) {
    (is_low ? fell_ : released_) = event.time;
    was_high_first_ = was_high_first_ || (is_low && released_ != kNoTime);
  } else if (is_low) {
    is_refuted_ = is_refuted_ || std::exchange(awaits_start_up_, true);
  }
}

void ResetWatch::see_frame() {
  frame_.resize(std::exchange(bits_, 0) / kBitsOfAByte);
  if (awaits_start_up_ && !frame_.empty() && chip_->assess_frame(in_order_of(*chip_, {frame_}).front()).switches_on) {
    awaits_start_up_ = false;
    has_restarted_ = true;
  }
  frame_.clear();
}

bool ResetWatch::is_deliberate() const {
  constexpr Time kLongerThanAnyCall = 50 * kMicrosecond;
  return was_high_first_ || released_ - fell_ >= kLongerThanAnyCall;
}

std::string_view ResetWatch::explain() const {
  if (fell_ != kNoTime && released_ < fell_) return "is low during the first frame, which would hold the chip in reset";
  return is_refuted_ || awaits_start_up_ ? "goes low after the first frame, with no new start-up" : "";
}

ResetChoice find_reset(const BuiltProgram& program, const PinRecord& record, const ChipSpec& chip, SerialWires bus,
                       const std::vector<int>& free_pins, const std::vector<int>& shared) {
  const BusSpec& spec = chip.interfaces.front().bus;
  const std::string_view reset = spec.pins[spec.find(PinRole::kReset)].name;
  const std::vector<std::string>& names = program.mcu->pinout().names;
  const PinNaming naming(program, sites_of(record, {bus.select, bus.clock, bus.data}));
  Time shortest_pulse = 0;
  for (const TimingRule& rule : chip.interfaces.front().timing) {
    if (rule.from.starts_with(reset) && rule.to.starts_with(reset)) shortest_pulse = rule.limit;
  }
  ResetChoice choice;
  std::vector<ResetWatch> named;
  std::vector<ResetWatch> pulsed;
  for (const int pin : free_pins) {
    ResetWatch watch(chip, bus, pin);
    for (const PinEvent& event : record.events()) watch.see(event);
    const PinNaming::Kind kind = naming.kind_at(sites_of(record, {pin}));
    const bool is_named = kind == PinNaming::Kind::kReset;
    if (watch.holds() && (is_named || (kind == PinNaming::Kind::kUnnamed && watch.is_deliberate()))) {
      (is_named ? named : pulsed).push_back(watch);
    } else if (watch.holds() && watch.is_deliberate() && watch.pulse() < shortest_pulse) {
      // A name must not excuse a pulse that would be too short for a reset.
      choice.doubts.push_back(
          {kResetPin.name,
           fmt::format("pin {} is pulsed like a reset but named otherwise, and {} would be too short for {}",
                       names[pin], format_time(watch.pulse()), reset),
           program.line_of(sites_of(record, {pin}).back()),
           fmt::format("give --map {0}={1}, or --map {0}=none", reset, names[pin])});
    } else if (is_named ? !watch.explain().empty() : kind == PinNaming::Kind::kAnotherReset && watch.holds()) {
      choice.hints.push_back(fmt::format("Pin {0} was not taken for {1}: it {2}. If it is that pin, add --map {1}={0}.",
                                         names[pin], reset,
                                         is_named ? watch.explain() : "is named as another part's reset"));
    }
  }
  std::vector<ResetWatch>& best = named.empty() ? pulsed : named;
  const auto is_shared = [&](const ResetWatch& watch) { return std::ranges::count(shared, watch.pin()) > 0; };
  if (!std::ranges::all_of(best, is_shared)) std::erase_if(best, is_shared);
  if (best.size() == 1) return {best.front(), {}};
  if (best.size() > 1) {
    choice.hints.push_back(fmt::format("{} is left open: it could be pin {} or pin {}. Add it to --map.", reset,
                                       names[best[0].pin()], names[best[1].pin()]));
  }
  return choice;
}

}  // namespace vfdsim
