#include "tools/vfdsim/report/report.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/base/units.h"

namespace vfdsim {
const AdvisedFinding* Report::finding(std::string_view rule) const {
  const auto found = std::ranges::find(findings, rule, &Finding::rule);
  return found == findings.end() ? nullptr : &*found;
}

const FirmwareReport::Place* Report::place_of(const Finding& found, const Occurrence& occurrence) const {
  if (!firmware) return nullptr;
  const auto place = firmware->places.find(FirmwareReport::key_of(found, occurrence));
  return place == firmware->places.end() ? nullptr : &place->second;
}

const SourceLine* Report::source_of(const Finding& found, const Occurrence& occurrence) const {
  const FirmwareReport::Place* place = place_of(found, occurrence);
  return place == nullptr ? nullptr : &place->stack[place->sender];
}

const CallCostReport::Need* Report::need_of(const std::string& rule) const {
  return call_cost && call_cost->rules.contains(rule) ? &call_cost->rules.at(rule) : nullptr;
}

bool Report::is_certain(const Finding& found) const {
  // The user asked for these two outright, so a gap in the simulation does not excuse them.
  if (found.rule == kExpectation.name || found.rule == kCrossCheck.name) return true;
  return std::ranges::none_of(doubts,
                              [this](const Doubt& doubt) { return doubt.may_cause_errors && !is_waived(doubt.kind); });
}

bool Report::fails(const Finding& found) const {
  if (is_waived(found.rule)) return false;
  return strict ? found.severity >= Severity::kWarning : found.severity == Severity::kError && is_certain(found);
}

const Doubt* Report::open_doubt() const {
  const auto open = std::ranges::find_if(doubts, [this](const Doubt& doubt) { return !is_waived(doubt.kind); });
  return open == doubts.end() ? nullptr : &*open;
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
  Evidence evidence{.has_doubt = open_doubt() != nullptr};
  for (const RuleTiming& rule : timing) evidence.has_undecided_interval |= leaves_undecided(rule);
  for (const Finding& found : findings) {
    if (is_waived(found.rule)) continue;
    evidence.has_certain_error |= found.severity == Severity::kError && is_certain(found);
    evidence.has_warning |= found.severity == Severity::kWarning;
  }
  return decide_verdict(evidence, strict);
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
