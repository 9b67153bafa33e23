#pragma once

#include "testbenches/firmware/wires/run_setup.h"
#include "tools/vfdsim/cli/arguments.h"

namespace vfdsim {

/// Checks the options that need no program, so that a typing error is reported before the build. Throws InputError.
RunSetup plan_run(const FirmwareArguments& arguments);

/// Adds --input and --join. Throws InputError.
void plan_mcu_pins(const FirmwareArguments& arguments, const Pinout& mcu, RunSetup& setup);

}  // namespace vfdsim
