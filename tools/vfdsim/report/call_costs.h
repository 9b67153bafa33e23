// Puts into words what a CPU of unknown speed needs.
#pragma once

#include "testbenches/firmware/wires/call_ledger.h"
#include "tools/vfdsim/report/report.h"

namespace vfdsim {

/// Sets the report's `call_cost`. `costs` is empty for a recorder's trace.
void add_call_costs(Report& report, const CallLedger& ledger, const std::optional<CallCosts>& costs,
                    const std::function<std::optional<SourceLine>(Site)>& find);

}  // namespace vfdsim
