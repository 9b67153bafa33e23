// sigrok's .sr: every channel's bit side by side in each sample.
#include <algorithm>
#include <utility>

#include "sim/trace/format_readers.h"
#include "sim/trace/io/zip_archive.h"
#include "sim/trace/queued_reader.h"

namespace vfdsim {
namespace {

class SigrokReader final : public QueuedReader {
 public:
  SigrokReader(ZipArchive& archive, const OpenOptions& options) : QueuedReader(archive.name(), options) {
    facts_.format = "sigrok session";
    auto settings = archive.read_settings("metadata");
    const std::string& capture = settings["capturefile"];
    if (capture.empty())
      fail("the session holds no logic channels, only analog ones; capture the bus with logic probes");
    unit_ = std::min<std::uint64_t>(parse_unsigned(settings["unitsize"]).value_or(0), limits::kProbes);
    if (unit_ < 1 || unit_ > limits::kProbes / 8) {
      fail("its unitsize '{}' is not from 1 to {}", excerpt(settings["unitsize"]), limits::kProbes / 8);
    }
    for (const auto& [number, label] : named_probes(settings)) {
      if (number < 1 || number > 8 * unit_) continue;
      channels_.push_back(make_channel(label));
      bit_of_channel_.push_back(number - 1);
    }
    clock_ = require_sample_rate(parse_sample_rate(settings["samplerate"]));

    std::vector<std::string> chunks = archive.has(capture) ? std::vector{capture} : archive.numbered(capture + "-", 1);
    if (chunks.empty()) fail("the session's samples ({}) are missing", excerpt(capture));
    const auto is_chunk = [&](const auto& member) { return member.first.starts_with(capture + "-"); };
    lacks_a_chunk_ = std::cmp_greater(std::ranges::count_if(archive.members(), is_chunk), chunks.size());
    samples_ = archive.open(std::move(chunks));
  }

 private:
  static constexpr std::size_t kWordBytes = 8;

  void prepare() override {
    for (const Tap& tap : taps_) bit_of_tap_.push_back(bit_of_channel_[tap.channel]);
    if (unit_ > kWordBytes) return;
    for (std::size_t sample = 0; sample < kWordBytes / unit_; ++sample) {
      for (const std::size_t bit : bit_of_tap_) word_mask_ |= std::uint64_t{1} << (8 * unit_ * sample + bit);
    }
  }

  // The window always begins with the latest sample, which is number `number_`.
  bool decode() override {
    if (!has_started()) {
      advance_to(0);
      if (samples_->peek(unit_).size() < unit_) return finish();
      for (std::uint32_t tap = 0; tap < taps_.size(); ++tap) emit(tap, level_in(samples_->window().data(), tap));
    }
    if (samples_->peek(2 * unit_).size() < 2 * unit_) return finish();
    const std::string_view window = samples_->window();
    const std::size_t count = window.size() / unit_;
    std::size_t sample = skip_unchanged(window, 1);
    for (; sample < count && !queue_is_full(); sample = skip_unchanged(window, sample + 1))
      emit_differences(window.data() + sample * unit_, number_ + sample);
    samples_->consume((sample - 1) * unit_);
    number_ += sample - 1;
    return true;
  }

  /// The first sample from this one on that may differ from the one before it in a tapped bit.
  std::size_t skip_unchanged(std::string_view window, std::size_t sample) const {
    if (unit_ > kWordBytes) return sample;
    const auto unit = static_cast<unsigned>(unit_);
    const unsigned samples_per_word = unsigned{kWordBytes} / unit;
    for (; sample * unit + kWordBytes <= window.size(); sample += samples_per_word) {
      const char* const at = window.data() + sample * unit;
      const std::uint64_t changed = (load_little_endian(at) ^ load_little_endian(at - unit)) & word_mask_;
      if (changed != 0) return sample + static_cast<unsigned>(std::countr_zero(changed)) / (8 * unit);
    }
    return sample;
  }

  Logic level_in(const char* sample, std::uint32_t tap) const {
    return to_logic(((sample[bit_of_tap_[tap] / 8] >> (bit_of_tap_[tap] % 8)) & 1) != 0);
  }

  void emit_differences(const char* sample, std::uint64_t number) {
    bool timed = false;
    for (std::uint32_t tap = 0; tap < bit_of_tap_.size(); ++tap) {
      const Logic level = level_in(sample, tap);
      if (level == level_in(sample - unit_, tap)) continue;
      if (!std::exchange(timed, true)) advance_to(clock_.time_of(number));
      emit(tap, level);
    }
  }

  bool finish() {
    const std::size_t rest = samples_->window().size();
    advance_to(clock_.time_of(number_ + rest / unit_));
    if (rest % unit_ != 0 || lacks_a_chunk_) warn_truncated();
    return false;
  }

  std::unique_ptr<Input> samples_;
  SampleClock clock_{1};
  std::size_t unit_ = 0;  // bytes a sample
  std::vector<std::size_t> bit_of_channel_;
  std::vector<std::size_t> bit_of_tap_;
  std::uint64_t word_mask_ = 0;
  std::uint64_t number_ = 0;
  bool lacks_a_chunk_ = false;
};

}  // namespace

std::unique_ptr<TraceReader> open_sigrok_session(ZipArchive& archive, const OpenOptions& options) {
  return std::make_unique<SigrokReader>(archive, options);
}

}  // namespace vfdsim
