#pragma once

#include "sim/mcu/left_out.h"
#include "sim/os/subprocess.h"
#include "tools/builder/compile/toolchain.h"
#include "tools/builder/index/program_index.h"

namespace vfdsim {

struct Build {
  fs::path program;                // in the scratch folder
  std::vector<std::string> files;  // the user's, that it was made from
  LeftOut left_out;
  std::shared_ptr<ProgramIndex> source = std::make_shared<ProgramIndex>();
};

/// Compiles and links, leaving out whatever needs a missing header. It writes only in the scratch folder. Throws
/// InputError, with the compiler's own messages.
Build build_project(const Project& project, const Toolchain& toolchain, const ScratchFolder& scratch);

}  // namespace vfdsim
