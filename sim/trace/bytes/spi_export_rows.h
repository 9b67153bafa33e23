#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "sim/trace/table/table_cells.h"
#include "sim/trace/table/table_layout.h"

namespace vfdsim {

struct SpiRow {
  enum class Type { kEnable, kDisable, kWord, kError };

  Type type = Type::kWord;
  Femtoseconds time = 0;
  Femtoseconds duration = 0;
  std::string_view analyzer;
  std::string_view packet;
  std::array<std::string_view, 2> lines;  // MOSI and MISO; empty where unused
};

/// One pass over the rows of either form of Saleae's SPI export. Other analyzers' rows are passed over.
class SpiExportRows {
 public:
  SpiExportRows(CsvRows& rows, const TableLayout& layout);

  /// Valid until the next call; empty at the end. Throws InputError.
  std::optional<SpiRow> next();

 private:
  bool is_surely_whole(const std::vector<std::string_view>& cells) const;
  std::optional<SpiRow> parse(const std::vector<std::string_view>& cells);

  CsvRows& rows_;
  char separator_;
  std::size_t columns_;
  std::size_t time_column_;
  TimeCells times_;
  std::optional<std::size_t> name_, type_, duration_, packet_, mosi_, miso_;
  std::size_t last_cell_size_ = 0;  // in the latest row that held a word
};

}  // namespace vfdsim
