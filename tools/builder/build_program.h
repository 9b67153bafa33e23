#pragma once

#include "sim/mcu/built_program.h"
#include "tools/builder/project/request.h"

namespace vfdsim {

/// Builds the sources, or reads an ELF or HEX file, for the MCU and the clock that are asked for. Throws InputError.
BuiltProgram build_program(const ProgramRequest& request);

/// Whether its name alone shows that it is no trace.
bool is_named_as_program(const std::string& path);
/// Whether it is a program, or a folder or ZIP with one in it, rather than a trace.
bool holds_program(const std::string& path);

}  // namespace vfdsim
