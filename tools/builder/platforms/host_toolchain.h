#pragma once

#include "tools/builder/compile/toolchain.h"
#include "tools/builder/platforms/stand_ins.h"

namespace vfdsim::host {

/// This computer's GCC, set to treat firmware as a cross compiler would. `hertz` is 0 unless --clock gives it.
Toolchain make_toolchain(const Project& project, const StandIns& stand_ins, std::int64_t hertz);

}  // namespace vfdsim::host
