// Arguments as a command line again.
#pragma once

#include "tools/vfdsim/cli/options.h"

namespace vfdsim {

/// Those that bear on what the chip is sent.
std::vector<Option> traffic_options(FirmwareArguments& arguments);

/// The options that have a value, as they would be typed.
std::vector<std::string> as_typed(const std::vector<Option>& options);

/// The `vfdsim board` that would see the same traffic as a run of `arguments.programs`, which may be one trace.
std::string board_command_line(const FirmwareArguments& arguments);

}  // namespace vfdsim
