// The 8-MD-06INKM's commands, registers and RAM.
#pragma once

#include <algorithm>

#include "models/common/column_font.h"

namespace vfdsim::futaba {

using paced::kDots;
using paced::kPatterns;
using paced::Lights;

inline constexpr int kGrids = 16;
inline constexpr int kExtraSlots = 8;
inline constexpr int kAddresses = kGrids + kExtraSlots;
inline constexpr int kTubeDigits = 8;
inline constexpr int kBytesPerUramEntry = 2;
inline constexpr int kSymbols = 4;
inline constexpr int kSlotCycles = 256;
inline constexpr int kLongestPulse = 240;
inline constexpr Byte kBlank = 0x20;

enum class Command {
  kDcramWrite,
  kCgramWrite,
  kAdramWrite,
  kUramWrite,
  kTimingSet,
  kDimmingSet,
  kLightsSet,
  kStandbySet,
  kUndefined
};

/// A command's first byte is `first` with any of its `free` bits set.
struct Opcode {
  Command command;
  Byte first;
  Byte free;
};

inline constexpr auto kOpcodes = std::to_array<Opcode>({
    {Command::kDcramWrite, 0b0010'0000, 0b1'1111},  // 001a aaaa, character codes
    {Command::kCgramWrite, 0b0100'0000, 0b1'1111},  // 010x xaaa, five bytes a pattern
    {Command::kAdramWrite, 0b0110'0000, 0b1'1111},  // 011a aaaa, a byte a digit
    {Command::kUramWrite, 0b1000'0000, 0b1'1111},   // 100x xaaa, two bytes an entry
    {Command::kTimingSet, 0b1110'0000, 0b11},       // 1110 00xx, ueee nnnn
    {Command::kDimmingSet, 0b1110'0100, 0b11},      // 1110 01xx, level
    {Command::kLightsSet, 0b1110'1000, 0b11},       // 1110 10LH
    {Command::kStandbySet, 0b1110'1100, 0b11},      // 1110 11xS
});

constexpr Command decode(Byte byte) {
  for (const Opcode& opcode : kOpcodes) {
    if ((byte & ~opcode.free) == opcode.first) return opcode.command;
  }
  return Command::kUndefined;
}
constexpr bool writes_ram(Command command) { return command <= Command::kUramWrite; }
constexpr bool needs_data(Command command) { return command <= Command::kDimmingSet; }

constexpr int address_of(Byte command) { return command & 0b1'1111; }
/// Of CGRAM or URAM.
constexpr int entry_of(Byte command) { return command & 0b111; }
constexpr bool standby_of(Byte command) { return (command & 0b1) != 0; }
constexpr Lights lights_of(Byte command) {
  constexpr Byte kH = 0b01;
  constexpr Byte kL = 0b10;
  if ((command & kH) != 0) return Lights::kAllOn;
  return (command & kL) != 0 ? Lights::kAllOff : Lights::kNormal;
}
constexpr int digits_of(Byte timing) { return (timing & 0b1111) + 1; }
constexpr int extra_slots_of(Byte timing) {
  constexpr Byte kU = 0b1000'0000;
  return (timing & kU) != 0 ? ((timing >> 4) & 0b111) + 1 : 0;
}

/// Constructed in the state that reset leaves.
struct Registers {
  std::array<Byte, kAddresses> dcram = filled_ram<kAddresses>(kBlank);
  std::array<Byte, kAddresses> adram{};
  paced::Cgram cgram{};
  std::array<Byte, kBytesPerUramEntry * kExtraSlots> uram{};
  int digits = kGrids;
  int extra_slots = 0;
  int brightness = 0;
  Lights lights = Lights::kAllOff;
  bool standby = false;

  int slots() const { return digits + extra_slots; }
  int pulse_cycles() const { return standby ? 0 : std::min(brightness, kLongestPulse); }
  int address_after(int address) const {
    if (address >= kGrids) return address + 1 < kGrids + extra_slots ? address + 1 : 0;
    return address + 1 < digits ? address + 1 : extra_slots > 0 ? kGrids : 0;
  }
  Dots grids(int address) const {
    if (address < kGrids) return {std::uint64_t{1} << address};
    const int entry = kBytesPerUramEntry * (address - kGrids);
    return Dots::of(uram[entry]) | (Dots::of(uram[entry + 1]) << 8);
  }
  /// SG1 to SG35, then AD1 to AD4.
  Dots anodes(int address, const Font& font) const {
    if (pulse_cycles() == 0 || lights == Lights::kAllOff) return {};
    if (lights == Lights::kAllOn) return {low_bits(kDots + kSymbols)};
    return paced::glyph(dcram[address], cgram, font) | ((Dots::of(adram[address]) & low_bits(kSymbols)) << kDots);
  }
};

}  // namespace vfdsim::futaba
