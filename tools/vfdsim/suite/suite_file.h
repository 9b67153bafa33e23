#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "tools/vfdsim/cli/arguments.h"

namespace vfdsim {

struct SuiteTrace {
  std::string name;
  bool is_firmware = false;
  FirmwareArguments arguments;          // a trace is its one program; paths are from the suite's folder
  std::vector<std::string> violations;  // rules that must fail, and may
  std::vector<std::string> findings;    // rules that must be reported
  std::vector<std::string> inputs;      // its other files, from the suite's folder
  std::vector<std::string> outputs;
  bool is_scenario = false;  // it runs the firmware of [defaults]
  int line = 0;              // in the suite's file
  std::map<std::string, int> expectation_lines;
};

struct Suite {
  std::string folder;
  std::vector<SuiteTrace> traces;

  std::string path_to(const std::string& file) const { return std::filesystem::path(folder) / file; }
};

/// Throws InputError.
Suite load_suite(const std::string& path);

/// Makes each trace write its stored timeline, in place of checking it. Throws InputError.
void record_timelines(Suite& suite);

}  // namespace vfdsim
