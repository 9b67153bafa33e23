#include "sim/trace/scope/scope_rows.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/trace/table/table_cells.h"

namespace vfdsim {
namespace {

constexpr int kMostPlainDigits = 18;
constexpr auto kWholePowers = powers_of_ten<std::int64_t, kMostPlainDigits + 1>();
constexpr int kLeastPower = -32;
constexpr auto kRealPowers = powers_of_ten<double, 8 - kLeastPower>(1e-32);

struct PlainNumber {
  std::int64_t digits;
  int exponent;
};

const char* take_plain_digits(const char* at, std::uint64_t& digits) {
  for (; *at >= '0' && *at <= '9'; ++at) digits = digits * 10 + (*at - '0');
  return at;
}

/// Reads " -49.96E-6" in a row that ends in a line end. Null for anything unusual.
inline const char* take_plain_number(const char* at, char separator, PlainNumber& number) {
  while (*at == ' ') ++at;
  const bool negative = *at == '-';
  at += negative || *at == '+' ? 1 : 0;
  std::uint64_t digits = 0;
  const char* const first = at;
  at = take_plain_digits(at, digits);
  std::ptrdiff_t count = at - first;
  number.exponent = 0;
  if (*at == '.' || (*at == ',' && separator != ',')) {
    const char* const decimals = at + 1;
    at = take_plain_digits(decimals, digits);
    count += at - decimals;
    number.exponent = static_cast<int>(decimals - at);
  }
  if (count == 0 || count > kMostPlainDigits) return nullptr;
  number.digits = negative ? -static_cast<std::int64_t>(digits) : static_cast<std::int64_t>(digits);
  if ((*at | 0x20) != 'e') return at;
  const bool is_small = *++at == '-';
  const char* const power_begins = at + (is_small || *at == '+' ? 1 : 0);
  std::uint64_t power = 0;
  at = take_plain_digits(power_begins, power);
  if (at == power_begins || at - power_begins > 3) return nullptr;
  number.exponent += is_small ? -static_cast<int>(power) : static_cast<int>(power);
  return at;
}

/// Leaves `value` as it was if it returns false.
bool take_plain_value(const char* at, const char* past, char separator, float& value) {
  PlainNumber number{};
  if (take_plain_number(at, separator, number) != past) return false;
  const auto power = static_cast<std::size_t>(number.exponent - kLeastPower);
  if (power >= kRealPowers.size()) return false;
  value = static_cast<float>(static_cast<double>(number.digits) * kRealPowers[power]);
  return true;
}

/// A logic probe's pins as 0x1F.
bool take_word(std::string_view cell, const ScopeColumn& column, float& value) {
  const auto word = column.bits > 0 ? parse_word_cell(cell) : std::nullopt;
  if (word) value = static_cast<float>(*word);
  return word.has_value();
}

bool scale_to_picoseconds(PlainNumber number, Time& time) {
  if (std::abs(number.exponent) > kMostPlainDigits) return false;
  if (number.exponent >= 0) {
    return !__builtin_mul_overflow(number.digits, kWholePowers[number.exponent], &time) && time <= limits::kTime &&
           time >= -limits::kTime;
  }
  const std::int64_t divisor = kWholePowers[-number.exponent];
  time = (number.digits + (number.digits < 0 ? -divisor : divisor) / 2) / divisor;
  return true;
}

}  // namespace

ScopeRows::ScopeRows(CsvRows& rows, const ScopeLayout& layout)
    : rows_(rows), layout_(layout), latest_values_(layout.columns.size(), NAN) {
  use_of_cell_.assign(std::max(layout.time_column, layout.columns.back().index) + 1, kPassedOver);
  use_of_cell_[layout.time_column] = kTime;
  for (int column = 0; column < std::ssize(layout.columns); ++column)
    use_of_cell_[layout.columns[column].index] = column;
  constexpr Femtoseconds kPast8Digits = 100'000'000;
  if (layout.time_unit % kFemtosecondsPerPicosecond == 0 && is_in_time_range(layout.time_offset) &&
      is_in_time_range(layout.time_offset + kPast8Digits * layout.time_unit)) {
    whole_unit_ = round_to_picoseconds(layout.time_unit);
    whole_offset_ = round_to_picoseconds(layout.time_offset);
  }
  for (int power = 0; power <= kMostPlainDigits && layout.time_offset == 0; ++power) {
    if (layout.time_unit == kWholePowers[power] * kFemtosecondsPerPicosecond) picosecond_digits_ = power;
  }
}

bool ScopeRows::read(ScopeSamples& samples) {
  samples.values.resize(layout_.columns.size());
  samples.rows = 0;
  while (samples.rows == 0) {
    const std::string_view text = rows_.whole_rows();
    if (text.empty()) {
      if (!rows_.next()) return false;
      take_any_row(samples);
      continue;
    }
    const char* const end = text.data() + text.size();
    const char* at = text.data();
    const char* row = at;
    std::size_t counted = 0;  // the samples whose lines `rows_` has counted
    while (at != end && samples.rows < ScopeSamples::kMostRows) {
      row = at;
      at = take_plain_row(row, end, samples);
      if (at != nullptr && samples.times[samples.rows] >= latest_time_) [[likely]] {
        latest_time_ = samples.times[samples.rows++];
        continue;
      }
      rows_.skip_to(row, samples.rows - counted);
      rows_.next();
      at = row + rows_.row().size() + 1;
      take_any_row(samples);
      counted = samples.rows;
    }
    rows_.skip_to(at, samples.rows - counted);
    latest_row_bytes_ = trim({row, at}).size();
  }
  for (std::size_t column = 0; column < latest_values_.size(); ++column)
    latest_values_[column] = samples.values[column][samples.rows - 1];
  return true;
}

/// The fast path. Returns the next row, or null if this one needs `take_any_row`. `end` follows a line end.
inline const char* ScopeRows::take_plain_row(const char* at, const char* end, ScopeSamples& samples) {
  constexpr std::ptrdiff_t kLookAhead = 64 + CellCache::kLongest;
  const char separator = layout_.separator;
  const std::size_t row = samples.rows;
  const int* const last = &use_of_cell_.back();
  const char* searched = at;
  std::uint64_t ends = 0;
  for (const int* use = use_of_cell_.data();; ++use, ends &= ends - 1) {
    if (ends == 0 && end - at >= kLookAhead) {
      searched = at;
      ends = find_cell_ends(at, separator);
    }
    if (ends == 0) return nullptr;
    const char* const past = searched + std::countr_zero(ends);
    const auto parse_value = [&](float& value) {
      return take_plain_value(at, past, separator, value) || take_word({at, past}, layout_.columns[*use], value);
    };
    if (*use >= 0 && !cache_.look_up(at, static_cast<std::size_t>(past - at), samples.values[*use][row], parse_value))
      return nullptr;
    if (*use == kTime && !take_plain_time(at, past, samples.times[row])) return nullptr;
    at = past;
    if (use == last) break;
    if (*at++ != separator) return nullptr;
  }
  while (*at == separator || *at == '\r' || *at == ' ') ++at;
  return *at == '\n' ? at + 1 : nullptr;
}

inline bool ScopeRows::take_plain_time(const char* at, const char* past, Time& time) const {
  // Up to eight bare digits, as Rigol's row numbers are.
  if (const std::ptrdiff_t size = past - at; whole_unit_ > 0 && size > 0 && size <= 8) {
    if (const std::uint64_t digits = (load_little_endian(at) ^ kEightZeros) << (64 - 8 * size);
        are_eight_digits(digits)) {
      time = whole_offset_ + whole_unit_ * static_cast<Time>(value_of_eight_digits(digits));
      return true;
    }
  }
  PlainNumber number{};
  if (take_plain_number(at, layout_.separator, number) != past) return false;
  if (picosecond_digits_ >= 0) return scale_to_picoseconds({number.digits, number.exponent + picosecond_digits_}, time);
  const Femtoseconds exact = layout_.time_offset + number.digits * layout_.time_unit;
  if (number.exponent != 0 || !is_in_time_range(exact)) return false;
  time = round_to_picoseconds(exact);
  return true;
}

void ScopeRows::take_any_row(ScopeSamples& samples) {
  const std::string_view row = rows_.row();
  const std::vector<std::string_view>& cells = rows_.split(layout_.separator);
  if (row.starts_with("```")) return;  // pasted from a web page
  if (rows_.cells().all_empty() || trim(row).find_first_not_of("\x1a\",; \t") == std::string_view::npos) return;
  if (cells[0].starts_with('#') && (cells.size() < use_of_cell_.size() || !scale_decimal(cells[1], 1))) return;
  if (cells.size() < use_of_cell_.size()) {
    if (rows_.may_be_partial()) return rows_.drop_partial_row();
    // A row with only its time is a sample without data.
    if (cells.size() != layout_.time_column + 1)
      refuse("{}: this row has {} cells, but the samples take {}", rows_.location(), cells.size(), use_of_cell_.size());
  }
  if (!rows_.cells().all_empty(std::max(use_of_cell_.size(), layout_.cells)))
    refuse("{}: this row has more cells than there are headings", rows_.location());
  const std::string_view time_cell = trim(cells[layout_.time_column]);
  auto time = scale_decimal(time_cell, layout_.time_unit);
  if (!time) time = parse_time_with_unit(time_cell);
  if (!time || !is_in_time_range(*time + layout_.time_offset))
    refuse("{}: '{}' is not a time within 53 days", rows_.location(), excerpt(time_cell));
  // A number that was cut off still looks like one, so a short last row keeps the value before it.
  const bool last_may_be_cut = rows_.may_be_partial() && trim(row).size() < latest_row_bytes_;
  for (std::size_t column = 0; column < layout_.columns.size(); ++column) {
    const std::size_t index = layout_.columns[column].index;
    samples.values[column][samples.rows] = index >= cells.size() ? NAN
                                           : last_may_be_cut && index + 1 == cells.size()
                                               ? latest_values_[column]
                                               : value_in(trim(cells[index]), layout_.columns[column]);
  }
  const Time now = samples.times[samples.rows++] = round_to_picoseconds(*time + layout_.time_offset);
  if (now < latest_time_)
    refuse("{}: time runs backwards, from {} to {}", rows_.location(), format_time(latest_time_), format_time(now));
  latest_time_ = now;
}

float ScopeRows::value_in(std::string_view cell, const ScopeColumn& column) const {
  constexpr Femtoseconds kParts = 1'000'000'000;
  constexpr float kOverRange = 1e30F;
  if (const auto value = scale_decimal(cell, kParts)) return static_cast<float>(static_cast<double>(*value) / kParts);
  if (float pins = 0; take_word(cell, column, pins)) return pins;
  if (const auto volts = parse_volts_cell(cell)) return static_cast<float>(*volts / column.volts_per_unit);
  const std::string word = to_lower(cell.substr(cell.find_first_of("+-") == 0 ? 1 : 0));
  if (word == "∞" || word == "inf" || word == "infinity") return cell.starts_with('-') ? -kOverRange : kOverRange;
  if (word.empty() || word == "nan") return NAN;
  if (const auto level = parse_level_cell(cell)) return !is_driven(*level) ? NAN : *level == Logic::kHigh ? 1 : 0;
  refuse("{}: '{}' under {} is not a voltage", rows_.location(), excerpt(cell), excerpt(column.name));
}

}  // namespace vfdsim
