#pragma once

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "sim/mcu/mcu_program.h"

namespace vfdsim {

/// What made the edges on the chip's pins. Of a long run it keeps the first, the last, and those that were asked for.
class EdgeLog {
 public:
  struct Edge {
    Time time = 0;
    Cause cause;
    int pin = 0;  // the chip's
    bool is_high = false;
    Site frame_site = kNoSite;  // that began its frame
    int from_same_site = 0;     // how many edges in a row, up to this one

    /// A bit for each pin and level.
    std::uint64_t kind() const { return std::uint64_t{1} << (2 * pin + (is_high ? 1 : 0)); }
  };

  void add(Edge edge) {
    const Edge& last = edges_.back();
    edge.from_same_site = last.cause.site == edge.cause.site ? std::min(last.from_same_site, kLongestRun) + 1 : 1;
    kinds_by_site_[edge.cause.site] |= edge.kind();
    edges_.push_back(edge);
  }
  const std::unordered_map<Site, std::uint64_t>& kinds_by_site() const { return kinds_by_site_; }
  bool is_full() const { return edges_.size() >= 4 * kKeptAtEachEnd; }

  /// Drops old edges whose times are not in the sorted `wanted`. Those from `judged` on stay, as a finding may need
  /// them.
  void prune(const std::vector<Time>& wanted, Time judged) {
    const auto unjudged = std::ranges::lower_bound(edges_, judged, {}, &Edge::time);
    if (unjudged - edges_.begin() < 2 * kKeptAtEachEnd) return;
    const auto last = unjudged - kKeptAtEachEnd;
    const auto is_unwanted = [&](const Edge& edge) { return !std::ranges::binary_search(wanted, edge.time); };
    edges_.erase(std::remove_if(edges_.begin() + kKeptAtEachEnd, last, is_unwanted), last);
  }

  /// The latest edge up to `time`. The search is fastest near the edge that was last asked for.
  const Edge& latest(Time time) const {
    constexpr std::size_t kNear = 16;
    const auto near = edges_.begin() + std::min(recent_, edges_.size() - 1);
    const auto from = near - std::min<std::size_t>(near - edges_.begin(), kNear);
    const auto to = near + std::min<std::size_t>(edges_.end() - near, kNear);
    const bool is_near = from->time <= time && (to - 1)->time > time;
    const auto after = std::ranges::upper_bound(is_near ? from : edges_.begin() + 1, is_near ? to : edges_.end(), time,
                                                {}, &Edge::time);
    recent_ = after - 1 - edges_.begin();
    return *(after - 1);
  }

 private:
  static constexpr std::ptrdiff_t kKeptAtEachEnd = 1 << 14;
  static constexpr int kLongestRun = 1000;

  std::vector<Edge> edges_{Edge{}};
  std::unordered_map<Site, std::uint64_t> kinds_by_site_;
  mutable std::size_t recent_ = 0;
};

}  // namespace vfdsim
