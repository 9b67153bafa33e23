// Logic 2's binary export: a file a channel, each a list of the times at which it toggles.
#include <algorithm>
#include <array>
#include <cmath>

#include "sim/base/error.h"
#include "sim/trace/format_readers.h"
#include "sim/trace/queued_reader.h"

namespace vfdsim {
namespace {

/// Reads one digital_N.bin, an event at a time.
class SaleaeChannelFile {
 public:
  enum class Event { kLevel, kChunkEnds, kNone, kCutOff };

  explicit SaleaeChannelFile(std::unique_ptr<Input> input) : input_(std::move(input)) {
    if (input_->peek(8) != "<SALEAE>") refuse("{}: is not a Logic 2 binary export", name());
    input_->consume(8);
    version_ = take(4);
    const std::uint64_t type = take(4);
    if (version_ <= 1 && type == 1) refuse("{}: holds an analog channel; give a digital_N.bin file", name());
    if (version_ > 1 || type != 0) {
      refuse("{}: version {} of type {} is not a documented export; in Logic 2 choose File > Export Data", name(),
             version_, type);
    }
    chunks_left_ = version_ == 0 ? 1 : take(8);
    if (!exhausted_) step();
    if (exhausted_) refuse("{}: is cut off within its header", name());
  }

  const std::string& name() const { return input_->name(); }
  Event event() const { return event_; }
  Time time() const { return time_; }
  Logic level() const { return to_logic(high_); }
  std::optional<std::int64_t> sample_rate() const { return sample_rate_; }

  void step() {
    if (event_ == Event::kChunkEnds) {
      if (chunks_left_ > 0) return begin_chunk();
      event_ = Event::kNone;
    } else if (toggles_left_ > 0) {
      --toggles_left_;
      high_ = !high_;
      move_to(take_time());
    } else {
      event_ = Event::kChunkEnds;
      time_ = std::max(time_, chunk_end_);
    }
  }

 private:
  void begin_chunk() {
    --chunks_left_;
    event_ = Event::kLevel;
    high_ = take(4) != 0;
    if (version_ == 1) {
      const auto rate = std::bit_cast<double>(take(8));
      if (rate >= 1 && rate <= static_cast<double>(kSecond)) sample_rate_ = std::llround(rate);
    }
    const Time begin = take_time();
    chunk_end_ = take_time();
    toggles_left_ = take(8);
    move_to(begin);
  }

  void move_to(Time time) {
    if (exhausted_) {
      event_ = Event::kCutOff;
    } else if (time < time_) {
      refuse("{}: time runs backwards before byte {}", name(), offset_);
    } else {
      time_ = time;
    }
  }

  std::uint64_t take(std::size_t size) {
    std::array<char, 8> padded{};
    const std::size_t held = input_->peek(size).copy(padded.data(), size);
    input_->consume(held);
    offset_ += held;
    exhausted_ = exhausted_ || held < size;
    return exhausted_ ? 0 : load_little_endian(padded.data());
  }

  // Whole seconds are set aside first, so that scaling the rest loses nothing that the double held.
  Time take_time() {
    const auto seconds = std::bit_cast<double>(take(8));
    constexpr Time kMostSeconds = limits::kTime / kSecond;
    if (std::isnan(seconds) || std::abs(seconds) >= static_cast<double>(kMostSeconds)) {
      refuse("{}: the time before byte {} is no number or lies more than 53 days from zero", name(), offset_);
    }
    const auto whole = static_cast<Time>(seconds);
    return whole * kSecond + std::llround((seconds - static_cast<double>(whole)) * static_cast<double>(kSecond));
  }

  std::unique_ptr<Input> input_;
  std::uint64_t offset_ = 8;
  bool exhausted_ = false;
  std::uint64_t version_ = 0;
  std::optional<std::int64_t> sample_rate_;
  std::uint64_t chunks_left_ = 0;
  std::uint64_t toggles_left_ = 0;
  Time chunk_end_ = 0;
  Event event_ = Event::kChunkEnds;
  Time time_ = -limits::kTime;
  bool high_ = false;
};

class SaleaeBinaryReader final : public QueuedReader {
 public:
  SaleaeBinaryReader(const std::string& name, SaleaeFiles&& files, const OpenOptions& options)
      : QueuedReader(name, options) {
    facts_.format = "Saleae Logic 2 binary";
    facts_.from_analyzer = true;
    std::optional<std::int64_t> slowest;
    for (auto& [number, input] : files) {
      channels_.push_back(make_channel(fmt::format("Channel {}", number)));
      const auto rate = files_.emplace_back(std::move(input)).sample_rate();
      if (rate && (!slowest || *rate < *slowest)) slowest = rate;
    }
    settle_sample_rate(slowest);
  }

 private:
  using Event = SaleaeChannelFile::Event;

  struct TappedFile {
    SaleaeChannelFile* file;
    std::vector<std::uint32_t> taps;
    bool data_ends_now = true;  // if the trace goes on, a gap begins here
  };

  void prepare() override {
    for (std::size_t channel = 0; channel < files_.size(); ++channel) {
      TappedFile tapped{&files_[channel], {}};
      for (std::uint32_t tap = 0; tap < taps_.size(); ++tap) {
        if (taps_[tap].channel == channel) tapped.taps.push_back(tap);
      }
      if (!tapped.taps.empty()) tapped_.push_back(std::move(tapped));
    }
  }

  /// Of the files that have more, the one whose event is earliest. At equal times, one that is cut off comes last.
  TappedFile* earliest() {
    const auto order = [](const TappedFile& one) {
      return std::pair(one.file->time(), one.file->event() == Event::kCutOff);
    };
    TappedFile* found = nullptr;
    for (TappedFile& tapped : tapped_) {
      if (tapped.file->event() != Event::kNone && (found == nullptr || order(tapped) < order(*found))) found = &tapped;
    }
    return found;
  }

  bool decode() override {
    while (!queue_is_full()) {
      TappedFile* const next = earliest();
      if (next == nullptr) return false;
      SaleaeChannelFile& file = *next->file;
      if (file.event() == Event::kCutOff) {  // the other channels mean nothing without this one
        name_ = file.name();
        warn_truncated();
        return false;
      }
      if (has_started() && file.time() > facts_.end) open_gaps();
      advance_to(file.time() * kFemtosecondsPerPicosecond);
      next->data_ends_now = file.event() == Event::kChunkEnds;
      for (const std::uint32_t tap : next->taps) {
        if (file.event() == Event::kLevel) emit(tap, file.level());
      }
      file.step();
    }
    return true;
  }

  void open_gaps() {
    for (TappedFile& tapped : tapped_) {
      if (!std::exchange(tapped.data_ends_now, false)) continue;
      for (const std::uint32_t tap : tapped.taps) emit(tap, Logic::kX, true);
    }
  }

  std::vector<SaleaeChannelFile> files_;
  std::vector<TappedFile> tapped_;
};

}  // namespace

std::unique_ptr<TraceReader> open_saleae_binary(const std::string& name, SaleaeFiles files,
                                                const OpenOptions& options) {
  return std::make_unique<SaleaeBinaryReader>(name, std::move(files), options);
}

}  // namespace vfdsim
