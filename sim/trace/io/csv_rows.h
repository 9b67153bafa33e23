// The rows and cells of a separated text. Tables of levels, of voltages and of SPI bytes are all read through these.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "sim/trace/io/input.h"

namespace vfdsim {

/// Cuts a row into its cells: trimmed, or exactly what stands between their quotes.
class CsvCells {
 public:
  /// A space as separator stands for any run of spaces. The cells are valid as long as `row` is, up to the next call.
  const std::vector<std::string_view>& split(std::string_view row, char separator);
  std::size_t size() const { return cells_.size(); }
  /// Whether all cells from number `first` on are empty.
  bool all_empty(std::size_t first = 0) const;
  /// Whether there is a cell for each heading, and nothing beyond them.
  bool fit(std::size_t headings) const { return size() == headings || (size() > headings && all_empty(headings)); }
  /// Trimmed copies, without the empty cells at the end.
  std::vector<std::string> as_headings() const;

 private:
  std::string_view take_quoted(std::string_view row, std::size_t& at);

  std::vector<std::string_view> cells_;
  std::string unquoted_;
};

/// Moves through a text a row at a time. All of its functions throw InputError.
class CsvRows {
 public:
  explicit CsvRows(std::unique_ptr<Input> text) : input_(std::move(text)) {}

  /// Moves to the next row; false at the end. Only on request may a quoted cell hold a line break.
  bool next(bool quotes_span_lines = false);
  /// Whether `next` would have to wait for a writer.
  bool would_wait() const {
    const std::string_view rest = input_->window().substr(row_size_);
    return rest.size() < kLongRow && !holds_a_line(rest) && input_->would_wait();
  }
  /// Makes `next` give the current row again.
  void step_back();

  /// For a fast loop: the whole rows at hand after the current one. Empty if no row with a line end is left.
  std::string_view whole_rows();
  /// Passes over the `count` rows that such a loop has read, which end at `next_row`.
  void skip_to(const char* next_row, std::uint64_t count);

  /// Prepares `reread`, from the next row or from `first_line` if that is later. A pipe is copied to a temporary file.
  void keep_for_rereading(std::uint64_t first_line = 0);
  void reread(const ProgressCallback& on_progress);

  /// Without its line end. Valid until the next use of `next` or `rest`.
  std::string_view row() const { return row_; }
  /// Whether the row ran into the end of the file, so that a part of it may be missing.
  bool may_be_partial() const { return row_size_ == row_.size(); }
  /// Notes that the caller has dropped such a row.
  void drop_partial_row() { is_cut_short_ = true; }
  /// At the end: whether the file is known to be cut off.
  bool cut_short() const { return is_cut_short_ || input_->cut_short(); }
  const std::vector<std::string_view>& split(char separator) { return cells_.split(row_, separator); }
  /// Those of the latest `split`.
  const CsvCells& cells() const { return cells_; }
  [[noreturn]] void refuse_cell_count(std::size_t headings) const;
  /// The text from the current row on.
  Input& rest() { return *input_; }
  std::uint64_t line() const { return line_; }
  const std::string& name() const { return input_->name(); }
  /// "FILE:LINE"
  std::string location() const;

 private:
  static constexpr std::size_t kLongRow = 4096;

  std::unique_ptr<Input> input_;
  std::string_view row_;
  std::size_t row_size_ = 0;  // with its line end
  std::uint64_t line_ = 0;
  std::uint64_t next_line_ = 1;
  CsvCells cells_;
  bool is_cut_short_ = false;
  Descriptor kept_;                   // the whole file, or a copy of its rest
  std::uint64_t kept_from_line_ = 1;  // the line at which `kept_` begins
  std::uint64_t reread_from_line_ = 1;
};

}  // namespace vfdsim
