// The PT6302's commands, registers and RAM.
#pragma once

#include <array>

#include "models/common/column_font.h"

namespace vfdsim::pt6302 {

inline constexpr int kDigits = 16;
using paced::kDots;
using paced::kPatterns;
using paced::kRows;
using paced::Lights;

enum class Command {
  kDcramWrite,
  kCgramWrite,
  kAdramWrite,
  kPortSet,
  kDutySet,
  kDigitsSet,
  kLightsSet,
  kTestModeOff,
  kTestMode,
  kUndefined,
};

constexpr Command decode(Byte byte) {
  switch (byte >> 4) {
    case 0b0001: return Command::kDcramWrite;
    case 0b0010: return Command::kCgramWrite;
    case 0b0011: return Command::kAdramWrite;
    case 0b0100: return Command::kPortSet;
    case 0b0101: return Command::kDutySet;
    case 0b0110: return Command::kDigitsSet;
    case 0b0111: return Command::kLightsSet;
    case 0b1000: return (byte & 0b111) == 0 ? Command::kTestModeOff : Command::kTestMode;
    default: return Command::kUndefined;
  }
}
constexpr bool takes_data(Command command) { return command <= Command::kAdramWrite; }
constexpr int address_of(Byte byte) { return byte & 0b1111; }
constexpr int ports_of(Byte byte) { return byte & 0b11; }
constexpr int duty_of(Byte byte) { return 8 + (byte & 7); }
constexpr int digits_of(Byte byte) { return (byte & 7) == 0 ? 16 : 8 + (byte & 7); }
constexpr Lights lights_of(Byte byte) {
  return (byte & 2) != 0 ? Lights::kAllOn : (byte & 1) != 0 ? Lights::kAllOff : Lights::kNormal;
}

/// Constructed in the state that reset leaves.
struct Registers {
  std::array<Byte, kDigits> dcram = filled_ram<kDigits>();
  std::array<Byte, kDigits> adram = filled_ram<kDigits>();
  paced::Cgram cgram = filled_ram<kPatterns * kDotColumns>();
  int digits = 16;
  int duty_16ths = 8;
  int ports = 0;
  Lights lights = Lights::kAllOff;

  /// SG1 to SG35, then AD1 and AD2.
  Dots anodes(int digit, const Font& font) const;
  char32_t character(int digit, const Font& font) const;
};

}  // namespace vfdsim::pt6302
