#include "sim/trace/table/table_cells.h"

#include <string>

#include "sim/base/text.h"
#include "sim/trace/io/encoding.h"

namespace vfdsim {

std::optional<Logic> parse_level_cell(std::string_view cell) {
  const std::string word = to_lower(trim(cell));
  if (word == "0" || word == "l" || word == "low" || word == "false") return Logic::kLow;
  if (word == "1" || word == "h" || word == "high" || word == "true") return Logic::kHigh;
  if (word == "x") return Logic::kX;
  if (word == "z") return Logic::kZ;
  if (word.find_first_of(".,e") == std::string::npos) return {};
  const Femtoseconds number = scale_decimal(word, kFemtosecondsPerSecond).value_or(-1);
  if (number == 0) return Logic::kLow;
  if (number == kFemtosecondsPerSecond) return Logic::kHigh;
  return {};
}

std::optional<std::uint64_t> parse_word_cell(std::string_view cell) {
  if (cell.size() < 2 || cell[0] != '0') return parse_unsigned(cell);
  std::string digits = to_lower(cell.substr(2));
  std::erase(digits, ' ');
  if (cell[1] == 'x' || cell[1] == 'X') return parse_unsigned(digits, 16);
  if (cell[1] == 'b' || cell[1] == 'B') return parse_unsigned(digits, 2);
  return {};
}

std::optional<double> volts_in(std::string_view unit) {
  const std::string lower = to_lower(unit);
  if (is_among(lower, {"v", "volt", "volts", "value", "v dc"})) return 1;
  if (lower == "mv") return 1e-3;
  if (lower == "uv" || lower == "µv" || lower == "μv") return 1e-6;
  return {};
}

std::optional<double> parse_volts_cell(std::string_view cell) {
  constexpr Femtoseconds kParts = 1'000'000'000;
  const std::size_t unit_begins = cell.find_last_of("0123456789") + 1;
  const auto unit = volts_in(trim(with_plain_spaces(as_utf8(cell.substr(unit_begins)))));
  const auto number = unit ? scale_decimal(cell.substr(0, unit_begins), kParts) : std::nullopt;
  if (!number) return {};
  return static_cast<double>(*number) / kParts * *unit;
}

std::optional<Femtoseconds> TimeCells::parse_first(std::string_view cell) {
  constexpr Femtoseconds kYear2001 = 1'000'000'000 * kFemtosecondsPerSecond;
  const auto date = parse_iso_time(cell);
  const auto time = date ? date : parse_number(cell);
  if (!time) return {};
  are_dates_ = date.has_value();
  origin_ = are_dates_ || (*time >= kYear2001 && *time < 4 * kYear2001) ? *time : 0;
  return *time - *origin_;
}

}  // namespace vfdsim
