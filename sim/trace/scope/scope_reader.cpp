// An oscilloscope's table of voltages. It is read twice: for the channels' swings, and then for their edges.
#include <algorithm>

#include "sim/base/units.h"
#include "sim/trace/format_readers.h"
#include "sim/trace/queued_reader.h"
#include "sim/trace/scope/comparator.h"
#include "sim/trace/scope/scope_survey.h"

namespace vfdsim {
namespace {

class ScopeReader final : public QueuedReader, VoltageTrace {
 public:
  ScopeReader(CsvRows rows, ScopeLayout layout, const OpenOptions& options)
      : QueuedReader(rows.name(), options),
        text_(std::move(rows)),
        layout_(std::move(layout)),
        on_progress_(options.on_progress) {
    text_.keep_for_rereading(layout_.first_line);
    facts_.format = layout_.format;
    facts_.from_analyzer = true;
    if (layout_.columns.empty()) fail("no column holds volts; save the channels' waveforms against time");
    name_channels();
    start_pass();
    survey_ = survey_scope(*rows_, layout_);
    if (!options.sample_rate && survey_.sample_period > 0) {
      const Femtoseconds period = std::clamp<Femtoseconds>(survey_.sample_period, 1000, 1000 * kFemtosecondsPerSecond);
      facts_.sample_rate =
          std::max<std::int64_t>(static_cast<std::int64_t>((kFemtosecondsPerSecond + period / 2) / period), 1);
      facts_.sample_period = round_to_picoseconds(period);
    }
    if (!layout_.left_out.empty())
      warn("analog-columns", fmt::format("{}: columns that are not in volts, such as '{}', were left out", name_,
                                         excerpt(layout_.left_out.front())));
    if (survey_.times_are_rounded && !layout_.sample_interval) {
      warn("coarse-timescale",
           fmt::format("{}: its times have so few digits that they repeat, so the rows were spaced evenly, {} apart",
                       name_, format_time(round_to_picoseconds(survey_.sample_period))));
    }
  }

  VoltageTrace* voltages() override { return this; }

 private:
  using Event = Comparator::Event;

  struct Source {
    std::size_t column;
    int bit;  // of a logic probe's number, or -1
  };

  struct TappedChannel {
    Source source;
    Thresholds thresholds;
    Comparator comparator;
  };

  struct FoundChange {
    Time time;
    Time duration;
    std::uint32_t tap;
    Event::Kind kind;
    bool high;
  };

  void name_channels() {
    for (std::size_t number = 0; number < layout_.columns.size(); ++number) {
      const ScopeColumn& column = layout_.columns[number];
      for (int bit = column.bits > 0 ? 0 : -1; bit < column.bits; ++bit) {
        channels_.push_back(make_channel(bit < 0 ? column.name : fmt::format("D{}", column.first_bit + bit)));
        sources_.push_back({number, bit});
      }
    }
    if (channels_.size() > limits::kProbes) fail("it has more than {} channels", limits::kProbes);
  }

  void start_pass() {
    text_.reread(on_progress_);
    rows_.emplace(text_, layout_);
  }

  Swing swing(std::size_t channel) const override { return survey_.swings[sources_[channel].column]; }
  Thresholds own_thresholds(std::size_t channel) const override { return survey_.thresholds[sources_[channel].column]; }

  void select_anew(std::span<const Tap> taps, std::span<const Thresholds> thresholds) override {
    chosen_.assign(thresholds.begin(), thresholds.end());
    std::erase_if(facts_.warnings, [](const TraceWarning& warning) {
      return warning.rule == "runt-pulse" || warning.rule == "weak-channel";
    });
    rewind();
    select(taps);
  }

  void take_slow_edges(std::vector<SlowEdge>& edges) override {
    edges.insert(edges.end(), slow_edges_.begin(), slow_edges_.end());
    slow_edges_.clear();
  }

