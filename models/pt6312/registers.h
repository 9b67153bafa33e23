// The commands, registers and RAM of the PT6312 and its relatives.
#pragma once

#include "models/pt6312/variant.h"

namespace vfdsim::pt6312 {

enum class Command { kDisplayMode, kDataSetting, kDisplayControl, kAddressSetting };
enum class DataMode { kWriteDisplay, kWriteLeds, kReadKeys, kReadSwitches };

constexpr Command decode(Byte byte) { return static_cast<Command>(byte >> 6); }
constexpr DataMode data_mode_of(Byte byte) { return static_cast<DataMode>(byte & 3); }
inline constexpr Byte kFixedAddressBit = 0x04;
inline constexpr Byte kTestModeBit = 0x08;
inline constexpr Byte kDisplayOnBit = 0x08;
inline constexpr std::array<int, 8> kPulse16ths{1, 2, 4, 10, 11, 12, 13, 14};

/// Constructed in the power-on state.
struct Registers {
  explicit Registers(const Variant& variant) : digits(variant.most_digits), led_port(variant.leds_at_power_on) {}

  std::array<Byte, kMostRam> ram = filled_ram<kMostRam>();
  int digits;
  Byte led_port;
  int dimming = 0;
  int address = 0;  // past the RAM once set there
  DataMode data_mode = DataMode::kWriteDisplay;
  bool fixed_address = false;
  bool display_on = false;
  bool scans_keys = false;

  Dots segments(int digit, const Variant& variant) const {
    return bits_for(digit, variant) & low_bits(variant.segments_with(digits));
  }

  /// Set, but not driven in this mode. A digit of all ones is a lamp test, which means no segment in particular.
  std::uint64_t undriven_segments(int digit, const Variant& variant) const {
    const std::uint64_t set = bits_for(digit, variant).lit;
    return set == low_bits(8 * variant.bytes_per_digit) ? 0 : set & ~low_bits(variant.segments_with(digits));
  }

  Dots bits_for(int digit, const Variant& variant) const {
    Dots dots;
    for (int byte = 0; display_on && byte < variant.bytes_per_digit; ++byte) {
      dots = dots | (Dots::of(ram[digit * variant.bytes_per_digit + byte]) << (8 * byte));
    }
    return dots;
  }
};

}  // namespace vfdsim::pt6312
