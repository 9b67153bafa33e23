#include "sim/check/checker.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "sim/base/units.h"

namespace vfdsim {

Checker::Checker(std::span<const TimingRule> rules) { set_rules(rules); }

void Checker::set_rules(std::span<const TimingRule> rules) {
  rules_ = rules;
  tallies_.resize(rules.size());
  set_strictness({});
}

int Checker::find(std::string_view rule) const {
  const auto found = std::ranges::find(rules_, rule, &TimingRule::name);
  return found == rules_.end() ? kNoRule : static_cast<int>(found - rules_.begin());
}

Time Checker::with_margin(Time limit) const {
  constexpr std::int64_t kMillion = 1'000'000;
  return limit + (limit * margin_ppm_ + kMillion - 1) / kMillion;
}

void Checker::set_strictness(const Strictness& strictness) {
  sample_period_ = strictness.sample_period;
  margin_ppm_ = strictness.margin_ppm;
  edge_times_ = strictness.edge_times;
  leeway_ = strictness.leeway;
  slow_edges_ = strictness.slow_edges;
  judges_all_ = leeway_ != nullptr || slow_edges_ != nullptr;
  for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
    const auto chosen = strictness.limits.find(rules_[rule].name);
    tallies_[rule].limit = chosen != strictness.limits.end() ? chosen->second : with_margin(rules_[rule].limit);
  }
}

void Checker::distrust_until(Time time) {
  distrusted_until_ = time;
  for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
    const bool select_only = rules_[rule].edges == TimingRule::Edges::kSelectOnly;
    const bool visible = sees_all_edges() || (select_only && edge_times_ == EdgeTimes::kSelectOnly);
    tallies_[rule].blind_until = visible ? time : kForever;
  }
}

void Checker::measure_exception(int rule, Time from, Time to, Time lower_limit) {
  Tally& tally = tallies_[rule];
  if (from <= tally.blind_until) return;
  ++tally.measured;
  const Time limit = std::min(with_margin(lower_limit), tally.limit);
  if (fails(to - from, limit)) tally.shortest = std::min(tally.shortest, to - from);
  judge(rule, from, to, limit);
}

void Checker::judge(int rule, Time from, Time to, Time limit) {
  Tally& tally = tallies_[rule];
  const Time interval = to - from;
  const Time leeway = leeway_ != nullptr ? leeway_->of(rule, from, to, limit) : 0;
  const bool is_near = slow_edges_ != nullptr &&
                       (interval == tally.shortest || interval - sample_period_ - slow_edges_->longest() < limit);
  const Time blur = is_near ? slow_edges_->blur(from, to) : 0;
  if (interval == tally.shortest || interval - sample_period_ - blur < limit) tally.blur = std::max(tally.blur, blur);
  if (interval - sample_period_ - blur - leeway >= limit) return;
  if (!fails(interval + leeway + blur, limit)) {
    ++tally.undecided;
    tally.closest_undecided = std::min(tally.closest_undecided, std::abs(interval - limit));
    for (Observer* observer : observers_) observer->on_undecided(rules_[rule].name, from, to, limit);
    return;
  }
  const TimingRule& broken = rules_[rule];
  if (tally.violations++ == 0) tally.log_entry = log_.entry({broken.name, broken.severity});
  // The true interval may be a sample period shorter than it looks.
  tally.worst_shortfall = std::max(tally.worst_shortfall, limit - std::max<Time>(interval - sample_period_ - blur, 0));
  for (Observer* observer : observers_) {
    observer->on_finding(broken.name);
    observer->on_violation(broken.name, from, to, limit);
  }
  const auto message = [&] {
    return fmt::format("{} to {} took {}, and needs {}{}", broken.from, broken.to, format_time(interval),
                       format_time(limit), interval == 0 && sample_period_ > 0 ? " (both are in one sample)" : "");
  };
  if (announce_) announce_(broken.name, broken.severity, to, message());
  if (Occurrence* kept = log_.count(tally.log_entry, to, broken.edges != TimingRule::Edges::kSupply)) {
    kept->message = message();
    kept->measured = interval;
    kept->limit = limit;
  }
}

Time Checker::supply_rise_began(Time time) const {
  const auto duration = slow_edges_ != nullptr ? slow_edges_->supply_rise(time) : std::nullopt;
  return duration ? time - *duration : kNever;
}

Checker Checker::unobserved() const {
  Checker copy = *this;
  copy.observers_.clear();
  copy.announce_ = nullptr;
  return copy;
}

std::vector<Timing> Checker::timing() const {
  std::vector<Timing> results;
  for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
    const Tally& tally = tallies_[rule];
    results.push_back(
        {std::string(rules_[rule].name), tally.limit, {}, tally.measured, tally.violations, tally.undecided});
    if (tally.shortest != kForever) results.back().shortest = tally.shortest;
  }
  return results;
}

std::vector<AdvisedFinding> Checker::findings() const {
  std::vector<AdvisedFinding> findings = log_.findings();
  for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
    const Tally& tally = tallies_[rule];
    if (tally.violations == 0) continue;
    Advice& advice = findings[tally.log_entry].advice;
    advice = {{fmt::format(fmt::runtime(rules_[rule].fix), format_time_rounded_up(tally.worst_shortfall))},
              {std::string(tally.second_remedy)}};
    advice.shortfall = tally.worst_shortfall;
  }
  sort_findings(findings);
  return findings;
}

}  // namespace vfdsim
