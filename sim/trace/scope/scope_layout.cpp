#include "sim/trace/scope/scope_layout.h"

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/trace/io/encoding.h"
#include "sim/trace/table/table_cells.h"

namespace vfdsim {
namespace {

struct HeadRow {
  std::uint64_t line;
  std::vector<std::string> cells;

  std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
};

bool is_number(std::string_view cell) { return scale_decimal(cell, 1) || parse_time_with_unit(cell); }

/// Returns the "V" of "(V)" or "CH 1 [V]", or the whole cell if it ends in no brackets.
std::string_view unit_part(std::string_view cell) {
  const std::size_t open = cell.find_last_of("([");
  if (open == std::string_view::npos || cell.find_last_of(")]") != cell.size() - 1) return cell;
  return trim(cell.substr(open + 1, cell.size() - open - 2));
}

/// `unit` is empty where there is no row of units; the heading may then end in one.
void add_column(ScopeLayout& layout, std::size_t index, std::string_view heading, std::string_view unit) {
  layout.cells = std::max(layout.cells, index + 1);
  if (heading.empty()) return;
  ScopeColumn column{index, std::string(heading)};
  const std::string lower = to_lower(heading);
  const auto ends = split(lower, '-');
  if (ends.size() == 2 && ends[0].starts_with('d') && ends[1].starts_with('d')) {
    const auto one = parse_unsigned(ends[0].substr(1));
    const auto other = parse_unsigned(ends[1].substr(1));
    constexpr std::uint64_t kProbePins = 16;
    if (one && other && std::max(*one, *other) < kProbePins) {
      column.first_bit = static_cast<int>(std::min(*one, *other));
      column.bits = static_cast<int>(std::max(*one, *other)) - column.first_bit + 1;
      layout.columns.push_back(column);
      return;
    }
  }
  if (lower.starts_with("x(")) column.name = unit_part(heading);  // a Rigol DS1000E's X(CH1)
  if (unit.empty() && unit_part(heading) != heading && volts_in(unit_part(heading))) {
    unit = unit_part(heading);
    if (const auto bare = trim(heading.substr(0, heading.find_last_of("(["))); !bare.empty()) column.name = bare;
  }
  const auto volts = unit.empty() || unit == "-" ? 1 : volts_in(unit);
  column.volts_per_unit = volts.value_or(0);
  if (volts) {
    layout.columns.push_back(column);
  } else {
    layout.left_out.push_back(column.name);
  }
}

class ScopeLayoutFinder {
 public:
  ScopeLayoutFinder(std::string_view head, char separator, const std::string& name) : name_(name) {
    layout_.separator = separator;
    CsvCells splitter;
    for (std::uint64_t line = 1; !head.empty() && rows_.size() <= limits::kTitleRows; ++line) {
      const std::string row = as_utf8(take_line(head));
      splitter.split(row, separator);
      HeadRow parsed{line, splitter.as_headings()};
      if (!parsed.cells.empty() && !parsed[0].starts_with('#')) rows_.push_back(std::move(parsed));
    }
  }

  std::optional<ScopeLayout> find() {
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      layout_.first_line = rows_[row].line;
      if (equal_ignoring_case(rows_[row][0], "Record Length") && is_number(rows_[row][3]) && is_number(rows_[row][4])) {
        take_settings_at_the_side(row);
      } else if (!is_number(rows_[row][0])) {
        continue;
      } else if (row == 0 || !(take_row_of_units(row - 1) || take_headings(rows_[row - 1]))) {
        return {};
      }
      if (!layout_.sample_interval) layout_.sample_interval = stated_interval();
      return std::move(layout_);
    }
    return {};
  }

 private:
  std::optional<std::string_view> setting(std::string_view key, std::size_t column = 0) const {
    for (const HeadRow& row : rows_) {
      if (equal_ignoring_case(row[column], key)) return row[column + 1];
    }
    return {};
  }

  std::optional<Femtoseconds> stated_interval() const {
    const std::string_view value = setting("Sample Interval").value_or("");
    const std::vector<std::string_view> words = split_words(value.substr(value.rfind(':') + 1));  // "CH1:1e-08"
    const auto interval = words.empty() ? std::nullopt : scale_decimal(words[0], kFemtosecondsPerSecond);
    return interval > 0 ? interval : std::nullopt;
  }

  // Tektronix: six columns a channel, of which the fourth is the time and the fifth the voltage.
  void take_settings_at_the_side(std::size_t first_row) {
    constexpr std::size_t kGroup = 6;
    const HeadRow& first = rows_[first_row];
    layout_.format = "Tektronix CSV";
    layout_.time_column = 3;
    for (std::size_t group = 0; is_number(first[group + 4]); group += kGroup) {
      layout_.cells = group + kGroup;
      std::string_view source = setting("Source", group).value_or("");
      const std::string lower = to_lower(source);
      if (lower.starts_with("glitch capture") && is_number(first[kGroup + 4])) continue;
      if (lower.starts_with("sample ")) source.remove_prefix(std::string_view("sample ").size());
      if (scale_decimal(first[group + 3], kFemtosecondsPerSecond) != scale_decimal(first[3], kFemtosecondsPerSecond))
        refuse("{}: its channels begin at different times; save all of them from one acquisition", name_);
      add_column(layout_, group + 4, source.empty() ? fmt::format("CH{}", group / kGroup + 1) : source,
                 unit_part(setting("Vertical Units", group).value_or("")));
    }
  }

