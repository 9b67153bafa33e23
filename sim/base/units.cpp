#include "sim/base/units.h"

#include <algorithm>
#include <limits>
#include <span>

#include "sim/base/error.h"
#include "sim/base/text.h"

namespace vfdsim {
namespace {

struct Unit {
  std::string_view name;
  int power;
};

// Largest first, and the spelling that we print before any other.
constexpr std::array<Unit, 7> kTimeUnits{{{"s", 12}, {"ms", 9}, {"us", 6}, {"µs", 6}, {"μs", 6}, {"ns", 3}, {"ps", 0}}};
constexpr std::array<Unit, 8> kFrequencyUnits{
    {{"GHz", 9}, {"G", 9}, {"MHz", 6}, {"M", 6}, {"kHz", 3}, {"k", 3}, {"Hz", 0}, {"", 0}}};

struct Decimal {
  std::uint64_t digits = 0;  // the first nineteen significant ones
  int exponent = 0;
};

std::optional<Decimal> split_decimal(std::string_view text) {
  constexpr std::uint64_t kRoomForADigit = 1'000'000'000'000'000'000;
  Decimal number;
  bool after_point = false;
  std::size_t at = 0;
  for (; at < text.size(); ++at) {
    const unsigned digit = static_cast<unsigned char>(text[at]) - unsigned{'0'};
    if (digit > 9) {
      if (after_point || (text[at] != '.' && text[at] != ',')) break;
      after_point = true;
    } else if (number.digits < kRoomForADigit) {
      number.digits = number.digits * 10 + digit;
      number.exponent -= after_point ? 1 : 0;
    } else if (!after_point) {
      ++number.exponent;
    }
  }
  if (at == (after_point ? 1U : 0U)) return {};
  if (at == text.size()) return number;
  if (text[at] != 'e' && text[at] != 'E') return {};
  text.remove_prefix(at + (text.substr(at + 1).starts_with('+') ? 2 : 1));
  const auto exponent = parse_as<short>(text);
  if (!exponent) return {};
  number.exponent += *exponent;
  return number;
}

std::optional<std::int64_t> parse_quantity(std::string_view text, std::span<const Unit> units) {
  text = trim(text);
  const std::size_t number_end = text.find_last_of("0123456789.") + 1;
  const std::string_view unit_name = trim(text.substr(number_end));
  for (const Unit& unit : units) {
    if (equal_ignoring_case(unit.name, unit_name)) return parse_decimal(text.substr(0, number_end), unit.power);
  }
  return {};
}

std::uint64_t magnitude(std::int64_t value) {
  return value < 0 ? 0 - static_cast<std::uint64_t>(value) : static_cast<std::uint64_t>(value);
}

std::string format_decimal(std::int64_t value, int decimals) {
  const auto scale = static_cast<std::uint64_t>(kPowersOfTen[decimals]);
  std::string text = fmt::format("{}{}", value < 0 ? "-" : "", magnitude(value) / scale);
  if (const std::uint64_t fraction = magnitude(value) % scale; fraction != 0) {
    text += fmt::format(".{:0{}}", fraction, decimals);
    text.erase(text.find_last_not_of('0') + 1);
  }
  return text;
}

std::string format_quantity(std::int64_t value, std::span<const Unit> units, const Unit& unit_of_zero) {
  const auto found =
      std::ranges::find_if(units, [&](const Unit& u) { return magnitude(value) >= kPowersOfTen[u.power]; });
  const Unit& unit = found == units.end() ? unit_of_zero : *found;
  return fmt::format("{} {}", format_decimal(value, unit.power), unit.name);
}

Time third_digit_of(Time time) {
  Time step = 1;
  while (time / step >= 1000) step *= 10;
  return step;
}

}  // namespace

std::optional<Int128> scale_decimal(std::string_view text, Int128 unit) {
  constexpr int kUsualPower = 15;  // seconds as femtoseconds, which then need no division
  constexpr int kMostDigits = 30;
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  const auto number = split_decimal(text);
  if (!number) return {};
  Int128 value = number->digits;
  int exponent = number->exponent;
  if (unit == kPowersOfTen[kUsualPower]) {
    exponent += kUsualPower;
  } else {
    value *= unit;
  }
  if (value == 0 || -exponent >= std::ssize(kPowersOfTen)) return 0;
  if (exponent < 0) {
    value = (value + kPowersOfTen[-exponent] / 2) / kPowersOfTen[-exponent];
  } else {
    const bool fits = exponent <= kMostDigits && value < kPowersOfTen[kMostDigits - exponent];
    value = fits ? value * kPowersOfTen[exponent] : kFarOutOfRange;
  }
  value = std::min(value, kFarOutOfRange);
  return negative ? -value : value;
}

std::optional<std::int64_t> parse_decimal(std::string_view text, int shift) {
  constexpr std::int64_t kLargest = std::numeric_limits<std::int64_t>::max();
  const auto value = scale_decimal(text, kPowersOfTen[shift]);
  if (!value || text.find(',') != std::string_view::npos || *value >= kLargest || *value <= -kLargest) return {};
  return static_cast<std::int64_t>(*value);
}

std::optional<std::int64_t> parse_integer(std::string_view text, int base) {
  const std::string prefix = to_lower(text.substr(0, 2));
  if (prefix == "0x" || (prefix == "0b" && base == 10)) {
    base = prefix == "0x" ? 16 : 2;
    text.remove_prefix(2);
  }
  return text.starts_with('-') ? std::nullopt : parse_as<std::int64_t>(text, base);
}

Time parse_time(std::string_view text) {
  if (trim(text) == "0") return 0;
  const auto time = parse_quantity(text, kTimeUnits);
  if (!time) refuse("'{}' is not a time; write a number and s, ms, us, ns or ps, such as 16us", text);
  return *time;
}

std::int64_t parse_frequency(std::string_view text) {
  const auto hertz = parse_quantity(text, kFrequencyUnits);
  if (!hertz || *hertz < 1 || *hertz > kSecond) {
    refuse("'{}' is not a frequency; write a positive number and Hz, kHz, MHz or GHz, such as 2MHz", text);
  }
  return *hertz;
}

std::string format_time(Time time) { return format_quantity(time, kTimeUnits, {"ns", 3}); }

std::string format_time_rounded_up(Time time) {
  const Time step = third_digit_of(time);
  return format_time(time % step > 0 ? (time / step + 1) * step : time);
}

std::string format_time_rounded(Time time) {
  const Time step = third_digit_of(time);
  return format_time((time / step + (2 * (time % step) >= step ? 1 : 0)) * step);
}

std::string format_nanoseconds(Time time) { return format_decimal(time, 3); }

std::string format_frequency(std::int64_t hertz) { return format_quantity(hertz, kFrequencyUnits, {"Hz", 0}); }

}  // namespace vfdsim
