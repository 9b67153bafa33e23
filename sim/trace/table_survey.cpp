#include "sim/trace/table_survey.h"

#include "sim/text.h"
#include "sim/trace/table_cells.h"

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
    } else if (scale_decimal(cell, 1)) {
      ++fractions;
    } else if (!cell.empty()) {
      ++others;
    }
  }

  // A stray bad cell leaves a column what it is, so that reading it names the line.
  ColumnKind kind() const {
    const std::size_t filled = levels + words + fractions + others;
    if (2 * others >= filled) return ColumnKind::kOther;
    if (fractions > 1 && 10 * fractions > filled) return ColumnKind::kAnalog;
    return words > 1 || words == filled ? ColumnKind::kWords : ColumnKind::kLevels;
  }
};

}  // namespace

TableSurvey survey_table(CsvRows& rows, const TableLayout& layout) {
  constexpr std::size_t kSurveyedBytes = 1 << 15;
  constexpr std::size_t kSurveyedRows = 1000;
  std::string_view text = rows.rest().peek(kSurveyedBytes);
  TableSurvey survey;
  std::vector<CellTally> tallies(layout.headings.size());
  CsvCells splitter;
  std::optional<Femtoseconds> previous_time;
  std::size_t surveyed = 0;
  for (std::size_t end = 0; surveyed < kSurveyedRows && !text.empty();
       text.remove_prefix(std::min(end + 1, text.size()))) {
    end = std::min(text.find('\n'), text.size());
    const auto& cells = splitter.split(text.substr(0, end), layout.separator);
    if (cells.size() < tallies.size() || splitter.all_empty() || (end == text.size() && surveyed > 0)) continue;
    if (layout.time) {
      const std::string_view cell = trim(cells[layout.time->index]);
      const auto time = scale_decimal(cell, kFemtosecondsPerSecond);
      if (!time && !parse_iso_time(cell)) continue;
      survey.times_are_dates = !time;
      if (time && previous_time && *time > *previous_time) {
        survey.shortest_step = std::min(survey.shortest_step.value_or(kFarOutOfRange), *time - *previous_time);
      }
      previous_time = time;
    }
    for (std::size_t column = 0; column < tallies.size(); ++column) tallies[column].count(cells[column]);
    ++surveyed;
  }
  for (const CellTally& tally : tallies) survey.columns.push_back(surveyed == 0 ? ColumnKind::kLevels : tally.kind());
  return survey;
}

}  // namespace vfdsim
