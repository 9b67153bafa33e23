// How far the times of a trace's edges can be trusted.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "vfdsim/time.h"

namespace vfdsim {

/// Which of a trace's edge times were measured. A reader of decoded bytes makes the others up.
enum class EdgeTimes { kAll, kSelectOnly, kNone };

/// An edge with samples between the thresholds. It is put in the middle of that time, but could be anywhere in it.
struct SlowEdge {
  Time time;
  Time duration;
  bool is_supply;
};

/// The latest slow edges of a trace of voltages, by their times.
class SlowEdges {
 public:
  /// Edges come in time order, before the chip sees them. Old ones are dropped, since it has seen those already.
  void add(std::span<const SlowEdge> edges) {
    constexpr std::ptrdiff_t kKept = 1 << 16;
    if (std::ssize(edges_) > 2 * kKept) edges_.erase(edges_.begin(), edges_.end() - kKept);
    edges_.insert(edges_.end(), edges.begin(), edges.end());
    for (const SlowEdge& edge : edges) longest_ = std::max(longest_, edge.is_supply ? 0 : edge.duration);
  }

  /// The longest edge so far, which bounds the `blur` of any interval.
  Time longest() const { return longest_; }
  /// How much longer or shorter than it looks an interval may be, sampling aside.
  Time blur(Time from, Time to) const {
    return (duration_at(from, false).value_or(0) + duration_at(to, false).value_or(0) + 1) / 2;
  }
  /// How long the supply took to come up at `time`.
  std::optional<Time> supply_rise(Time time) const { return duration_at(time, true); }

 private:
  std::optional<Time> duration_at(Time time, bool of_supply) const {
    std::optional<Time> longest;
    auto edge = std::ranges::lower_bound(edges_, time, {}, &SlowEdge::time);
    for (; edge != edges_.end() && edge->time == time; ++edge) {
      if (edge->is_supply == of_supply) longest = std::max(longest.value_or(0), edge->duration);
    }
    return longest;
  }

  std::vector<SlowEdge> edges_;
  Time longest_ = 0;
};

}  // namespace vfdsim
