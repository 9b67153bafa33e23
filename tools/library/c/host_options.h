#pragma once

#include <string>

#include "tools/vfdsim/plan/plan.h"

namespace vfdsim {

/// The plan for a chip that a host drives, from those options of `vfdsim run` that need no trace file. Any thread may
/// call it. Throws InputError.
Plan plan_hosted_chip(const std::string& chip, const std::string& options);

/// The host's own levels at exact times or, with --sample-rate, an analyzer's view of a real bus.
TraceFacts facts_of_host(const RunArguments& arguments);

}  // namespace vfdsim
