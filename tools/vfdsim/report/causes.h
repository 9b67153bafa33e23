// One cause, said once.
#pragma once

#include "tools/vfdsim/report/report.h"

namespace vfdsim {

/// If mending one finding would remove others, marks them as its consequences. `opening` is the chip's first frames.
void find_cause(Report& report, const Frames& opening);

}  // namespace vfdsim
