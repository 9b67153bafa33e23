#pragma once

#include <filesystem>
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
};

struct Suite {
  std::string folder;
  std::vector<SuiteTrace> traces;

  std::string path_to(const std::string& file) const { return std::filesystem::path(folder) / file; }
};

/// Throws InputError.
Suite load_suite(const std::string& path);

}  // namespace vfdsim
