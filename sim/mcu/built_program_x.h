// Sites in words.
#pragma once

#include "sim/mcu/mcu_program.h"

namespace vfdsim {

/// With the line's text, and the file's path from the current folder if it lies within.
std::optional<SourceLine> find_source(McuProgram& program, Site site);

/// Likewise every line that led to the site, innermost first.
std::vector<SourceLine> find_stack(McuProgram& program, Site site);
/// The program's files, by such paths.
std::vector<std::string> files_from_here(const McuProgram& program);

/// The same for a line that is known.
SourceLine as_shown(const Origin& origin, SourceLine source);

}  // namespace vfdsim
