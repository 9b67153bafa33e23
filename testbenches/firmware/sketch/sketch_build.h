#pragma once

#include "testbenches/firmware/avr/program/firmware.h"
#include "testbenches/firmware/avr/spec/arduino_boards.h"
#include "testbenches/firmware/project/load_program.h"

namespace vfdsim::avr {

struct BuiltSketch {
  Firmware firmware;
  std::vector<std::string> sources;  // the user's files, libraries' included
};

/// Builds the sketch that the arguments name with arduino-builder, in a scratch folder. Throws InputError.
BuiltSketch build_sketch(const ProgramRequest& arguments, const ArduinoBoard& board, std::int64_t hertz);

}  // namespace vfdsim::avr
