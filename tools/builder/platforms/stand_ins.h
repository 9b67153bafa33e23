#pragma once

#include "sim/os/subprocess.h"
#include "tools/builder/source/source_file.h"

namespace vfdsim::host {

/// What a compiled program needs in place of its platform.
struct StandIns {
  std::string platform;
  std::vector<std::string> flags;
  std::vector<fs::path> sources;
};

/// Writes them into the scratch folder, each header under all the names by which programs include it.
StandIns write_stand_ins(const ScratchFolder& scratch, const std::string& mcu, bool is_arduino);

}  // namespace vfdsim::host
