#pragma once

#include "tools/vfdsim/run/traffic.h"

namespace vfdsim {

/// Builds the program, makes any trials, and starts the run that is to be reported. Throws InputError.
Traffic open_firmware_traffic(const FirmwareArguments& arguments);
/// The same for a program that has been built.
Traffic open_firmware_traffic(Firmware firmware);

}  // namespace vfdsim
