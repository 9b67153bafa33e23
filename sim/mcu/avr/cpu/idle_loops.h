#pragma once

#include "sim/mcu/avr/cpu/cpu.h"

namespace vfdsim::avr {

/// Runs the CPU, and skips loops that wait: an empty loop(), or one that polls a flag, a button or millis().
///
/// If a round leaves the PC, the registers and the RAM as it found them and disturbs no peripheral, then so will every
/// round until a peripheral wakes. So whole rounds are skipped, and an interrupt still arrives at the same
/// instruction.
class IdleLoops {
 public:
  IdleLoops(Cpu& cpu, IoSpace& io, unsigned ram_end) : cpu_(cpu), io_(io), snapshot_(ram_end + 1) {}

  /// As Cpu::run.
  Cpu::Event run(Cycle limit);

 private:
  static constexpr Cycle kShortestPause = 128;
  static constexpr Cycle kLongestPause = 1 << 16;
  static constexpr Cycle kLongestRound = 512;

  Cpu::Event watch_round(Cycle limit);

  Cpu& cpu_;
  IoSpace& io_;
  std::vector<std::uint8_t> snapshot_;
  Cycle next_look_ = 0;
  Cycle pause_ = kShortestPause;  // grows while the firmware is busy, so that looking costs next to nothing
};

}  // namespace vfdsim::avr
