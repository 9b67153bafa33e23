// What a trace of voltages offers beyond its levels.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "sim/check/edge_times.h"

namespace vfdsim {

struct Tap;

/// A channel's low and high voltage. A channel that never moves has only one, and a logic probe's has neither.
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
  /// The thresholds that follow from the swing alone. `select` uses these.
  virtual Thresholds own_thresholds(std::size_t channel) const = 0;
  /// As `select`, with thresholds for each tap. Reading then begins again from the start.
  virtual void select_anew(std::span<const Tap> taps, std::span<const Thresholds> thresholds) = 0;
  /// After `select_anew`: appends the slow edges of the changes read so far, and perhaps a few more, in time order.
  virtual void take_slow_edges(std::vector<SlowEdge>& edges) = 0;

 protected:
  ~VoltageTrace() = default;
};

}  // namespace vfdsim
