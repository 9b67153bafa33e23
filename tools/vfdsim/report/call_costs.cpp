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
    merged.least_cost = std::max(merged.least_cost, need.least_cost);
    merged.shortfall = std::max(merged.shortfall, need.shortfall);
    merged.spi_hertz = std::max(merged.spi_hertz, need.spi_hertz);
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

std::string explain_need(const PlacedNeed& worst) {
  if (worst.need.least_cost == kForever) return explain_hopeless(worst);
  return fmt::format("passes only if a pin write takes {} or more", format_time_rounded_up(worst.need.least_cost));
}

struct OpenFact {
  std::string subject;
  std::string assumption;  // and how to settle it
};

/// Without an `unknown`, for code that was left out.
OpenFact describe(std::optional<Unknown> unknown, const CallCosts& costs) {
  static const ForEachUnknown<OpenFact> kFacts{{{
      {},
      {"the SPI's real rate", "Ask for a rate that meets the limit."},
      {"the length of the SPI's pauses", "A real SPI may pause between bytes, and round its select."},
      {"a sleep's real length",
       "A wait in ticks may be a tick longer or shorter; wait in microseconds, or a tick more."},
      {"the crystal", ""},
      {"a counted loop's length",
       "A turn takes from one cycle of the fastest CPU, or none if an optimiser drops a loop that is not volatile, to "
       "many of the slowest; a delay call in its place settles it."},
  }}};
  if (!unknown) return {"the time of code that was left out", "Give its library with --lib."};
  const std::string& given = costs.assumptions[*unknown];
  return {kFacts[*unknown].subject, given.empty() ? kFacts[*unknown].assumption : given};
}

/// For a rule that nothing fails, and that something other than a call's cost leaves undecided.
std::optional<OpenFact> open_fact(const CallLedger::Needs& needs, const CallCosts& costs) {
  std::optional<OpenFact> fact;
  for (const auto& [site, need] : needs) {
    if (need.fails) return {};
    if (!fact && need.is_undecided && need.hangs_on != Unknown::kCallCost) fact = describe(need.hangs_on, costs);
  }
  return fact;
}

std::string explain_costs(const CallCosts& costs) {
  if (costs.pin.least == costs.pin.most)
    return fmt::format("A pin call takes {} ({}).", format_time(costs.pin.least), costs.basis);
  return fmt::format("A pin call takes {} to {} ({}); this report's times are for the shortest.",
                     format_time(costs.pin.least), format_time(costs.pin.most), costs.basis);
}

}  // namespace

void add_call_costs(Report& report, const CallLedger& ledger, const std::optional<CallCosts>& costs,
                    const std::function<std::optional<SourceLine>(Site)>& find) {
  CallCostReport& result = report.call_cost.emplace();
  result.assumption = costs ? explain_costs(*costs) : "A pin call was recorded as 1 ps, so only the delays count.";
  result.rests_on_assumptions = ledger.rests_on_assumptions();
  // A failure too rests on the crystal, which is therefore always stated.
  for (const Unknown unknown : {Unknown::kCrystal, Unknown::kSpiRate}) {
    const bool matters = unknown == Unknown::kCrystal || result.rests_on_assumptions;
    if (costs && matters && !costs->assumptions[unknown].empty())
      result.assumption += ' ' + costs->assumptions[unknown];
  }
  if (costs) result.range = {costs->pin.least, costs->pin.most};
  for (RuleTiming& rule : report.timing) rule.settling_rate.reset();
  for (const auto& [number, needs] : ledger.needs()) {
    const RuleTiming& rule = report.timing[number];
    const std::vector<PlacedNeed> lines = by_line(needs, find);
    CallCostReport::Need& need = result.rules[rule.rule];
    need = {lines.front().need.least_cost, explain_need(lines.front()), lines.front().source};
    if (rule.undecided > 0 && rule.violations == 0)
      need.fix = fmt::format(fmt::runtime(rule.spec->fix), format_time_rounded_up(lines.front().need.shortfall));
    if (const auto fact = open_fact(needs, costs.value_or(CallCosts{}))) {
      need.hangs_on = fact->subject;
      need.sentence = fmt::format("depends on {}. {}", fact->subject, fact->assumption);
    }
  }
}

}  // namespace vfdsim
