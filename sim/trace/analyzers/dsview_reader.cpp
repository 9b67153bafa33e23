// DSView's .dsl: a stream of bits for each channel, the earliest sample in the lowest bit.
#include <algorithm>
#include <array>

#include "sim/trace/format_readers.h"
#include "sim/trace/io/zip_archive.h"
#include "sim/trace/queued_reader.h"

namespace vfdsim {
namespace {

class DsviewReader final : public QueuedReader {
 public:
  DsviewReader(ZipArchive& archive, const OpenOptions& options)
      : QueuedReader(archive.name(), options), archive_(archive.shared_from_this()) {
    facts_.format = "DSView session";
    auto settings = archive.read_settings("header");
    if (const std::string& mode = settings["device mode"]; !mode.empty() && mode != "0") {
      fail("the session is from DSView's oscilloscope or analog mode; capture the bus in logic analyzer mode");
    }
    for (const auto& [number, label] : named_probes(settings)) {
      std::vector<std::string> blocks = archive.numbered(fmt::format("L-{}/", number), 0);
      if (blocks.empty()) continue;  // the probe was switched off
      channels_.push_back(make_channel(label));
      blocks_of_channel_.push_back(std::move(blocks));
    }
    if (channels_.empty()) {
      fail("the session holds no logic samples in a layout that vfdsim knows; export it from DSView as CSV or VCD");
    }
    if (channels_.size() > limits::kProbes) fail("it has more than {} channels", limits::kProbes);
    const auto total = parse_unsigned(settings["total samples"]);
    if (!total) fail("its header does not give the total samples");
    total_ = *total;
    // Saved between two cursors, it has all its blocks but still states the whole capture's length.
    const std::uint64_t size = archive.size_of(blocks_of_channel_.front());
    const auto is_whole = [&, count = parse_unsigned(settings["total blocks"])](const auto& blocks) {
      return blocks.size() == count && archive.size_of(blocks) == size;
    };
    if (std::ranges::all_of(blocks_of_channel_, is_whole)) total_ = std::min(total_, 8 * size);
    clock_ = require_sample_rate(parse_sample_rate(settings["samplerate"]));
  }

 private:
  static constexpr std::uint64_t kWordSamples = 64;

  struct BitStream {
    std::unique_ptr<Input> bytes;
    std::uint64_t word = 0;
    std::uint64_t changed = 0;
  };

  void prepare() override {
    for (const Tap& tap : taps_) streams_.push_back({archive_->open(blocks_of_channel_[tap.channel])});
  }

  bool decode() override {
    if (!has_started()) advance_to(0);
    while (!streams_.empty() && number_ < total_) {
      if (queue_is_full()) return true;
      decode_word();
    }
    advance_to(clock_.time_of(total_));
    if (cut_short_) warn_truncated();
    return false;
  }

  void decode_word() {
    std::uint64_t count = std::min(kWordSamples, total_ - number_);
    std::uint64_t any_changed = 0;
    for (BitStream& stream : streams_) {
      const std::uint64_t carried = stream.word >> (kWordSamples - 1);
      if (const std::uint64_t held = load_word(stream); held < count) {
        count = held;
        total_ = number_ + held;
        cut_short_ = true;
      }
      stream.changed = (stream.word ^ (stream.word << 1 | carried)) | (number_ == 0 ? 1 : 0);
      any_changed |= stream.changed;
    }
    for (; any_changed != 0; any_changed &= any_changed - 1) {
      const auto sample = static_cast<std::uint64_t>(std::countr_zero(any_changed));
      if (sample >= count) break;
      advance_to(clock_.time_of(number_ + sample));
      for (std::uint32_t tap = 0; tap < streams_.size(); ++tap) {
        if (((streams_[tap].changed >> sample) & 1) != 0)
          emit(tap, to_logic(((streams_[tap].word >> sample) & 1) != 0));
      }
    }
    number_ += count;
  }

  /// Returns how many samples the word holds.
  static std::uint64_t load_word(BitStream& stream) {
    std::array<char, kWordSamples / 8> padded{};
    if (stream.bytes->window().size() >= padded.size()) [[likely]] {
      stream.word = load_little_endian(stream.bytes->window().data());
      stream.bytes->consume(padded.size());
      return kWordSamples;
    }
    const std::size_t held = stream.bytes->peek(padded.size()).copy(padded.data(), padded.size());
    stream.bytes->consume(held);
    stream.word = load_little_endian(padded.data());
    return 8 * held;
  }

  std::shared_ptr<ZipArchive> archive_;
  std::vector<std::vector<std::string>> blocks_of_channel_;
  std::vector<BitStream> streams_;  // by tap
  SampleClock clock_{1};
  std::uint64_t total_ = 0;
  std::uint64_t number_ = 0;
  bool cut_short_ = false;
};

}  // namespace

std::unique_ptr<TraceReader> open_dsview_session(ZipArchive& archive, const OpenOptions& options) {
  return std::make_unique<DsviewReader>(archive, options);
}

}  // namespace vfdsim
