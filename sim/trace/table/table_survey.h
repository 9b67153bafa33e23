// What a table's first rows say about its columns.
#pragma once

#include <string>
#include <vector>

#include "sim/trace/table/table_layout.h"

namespace vfdsim {

enum class ColumnKind { kLevels, kWords, kAnalog, kOther };

struct TableSurvey {
  std::vector<ColumnKind> columns;
  bool has_rows = false;
  bool times_need_no_unit = false;  // they are dates, or each has its own
  bool times_look_rounded = false;  // as a spreadsheet saves small numbers: 1.65E-05
  std::string grouped_time;         // an example, if every time could be a whole number with a thousands separator
  std::optional<Femtoseconds> shortest_step;  // between two rows, if the times are in seconds
};

/// Looks ahead without moving `rows`.
TableSurvey survey_table(CsvRows& rows, const TableLayout& layout);

}  // namespace vfdsim
