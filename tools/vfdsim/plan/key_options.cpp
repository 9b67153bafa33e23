#include "tools/vfdsim/plan/key_options.h"

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"

namespace vfdsim {
namespace {

/// The number in "KS4", or 0 if it is not from 1 to `count`.
int numbered_pin(std::string_view name, std::string_view prefix, int count) {
  if (!equal_ignoring_case(name.substr(0, prefix.size()), prefix)) return 0;
  const auto number = parse_integer(name.substr(prefix.size()));
  return number && *number <= count ? static_cast<int>(*number) : 0;
}

}  // namespace

Span parse_span_after_at(std::string_view text, std::string_view option) {
  const std::size_t at = text.find('@');
  if (at == std::string_view::npos) return {};
  const std::string_view times = text.substr(at + 1);
  const std::size_t dots = times.find("..");
  if (dots == std::string_view::npos)
    refuse("{} {}: write the time as FROM..TO, such as @10ms..80ms, or FROM.. to hold it", option, text);
  Span span;
  if (dots > 0) span.from = parse_time(times.substr(0, dots));
  if (dots + 2 < times.size()) span.to = parse_time(times.substr(dots + 2));
  if (span.from >= span.to) refuse("{} {}: it ends before it begins", option, text);
  return span;
}

KeyPress parse_press(std::string_view text, const ChipSpec& chip) {
  if (chip.keys.strobes == 0) refuse("--press: the {} scans no keys", chip.name);
  const std::vector<std::string_view> pins = split(text.substr(0, text.find('@')), ':');
  const KeyPress press{numbered_pin(pins.front(), "KS", chip.keys.strobes),
                       numbered_pin(pins.back(), "K", chip.keys.inputs), parse_span_after_at(text, "--press")};
  if (pins.size() != 2 || press.strobe == 0 || press.input == 0) {
    refuse("--press {}: the {}'s keys are KS1:K1 to KS{}:K{}", text, chip.name, chip.keys.strobes, chip.keys.inputs);
  }
  return press;
}

SwitchClosure parse_switch(std::string_view text, const ChipSpec& chip) {
  if (chip.keys.switches == 0) refuse("--switch: the {} has no switch inputs", chip.name);
  const int number = numbered_pin(text.substr(0, text.find('@')), "SW", chip.keys.switches);
  if (number == 0) refuse("--switch {}: the {}'s switches are SW1 to SW{}", text, chip.name, chip.keys.switches);
  return {number, parse_span_after_at(text, "--switch")};
}

}  // namespace vfdsim
