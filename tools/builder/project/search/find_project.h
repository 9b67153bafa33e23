#pragma once

#include "tools/builder/project/project.h"
#include "tools/builder/project/request.h"

namespace vfdsim {

/// What the request names, with its MCU and its libraries. `places` are where its programs lie, which differs from
/// their names in a ZIP. It only reads. Throws InputError, which lists the commands if there are several programs.
Project find_project(const ProgramRequest& request, std::vector<fs::path> places);

}  // namespace vfdsim
