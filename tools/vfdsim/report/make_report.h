#pragma once

#include "tools/vfdsim/report/report.h"
#include "tools/vfdsim/run/simulation.h"

namespace vfdsim {

/// Once the simulation has run: the report on its first display, with those on any others in it.
Report make_report(const Simulation& simulation);

}  // namespace vfdsim
