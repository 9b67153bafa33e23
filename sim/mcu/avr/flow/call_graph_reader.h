#pragma once

#include "sim/mcu/avr/cpu/instruction.h"
#include "sim/mcu/avr/program/firmware.h"
#include "sim/mcu/call_graph.h"

namespace vfdsim::avr {

/// Reads it from the machine code, the symbols and the lines. Markers and functions are word addresses.
CallGraph read_call_graph(const Firmware& firmware, const CpuTraits& traits);

}  // namespace vfdsim::avr
