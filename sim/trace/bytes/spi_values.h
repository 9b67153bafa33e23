// The words of a Saleae SPI export, which are written in whatever radix the display was set to.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <string_view>

namespace vfdsim {

enum class Radix { kPrefixed, kDecimal, kBareHex, kCharacters };

struct SpiWord {
  std::uint64_t value = 0;
  std::uint64_t unknown = 0;  // the bits of bytes shown as '.', which stands for any unprintable one
  int bits = 8;
};

std::optional<SpiWord> parse_spi_word(std::string_view cell, Radix radix);

/// Narrows down the radix from all the cells of one analyzer.
class RadixEvidence {
 public:
  /// False once no radix reads every cell, each as a word of the same whole bytes.
  bool add(std::string_view cell);
  /// Empty if the cells can be read in more than one way.
  std::optional<Radix> radix() const;

 private:
  static constexpr std::size_t kRadixes = 4;

  std::bitset<kRadixes> possible_ = ~0U;
  std::array<int, kRadixes> bits_{};
};

}  // namespace vfdsim
