#include "sim/base/units.h"

#include <algorithm>
#include <array>
#include <charconv>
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

constexpr bool is_decimal_digit(char c) { return c >= '0' && c <= '9'; }

constexpr std::uint64_t power_of_ten(int power) { return power == 0 ? 1 : 10 * power_of_ten(power - 1); }

bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::optional<int> parse_exponent(std::string_view text) {
  const bool negative = take_sign(text);
  unsigned short value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc{} || end != text.end()) return {};
  return negative ? -value : value;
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
  const std::uint64_t scale = power_of_ten(decimals);
  std::string text = fmt::format("{}{}", value < 0 ? "-" : "", magnitude(value) / scale);
  if (const std::uint64_t fraction = magnitude(value) % scale; fraction != 0) {
    text += fmt::format(".{:0{}}", fraction, decimals);
    text.erase(text.find_last_not_of('0') + 1);
  }
  return text;
}

std::string format_quantity(std::int64_t value, std::span<const Unit> units, const Unit& unit_of_zero) {
  const auto found =
      std::ranges::find_if(units, [&](const Unit& u) { return magnitude(value) >= power_of_ten(u.power); });
  const Unit& unit = found == units.end() ? unit_of_zero : *found;
  return fmt::format("{} {}", format_decimal(value, unit.power), unit.name);
}

Time third_digit_of(Time time) {
  Time step = 1;
  while (time / step >= 1000) step *= 10;
  return step;
}

}  // namespace

std::optional<std::int64_t> parse_decimal(std::string_view text, int shift) {
  const bool negative = take_sign(text);
  std::size_t length = 0;
  std::size_t point = std::string_view::npos;
  for (; length < text.size(); ++length) {
    if (text[length] == '.' && point == std::string_view::npos) {
      point = length;
    } else if (!is_decimal_digit(text[length])) {
      break;
    }
  }
  if (length == (point == std::string_view::npos ? 0 : 1)) return {};
  std::int64_t whole_digits = static_cast<std::int64_t>(std::min(point, length)) + shift;
  if (length < text.size()) {
    const auto exponent = parse_exponent(text.substr(length + 1));
    if ((text[length] != 'e' && text[length] != 'E') || !exponent) return {};
    whole_digits += *exponent;
  }

  constexpr std::int64_t kLargestBeforeDigit = std::numeric_limits<std::int64_t>::max() / 10 - 1;
  std::int64_t value = 0;
  for (std::size_t at = 0; at < length && whole_digits >= 0; ++at) {
    if (at == point) continue;
    if (whole_digits-- == 0) {
      value += text[at] >= '5' ? 1 : 0;
    } else {
      if (value > kLargestBeforeDigit) return {};
      value = value * 10 + (text[at] - '0');
    }
  }
  for (; whole_digits > 0 && value != 0; --whole_digits) {
    if (value > kLargestBeforeDigit) return {};
    value *= 10;
  }
  return negative ? -value : value;
}

std::optional<std::int64_t> parse_integer(std::string_view text, int base) {
  const std::string prefix = to_lower(text.substr(0, 2));
  if (prefix == "0x" || (prefix == "0b" && base == 10)) {
    base = prefix == "0x" ? 16 : 2;
    text.remove_prefix(2);
  }
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value, base);
  if (error != std::errc{} || end != text.end() || text.starts_with('-')) return {};
  return value;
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
