#include "tools/vfdsim/plan/key_options.h"

#include <algorithm>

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

std::pair<std::string_view, std::string_view> split_select(std::string_view press, const std::vector<BoardKey>& keys) {
  const std::string_view name = press.substr(0, press.find('@'));
  const std::size_t slash = name.find('/', 1);
  // A key may be called PLAY/PAUSE.
  const bool is_key =
      std::ranges::any_of(keys, [&](const BoardKey& key) { return equal_ignoring_case(key.name, name); });
  if (is_key || slash == std::string_view::npos) return {"", press};
  return {trim(press.substr(0, slash)), press.substr(slash + 1)};
}

SwitchClosure parse_switch(std::string_view text, const ChipSpec& chip) {
  if (chip.keys.switches == 0) refuse("--switch: the {} has no switch inputs", chip.name);
  const int number = numbered_pin(text.substr(0, text.find('@')), "SW", chip.keys.switches);
  if (number == 0) refuse("--switch {}: the {}'s switches are SW1 to SW{}", text, chip.name, chip.keys.switches);
  return {number, parse_span_after_at(text, "--switch")};
}

}  // namespace vfdsim
