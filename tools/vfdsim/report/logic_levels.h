// The chip's supply and the host's levels: as given, and as a scope measured them.
#pragma once

#include <string>

#include "sim/check/checker.h"
#include "tools/vfdsim/plan/plan.h"

namespace vfdsim {

/// Raises logic-level at `time`. Returns what could not be judged, if that is worth a line.
std::string check_levels(const Plan& plan, const PinAssignment& pins, Checker& checker, Time time);

}  // namespace vfdsim
