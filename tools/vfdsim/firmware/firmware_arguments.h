#pragma once

#include "testbenches/firmware/project/load_program.h"
#include "tools/vfdsim/run/arguments.h"

namespace vfdsim {

/// The options of `vfdsim firmware` and `vfdsim-avr`, as the user typed them.
struct FirmwareArguments : RunArguments, ProgramRequest {
  std::vector<std::string> inputs;
  std::string duration, serial_in;
  bool live = false;
};

}  // namespace vfdsim
