// The captures of the LogicAnalyzer for the Raspberry Pi Pico: JSON, with a byte a sample for each channel in Base64.
#include "sim/base/error.h"
#include "sim/trace/format_readers.h"

// A project that builds only the libraries need not have this header.
#if !__has_include(<nlohmann/json.hpp>)

std::unique_ptr<vfdsim::TraceReader> vfdsim::open_lac(Input& /*text*/, const OpenOptions& /*options*/) {
  refuse("this build cannot read .lac files; install nlohmann-json3-dev, and build it afresh");
}

#else

#include <nlohmann/json.hpp>

#include "sim/trace/queued_reader.h"

namespace vfdsim {
namespace {

class LacReader final : public QueuedReader {
 public:
  LacReader(const std::string& name, const nlohmann::json& capture, const OpenOptions& options)
      : QueuedReader(name, options) {
    facts_.format = "Pico LogicAnalyzer capture";
    const nlohmann::json& settings = capture.at("Settings");
    clock_ = require_sample_rate(parse_sample_rate(std::to_string(settings.at("Frequency").get<double>())));
    const nlohmann::json& listed = settings.at("CaptureChannels");
    if (listed.empty() || listed.size() > limits::kProbes) fail("it must have from 1 to {} channels", limits::kProbes);
    // Before version 6, the samples are numbers with a bit a channel.
    const auto words = capture.find("Samples");
    for (const nlohmann::json& channel : listed) {
      const auto number = (channel.is_object() ? channel.at("ChannelNumber") : channel).get<double>();
      const auto label = channel.find("ChannelName");
      const std::string title = label != channel.end() && label->is_string() ? label->get<std::string>() : "";
      channels_.push_back(make_channel(title.empty() ? fmt::format("Channel {}", number + 1) : title));
      levels_.push_back(words != capture.end() && words->is_array()
                            ? bits_of(*words, levels_.size())
                            : from_base64(channel.at("Samples").get_ref<const std::string&>()));
      if (levels_.back().size() != levels_.front().size()) fail("its channels hold different numbers of samples");
    }
    if (levels_.front().empty()) fail("the capture holds no samples");
    find_bursts(settings);
  }

 private:
  std::vector<bool> bits_of(const nlohmann::json& words, std::size_t bit) const {
    std::vector<bool> levels;
    for (const nlohmann::json& word : words) {
      if (!word.is_number_unsigned() || bit >= 64)
        fail("its samples are not numbers of up to 64 bits; save it again with version 6 or later");
      levels.push_back(((word.get<std::uint64_t>() >> bit) & 1) != 0);
    }
    return levels;
  }

  std::vector<bool> from_base64(std::string_view text) const {
    constexpr std::string_view kAlphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::vector<bool> levels;
    std::size_t held = 0;
    int bits = 0;
    for (const char letter : text.substr(0, text.find_last_not_of('=') + 1)) {
      const std::size_t value = kAlphabet.find(letter);
      if (value == std::string_view::npos) fail("a channel's samples are not in Base64");
      held = held << 6 | value;
      bits += 6;
      if (bits < 8) continue;
      bits -= 8;
      levels.push_back(static_cast<std::uint8_t>(held >> bits) != 0);
    }
    return levels;
  }

  /// Each further trigger begins a burst. The pause before it is known only if it was measured.
  void find_bursts(const nlohmann::json& settings) {
    const std::uint64_t length = settings.value("PostTriggerSamples", 0U);
    const std::uint64_t lead = settings.value("PreTriggerSamples", 0U);
    const std::uint64_t loops = length == 0 ? 0 : settings.value("LoopCount", 0U);
    const auto measured = settings.find("Bursts");
    for (std::uint64_t burst = 1; burst <= loops && lead + burst * length < levels_.front().size(); ++burst) {
      const bool is_measured = measured != settings.end() && burst < measured->size();
      const Femtoseconds nanoseconds = is_measured ? measured->at(burst).value("BurstTimeGap", std::uint64_t{0}) : 0;
      pauses_[lead + burst * length] =
          std::max(nanoseconds * kNanosecond * kFemtosecondsPerPicosecond, clock_.time_of(1));
    }
  }

  bool decode() override {
    for (; sample_ < levels_.front().size(); ++sample_) {
      if (queue_is_full()) return true;
      advance_to(clock_.time_of(sample_) + paused_);
      if (const auto pause = pauses_.find(sample_); pause != pauses_.end()) {
        emit(Change::kGapBegins, Logic::kX);
        paused_ += pause->second;
        advance_to(clock_.time_of(sample_) + paused_);
        emit(Change::kGapEnds, Logic::kX);
      }
      for (std::uint32_t tap = 0; tap < taps_.size(); ++tap) {
        const std::vector<bool>& levels = levels_[taps_[tap].channel];
        if (sample_ == 0 || levels[sample_] != levels[sample_ - 1]) emit(tap, to_logic(levels[sample_]));
      }
    }
    advance_to(clock_.time_of(sample_) + paused_);
    return false;
  }

  SampleClock clock_{1};
  std::vector<std::vector<bool> > levels_;        // by channel
  std::map<std::uint64_t, Femtoseconds> pauses_;  // by the sample that follows
  std::size_t sample_ = 0;
  Femtoseconds paused_ = 0;
};

}  // namespace

std::unique_ptr<TraceReader> open_lac(Input& text, const OpenOptions& options) {
  const std::string_view whole = text.peek(limits::kJsonCaptureBytes + 1);
  if (whole.size() > limits::kJsonCaptureBytes)
    refuse("{}: is longer than the {} MiB that such a file may be", text.name(),
           limits::kJsonCaptureBytes / limits::kMebibyte);
  try {
    return std::make_unique<LacReader>(text.name(), nlohmann::json::parse(whole), options);
  } catch (const nlohmann::json::exception&) {
    refuse("{}: this LogicAnalyzer capture is damaged or cut off; save it again", text.name());
  }
}

}  // namespace vfdsim

#endif
