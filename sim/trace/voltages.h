// What a trace of voltages offers beyond its levels.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "sim/check/edge_times.h"

namespace vfdsim {

struct Tap;

/// The volts at which a channel rests. One that never moves has only one of them, and one of logic levels neither.
struct Swing {
  std::optional<double> low;
  std::optional<double> high;
};

/// A level holds until the voltage reaches the other threshold.
struct Thresholds {
  double low = 0;
  double high = 0;
  bool is_supply = false;  // its edges are put where they end, and each rise is a SlowEdge
};

class VoltageTrace {
 public:
  virtual Swing swing(std::size_t channel) const = 0;
  /// From the swing alone; `select` uses these.
  virtual Thresholds own_thresholds(std::size_t channel) const = 0;
  /// In place of `select`, or after it to begin again. There is one Thresholds a tap.
  virtual void select_anew(std::span<const Tap> taps, std::span<const Thresholds> thresholds) = 0;
  /// After `select_anew`: moves over those among the changes read so far, and perhaps a few more, in time order.
  virtual void take_slow_edges(std::vector<SlowEdge>& edges) = 0;

 protected:
  ~VoltageTrace() = default;
};

}  // namespace vfdsim
