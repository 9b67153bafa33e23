// Tables with a column a channel and a row a change or a sample.
#include <utility>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/trace/format_readers.h"
#include "sim/trace/pins/channel_index.h"
#include "sim/trace/queued_reader.h"
#include "sim/trace/table/table_cells.h"
#include "sim/trace/table/table_survey.h"

namespace vfdsim {
namespace {

std::string_view table_format_name(TableWriter writer) {
  switch (writer) {
    case TableWriter::kLogic2: return "Saleae Logic 2 CSV";
    case TableWriter::kLogic1: return "Saleae Logic 1 or Kingst CSV";
    case TableWriter::kSigrok: return "sigrok CSV";
    case TableWriter::kDsview: return "DSView CSV";
    case TableWriter::kWaveForms: return "WaveForms CSV";
    default: return "CSV";
  }
}

class TableReader final : public QueuedReader {
 public:
  TableReader(CsvRows rows, TableLayout layout, const TableSurvey& survey, const OpenOptions& options)
      : QueuedReader(rows.name(), options), rows_(std::move(rows)), layout_(std::move(layout)) {
    facts_.format = table_format_name(layout_.writer);
    facts_.from_analyzer = true;
    x_is_no_data_ = layout_.writer == TableWriter::kLogic2 || layout_.writer == TableWriter::kWaveForms;
    settle_time_axis(survey);
    if (survey.times_look_rounded) {
      warn("coarse-timescale", name_ +
                                   ": some times have only three digits, as after a spreadsheet has rounded them; "
                                   "give the analyzer's own file");
    }
    find_channels(survey);
  }

 private:
  enum class Axis { kRowNumbers, kSampleNumbers, kTimes, kSigrokTimes };

  struct TappedColumn {
    std::size_t column;
    int bit;
    int width;
    std::optional<Logic> level;
    Time changed_at = 0;
  };

  std::string location() const override { return rows_.location(); }

  bool would_wait() const override { return rows_.would_wait(); }

  void settle_time_axis(const TableSurvey& survey) {
    if (!survey.grouped_time.empty()) {
      refuse(
          "{}: times such as '{}' could hold a decimal mark or a thousands separator; save them without "
          "separators, or with another number of decimals",
          name_, excerpt(survey.grouped_time));
    }
    if (!layout_.time || layout_.time->counts_samples) {
      axis_ = layout_.time ? Axis::kSampleNumbers : Axis::kRowNumbers;
      clock_ = require_sample_rate(layout_.sample_rate);
      return;
    }
    const auto rate = settle_sample_rate(layout_.sample_rate);
    if (layout_.writer == TableWriter::kSigrok && rate) {
      axis_ = Axis::kSigrokTimes;
      sigrok_rate_ = layout_.sample_rate.value_or(*rate);
      clock_ = SampleClock(sigrok_rate_);
      while (unit_ > clock_.time_of(1)) unit_ /= 1000;
    } else if (!layout_.time->unit && !survey.times_need_no_unit) {
      assume_seconds(survey);
    }
    unit_ = layout_.time->unit.value_or(unit_);
    times_ = TimeCells(unit_, !layout_.time->unit && survey.times_need_no_unit);
    if (layout_.writer == TableWriter::kSigrok && !rate) {
      warn("coarse-timescale",
           name_ + ": sigrok may cut each sample period short in a time column; give --sample-rate");
    }
  }

  // Milliseconds taken for seconds would pass every rule, so seconds are assumed only if rows are under 0.0001 apart.
  void assume_seconds(const TableSurvey& survey) {
    const std::string heading = excerpt(layout_.headings[layout_.time->index]);
    const bool names_some_unit = heading.find_first_of("[(") != std::string::npos;
    if (names_some_unit || survey.shortest_step.value_or(kFarOutOfRange) >= kFemtosecondsPerSecond / 10'000) {
      fail("the heading '{}' gives no unit that vfdsim knows; write Time [s], or ms, us or ns", heading);
    }
    warn("no-timescale",
         fmt::format("{}: the heading '{}' gives no unit, so its times were taken as seconds", name_, heading));
  }

