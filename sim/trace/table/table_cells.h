// The values in a table's cells.
#pragma once

#include <optional>
#include <string_view>

#include "sim/base/logic.h"
#include "sim/trace/io/exact_time.h"

namespace vfdsim {

/// 0, 1, x, z, and the same as people and spreadsheets spell them: H, low, TRUE, 1.0.
std::optional<Logic> parse_level_cell(std::string_view cell);

/// A whole bus as one number: 0x1F, 0b11111, or decimal. A leading zero is refused, as it leaves the base unclear.
std::optional<std::uint64_t> parse_word_cell(std::string_view cell);

/// How many volts a unit such as "mV" is.
std::optional<double> volts_in(std::string_view unit);
/// A number with such a unit of its own, in volts.
std::optional<double> parse_volts_cell(std::string_view cell);

/// Whether it is a number, a number with a unit of time, or a date.
inline bool is_time_cell(std::string_view cell) {
  return scale_decimal(cell, 1) || parse_iso_time(cell) || parse_time_with_unit(cell);
}

/// Turns the cells of a time column into times. Dates, and seconds since 1970, count from the first row.
class TimeCells {
 public:
  /// If `unit_is_unknown`, the only bare number that is a time is 0.
  explicit TimeCells(Femtoseconds unit, bool unit_is_unknown = false)
      : unit_(unit), unit_is_unknown_(unit_is_unknown) {}

  std::optional<Femtoseconds> parse(std::string_view cell) {
    if (!origin_) [[unlikely]]
      return parse_first(cell);
    const auto time = are_dates_ ? parse_iso_time(cell) : parse_number(cell);
    if (!time) return {};
    return *time - *origin_;
  }

 private:
  std::optional<Femtoseconds> parse_first(std::string_view cell);

  std::optional<Femtoseconds> parse_number(std::string_view cell) const {
    const auto time = scale_decimal(cell, unit_);
    return time && (!unit_is_unknown_ || *time == 0) ? time : parse_time_with_unit(cell);
  }

  Femtoseconds unit_;
  bool unit_is_unknown_;
  std::optional<Femtoseconds> origin_;
  bool are_dates_ = false;
};

}  // namespace vfdsim
