#include "sim/trace/io/csv_rows.h"

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/trace/io/encoding.h"
#include "sim/trace/limits.h"

namespace vfdsim {

const std::vector<std::string_view>& CsvCells::split(std::string_view row, char separator) {
  const auto is_padding = [separator](char c) {
    return static_cast<unsigned char>(c) <= ' ' && (c != separator || c == ' ');
  };
  cells_.clear();
  unquoted_.clear();
  for (std::size_t at = 0; at <= row.size() && cells_.size() <= limits::kColumns; ++at) {
    while (at < row.size() && is_padding(row[at])) ++at;
    const std::size_t start = at;
    if (at < row.size() && row[at] == '"') [[unlikely]] {
      cells_.push_back(take_quoted(row, at));
      const std::size_t after_quote = at;
      at = std::min(row.find(separator, at), row.size());
      const bool text_follows = !std::all_of(row.begin() + after_quote, row.begin() + at, is_padding);
      if (text_follows) cells_.back() = row.substr(start, at - start);
      continue;
    }
    while (at < row.size() && row[at] != separator) ++at;
    std::size_t end = at;
    while (end > start && is_padding(row[end - 1])) --end;
    cells_.emplace_back(row.data() + start, end - start);
  }
  return cells_;
}

std::string_view CsvCells::take_quoted(std::string_view row, std::size_t& at) {
  unquoted_.reserve(row.size());  // so that the row's earlier cells never move
  const std::size_t start = unquoted_.size();
  for (++at; at < row.size(); ++at) {
    if (row[at] == '"' && (++at == row.size() || row[at] != '"')) break;
    unquoted_ += row[at];
  }
  return std::string_view(unquoted_).substr(start);
}

bool CsvCells::all_empty(std::size_t first) const {
  return std::ranges::all_of(std::span(cells_).subspan(std::min(first, size())), &std::string_view::empty);
}

std::vector<std::string> CsvCells::as_headings() const {
  std::vector<std::string> headings(size());
  std::ranges::transform(cells_, headings.begin(), trim);
  while (!headings.empty() && headings.back().empty()) headings.pop_back();
  return headings;
}

bool CsvRows::next(bool quotes_span_lines) {
  input_->consume(row_size_);
  row_size_ = 0;
  line_ = next_line_++;
  bool in_quotes = false;
  for (std::size_t searched = 0;;) {
    const std::string_view window = input_->window();
    const std::size_t end = std::min(window.find('\n', searched), window.size());
    if (end > limits::kTokenOrRowBytes) {
      refuse("{}: a row is longer than {} MiB", location(), limits::kTokenOrRowBytes / limits::kMebibyte);
    }
    if (quotes_span_lines) in_quotes ^= std::count(window.begin() + searched, window.begin() + end, '"') % 2 != 0;
    if (end == window.size()) {
      searched = end;
      if (input_->fetch()) continue;
      row_ = input_->window();
      row_size_ = row_.size();
      return !row_.empty();
    }
    if (!in_quotes) {
      row_ = window.substr(0, end);
      row_size_ = end + 1;
      return true;
    }
    searched = end + 1;
    ++next_line_;
  }
}

void CsvRows::step_back() {
  row_size_ = 0;
  next_line_ = line_;
}

std::string_view CsvRows::whole_rows() {
  next();
  step_back();
  return input_->window().substr(0, input_->window().rfind('\n') + 1);
}

void CsvRows::skip_to(const char* next_row, std::uint64_t count) {
  row_size_ = static_cast<std::size_t>(next_row - input_->window().data());
  next_line_ += count;
}

void CsvRows::keep_for_rereading(std::uint64_t first_line) {
  input_->consume(std::exchange(row_size_, 0));
  reread_from_line_ = std::max(first_line, next_line_);
  kept_from_line_ = input_->regular_file() >= 0 ? 1 : next_line_;
  kept_ = seekable_file(*input_, name());
  is_cut_short_ = cut_short();
}

void CsvRows::reread(const ProgressCallback& on_progress) {
  input_ = std::make_unique<Input>(descriptor_source(rewound(kept_.get(), name()), name(), on_progress), name());
  if (kept_from_line_ == 1) input_ = as_text(std::move(input_));  // it may begin with a byte-order mark
  row_size_ = 0;
  for (next_line_ = kept_from_line_; next_line_ < reread_from_line_;) next();
}

void CsvRows::refuse_cell_count(std::size_t headings) const {
  refuse("{}: this row has {} cells, but there are {} headings", location(), cells_.size(), headings);
}

std::string CsvRows::location() const { return fmt::format("{}:{}", input_->name(), line_); }

}  // namespace vfdsim
