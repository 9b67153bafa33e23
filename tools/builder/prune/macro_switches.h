#pragma once

#include "sim/mcu/left_out.h"
#include "sim/mcu/source/source_index.h"

namespace vfdsim {

/// Adds each #if in the user's `files` whose macro none of them defines, where one of the user's own headers is
/// missing and may have defined it. `defined` are the build's own macros.
void find_macro_switches(const std::vector<std::string>& files, SourceIndex& source,
                         const std::vector<std::string>& defined, LeftOut& left_out);

}  // namespace vfdsim
