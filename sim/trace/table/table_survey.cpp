#include "sim/trace/table/table_survey.h"

#include <algorithm>

#include "sim/base/text.h"
#include "sim/trace/table/table_cells.h"

namespace vfdsim {
namespace {

struct CellTally {
  std::size_t levels = 0;
  std::size_t words = 0;
  std::size_t fractions = 0;
  std::size_t others = 0;

  void count(std::string_view cell) {
    if (cell == "0" || cell == "1" || parse_level_cell(cell)) {
      ++levels;
    } else if (parse_word_cell(cell)) {
      ++words;
    } else if (scale_decimal(cell, 1) || parse_volts_cell(cell)) {
      ++fractions;
    } else if (!cell.empty()) {
      ++others;
    }
  }

  // One bad cell does not change a column's kind, so that the reader can report that cell with its line.
  ColumnKind kind() const {
    const std::size_t filled = levels + words + fractions + others;
    if (2 * others >= filled) return ColumnKind::kOther;
    if (fractions > 1 && 10 * fractions > filled) return ColumnKind::kAnalog;
    return words > 1 || words == filled ? ColumnKind::kWords : ColumnKind::kLevels;
  }
};

/// Whether "1,250" or "1.250" uses the mark that files with this separator do not use for decimals.
bool may_group_thousands(std::string_view cell, char separator) {
  if (cell.starts_with('-')) cell.remove_prefix(1);
  const std::size_t mark = cell.find(separator == ';' ? '.' : ',');
  return mark >= 1 && mark <= 3 && cell.size() == mark + 4 && cell.front() != '0';
}

class TimeTally {
 public:
  /// False if the cell is no time.
  bool count(std::string_view cell, char separator) {
    if (!is_time_cell(cell)) return false;
    const auto time = scale_decimal(cell, kFemtosecondsPerSecond);
    survey_.times_need_no_unit = !time;
    if (time && previous_ && *time > *previous_) {
      survey_.shortest_step = std::min(survey_.shortest_step.value_or(kFarOutOfRange), *time - *previous_);
    }
    previous_ = time;
    if (may_group_thousands(cell, separator)) {
      survey_.grouped_time = cell;
    } else if (cell.find_first_of(".,") != std::string_view::npos) {
      shows_decimals_ = true;
    }
    if (const std::size_t digits = cell.substr(cell.starts_with('-') ? 1 : 0).find('E');
        digits != std::string_view::npos) {
      ++(digits == std::string_view("1.65").size() ? short_exponent_forms_ : other_exponent_forms_);
    }
    return true;
  }

  TableSurvey result() {
    if (shows_decimals_) survey_.grouped_time.clear();
    survey_.times_look_rounded = short_exponent_forms_ > 1 && other_exponent_forms_ == 0;
    return survey_;
  }

 private:
  TableSurvey survey_;
  std::optional<Femtoseconds> previous_;
  bool shows_decimals_ = false;
  std::size_t short_exponent_forms_ = 0;
  std::size_t other_exponent_forms_ = 0;
};

}  // namespace

TableSurvey survey_table(CsvRows& rows, const TableLayout& layout) {
  constexpr std::size_t kSurveyedBytes = 1 << 15;
  constexpr std::size_t kSurveyedRows = 1000;
  // From a pipe, this many rows are enough: the survey does not wait for more.
  constexpr std::ptrdiff_t kLeastRows = 32;
  std::string_view text = rows.rest().peek_until(kSurveyedBytes, [&](std::string_view window) {
    return std::ranges::count(window, '\n') >= kLeastRows && rows.rest().would_wait();
  });
  const bool has_rows = !trim(text).empty();
  TimeTally times;
  std::vector<CellTally> tallies(layout.headings.size());
  CsvCells splitter;
  std::size_t surveyed = 0;
  while (surveyed < kSurveyedRows && !text.empty()) {
    if (!holds_a_line(text) && surveyed > 0) break;  // the last row may be incomplete
    const auto& cells = splitter.split(take_line(text), layout.separator);
    if (cells.size() < tallies.size() || splitter.all_empty()) continue;
    if (layout.time && !times.count(trim(cells[layout.time->index]), layout.separator)) continue;
    for (std::size_t column = 0; column < tallies.size(); ++column) tallies[column].count(cells[column]);
    ++surveyed;
  }
  TableSurvey survey = times.result();
  survey.has_rows = has_rows;
  for (const CellTally& tally : tallies) survey.columns.push_back(surveyed == 0 ? ColumnKind::kLevels : tally.kind());
  return survey;
}

}  // namespace vfdsim
