#pragma once

#include "tools/vfdsim/report/report.h"
#include "tools/vfdsim/run/finished_run.h"

namespace vfdsim {

/// The report on the first display, with the reports on any others inside it.
Report make_report(const FinishedRun& run);

}  // namespace vfdsim
