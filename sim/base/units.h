// Numbers, times and frequencies as people write them.
#pragma once

#include <array>
#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "vfdsim/time.h"

namespace vfdsim {

__extension__ using Int128 = __int128;

/// `first`, ten times that, and so on.
template <typename Number, std::size_t kCount>
constexpr std::array<Number, kCount> powers_of_ten(Number first = 1) {
  std::array<Number, kCount> powers{first};
  for (std::size_t power = 1; power < kCount; ++power) powers[power] = powers[power - 1] * 10;
  return powers;
}
inline constexpr auto kPowersOfTen = powers_of_ten<Int128, 39>();
/// Stands for any number too large to hold. Nothing that `scale_decimal` returns is larger.
inline constexpr Int128 kFarOutOfRange = kPowersOfTen[30];

/// The decimal `text` ("-1.5", "4,4e-07") times `unit`, which is at most 10^18. It is rounded to the nearest integer
/// without passing through a double. Empty if it is no number.
std::optional<Int128> scale_decimal(std::string_view text, Int128 unit);
/// The same for what a user types, times 10^`shift`. Empty also if it has a decimal comma, or does not fit.
std::optional<std::int64_t> parse_decimal(std::string_view text, int shift);

/// Empty unless all of `text` is an integer in this base that fits the type.
template <typename Integer>
std::optional<Integer> parse_as(std::string_view text, int base = 10) {
  Integer value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
  if (error != std::errc{} || end != text.data() + text.size()) return {};
  return value;
}
inline std::optional<std::uint64_t> parse_unsigned(std::string_view text, int base = 10) {
  return parse_as<std::uint64_t>(text, base);
}

/// A whole number that is not negative, in `base` unless it begins with 0x or (in base 10) 0b. Empty if it is none.
std::optional<std::int64_t> parse_integer(std::string_view text, int base = 10);

/// "16us", "1.5 ms", "-2s". Throws InputError.
Time parse_time(std::string_view text);

/// "2MHz", "560 kHz", "500000"; in hertz, from 1 Hz to 1 THz. Throws InputError.
std::int64_t parse_frequency(std::string_view text);

/// Exact, in the largest unit that leaves a whole part: "302.0330625 ms".
std::string format_time(Time time);

/// Rounded up to three significant digits, so that advice to wait that long is enough: "10.7 us".
std::string format_time_rounded_up(Time time);

/// To the nearest three significant digits.
std::string format_time_rounded(Time time);

/// Nanoseconds as an exact decimal: "5375", "62.5".
std::string format_nanoseconds(Time time);

std::string format_frequency(std::int64_t hertz);

}  // namespace vfdsim
