#include "sim/trace/queued_reader.h"

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/os/thread.h"
#include "sim/trace/io/encoding.h"
#include "sim/trace/pins/channel_index.h"

namespace vfdsim {

QueuedReader::QueuedReader(std::string name, const OpenOptions& options)
    : name_(std::move(name)), users_rate_(options.sample_rate) {
  settle_sample_rate({});
}

void QueuedReader::select(std::span<const Tap> taps) {
  for (const Tap& tap : taps) {
    if (tap.bit < 0 || tap.bit >= channels_.at(tap.channel).width()) throw std::out_of_range("no such bit to tap");
  }
  taps_.assign(taps.begin(), taps.end());
  prepare();
}

std::size_t QueuedReader::read(std::span<Change> changes) {
  while (handed_out_ == queued_ && !finished_) {
    throw_if_cancelled();
    queued_ = handed_out_ = 0;
    finished_ = !decode();
  }
  const std::size_t count = std::min(changes.size(), queued_ - handed_out_);
  std::copy_n(queue_.data() + handed_out_, count, changes.begin());
  handed_out_ += count;
  return count;
}

bool QueuedReader::has_output() {
  if (queued_ > 0) {
    announced_ = facts_.end;
  } else if (started_ && std::exchange(announced_, facts_.end) != facts_.end) {
    emit(Change::kTimePasses, Logic::kX);
  }
  return queued_ > 0;
}

void QueuedReader::fail_with(const std::string& cause) const { refuse("{}: {}", location(), cause); }

void QueuedReader::warn(std::string_view rule, std::string message) {
  if (std::ranges::find(facts_.warnings, rule, &TraceWarning::rule) != facts_.warnings.end()) return;
  facts_.warnings.push_back({std::string(rule), std::move(message)});
}

void QueuedReader::warn_truncated() {
  warn("truncated-trace",
       fmt::format("{}: the file is cut off at its end; it was read up to {}", location(), format_time(facts_.end)));
}

std::optional<std::int64_t> QueuedReader::settle_sample_rate(std::optional<std::int64_t> stated) {
  const std::optional<std::int64_t> rate = users_rate_ ? users_rate_ : stated;
  if (rate) {
    facts_.sample_rate = *rate;
    facts_.sample_period = period_rounded_up(*rate);
    facts_.from_analyzer = true;
  }
  return rate;
}

SampleClock QueuedReader::require_sample_rate(std::optional<std::int64_t> stated) {
  const auto rate = settle_sample_rate(stated);
  if (!rate) refuse("{}: it holds samples but neither times nor a sample rate; give --sample-rate", name_);
  return SampleClock(*rate);
}

void QueuedReader::advance_slow_path(Femtoseconds time) {
  if (!is_in_time_range(time)) fail("a time lies more than 53 days from zero");
  const Time rounded = round_to_picoseconds(time);
  if (!started_) {
    started_ = true;
    facts_.start = facts_.end = rounded;
  } else if (time < exact_now_) {
    fail("time runs backwards, from {} to {}", format_time(facts_.end), format_time(rounded));
  } else if (time > exact_now_) {
    // Merging the two could put a data change before the clock edge that it followed.
    ++facts_.end;
    warn("sub-picosecond-times", fmt::format("{}: changes less than 1 ps apart were spread 1 ps apart to keep their "
                                             "order, first at {}",
                                             location(), format_time(facts_.end)));
  }
  exact_now_ = time;
}

Channel make_channel(std::string_view label, int width) {
  label = trim(label);
  Channel channel;
  channel.left = width - 1;
  if (const auto ranged = split_range(label); ranged && std::abs(ranged->left - ranged->right) + 1 == width) {
    label = ranged->name;
    channel.left = ranged->left;
    channel.right = ranged->right;
    channel.has_range = true;
  }
  channel.name = as_utf8(label);
  return channel;
}

}  // namespace vfdsim
