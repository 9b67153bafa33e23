#include "sim/chip/last_picture.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/chip/font.h"

namespace vfdsim {

void judge_last_picture(Checker& checker, Time now, const Picture& shown, const GlassWatch& watch,
                        const Darkness& if_dark) {
  bool lit = false;
  std::optional<int> unknown_grid;
  for (int grid = 0; grid < std::ssize(shown.grids); ++grid) {
    const Dots dots = slice(shown.grids[grid], 0, 64) | slice(shown.grids[grid], 63, 64);
    const Dots wired = dots & watch.wired(grid);
    lit = lit || wired.lit != 0;
    if (wired.unknown != 0 && !unknown_grid) unknown_grid = grid;
  }

  const bool unknown_is_reported = std::ranges::any_of(checker.log().findings(), [](const Finding& finding) {
    return finding.rule == kUnwrittenRamShown.name || finding.rule == kUndefinedCharacter.name;
  });
  if (unknown_grid && !unknown_is_reported && !watch.excuses_unknown_ram()) {
    checker.raise(kUnwrittenRamShown, now, [&] {
      const bool text_is_known = std::ranges::none_of(
          shown.text, [&](const std::u32string& line) { return line[*unknown_grid] == kUnknownCharacter; });
      return fmt::format("the trace ends with undefined {} about to be shown on GR{}",
                         text_is_known ? "symbols (ADRAM)" : "content", *unknown_grid + 1);
    });
  }
  if (lit || (unknown_grid && watch.excuses_unknown_ram())) return;

  Rule rule = kDarkDisplay;
  if (if_dark.deliberate) rule.severity = Severity::kNote;
  Advice advice{{if_dark.fix}};
  if (if_dark.may_have_missed_start_up)
    advice.remedies.push_back({"or, if a capture missed the start-up, pass --initialised", true});
  checker.raise(rule, now, advice,
                [&] { return (unknown_grid ? "nothing known is lit: " : "the display is dark: ") + if_dark.cause; });
}

}  // namespace vfdsim
