// Why a run is undecided, in words.
#pragma once

#include <string>

#include "tools/vfdsim/report/report.h"
#include "tools/vfdsim/terminal/terminal.h"

namespace vfdsim {

/// A clause for the report's first line; empty if nothing is undecided.
std::string explain_undecided(const Report& report);
/// "add its folder with --lib; or accept it with --waive left-out=REASON"
std::string explain_remedy(const Doubt& doubt);
/// A paragraph for each of the first few doubts of each kind.
std::string list_doubts(const Report& report, const Terminal& terminal);

}  // namespace vfdsim
