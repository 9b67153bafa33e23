#pragma once

#include "sim/mcu/avr/spec/arduino_boards.h"
#include "tools/builder/compile/toolchain.h"

namespace vfdsim::avr {

/// avr-gcc with the Arduino IDE's flags, and the Arduino core where there is a board or a sketch. `board` may be null.
/// Throws InputError if a package is missing, or the core lacks the MCU.
Toolchain make_toolchain(const Project& project, const McuType& type, const ArduinoBoard* board, std::int64_t hertz);

}  // namespace vfdsim::avr
