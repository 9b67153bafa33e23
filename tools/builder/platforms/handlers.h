// The functions that a platform calls by their names: interrupt handlers, the HAL's callbacks and FreeRTOS's hooks.
#pragma once

#include "sim/check/doubt.h"
#include "tools/builder/source/source_file.h"

namespace vfdsim::host {

/// Returns a doubt for each that no stand-in calls, and that could bear on the bus. It reads the object files that lie
/// beside the linked program, in which each function must have a section of its own.
std::vector<Doubt> doubt_uncalled_handlers(const fs::path& program);

}  // namespace vfdsim::host
