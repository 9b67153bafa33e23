#pragma once

#include "testbenches/firmware/wires/run_setup.h"
#include "tools/vfdsim/cli/arguments.h"

namespace vfdsim {

/// All that needs no program, so that a slip costs no build. Throws InputError.
RunSetup plan_run(const FirmwareArguments& arguments);

/// Adds --input and --join. Throws InputError.
void plan_mcu_pins(const FirmwareArguments& arguments, const Pinout& mcu, RunSetup& setup);

}  // namespace vfdsim
