// What a report says of how far the firmware got.
#pragma once

#include "tools/vfdsim/report/report.h"
#include "tools/vfdsim/run/finished_run.h"

namespace vfdsim {

/// Adds the places that ran and those that did not, and advice on the run's length.
void add_run_length(const Report& report, FirmwareReport& firmware, const FinishedRun& run);
/// A display that blinks may be dark when the run ends, which is no fault of the program's.
void excuse_blinking(Report& report, const FirmwareFeed& feed, const DisplayHistory& history);

}  // namespace vfdsim
