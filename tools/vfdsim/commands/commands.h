// The subcommands of vfdsim.
#pragma once

#include "tools/vfdsim/cli/options.h"

namespace vfdsim {

Command run_command();
Command firmware_command();
Command board_command();
Command info_command();
Command rules_command();
Command test_command();
Command config_command();
/// The whole command line under the name vfdsim-avr.
Command avr_command();

}  // namespace vfdsim
