#pragma once

#include "tools/vfdsim/run/traffic.h"

namespace vfdsim {

/// Runs a program with the values of its missing code made up in several ways. It gives the firmware the way that
/// gets furthest, and notes in `results` whether another way comes to another verdict.
void choose_made_up_values(Firmware& firmware, TrialResults& results);

}  // namespace vfdsim
