// What a trace holds, for `vfdsim info`.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/trace/reader.h"

namespace vfdsim {

struct ChannelSummary {
  std::string name;  // as --map takes it
  int width = 1;
  /// The instants at which it changed, not counting its first value or a change hidden in a gap. Empty for the widest
  /// vectors of a file that holds over a million bits.
  std::optional<std::uint64_t> edges;
};

struct TraceSummary {
  TraceFacts facts;
  std::vector<ChannelSummary> channels;
};

/// Reads a freshly opened trace to its end. Throws InputError.
TraceSummary summarise(TraceReader& reader);

}  // namespace vfdsim
