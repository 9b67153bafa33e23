#pragma once

#include "tools/vfdsim/suite/baseline.h"
#include "tools/vfdsim/suite/suite_file.h"
#include "tools/vfdsim/views/ci_formats.h"

namespace vfdsim {

/// What a suite learns from one of its runs.
struct SuiteResult {
  std::vector<CiCase> cases;
  TraceRecord record;
};

/// Given what the suite expects of the trace, and what the baseline recorded. That is null while a baseline is
/// being recorded, which excuses all that it takes in.
SuiteResult judge_in_suite(const Report& report, const SuiteTrace& trace, const TraceRecord* baseline);

}  // namespace vfdsim
