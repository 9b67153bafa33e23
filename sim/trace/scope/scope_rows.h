#pragma once

#include <array>
#include <span>
#include <vector>

#include "sim/trace/scope/cell_cache.h"
#include "sim/trace/scope/scope_layout.h"

namespace vfdsim {

/// Some rows of a scope's table.
struct ScopeSamples {
  static constexpr std::size_t kMostRows = 256;

  std::size_t rows = 0;
  std::array<Time, kMostRows> times{};
  std::vector<std::array<float, kMostRows>> values;  // by column of the layout; NaN where a cell is empty
};

/// One pass over the samples of a scope's table.
class ScopeRows {
 public:
  /// The next of `rows` is the first sample.
  ScopeRows(CsvRows& rows, const ScopeLayout& layout);

  /// False at the end. Throws InputError.
  bool read(ScopeSamples& samples);

 private:
  static constexpr int kPassedOver = -1;
  static constexpr int kTime = -2;

  const char* take_plain_row(const char* at, const char* end, ScopeSamples& samples);
  bool take_plain_time(const char* at, const char* past, Time& time) const;
  void take_any_row(ScopeSamples& samples);
  float value_in(std::string_view cell, const ScopeColumn& column) const;

  CsvRows& rows_;
  const ScopeLayout& layout_;
  std::vector<int> use_of_cell_;  // a column of the layout, kTime or kPassedOver
  int picosecond_digits_ = -1;    // n, if the time's unit is 10^n ps
  Time whole_unit_ = 0;           // the unit, if it is whole picoseconds and eight digits of it stay in range
  Time whole_offset_ = 0;
  std::size_t latest_row_bytes_ = 0;
  std::vector<float> latest_values_;
  Time latest_time_ = -limits::kTime;
  CellCache cache_;
};

}  // namespace vfdsim
