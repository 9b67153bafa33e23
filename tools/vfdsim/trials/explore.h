#pragma once

#include "tools/vfdsim/run/traffic.h"

namespace vfdsim {

/// --explore: runs the program with each of its keys and buttons pressed in turn, and goes on from a press that
/// reached new places. It gives the firmware the arguments of the worst run. Throws InputError.
void explore(Firmware& firmware, TrialResults& results);

}  // namespace vfdsim
