// A run from its traffic to its outputs.
#pragma once

#include "tools/vfdsim/report/report.h"
#include "tools/vfdsim/run/traffic.h"

namespace vfdsim {

struct Judged {
  Report report;
  std::string about_patch;
  bool took_standard_output;
};

/// Simulates, and writes every file that the plan asks for. Throws InputError if nothing can be judged, and then
/// writes none.
Judged judge(const Traffic& traffic);

/// The same, and prints the report. Returns the exit code.
int judge_and_print(const Traffic& traffic);

}  // namespace vfdsim
