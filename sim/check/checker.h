#pragma once

#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "sim/check/edge_times.h"
#include "sim/check/finding_log.h"
#include "sim/check/observer.h"
#include "sim/check/rule.h"

namespace vfdsim {

/// In place of the time of an edge that has not happened.
inline constexpr Time kNever = std::numeric_limits<Time>::min();
inline constexpr Time kForever = std::numeric_limits<Time>::max();
/// In place of the number of a rule that this bus does not have.
inline constexpr int kNoRule = -1;

/// For a host whose speed is not known exactly. It sees every interval that is measured.
class Leeway {
 public:
  virtual ~Leeway() = default;
  /// How much longer the interval may really be, if it is below the limit; or else how much shorter.
  virtual Time of(int rule, Time from, Time to, Time limit) = 0;
};

struct Strictness {
  std::map<std::string, Time, std::less<>> limits;  // in place of the datasheet's
  std::int64_t margin_ppm = 0;                      // added to every limit not in `limits`
  Time sample_period = 0;
  EdgeTimes edge_times = EdgeTimes::kAll;
  Leeway* leeway = nullptr;
  std::shared_ptr<const SlowEdges> slow_edges;  // of a trace of voltages
};

/// Judges intervals against a table of timing rules, and logs the findings of all rules. It changes nothing in the
/// chip.
class Checker {
 public:
  explicit Checker(std::span<const TimingRule> rules);

  /// Before anything is measured. The rules that both tables have must keep their numbers.
  void set_rules(std::span<const TimingRule> rules);
  /// For a rule that only some parts have; kNoRule for the others.
  int find(std::string_view rule) const;
  void set_strictness(const Strictness& strictness);
  void observe(Observer& observer) { observers_.push_back(&observer); }
  /// Hears every occurrence in words, and not only those that are kept.
  using Announce = std::function<void(std::string_view rule, Severity severity, Time time, const std::string& message)>;
  void announce_to(Announce announce) { announce_ = std::move(announce); }
  const std::vector<Observer*>& observers() const { return observers_; }

  /// A level found at the start of the trace or after a gap is no edge: no interval that begins by `time` is measured.
  void distrust_until(Time time);

  void measure(int rule, Time from, Time to) {
    if (rule == kNoRule) return;
    Tally& tally = tallies_[rule];
    if (from <= tally.blind_until) return;
    ++tally.measured;
    const Time interval = to - from;
    if (interval < tally.shortest) tally.shortest = interval;
    if (interval - sample_period_ < tally.limit || judges_all_) judge(rule, from, to, tally.limit);
  }

  /// For a case in which the datasheet allows less. Unless it fails, it stays out of the rule's shortest interval.
  void measure_exception(int rule, Time from, Time to, Time lower_limit);

  bool is_violation(int rule, Time interval) const { return fails(interval, tallies_[rule].limit); }
  /// Two edges in one sample may have come in either order. Whether an interval of 0 can then be legal.
  bool may_pass_in_one_sample(int rule) const { return sample_period_ > 0 && !is_violation(rule, 0); }
  /// Gives a timing rule a second remedy, for a case that the trace has shown.
  void add_remedy(int rule, std::string_view remedy) { tallies_[rule].second_remedy = remedy; }
  /// Whether a level that begins at `time` came from an edge that was recorded.
  bool trusts(Time time) const { return time > distrusted_until_; }
  /// When the supply began the rise that ends at `time`; kNever unless the trace has its voltage.
  Time supply_rise_began(Time time) const;
  bool has_leeway() const { return leeway_ != nullptr; }
  bool sees_all_edges() const { return edge_times_ == EdgeTimes::kAll; }

  /// `message` is called only for the occurrences that are kept.
  template <typename Message>
  void raise(const Rule& rule, Time time, Message message) {
    count(log_.entry(rule), rule, time, message);
  }
  /// With advice for this very case, in place of the rule's own.
  template <typename Message>
  void raise(const Rule& rule, Time time, const Advice& advice, Message message) {
    count(log_.entry(rule, &advice), rule, time, message);
  }

  /// A copy whose findings reach no observer.
  Checker unobserved() const;

  FindingLog& log() { return log_; }
  std::span<const TimingRule> rules() const { return rules_; }
  std::vector<Timing> timing() const;
  std::vector<AdvisedFinding> findings() const;
  /// How near the limit the nearest undecided interval was.
  Time closest_undecided(int rule) const { return tallies_[rule].closest_undecided; }
  /// The most by which slow edges blurred one of the rule's shorter intervals.
  Time blur(int rule) const { return tallies_[rule].blur; }

 private:
  struct Tally {
    Time blind_until = 0;
    Time limit = 0;
    Time shortest = kForever;
    std::uint64_t measured = 0;
    std::uint64_t violations = 0;
    std::uint64_t undecided = 0;
    Time worst_shortfall = 0;
    Time closest_undecided = kForever;
    Time blur = 0;
    std::size_t log_entry = 0;
    std::string_view second_remedy;
  };

  template <typename Message>
  void count(std::size_t entry, const Rule& rule, Time time, Message message) {
    for (Observer* observer : observers_) observer->on_finding(rule.name);
    if (announce_) announce_(rule.name, rule.severity, time, message());
    if (Occurrence* kept = log_.count(entry, time, rule.in_transfer)) kept->message = message();
  }

  bool fails(Time interval, Time limit) const { return interval < limit && interval <= limit - sample_period_; }
  Time with_margin(Time limit) const;
  void judge(int rule, Time from, Time to, Time limit);

  std::span<const TimingRule> rules_;
  std::vector<Tally> tallies_;
  Time distrusted_until_ = 0;
  Time sample_period_ = 0;
  std::int64_t margin_ppm_ = 0;
  EdgeTimes edge_times_ = EdgeTimes::kAll;
  Leeway* leeway_ = nullptr;
  std::shared_ptr<const SlowEdges> slow_edges_;
  bool judges_all_ = false;  // since the sample period is not all that an interval is uncertain by
  FindingLog log_;
  std::vector<Observer*> observers_;
  Announce announce_;
};

}  // namespace vfdsim
