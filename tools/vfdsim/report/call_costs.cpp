#include "tools/vfdsim/report/call_costs.h"

#include <fmt/format.h>

#include "sim/base/text.h"
#include "sim/base/units.h"

namespace vfdsim {
namespace {

struct PlacedNeed {
  std::optional<SourceLine> source;
  CallLedger::Need need;
};

/// One for each source line, the most pressing first.
std::vector<PlacedNeed> by_line(const CallLedger::Needs& needs,
                                const std::function<std::optional<SourceLine>(Site)>& find) {
  std::map<std::string, PlacedNeed> lines;
  for (const auto& [site, need] : needs) {
    const std::optional<SourceLine> source = find(site);
    CallLedger::Need& merged =
        lines.try_emplace(source ? format_place(*source) : "", PlacedNeed{source, need}).first->second.need;
    merged = {std::max(merged.least_cost, need.least_cost), std::max(merged.shortfall, need.shortfall),
              std::max(merged.spi_hertz, need.spi_hertz)};
  }
  std::vector<PlacedNeed> sorted;
  sorted.reserve(lines.size());
  for (const auto& entry : lines) sorted.push_back(entry.second);
  std::ranges::stable_sort(sorted, std::greater{}, [](const PlacedNeed& placed) { return placed.need.least_cost; });
  return sorted;
}

std::string explain_hopeless(const PlacedNeed& worst) {
  const std::string place = worst.source ? " at " + format_place(*worst.source) : "";
  if (worst.need.spi_hertz == 0) return "no CPU can pass: one call makes both edges" + place;
  return fmt::format("no CPU can pass: the SPI clock is {}, and one transfer makes both edges{}",
                     format_frequency(worst.need.spi_hertz), place);
}

std::string explain_need(const std::vector<PlacedNeed>& lines, const TimingRule& rule) {
  constexpr std::size_t kLinesNamed = 3;
  if (lines.front().need.least_cost == kForever) return explain_hopeless(lines.front());
  std::vector<std::string> additions;
  for (const PlacedNeed& line : std::span(lines).first(std::min(lines.size(), kLinesNamed))) {
    additions.push_back(fmt::format("{} before {}", format_time_rounded_up(line.need.shortfall),
                                    line.source ? format_place(*line.source) : "the " + std::string(rule.to)));
  }
  if (lines.size() > kLinesNamed)
    additions.push_back("some before " + counted(lines.size() - kLinesNamed, "more line"));
  return fmt::format("passes only if a pin write takes {} or more: add {}",
                     format_time_rounded_up(lines.front().need.least_cost), fmt::join(additions, ", and "));
}

std::string explain_costs(const CallCosts& costs) {
  if (costs.fastest == costs.slowest)
    return fmt::format("A pin call takes {} ({}).", format_time(costs.fastest), costs.basis);
  return fmt::format("A pin call takes {} to {} ({}); times are for the fastest.", format_time(costs.fastest),
                     format_time(costs.slowest), costs.basis);
}

}  // namespace

void add_call_costs(Report& report, const CallLedger& ledger, const std::optional<CallCosts>& costs,
                    const std::function<std::optional<SourceLine>(Site)>& find) {
  CallCostReport& result = report.call_cost.emplace();
  result.assumption = costs ? explain_costs(*costs) : "A pin call was recorded as 1 ps, so only the delays count.";
  if (costs) result.range = {costs->fastest, costs->slowest};
  for (RuleTiming& rule : report.timing) rule.settling_rate.reset();
  for (const auto& [number, needs] : ledger.needs()) {
    const RuleTiming& rule = report.timing[number];
    const std::vector<PlacedNeed> lines = by_line(needs, find);
    result.rules[rule.rule] = {lines.front().need.least_cost, explain_need(lines, *rule.spec), lines.front().source};
  }
}

}  // namespace vfdsim
