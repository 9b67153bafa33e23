#include "sim/trace/scope/scope_survey.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace vfdsim {
namespace {

constexpr double kLeastSwing = 1;  // volts; less is noise, unless nothing in the table is much larger

/// Voltages in steps of 10 mV. What lies beyond any logic's range counts as its end.
class VoltHistogram {
 public:
  static constexpr int kBinsPerVolt = 100;
  static constexpr int kZero = 16 * kBinsPerVolt;
  static constexpr int kBins = 2 * kZero + 1;

  static int bin_of(double volts) {
    return static_cast<int>(std::clamp(volts * kBinsPerVolt + kZero + 0.5, 0.0, kBins - 1.0));
  }
  static double volts_of(int bin) { return static_cast<double>(bin - kZero) / kBinsPerVolt; }

  void add(int bin) { ++counts_[bin]; }
  std::uint64_t count(int from = 0, int to = kBins) const {
    return std::accumulate(counts_.begin() + from, counts_.begin() + to, std::uint64_t{0});
  }

  /// The voltage below which this share lies, among the bins from `from` up to `to`.
  double quantile(double share, int from = 0, int to = kBins) const {
    const auto wanted = static_cast<std::uint64_t>(share * static_cast<double>(count(from, to)));
    for (std::uint64_t seen = counts_[from]; from + 1 < to && seen <= wanted; seen += counts_[from]) ++from;
    return volts_of(from);
  }

  /// The first bin of the upper of the two groups that differ most (Otsu's method), which a few spikes do not sway.
  int best_split() const {
    const auto total = static_cast<double>(count());
    double sum = 0;
    for (int bin = 0; bin < kBins; ++bin) sum += static_cast<double>(counts_[bin]) * bin;
    double below = 0;
    double sum_below = 0;
    std::pair<double, int> best{0, kZero};
    for (int bin = 0; bin < kBins; ++bin) {
      below += static_cast<double>(counts_[bin]);
      sum_below += static_cast<double>(counts_[bin]) * bin;
      if (below == 0 || below == total) continue;
      const double distance = (sum - sum_below) / (total - below) - sum_below / below;
      best = std::max(best, {below * (total - below) * distance * distance, bin + 1});
    }
    return best.second;
  }

 private:
  std::vector<std::uint64_t> counts_ = std::vector<std::uint64_t>(kBins);
};

class ColumnTally {
 public:
  void add(std::span<const float> values, double volts_per_unit) {
    for (const float value : values) {
      if (std::isnan(value)) continue;
      only_bits_ = only_bits_ && (value == 0 || value == 1);
      const int bin = VoltHistogram::bin_of(value * volts_per_unit);
      samples_.add(bin);
      least_ = std::min(least_, bin);
      most_ = std::max(most_, bin);
      follow_pulse(bin);
    }
  }

  bool is_empty() const { return most_ < least_; }
  bool holds_levels() const { return only_bits_ && most_ > VoltHistogram::kZero; }
  bool has_many_pulses() const { return pulses_ >= 200; }
  double size() const {
    return is_empty() ? 0 : std::max(VoltHistogram::volts_of(most_), -VoltHistogram::volts_of(least_));
  }
  double median() const { return samples_.quantile(0.5); }

  /// Empty if it moves by less than `least_swing`.
  std::optional<Swing> swing(double least_swing) const {
    // Otsu's split misses a lone short pulse among much noise, so the middle between the extremes is tried next.
    for (const int split : {samples_.best_split(), (least_ + most_ + 1) / 2}) {
      if (split <= least_ || split > most_) continue;
      // Quartiles ignore both the samples on the slopes and the overshoot.
      double low = samples_.quantile(0.25, 0, split);
      double high = samples_.quantile(0.75, split);
      if (high - low < least_swing) continue;
      // A fast clock may fall short of the level at which it idles.
      const int middle = VoltHistogram::bin_of((low + high) / 2);
      if (std::min(peaks_.count(middle), troughs_.count(0, middle)) >= kFewestPulses) {
        low = std::max(low, troughs_.quantile(0.5, 0, middle));
        high = std::min(high, peaks_.quantile(0.5, middle));
      }
      if (high > low) return Swing{low, high};
    }
    return {};
  }

  /// Two levels with next to nothing between them, as a signal has and noise has not.
  std::optional<Swing> weak_swing() const {
    constexpr double kLeastSignal = 0.2;  // volts
    const auto weak = swing(kLeastSignal);
    if (!weak) return {};
    const double third = (*weak->high - *weak->low) / 3;
    const int from = VoltHistogram::bin_of(*weak->low + third);
    const int to = VoltHistogram::bin_of(*weak->high - third);
    const std::uint64_t rarer = std::min(samples_.count(0, from), samples_.count(to));
    return rarer >= kFewestPulses && 2 * samples_.count(from, to) < rarer ? weak : std::nullopt;
  }

 private:
  static constexpr std::uint64_t kFewestPulses = 8;

  // A pulse ends when the voltage has turned back by a third of all that it has covered so far.
  void follow_pulse(int bin) {
    extreme_ = rising_ ? std::max(extreme_, bin) : std::min(extreme_, bin);
    const int turned = std::abs(bin - extreme_);
    if (turned < kLeastSwing * VoltHistogram::kBinsPerVolt || 3 * turned < most_ - least_) return;
    (rising_ ? peaks_ : troughs_).add(extreme_);
    ++pulses_;
    rising_ = !rising_;
    extreme_ = bin;
  }