  void find_channels(const TableSurvey& survey) {
    constexpr int kWordBits = 32;
    for (std::size_t column = 0; column < layout_.headings.size(); ++column) {
      const std::string& heading = layout_.headings[column];
      if (heading.empty() || (layout_.time && layout_.time->index == column)) continue;
      const ColumnKind kind = survey.columns[column];
      const auto range = split_range(heading);
      int width = kind == ColumnKind::kWords || layout_.holds_raw_words ? kWordBits : 1;
      if (range && std::abs(range->left - range->right) < 2 * kWordBits) {
        width = std::abs(range->left - range->right) + 1;
      } else if (kind == ColumnKind::kAnalog) {
        warn("analog-columns",
             fmt::format("{}: columns of analog values, such as '{}', were left out", name_, excerpt(heading)));
        continue;
      } else if (kind == ColumnKind::kOther) {
        continue;
      }
      channels_.push_back(make_channel(heading, width));
      column_of_channel_.push_back(column);
    }
    if (channels_.empty()) fail("no column holds logic levels (0 and 1); export the digital channels' raw data");
  }

  void prepare() override {
    for (const Tap& tap : taps_)
      tapped_.push_back({column_of_channel_[tap.channel], tap.bit, channels_[tap.channel].width()});
  }

  bool decode() override {
    while (!queue_is_full() && !(rows_.would_wait() && has_output())) {
      if (!rows_.next()) {
        if (rows_.cut_short()) warn_truncated();
        return false;
      }
      const auto& cells = rows_.split(layout_.separator);
      if (rows_.may_be_partial() && !is_surely_whole(cells) && !is_filler()) [[unlikely]] {
        warn_truncated();
        return false;
      }
      take_row(cells);
    }
    return true;
  }

  bool is_filler() const {
    const std::string_view row = trim(rows_.row());
    return rows_.cells().all_empty() || is_comment_among_values(row, layout_) ||
           row.find_first_not_of(" \t\r\",;") == std::string_view::npos;
  }

  // A number that was cut off still looks like one, so the last cell is trusted only if it is a single level.
  bool is_surely_whole(const std::vector<std::string_view>& cells) const {
    const std::size_t last = layout_.headings.size() - 1;
    if (cells.size() != last + 1) return cells.size() > last;
    if (layout_.time && layout_.time->index == last) return false;
    if (column_of_channel_.back() != last) return true;
    return channels_.back().width() == 1 && parse_level_cell(cells[last]);
  }

  void take_row(const std::vector<std::string_view>& cells) {
    if (!rows_.cells().fit(layout_.headings.size())) [[unlikely]] {
      if (is_filler()) return;
      rows_.refuse_cell_count(layout_.headings.size());
    }
    const std::string_view time_cell = cells[layout_.time ? layout_.time->index : 0];
    auto time = time_of_row(time_cell);
    if (!time) [[unlikely]] {
      if (is_filler()) return;
      time = time_of_row(trim(time_cell));
      if (!time && layout_.time) fail("'{}' is not a time like those above it", excerpt(time_cell));
      if (!time)
        fail("'{}' is not a level; if that column is the time, head it Time [s], or ms, us or ns", excerpt(time_cell));
    }
    advance_to(*time);
    for (std::uint32_t tap = 0; tap < tapped_.size(); ++tap) {
      TappedColumn& tapped = tapped_[tap];
      const std::string_view cell = cells[tapped.column];
      const bool plain = tapped.width == 1 && cell.size() == 1 && (cell[0] | 1) == '1';
      const Logic level = plain ? static_cast<Logic>(cell[0] & 1) : level_in(trim(cell), tapped);
      if (tapped.level == level) continue;
      if (tapped.level && tapped.changed_at == facts_.end && facts_.end != facts_.start) [[unlikely]]
        warn_of_lost_pulse();
      tapped.level = level;
      tapped.changed_at = facts_.end;
      emit(tap, level, level == Logic::kX && x_is_no_data_);
    }
  }

