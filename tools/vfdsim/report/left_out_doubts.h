// Decides whether the code that was left out could bear on the bus.
#pragma once

#include "tools/vfdsim/report/report.h"
#include "tools/vfdsim/run/finished_run.h"

namespace vfdsim {

/// Lists the dropped lines in the report on the first display, and adds the doubts that they leave.
void add_left_out(Report& report, FirmwareReport& firmware, const FinishedRun& run);

}  // namespace vfdsim
