#pragma once

#include <memory>

#include "sim/mcu/mcu_program.h"

namespace vfdsim {

/// The options that choose and build firmware, as the user typed them.
struct ProgramRequest {
  std::vector<std::string> programs, libraries, defines;
  std::string mcu, clock, write_cost, environment;
  bool is_for_avr = false;  // as under the name vfdsim-avr
};

/// Builds the sources, or reads an ELF or HEX file, for the MCU and the clock that are asked for. Throws InputError.
std::unique_ptr<McuProgram> load_program(const ProgramRequest& request);

/// Whether its name alone shows that it is no trace.
bool is_named_as_program(const std::string& path);
/// Whether it is a program, or a folder or ZIP with one in it, rather than a trace.
bool holds_program(const std::string& path);

/// What --mcu may be on the AVR: the boards, then the MCUs.
std::vector<std::string> avr_target_names();

}  // namespace vfdsim
