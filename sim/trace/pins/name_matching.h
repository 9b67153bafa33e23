#pragma once

#include "sim/trace/pins/wiring.h"

namespace vfdsim {

/// Gives each open pin the one free channel whose name fits it best, and records equal_fits where there are several.
void match_by_name(const ChannelIndex& index, Wiring& wiring);

}  // namespace vfdsim
