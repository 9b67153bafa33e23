#include "sim/mcu/left_out.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "sim/base/text.h"

namespace vfdsim {
namespace {

constexpr std::array<std::string_view, 3> kEffectNames{"display", "value", "none"};

}  // namespace

std::string_view LeftOut::name_of(Effect effect) { return kEffectNames.at(static_cast<std::size_t>(effect)); }

void LeftOut::take_note(std::string_view note, const std::string& file, int line) {
  constexpr std::string_view kMissing = "missing ";
  if (note.starts_with(kMissing)) {
    note.remove_prefix(kMissing.size());
    if (std::ranges::count(missing, note) == 0) missing.emplace_back(note);
    return;
  }
  const auto* named = std::ranges::find(kEffectNames, note);
  const auto is_there = [&](const Code& code) { return code.file == file && code.line == line; };
  if (named == kEffectNames.end() || std::ranges::any_of(dropped, is_there)) return;
  const Code code{static_cast<Effect>(named - kEffectNames.begin()), file, line};
  dropped.insert(std::ranges::upper_bound(dropped, code), code);
}

std::string LeftOut::summary() const {
  const bool is_one = missing.size() == 1;
  const std::string names = fmt::format("{} {} missing", fmt::join(missing, ", "), is_one ? "is" : "are");
  if (dropped.empty()) return fmt::format("{}; nothing needed {}", names, is_one ? "it" : "them");
  const auto reaching = std::ranges::count(dropped, Effect::kCallsDisplay, &Code::effect);
  return fmt::format("{}, so code was dropped in {} place{}, of which {} could have written to a pin", names,
                     dropped.size(), dropped.size() == 1 ? "" : "s", reaching == 0 ? "none" : std::to_string(reaching));
}

}  // namespace vfdsim
