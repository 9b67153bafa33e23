// One cause, said once.
#pragma once

#include "testbenches/firmware/wires/display_nets.h"
#include "tools/vfdsim/report/report.h"

namespace vfdsim {

/// Whether it comes of what the bytes mean, and not of their framing, the wires or the recording.
bool is_about_meaning(const Report& report, const Finding& finding);

/// If mending one finding would remove others, marks them as its consequences. `opening` is the chip's first frames,
/// and `nets` is null for a trace.
void find_cause(Report& report, const Frames& opening, const DisplayNets* nets);

}  // namespace vfdsim
