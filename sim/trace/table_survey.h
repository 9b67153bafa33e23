// What a table's first rows say about its columns.
#pragma once

#include <vector>

#include "sim/trace/table_layout.h"

namespace vfdsim {

enum class ColumnKind { kLevels, kWords, kAnalog, kOther };

struct TableSurvey {
  std::vector<ColumnKind> columns;
  bool times_are_dates = false;
  std::optional<Femtoseconds> shortest_step;  // between two rows, were the times seconds
};

/// Looks ahead without moving `rows`.
TableSurvey survey_table(CsvRows& rows, const TableLayout& layout);

}  // namespace vfdsim
