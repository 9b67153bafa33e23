#pragma once

#include <string>

#include "sim/os/output_file.h"
#include "tools/vfdsim/plan/plan.h"

namespace vfdsim {

/// A run's outputs; null where none is asked for. They are opened before the simulation, so that a bad path costs no
/// wait.
struct RunFiles {
  RunFiles(const Plan& plan, const std::string& source);

  OutputFiles all;
  OutputFile* json;
  OutputFile* transfers;
  OutputFile* timeline;
  OutputFile* junit;
  OutputFile* png;
  OutputFile* html;
  OutputFile* patch;
  OutputFile* vcd;
  OutputFile* gtkw = nullptr;
};

}  // namespace vfdsim