  bool take_row_of_units(std::size_t row) {
    const HeadRow& units = rows_[row];
    const bool counts = equal_ignoring_case(units[0], "Sequence");
    const auto time_unit = parse_time_unit(unit_part(units[0]));
    const auto is_volts = [](std::string_view cell) { return volts_in(unit_part(cell)).has_value(); };
    const bool is_bare = units[0].find_first_of("([") == 0 || unit_part(units[0]) == units[0];
    if (!is_bare || !(counts || (time_unit && std::ranges::any_of(units.cells, is_volts)))) return false;
    const HeadRow names = row > 0 ? rows_[row - 1] : HeadRow{};
    const std::string first = to_lower(names[0]);
    const bool is_rigol = counts || first == "x" || (first.empty() && row > 0) || to_lower(names[1]).starts_with("x(");
    const bool is_pico = units[0].starts_with('(');
    const bool is_named = is_rigol || is_pico || first == "x-axis" || first == "source" || first.starts_with("time");
    layout_.format = is_rigol                                                     ? "Rigol CSV"
                     : is_pico                                                    ? "PicoScope CSV"
                     : first == "x-axis"                                          ? "Keysight CSV"
                     : first != "time" && equal_ignoring_case(units[0], "Second") ? "Siglent CSV"
                                                                                  : "CSV of voltages";
    layout_.time_unit = time_unit.value_or(0);
    std::size_t columns = std::max(units.cells.size(), is_named ? names.cells.size() : 0);
    if (counts) columns = take_start_and_increment(names, units);
    for (std::size_t column = 1; column < columns; ++column)
      add_column(layout_, column, is_named ? names[column] : fmt::format("CH{}", column), unit_part(units[column]));
    return true;
  }

  /// Returns the column of Start, before which the channels stand.
  std::size_t take_start_and_increment(const HeadRow& names, const HeadRow& units) {
    const auto is_start = [](std::string_view name) { return equal_ignoring_case(name, "Start"); };
    const auto column = static_cast<std::size_t>(std::ranges::find_if(names.cells, is_start) - names.cells.begin());
    const auto start = scale_decimal(units[column], kFemtosecondsPerSecond);
    const auto increment = scale_decimal(units[column + 1], kFemtosecondsPerSecond);
    if (!start || !increment || *increment < 1 || *increment > 1000 * kFemtosecondsPerSecond) {
      refuse("{}:{}: the rows are numbered, but Start and Increment are missing or are no times in seconds", name_,
             units.line);
    }
    layout_.time_offset = *start;
    layout_.sample_interval = layout_.time_unit = *increment;
    return column;
  }

  // These have no row of units: Tektronix with its settings on top, "X,CH 1 (V)", and Rigol's logic probe.
  bool take_headings(const HeadRow& headings) {
    const std::string first = to_lower(headings[0]);
    if (first != "x" && !first.starts_with("time")) return false;
    for (std::size_t column = 1; column < headings.cells.size(); ++column) {
      const std::string_view heading = headings[column];
      if (const std::size_t equals = heading.find('='); equals == std::string_view::npos) {
        add_column(layout_, column, heading, "");
      } else if (equal_ignoring_case(trim(heading.substr(0, equals)), "tInc")) {
        const auto interval = scale_decimal(trim(heading.substr(equals + 1)), kFemtosecondsPerSecond);
        if (interval > 0) layout_.sample_interval = interval;
      }
    }
    const auto unit = parse_time_unit(unit_part(first));
    layout_.time_unit = unit.value_or(kFemtosecondsPerSecond);
    const bool is_tektronix = first == "time" && (setting("Model") || setting("Sample Interval"));
    const bool has_probe = std::ranges::any_of(layout_.columns, [](const ScopeColumn& one) { return one.bits > 0; });
    const bool all_in_volts = std::all_of(headings.cells.begin() + 1, headings.cells.end(), [](std::string_view cell) {
      return unit_part(cell) != cell && volts_in(unit_part(cell));
    });
    layout_.format = is_tektronix ? "Tektronix CSV" : has_probe || first == "x" ? "Rigol CSV" : "CSV of voltages";
    return !layout_.columns.empty() && (is_tektronix || ((unit || first == "x") && (has_probe || all_in_volts)));
  }

  const std::string& name_;
  std::vector<HeadRow> rows_;
  ScopeLayout layout_;
};

}  // namespace

std::optional<ScopeLayout> find_scope_layout(std::string_view head, const std::string& name) {
  for (const char separator : {'\t', ';', ',', '|'}) {
    if (head.find(separator) == std::string_view::npos) continue;
    if (auto layout = ScopeLayoutFinder(head, separator, name).find()) return layout;
  }
  return {};
}

std::optional<ScopeLayout> as_scope_layout(const TableLayout& table, const TableSurvey& survey) {
  if (!table.time || !(table.time->unit || survey.times_need_no_unit) || !survey.grouped_time.empty() ||
      table.writer == TableWriter::kSigrok)
    return {};
  ScopeLayout layout{"CSV of voltages", table.separator, table.time->index,
                     table.time->unit.value_or(kFemtosecondsPerSecond)};
  layout.cells = table.headings.size();
  int analog = 0;
  int others = 0;
  for (std::size_t column = 0; column < table.headings.size(); ++column) {
    if (column == layout.time_column || survey.columns[column] == ColumnKind::kOther) continue;
    if (survey.columns[column] == ColumnKind::kWords) return {};
    ++(survey.columns[column] == ColumnKind::kAnalog ? analog : others);
    add_column(layout, column, table.headings[column], "");
  }
  constexpr int kFewestWires = 3;
  if (analog == 0 || others >= kFewestWires || (others > 0 && analog + others < kFewestWires)) return {};
  return layout;
}

}  // namespace vfdsim
