#include "tools/vfdsim/plan/key_options.h"

#include "models/glass/names.h"
#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"

namespace vfdsim {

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

KeyPress parse_press(std::string_view text, const ChipSpec& chip, const std::vector<BoardKey>& keys) {
  if (chip.keys.strobes == 0) refuse("--press: the {} scans no keys", chip.name);
  if (const auto key = find_key(text.substr(0, text.find('@')), keys, chip))
    return {key->strobe, key->input, parse_span_after_at(text, "--press")};
  std::string names;
  for (const BoardKey& key : keys) names += (names.empty() ? "; the board file names " : ", ") + key.name;
  refuse("--press {}: the {}'s keys are KS1:K1 to KS{}:K{}{}", text, chip.name, chip.keys.strobes, chip.keys.inputs,
         names);
}

SwitchClosure parse_switch(std::string_view text, const ChipSpec& chip) {
  if (chip.keys.switches == 0) refuse("--switch: the {} has no switch inputs", chip.name);
  const int number = numbered_pin(text.substr(0, text.find('@')), "SW", chip.keys.switches);
  if (number == 0) refuse("--switch {}: the {}'s switches are SW1 to SW{}", text, chip.name, chip.keys.switches);
  return {number, parse_span_after_at(text, "--switch")};
}

}  // namespace vfdsim
