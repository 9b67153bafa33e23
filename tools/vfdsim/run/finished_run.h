#pragma once

#include "tools/vfdsim/cross_check/cross_check.h"
#include "tools/vfdsim/run/displays.h"

namespace vfdsim {

/// All that a report is made from. It is the same whether SystemC played the traffic or bare chips took it.
struct FinishedRun {
  const Traffic& traffic;
  const Plan& plan;  // with its bus settled
  const TraceFacts& facts;
  const std::deque<SimulatedDisplay>& displays;
  std::optional<Picture> picture;  // of the first display at --at, if that was given
  std::optional<CrossCheckResult> cross_checked;
};

}  // namespace vfdsim
