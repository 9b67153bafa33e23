#pragma once

#include "tools/vfdsim/suite/suite_checks.h"

namespace vfdsim {

/// Judges each trace in a process of its own, since SystemC simulates once in each, `jobs` at a time. One that cannot
/// be judged has a single case, which is an error. `baseline` is null while one is being recorded.
std::vector<SuiteResult> run_traces(const Suite& suite, const Baseline* baseline, int jobs);

}  // namespace vfdsim