  void warn_of_lost_pulse() {
    warn("coarse-timescale",
         fmt::format("{}: a channel changes twice at {}, so that pulse is lost; the times have too few "
                     "digits, as after a spreadsheet has rounded them",
                     location(), format_time(facts_.end)));
  }

  std::optional<Femtoseconds> time_of_row(std::string_view cell) {
    if (axis_ == Axis::kTimes) return times_.parse(cell);
    if (axis_ == Axis::kRowNumbers) {
      if (cell != "0" && cell != "1" && !parse_level_cell(cell)) return {};
      return clock_.time_of(rows_taken_++);
    }
    constexpr Femtoseconds kLargestCount = Femtoseconds{1} << 62;
    const auto number = scale_decimal(cell, 1);
    if (!number) return {};
    if (*number > kLargestCount || *number < -kLargestCount) return kFarOutOfRange;
    if (axis_ == Axis::kSampleNumbers) return clock_.time_of(*number);
    if (cell.find_first_of(".,") != std::string_view::npos || clock_.time_of(1) < unit_) return times_.parse(cell);
    return is_in_time_range(*number * unit_) ? clock_.time_of(sigrok_sample_at(*number)) : kFarOutOfRange;
  }

  // libsigrok 0.5 starts at one period and adds a truncated period a row; later ones start at 0 and truncate each time.
  Femtoseconds sigrok_sample_at(Femtoseconds written) {
    const Femtoseconds truncated_period = clock_.time_of(1) / unit_;
    if (!has_started()) sigrok_accumulates_ = written == truncated_period;
    if (sigrok_accumulates_) return written / truncated_period;
    return (written * unit_ * sigrok_rate_ + kFemtosecondsPerSecond - 1) / kFemtosecondsPerSecond;
  }

  Logic level_in(std::string_view cell, const TappedColumn& tapped) const {
    const auto width = static_cast<std::size_t>(tapped.width);
    if (const auto level = parse_level_cell(cell)) return is_driven(*level) && tapped.bit > 0 ? Logic::kLow : *level;
    if (cell.size() == width && cell.find_first_not_of("01xXzZ") == std::string_view::npos &&
        cell.find_first_of("xX") != 1) {
      return *parse_level_cell(cell.substr(width - 1 - tapped.bit, 1));
    }
    const auto word = parse_word_cell(cell);
    if (word && (width == 64 || *word >> width == 0)) return to_logic(((*word >> tapped.bit) & 1) != 0);
    const std::string heading = excerpt(layout_.headings[tapped.column]);
    if (width > 1)
      fail("'{}' under {} is not a number of {} bits; write it in decimal or with 0x", excerpt(cell), heading, width);
    fail("'{}' under {} is not a level (0, 1, x or z){}", excerpt(cell), heading,
         word ? "; if the column is a bus, add its range to the heading, as in DB[7:0]" : "");
  }

  CsvRows rows_;
  TableLayout layout_;
  std::vector<std::size_t> column_of_channel_;
  std::vector<TappedColumn> tapped_;
  bool x_is_no_data_ = false;

  Axis axis_ = Axis::kTimes;
  Femtoseconds unit_ = kFemtosecondsPerSecond;
  TimeCells times_{kFemtosecondsPerSecond};
  SampleClock clock_{1};
  std::uint64_t rows_taken_ = 0;
  std::int64_t sigrok_rate_ = 0;
  bool sigrok_accumulates_ = false;
};

}  // namespace

std::unique_ptr<TraceReader> open_level_table(CsvRows rows, TableLayout layout, const TableSurvey& survey,
                                              const OpenOptions& options) {
  return std::make_unique<TableReader>(std::move(rows), std::move(layout), survey, options);
}

}  // namespace vfdsim
