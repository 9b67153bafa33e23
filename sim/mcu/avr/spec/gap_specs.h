#pragma once

#include <string_view>
#include <vector>

#include "sim/mcu/avr/spec/mcu_spec.h"

namespace vfdsim::avr {

/// What it can mean for a run that something is not simulated.
enum class GapEffect {
  kOffTheBus,    // it only gives readings or moves other pins, so it is a plain warning
  kMayReachBus,  // it can move the bus's pins, change their timing or call a handler, so it is a doubt
  kMovesMemory,  // a doubt too, and sound firmware may seem to crash
};

/// A register through which firmware uses something that is not simulated.
struct GapSpec {
  enum class Use { kWrite, kRead };

  int address;
  std::uint8_t mask;  // a write of any of these bits switches it on
  std::string_view what;
  Use use = Use::kWrite;
  GapEffect effect = GapEffect::kMayReachBus;
};

std::vector<GapSpec> gap_specs(const McuSpec& spec);

}  // namespace vfdsim::avr
