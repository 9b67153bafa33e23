#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <vector>

#include "sim/trace/io/exact_time.h"
#include "sim/trace/open.h"
#include "sim/trace/reader.h"

namespace vfdsim {

/// What all formats share: the time axis, the warnings, and a queue between decoding and `read`.
class QueuedReader : public TraceReader {
 public:
  const std::vector<Channel>& channels() const final { return channels_; }
  const TraceFacts& facts() const final { return facts_; }
  void select(std::span<const Tap> taps) final;
  std::size_t read(std::span<Change> changes) final;
  bool would_block() const final { return handed_out_ == queued_ && !finished_ && would_wait(); }

 protected:
  QueuedReader(std::string name, const OpenOptions& options);

  /// Called when `taps_` is known.
  virtual void prepare() {}
  /// Decodes until about when `queue_is_full`, or until it `would_wait` and `has_output`. False at the end.
  virtual bool decode() = 0;
  /// Whether decoding cannot go on until a pipe's writer does.
  virtual bool would_wait() const { return false; }
  /// Where reading stands, for messages: "FILE" or "FILE:LINE".
  virtual std::string location() const { return name_; }

  template <typename... Args>
  [[noreturn]] void fail(fmt::format_string<Args...> cause, Args&&... args) const {
    fail_with(fmt::format(cause, std::forward<Args>(args)...));
  }
  /// Keeps the first warning of each rule.
  void warn(std::string_view rule, std::string message);
  void warn_truncated();

  /// Returns the user's rate if there is one, and else the rate that the file states. Sets the sample period.
  std::optional<std::int64_t> settle_sample_rate(std::optional<std::int64_t> stated);

  /// The same for a format that has no time without a rate.
  SampleClock require_sample_rate(std::optional<std::int64_t> stated);

  /// Moves to the time of the changes that follow. Refuses one that is out of range or runs backwards.
  void advance_to(Femtoseconds time) {
    if (started_ && time > exact_now_ && is_in_time_range(time)) [[likely]] {
      const Time rounded = round_to_picoseconds(time);
      if (rounded > facts_.end) [[likely]] {
        exact_now_ = time;
        facts_.end = rounded;
        return;
      }
    }
    advance_slow_path(time);
  }
  /// Forgets all that was decoded, for a reader that begins again.
  void rewind() {
    queued_ = handed_out_ = 0;
    started_ = finished_ = false;
  }
  bool has_started() const { return started_; }
  bool is_past(Femtoseconds time) const { return started_ && time < exact_now_; }

  void emit(std::uint32_t tap, Logic level, bool no_data = false) {
    if (queued_ == queue_.size()) [[unlikely]]
      queue_.resize(2 * queued_);
    queue_[queued_++] = {facts_.end, tap, level, no_data};
  }
  bool queue_is_full() const { return queued_ >= kBatch; }
  /// Call it before waiting for a pipe. Returns whether anything is queued, after queueing that time has passed.
  bool has_output();

  /// A tight loop may write changes here itself, once the trace has started, and then `commit` them.
  std::span<Change> room() { return std::span(queue_).subspan(queued_); }
  /// `end` is past the last change written, and `now` is the time reached, which must be in range.
  void commit(const Change* end, Time now) {
    queued_ = static_cast<std::size_t>(end - queue_.data());
    if (now == facts_.end) return;
    facts_.end = now;
    exact_now_ = now * kFemtosecondsPerPicosecond;
  }

  std::string name_;
  std::vector<Channel> channels_;
  std::vector<Tap> taps_;
  TraceFacts facts_;

 private:
  static constexpr std::size_t kBatch = 1024;

  [[noreturn]] void fail_with(const std::string& cause) const;
  void advance_slow_path(Femtoseconds time);

  std::optional<std::int64_t> users_rate_;
  std::vector<Change> queue_ = std::vector<Change>(4 * kBatch);
  std::size_t queued_ = 0;
  std::size_t handed_out_ = 0;
  Femtoseconds exact_now_ = 0;
  std::optional<Time> announced_;
  bool started_ = false;
  bool finished_ = false;
};

/// A channel of `width` bits from its label in a file, which may end in a range: "db [7:4]", "q[2]".
Channel make_channel(std::string_view label, int width = 1);

}  // namespace vfdsim
