#include "tools/vfdsim/report/report.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/base/units.h"
#include "sim/mcu/firmware_rules.h"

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

}  // namespace

const AdvisedFinding* Report::finding(std::string_view rule) const {
  const auto found = std::ranges::find(findings, rule, &Finding::rule);
  return found == findings.end() ? nullptr : &*found;
}

const FirmwareReport::Place* Report::place_of(const Finding& found, const Occurrence& occurrence) const {
  if (!firmware) return nullptr;
  const auto place = firmware->places.find({found.rule, occurrence.time});
  return place == firmware->places.end() ? nullptr : &place->second;
}

const SourceLine* Report::source_of(const Finding& found, const Occurrence& occurrence) const {
  const FirmwareReport::Place* place = place_of(found, occurrence);
  return place == nullptr ? nullptr : &place->stack[place->sender];
}

const CallCostReport::Need* Report::need_of(const std::string& rule) const {
  return call_cost && call_cost->rules.contains(rule) ? &call_cost->rules.at(rule) : nullptr;
}

bool Report::fails(const Finding& found) const {
  return found.severity >= (strict ? Severity::kWarning : Severity::kError) && !is_waived(found.rule);
}

std::string Report::doubt() const {
  if (!took_bytes) return "no usable byte reached the chip";
  if (facts.edge_times != EdgeTimes::kAll)
    return "the file holds bytes and no clock edges, so bit timing is not measured";
  if (finding(kFirmwareStalled.name) != nullptr && !is_waived(std::string(kFirmwareStalled.name)))
    return "the program was ended before it was done";
  if (finding(kSpiMayBeSending.name) != nullptr && !is_waived(std::string(kSpiMayBeSending.name)))
    return "the SPI may still be sending when the program goes on";
  std::vector<std::string> rules;
  bool edges_are_slow = false;
  for (const RuleTiming& rule : timing) {
    if (leaves_undecided(rule)) rules.push_back(rule.rule);
    edges_are_slow = edges_are_slow || (leaves_undecided(rule) && rule.blur > 0 && !rule.settling_rate);
  }
  if (edges_are_slow) return fmt::format("the edges are too slow to judge {}", fmt::join(rules, ", "));
  if (!rules.empty() && call_cost) return explain_open_rules(*this, rules);
  if (!rules.empty() && firmware)
    return fmt::format("the time of code that was left out decides {}", fmt::join(rules, ", "));
  return rules.empty() ? "" : fmt::format("the sampling is too coarse to judge {}", fmt::join(rules, ", "));
}

std::string Report::select() const {
  const int pin = pins.bus->find(PinRole::kSelect);
  return fmt::format("{}={}", pins.bus->pins[pin].name, pins.channels[pin]);
}

Verdict Report::verdict() const {
  Verdict worst = own_verdict();
  for (const Report& other : others) worst = std::max(worst, other.own_verdict());
  return worst;
}

Verdict Report::own_verdict() const {
  if (std::ranges::any_of(findings, [this](const Finding& found) { return fails(found); })) return Verdict::kFail;
  return doubt().empty() ? Verdict::kPass : strict ? Verdict::kFail : Verdict::kUndecided;
}

std::optional<Headroom> Report::headroom() const {
  if (!took_bytes || facts.edge_times != EdgeTimes::kAll || (call_cost && firmware)) return {};
  std::optional<Headroom> least;
  for (const RuleTiming& rule : timing) {
    if (!rule.shortest || rule.limit == 0 || rule.spec->edges == TimingRule::Edges::kSupply) continue;
    const Time surely = std::max<Time>(*rule.shortest - facts.sample_period - rule.blur, 0);
    const double factor = static_cast<double>(surely) / static_cast<double>(rule.limit);
    if (!least || factor < least->factor) least = {factor, rule.rule};
  }
  return least;
}

std::string Report::resolution() const {
  if (call_cost) return call_cost->assumption;
  if (facts.edge_times != EdgeTimes::kAll)
    return "The file holds decoded bytes; rules that need clock edges are not measured.";
  if (const Time slowest = pins.slow_edges ? pins.slow_edges->longest() : 0; slowest > 0) {
    return fmt::format(
        "Sampled: each interval is known to within {}, and half the time that its edges spend between the thresholds "
        "(up to {} each).",
        format_time(facts.sample_period), format_time_rounded_up(slowest));
  }
  if (facts.sample_period > 0)
    return fmt::format("Sampled: each interval is known to within {}.", format_time(facts.sample_period));
  if (facts.from_analyzer)
    return "The file gives no sample rate, so edges were taken as exact; --sample-rate supplies it.";
  return "Edges were taken as exact.";
}

std::string describe_part(const ChipSpec& chip) {
  return chip.part.note.empty()
             ? ""
             : fmt::format("The {} is modelled as the {}: {}.\n", chip.part.name, chip.name, chip.part.note);
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::int64_t settling_rate(Time distance, Time limit, Time sample_period) {
  // A new capture may be off by one period, and is judged with one more. No rate settles an interval at the limit
  // itself, so aim no closer than a tenth of it.
  const Time period = std::max<Time>(std::min(std::max(distance, limit / 10), sample_period) / 2, 1);
  for (std::int64_t decade = 1;; decade *= 10) {
    for (const int step : {1, 2, 5}) {
      if (step * decade >= (kSecond + period - 1) / period) return step * decade;
    }
  }
}

}  // namespace vfdsim