  void prepare() override {
    tapped_.clear();
    found_.clear();
    rows_taken_ = 0;
    is_at_end_ = false;
    for (std::size_t tap = 0; tap < taps_.size(); ++tap) {
      const Source source = sources_[taps_[tap].channel];
      const Thresholds thresholds = chosen_.empty() ? survey_.thresholds[source.column] : chosen_[tap];
      tapped_.push_back({source, thresholds, {thresholds, layout_.columns[source.column].volts_per_unit}});
      if (const std::optional<Swing>& weak = survey_.weak_swings[source.column]; weak && !thresholds.is_supply) {
        warn("weak-channel", fmt::format("{}: {} moves only between {:.2f} V and {:.2f} V, and was taken as still; "
                                         "check its probe's 1x or 10x setting, and the wire",
                                         name_, excerpt(channels_[taps_[tap].channel].name), *weak->low, *weak->high));
      }
    }
    start_pass();
  }

  bool decode() override {
    while (!queue_is_full()) {
      if (!rows_->read(samples_)) return finish();
      const std::span<Time> times = std::span(samples_.times).first(samples_.rows);
      settle_times(times);
      for (std::uint32_t tap = 0; tap < tapped_.size(); ++tap) {
        const auto earlier = std::ssize(found_);
        tapped_[tap].comparator.follow(times, values_of(tapped_[tap].source),
                                       [&](const Event& event) { take(tap, event); });
        merge_found(earlier);
      }
      release_up_to(time_of_next_change());
    }
    return true;
  }

  void settle_times(std::span<Time> times) {
    if (rows_taken_ == 0) first_time_ = times.front();
    const bool all_rise = times.front() > last_time_ && std::ranges::adjacent_find(times) == times.end();
    if (all_rise && !survey_.times_are_rounded) {
      last_time_ = times.back();
      rows_taken_ += times.size();
      return;
    }
    for (Time& time : times) {
      if (survey_.times_are_rounded) {
        const Femtoseconds even = first_time_ * kFemtosecondsPerPicosecond + rows_taken_ * survey_.sample_period;
        if (is_in_time_range(even)) time = round_to_picoseconds(even);
      }
      if (time <= last_time_ && rows_taken_ > 0) [[unlikely]] {
        warn("coarse-timescale",
             fmt::format("{}: rows share the time {}; save the times with more digits", name_, format_time(time)));
        time = last_time_ + 1;
      }
      last_time_ = time;
      ++rows_taken_;
    }
  }

  const float* values_of(Source source) {
    const auto& values = samples_.values[source.column];
    if (source.bit < 0) return values.data();
    const auto largest = static_cast<float>((1 << layout_.columns[source.column].bits) - 1);
    for (std::size_t row = 0; row < samples_.rows; ++row) {
      const float word = values[row];
      if (word < 0 || word > largest || (!std::isnan(word) && word != std::floor(word))) {
        fail("{} under {} at {} is not a whole number from 0 to {}", word, excerpt(layout_.columns[source.column].name),
             format_time(samples_.times[row]), largest);
      }
      bits_[row] = std::isnan(word) ? word : static_cast<float>((static_cast<int>(word) >> source.bit) & 1);
    }
    return bits_.data();
  }

  void take(std::uint32_t tap, const Event& event) {
    const TappedChannel& tapped = tapped_[tap];
    if (event.kind == Event::Kind::kRunt) return warn_of_runt(tap, event);
    const Time duration = event.end - event.begin;
    found_.push_back(
        {tapped.thresholds.is_supply ? event.end : event.begin + duration / 2, duration, tap, event.kind, event.high});
  }

  void warn_of_runt(std::uint32_t tap, const Event& event) {
    if (std::ranges::count(facts_.warnings, "runt-pulse", &TraceWarning::rule) > 0) return;
    const TappedChannel& tapped = tapped_[tap];
    warn("runt-pulse",
         fmt::format("{}: at {}, {} {} to {:.2f} V and turns back short of {:.2f} V; that was taken as no edge, but "
                     "the chip may see one",
                     name_, format_time(event.begin), excerpt(channels_[taps_[tap].channel].name),
                     event.high ? "falls" : "rises", event.peak * layout_.columns[tapped.source.column].volts_per_unit,
                     event.high ? tapped.thresholds.low : tapped.thresholds.high));
  }

