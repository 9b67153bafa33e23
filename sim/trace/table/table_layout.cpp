#include "sim/trace/table/table_layout.h"

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/trace/io/encoding.h"
#include "sim/trace/table/table_cells.h"

namespace vfdsim {
namespace {

constexpr std::string_view kSeparators = "\t;,| ";

std::optional<Femtoseconds> bracketed_unit(std::string_view text) { return parse_time_unit(strip(text, " []()_/-,:")); }

bool says_samples(std::string_view text) {
  return is_among(strip(text, " []()."),
                  {"sample", "samples", "sample number", "sample_number", "sample #", "sample no"});
}

/// Rates how clearly a heading names the time, from 0 (not at all) to 4, and fills in the column's unit.
int rate_time_heading(std::string_view heading, TimeColumn& column) {
  const std::string lower = to_lower(strip(heading, "#% "));
  for (const std::string_view word : {"timestamp", "time stamp", "time in ", "time", "t"}) {
    if (!lower.starts_with(word)) continue;
    const std::string_view rest = std::string_view(lower).substr(word.size());
    const bool set_apart = rest.find_first_of(" [(_/") == 0;
    if (word == "t" && !rest.empty() && !set_apart) continue;  // TMS does not mean "t in ms"
    column.unit = bracketed_unit(rest);
    column.counts_samples = says_samples(rest);
    if (column.unit || column.counts_samples) return 4;
    if (rest.empty() || (word != "t" && rest.find_first_of("[(") <= 1)) return 2;
  }
  const std::size_t bracket = lower.find_last_of("[(");
  if (bracket != std::string::npos) {
    column.unit = bracketed_unit(lower.substr(bracket));
  } else if (lower.find("second") != std::string::npos) {
    column.unit = parse_time_unit(lower);
  }
  column.counts_samples = says_samples(lower);
  return column.unit ? 3 : column.counts_samples ? 1 : 0;
}

std::optional<TimeColumn> find_time_column(const std::vector<std::string>& headings) {
  std::optional<TimeColumn> best;
  int best_rating = 0;
  for (std::size_t index = 0; index < headings.size(); ++index) {
    TimeColumn column{index};
    if (const int rating = rate_time_heading(headings[index], column); rating > best_rating) {
      best_rating = rating;
      best = column;
    }
  }
  return best;
}

bool is_comment_row(std::string_view row) {
  row = trim(row);
  if (row.starts_with('"')) row.remove_prefix(1);
  return row.starts_with('#') || row.starts_with(';') || row.starts_with("//");
}

class LayoutFinder {
 public:
  explicit LayoutFinder(CsvRows& rows) : rows_(rows) {}

  TableLayout find() {
    for (std::size_t seen = 0; seen < limits::kTitleRows && rows_.next();) {
      const std::string row = as_utf8(rows_.row());
      if (strip(row, " \t\r,;|\"").empty()) continue;
      ++seen;
      if (layout_.time ? follows_headings(row) : begins_untimed_samples(row)) {
        rows_.step_back();
        return finish();
      }
      read_comment(
          strip(std::string_view(row).substr(std::min(row.find_first_not_of(" \"#/"), row.size())), " \t\r,;\""));
      if (!is_comment_row(row)) previous_row_ = row;
      if (take_as_headings(row) && layout_.is_spi_export()) return finish();
    }
    if (layout_.time && layout_.separator != ' ' && !rows_.next()) return finish();
    if (!rejection_.empty()) throw InputError(rejection_);
    refuse(
        "{}: is in no trace format that vfdsim reads; a table needs a row of headings such as Time [s],STB,CLK,DIN "
        "within its first {} rows",
        rows_.name(), limits::kTitleRows);
  }

 private:
  std::vector<std::string> cells_of(std::string_view row, char separator) {
    if (cells_.split(row, separator).size() > limits::kColumns)
      refuse("{}: a row has more than {} columns", rows_.location(), limits::kColumns);
    return cells_.as_headings();
  }

