#include "tools/vfdsim/plan/firmware_plan.h"

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "testbenches/firmware/wires/connections.h"
#include "tools/vfdsim/plan/key_options.h"

namespace vfdsim {
namespace {

Time choose_duration(const FirmwareArguments& arguments) {
  constexpr Time kLongestRun = kSecond * 3600 * 24;
  if (arguments.duration.empty()) return arguments.live ? kLongestRun : kSecond;
  const Time duration = for_option("--for", [&] { return parse_time(arguments.duration); });
  if (duration <= 0 || duration > kLongestRun) refuse("--for {} is not above 0 and within a day", arguments.duration);
  return duration;
}

PinInput parse_input(std::string_view text, const Pinout& mcu) {
  const std::vector<std::string_view> sides = split(text.substr(0, text.find('@')), '=');
  const std::string level = to_lower(sides.back());
  const bool is_high = level == "1" || level == "high";
  if (sides.size() != 2 || (!is_high && level != "0" && level != "low"))
    refuse("--input '{}' is not PIN=0 or PIN=1, perhaps with a time, as in 2=0@500ms..600ms", text);
  return {require_pin(mcu, fmt::format("--input {}", text), sides.front()), is_high,
          parse_span_after_at(text, "--input")};
}

std::pair<int, int> parse_join(std::string_view text, const Pinout& mcu) {
  const std::vector<std::string_view> sides = split(text, '=');
  if (sides.size() != 2) refuse("--join '{}' is not PIN=PIN, as in 9=2", text);
  if (text.find('@') != std::string_view::npos)
    refuse("--join '{}': a wire is there for the whole run, and takes no time", text);
  const std::string setting = fmt::format("--join {}", text);
  const std::pair pins(require_pin(mcu, setting, sides[0]), require_pin(mcu, setting, sides[1]));
  if (pins.first == pins.second) refuse("{}: those are two names of one pin", setting);
  return pins;
}

/// The time that is checked must not depend on how long the firmware took to show something. A stored timeline does not
/// count here, so that the run is as long as the one that recorded it.
bool looks_at_the_display(const RunArguments& a) {
  return !a.expect.empty() || !a.expect_text.empty() || !a.expect_ram.empty() || !a.expect_leds.empty() ||
         !a.at.empty();
}

}  // namespace

RunSetup plan_run(const FirmwareArguments& arguments) {
  const bool is_open_ended = arguments.duration.empty() && !arguments.live && !looks_at_the_display(arguments);
  return {.duration = choose_duration(arguments),
          .serial_in = arguments.serial_in,
          .goes_on_until_shown = is_open_ended,
          .goes_on_until_loop = is_open_ended && !arguments.runs_as_in_old_baseline,
          .is_live = arguments.live};
}

void plan_mcu_pins(const FirmwareArguments& arguments, const Pinout& mcu, RunSetup& setup) {
  for (const std::string& input : arguments.inputs) setup.inputs.push_back(parse_input(input, mcu));
  for (const std::string& join : arguments.joins) setup.joins.push_back(parse_join(join, mcu));
}

}  // namespace vfdsim