  /// Merges the changes from `first_new` on into those before them. Each part is already in time order.
  void merge_found(std::ptrdiff_t first_new) {
    if (first_new == 0 || first_new == std::ssize(found_)) return;
    const auto overlap = std::ranges::upper_bound(found_.begin(), found_.begin() + first_new, found_[first_new].time,
                                                  {}, &FoundChange::time);
    merged_.resize(static_cast<std::size_t>(found_.end() - overlap));
    std::ranges::merge(overlap, found_.begin() + first_new, found_.begin() + first_new, found_.end(), merged_.begin(),
                       {}, &FoundChange::time, &FoundChange::time);
    std::ranges::copy(merged_, overlap);
  }

  /// The earliest time that an unfinished edge could get. If too many changes wait for one, they go ahead without it.
  Time time_of_next_change() const {
    constexpr std::size_t kMostHeld = 1 << 14;
    Time time = last_time_ - 1;
    for (const TappedChannel& tapped : tapped_) {
      if (const auto since = tapped.comparator.between_since(); since && !tapped.thresholds.is_supply)
        time = std::min(time, *since + (last_time_ - *since) / 2);
    }
    return found_.size() > kMostHeld ? std::max(time, found_[found_.size() - kMostHeld].time) : time;
  }

  void release_up_to(Time time) {
    auto change = found_.begin();
    for (; change != found_.end() && change->time <= time; ++change) {
      if (!has_started()) advance_to(change->time * kFemtosecondsPerPicosecond);
      const Time late = std::max<Time>(facts_.end - change->time, 0);
      if (change->time > facts_.end) advance_to(change->time * kFemtosecondsPerPicosecond);
      if (change->kind == Event::Kind::kNoData) {
        lose_data(change->tap);
        continue;
      }
      emit(change->tap, to_logic(change->high));
      const bool is_supply = tapped_[change->tap].thresholds.is_supply;
      if (change->kind != Event::Kind::kEdge || !(is_supply ? change->high : change->duration > 0) || chosen_.empty())
        continue;
      slow_edges_.push_back({facts_.end,
                             std::min(change->duration, limits::kTime / 4) + 2 * std::min(late, limits::kTime / 8),
                             is_supply});
    }
    found_.erase(found_.begin(), change);
  }

  // A scope may leave its very last row empty, which is no gap.
  void lose_data(std::uint32_t tap) {
    if (!is_at_end_ || facts_.end < last_time_) emit(tap, Logic::kX, true);
  }

  bool finish() {
    is_at_end_ = true;
    release_up_to(last_time_);
    if (!has_started()) fail("the table holds no samples");
    advance_to(last_time_ * kFemtosecondsPerPicosecond);
    if (text_.cut_short()) warn_truncated();
    return false;
  }

  CsvRows text_;
  ScopeLayout layout_;
  ProgressCallback on_progress_;
  std::vector<Source> sources_;  // by channel
  ScopeSurvey survey_;
  std::vector<Thresholds> chosen_;
  std::vector<TappedChannel> tapped_;  // by tap

  std::optional<ScopeRows> rows_;
  ScopeSamples samples_;
  std::array<float, ScopeSamples::kMostRows> bits_{};
  std::uint64_t rows_taken_ = 0;
  Time first_time_ = 0;
  Time last_time_ = 0;
  bool is_at_end_ = false;
  std::vector<FoundChange> found_;  // in time order, and not yet released
  std::vector<FoundChange> merged_;
  std::vector<SlowEdge> slow_edges_;
};

}  // namespace

std::unique_ptr<TraceReader> open_scope_table(CsvRows rows, ScopeLayout layout, const OpenOptions& options) {
  return std::make_unique<ScopeReader>(std::move(rows), std::move(layout), options);
}

}  // namespace vfdsim
