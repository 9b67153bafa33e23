#pragma once

#include <array>
#include <optional>
#include <span>

#include "sim/mcu/avr/cpu/instruction.h"

namespace vfdsim::avr {

/// A loop that only counts registers down to zero, as those of _delay_ms() and delayMicroseconds() do.
struct CountedLoop {
  std::uint32_t start;
  std::array<std::uint8_t, 4> registers{};  // the counter's bytes, the lowest first
  int width = 0;
  int cycles = 0;  // of one round

  /// The loop that the BRNE at word `branch` closes, if it is one.
  static std::optional<CountedLoop> find(std::span<const Instruction> code, std::uint32_t branch);

  /// Call it at the loop's start. It takes rounds off the counter and returns their cycles. One whole round is left to
  /// run within `budget`, so that SREG ends up as if every round had run.
  std::int64_t skip(std::uint8_t* cpu_registers, std::int64_t budget) const;
};

}  // namespace vfdsim::avr
