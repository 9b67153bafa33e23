#include "tools/vfdsim/views/doubt_text.h"

#include <fmt/format.h>

#include <map>

#include "sim/base/text.h"

namespace vfdsim {
namespace {

std::string explain_open_rules(const Report& report, const std::vector<std::string>& rules) {
  std::map<std::string, std::vector<std::string>> by_fact;
  for (const std::string& rule : rules) {
    const CallCostReport::Need* need = report.need_of(rule);
    by_fact[need == nullptr || need->hangs_on.empty() ? "the CPU's speed" : need->hangs_on].push_back(rule);
  }
  std::string text;
  for (const auto& [fact, open] : by_fact)
    text += fmt::format("{}{} decides {}", text.empty() ? "" : "; ", fact, fmt::join(open, ", "));
  return text;
}

std::string explain_undecided_intervals(const Report& report) {
  std::vector<std::string> rules;
  bool edges_are_slow = false;
  for (const RuleTiming& rule : report.timing) {
    if (!report.leaves_undecided(rule)) continue;
    rules.push_back(rule.rule);
    edges_are_slow = edges_are_slow || (rule.blur > 0 && !rule.settling_rate);
  }
  if (rules.empty()) return "";
  if (edges_are_slow) return fmt::format("the edges are too slow to judge {}", fmt::join(rules, ", "));
  if (report.call_cost) return explain_open_rules(report, rules);
  if (report.firmware) return fmt::format("the time of code that was left out decides {}", fmt::join(rules, ", "));
  return fmt::format("the sampling is too coarse to judge {}", fmt::join(rules, ", "));
}

}  // namespace

std::string explain_undecided(const Report& report) {
  const Doubt* doubt = report.open_doubt();
  return doubt != nullptr ? printable(doubt->cause) : explain_undecided_intervals(report);
}

std::string explain_remedy(const Doubt& doubt) {
  return fmt::format("{}accept it with --waive {}=REASON", doubt.remedy.empty() ? "" : doubt.remedy + "; or ",
                     doubt.kind);
}

std::string list_doubts(const Report& report, const Terminal& terminal) {
  constexpr std::size_t kMostOfAKind = 5;
  std::map<std::string_view, std::size_t> counts;
  std::string text;
  for (const Doubt& doubt : report.doubts) {
    if (++counts[doubt.kind] > kMostOfAKind) continue;
    const bool is_waived = report.is_waived(doubt.kind);
    text += fmt::format("{} {}: {}\n",
                        terminal.paint(is_waived ? Ink::kFaint : Ink::kYellow, is_waived ? "waived" : "doubt"),
                        terminal.paint(Ink::kBold, std::string(doubt.kind)), printable(doubt.cause));
    if (doubt.place) text += "  " + terminal.paint(Ink::kCyan, printable(format_source(*doubt.place))) + '\n';
    text += is_waived ? "  Waived: " + printable(report.waivers.at(std::string(doubt.kind))) + '\n'
                      : "  To settle: " + printable(explain_remedy(doubt)) + '\n';
  }
  for (const auto& [kind, count] : counts) {
    if (count > kMostOfAKind)
      text += fmt::format("{} of the kind {}; --json has them\n", counted(count - kMostOfAKind, "more doubt"), kind);
  }
  return text;
}

}  // namespace vfdsim