  VoltHistogram samples_, peaks_, troughs_;
  int least_ = VoltHistogram::kBins;
  int most_ = 0;
  int extreme_ = 0;
  bool rising_ = true;
  std::uint64_t pulses_ = 0;
  bool only_bits_ = true;
};

class StepTally {
 public:
  void add(std::span<const Time> times) {
    for (const Time time : times) {
      if (rows_++ == 0) {
        first_ = time;
      } else {
        shortest_ = std::min(shortest_, time - last_);
        longest_ = std::max(longest_, time - last_);
        repeats_ += time == last_ ? 1 : 0;
      }
      last_ = time;
    }
  }

  std::uint64_t rows() const { return rows_; }
  bool are_even() const { return longest_ - shortest_ <= shortest_ / 50 + 1; }

  void conclude(std::optional<Femtoseconds> stated, ScopeSurvey& survey) const {
    survey.sample_period = stated.value_or(0);
    if (rows_ < 2 || last_ == first_) return;
    const Femtoseconds mean = (last_ - first_) * kFemtosecondsPerPicosecond / (rows_ - 1);
    // Times that were rounded to three digits move in steps of up to a hundredth of their size.
    const bool rounding_explains =
        longest_ <= std::max(std::abs(first_), std::abs(last_)) / 100 + 2 * mean / kFemtosecondsPerPicosecond;
    if (stated) {
      survey.times_are_rounded =
          !are_even() && rounding_explains && 50 * mean > 49 * *stated && 50 * mean < 51 * *stated;
    } else if (are_even() || (100 * repeats_ > rows_ && rounding_explains)) {
      survey.sample_period = mean;
      survey.times_are_rounded = !are_even();
    } else if (longest_ / 3 <= shortest_) {
      survey.sample_period = longest_ * kFemtosecondsPerPicosecond;
    } else if (10 * mean <= 11 * kFemtosecondsPerPicosecond * shortest_) {
      survey.sample_period = shortest_ * kFemtosecondsPerPicosecond;
    }
  }

 private:
  std::uint64_t rows_ = 0;
  std::uint64_t repeats_ = 0;
  Time first_ = 0;
  Time last_ = 0;
  Time shortest_ = 2 * limits::kTime;
  Time longest_ = 0;
};

void settle_swings(const std::vector<ColumnTally>& tallies, const ScopeLayout& layout, ScopeSurvey& survey) {
  const auto holds_volts = [&](std::size_t column) {
    return layout.columns[column].bits == 0 && !tallies[column].holds_levels() && !tallies[column].is_empty();
  };
  double largest = 0;
  for (std::size_t column = 0; column < tallies.size(); ++column) {
    if (holds_volts(column)) largest = std::max(largest, tallies[column].size());
  }
  // A channel that never moves gets the thresholds of the moving channel whose high level is lowest.
  std::optional<Thresholds> common;
  survey.swings.resize(tallies.size());
  survey.weak_swings.resize(tallies.size());
  survey.thresholds.assign(tallies.size(), thresholds_between(0, 1));
  for (std::size_t column = 0; column < tallies.size(); ++column) {
    const auto swing = holds_volts(column) ? tallies[column].swing(std::min(kLeastSwing, largest / 4)) : std::nullopt;
    if (!swing) continue;
    survey.swings[column] = *swing;
    const Thresholds own = survey.thresholds[column] = thresholds_between(*swing->low, *swing->high);
    if (own.low > 0 && (!common || own.high < common->high)) common = own;
  }
  for (std::size_t column = 0; column < tallies.size(); ++column) {
    if (!holds_volts(column) || survey.swings[column].high) continue;
    const Thresholds thresholds = survey.thresholds[column] = common.value_or(thresholds_between(0, 3.3));
    survey.weak_swings[column] = tallies[column].weak_swing();
    const double volts = tallies[column].median();
    (2 * volts > thresholds.low + thresholds.high ? survey.swings[column].high : survey.swings[column].low) = volts;
  }
}

}  // namespace

ScopeSurvey survey_scope(ScopeRows& rows, const ScopeLayout& layout) {
  constexpr std::uint64_t kLeastRows = 100'000;
  std::vector<ColumnTally> tallies(layout.columns.size());
  StepTally steps;
  ScopeSamples samples;
  for (bool is_settled = false; !is_settled && rows.read(samples);) {
    steps.add(std::span(samples.times).first(samples.rows));
    is_settled = steps.rows() >= kLeastRows && steps.are_even();
    for (std::size_t column = 0; column < tallies.size(); ++column) {
      if (layout.columns[column].bits > 0) continue;
      tallies[column].add(std::span(samples.values[column]).first(samples.rows), layout.columns[column].volts_per_unit);
      is_settled = is_settled && tallies[column].has_many_pulses();
    }
  }
  ScopeSurvey survey;
  steps.conclude(layout.sample_interval, survey);
  settle_swings(tallies, layout, survey);
  return survey;
}

}  // namespace vfdsim
