#include "tools/vfdsim/report/firmware_report.h"

#include <fmt/core.h>

namespace vfdsim {

Time CallCostReport::least_cost() const {
  Time least = 0;
  for (const auto& rule : rules) least = std::max(least, rule.second.least_cost);
  return least;
}

std::vector<std::string> CallCostReport::sentences() const {
  if (rules.empty() && rests_on_assumptions) return {"The timing passes, on what is assumed of the MCU."};
  if (rules.empty()) return {"The timing passes on any CPU: the delays alone meet every limit."};
  // Of the rules that even the fastest call meets, only the closest is worth a line, and only if no other has one.
  const Time least_shown = std::min(least_cost(), range ? range->first + 1 : 0);
  std::vector<std::string> lines;
  for (const auto& [rule, need] : rules) {
    if (need.least_cost >= least_shown || !need.hangs_on.empty())
      lines.push_back(rule + (need.least_cost == kForever && need.hangs_on.empty() ? ": " : " ") + need.with_fix());
  }
  return lines;
}

std::string format_source(const SourceLine& source) {
  return format_place(source) + (source.text.empty() ? "" : ": " + source.text);
}

}  // namespace vfdsim
