// Findings on firmware, in terms of its code.
#pragma once

#include "tools/vfdsim/report/report.h"
#include "tools/vfdsim/run/simulation.h"

namespace vfdsim {

/// Gives the findings on a display their call stacks, and advice in the platform's words in place of the wire's.
void relate_to_code(Report& report, const Simulation& simulation, std::size_t display);

}  // namespace vfdsim
