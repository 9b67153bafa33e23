#pragma once

#include "models/glass/board.h"
#include "sim/toml/toml_value.h"

namespace vfdsim {

/// Reads a board file's [glass] table.
GlassLayout read_glass(const TomlValue& table, const ChipSpec& chip);

}  // namespace vfdsim
