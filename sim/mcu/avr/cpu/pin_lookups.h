#pragma once

#include <utility>

#include "sim/mcu/avr/cpu/instruction.h"
#include "sim/mcu/avr/cpu/io_space.h"
#include "sim/mcu/avr/program/firmware.h"

namespace vfdsim::avr {

/// The Arduino core looks a pin's number up in a table of masks, and right after in one of ports, with no check. So two
/// reads of flash show a pin that the board lacks.
class PinLookups {
 public:
  explicit PinLookups(const Firmware::PinTables& tables) : tables_(tables) {}

  /// Whether this read completes the look-up of such a pin.
  bool is_beyond_tables(std::uint32_t address, Cycle now) {
    constexpr Cycle kLongestPause = 16;
    const auto [earlier, then] = std::exchange(last_read_, {address, now});
    pin_ = address - tables_.ports;
    return pin_ >= tables_.size && pin_ < kPinsOfAMega && earlier - tables_.masks == pin_ &&
           now - then <= kLongestPause && tables_.masks != tables_.ports && tables_.size > 0;
  }

  /// digitalWrite reads a table of timers first, which with the masks can look the same. But only the port is tested
  /// before the next read.
  static bool is_last_read(std::span<const Instruction> following) {
    for (const Instruction& in : following) {
      if (in.op == Op::kLpm) return false;
      if (in.op == Op::kBrbs || in.op == Op::kBrbc || in.op == Op::kCpse || in.op == Op::kRet) break;
    }
    return true;
  }

  std::uint32_t pin() const { return pin_; }

 private:
  static constexpr std::uint32_t kPinsOfAMega = 70;  // libraries take larger numbers for "no pin"

  Firmware::PinTables tables_;
  std::pair<std::uint32_t, Cycle> last_read_;
  std::uint32_t pin_ = 0;
};

}  // namespace vfdsim::avr
