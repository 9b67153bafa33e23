#pragma once

#include <utility>

#include "sim/mcu/avr/cpu/instruction.h"
#include "sim/mcu/avr/cpu/io_space.h"
#include "sim/mcu/avr/program/firmware.h"

namespace vfdsim::avr {

/// Detects a sketch's use of a pin that its board lacks. The Arduino core looks the pin up, unchecked, in a table of
/// masks and then in one of ports, so two reads of flash just beyond those tables give it away.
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

  /// digitalWrite first reads a table of timers and then the masks, which can look the same. Only the read of the port
  /// is followed by a test before any further read.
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