  void read_comment(std::string_view comment) {
    const std::string lower = to_lower(comment);
    const std::size_t colon = comment.find_first_of(":=,;\t");
    const std::string_view value = colon == std::string_view::npos ? "" : strip(comment.substr(colon + 1), " \t,;\"");
    if (lower.starts_with("csv") && lower.find("generated") != std::string::npos) {
      const bool dsview = lower.find("dsview") != std::string::npos || lower.find("4dsl") != std::string::npos;
      if (dsview || lower.find("libsigrok") != std::string::npos)
        layout_.writer = dsview ? TableWriter::kDsview : TableWriter::kSigrok;
    } else if (lower.starts_with("digilent")) {
      layout_.writer = TableWriter::kWaveForms;
      layout_.holds_raw_words = lower.ends_with("raw data");
    } else if (lower.starts_with("samplerate") || lower.starts_with("sample rate") ||
               lower.starts_with("meta samplerate")) {
      // A unit in the key, as in "Sample rate (MHz)", would be missed: such a line is passed over.
      if (strip(lower.substr(0, colon), " ").ends_with("rate")) layout_.sample_rate = parse_sample_rate(value);
    } else if (lower.starts_with("channels (") && !value.empty()) {
      listed_channels_ = value;
    }
  }

  bool take_as_headings(std::string_view row) {
    TableLayout best;
    for (const char separator : kSeparators) {
      if (separator == ' ' && (is_comment_row(row) || row.find_first_of("\t;,|") != std::string_view::npos)) continue;
      if (row.starts_with("; ") && layout_.writer != TableWriter::kUnknown) break;  // a comment may list a channel "T"
      TableLayout candidate = layout_;
      candidate.separator = separator;
      candidate.headings = cells_of(row, separator);
      candidate.time = find_time_column(candidate.headings);
      if (candidate.column("type") && candidate.column("start_time")) {
        candidate.writer = TableWriter::kSpiTable;
        candidate.time = TimeColumn{*candidate.column("start_time"), kFemtosecondsPerSecond};
      } else if (candidate.time && candidate.column("Packet ID")) {
        candidate.writer = TableWriter::kSpiPackets;
      }
      // Where a space separates, "Time [s]" would be two headings.
      const bool unit_stands_alone =
          separator == ' ' && candidate.time && candidate.headings[candidate.time->index].find_first_of("[(") == 0;
      if (unit_stands_alone && candidate.time->index > 0)
        candidate.headings.erase(candidate.headings.begin() + static_cast<std::ptrdiff_t>(--candidate.time->index));
      if (candidate.time && candidate.headings.size() > std::max<std::size_t>(best.headings.size(), 1))
        best = std::move(candidate);
    }
    if (!best.time) return false;
    if (best.column("Analyzer Name") && best.column("Decoded Protocol Result")) {
      refuse(
          "{}: this is Saleae Logic 1's list of decoded protocol results, which does not show frames; choose Options > "
          "Export Data there and save the channels as CSV or VCD, or export from the SPI analyzer's own menu",
          rows_.name());
    }
    layout_ = std::move(best);
    rejection_.clear();
    return true;
  }

  bool follows_headings(std::string_view row) {
    const std::vector<std::string> cells = cells_of(row, layout_.separator);
    const std::string cell = layout_.time->index < cells.size() ? cells[layout_.time->index] : "";
    if (is_time_cell(cell)) return true;
    const auto unit = bracketed_unit(cell);
    const bool is_row_of_units = (unit || strip(cell, "-").empty()) && std::ranges::none_of(cells, is_time_cell);
    if (is_row_of_units && unit) {
      if (layout_.time->unit.value_or(*unit) != *unit)
        refuse("{}: the unit '{}' is not the one in the heading above it", rows_.location(), excerpt(cell));
      layout_.time->unit = unit;
    } else if (!is_row_of_units && !is_comment_among_values(row, layout_)) {
      // What looked like headings was a title, or else this row is bad.
      rejection_ =
          fmt::format("{}: '{}' is not a time; write a number or an ISO 8601 time", rows_.location(), excerpt(cell));
      layout_.time.reset();
    }
    return false;
  }

