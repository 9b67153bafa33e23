#pragma once

#include <map>
#include <optional>
#include <string>

#include "tools/vfdsim/report/report.h"

namespace vfdsim {

struct RuleRecord {
  std::uint64_t count = 0;  // of its findings
  std::uint64_t undecided = 0;
  std::optional<Time> shortest;
};

using RuleRecords = std::map<std::string, RuleRecord>;  // by a case's title

struct TraceRecord {
  RuleRecords rules;
  std::optional<Time> duration;  // of a firmware run; older baselines lack it
};

using Baseline = std::map<std::string, TraceRecord>;  // by the trace's name

/// Of one display; `display` is as in a CiCase.
RuleRecords record_of(const Report& report, const std::string& display);

/// Throws InputError.
Baseline load_baseline(const std::string& path);
std::string format_baseline(const Baseline& baseline);

}  // namespace vfdsim
