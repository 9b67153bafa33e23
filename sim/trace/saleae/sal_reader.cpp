// Logic 2's own .sal session.
#include <algorithm>
#include <cmath>

#include "sim/base/text.h"
#include "sim/trace/format_readers.h"
#include "sim/trace/io/encoding.h"
#include "sim/trace/queued_reader.h"
#include "sim/trace/saleae/sal_channel.h"
#include "sim/trace/saleae/sal_meta.h"

namespace vfdsim {
namespace {

/// The members digital-N.bin, by N.
std::map<std::uint64_t, std::string> digital_members(const ZipArchive& archive) {
  constexpr std::string_view kStart = "digital-";
  constexpr std::string_view kEnd = ".bin";
  std::map<std::uint64_t, std::string> members;
  for (const auto& [name, place] : archive.members()) {
    if (!name.starts_with(kStart) || !name.ends_with(kEnd)) continue;
    if (const auto number = parse_unsigned(name.substr(kStart.size(), name.size() - kStart.size() - kEnd.size())))
      members[*number] = name;
  }
  return members;
}

class SalReader final : public QueuedReader {
 public:
  SalReader(ZipArchive& archive, const OpenOptions& options) : QueuedReader(archive.name(), options) {
    facts_.format = "Saleae Logic 2 session";
    auto meta = parse_sal_meta(std::string(archive.open({"meta.json"})->peek(limits::kTextFileBytes)));
    if (!meta) {
      fail("its meta.json is damaged, or longer than {} MiB; {}", limits::kTextFileBytes / limits::kMebibyte,
           kExportFromLogic2);
    }
    const auto members = digital_members(archive);
    if (members.empty()) fail("the session holds no digital channels that vfdsim can read; {}", kExportFromLogic2);
    if (members.size() > limits::kProbes) fail("it has more than {} channels", limits::kProbes);
    for (const std::uint64_t number : meta->listed) {
      if (!members.contains(number)) fail("its member digital-{}.bin is missing; save the session again", number);
    }
    for (const auto& [number, member] : members) {
      const std::string_view name = trim(meta->names[number]);
      channels_.push_back(make_channel(name.empty() ? fmt::format("Channel {}", number) : name));
      is_filtered_.push_back(meta->glitch_filtered.contains(number));
      if (streams_.emplace_back(archive, member).sample_rate() != streams_.front().sample_rate())
        fail("its channels differ in their sample rate; {}", kExportFromLogic2);
    }
    const std::int64_t rate = streams_.front().sample_rate();
    clock_ = require_sample_rate(rate);
    const double trigger = meta->trigger_seconds.value_or(0) * static_cast<double>(rate);
    if (trigger > 0x1p62) fail("its trigger lies more than 53 days from its start");
    trigger_ = std::llround(trigger);
  }

 private:
  void prepare() override {
    for (const Tap& tap : taps_) {
      tapped_.push_back(&streams_[tap.channel]);
      if (!is_filtered_[tap.channel]) continue;
      warn("glitch-filter", fmt::format("{}: Logic 2's glitch filter is on for {}, and may hide short pulses that the "
                                        "chip would see; switch it off and save again",
                                        name_, excerpt(channels_[tap.channel].name)));
    }
  }

  void advance_to_sample(std::uint64_t sample) {
    advance_to(clock_.time_of(static_cast<std::int64_t>(sample) - trigger_));
  }

  void begin() {
    std::uint64_t start = 0;
    for (const SalChannel& stream : streams_) {
      start = std::max({start, stream.first_kept(), stream.sample()});
      end_ = std::min(end_, stream.past_kept());
    }
    end_ = std::max(end_, start);
    advance_to_sample(start);
    for (std::uint32_t tap = 0; tap < tapped_.size(); ++tap) {
      SalChannel& stream = *tapped_[tap];
      Logic level = Logic::kX;
      for (; !stream.has_ended() && stream.sample() <= start; stream.step()) level = to_logic(stream.is_high());
      if (stream.sample() < start) fail("it was trimmed to a part that holds no samples");
      emit(tap, level);
    }
  }

  std::vector<SalChannel*>::const_iterator find_earliest() const {
    return std::ranges::min_element(tapped_, {}, [](const SalChannel* stream) { return stream->sample(); });
  }

  // Where a sample takes whole picoseconds, an edge's time needs neither division nor rounding.
  void take_plain_edges() {
    if (kSecond % facts_.sample_rate != 0) return;
    const Time period = facts_.sample_period;
    const std::uint64_t end = std::min<std::uint64_t>(end_, trigger_ + limits::kTime / period);
    const std::span<Change> free = room();
    Change* change = free.data();
    Time now = facts_.end;
    for (; change != free.data() + free.size(); ++change) {
      const auto earliest = find_earliest();
      SalChannel& stream = **earliest;
      if (stream.sample() >= end || stream.has_ended()) break;
      now = (static_cast<std::int64_t>(stream.sample()) - trigger_) * period;
      *change = {now, static_cast<std::uint32_t>(earliest - tapped_.begin()), to_logic(stream.is_high()), false};
      stream.step();
    }
    commit(change, now);
  }

  bool decode() override {
    if (!has_started()) begin();
    while (!tapped_.empty()) {
      take_plain_edges();
      if (queue_is_full()) return true;
      const auto earliest = find_earliest();
      SalChannel& stream = **earliest;
      advance_to_sample(std::min(stream.sample(), end_));
      if (stream.sample() >= end_) break;
      if (stream.has_ended()) {
        if (!std::ranges::all_of(tapped_, &SalChannel::has_ended)) warn_truncated();
        break;
      }
      emit(static_cast<std::uint32_t>(earliest - tapped_.begin()), to_logic(stream.is_high()));
      stream.step();
    }
    return false;
  }

  std::vector<SalChannel> streams_;
  std::vector<bool> is_filtered_;
  std::vector<SalChannel*> tapped_;
  SampleClock clock_{1};
  std::int64_t trigger_ = 0;
  std::uint64_t end_ = ~std::uint64_t{0};
};

}  // namespace

std::unique_ptr<TraceReader> open_saleae_session(ZipArchive& archive, const OpenOptions& options) {
  return std::make_unique<SalReader>(archive, options);
}

}  // namespace vfdsim
