// --patch: repairs as a diff, offered only once they have been tried.
#pragma once

#include <string>

#include "tools/vfdsim/run/simulation.h"

namespace vfdsim::mend {

struct Patch {
  std::string diff;     // empty if none is offered
  std::string account;  // whole lines: what it does, or why there is none
};

/// For firmware that has been simulated.
Patch make_patch(const Simulation& simulation);

}  // namespace vfdsim::mend
