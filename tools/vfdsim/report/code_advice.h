// Findings on firmware, in terms of its code.
#pragma once

#include "tools/vfdsim/report/report.h"
#include "tools/vfdsim/run/finished_run.h"

namespace vfdsim {

/// Gives the findings on a display their call stacks, and advice in the platform's words in place of the wire's.
void relate_to_code(Report& report, const FinishedRun& run, std::size_t display);

}  // namespace vfdsim
