#pragma once

#include "sim/mcu/source/source_text.h"

namespace vfdsim {

/// Of a C or C++ file as it was written. Text that is not well formed gives odd statements, and no error.
SourceSyntax read_c_syntax(std::string_view text);

}  // namespace vfdsim
