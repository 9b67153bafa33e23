#include "tools/vfdsim/report/logic_levels.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "sim/base/volts.h"
#include "sim/check/common_rules.h"

namespace vfdsim {
namespace {

constexpr int kMostAboveSupply = 500;  // millivolts; no chip's absolute maximum allows more

std::optional<int> to_millivolts(std::optional<double> volts) {
  return volts ? std::optional(static_cast<int>(std::lround(*volts * 1000))) : std::nullopt;
}

/// The faults of one run, as one finding.
class LevelFaults {
 public:
  /// Pins that have the same fault share its sentence.
  void add(std::string_view pin, std::string fault, std::string fix) {
    auto same = std::ranges::find(faults_, fault, &Fault::text);
    if (same == faults_.end()) same = faults_.insert(same, {std::move(fault), {}});
    same->pins.push_back(pin);
    if (std::ranges::count(fixes_, fix) == 0) fixes_.push_back(std::move(fix));
  }

  void raise(Checker& checker, Time time) const {
    Advice advice;
    for (const std::string& fix : fixes_) advice.remedies.push_back({fix});
    std::vector<std::string> sentences;
    for (const Fault& fault : faults_)
      sentences.push_back(fmt::format("{}: {}", fmt::join(fault.pins, ", "), fault.text));
    if (!faults_.empty())
      checker.raise(kLogicLevel, time, advice, [&] { return fmt::format("{}", fmt::join(sentences, "; ")); });
  }

 private:
  struct Fault {
    std::string text;
    std::vector<std::string_view> pins;
  };

  std::vector<Fault> faults_;
  std::vector<std::string> fixes_;
};

void check_supply(const ChipSpec& chip, std::optional<int> supply, LevelFaults& faults) {
  if (!supply || is_rated_supply(chip, *supply)) return;
  std::vector<std::string> ranges;
  for (const Supply& rated : chip.supplies)
    ranges.push_back(format_millivolts(rated.lowest_millivolts) + " to " + format_millivolts(rated.highest_millivolts));
  faults.add("VDD", fmt::format("{} is outside the rating", format_millivolts(*supply)),
             fmt::format("supply the chip with {}", fmt::join(ranges, ", or ")));
}

std::string remedy_for_weak_high(const ChipSpec& chip, std::string_view pin, int high) {
  constexpr int kUsualLowSupply = 3300;
  const bool works_lower = is_rated_supply(chip, kUsualLowSupply) && high <= kUsualLowSupply + kMostAboveSupply &&
                           high >= input_levels(chip, pin, kUsualLowSupply).high_millivolts;
  return works_lower ? "put a level shifter (a 74HCT buffer) in the bus, or run the chip at 3.3 V"
                     : "raise the host's high level with a level shifter, or lighten the load on the bus";
}

}  // namespace

std::string check_levels(const Plan& plan, const PinAssignment& pins, Checker& checker, Time time) {
  const ChipSpec& chip = *plan.bench.chip;
  const auto swing_of = [&](int pin) { return pin < 0 || pins.swings.empty() ? Swing{} : pins.swings[pin]; };
  const std::optional<int> measured = to_millivolts(swing_of(pins.bus->find(PinRole::kSupply)).high);
  const std::optional<int> known = plan.vdd ? plan.vdd : measured;
  LevelFaults faults;
  check_supply(chip, plan.vdd, faults);
  if (measured != plan.vdd) check_supply(chip, measured, faults);

  // Without a supply, a stated high can still be too low for any.
  const int supply = known.value_or(chip.supplies.front().lowest_millivolts);
  const std::string at_supply = (known ? "at " : "even at ") + format_millivolts(supply);
  bool has_voltages = false;
  for (int pin = 0; pin < std::ssize(pins.bus->pins); ++pin) {
    const PinSpec& spec = pins.bus->pins[pin];
    if (pins.channels[pin].empty() || spec.role == PinRole::kSupply || spec.role == PinRole::kReadData) continue;
    has_voltages = has_voltages || swing_of(pin).high;
    const Swing swing = known ? swing_of(pin) : Swing{};
    const InputLevels needed = input_levels(chip, spec.name, supply);
    const std::optional<int> high = swing.high ? to_millivolts(swing.high) : plan.io;
    if (high && *high < needed.high_millivolts) {
      faults.add(spec.name,
                 fmt::format("a high of {} does not reach VIH, which is {} {}", format_millivolts(*high),
                             format_millivolts(needed.high_millivolts), at_supply),
                 remedy_for_weak_high(chip, spec.name, *high));
    } else if (high && known && *high > supply + kMostAboveSupply) {
      faults.add(spec.name,
                 fmt::format("a high of {} is more than an input can bear {}", format_millivolts(*high), at_supply),
                 "bring the host's high level down to VDD, with a level shifter or a divider");
    }
    if (const auto low = to_millivolts(swing.low); low && *low > needed.low_millivolts) {
      faults.add(spec.name,
                 fmt::format("a low of {} does not reach VIL, which is {} {}", format_millivolts(*low),
                             format_millivolts(needed.low_millivolts), at_supply),
                 "check the common ground, and any pull-up that the host must overcome");
    }
  }
  faults.raise(checker, time);
  if (known || !(has_voltages || plan.io)) return "";
  return has_voltages ? "Thresholds come from each channel's swing; with --vdd, the levels are judged too."
                      : "Without --vdd, --io was compared only with the lowest supply that the chip is rated for.";
}

}  // namespace vfdsim
