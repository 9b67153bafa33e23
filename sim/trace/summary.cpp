#include "sim/trace/summary.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "sim/trace/pins/channel_index.h"

namespace vfdsim {
namespace {

/// Taps every bit of each signal, the narrow signals first, up to a limit that keeps memory small.
std::vector<Tap> taps_within_budget(const std::vector<Channel>& channels) {
  constexpr std::size_t kMostTaps = 1 << 20;
  std::vector<std::size_t> order(channels.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t channel) { return channels[channel].width(); });
  std::vector<Tap> taps;
  for (const std::size_t channel : order) {
    if (channels[channel].same_as || taps.size() + channels[channel].width() > kMostTaps) continue;
    for (int bit = 0; bit < channels[channel].width(); ++bit) taps.push_back({channel, bit});
  }
  return taps;
}

}  // namespace

TraceSummary summarise(TraceReader& reader) {
  constexpr Time kNever = std::numeric_limits<Time>::min();
  struct Bit {
    Logic level = Logic::kX;
    bool has_value = false;
  };
  const std::vector<Channel>& channels = reader.channels();
  const std::vector<Tap> taps = taps_within_budget(channels);
  std::vector<Bit> bits(taps.size());
  std::vector<Time> last_edge(channels.size(), kNever);
  std::vector<std::optional<std::uint64_t>> edges(channels.size());
  for (const Tap& tap : taps) edges[tap.channel] = 0;

  reader.select(taps);
  Time gap_end = kNever;
  std::vector<Change> changes(2048);
  while (const std::size_t count = reader.read(changes)) {
    for (const Change& change : std::span(changes).first(count)) {
      if (change.tap == Change::kGapEnds) gap_end = change.time;
      if (change.tap >= taps.size()) continue;
      Bit& bit = bits[change.tap];
      const std::size_t channel = taps[change.tap].channel;
      const bool is_edge = bit.has_value && bit.level != change.level && !change.no_data && change.time != gap_end &&
                           change.time != reader.facts().start;
      if (is_edge && std::exchange(last_edge[channel], change.time) != change.time) ++*edges[channel];
      bit = {change.level, !change.no_data && (bit.has_value || change.level != Logic::kX)};
    }
  }

  TraceSummary summary{reader.facts(), {}};
  const ChannelIndex index(channels);
  for (std::size_t channel = 0; channel < channels.size(); ++channel) {
    summary.channels.push_back(
        {index.name_of(channel), channels[channel].width(), edges[index.canonical({channel, 0}).channel]});
  }
  return summary;
}

}  // namespace vfdsim
