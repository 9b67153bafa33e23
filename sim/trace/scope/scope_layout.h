// What stands above and beside the samples in an oscilloscope's table.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/trace/table/table_survey.h"

namespace vfdsim {

struct ScopeColumn {
  std::size_t index = 0;
  std::string name;
  double volts_per_unit = 1;
  int bits = 0;  // above 0 for a logic probe's pins as one number, the lowest of which is D`first_bit`
  int first_bit = 0;
};

struct ScopeLayout {
  std::string format;
  char separator = ',';
  std::size_t time_column = 0;
  Femtoseconds time_unit = kFemtosecondsPerSecond;  // Rigol's increment, where the column counts samples
  Femtoseconds time_offset = 0;
  std::optional<Femtoseconds> sample_interval;
  std::uint64_t first_line = 0;  // of the samples; 0 for the next that is read
  std::size_t cells = 0;         // the most that a row may have
  std::vector<ScopeColumn> columns;
  std::vector<std::string> left_out;  // the names of columns in other units than volts
};

/// Recognises an oscilloscope maker's layout in the start of a text; empty if there is none. Throws InputError.
std::optional<ScopeLayout> find_scope_layout(std::string_view head, const std::string& name);

/// Treats an ordinary table as a scope's, if it has too few columns of levels for a bus and some of voltages.
std::optional<ScopeLayout> as_scope_layout(const TableLayout& table, const TableSurvey& survey);

}  // namespace vfdsim
