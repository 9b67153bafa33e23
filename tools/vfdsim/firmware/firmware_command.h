// `vfdsim firmware`, and what `vfdsim-avr` shares with it.
#pragma once

#include <memory>

#include "testbenches/firmware/board/mcu_program.h"
#include "tools/vfdsim/cli/options.h"
#include "tools/vfdsim/firmware/firmware_arguments.h"

namespace vfdsim {

/// All but the programs and `run_options`.
std::vector<Option> firmware_options(FirmwareArguments& arguments);

Command firmware_command();

/// Runs the firmware against the chip, writes every output, and returns the exit code. Throws InputError.
int judge_firmware(const FirmwareArguments& arguments);

}  // namespace vfdsim