  bool begins_untimed_samples(std::string_view row) {
    for (const char separator : kSeparators) {
      const std::vector<std::string> cells = cells_of(row, separator);
      const bool from_sigrok = layout_.writer == TableWriter::kSigrok;
      if (previous_row_.empty() && cells == listed_channel_names()) return false;  // channels may be named 0 and 1
      const auto is_value = [&](const std::string& cell) { return parse_level_cell(cell) || is_time_cell(cell); };
      const auto values = static_cast<std::size_t>(std::ranges::count_if(cells, is_value));
      const bool headed = cells_of(previous_row_, separator).size() == cells.size() && !cells.empty() &&
                          parse_level_cell(cells.front());
      if (values < (from_sigrok && row.size() <= 2 ? 1U : 2U) || (values < cells.size() && !headed)) continue;
      if (!rejection_.empty()) throw InputError(rejection_);
      if (!parse_level_cell(cells.front())) {
        refuse("{}: no heading above this row names the time; head that column Time [s], or ms, us or ns",
               rows_.location());
      }
      layout_.separator = separator;
      layout_.headings = cells_of(previous_row_, separator);
      if (layout_.headings.size() != cells.size()) {
        layout_.headings.assign(cells.size(), "logic");
      }
      return true;
    }
    return false;
  }

  std::vector<std::string> listed_channel_names() {
    if (listed_channels_.empty()) return {};
    const std::size_t separator =
        listed_channels_.find(',') != std::string::npos ? std::string::npos : listed_channels_.find_first_of(";\t");
    std::vector<std::string> names;
    for (const std::string_view name :
         split(listed_channels_, separator == std::string::npos ? ',' : listed_channels_[separator])) {
      names.emplace_back(strip(name, " \""));
    }
    return names;
  }

  // sigrok heads every column "logic" and lists the names in a comment.
  void name_logic_columns() {
    const std::vector<std::string> names = listed_channel_names();
    const std::size_t columns = layout_.headings.size() - (layout_.time ? 1 : 0);
    const bool has_trigger = equal_ignoring_case(layout_.headings.back(), "Trigger");
    const bool names_fit = names.size() == columns || (has_trigger && names.size() + 1 == columns);
    std::size_t channel = 0;
    for (std::size_t index = 0; index < layout_.headings.size(); ++index) {
      if (layout_.time && layout_.time->index == index) continue;
      if (equal_ignoring_case(layout_.headings[index], "logic")) {
        layout_.headings[index] = names_fit ? names[channel] : fmt::format("Channel {}", channel);
        if (layout_.time && layout_.writer == TableWriter::kUnknown) layout_.writer = TableWriter::kSigrok;
      }
      ++channel;
    }
  }

  TableLayout finish() {
    name_logic_columns();
    if (layout_.writer == TableWriter::kUnknown && layout_.time) {
      const std::string& heading = layout_.headings[layout_.time->index];
      if (equal_ignoring_case(heading, "Time [s]")) layout_.writer = TableWriter::kLogic2;
      if (equal_ignoring_case(heading, "Time[s]")) layout_.writer = TableWriter::kLogic1;
    }
    return std::move(layout_);
  }

  CsvRows& rows_;
  CsvCells cells_;
  TableLayout layout_;
  std::string previous_row_;
  std::string listed_channels_;
  std::string rejection_;  // why the latest row that looked like headings was rejected
};

}  // namespace

std::optional<std::size_t> TableLayout::column(std::string_view heading) const {
  const auto found =
      std::ranges::find_if(headings, [&](const std::string& one) { return equal_ignoring_case(one, heading); });
  if (found == headings.end()) return {};
  return found - headings.begin();
}

bool is_comment_among_values(std::string_view row, const TableLayout& layout) {
  if (!is_comment_row(row)) return false;
  CsvCells splitter;
  const auto& cells = splitter.split(row, layout.separator);
  const auto is_value = [](std::string_view cell) { return parse_level_cell(cell) || parse_word_cell(cell); };
  return cells.size() < layout.headings.size() || std::ranges::none_of(cells, is_value);
}

TableLayout read_table_layout(CsvRows& rows) { return LayoutFinder(rows).find(); }

}  // namespace vfdsim
