#pragma once

#include <array>
#include <cstdint>

namespace vfdsim {

/// A group of up to 128 pins, such as GR or SG. Bit 0 is GR1 or SG1. A pin is low, high or unknown, never two of them.
struct Levels {
  std::array<std::uint64_t, 2> high{};
  std::array<std::uint64_t, 2> unknown{};

  constexpr bool is_high(int bit) const { return ((high[bit / 64] >> (bit % 64)) & 1) != 0; }
  constexpr bool is_unknown(int bit) const { return ((unknown[bit / 64] >> (bit % 64)) & 1) != 0; }

  friend constexpr bool operator==(const Levels& a, const Levels& b) {
    return ((a.high[0] ^ b.high[0]) | (a.high[1] ^ b.high[1]) | (a.unknown[0] ^ b.unknown[0]) |
            (a.unknown[1] ^ b.unknown[1])) == 0;
  }
};

}  // namespace vfdsim
