// A file's times, taken without loss and then put on the picosecond axis.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string_view>

#include "sim/base/units.h"
#include "sim/trace/limits.h"

namespace vfdsim {

using Femtoseconds = Int128;

inline constexpr Femtoseconds kFemtosecondsPerPicosecond = 1000;
inline constexpr Femtoseconds kFemtosecondsPerSecond = kFemtosecondsPerPicosecond * kSecond;

inline constexpr std::uint64_t kEachByte = 0x0101'0101'0101'0101;
inline constexpr std::uint64_t kEightZeros = '0' * kEachByte;

/// `word` is eight characters, the first in its lowest byte, exclusive-or kEightZeros.
constexpr bool are_eight_digits(std::uint64_t word) {
  return ((word | (word + 6 * kEachByte)) & (0xF0 * kEachByte)) == 0;
}

/// Combines neighbouring digits into numbers of two, then four, then eight digits.
constexpr std::uint64_t value_of_eight_digits(std::uint64_t word) {
  word = (word * (10 << 8 | 1) >> 8) & 0x00FF'00FF'00FF'00FF;
  word = (word * (100 << 16 | 1) >> 16) & 0x0000'FFFF'0000'FFFF;
  return word * (std::uint64_t{10'000} << 32 | 1) >> 32;
}

/// Up to 19 decimal digits and nothing else, eight at a time: most of a long trace is its times.
inline std::optional<std::uint64_t> parse_digits(std::string_view text) {
  if (text.empty() || text.size() > 19) return {};
  std::uint64_t value = 0;
  std::size_t at = 0;
  for (; std::endian::native == std::endian::little && at + 8 <= text.size(); at += 8) {
    std::uint64_t word = 0;
    std::memcpy(&word, text.data() + at, sizeof word);
    if (!are_eight_digits(word ^ kEightZeros)) return {};
    value = value * 100'000'000 + value_of_eight_digits(word ^ kEightZeros);
  }
  for (; at < text.size(); ++at) {
    const unsigned digit = static_cast<unsigned char>(text[at]) - unsigned{'0'};
    if (digit > 9) return {};
    value = value * 10 + digit;
  }
  return value;
}

/// "ms", "Microseconds", "µs", ...
std::optional<Femtoseconds> parse_time_unit(std::string_view name);

/// A number with its own unit, and perhaps its decimals in groups: "1.5 us", "4.860 530 ms".
std::optional<Femtoseconds> parse_time_with_unit(std::string_view text);

/// "2031-04-05T10:20:30.000000125+00:00", counted from 1970.
std::optional<Femtoseconds> parse_iso_time(std::string_view text);

/// "2.4 MHz", "4e+06Hz", "1000"; in hertz. Empty unless from 1 Hz to 1 THz.
std::optional<std::int64_t> parse_sample_rate(std::string_view text);

/// A sample's time comes from its number, so that a period such as 1/24 us never drifts.
class SampleClock {
 public:
  explicit SampleClock(std::int64_t rate) : rate_(rate), whole_(kSecond * 1000 / rate), rest_(kSecond * 1000 % rate) {}

  Femtoseconds time_of(Femtoseconds sample) const {
    if (rest_ == 0) return sample * whole_;
    const Femtoseconds rests = sample * rest_;
    const auto narrow = static_cast<std::int64_t>(rests);
    return sample * whole_ + (narrow == rests ? narrow / rate_ : rests / rate_);
  }

 private:
  std::int64_t rate_;
  std::int64_t whole_;
  std::int64_t rest_;
};

inline Time period_rounded_up(std::int64_t rate) { return (kSecond + rate - 1) / rate; }

inline bool is_in_time_range(Femtoseconds time) {
  constexpr Femtoseconds kLimit = limits::kTime * kFemtosecondsPerPicosecond;
  return time <= kLimit && time >= -kLimit;
}

/// `time` must be in range.
inline Time round_to_picoseconds(Femtoseconds time) {
  const Femtoseconds biased = time + (time < 0 ? -500 : 500);
  const auto narrow = static_cast<std::int64_t>(biased);
  return narrow == biased ? narrow / 1000 : static_cast<Time>(biased / 1000);  // the narrow division is far faster
}

}  // namespace vfdsim
