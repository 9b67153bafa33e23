#pragma once

#include "sim/os/subprocess.h"
#include "tools/builder/project/project.h"

namespace vfdsim::host {

/// Writes the Python stand-ins into the scratch folder, and returns the command that runs the project over them.
Launch prepare_python(const Project& project, const ScratchFolder& scratch);

}  // namespace vfdsim::host
