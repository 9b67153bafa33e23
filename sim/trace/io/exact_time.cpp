#include "sim/trace/io/exact_time.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <string>

#include "sim/base/error.h"
#include "sim/base/text.h"

namespace vfdsim {
namespace {

/// Takes exactly `count` digits, and one of `separators` after them if it is there. Negative on failure.
int take_date_field(std::string_view& text, std::size_t count, std::string_view separators) {
  const auto value = parse_unsigned(text.substr(0, count));
  if (text.size() < count || !value) return -1;
  text.remove_prefix(count);
  if (!text.empty() && separators.find(text.front()) != std::string_view::npos) text.remove_prefix(1);
  return static_cast<int>(*value);
}

std::optional<int> parse_utc_offset_minutes(std::string_view text) {
  if (text.empty() || text == "Z" || text == "z") return 0;
  const char sign = text.front();
  text.remove_prefix(1);
  const int hours = take_date_field(text, 2, ":");
  const int minutes = text.empty() ? 0 : take_date_field(text, 2, "");
  if ((sign != '+' && sign != '-') || hours < 0 || minutes < 0 || !text.empty()) return {};
  return (sign == '-' ? -1 : 1) * (hours * 60 + minutes);
}

}  // namespace

std::optional<Femtoseconds> parse_time_unit(std::string_view name) {
  struct Prefix {
    std::string_view letter;
    std::string_view word;
    int power;
  };
  constexpr std::array<Prefix, 8> kPrefixes{{{"", "", 15},
                                             {"m", "milli", 12},
                                             {"u", "micro", 9},
                                             {"µ", "micro", 9},
                                             {"μ", "micro", 9},
                                             {"n", "nano", 6},
                                             {"p", "pico", 3},
                                             {"f", "femto", 0}}};
  std::string lower = to_lower(name);
  if (lower.starts_with("Μ")) lower.replace(0, std::string_view("Μ").size(), "u");  // µ in capitals is Greek Mu
  for (const Prefix& prefix : kPrefixes) {
    for (const std::string_view start : {prefix.letter, prefix.word}) {
      if (!lower.starts_with(start)) continue;
      if (is_among(std::string_view(lower).substr(start.size()), {"s", "sec", "secs", "second", "seconds"}))
        return kPowersOfTen[prefix.power];
    }
  }
  return {};
}

std::optional<Femtoseconds> parse_time_with_unit(std::string_view text) {
  const std::size_t number_end = text.find_last_of("0123456789") + 1;
  const auto unit = parse_time_unit(trim(text.substr(number_end)));
  if (!unit) return {};
  std::string number(text.substr(0, number_end));
  constexpr std::size_t kGroup = 3;
  const std::size_t mark = std::min(number.find_first_of(".,"), number.size());
  for (std::size_t at = mark + 1 + kGroup; at < number.size() && number[at] == ' '; at += kGroup) number.erase(at, 1);
  return scale_decimal(number, *unit);
}

std::optional<Femtoseconds> parse_iso_time(std::string_view text) {
  if (text.size() < std::string_view("2000-01-01T00:00:00").size() || text[4] != '-') return {};
  const int year = take_date_field(text, 4, "-");
  const int month = take_date_field(text, 2, "-");
  const int day = take_date_field(text, 2, "Tt ");
  const int hour = take_date_field(text, 2, ":");
  const int minute = take_date_field(text, 2, ":");
  if (std::min({year, month, day, hour, minute}) < 0 || hour > 23 || minute > 59) return {};
  const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
  std::size_t seconds_end = 0;
  while (seconds_end < text.size() && text[seconds_end] <= '9' &&
         (text[seconds_end] >= '.' || text[seconds_end] == ',')) {
    ++seconds_end;
  }
  const auto seconds = scale_decimal(text.substr(0, seconds_end), kFemtosecondsPerSecond);
  const auto offset = parse_utc_offset_minutes(trim(text.substr(seconds_end)));
  if (!date.ok() || !seconds || *seconds >= 61 * kFemtosecondsPerSecond || !offset) return {};
  const std::int64_t days = std::chrono::sys_days(date).time_since_epoch().count();
  return ((days * 24 + hour) * 60 + minute - *offset) * 60 * kFemtosecondsPerSecond + *seconds;
}

std::optional<std::int64_t> parse_sample_rate(std::string_view text) {
  std::string with_point(text);
  std::ranges::replace(with_point, ',', '.');
  try {
    return parse_frequency(with_point);
  } catch (const InputError&) {
    return {};
  }
}

}  // namespace vfdsim
