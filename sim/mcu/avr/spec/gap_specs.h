#pragma once

#include <string_view>
#include <vector>

#include "sim/mcu/avr/spec/mcu_spec.h"

namespace vfdsim::avr {

/// A register through which firmware uses something that is not simulated.
struct GapSpec {
  enum class Use { kWrite, kRead };

  int address;
  std::uint8_t mask;  // of a write, the bits of which any switches it on
  std::string_view what;
  Use use = Use::kWrite;
  bool moves_memory = false;  // so that sound firmware may seem to crash
};

std::vector<GapSpec> gap_specs(const McuSpec& spec);

}  // namespace vfdsim::avr
